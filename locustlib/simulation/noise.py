"""Seeded kicks at fixed readings of the clock.

So chance depends neither on the steps nor on the outputs, and a run that is resumed gets the kicks
that a whole one would. A frame at the time of a kick is stored before it.
"""

import math

import numpy as np

from .._checks import Array
from ..theory.onset import KICK_INTERVAL, KICK_PATCH

_ROUNDING = 1e-6  # of the interval: a time this near to a kick's is taken to be the same
_KICKS_PER_STREAM = 1000  # A run that starts late skips fewer random kicks than this.
_DRAWS_AT_ONCE = 2**16  # to bound the memory


def elapsed(clock: Array, t_start: float) -> Array:
    """The hours since the start, such that rounding never puts a frame just after its kick."""
    kicks = np.rint(clock / KICK_INTERVAL)
    at_kick = (np.abs(clock / KICK_INTERVAL - kicks) < _ROUNDING) & (kicks > 0)
    is_later = clock - t_start > 2 * _ROUNDING * KICK_INTERVAL
    return np.maximum(np.where(at_kick & is_later, kicks * KICK_INTERVAL, clock) - t_start, 0.0)


class Kicks:
    """Multiply each cell by a random factor every `KICK_INTERVAL` hours, keeping the total."""

    def __init__(self, noise: float, seed: int, t_start: float, dx: float, dim: int) -> None:
        # Small cells get large kicks, so that a ripple gets the same kick on every grid.
        self._size = noise * (KICK_PATCH / dx) ** (dim / 2)
        self._seed, self._t_start = seed, t_start
        self._past = max(0, math.ceil(t_start / KICK_INTERVAL - _ROUNDING) - 1)
        self._drawn = self._past - self._past % _KICKS_PER_STREAM

    @property
    def next_time(self) -> float:
        return (self._past + 1) * KICK_INTERVAL - self._t_start

    def _draw(self, last: int, cells: int) -> Array:
        """The sum of each cell's random numbers, for the kicks as far as number `last`."""
        total = np.zeros(cells)
        while self._drawn < last:
            stream, used = divmod(self._drawn, _KICKS_PER_STREAM)
            if not used:
                self._random = np.random.default_rng([self._seed, 1, stream])
            count = min(last - self._drawn, _KICKS_PER_STREAM - used, 1 + _DRAWS_AT_ONCE // cells)
            total += self._random.standard_normal((count, cells)).sum(axis=0)
            self._drawn += count
        return total

    def apply(self, t: float, state: Array) -> Array:
        """Return `state` after all the kicks that are due `t` hours from the start."""
        past, due = self._past, math.floor((self._t_start + t) / KICK_INTERVAL + _ROUNDING)
        self._past = due
        if due == past or not self._size:
            return state
        if self._drawn < past:
            self._draw(past, state[0].size)  # those before the start
        exponent = self._size * self._draw(due, state[0].size).reshape(state[0].shape)
        kicked = state.copy()
        kicked[:2] *= np.exp(exponent)
        kicked[:2] *= state[:2].sum() / kicked[:2].sum()
        return kicked
