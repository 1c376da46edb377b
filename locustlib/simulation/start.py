"""The state at the start of a run: locusts and food as cell averages."""

import dataclasses
import warnings
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks
from .._checks import Array
from ..model.food import Food
from ..model.laws import Laws
from ..theory.onset import INITIAL_ROUGHNESS
from ..theory.steady import settled

Profile: TypeAlias = ArrayLike | Callable[..., ArrayLike]

MOST_CELLS = {1: 131_072, 2: 2_048}
_SPOT_CHECKS = 17  # places at which a function is also read alone


def centres(length: float, cells: int) -> Array:
    return (np.arange(cells, dtype=np.float64) + 0.5) * (length / cells)


def rough_state(laws: Laws, density: float, cells: int, seed: int, *, steady: bool) -> Array:
    """A nearly uniform population: solitarious, or if `steady` in the steady mixture."""
    shape = 1 + INITIAL_ROUGHNESS * np.random.default_rng(seed).uniform(-1, 1, (cells,) * laws.dim)
    mixture = settled(laws, density) if steady else (density, 0.0)
    return np.multiply.outer(mixture, shape / shape.mean())


def profiles(initial: Any, food: Any) -> dict[str, Any]:
    """What was given for s, g and c, by name: each a function, or else an array or a number."""
    given = {}
    if initial is not None:
        try:
            given["initial s"], given["initial g"] = initial
        except (TypeError, ValueError):
            raise ValueError(
                f"initial={_checks.show(initial)} is not a pair. Give (s, g): each an array of "
                "densities, a number or a function of position."
            ) from None
    if isinstance(food, Food):
        given["food c"] = food.c
    elif food is not None:
        raise TypeError(f"food={_checks.show(food)} is not Food. Give ll.Food(c).")
    return {
        name: value if callable(value) else _checks.density(name, value)
        for name, value in given.items()
    }


def cell_count(given: dict[str, Any], cells: Any, dim: int, usual: int) -> int:
    """The cells along a side, on which every array that was given must agree."""
    shapes = {name: np.shape(value) for name, value in given.items() if np.ndim(value)}
    if cells is not None or not shapes:
        cells = usual if cells is None else cells
        cells = _checks.integer("cells", cells, least=8, most=MOST_CELLS[dim])
    if not shapes:
        return int(cells)
    first, shape = next(iter(shapes.items()))
    owner = first.split()[0]
    if set(shapes.values()) != {(shape[0],) * dim}:
        listed = " and ".join(f"{name.split()[1]} of shape {s}" for name, s in shapes.items())
        raise ValueError(
            f"{owner} has {listed}. With dim={dim}, give each array the same shape, "
            f"{'(n,)' if dim == 1 else '(n, n)'}."
        )
    if cells not in (None, shape[0]):
        raise ValueError(f"cells={cells}, but {owner} has {shape[0]}. Leave cells out.")
    return _checks.integer(f"the length of {owner}", shape[0], least=8, most=MOST_CELLS[dim])


def _one_by_one(name: str, function: Any, axes: list[Array]) -> Array | None:
    """Call a function at each place in turn, or return None if it needs whole arrays."""
    try:
        return _checks.density(name, np.vectorize(function, otypes=[object])(*axes))
    except Exception:  # It worked on arrays, and may refuse a single place in any way.
        return None


def _warn_if_places_mix(name: str, function: Any, axes: list[Array], values: Array) -> None:
    """A sum or a norm without an axis runs over every place at once, which may not be meant."""
    spots = np.linspace(0, values.size - 1, _SPOT_CHECKS).astype(int)
    alone, again = (_one_by_one(name, function, [a.flat[spots] for a in axes]) for _ in range(2))
    if alone is None or again is None or not np.array_equal(alone, again):
        return  # It needs whole arrays, or it is random.
    if np.abs(alone - values.flat[spots]).max() > 1e-6 * max(values.max(), alone.max()):
        warnings.warn(
            f"{name} gives other values for all positions at once than for one at a time, as when "
            "np.sum, np.max or a norm lacks axis=0. Those for all at once are used. If that is "
            "meant, give the values as an array.",
            stacklevel=2,
        )


def _read(name: str, function: Any, axes: list[Array]) -> Array:
    try:
        values = function(*(axis.copy() for axis in axes))
    except (TypeError, ValueError):  # It may take one point at a time, as with `if` or math.exp.
        try:
            values = np.vectorize(function, otypes=[object])(*axes)
        except (TypeError, ValueError) as problem:
            wanted = "x" if len(axes) == 1 else "x and y"
            raise TypeError(f"{name} failed: {problem}. Give a function of {wanted}.") from problem
    values = _checks.density(name, values)
    if values.shape == ():  # It may have summed over the positions, which it took for one point.
        pointwise = _one_by_one(name, function, axes)
        return values if pointwise is None else pointwise
    if values.shape != axes[0].shape:
        raise ValueError(
            f"{name} returned the shape {values.shape}. Return one value for each position, "
            f"{axes[0].shape}."
        )
    _warn_if_places_mix(name, function, axes, values)
    return values


def on_cells(given: dict[str, Any], length: float, cells: int, dim: int) -> dict[str, Array]:
    axes = list(np.meshgrid(*[centres(length, cells)] * dim, indexing="ij"))
    return {
        name: np.zeros((cells,) * dim) + (_read(name, value, axes) if callable(value) else value)
        for name, value in given.items()
    }


def given_locusts(fields: dict[str, Array], mass: float | None, area: float) -> Array:
    state = np.stack([fields["initial s"], fields["initial g"]])
    if not 2 * state.mean() > 1e-20:
        raise ValueError("initial holds no locusts. Give s or g a positive density somewhere.")
    held = 2 * state.mean() * area
    if mass is not None and abs(mass / held - 1) > 1e-9:
        raise ValueError(f"mass={mass}, but initial holds {held:.10g} locusts. Leave mass out.")
    return state


def with_crop(food: Food | None, c: Array | None) -> Food | None:
    """The same kind of food, lying as `c` says."""
    return None if food is None else dataclasses.replace(food, c=c)


def resampled(field: Array, cells: int) -> Array:
    """Cell averages on another grid, with the same amount in every region that the two share."""
    if cells == len(field):
        return field
    old, new = np.linspace(0, 1, len(field) + 1), np.linspace(0, 1, cells + 1)
    for axis in range(field.ndim):
        totals = np.insert(field.cumsum(axis), 0, 0, axis) / (len(old) - 1)
        totals = np.apply_along_axis(lambda row: np.interp(new, old, row), axis, totals)
        field = np.maximum(np.diff(totals, axis=axis) * cells, 0)
    return field
