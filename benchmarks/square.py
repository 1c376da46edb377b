"""An explicit step on the square, against NumPy and against its own FFTs."""

from functools import partial
from typing import Any

import scipy.fft

import locustlib as ll
from locustlib.simulation import problem
from locustlib.simulation.finite_volume.explicit.cells import STAGES
from locustlib.simulation.finite_volume.explicit.plane import Plane

from . import baselines
from .timing import best_time, report


def cost_per_step() -> None:
    rows, p = [], ll.Parameters.preset("default", 2)
    for cells in (128, 256, 512):
        square = Plane(posed := problem.pose(p, cells=cells))
        u, spare = square.padded(posed.state), square.padded(posed.state)

        def numpy_step(start: Any = posed.state, square: Any = square) -> Any:
            state = start
            for _ in range(STAGES):
                change = baselines.numpy_square_change(p, state, square.transforms, square.rules.dx)
                state = state + 1e-7 * change
            return state + (start - state) / STAGES

        ours_ms = 1e3 * best_time(partial(square.march, u, spare, 0.0, 1.0, 1.0 + 1e-7, 2.0), 3)
        numpy_ms, fft_ms = (
            1e3 * best_time(numpy_step, 1),
            1e3 * STAGES * best_time(partial(three_ffts, u[0, 2:-2, 2:-2].copy()), 10),
        )
        rows.append([f"{cells} x {cells}", ours_ms, numpy_ms / ours_ms, ours_ms / fft_ms])
    report(
        "Cost of a step on the square",
        ["Cells", "Ours (ms)", "NumPy over ours", "Ours over its FFTs"],
        rows,
    )


def three_ffts(field: Any) -> None:
    spectrum = scipy.fft.rfft2(field)
    for _ in range(2):
        scipy.fft.irfft2(spectrum, field.shape)
