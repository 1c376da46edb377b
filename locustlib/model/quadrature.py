"""The Fourier transform of any potential, by Gauss's rule on panels that fit its shape."""

from collections.abc import Callable

import numpy as np
from scipy.fft import dct
from scipy.special import erfc, j0

from .._checks import Array, Values

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(16)
_CHEBYSHEV = np.cos(np.pi * np.arange(33) / 32)  # these include both ends, so no jump can hide
_MOST_PANELS = 20_000
_MOST_RADIANS = 1e6  # A faster wave leaves under a millionth of the transform, even at a jump.


def _points(edges: Array, pattern: Array) -> Array:
    """Stretch a `pattern` on [-1, 1] over each panel."""
    return edges[:-1, None] + np.diff(edges)[:, None] * (pattern + 1) / 2


class RadialTransform:
    """The integral of ``function(|x|) cos(q x)`` over the line or the plane."""

    def __init__(self, function: Callable[[Values], Values], dim: int, extent: float) -> None:
        self._function, self._dim = function, dim
        self._rules: dict[int, tuple[Array, Array]] = {}
        self._edges = np.append(0, extent * 2.0 ** np.arange(-90, 1))
        size = np.abs(self._gauss_rule(self._edges)[1]).sum()
        self.uncertainty = 1e-13 * size
        while (rough := self._misfit() > self.uncertainty / 100).any():
            middles = (self._edges[:-1] + self._edges[1:])[rough] / 2
            finer = np.union1d(self._edges, middles)
            if len(finer) == len(self._edges):
                break
            if len(finer) > _MOST_PANELS:
                raise ValueError("wiggles too often to be integrated. Make it decay faster.")
            self._edges = finer

    def _integrand(self, x: Array) -> Array:
        return self._function(x) * (2 if self._dim == 1 else 2 * np.pi * x)

    def _misfit(self) -> Array:
        """The area by which a polynomial misses the integrand, on each panel."""
        series = dct(self._integrand(_points(self._edges, _CHEBYSHEV)), type=1) / 32
        return np.abs(series[:, -4:]).max(axis=1) * np.diff(self._edges)

    def _gauss_rule(self, edges: Array) -> tuple[Array, Array]:
        x = _points(edges, _NODES)
        return x.ravel(), (self._integrand(x) * np.diff(edges)[:, None] * _WEIGHTS / 2).ravel()

    def _rule_for(self, q: float) -> tuple[Array, Array]:
        """Points and weights that serve from `q` to twice `q`.

        Where the function is smooth over many wavelengths, crests cancel troughs. So past its
        last fine detail the integrand can be faded out gently, however long its tail.
        """
        edges = self._edges
        detail = edges[1:][q * np.diff(edges) < 80].max(initial=0)
        if q * detail > _MOST_RADIANS:
            return np.zeros(1), np.zeros(1)
        fade = 12 / q
        end = min(edges[-1], detail + 12 * fade)
        x, weights = self._gauss_rule(np.union1d(edges[edges <= end], np.arange(0, end, 6 / q)))
        weights *= erfc((x - detail) / fade - 6) / 2
        level = q * x < 1e-9  # Here the wave is 1 to the last digit, so one point serves for all.
        return np.append(0, x[~level]), np.append(weights[level].sum(), weights[~level])

    def __call__(self, q: Values) -> Values:
        wavenumbers, back = np.unique(np.abs(q), return_inverse=True)
        octaves = np.floor(np.log2(np.maximum(wavenumbers, 1e-3 / self._edges[-1]))).astype(int)
        wave = np.cos if self._dim == 1 else j0
        result = np.empty(len(wavenumbers))
        for octave in np.unique(octaves):
            if octave not in self._rules:
                self._rules[octave] = self._rule_for(2.0**octave)
            x, weights = self._rules[octave]
            members = np.flatnonzero(octaves == octave)
            for batch in np.array_split(members, 1 + len(members) * len(x) // 2**22):
                result[batch] = wave(np.outer(wavenumbers[batch], x)) @ weights
        return result[back].reshape(np.shape(q))[()]
