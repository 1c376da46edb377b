"""What a long step, and the test of its stability, ask of the linear algebra."""

from typing import NamedTuple, Protocol

from ...._checks import Array


class Point(NamedTuple):
    """Where the equations are linearised."""

    state: Array
    influx: float = 0.0
    frame_speed: float = 0.0


class System(Protocol):
    """I - h W, where W is close to the Jacobian. Its vectors are shaped like the state."""

    def solve(self, b: Array) -> Array: ...

    def precondition(self, b: Array) -> Array:
        """A linear approximation to `solve`, for an iteration to improve on."""


class LinearSolver(Protocol):
    is_direct: bool  # whether its preconditioner is the solve itself

    def cost(self, state: Array) -> float:
        """What a long step from `state` costs, in explicit steps.

        It is a formula and never a timing, so that the same seed always gives the same run.
        """

    def overrun(self) -> float:
        """The work since this was last asked, beyond that of one step at the usual cost."""

    def system(self, point: Point, h: float) -> System:
        """Factor I - h W at the `point` that the grid has just evaluated.

        The system that was made before may no longer be used.
        """

    def repair(self, state: Array) -> None:
        """Lessen, in place, the overshoots below zero at the end of a step."""
