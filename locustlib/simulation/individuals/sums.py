"""Each walker's velocity and number of neighbours, summed over the others in one of two ways."""

from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..._checks import Array
from ...model.laws import Laws
from ..compilation import compiled
from ..tables import look_up, places
from . import forces
from .arena import Arena, period, shorter_way
from .cell_list import Indices, search, sort_into_cells

Phases: TypeAlias = NDArray[np.bool_]

_MOST_SUMMED_IN_FULL = 1000
_NEGLECTED_SHARE = 1e-3


class Pushes(NamedTuple):
    """How one walker pushes another. `table` has a row for each phase of the one pushed.

    For exponentials on a line, its columns are the pushes at contact of terms with the given
    `scales`. Otherwise there are no scales, and it is looked up by distance over `unit`.
    """

    table: Array
    scales: Array
    unit: float
    cut_off: float


def exponential_pushes(laws: Laws, weight: float) -> Pushes:
    terms = [potential.exponentials or () for potential in laws.potentials]
    scales = sorted({float(term.scale) for own in terms for term in own}) or [1.0]
    table = np.zeros((2, len(scales)))
    for phase, own in enumerate(terms):
        for term in own:
            table[phase, scales.index(term.scale)] += weight * term.amplitude / term.scale
    return Pushes(table, np.array(scales), 1.0, 0.0)


def tabulated_pushes(laws: Laws, weight: float, count: int, arena: Arena) -> Pushes:
    cut_off = 2 * arena.length
    if count > _MOST_SUMMED_IN_FULL:
        cut_off = max(forces.cut_off(Q, _NEGLECTED_SHARE) for Q in laws.potentials)
    unit = max(laws.shortest_range, 1e-12 * arena.length)
    distances = unit * places(2 * arena.length / unit)
    # Round a ring, all the copies of a neighbour lie in line with it, so one table holds them.
    lap = arena.length if arena.dim == 1 and not arena.walls else None
    table = np.concatenate([forces.push(Q, distances[None], lap) for Q in laws.potentials])
    return Pushes(weight * table * (distances < cut_off), np.empty(0), unit, cut_off)


@compiled
def _exponential_sums(place: Array, scale: float, arena: Arena, sums: Array) -> None:
    """Fill `sums`, in order, with exp(-distance / scale) summed behind each, less that ahead."""
    n = len(sums)
    decay, behind, ahead = np.empty(n), 0.0, 0.0
    for i in range(n):  # from walker i to walker i + 1
        decay[i], sums[i] = np.exp((place[i] - place[i + 1]) / scale), 0.0
    if arena.walls:
        decay[-1] = 0.0
    for i in range(n):  # The first lap only finds what comes round the seam.
        behind, ahead = (behind + 1) * decay[i - 1], (ahead + 1) * decay[n - 1 - i]
    all_laps = -1 / np.expm1(-arena.length / scale)
    behind, ahead = all_laps * behind, all_laps * ahead
    for i in range(n):
        behind, ahead = (behind + 1) * decay[i - 1], (ahead + 1) * decay[n - 1 - i]
        sums[i] += behind
        sums[n - 1 - i] -= ahead


@compiled
def sum_along_line(
    x: Array, gregarious: Phases, order: Indices, pushes: Pushes, sensing: float, arena: Arena
) -> tuple[Array, Array]:
    """Exact sums in O(walkers), by keeping `order` sorted by position."""
    n = len(x)
    for i in range(1, n):  # Few walkers change places in a step, which suits an insertion sort.
        while i > 0 and x[order[i], 0] < x[order[i - 1], 0]:
            order[i], order[i - 1] = order[i - 1], order[i]
            i -= 1
    place, sums = np.empty(2 * n), np.empty(n)
    velocity, neighbours, first, last = np.empty((n, 2)), np.empty(n), 0, 0
    for i in range(n):
        place[i], place[i + n] = x[order[i], 0], x[order[i], 0] + period(arena)
        velocity[i, 0] = velocity[i, 1] = 0.0
    for term in range(len(pushes.scales)):
        _exponential_sums(place, pushes.scales[term], arena, sums)
        on_s, on_g = pushes.table[0, term], pushes.table[1, term]
        for i in range(n):
            velocity[order[i], 0] += (on_g if gregarious[order[i]] else on_s) * sums[i]
    for i in range(n):
        while place[last + 1] - place[i] < sensing:
            last += 1
        while place[i + n] - place[first] >= sensing:
            first += 1
        neighbours[order[i]] = (last - i) + (i + n - first)
    return velocity, neighbours


@compiled
def _arrows(here: float, others: Array, arena: Arena, arrows: Array) -> None:
    for j in range(len(others)):
        arrows[j] = shorter_way(here - others[j], arena)


@compiled
def sum_over_pairs(
    x: Array, gregarious: Phases, pushes: Pushes, sensing: float, arena: Arena
) -> tuple[Array, Array]:
    """Sums over everybody within the cut-off."""
    n, cells = len(x), sort_into_cells(x, max(pushes.cut_off, sensing), arena)
    xs, ys = np.empty(n), np.empty(n)
    for place, i in enumerate(cells.order):
        xs[place], ys[place] = x[i, 0], x[i, 1]
    velocity, neighbours = np.empty((n, 2)), np.empty(n)
    dx, dy, distance, push = np.empty(n), np.empty(n), np.empty(n), np.empty(n)
    # Each stage has its own loop, so that all but the looking up take several pairs at once.
    for place, i in enumerate(cells.order):
        here_x, here_y, count = xs[place], ys[place], 0
        for run in range(search(cells, here_x, here_y, arena)):
            start, stop = cells.runs[run, 0], cells.runs[run, 1]
            _arrows(here_x, xs[start:stop], arena, dx[count:])
            _arrows(here_y, ys[start:stop], arena, dy[count:])
            count += stop - start
        for j in range(count):
            distance[j] = np.sqrt(dx[j] ** 2 + dy[j] ** 2)
        row = pushes.table[1 if gregarious[i] else 0]
        for j in range(count):
            push[j] = look_up(row, distance[j] / pushes.unit)
        vx, vy, near = 0.0, 0.0, -1  # It will count itself.
        for j in range(count):
            per_metre = push[j] / max(distance[j], 1e-100)
            vx, vy = vx + per_metre * dx[j], vy + per_metre * dy[j]
            near += distance[j] < sensing
        velocity[i, 0], velocity[i, 1], neighbours[i] = vx, vy, near
    return velocity, neighbours
