"""Input checks. Every message names the argument, its value and the mend."""

import contextlib
import math
import numbers
import reprlib
from collections.abc import Collection
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
# A float for scalar input and an array otherwise, as with NumPy's own functions.
Values: TypeAlias = Any

show = reprlib.repr


def _range(positive: bool, most: float) -> str:
    lower = "greater than 0" if positive else "0 or greater"
    return lower if most == math.inf else f"{lower} and at most {most:g}"


def _unit(value: Any) -> Any:
    """The unit of a quantity from pint, unyt or Astropy, bare or inside xarray or pandas."""
    if hasattr(value, "to_numpy"):  # A table or a labelled array: its labels are not units.
        value = getattr(value, "data", getattr(value, "dtype", None))
    return getattr(value, "units", getattr(value, "unit", None))


def _plain(name: str, value: Any, depth: int = 0) -> None:
    """Refuse a mask or a unit, either of which NumPy would silently drop."""
    if isinstance(value, float | int):
        return
    if np.ma.is_masked(value):
        raise ValueError(
            f"{name} has masked values, and what the mask hides would be used. "
            "Remove them, or say what they stand for, as in values.filled(0)."
        )
    if (unit := _unit(value)) is not None:
        raise TypeError(
            f"{name} has the unit '{unit}', which would be dropped. Convert it to metres, hours "
            "and locusts, and give the plain numbers."
        )
    holds_objects = isinstance(value, np.ndarray) and value.dtype == object
    if depth < 4 and (isinstance(value, list | tuple) or holds_objects):
        for item in value.flat if holds_objects else value:
            _plain(name, item, depth + 1)


def number(name: str, value: Any, *, positive: bool = False, most: float = math.inf) -> float:
    """Return `value` as a finite float that is not negative."""
    _plain(name, value)
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    wanted = f"Give a finite number, {_range(positive, most)}."
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(f"{name}={show(value)} is not a number. {wanted}")
    if value < 0 or not value <= min(most, 1e300) or (positive and value == 0):
        raise ValueError(f"{name}={value} is out of range. {wanted}")
    return float(value)


def integer(name: str, value: Any, *, least: int = 0, most: float = math.inf) -> int:
    """Return `value` as an int from `least` to `most`."""
    span = f"{least} or greater" if most == math.inf else f"from {least} to {most:,}"
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise TypeError(f"{name}={show(value)} is not an integer. Give a whole number, {span}.")
    if not least <= int(value) <= most:
        raise ValueError(f"{name}={value} is out of range. Give a whole number, {span}.")
    return int(value)


def array(
    name: str, value: Any, *, positive: bool = False, most: float = math.inf, signed: bool = False
) -> Array:
    """Return a float copy of `value`, which must be finite and, unless `signed`, not negative."""
    _plain(name, value)
    wanted = "Give finite numbers" + ("." if signed else f", {_range(positive, most)}.")
    try:
        raw = np.asarray(value)
        if raw.dtype == object and all(isinstance(v, numbers.Real) for v in raw.flat):
            raw = raw.astype(float)
    except ValueError:
        raise ValueError(f"{name}={show(value)} is ragged. Give rows of equal length.") from None
    if raw.dtype.kind not in "iuf":
        raise TypeError(f"{name}={show(value)} does not hold real numbers. {wanted}")
    values = raw.astype(float, order="C")
    good = np.isfinite(values)
    if not signed:
        good &= (values > 0 if positive else values >= 0) & (values <= most)
    if not good.all():
        bad = values[~good].flat[0]
        subject = f"{name}={bad} is" if values.ndim == 0 else f"{name} holds {bad}, which is"
        raise ValueError(f"{subject} out of range. {wanted}")
    return values


def _in_order(value: Any) -> Any:
    """Arrange an array from xarray or pandas by its labels: x before y, and each increasing."""
    if hasattr(value, "dims") and hasattr(value, "sortby"):
        names = [str(name).lower() for name in value.dims]
        value = value.sortby([name for name in value.dims if name in value.coords])
    elif hasattr(value, "axes") and hasattr(value, "sort_index"):
        names = [str(axis.name).lower() for axis in value.axes]
        for axis in (axis for axis, name in enumerate(names) if name in ("x", "y")):
            value = value.sort_index(axis=axis)
    else:
        return value
    return value.T if names[:1] == ["y"] or names[1:] == ["x"] else value


def density(name: str, value: Any) -> Array:
    """Return locusts or food, cell by cell, as `array` does. True and False count as 1 and 0."""
    _plain(name, value)
    value = _in_order(value)
    with contextlib.suppress(ValueError):  # If it is ragged, `array` says so.
        raw = np.asarray(value)
        if raw.dtype == object:  # from a function that was called at one place at a time
            raw = np.array(raw.tolist())
        if raw.dtype.kind in "biuf":
            value = raw.astype(float)
    return array(name, value, most=1e12)


def round_off(values: Any) -> float:
    """The relative error that arithmetic alone may have left in `values`."""
    return 1e-6 if getattr(values, "dtype", None) == np.float32 else 1e-9


def choice(name: str, value: Any, choices: Collection[Any]) -> None:
    """Refuse a `value` that is not among `choices`."""
    simple = isinstance(value, str | numbers.Integral) and not isinstance(value, bool)
    if not (simple and value in choices):
        listed = " or ".join(map(repr, choices))
        raise ValueError(f"{name}={show(value)} is not known. Choose {listed}.")


def broadcastable(**arrays: Array) -> None:
    """Refuse arrays whose shapes do not broadcast together."""
    try:
        np.broadcast_shapes(*(values.shape for values in arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{name} has shape {values.shape}" for name, values in arrays.items())
        raise ValueError(
            f"{shapes}: these do not broadcast. Give equal shapes, or make one a column "
            "with [:, None] to get every combination."
        ) from None
