"""Arithmetic that does not overflow on the way to a modest answer.

A number is held as a pair (m, e), which stands for m * exp(e). So a steep switch such as
exp(z) / (1 + exp(z)), or a soft corner such as log(1 + exp(z)), has its true value at any z.
"""

import functools
from typing import TypeAlias

import numpy as np

from .._checks import Values

Scaled: TypeAlias = tuple[Values, Values]

_SMALL_POWER = 4  # No density or distance overflows when raised to this.


def plain(number: Scaled) -> Values:
    m, e = number
    if np.ndim(e) == 0 and e == 0:
        return m
    root = np.exp(e / 2)  # exp(e) may overflow where the product does not
    return np.where(m == 0, 0.0, m * root * root)[()]


def add(*terms: Scaled) -> Scaled:
    if all(np.ndim(e) == 0 and e == 0 for _, e in terms):
        return sum(m for m, _ in terms), 0.0
    sizes = [np.where(m == 0, -np.inf, e) for m, e in terms]
    top = functools.reduce(np.maximum, sizes)
    top = np.where(np.isfinite(top), top, 0.0)
    return sum(m * np.exp(e - top) for (m, _), e in zip(terms, sizes, strict=True)), top


def multiply(*factors: Scaled) -> Scaled:
    return functools.reduce(np.multiply, (m for m, _ in factors)), sum(e for _, e in factors)


def power(base: Scaled, exponent: Scaled) -> Scaled:
    (m, e), p = base, plain(exponent)
    if np.ndim(p) == 0 and abs(p) <= _SMALL_POWER:
        return np.power(m, p), e * p
    return np.power(np.sign(m), p), p * (e + np.log(np.where(m == 0, 1.0, np.abs(m))))


def exp(z: Scaled) -> Scaled:
    return np.float64(1), plain(z)


def log(z: Scaled) -> Scaled:
    return np.log(z[0]) + z[1], 0.0


def cosh(z: Scaled) -> Scaled:
    size = np.abs(plain(z))
    return (1 + np.exp(-2 * size)) / 2, size


def sinh(z: Scaled) -> Scaled:
    size = np.abs(plain(z))
    return -np.sign(z[0]) * np.expm1(-2 * size) / 2, size


def sech(z: Scaled) -> Scaled:
    m, e = cosh(z)
    return 1 / m, -e
