"""Food, which draws locusts and is eaten."""

import dataclasses
from typing import Any

import numpy as np

from .. import _checks
from .potential import ClosedForm, Potential, Term


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class Food:
    r"""Food of density :math:`c`, for the `food` argument of :func:`simulate`.

    Both phases gain the velocity :math:`\chi \nabla (K * c)`, and
    :math:`\partial_t c = -\kappa \rho c`. :math:`K` is :math:`e^{-|x|/\mathrm{reach}}`, scaled to
    integrate to 1.

    Parameters
    ----------
    c : array_like, number or function
        The food at the start, in any unit: cell averages, or a function of ``x`` (in 2D, of ``x``
        and ``y``) that is read at the cells' centres, as for `initial` in :func:`simulate`.
    attraction : float
        :math:`\chi`, in m²/hr for each unit of food.
    reach : float
        The distance, in m, over which food is felt. If it is much shorter than the solitarious
        range, those on a patch fence the others out.
    appetite : float
        :math:`\kappa`, in m (or on a plane m²) per hour per locust. With 0 the food lasts for ever.
    """

    c: Any
    attraction: float = 30.0
    reach: float = 0.14
    appetite: float = 0.0

    def __post_init__(self) -> None:
        if not callable(self.c):
            c = _checks.density("food c", self.c)
            c.flags.writeable = False
            object.__setattr__(self, "c", c)
        for name in ("attraction", "reach", "appetite"):
            value = _checks.number(name, getattr(self, name), positive=name == "reach", most=1e12)
            object.__setattr__(self, name, value)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Food) and all(
            np.array_equal(mine, theirs)
            for mine, theirs in zip(vars(self).values(), vars(other).values(), strict=True)
        )

    def __repr__(self) -> str:
        c = "a function" if callable(self.c) else f"shape {self.c.shape}, mean {self.c.mean():.3g}"
        return (
            f"Food(<{c}>, attraction={self.attraction:g}, reach={self.reach:g}, "
            f"appetite={self.appetite:g})"
        )


def lure(food: Food, dim: int) -> Potential:
    """The potential of a unit of food: a hollow, down which locusts slide."""
    area = 2 * food.reach if dim == 1 else 2 * np.pi * food.reach**2
    return ClosedForm([Term(-food.attraction / area, food.reach, 1, "the food's reach")], dim)
