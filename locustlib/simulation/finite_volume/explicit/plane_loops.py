"""The compiled right-hand side in two dimensions."""

import numpy as np

from ...._checks import Array
from ...compilation import compiled
from ...tables import PRESSURE, look_up
from . import cells
from .cells import Rules


@compiled
def _row_fluxes(
    flux: Array, u: Array, potential: Array, first: int, along: int, across: int, rules: Rules
) -> float:
    """Fluxes into a row of cells, from index `first` of the flat arrays. Returns the top speed.

    `along` and `across` are the strides to the next cell through the faces and beside them.
    """
    a, b, c, d = u[first - 2 * along :], u[first - along :], u[first:], u[first + along :]
    behind, here = potential[first - along :], potential[first:]
    left1, left2 = potential[first - along - across :], potential[first - across :]
    right1, right2 = potential[first - along + across :], potential[first + across :]
    fastest, limit, dx = 0.0, rules.speed_limit, rules.dx
    for j in range(len(flux)):
        v = (behind[j] - here[j]) / dx
        sideways = (left1[j] + left2[j] - right1[j] - right2[j]) / (4 * dx)
        # Limiting the speed, not each component, keeps clumps round.
        flux[j] = v * (limit / max(limit, np.sqrt(v * v + sideways * sideways)))
    for j in range(len(flux)):
        fastest = max(fastest, abs(flux[j]))
    for j in range(len(flux)):  # Separate loops over few arrays are the ones that vectorize.
        flux[j] = cells.face_flux(a[j], b[j], c[j], d[j], flux[j], rules.diffusion / dx)
    return fastest


@compiled
def _fill_ghosts(field: Array, walls: bool) -> None:
    """A mirrored potential is level across each wall, so that nobody walks through."""
    n = len(field) - 4
    for i in range(2, n + 2):
        cells.fill_ghosts(field[i], walls)
    sources = (3, 2, n + 1, n) if walls else (n, n + 1, 2, 3)
    for k, ghost in enumerate((0, 1, n + 2, n + 3)):
        cells.copy(field[sources[k]], field[ghost])


@compiled
def _clear_ghosts(field: Array) -> None:
    for i in range(2, len(field) - 2):
        cells.clear_ghosts(field[i])
    field[:2] = field[-2:] = 0.0


@compiled
def plane_change(u: Array, potential: Array, rules: Rules, influx: float, change: Array) -> float:
    """Add the pressure to each phase's `potential`, and write the right-hand side into `change`.

    Returns the greatest |v_x| plus the greatest |v_y|.
    """
    n, stride = u.shape[1] - 4, u.shape[1]
    if rules.has_pressure:
        table = rules.table[PRESSURE]
        for i in range(2, n + 2):
            for j in range(2, n + 2):
                pressure = look_up(table, u[0, i, j] + u[1, i, j])
                potential[0, i, j] += pressure
                potential[1, i, j] += pressure
    below, above, beside = np.empty(n), np.empty(n), np.empty(n + 1)
    fastest_x = fastest_y = 0.0
    for k in range(2):
        _fill_ghosts(u[k], rules.walls)
        _fill_ghosts(potential[k], rules.walls)
        w, P = u[k].ravel(), potential[k].ravel()
        _row_fluxes(above, w, P, 2 * stride + 2, stride, 1, rules)
        for i in range(n):  # Row by row, so that the fluxes never leave the processor's cache.
            first, row = (i + 2) * stride + 2, change[k, i + 2, 2:]
            cells.copy(above, below)
            fastest_x = max(fastest_x, _row_fluxes(above, w, P, first + stride, stride, 1, rules))
            fastest_y = max(fastest_y, _row_fluxes(beside, w, P, first, 1, stride, rules))
            beside[n] = beside[0]
            for j in range(n):
                row[j] = (below[j] - above[j] + beside[j] - beside[j + 1]) / rules.dx
        _clear_ghosts(u[k])
    cells.add_sources(u.reshape(len(u), -1), rules, influx, change.reshape(len(u), -1))
    return fastest_x + fastest_y
