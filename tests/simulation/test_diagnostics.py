"""Measurements of one frame."""

import itertools

import numpy as np
import pytest

from locustlib.simulation.diagnostics import count_patches, patches


@pytest.mark.parametrize("walls", [False, True])
def test_counting_the_patches_on_a_line_agrees_with_numbering_them(walls):
    for mask in map(np.array, itertools.product([False, True], repeat=7)):
        assert count_patches(mask, walls) == patches(mask, walls)[1], mask
    assert count_patches(np.array([True, False, True]), walls) == (2 if walls else 1)
