"""The result of a simulation."""

import dataclasses
import math
import os
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks
from .._checks import Array
from ..model.model import AnyModel
from ..theory.bulk import Areas
from . import diagnostics, export, start, storage
from .advice import grid_warnings, result_warnings
from .problem import Problem, pose
from .solve import solve

# The settings that a resumed run keeps.
_LASTING = ("length", "boundary", "seed", "noise", "diffusion", "speed_limit", "scheme", "dt")


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class Run:
    """Stored frames of a simulation, made by :func:`simulate`, :func:`ramp` or :func:`load`.

    Attributes
    ----------
    t : ndarray
        Times of the frames, in hours.
    x : ndarray
        Cell centres along a side, in m.
    s : ndarray
        Solitarious density, indexed (time, x), or in 2D (time, x, y).
    g : ndarray
        Gregarious density, indexed likewise.
    food : ndarray or None
        The food, indexed likewise.
    parameters : Parameters or Model
        Whichever was passed in.
    settings : dict
        The other arguments: ``simulate(run.parameters, **run.settings)`` repeats the run, and
        likewise for ``ramp``.
    stop_reason : str
        "finished", "interrupted" or "blew up".
    """

    t: Array
    x: Array
    s: Array
    g: Array
    parameters: AnyModel
    settings: dict[str, Any]
    stop_reason: str
    food: Array | None = None

    def __repr__(self) -> str:
        grid = " x ".join(map(str, self.s.shape[1:]))
        return (
            f"<Run: {len(self.t)} frames to t = {self.t[-1]:g} hr on {grid} cells, "
            f"final phi_g = {self.phi_g[-1]:.3f}, {self.stop_reason}>"
        )

    @property
    def _space(self) -> tuple[int, ...]:
        return tuple(range(1, self.s.ndim))

    @property
    def rho(self) -> Array:
        """Total density, ``s + g``."""
        return self.s + self.g

    @property
    def mean_density(self) -> Array:
        """Mean of ``rho`` in each frame."""
        return self.s.mean(self._space) + self.g.mean(self._space)

    @property
    def phi_g(self) -> Array:
        """Fraction of the locusts that are gregarious in each frame."""
        return self.g.mean(self._space) / self.mean_density

    @property
    def _walls(self) -> bool:
        return self.settings.get("boundary") == "walls"

    @property
    def _is_bare(self) -> bool:
        return not self._walls and self.food is None

    @property
    def _background(self) -> Array:
        """The density in each frame above which a clump must stand out."""
        if self._is_bare:
            return self.mean_density
        frames = zip(self.s, self.g, strict=True)
        crowding = [diagnostics.solitarious_crowding(s, g, self._walls) for s, g in frames]
        return np.maximum(self.mean_density, crowding)

    @property
    def onset(self) -> float:
        """First stored time at which the peak density has climbed past twice the mean.

        It is nan unless the frames show that climb, with one before it and one after. Walls and
        food make heaps that are not bands, so with them it is when :attr:`clump_count` leaves 0.
        """
        frames = zip(self.s, self.g, strict=True)
        peaks = np.array([np.max(s + g if self._is_bare else g) for s, g in frames])
        high = peaks > 2 * self._background
        rises = self.t[1:][high[1:] & ~high[:-1]]
        return float(rises[0]) if len(rises) else math.nan

    @property
    def clump_count(self) -> Array:
        """Number of separate patches in each frame where ``g`` is over twice the mean density.

        With walls or food, it must also be twice the density round a typical solitarious locust.
        """
        frames = zip(self.g, self._background, strict=True)
        crowded = (g > 2 * usual for g, usual in frames)
        return np.array([diagnostics.count_patches(mask, self._walls) for mask in crowded])

    @property
    def centre(self) -> Array:
        """Mean position of the gregarious locusts in each frame, in m, per axis.

        On a periodic domain it is a circular mean. Between walls it is nan if there are none.
        """
        profiles = self.g if self.g.ndim == 2 else np.stack([self.g.sum(2), self.g.sum(1)], 1)
        if self._walls:
            with np.errstate(invalid="ignore"):
                return profiles @ self.x / profiles.sum(axis=-1)
        length = self.settings["length"]
        turn = np.exp(2j * np.pi * self.x / length)
        return np.angle(profiles @ turn) / (2 * np.pi) % 1 * length

    def index(self, t: float) -> int:
        """Return the index of the frame nearest to time `t`, which must lie within the run."""
        t = _checks.number("t", t)
        if not self.t[0] - 1e-9 <= t <= self.t[-1] + 1e-9:
            raise ValueError(f"t={t} is outside the run. Give {self.t[0]:g} to {self.t[-1]:g} hr.")
        return int(np.abs(self.t - t).argmin())

    def areas(self, t: float) -> Areas:
        """Measure the room that each phase takes in the frame nearest to `t`.

        A cell counts if its density is over a tenth of what that phase's average locust feels.
        """
        frame, domain = self.index(t), self.settings["length"] ** self.parameters.dim
        s, g = (diagnostics.occupied_share(u[frame], self._walls) for u in (self.s, self.g))
        return Areas(domain * s, domain * g)

    def resume(
        self,
        t_end: float | None = None,
        *,
        times: ArrayLike | None = None,
        initial: tuple[start.Profile, start.Profile] | None = None,
        at: float | None = None,
        progress: bool = True,
        **_refused: Any,
    ) -> "Run":
        """Go on from the last frame, with the same model, domain, food and settings.

        The result holds only the new frames. A ramp goes on at the density that it had reached.

        It gets the same random kicks as a whole run, but its steps start afresh. So it follows
        that run to the solver's accuracy and not digit for digit, and once bands move, small
        differences can grow.

        Parameters
        ----------
        t_end : float, optional
            As in :func:`simulate`. It is a reading of the clock, which goes on.
        times : array_like, optional
            The times to store, on the same clock.
        initial : pair, optional
            Densities ``(s, g)`` to go on from instead, as after spraying. If they are on another
            grid, the food is moved on to it.
        at : float, optional
            Go on from the frame nearest to this time instead.
        """
        for name, value in _refused.items():
            raise TypeError(
                f"{name}={_checks.show(value)} is not for resume, which takes t_end, times, "
                "initial and at, and keeps every setting. To change one, call simulate with "
                "initial=(run.s[-1], run.g[-1]), t_start=run.t[-1] and the run's other settings."
            )
        frame = -1 if at is None else self.index(at)
        if initial is None:  # The paper's scheme can dip below zero, which no start may do.
            state = np.stack([self.s[frame], self.g[frame]])
            kept = np.maximum(state, 0)
            initial = tuple(kept * (state.sum() / kept.sum()))
        cells = start.cell_count(start.profiles(initial, None), None, self.s.ndim - 1, len(self.x))
        left = None if self.food is None else start.resampled(self.food[frame], cells)
        same = {name: value for name, value in self.settings.items() if name in _LASTING}
        problem = pose(
            self.parameters,
            cells=cells,
            initial=initial,
            food=start.with_crop(self.settings.get("food"), left),
            t_start=self.t[frame],
            t_end=t_end,
            times=times,
            **same,
        )
        return compute(problem, progress)

    def to_xarray(self) -> Any:
        """Return a copy as an xarray Dataset, with coordinates, units and the model's numbers.

        It has the variables ``s`` and ``g``, and ``food`` if there is any. It needs xarray.
        A seed of 2**31 or more is given as text, which netCDF can hold.
        """
        fields = {"s": self.s, "g": self.g, "food": self.food}
        settings = {"stop_reason": self.stop_reason} | self.settings
        return export.to_dataset(self.t, self.x, fields, self.parameters, settings)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the run and its settings to exactly `path`, as an .npz archive.

        A suffix that promises another format is refused. A failure leaves the old file whole.
        """
        arrays = {"t": self.t, "x": self.x, "s": self.s, "g": self.g}
        arrays |= {} if self.food is None else {"food": self.food}
        contents = storage.Contents(self.parameters, self.settings, self.stop_reason, arrays)
        storage.write(path, "run", contents)


class BlowUpError(FloatingPointError):
    """A run blew up. Its attribute `run` holds everything up to the last sound state."""

    run: Run


def _warn_the_caller(note: str) -> None:
    warnings.warn(note, stacklevel=4)


def compute(
    problem: Problem, progress: bool, warn: Callable[[str], None] = _warn_the_caller
) -> Run:
    """Solve `problem`, passing any advice about it to `warn`."""
    for note in grid_warnings(problem):
        warn(note)
    frames = solve(problem, progress)
    x, (s, g, *food) = start.centres(problem.length, problem.cells), frames.states
    run = Run(frames.t, x, s, g, problem.p, problem.settings, frames.stop_reason, *food)
    if frames.failure:
        error = BlowUpError(frames.failure)
        error.run = run
        raise error
    for note in result_warnings(problem, frames):
        warn(note)
    return run


def from_contents(contents: storage.Contents) -> Run:
    def array(name: str) -> Array:
        return _checks.array(name, contents.arrays[name], signed=True)

    p, settings = contents.parameters, contents.settings
    t, x, s, g = map(array, "txsg")
    food = None if settings.get("food") is None else array("food")
    shapes = {field.shape for field in (s, g, food) if field is not None}
    if not (t.ndim == x.ndim == 1 and s.size and shapes == {t.shape + x.shape * p.dim}):
        raise ValueError("the shapes of its arrays do not agree")
    return Run(t, x, s, g, p, settings, contents.stop_reason, food)
