"""What passes between a scheme and the loop that drives it."""

from collections.abc import Callable, Iterator
from typing import NamedTuple, Protocol

from .._checks import Array


class Step(NamedTuple):
    """A time step that ended at `end` in `state`. `at` gives the state at a time within it."""

    end: float
    state: Array
    at: Callable[[float], Array]


class Scheme(Protocol):
    def advance(self, t: float, state: Array, until: float) -> Iterator[Step]:
        """Go forward, normally as far as `until`, without changing `state`.

        Yield the last step, every step that covers an output time, and enough others to keep
        Ctrl-C responsive. Output times never shorten a step, so they cannot change the run.
        """
