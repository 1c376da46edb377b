"""The compiled pieces that the line and the plane share: fluxes, sources and Euler stages.

A state has the rows s and g, and a third, c, if there is food. In these loops it also carries two
ghost cells at each end, so that cell i is at index i + 2. Face i is the left edge of cell i.
"""

from typing import NamedTuple

import numpy as np

from ...._checks import Array
from ...compilation import compiled, compiled_as_written
from ...tables import F1, F2, FASTEST_RATE, PRESSURE_DIFFUSION, look_up

# A second-order SSP Runge-Kutta step of this many Euler stages covers STAGES - 1 of them.
STAGES = 6
# Densities below this are set to 0 before they become denormal numbers, which are very slow.
VACUUM = 1e-60
# An Euler stage stays positive up to 1 over the rate at which a cell empties, and stable up to 2
# over the rate at which a ripple decays. These leave room for the state to change within a step.
_POSITIVE, _STABLE = 0.98, 1.8
# These steps feed an oscillation, unless each turns it by under a third of a radian.
_SWINGING = 30


class Rules(NamedTuple):
    """The discrete equations, but for their convolutions."""

    dim: int
    dx: float
    walls: bool
    diffusion: float
    speed_limit: float
    appetite: float
    has_pressure: bool
    table: Array  # see tables.py
    saturation: Array  # the four constants of the paper's rates, or empty for any others
    stiffness_s: float  # greatest rate at which a ripple changes, per unit of density
    stiffness_g: float
    stiffness_food: float
    warm_up: float  # no step is longer than this fraction of the time since the start


@compiled
def limited_slope(behind: float, ahead: float) -> float:
    """The monotonized central slope: never so steep that it makes a new extreme."""
    central = (behind + ahead) / 2
    return max(min(2 * min(behind, ahead), central), min(max(2 * max(behind, ahead), central), 0.0))


@compiled
def face_flux(a: float, b: float, c: float, d: float, v: float, mixing: float) -> float:
    """Flux between cells b and c of a row a, b, c, d, with the density taken from upwind.

    `mixing` is the diffusivity over the width of a cell.
    """
    far, near, across = (a if v > 0 else d), (b if v > 0 else c), (c if v > 0 else b)
    density = near + limited_slope(near - far, across - near) / 2
    return v * density - mixing * (c - b)


@compiled
def add_sources(u: Array, rules: Rules, influx: float, change: Array) -> None:
    """Add switching, a ramp's influx and eating to `change`. Each row of both arrays is flat."""
    s, g, change_s, change_g = u[0], u[1], change[0], change[1]
    if len(rules.saturation):  # The paper's rates take one division, which beats two look-ups.
        most1, most2, half1, half2 = rules.saturation
        for i in range(len(s)):
            crowd1, crowd2 = ((s[i] + g[i]) / half1) ** 2, ((s[i] + g[i]) / half2) ** 2
            surplus = most2 * crowd2 * (1 + crowd1) * s[i] - most1 * (1 + crowd2) * g[i]
            converted = surplus / ((1 + crowd1) * (1 + crowd2))
            change_s[i] += influx * s[i] - converted
            change_g[i] += influx * g[i] + converted
    else:
        f1, f2 = rules.table[F1], rules.table[F2]
        for i in range(len(s)):
            converted = look_up(f2, s[i] + g[i]) * s[i] - look_up(f1, s[i] + g[i]) * g[i]
            change_s[i] += influx * s[i] - converted
            change_g[i] += influx * g[i] + converted
    if len(u) == 3:
        for i in range(len(s)):
            change[2, i] = -rules.appetite * (s[i] + g[i]) * u[2, i]


@compiled
def step_size(u: Array, rules: Rules, t: float, speed: float, influx: float) -> float:
    """The longest step whose Euler stages stay positive and stable. Each row of `u` is flat."""
    densest = stiffness = grazing = 0.0
    for i in range(u.shape[1]):
        densest = max(densest, u[0, i] + u[1, i])
        stiffness = max(stiffness, rules.stiffness_s * u[0, i] + rules.stiffness_g * u[1, i])
    for i in range(u.shape[1] if rules.appetite else 0):
        grazing = max(grazing, rules.appetite * (u[0, i] + u[1, i]) * u[2, i])
    # The fastest that a cell can lose its locusts or its food. Walking gives the CFL limit.
    spreading = 2 * rules.dim / rules.dx**2
    emptying = 2 * speed / rules.dx + spreading * rules.diffusion + rules.appetite * densest
    emptying += look_up(rules.table[FASTEST_RATE], densest) + abs(influx) + 1e-30
    # The fastest that a ripple can change. A zigzag diffuses twice as fast as a cell empties, and
    # locusts swing to and fro over the food that they eat.
    stiffness += emptying + spreading * rules.diffusion
    stiffness += _SWINGING * np.sqrt(rules.stiffness_food * grazing)
    stiffness += 2 * spreading * look_up(rules.table[PRESSURE_DIFFUSION], densest)
    stage = min(_POSITIVE / emptying, _STABLE / stiffness)
    # A ripple that is still visible at time t decays no faster than about 1/t. Steps that
    # are a small part of t therefore follow it accurately, however faint it is.
    return min((STAGES - 1) * stage, rules.warm_up * (t + stage))


@compiled
def fill_ghosts(row: Array, walls: bool) -> None:
    """Continue a row round the ring, or mirror it in the walls so that nothing diffuses out."""
    n = len(row) - 4
    if walls:
        row[0], row[1], row[n + 2], row[n + 3] = row[3], row[2], row[n + 1], row[n]
    else:
        row[0], row[1], row[n + 2], row[n + 3] = row[n], row[n + 1], row[2], row[3]


@compiled
def euler_stage(u: Array, change: Array, h: float) -> bool:
    """Add `h * change` to the flat array `u`. Return whether it stayed non-negative."""
    negatives = 0
    for i in range(len(u)):
        value = u[i] + h * change[i]
        negatives += value < -VACUUM
        u[i] = value if value > VACUUM else 0.0
    return negatives == 0


@compiled
def copy(source: Array, target: Array) -> None:
    for i in range(len(source)):
        target[i] = source[i]


@compiled_as_written  # Rearranged, the rounding would always err one way.
def finish_step(u: Array, start: Array) -> None:
    """The averaging that turns STAGES Euler stages into one second-order step."""
    for i in range(len(u)):
        u[i] += (start[i] - u[i]) / STAGES


@compiled
def clear_ghosts(row: Array) -> None:
    row[0] = row[1] = row[-2] = row[-1] = 0.0
