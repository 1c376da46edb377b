"""A checked statement of one simulation: the model, the grid, the start and the outputs."""

import dataclasses
import math
from typing import Any

import numpy as np

from .. import _checks
from .._checks import Array
from ..model.food import Food, lure
from ..model.laws import SPEED_LIMIT, Laws
from ..model.model import AnyModel, laws_of, require_papers
from ..model.potential import Potential
from ..theory.onset import DEFAULT_NOISE, LARGEST_NOISE
from . import start
from .noise import elapsed

# The supplement leaves these two out. With them its scheme is stable on 1,024 points.
PAPER_DIFFUSION = 0.1  # m^2/hr
PAPER_STEP = 2e-5  # hr

BOUNDARIES = ("periodic", "walls")
LONGEST_RUN = 1e6  # hr
MOST_BYTES = 2 * 2**30
_RAMP_STEP = 0.005  # of the density. The influx is constant within a step.
_DEFAULTS = {
    1: {"length": 3.0, "cells": 1024, "t_end": 10.0, "frames": 1001, "density": 50 / 3},
    2: {"length": 1.6, "cells": 128, "t_end": 0.01, "frames": 41, "density": 100.0},
}


@dataclasses.dataclass(frozen=True)
class Problem:
    """What a scheme needs to know. `state` has the rows s and g, and c if there is food."""

    p: AnyModel
    laws: Laws
    length: float
    walls: bool
    food: Food | None
    state: Array
    # Hours since the start. The clock, which read `t_start` then, will read `clock_times`.
    times: Array
    t_start: float
    clock_times: Array
    seed: int
    noise: float
    diffusion: float
    speed_limit: float
    scheme: str
    dt: float | None
    # The arguments that repeat this run, with every default filled in.
    settings: dict[str, Any]
    # For a ramp, rows of times and mean densities between which the density varies linearly.
    schedule: Array | None = None

    @property
    def cells(self) -> int:
        return self.state.shape[-1]

    @property
    def dx(self) -> float:
        return self.length / self.cells

    @property
    def potentials(self) -> list[Potential]:
        """One for each row of the state."""
        return [*self.laws.potentials, *([lure(self.food, self.laws.dim)] if self.food else [])]

    def influx(self, t: float) -> float:
        """Relative rate, per hour, at which a ramp adds locusts."""
        if self.schedule is None:
            return 0.0
        times, densities = self.schedule
        leg = min(int(np.searchsorted(times, t, side="right")), len(times) - 1)
        slope = (densities[leg] - densities[leg - 1]) / (times[leg] - times[leg - 1])
        return float(slope / np.interp(t, times, densities))

    def longest_step(self, t: float) -> float:
        """How long a ramp's influx may be held at its value at `t`."""
        influx = abs(self.influx(t))
        return _RAMP_STEP / influx if influx else math.inf

    def on_schedule(self, t: float, state: Array) -> Array:
        """Remove the drift from the ramp that comes of holding the influx over a step."""
        if self.schedule is None:
            return state
        return with_mean_density(state, float(np.interp(t, self.schedule[0], self.schedule[1])))


def with_mean_density(state: Array, density: float) -> Array:
    """Scale the locusts, and leave any food as it is."""
    return np.concatenate([state[:2] * (density / (2 * state[:2].mean())), state[2:]])


def _check_mass(mass: Any, area: float) -> float | None:
    if mass is None:
        return None
    mass = _checks.number("mass", mass, positive=True)
    if not 1e-20 <= mass / area <= 1e12:
        raise ValueError(
            f"mass={mass} is out of range. Give from {1e-20 * area:.3g} to {1e12 * area:.3g}."
        )
    return float(mass)


def _check_scheme(p: AnyModel, scheme: Any, dt: Any, boundary: str, food: Any) -> float | None:
    """Refuse what the scheme cannot do, and return its fixed step if it has one."""
    _checks.choice("scheme", scheme, ("finite-volume", "explicit", "paper"))
    if scheme != "paper":
        if dt is not None:
            raise ValueError(
                f'dt={dt!r} is only for scheme="paper". Leave it out: steps are automatic.'
            )
        return None
    if p.dim == 2:
        raise ValueError("scheme='paper' is for the ring, and p has dim=2. Leave scheme out.")
    if boundary == "walls" or food is not None:
        raise ValueError("scheme='paper' knows neither walls nor food. Leave scheme out.")
    potentials = zip(("Q_s", "Q_g"), laws_of(p).potentials, strict=True)
    unusable = (*(name for name, Q in potentials if Q.exponentials is None), "pressure")
    reason = "scheme='paper' needs sums of exponentials, and no pressure. Leave scheme out."
    require_papers(p, unusable, reason)
    return _checks.number("dt", PAPER_STEP if dt is None else dt, positive=True, most=0.01)


def output_times(
    times: Any, t_start: float, t_end: Any, usual_span: float, frames: int
) -> tuple[Array, float]:
    """Return the times to store, and the end."""
    if t_end is not None:
        t_end = _checks.number("t_end", t_end, positive=True, most=LONGEST_RUN)
        if t_end <= t_start:
            raise ValueError(
                f"t_end={t_end} is not after the start, at {t_start:g} hr. It is a reading of the "
                f"clock: to go on for {t_end:g} hr, give {t_start + t_end:g}."
            )
    if times is None:
        t_end = t_end or t_start + usual_span
        return np.linspace(t_start, t_end, frames), t_end
    stored = np.atleast_1d(_checks.array("times", times, most=LONGEST_RUN))
    if stored.ndim != 1 or not stored.size or np.any(np.diff(stored) <= 0):
        raise ValueError(
            f"times={_checks.show(times)} is not an increasing list. "
            "Give at least one time, in order and without repeats."
        )
    if stored[0] < t_start * (1 - _checks.round_off(times)):
        raise ValueError(
            f"times holds {stored[0]}, which is before the start, at {t_start:g} hr. "
            f"Times are readings of the clock: add {t_start:g} to them."
        )
    if t_end is not None and stored[-1] > t_end * (1 + _checks.round_off(times)):
        raise ValueError(
            f"times holds {stored[-1]}, which is past t_end={t_end}. Raise t_end or leave it out."
        )
    t_end = max(t_end or 0.0, float(stored[-1]))
    return stored, t_end if t_end > t_start else t_start + usual_span


def pose(
    p: AnyModel,
    *,
    mass: Any = None,
    length: Any = None,
    cells: Any = None,
    t_start: Any = 0.0,
    t_end: Any = None,
    seed: Any = 0,
    times: Any = None,
    initial: Any = None,
    boundary: Any = "periodic",
    food: Any = None,
    noise: Any = DEFAULT_NOISE,
    diffusion: Any = None,
    speed_limit: Any = SPEED_LIMIT,
    scheme: Any = "finite-volume",
    dt: Any = None,
) -> Problem:
    """Check the arguments of `simulate`, and fill in their defaults."""
    laws = laws_of(p)
    usual = _DEFAULTS[p.dim]
    _checks.choice("boundary", boundary, BOUNDARIES)
    dt = _check_scheme(p, scheme, dt, boundary, food)
    if diffusion is None:
        diffusion = PAPER_DIFFUSION if scheme == "paper" else 0.0
    diffusion = _checks.number("diffusion", diffusion, most=1e12)
    if speed_limit is not None:
        speed_limit = _checks.number("speed_limit", speed_limit, positive=True)
    length = usual["length"] if length is None else length
    length = _checks.number("length", length, positive=True, most=1e6)
    if length < 1e-6:
        raise ValueError(f"length={length} is too small. Give at least 1e-06 m.")
    seed = _checks.integer("seed", seed)
    noise = _checks.number("noise", noise, most=LARGEST_NOISE)

    area = length**p.dim
    mass = _check_mass(mass, area)
    given = start.profiles(initial, food)
    cells = start.cell_count(given, cells, p.dim, int(usual["cells"]))
    fields = start.on_cells(given, length, cells, p.dim)
    if initial is None:
        density = usual["density"] if mass is None else mass / area
        locusts = start.rough_state(laws, density, cells, seed, steady=p.dim == 2)
    else:
        locusts = start.given_locusts(fields, mass, area)
        density = 2 * locusts.mean()
    food = start.with_crop(food, fields.get("food c"))
    state = locusts if food is None else np.concatenate([locusts, [food.c]])

    # Left to itself, a fine grid stores fewer frames, not more than 256 MB.
    frames = max(2, min(int(usual["frames"]), 2**28 // state.nbytes))
    t_start = _checks.number("t_start", t_start, most=LONGEST_RUN)
    stored, t_end = output_times(times, t_start, t_end, usual["t_end"], frames)
    if len(stored) * state.nbytes > MOST_BYTES:
        raise ValueError(
            f"times has {len(stored):,} entries, which at cells={cells} need "
            f"{len(stored) * state.nbytes / 2**30:.1f} GB. The limit is 2 GB: give at most "
            f"{MOST_BYTES // state.nbytes:,} times, or fewer cells."
        )
    settings = {
        "mass": float(mass or density * area),
        "length": length,
        "cells": cells,
        "t_start": t_start,
        "t_end": t_end,
        "seed": seed,
        "times": None if times is None else stored.copy(),
        "initial": None if initial is None else locusts.copy(),
        "boundary": boundary,
        "food": food,
        "noise": noise,
        "diffusion": diffusion,
        "speed_limit": speed_limit,
        "scheme": scheme,
        "dt": dt,
    }
    return Problem(
        p=p,
        laws=laws,
        length=length,
        walls=boundary == "walls",
        food=food,
        state=state,
        times=elapsed(stored, t_start),
        t_start=t_start,
        clock_times=stored,
        seed=seed,
        noise=noise,
        diffusion=diffusion,
        speed_limit=min(speed_limit or 1e100, 1e100),
        scheme=scheme,
        dt=dt,
        settings=settings,
    )
