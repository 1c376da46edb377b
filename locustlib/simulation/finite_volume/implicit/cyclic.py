"""Gaussian elimination for a block-tridiagonal matrix whose rows close into a ring.

Block row i reads  LOWER x[i-1] + DIAGONAL x[i] + UPPER x[i+1] = b[i].  Without its last cell the
ring is an open chain, which one sweep each way solves. What remains is one small system for the
last cell.

No rows are exchanged. In I - h W a pivot is small only if part of the chain grows at a rate very
near 1/h. That costs digits, which a Rosenbrock step does not need, or else the step is refused.

Every function takes `unknowns`, a tuple with an entry for each unknown of a cell. A tuple's length
is part of its type, so the compiler knows the size of a block and unrolls every loop over one.
"""

import numpy as np

from ...._checks import Array
from ...compilation import compiled
from ..explicit.cells import VACUUM

# A matrix is an array (PARTS, cells, size, size). Factoring replaces DIAGONAL by the inverse of
# the pivot, and records how each cell of the chain depends on the one AHEAD and on the LAST.
PARTS = 5
LOWER, DIAGONAL, UPPER, AHEAD, LAST = range(PARTS)


@compiled
def block_size(matrix: Array, unknowns: tuple[int, ...]) -> int:
    """The check also tells the compiler where each entry lies."""
    size = len(unknowns)
    if len(matrix) != PARTS or matrix.shape[2] != size or matrix.shape[3] != size:
        raise ValueError("the matrix does not match its unknowns")
    return size


@compiled
def _invert(block: Array, size: int) -> None:
    """Invert in place, by Gauss and Jordan's method."""
    for p in range(size):
        scale = 1 / block[p, p]
        block[p, p] = 1.0
        for c in range(size):
            block[p, c] *= scale
        for r in range(size):
            if r != p:
                multiple, block[r, p] = block[r, p], 0.0
                for c in range(size):
                    block[r, c] -= multiple * block[p, c]


@compiled
def _multiply(target: Array, kept: float, sign: float, a: Array, b: Array, size: int) -> None:
    """target = kept * target + sign * a @ b."""
    for r in range(size):
        for c in range(size):
            total = VACUUM  # What dies away along the chain must not become a slow denormal number.
            for k in range(size):
                total += a[r, k] * b[k, c]
            target[r, c] = kept * target[r, c] + sign * total


@compiled
def factor(matrix: Array, unknowns: tuple[int, ...]) -> None:
    """Factor the matrix in place."""
    size, last = block_size(matrix, unknowns), matrix.shape[1] - 1
    coupling = np.empty((size, size))  # of the current row to the last cell
    for r in range(size):
        for c in range(size):
            coupling[r, c] = matrix[LOWER, 0, r, c]
    for i in range(last):
        _invert(matrix[DIAGONAL, i], size)
        _multiply(matrix[AHEAD, i], 0.0, 1.0, matrix[DIAGONAL, i], matrix[UPPER, i], size)
        _multiply(matrix[LAST, i], 0.0, 1.0, matrix[DIAGONAL, i], coupling, size)
        _multiply(matrix[DIAGONAL, i + 1], 1.0, -1.0, matrix[LOWER, i + 1], matrix[AHEAD, i], size)
        _multiply(coupling, 0.0, -1.0, matrix[LOWER, i + 1], matrix[LAST, i], size)
    # Sweep back to find how each cell follows the last, which closes the ring.
    for r in range(size):
        for c in range(size):
            matrix[DIAGONAL, last, r, c] += coupling[r, c]
            matrix[LAST, last, r, c] = -1.0 if r == c else 0.0
    for i in range(last - 1, -1, -1):
        _multiply(matrix[LAST, i], 1.0, -1.0, matrix[AHEAD, i], matrix[LAST, i + 1], size)
    _multiply(matrix[DIAGONAL, last], 1.0, -1.0, matrix[UPPER, last], matrix[LAST, 0], size)
    _invert(matrix[DIAGONAL, last], size)


@compiled
def _apply(target: Array, kept: float, sign: float, a: Array, x: Array, size: int) -> None:
    """target = kept * target + sign * a @ x."""
    for r in range(size):
        total = VACUUM
        for k in range(size):
            total += a[r, k] * x[k]
        target[r] = kept * target[r] + sign * total


@compiled
def solve(matrix: Array, b: Array, unknowns: tuple[int, ...]) -> Array:
    """Solve with a factored matrix. Like the result, `b` has a row for each unknown that matters.

    The right-hand side of any further unknowns is zero.
    """
    size, last = block_size(matrix, unknowns), matrix.shape[1] - 1
    x, rest = np.zeros((last + 1, size)), np.zeros(size)
    for i in range(last + 1):
        for r in range(size):
            rest[r] = b[r, i] if r < len(b) else 0.0
        if i > 0:
            _apply(rest, 1.0, -1.0, matrix[LOWER, i], x[i - 1], size)
        if i < last:
            _apply(x[i], 0.0, 1.0, matrix[DIAGONAL, i], rest, size)
    for i in range(last - 2, -1, -1):
        _apply(x[i], 1.0, -1.0, matrix[AHEAD, i], x[i + 1], size)
    _apply(rest, 1.0, -1.0, matrix[UPPER, last], x[0], size)
    _apply(x[last], 0.0, 1.0, matrix[DIAGONAL, last], rest, size)
    solution = np.empty(b.shape)
    for i in range(last):
        for r in range(len(b)):
            total = x[i, r]
            for k in range(size):
                total -= matrix[LAST, i, r, k] * x[last, k]
            solution[r, i] = total
    for r in range(len(b)):
        solution[r, last] = x[last, r]
    return solution
