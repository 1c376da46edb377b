"""The run file: an .npz archive with no pickles, and no text that is ever executed.

Its member "header" is a JSON string with these entries. The other members are arrays.

    format       "locustlib-run" or "locustlib-individuals"
    version      2
    parameters   the ten numbers and dim
    formulas     null for Parameters; for a Model, its own parts, as in model/formula.py
    settings     those that are not arrays. "food" is null, or all of a Food but its c.
    array_settings   the names of the others, each stored as "settings.<name>"; c is "food"
    stop_reason

A run has the arrays t, x, s and g. Individuals have t, x (their positions) and gregarious (of
booleans). Either has food too, if there is any. Version 1 held only runs, and had no formulas,
boundary or food. A change to any of this needs a new version, and old ones must open.
"""

import dataclasses
import json
import zipfile
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, TypeVar

import numpy as np

from .. import _checks, _files
from .._checks import Array
from ..model import formula
from ..model.food import Food
from ..model.model import AnyModel, Model, formulas_of, from_formulas, parameters_of
from ..model.parameters import NAMES, Parameters
from .problem import BOUNDARIES, MOST_BYTES

VERSION = 2
Result = TypeVar("Result")


class Contents(NamedTuple):
    parameters: AnyModel
    settings: dict[str, Any]
    stop_reason: str
    arrays: Mapping[str, Array]


class _NewerVersion(ValueError):
    pass


def write(path: Any, kind: str, contents: Contents) -> None:
    p, arrays, plain, large = contents.parameters, dict(contents.arrays), {}, []
    for name, value in contents.settings.items():
        if isinstance(value, Food):
            plain[name] = {key: number for key, number in vars(value).items() if key != "c"}
            value = value.c
        if isinstance(value, np.ndarray):
            arrays[f"settings.{name}"] = value
            large.append(name)
        else:
            plain[name] = value
    header = {
        "format": f"locustlib-{kind}",
        "version": VERSION,
        "parameters": dataclasses.asdict(parameters_of(p)),
        "formulas": formulas_of(p) if isinstance(p, Model) else None,
        "settings": plain,
        # Listed, so that the loss of one from a damaged archive is noticed.
        "array_settings": large,
        "stop_reason": contents.stop_reason,
    }
    members: dict[str, Any] = {"header": json.dumps(header), **arrays}
    with _files.replacing(path, ".npz") as file:
        np.savez_compressed(file, **members)


def _model(header: dict[str, Any]) -> AnyModel:
    p = Parameters(**header["parameters"])
    if header["version"] == 1 or (stored := header["formulas"]) is None:
        return p
    formulas = {k: formula.checked(data, (formula.PARTS[k], *NAMES)) for k, data in stored.items()}
    return from_formulas(p, formulas)


def _settings(header: dict[str, Any], archive: Any) -> dict[str, Any]:
    settings = dict(header["settings"])
    _checks.number("length", settings["length"], positive=True)
    _checks.choice("boundary", settings.get("boundary", "periodic"), BOUNDARIES)
    for name in header["array_settings"]:
        array = archive[f"settings.{name}"]
        settings[name] = Food(array, **settings[name]) if name == "food" else array
    if not isinstance(settings.get("food"), Food | None):
        raise ValueError("its food is missing")
    return settings


def _unpack(archive: Any, makers: Mapping[str, Callable[[Contents], Result]]) -> Result:
    if sum(member.file_size for member in archive.zip.infolist()) > 2 * MOST_BYTES:
        raise ValueError("it is larger than any run")
    header = json.loads(archive["header"].item())
    owner, _, kind = header["format"].partition("-")
    if owner == "locustlib" and _checks.integer("version", header["version"], least=1) > VERSION:
        raise _NewerVersion(header["version"])
    if owner != "locustlib" or kind not in makers:
        raise ValueError("its header is not a run's")
    reason = str(header["stop_reason"])
    return makers[kind](Contents(_model(header), _settings(header, archive), reason, archive))


def read(path: Any, makers: Mapping[str, Callable[[Contents], Result]]) -> Result:
    """Open a file, and pass its contents to the maker for its kind, which checks the arrays."""
    source = _files.named(path, ".npz")
    if not source.exists():
        raise FileNotFoundError(f"path={str(path)!r} does not exist. Give a file from Run.save.")
    with source.open("rb") as file:
        try:
            if not zipfile.is_zipfile(file):
                raise ValueError("it is not a whole .npz archive")
            file.seek(0)
            with np.load(file, allow_pickle=False) as archive:
                return _unpack(archive, makers)
        except _NewerVersion as newer:
            raise ValueError(
                f"path={str(path)!r} has format version {newer}, newer than the version {VERSION} "
                "that this locustlib reads. Upgrade locustlib."
            ) from None
        except Exception as problem:  # Damage surfaces from zipfile, zlib, json or NumPy.
            raise ValueError(
                f"path={str(path)!r} is damaged or is not a saved run ({problem}). "
                "Restore it from a copy, or simulate and save again."
            ) from problem
