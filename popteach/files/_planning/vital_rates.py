"""Fertility and survival for each cycle, from single figures, from a country, or from both.

Each function returns `{year: table}` and the sentences that say where it came from.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from popteach import life_table, model_life_tables
from popteach._core import checks, model_families
from popteach._core.checks import SEXES, Array
from popteach._core.errors import InputError
from popteach._core.interpolation import between
from popteach.files._wpp import rebuilt_assumptions as un
from popteach.files._wpp import tables

_SIMILAR_COUNTRIES = 20
_COALE_DEMENY = ("west", "north", "east", "south")
_FURTHEST_FROM_LENDER = 25  # years of life; beyond it the country's ages of death no longer suit


def fertility(
    tfr: Sequence[float], like: str | None, years: Sequence[int], width: int
) -> tuple[dict[int, pd.Series], str]:
    """`tfr` is empty, the first cycle's, or the first and the last cycle's."""
    given = [checks.tfr(each) for each in tfr]
    if like is None:
        shapes = np.tile(_usual_mothers(given[0], years[0]), (len(years), 1))
        trend, mothers = np.ones(len(years)), _similar("TFR", years[0])
    else:
        lent = _lent(like, years, width).fertility
        trend = un.WIDTH * lent.sum(axis=1)
        shapes, mothers = lent / trend[:, None], f"those of {like}"

    if not given:
        levels, source = trend, f"The TFR and its trend are those of {like}."
    elif len(given) == 2:
        levels = np.linspace(given[0], given[1], len(years))
        source = (
            f"The TFR was given: {given[0]:g} in the first cycle and {given[1]:g} in the last, "
            "with a straight line between."
        )
        if len(years) == 1:
            source = f"The TFR was given: {given[0]:g}. With one cycle, {given[1]:g} is not used."
    else:
        levels = given[0] * trend / trend[0]
        later = f"It then changes in proportion to that of {like}." if like else "It never changes."
        source = f"The TFR was given: {given[0]:g} in the first cycle. {later}"

    single = pd.DataFrame(np.repeat(shapes * levels[:, None], un.WIDTH, axis=1).T)
    ages = tables.FERTILITY_AGES[0] + single.index
    grouped = single.groupby(ages // width * width).sum() / width
    rates = {year: grouped[at].rename("rate") for at, year in enumerate(years)}
    return rates, f"{source} The ages of mothers are {mothers}."


def survival(
    life_expectancy: Sequence[float],
    family: str | None,
    like: str | None,
    years: Sequence[int],
    width: int,
    open_age: int,
) -> tuple[dict[int, pd.DataFrame], str]:
    """`life_expectancy` is empty, that of both sexes, or the female and the male."""
    given = np.array([_years_of_life(each) for each in life_expectancy])
    lent = None if like is None else _lent(like, years, width).mortality
    if lent is None:
        trend = np.tile(_usual_sexes(given.mean(), years[0]), (len(years), 1))
        later, gap = "It never changes.", _similar("life expectancy", years[0])
    else:
        trend = un.life_expectancy(lent)
        later, gap = f"It then gains as many years as that of {like}.", f"those of {like}"

    if not len(given):
        lives, source = trend, f"Life expectancy and its trend are those of {like}."
    elif len(given) == 2:
        lives = trend - trend[0] + given
        source = (
            f"Life expectancy was given: {given[0]:g} female and {given[1]:g} male in the first "
            f"cycle. {later}"
        )
    else:
        lives = trend - trend[0].mean() + given
        source = (
            f"Life expectancy was given: {given[0]:g} for both sexes in the first cycle. {later} "
            f"The {abs(trend[0, 0] - trend[0, 1]):.1f} years between the sexes are {gap}."
        )

    groups = {"open_age": open_age, "width": width}
    if lent is None or family is not None:
        family = model_families.checked_family(family or "west")
        ratios = [model_life_tables.survival(*pair, family=family, **groups) for pair in lives]
        authors = "Coale-Demeny" if family in _COALE_DEMENY else "United Nations"
        deaths = f"the {authors} {family.replace('-', ' ').title()} model life tables"
    else:
        if np.abs(lives - trend).max() > _FURTHEST_FROM_LENDER:
            raise InputError(
                f"The life expectancy is over {_FURTHEST_FROM_LENDER} years from that of {like}, "
                f"{trend[0].mean():.0f}. Check it, or choose a model life table with --family "
                "(in Python, family=)."
            )
        rates = un.with_longer_lives(lent, lives - trend)
        frames = (pd.DataFrame(each.T, tables.MORTALITY_AGES, list(SEXES)) for each in rates)
        ratios = [life_table.survival(frame, **groups) for frame in frames]
        deaths = f"the death rates of {like}" + ", scaled alike at all ages" * bool(len(given))
    return dict(zip(years, ratios, strict=True)), f"{source} The ages of death follow {deaths}."


def _years_of_life(figure: float) -> float:
    lowest, highest = model_families.LOWEST, model_families.HIGHEST
    if not lowest <= checks.number(figure, "The life expectancy") <= highest:
        raise InputError(
            f"The life expectancy is {figure:g}. Give years of life at birth, from {lowest:g} to "
            f"{highest:g}."
        )
    return float(figure)


def _lent(country: str, years: Sequence[int], width: int) -> un.Cycles:
    """The country's five-year rates around the middle of each cycle."""
    if years[0] < tables.CYCLE_STARTS[0]:
        raise InputError(f"start is {years[0]}, but the UN's tables begin in 1950.")
    starts = [year + (width - un.WIDTH) // 2 for year in years]
    return un.starting_in(tables.country_row(country), starts)


def _usual_mothers(tfr: float, year: int) -> Array:
    """Rates that add up to a TFR of 1."""
    rates = between(tables.fertility().swapaxes(0, 1), tables.CYCLE_STARTS, [year])[0]
    levels = un.WIDTH * rates.sum(axis=1)
    return (rates / levels[:, None])[_nearest(levels, tfr)].mean(axis=0)


def _usual_sexes(life_expectancy: float, year: int) -> Array:
    rates = between(tables.mortality().swapaxes(0, 1), tables.RATE_YEARS, [year])[0]
    lives = un.life_expectancy(rates)
    return lives[_nearest(lives.mean(axis=1), life_expectancy)].mean(axis=0)


def _nearest(levels: Array, wanted: float) -> np.ndarray:
    return np.argsort(np.abs(levels - wanted), kind="stable")[:_SIMILAR_COUNTRIES]


def _similar(measure: str, year: int) -> str:
    year = int(np.clip(year, tables.RATE_YEARS[0], tables.RATE_YEARS[-1]))
    return f"the mean of the {_SIMILAR_COUNTRIES} countries with the nearest {measure} in {year}"
