"""The two direct solves that precondition a plane's long steps, against LAPACK's dense solve."""

import numpy as np
import pytest

from locustlib.simulation.finite_volume.implicit.carrying import carrying_solver
from locustlib.simulation.finite_volume.implicit.faces import Faces
from locustlib.simulation.finite_volume.implicit.spreading import Spreading


def net_losses(faces, by_left, by_right):
    """The matrix of each cell's loss, if by_left * x[left] + by_right * x[right] crosses a face."""
    cells = np.eye(faces.size)
    left, right = cells[faces.left.ravel()], cells[faces.right.ravel()]
    return (left - right).T @ (by_left[:, None] * left + by_right[:, None] * right)


@pytest.fixture(params=[(2, False), (3, True), (9, False), (12, True)], ids=str)
def faces(request):
    cells, walls = request.param
    return Faces(dim=2, cells=cells, dx=1.0, walls=walls)


@pytest.mark.parametrize("seed", range(3))
def test_one_pass_downhill_is_exact(faces, seed):
    random = np.random.default_rng(seed)
    potential = random.integers(0, 8, faces.size).astype(float)  # so that some faces are level
    drops = (potential[faces.left] - potential[faces.right]).ravel()
    carried, b = drops * random.exponential(50, drops.size), random.standard_normal(faces.size)
    losses = net_losses(faces, np.maximum(carried, 0), np.minimum(carried, 0))
    expected = np.linalg.solve(0.9 * np.eye(faces.size) + losses, b)
    found = carrying_solver(faces, carried, potential, 0.9)(b)
    np.testing.assert_allclose(found, expected, atol=1e-11)


@pytest.mark.parametrize("share_closed", [0, 0.3, 0.7, 1])
def test_spreading_is_exact_whichever_faces_are_closed(faces, share_closed):
    random, spreading = np.random.default_rng(faces.size), Spreading(faces)
    trials = []
    for _ in range(3):
        is_open = random.random(faces.left.size) >= share_closed
        mobility = is_open * 10 ** random.uniform(0, 4, is_open.shape)
        slope = random.uniform(0.1, 2, faces.size)
        slope[0] = 0  # as in an empty cell
        by_left, by_right = (mobility * slope[side.ravel()] for side in (faces.left, faces.right))
        matrix = np.eye(faces.size) + net_losses(faces, by_left, -by_right)
        trials.append((spreading.solver(mobility, slope), matrix))
    for solve, matrix in trials:  # A later factor must leave an earlier one as it was.
        b = random.standard_normal(faces.size)
        np.testing.assert_allclose(solve(b), np.linalg.solve(matrix, b), atol=1e-9)


def test_spreading_damps_a_ripple_on_a_large_grid_as_theory_says():
    cells, mobility, slope = 200, 50.0, 3.0
    faces = Faces(dim=2, cells=cells, dx=1.0, walls=False)
    ripple = np.cos(2 * np.pi * 7 * np.arange(faces.size) / cells)
    solve = Spreading(faces).solver(np.full(faces.left.size, mobility), np.full(faces.size, slope))
    damping = 1 + mobility * slope * 4 * np.sin(np.pi * 7 / cells) ** 2
    np.testing.assert_allclose(solve(ripple), ripple / damping, atol=1e-10)
