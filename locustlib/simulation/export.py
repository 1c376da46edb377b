"""A run as an xarray Dataset."""

from typing import Any

from .._checks import Array
from ..model.model import AnyModel, formulas_of, parameters_of

_LONG_NAMES = {
    "s": "solitarious locusts",
    "g": "gregarious locusts",
    "food": "food, in the unit given",
}


def _description(p: AnyModel, settings: dict[str, Any]) -> dict[str, Any]:
    """Numbers and text only, so that the Dataset can be written as netCDF."""
    settings = {"boundary": "periodic"} | settings
    description = {"dim": p.dim, **parameters_of(p)._values()}
    description |= {part: str(getattr(p, part)) for part in formulas_of(p)}
    description |= {name: v for name, v in settings.items() if isinstance(v, str | int | float)}
    if description.get("seed", 0) >= 2**31:  # netCDF 3 holds no larger integer.
        description["seed"] = str(description["seed"])
    if (food := settings.get("food")) is not None:
        description |= {f"food_{name}": v for name, v in vars(food).items() if name != "c"}
    return description


def to_dataset(
    t: Array, x: Array, fields: dict[str, Array | None], p: AnyModel, settings: dict[str, Any]
) -> Any:
    try:
        import xarray
    except ModuleNotFoundError:
        raise ModuleNotFoundError(
            "Run.to_xarray needs xarray. Install it with: pip install xarray"
        ) from None
    axes, variables = ("x", "y")[: p.dim], {}
    for name, field in fields.items():
        if field is not None:
            units = {} if name == "food" else {"units": f"m-{p.dim}"}
            variables[name] = (("t", *axes), field.copy(), {"long_name": _LONG_NAMES[name]} | units)
    coordinates = {"t": ("t", t.copy(), {"long_name": "time", "units": "hr"})}
    for axis in axes:
        coordinates[axis] = (axis, x.copy(), {"long_name": "position", "units": "m"})
    return xarray.Dataset(variables, coordinates, _description(p, settings))
