"""Seeded random cases in which hours of quiet end in an event, for comparing the two schemes."""

import dataclasses
import warnings
from collections.abc import Callable
from typing import Any
from unittest import mock

import numpy as np
import sympy as sp

import locustlib as ll
from locustlib._checks import Array
from locustlib.simulation.noise import Kicks
from locustlib.symbolic import A_g, R_g, R_s, a_g, delta1, delta2, k1, k2, r_g, r_s, rho, x

# Each case draws one entry from each list.
FEATURES: dict[str, list[Any]] = {
    "scene": ["level crowd", "resting band", "heap at a wall", "ramp"],
    "dim": [1, 1, 2],
    "boundary": ["periodic", "walls"],
    "potentials": ["exponential", "exponential", "other"],
    "rates": ["paper's", "other"],
    "pressure": [False, True],
    "diffusion": [False, True],
    "food": ["none", "none", "lasting patch", "eaten patch", "eaten everywhere"],
    "speed_limit": [216, None, 60],
    "noise": [1e-14, 1e-14, 1e-9, 1e-4],
}
# A crowd between walls makes heaps, and a ramp runs only on a line.
IMPOSSIBLE: list[dict[str, Any]] = [
    {"scene": "ramp", "dim": 2},
    {"scene": "heap at a wall", "boundary": "periodic"},
    {"scene": "level crowd", "boundary": "walls"},
]
COUNT = 120
HOURS = 12  # An event that is not seen by then is taken never to come.
FRAME = 0.004  # hr


def draw_features(number: int) -> dict[str, Any]:
    random = np.random.default_rng([number, 0])
    while True:
        drawn = {name: each[random.integers(len(each))] for name, each in FEATURES.items()}
        if not any(pair.items() <= drawn.items() for pair in IMPOSSIBLE):
            return drawn


@dataclasses.dataclass(frozen=True)
class Case:
    scene: str
    model: ll.Model
    options: dict[str, Any]

    def is_over(self, s: Array, g: Array) -> bool:
        """Whether the band has left its place or dissolved, or one stands clear of the walls."""
        cells, dense = len(g), 3 * (s + g).mean()
        if self.scene == "resting band":
            offsets = (np.indices(g.shape) + 0.5) / cells - 0.5
            moved = np.abs(np.tensordot(offsets, g, g.ndim)).max() / g.sum()
            return bool(moved * self.options["length"] > 0.05 or g.max() < dense)
        margin = cells // 6 if self.options["boundary"] == "walls" else 0
        return bool((s + g)[(slice(margin, cells - margin),) * g.ndim].max() > dense)

    def run(self, scheme: str, seed: int = 0) -> ll.Run:
        """Simulate as far as the event, and then press Ctrl-C to save the rest."""
        kick = Kicks.apply

        def kick_or_stop(kicks: Kicks, t: float, state: Array) -> Array:
            if self.is_over(state[0], state[1]):
                raise KeyboardInterrupt
            return kick(kicks, t, state)

        start: Callable[..., ll.Run] = ll.ramp if self.scene == "ramp" else ll.simulate
        options = self.options | {"scheme": scheme, "seed": seed, "progress": False}
        with mock.patch.object(Kicks, "apply", kick_or_stop), warnings.catch_warnings():
            warnings.simplefilter("ignore")  # The grids are coarse, but both schemes share them.
            return start(self.model, **options, times=np.arange(0, HOURS, FRAME))

    def event(self, scheme: str, seed: int = 0) -> float:
        """The time of the event, or inf if it never comes."""
        run = self.run(scheme, seed)
        frames = zip(run.t, run.s, run.g, strict=True)
        return next((float(t) for t, s, g in frames if self.is_over(s, g)), np.inf)


def _model(features: dict[str, Any], random: np.random.Generator) -> ll.Model:
    dim, is_band = features["dim"], features["scene"] == "resting band"
    values = dataclasses.asdict(ll.Parameters.preset("default", dim))
    values = {k: v * random.uniform(0.9, 1.1) if k != "dim" else v for k, v in values.items()}
    if is_band:  # It loses its members at a steady rate, until those who have left drive it off.
        values |= {"delta1": values["delta1"] * {1: 0.6, 2: 5}[dim], "delta2": 0, "k1": 1e6}
    parts: dict[str, Any] = {}
    if features["potentials"] == "other":
        push, pull = (sp.exp(-((x / (reach * 1.2)) ** 2)) for reach in (r_s, a_g))
        forms = [{"Q_s": R_s * (1 + x / r_s) * sp.exp(-2 * x / r_s)}]
        forms += [{"Q_s": R_s * push, "Q_g": R_g * sp.exp(-x / r_g) - 0.6 * A_g * pull}]
        parts |= forms[random.integers(2)]
    if features["rates"] == "other":
        parts |= {"f1": delta1 * sp.exp(-rho / k1), "f2": delta2 * sp.tanh(rho / k2)}
    if features["pressure"]:
        parts["pressure"] = {1: 0.003, 2: 0.0005}[dim] * random.uniform(0.5, 1.5) * rho**2
    return ll.Model(ll.Parameters(**values), **parts)


def draw_case(number: int) -> Case:
    features, random = draw_features(number), np.random.default_rng([number, 1])
    scene, dim, model = features["scene"], features["dim"], _model(features, random)
    length = {1: 2.0, 2: 1.0}[dim] * random.uniform(0.9, 1.1)
    cells = int(random.integers(*{1: (128, 225), 2: (16, 23)}[dim]))

    def from_middle(*axes: Array) -> Array:
        return np.sqrt(sum((axis - length / 2) ** 2 for axis in axes))

    options = {name: features[name] for name in ("boundary", "speed_limit", "noise")}
    options |= {"length": length, "cells": cells}
    options["diffusion"] = random.uniform(0.03, 0.3) if features["diffusion"] else 0.0
    if scene == "resting band":
        density = {1: 5.0, 2: 14.0}[dim] * random.uniform(0.7, 1.4)
        axes = np.meshgrid(*[(np.arange(cells) + 0.5) * length / cells] * dim)
        band = np.exp(-((from_middle(*axes) / 0.08) ** 2))
        options["initial"] = (0, density * band / band.mean())
    elif scene == "ramp":
        density = ll.critical_density(model, length=length)
        options |= {"densities": [density / 5, 3.2 * density], "rate": 3 * density / HOURS}
        options["initial"] = (1, 0)
    else:
        density = ll.critical_density(model, length=length) * random.uniform(1.5, 2.5)
        if scene == "heap at a wall":  # Heaps lower the threshold, most of all in corners.
            density *= {1: 0.6, 2: 0.4}[dim]
        options["initial"] = (density, 0)
    if features["food"] != "none":
        appetite = 0 if features["food"] == "lasting patch" else random.uniform(0.05, 0.3) / density
        if scene == "resting band":  # It is dense, and would soon eat a hole and leave it.
            appetite /= 100
        if features["food"] == "eaten everywhere":
            rich = 10 ** random.uniform(0, 2)
            if features["boundary"] == "walls":  # It ends at them, and would pull everyone away.
                rich /= 1000
            options["food"] = ll.Food(rich, reach=0.06, appetite=appetite)
        else:
            rich = 10 ** random.uniform(-4, -1.5)
            patch = lambda *axes: rich * (from_middle(*axes) < length / 5)  # noqa: E731
            options["food"] = ll.Food(patch, appetite=appetite)
    return Case(scene, model, options)
