"""The compiled right-hand side and explicit steps in one dimension."""

from typing import NamedTuple

import numpy as np

from ...._checks import Array
from ...compilation import compiled
from ...tables import PRESSURE, look_up
from . import cells
from .cells import STAGES, VACUUM, Rules


class Convolutions(NamedTuple):
    """The potentials on the grid, and room to work.

    Exponentials are swept three at a time: one that moves s, and two that move g. If there is
    food, the last sweep is over it. Any other potential is summed over a list of `pushes`.
    """

    decay: Array  # (sweeps, 3) exp(-dx/range)
    weight: Array  # (sweeps, 3) amplitude * (1 - decay)
    round_trip: Array  # (sweeps, 3, cells) decay^i, summed over all laps of a ring; 0 with walls
    pushes_s: Array  # the velocity at a face per unit of density 1, 2, 3, ... cells behind it
    pushes_g: Array
    source: Array  # (cells,) what is being convolved
    extended: Array  # rho, continued on either side as far as the pushes reach
    velocity: Array  # (2, cells) before the speed limit is applied
    flux: Array  # (2, cells + 1)


@compiled
def _sweep(source: Array, decay: Array, weight: Array, shares: Array, velocity: Array) -> None:
    """Convolve exactly in O(cells): each exponential sum is its neighbour's, decayed, plus one."""
    n = len(source)
    # The sums of locusts to the left and right of the ring's seam, over any number of laps.
    left0 = left1 = left2 = right0 = right1 = right2 = 0.0
    for i in range(n):
        j = np.uint64(n - 1 - i)  # unsigned, so that Numba does not test for a negative index
        left0 += shares[0, i] * source[j]
        left1 += shares[1, i] * source[j]
        left2 += shares[2, i] * source[j]
        right0 += shares[0, i] * source[i]
        right1 += shares[1, i] * source[i]
        right2 += shares[2, i] * source[i]
    decay0, decay1, decay2 = decay[0], decay[1], decay[2]
    weight0, weight1, weight2 = weight[0], weight[1], weight[2]
    # Six independent recurrences in one loop keep the processor busy while each one waits.
    for i in range(n):
        j = np.uint64(n - 1 - i)
        from_left, from_right = source[i], source[j]
        velocity[0, i] += weight0 * left0
        velocity[1, i] += weight1 * left1 + weight2 * left2
        left0 = decay0 * left0 + from_left
        left1 = decay1 * left1 + from_left
        left2 = decay2 * left2 + from_left
        right0 = decay0 * right0 + from_right
        right1 = decay1 * right1 + from_right
        right2 = decay2 * right2 + from_right
        velocity[0, j] -= weight0 * right0
        velocity[1, j] -= weight1 * right1 + weight2 * right2


@compiled
def _add_pushes(extended: Array, pushes: Array, velocity: Array) -> None:
    margin = (len(extended) - len(velocity)) // 2
    for k, push in enumerate(pushes):
        behind, ahead = extended[margin - 1 - k :], extended[margin + k :]
        for i in range(len(velocity)):
            velocity[i] += push * (behind[i] - ahead[i])


@compiled
def _velocities(u: Array, rules: Rules, line: Convolutions) -> None:
    source, velocity = line.source, line.velocity
    n = len(source)
    for i in range(n):
        source[i] = u[0, i + 2] + u[1, i + 2] + VACUUM
        velocity[0, i] = velocity[1, i] = 0.0
    margin = (len(line.extended) - n) // 2
    if margin > 0:
        cells.copy(source, line.extended[margin:])
        if not rules.walls:
            cells.copy(source[n - margin :], line.extended)
            cells.copy(source[:margin], line.extended[n + margin :])
        _add_pushes(line.extended, line.pushes_s, velocity[0])
        _add_pushes(line.extended, line.pushes_g, velocity[1])
    if rules.has_pressure:
        pressure = rules.table[PRESSURE]
        behind = look_up(pressure, source[n - 1])
        for i in range(n):
            here = look_up(pressure, source[i])
            velocity[0, i] += (behind - here) / rules.dx
            velocity[1, i] += (behind - here) / rules.dx
            behind = here
    for sweep in range(len(line.decay)):
        if len(u) == 3 and sweep == len(line.decay) - 1:
            for i in range(n):
                source[i] = u[2, i + 2] + VACUUM
        _sweep(source, line.decay[sweep], line.weight[sweep], line.round_trip[sweep], velocity)
    if rules.walls:  # Face 0 stands for both walls.
        velocity[0, 0] = velocity[1, 0] = 0.0


@compiled
def line_change(
    u: Array, rules: Rules, line: Convolutions, influx: float, frame_speed: float, change: Array
) -> None:
    """Write the right-hand side into `change`, and leave the velocities and fluxes in `line`.

    The change and the fluxes are as seen from a frame that moves round the ring at `frame_speed`.
    """
    n, velocity, flux = len(line.source), line.velocity, line.flux
    limit, mixing = rules.speed_limit, rules.diffusion / rules.dx
    _velocities(u, rules, line)
    for k in range(2):
        cells.fill_ghosts(u[k], rules.walls)
        for i in range(n):
            v = min(max(velocity[k, i], -limit), limit) - frame_speed
            flux[k, i] = cells.face_flux(u[k, i], u[k, i + 1], u[k, i + 2], u[k, i + 3], v, mixing)
        flux[k, n] = flux[k, 0]
        for i in range(n):
            change[k, i + 2] = (flux[k, i] - flux[k, i + 1]) / rules.dx
        cells.clear_ghosts(u[k])
    cells.add_sources(u, rules, influx, change)


@compiled
def line_march(
    u: Array,
    start: Array,
    rules: Rules,
    line: Convolutions,
    influx: float,
    t: float,
    stop: float,
    pause: float,
    most_steps: int,
) -> tuple[float, float]:
    """Step `u` in place to `stop`, or until past `pause`, or for `most_steps`.

    Returns the times at which the last step began and ended, and leaves its start in `start`.
    """
    n, velocities = len(line.source), line.velocity.ravel()
    change = np.zeros(u.shape)
    flat_u, flat_start, flat_change = u.ravel(), start.ravel(), change.ravel()
    began = t
    for _ in range(most_steps):
        cells.copy(flat_u, flat_start)
        line_change(u, rules, line, influx, 0.0, change)
        speed = 0.0
        for i in range(2 * n):
            speed = max(speed, abs(velocities[i]))
        speed = min(speed, rules.speed_limit)
        dt = min(cells.step_size(u, rules, t, speed, influx), stop - t)
        stage = 0
        while stage < STAGES:
            if cells.euler_stage(flat_u, flat_change, dt / (STAGES - 1)):
                stage += 1
            else:  # The locusts sped up within the step: start again with a shorter one.
                cells.copy(flat_start, flat_u)
                stage, dt = 0, dt / 2
            if stage < STAGES:
                line_change(u, rules, line, influx, 0.0, change)
        cells.finish_step(flat_u, flat_start)
        began, t = t, (stop if dt >= stop - t else t + dt)
        if t >= min(stop, pause):
            break
    return began, t
