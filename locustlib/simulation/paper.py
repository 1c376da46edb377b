"""The scheme of the paper's supplement, in plain NumPy.

Velocities by FFT, fluxes by fourth-order central differences, RK4 in time, and diffusion in a
split step. Central differences ring at a clump's edge, so densities can dip below zero.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np

from .._checks import Array, Values
from ..model.potential import Potential
from .problem import PAPER_STEP, Problem
from .step import Step


class PaperScheme:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        dx = problem.dx
        self.q = q = 2 * np.pi * np.fft.rfftfreq(problem.cells, dx)

        def force(r: float) -> Values:
            """The supplement's discrete transform of -d/dx exp(-|x|/r)."""
            return -1j / r * dx * np.sin(dx * q) / (np.cosh(min(dx / r, 700)) - np.cos(dx * q))

        def total(potential: Potential) -> Values:
            terms = potential.exponentials or ()
            return sum((term.amplitude * force(term.scale) for term in terms), 0j * q)

        self.forces = np.stack([total(potential) for potential in problem.laws.potentials])

    def change(self, state: Array) -> Array:
        """The right-hand side of the equations, without diffusion."""
        problem = self.problem
        s, g = state
        rho = s + g
        velocity = np.fft.irfft(self.forces * np.fft.rfft(rho), problem.cells)
        flux = state * np.clip(velocity, -problem.speed_limit, problem.speed_limit)
        near = np.roll(flux, -1, axis=1) - np.roll(flux, 1, axis=1)
        far = np.roll(flux, -2, axis=1) - np.roll(flux, 2, axis=1)
        f1, f2 = problem.laws.rates(rho)
        converted = f2 * s - f1 * g
        return np.stack([-converted, converted]) - (8 * near - far) / (12 * problem.dx)

    def step(self, t: float, state: Array, end: float) -> Array:
        dt = end - t
        with np.errstate(all="ignore"):  # The caller reports a blow-up.
            k1 = self.change(state)
            k2 = self.change(state + dt / 2 * k1)
            k3 = self.change(state + dt / 2 * k2)
            k4 = self.change(state + dt * k3)
            moved = state + dt / 6 * (k1 + 2 * k2 + 2 * k3 + k4)
            smoothing = np.exp(-self.problem.diffusion * self.q**2 * dt)
            return np.fft.irfft(smoothing * np.fft.rfft(moved), self.problem.cells)

    def advance(self, t: float, state: Array, until: float) -> Iterator[Step]:
        dt = self.problem.dt or PAPER_STEP
        while t < until:
            end = until if t + dt * 1.001 > until else t + dt
            step = Step(end, self.step(t, state, end), partial(self.step, t, state))
            yield step
            t, state = step.end, step.state
