"""The two ways to start a run: at a fixed density, or along a ramp."""

import dataclasses

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks
from ..model.food import Food
from ..model.laws import SPEED_LIMIT
from ..model.model import AnyModel, laws_of
from ..theory.onset import DEFAULT_NOISE
from . import start
from .problem import LONGEST_RUN, pose, with_mean_density
from .run import Run, compute


def simulate(
    p: AnyModel,
    *,
    mass: float | None = None,
    length: float | None = None,
    cells: int | None = None,
    t_start: float = 0.0,
    t_end: float | None = None,
    seed: int = 0,
    times: ArrayLike | None = None,
    initial: tuple[start.Profile, start.Profile] | None = None,
    boundary: str = "periodic",
    food: Food | None = None,
    noise: float = DEFAULT_NOISE,
    diffusion: float | None = None,
    speed_limit: float | None = SPEED_LIMIT,
    scheme: str = "finite-volume",
    dt: float | None = None,
    progress: bool = True,
) -> Run:
    r"""Solve the model on a line (``p.dim == 1``) or a square (``p.dim == 2``).

    .. math::
        \partial_t s + \nabla\cdot(v_s s) &= -f_2 s + f_1 g + D\nabla^2 s \\
        \partial_t g + \nabla\cdot(v_g g) &= +f_2 s - f_1 g + D\nabla^2 g \\
        v_s &= -\nabla (Q_s * \rho) \\
        v_g &= -\nabla (Q_g * \rho)

    A :class:`Model`'s pressure, and :class:`Food`, add to both velocities. Ctrl-C returns what has
    been computed, ending with the latest state.

    Parameters
    ----------
    p : Parameters or Model
    mass : float, optional
        Number of locusts. By default 50 per 3 m in 1D, and 100 per square metre in 2D.
    length : float, optional
        Side of the domain: by default 3 m in 1D, 1.6 m in 2D.
    cells : int, optional
        Cells per side, at least 8: by default 1,024 in 1D (at most 131,072) and 128 in 2D
        (at most 2,048).
    t_start : float
        The clock at the start, in hours, at most 1e6.
    t_end : float, optional
        The clock at the end, likewise. By default the last of `times`, or else 10 hr after the
        start in 1D and 0.01 hr in 2D.
    seed : int
        Fixes the random start and the noise. The same seed gives the same run.
    times : array_like, optional
        Increasing times to store, within 2 GB. They do not affect the solution. By default
        1,001 even times in 1D and 41 in 2D, or as many as fit in 256 MB.
    initial : pair, optional
        The densities ``(s, g)``, which set `mass`. Each is a number, an array of cell averages
        (which sets `cells`), or a function of ``x``, or of ``x`` and ``y``, that is read at the
        cells' centres. Arrays are indexed (x, y), unless xarray or pandas labels them otherwise,
        and True counts as 1. By default the density is uniform with 10% random roughness: all
        solitarious in 1D, and in 2D already at the steady mixture. To go on from a run, use
        :meth:`Run.resume`, which also keeps its `length` and other settings.
    boundary : {"periodic", "walls"}
        Periodic edges are joined, which makes a line a ring. No locust crosses a wall, and
        there are no locusts or food beyond one.
    food : Food, optional
    noise : float
        At every 0.01 hr on the clock, the locusts in each centimetre (or square centimetre) are
        multiplied by a random factor of this relative size, keeping their total. At most 0.3.
        With 0, round-off alone seeds an outbreak, if anything does.
    diffusion : float, optional
        D in m^2/hr: by default 0, and 0.1 for the paper's scheme.
    speed_limit : float or None
        No locust moves faster, in m/hr.
    scheme : {"finite-volume", "explicit", "paper"}
        The default conserves mass, stays non-negative, and takes long implicit steps where they
        pay. "explicit" solves the same equations on the same cells with short steps only. It is
        the way to check a surprising result, but it is slower, under a pressure by a hundred
        times or more. "paper" is the supplement's method, for exponential potentials on a bare
        ring. It is slow, and it can undershoot zero.
    dt : float, optional
        The fixed step of the paper's scheme: by default 2e-5 hr.
    progress : bool
        Show a bar if the run takes more than two seconds.

    Raises
    ------
    BlowUpError
        If the solution blows up.

    Warns
    -----
    UserWarning
        If a cell is wider than half the shortest range, or a clump is only a few cells wide.
        A pressure can excuse a wider cell, up to half the longest range.
    """
    problem = pose(
        p,
        mass=mass,
        length=length,
        cells=cells,
        t_start=t_start,
        t_end=t_end,
        seed=seed,
        times=times,
        initial=initial,
        boundary=boundary,
        food=food,
        noise=noise,
        diffusion=diffusion,
        speed_limit=speed_limit,
        scheme=scheme,
        dt=dt,
    )
    return compute(problem, progress)


def ramp(
    p: AnyModel,
    densities: ArrayLike,
    *,
    rate: float,
    length: float = 3.0,
    cells: int | None = None,
    seed: int = 0,
    times: ArrayLike | None = None,
    initial: tuple[start.Profile, start.Profile] | None = None,
    boundary: str = "periodic",
    food: Food | None = None,
    noise: float = DEFAULT_NOISE,
    diffusion: float = 0.0,
    speed_limit: float | None = SPEED_LIMIT,
    scheme: str = "finite-volume",
    progress: bool = True,
) -> Run:
    """Simulate a line while its mean density is raised and lowered at a steady rate.

    Locusts are added or removed in proportion to those already there, in place and in phase.
    Plot ``run.phi_g`` against ``run.mean_density`` to see the hysteresis loop.

    Parameters
    ----------
    p : Parameters or Model
        With ``dim=1``.
    densities : array_like
        Mean densities to pass through in turn, in locusts/m, such as ``[0.5, 3, 0.5]``.
    rate : float
        Change of mean density per hour.
    cells : int, optional
        By default 256, or as many as an array in `initial` or `food` has.
    initial : pair, optional
        A shape to start from, which is scaled to the first density. By default,
        the uniform steady state with 10% roughness.
    scheme : {"finite-volume", "explicit"}

    Notes
    -----
    The other arguments are those of :func:`simulate`.
    """
    laws = laws_of(p, dim=1)
    _checks.choice("scheme", scheme, ("finite-volume", "explicit"))
    path = _checks.array("densities", densities, positive=True, most=1e12)
    if path.ndim != 1 or len(path) < 2 or np.any(np.diff(path) == 0):
        raise ValueError(
            f"densities={_checks.show(densities)} is not a path. "
            "Give two or more, each different from the one before, such as [0.5, 3, 0.5]."
        )
    rate = _checks.number("rate", rate, positive=True)
    travelled = np.append(0, np.abs(np.diff(path)).cumsum())
    if travelled[-1] > rate * LONGEST_RUN:
        raise ValueError(
            f"rate={rate} would take over {LONGEST_RUN:g} hr. "
            f"Give at least {travelled[-1] / LONGEST_RUN:.3g}."
        )
    cells = start.cell_count(start.profiles(initial, food), cells, 1, usual=256)
    if initial is None:
        seed = _checks.integer("seed", seed)
        initial = tuple(start.rough_state(laws, path[0], cells, seed, steady=True))
    problem = pose(
        p,
        length=length,
        t_end=travelled[-1] / rate,
        seed=seed,
        times=times,
        cells=cells,
        initial=initial,
        boundary=boundary,
        food=food,
        noise=noise,
        diffusion=diffusion,
        speed_limit=speed_limit,
        scheme=scheme,
    )
    unused = ("mass", "t_start", "t_end", "dt")
    settings = {name: value for name, value in problem.settings.items() if name not in unused}
    problem = dataclasses.replace(
        problem,
        state=with_mean_density(problem.state, path[0]),
        schedule=np.stack([travelled / rate, path]),
        settings={"densities": path, "rate": rate, **settings},
    )
    return compute(problem, progress)
