"""Curves with a ceiling: logistic, Gompertz and modified exponential (chapter, section 11.2.6).

They are one idea on three scales. The gap to the ceiling shrinks as e^(−rt), whether it is
measured in 1/P (logistic), in log P (Gompertz) or in P itself (modified exponential).
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, overload

import numpy as np
import pandas as pd

from popteach._core import checks, total_curves
from popteach._core.checks import Array
from popteach._core.errors import InputError
from popteach._core.least_squares import least_squares

__all__ = ["SHAPES", "Curve", "NoCeilingError", "fit", "three_points"]

Shape = Literal["logistic", "gompertz", "modified exponential"]
SHAPES: tuple[Shape, ...] = ("logistic", "gompertz", "modified exponential")

# Counts this far below a ceiling show too little of the bend to place it.
_FARTHEST_CEILING = 100
# Trial values of rate × span of years. Negative ones are curves that bend upward.
_BENDS = np.sinh(np.linspace(-4, 4, 80))


class _Scale(NamedTuple):
    to: Callable[[Any], Any]
    back: Callable[[Any], Any]
    power: int  # a small step on the scale moves P in proportion to this power of P
    limit: str  # what the curve becomes as its ceiling rises without end


_SCALES = {
    "logistic": _Scale(lambda p: -1 / p, lambda y: -1 / y, 2, "exponential growth"),
    "gompertz": _Scale(np.log, np.exp, 1, "exponential growth"),
    "modified exponential": _Scale(lambda p: p, lambda y: y, 0, "a straight line"),
}


class NoCeilingError(InputError):
    """The counts grow, but do not slow down enough to show a ceiling."""


@dataclass(frozen=True, kw_only=True)
class Curve:
    """Growth from `base` in the year `start` towards `ceiling`, closing the gap at `rate` a year.

    >>> round(Curve(ceiling=1000, rate=0.05, base=6.71).at(100))
    501
    """

    ceiling: float
    rate: float
    base: float
    start: float = 0
    shape: Shape = "logistic"

    def __post_init__(self) -> None:
        checks.one_of(self.shape, SHAPES, "shape")
        checks.number(self.start, "start")
        checks.positive(self.rate, "rate")
        if checks.positive(self.base, "base") >= checks.positive(self.ceiling, "ceiling"):
            raise InputError(
                f"ceiling is {self.ceiling:g} and base is {self.base:g}. Give a ceiling above the "
                "base, in the same unit."
            )

    @classmethod
    def from_constants(cls, *, r: float, k: float, c: float) -> "Curve":
        """The logistic in the chapter's first form, P = r / (C r e^(−rt) + k)."""
        r = checks.growth_rate(checks.positive(r, "r"), "r")
        k, c = checks.positive(k, "k"), checks.positive(c, "c")
        return cls(ceiling=r / k, rate=r, base=r / (c * r + k))

    @overload
    def at(self, year: float, *, allow_negative: bool = ...) -> float: ...
    @overload
    def at(self, year: Iterable[float], *, allow_negative: bool = ...) -> pd.Series: ...
    def at(
        self, year: float | Iterable[float], *, allow_negative: bool = False
    ) -> float | pd.Series:
        """The population in one year, or a Series over several.

        Only the modified exponential goes below zero, and only before `start`.
        """
        scale = _SCALES[self.shape]
        top = scale.to(self.ceiling)
        gap = top - scale.to(self.base)
        return total_curves.evaluate(
            lambda when: scale.back(top - gap * np.exp(-self.rate * (when - self.start))),
            year,
            allow_negative=allow_negative,
        )


def three_points(totals: pd.Series, *, shape: Shape = "logistic") -> Curve:
    """The curve through three evenly spaced counts. Raises `NoCeilingError` if there is none.

    >>> round(three_points(pd.Series({1991: 20, 2001: 50, 2011: 80})).ceiling)
    100
    """
    checks.one_of(shape, SHAPES, "shape")
    years, counts = total_curves.years_and_counts(totals, at_least=3)
    if len(years) != 3 or not math.isclose(years[1] - years[0], years[2] - years[1]):
        raise InputError(
            f"totals has the years {totals.index.tolist()}. Pick three that are evenly spaced, as "
            "in totals.loc[[1951, 1981, 2011]], or use fit."
        )
    first, middle, last = _SCALES[shape].to(counts)
    if not first < middle < last:
        raise _not_growing(years)
    bend = 2 * math.log((middle - first) / (last - middle))
    return _curve(years, counts, shape, first, last, bend)


def fit(totals: pd.Series, *, shape: Shape = "logistic", ceiling: float | None = None) -> Curve:
    """The curve with the least sum of squared errors in the counts, under `ceiling` if given.

    Raises `NoCeilingError` if the fit only improves as the ceiling rises, or puts it at over 100
    times the largest count; and a plain `InputError` if the counts do not grow.

    >>> round(fit(pd.Series({1981: 10, 1991: 25, 2001: 50, 2011: 75})).ceiling)
    100
    """
    checks.one_of(shape, SHAPES, "shape")
    years, counts = total_curves.years_and_counts(totals, at_least=3 if ceiling is None else 2)
    if np.ptp(counts) == 0:
        raise _not_growing(years)
    if ceiling is not None:
        return _fit_under(checks.positive(ceiling, "ceiling"), years, counts, shape)
    scale, unit = _SCALES[shape], counts.max()
    t, shares = (years - years[0]) / np.ptp(years), counts / unit

    # The unknowns are the curve's two ends and its bend. Unlike the ceiling they stay finite for
    # any counts, so the search ends, and its result shows whether there is a ceiling.
    def errors(unknowns: Array) -> Array:
        first, last, bend = unknowns
        return scale.back(first + (last - first) * _progress(t, bend)) - shares

    with np.errstate(all="ignore"):
        guess = min(_guesses(t, shares, scale), key=lambda trial: np.sum(errors(trial) ** 2))
        first, last, bend = least_squares(errors, guess)
    first, last = scale.to(unit * scale.back(np.array([first, last])))
    if not first < last:
        raise _not_growing(years)
    return _curve(years, counts, shape, first, last, _bounded(bend))


def _fit_under(ceiling: float, years: Array, counts: Array, shape: Shape) -> Curve:
    if ceiling <= counts.max():
        raise InputError(
            f"ceiling is {ceiling:g}, but the counts reach {counts.max():g}. Give a ceiling above "
            "every count, in the same unit."
        )
    scale, t = _SCALES[shape], years - years[0]
    top = scale.to(ceiling)

    def errors(line: Array) -> Array:
        return scale.back(top - np.exp(np.polyval(line, t))) - counts

    # The logarithm of the gap to the ceiling is a straight line in time.
    guess = np.polyfit(t, np.log(top - scale.to(counts)), 1)
    with np.errstate(all="ignore"):
        slope, log_gap = least_squares(errors, guess)
    if slope >= 0:
        raise _not_growing(years)
    base = _base(scale.back(top - math.exp(log_gap)), years)
    return Curve(ceiling=ceiling, rate=float(-slope), base=base, start=float(years[0]), shape=shape)


def _bounded(bend: Any) -> Any:
    return np.clip(bend, _BENDS[0], _BENDS[-1])


def _progress(t: Array, bend: Any) -> Array:
    """The share of the rise made by time t, from 0 to 1: (1 − e^(−bend t)) / (1 − e^(−bend))."""
    bend = np.where(bend == 0, 1e-100, _bounded(bend))  # with no bend it is t, and not 0 / 0
    return np.expm1(-bend * t) / np.expm1(-bend)


def _guesses(t: Array, shares: Array, scale: _Scale) -> Array:
    """For each trial bend, the two ends from a straight-line fit on the curve's own scale."""
    progress = _progress(t, _BENDS[:, None])
    weight = shares**scale.power
    design = np.stack([1 - progress, progress], axis=-1) * weight[:, None]
    return np.column_stack([np.linalg.pinv(design) @ (weight * scale.to(shares)), _BENDS])


def _curve(
    years: Array, counts: Array, shape: Shape, first: float, last: float, bend: float
) -> Curve:
    scale = _SCALES[shape]
    top = first + (last - first) / -math.expm1(-bend) if bend > 0 else math.inf
    counted = f"The counts of {years[0]:g}–{years[-1]:g}"
    remedy = "Try later counts, or take a ceiling from other evidence and give it to fit."
    if top >= scale.to(math.inf):
        raise NoCeilingError(
            f"{counted} have no finite ceiling: the higher it is set, the better the {shape} curve "
            f"fits, until it becomes {scale.limit}. {remedy}"
        )
    if top > scale.to(_FARTHEST_CEILING * counts.max()):
        raise NoCeilingError(
            f"{counted} show no ceiling within {_FARTHEST_CEILING} times the largest of them: the "
            f"{shape} curve can hardly be told from {scale.limit}. {remedy}"
        )
    return Curve(
        ceiling=float(scale.back(top)),
        rate=float(bend / np.ptp(years)),
        base=_base(scale.back(first), years),
        start=float(years[0]),
        shape=shape,
    )


def _base(fitted: float, years: Array) -> float:
    if fitted <= 0:
        raise InputError(
            f"The best curve is below zero in {years[0]:g}. Use later counts, or another shape."
        )
    return float(fitted)


def _not_growing(years: Array) -> InputError:
    return InputError(
        f"The counts of {years[0]:g}–{years[-1]:g} do not keep rising, and a curve with a ceiling "
        "only rises. Choose years of growth, or use a growth law."
    )
