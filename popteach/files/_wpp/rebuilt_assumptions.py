"""Rebuilds the UN's assumptions for each five-year cycle from the tables that are bundled.

Those lack migration by age and the sex ratio at birth, and their fertility is an edition older
than their populations. All three are recovered from the populations (docs/accuracy.md).
Fertility and the sex ratio are held within limits, and migrant children make up the difference.
"""

from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from popteach._core import life_table_arrays
from popteach._core.checks import SEXES, Array
from popteach._core.cycle_assumptions import EARLY_SHARE
from popteach._core.interpolation import between
from popteach._core.step import Rates
from popteach.files._wpp import tables
from popteach.files._wpp.country_names import names_by_code

WIDTH = 5
OPEN_AGE = int(tables.POPULATION_AGES[-1])
MOTHERS = tables.FERTILITY_AGES // WIDTH
# From this age, what survival leaves unexplained is mostly error in the death rates.
_NO_MIGRANTS_FROM = 80 // WIDTH
_TFR_LEEWAY = 0.05
_NATURAL_SEX_RATIOS, _HIGHEST_SEX_RATIO = (1.01, 1.08), 1.18
# Where sex selection has raised the ratio since 1970: Chao and others (2019), PNAS 116(19).
_SEX_SELECTION = [
    "ALB",
    "ARM",
    "AZE",
    "CHN",
    "GEO",
    "HKG",
    "IND",
    "KOR",
    "MNE",
    "TUN",
    "TWN",
    "VNM",
]


class Cycles(NamedTuple):
    """A country's assumptions. The first axis of each is the cycle."""

    fertility: Array  # [cycle, mother's age]
    mortality: Array  # [cycle, sex, age]
    sex_ratio: Array
    migration: Array  # [cycle, sex, age at the end of the cycle]
    migration_rates: Array  # the same, per survivor in the group


def life_tables(mortality: Array) -> list[life_table_arrays.Tables]:
    """Female and male tables, from rates indexed [..., sex, age]."""
    return [
        life_table_arrays.from_rates(mortality[..., position, :], tables.MORTALITY_AGES, sex)
        for position, sex in enumerate(SEXES)
    ]


def life_expectancy(mortality: Array) -> Array:
    """Indexed [..., sex]."""
    return np.stack([table.life_expectancy for table in life_tables(mortality)], axis=-1)


def survival(mortality: Array) -> Array:
    """Indexed [..., sex, birth and then each age]."""
    ratios = [life_table_arrays.ratios(table, OPEN_AGE, WIDTH) for table in life_tables(mortality)]
    return np.stack(ratios, axis=-2)


def survival_of_country(row: int, years: list[int], mortality: Array, open_age: int) -> Array:
    """Like `survival`, but the open group has the country's own ages at the start of each cycle.

    The life table's ages are older than those of a growing population, and would kill too many.
    """
    ratios, top = survival(mortality), open_age // WIDTH
    old = between(tables.population()[row, :-1, :, top:], tables.CYCLE_STARTS, years)
    old[..., 0] += old.sum(axis=-1) == 0
    ratios[..., top + 1] = (old * ratios[..., top + 1 :]).sum(axis=-1) / old.sum(axis=-1)
    return ratios[..., : top + 2]


def with_longer_lives(mortality: Array, years: Array) -> Array:
    """Death rates scaled at all ages alike, so that life expectancy rises by `years`."""
    target = life_expectancy(mortality) + years
    log_scale, nudge = np.zeros(target.shape), 1e-4
    for _ in range(20):  # Newton's method, which needs about four rounds
        scaled = mortality * np.exp(log_scale)[..., None]
        here, nearby = life_expectancy(np.stack([scaled, scaled * np.exp(nudge)]))
        if np.abs(here - target).max() < 1e-6:
            break
        log_scale += (target - here) * nudge / (nearby - here)
    return scaled


@cache
def every_fifth_year() -> Cycles:
    """The cycles that start in 1950, 1955 … 2095, with the country as a second axis."""
    # The floor, half the table's last digit, gives a rate of zero a logarithm.
    logs = np.log(np.maximum(tables.mortality().swapaxes(0, 1), 5e-7))
    mortality = np.exp(between(logs, tables.RATE_YEARS, tables.CYCLE_STARTS + WIDTH / 2))
    ratios = survival(mortality)
    people, pattern = tables.population().swapaxes(0, 1), tables.fertility().swapaxes(0, 1)
    before, after = people[:-1], people[1:]

    def births(rates: Array, at_end: Array) -> Array:
        return WIDTH * (rates * (before + at_end)[..., 0, MOTHERS] / 2).sum(axis=-1)

    # The children aged 0-4 point to these births, unless many of them moved.
    born = after[..., 0] / ratios[..., 0]
    older_tfr = WIDTH * pattern.sum(axis=-1)
    tfr = np.clip(older_tfr * born.sum(axis=-1) / births(pattern, after), *_tfr_limits())
    fertility = pattern * (tfr / older_tfr)[..., None]
    sex_ratio = np.clip(born[..., 1] / born[..., 0], *_sex_ratio_limits())

    # Migrants join at the end of a cycle, and so bring the children born to them during it.
    survivors = np.zeros(before.shape)
    survivors[..., 1:] = before[..., :-1] * ratios[..., 1:-1]
    girls = births(fertility, survivors) / (1 + sex_ratio)
    survivors[..., 0] = np.stack([girls, girls * sex_ratio], axis=-1) * ratios[..., 0]
    migration = after - survivors
    migration[..., _NO_MIGRANTS_FROM:] = 0
    rates = np.divide(migration, survivors, out=np.zeros(before.shape), where=survivors > 0)
    return Cycles(fertility, mortality, sex_ratio, migration, rates)


def _tfr_limits() -> tuple[Array, Array]:
    """Around the TFR that the 2024 edition's birth rate implies, and the 2022 edition's estimate.

    The birth rate is known only every tenth year, so it misses the swings that the estimate has.
    """
    people, rates = tables.population().swapaxes(0, 1)[::2], tables.fertility().swapaxes(0, 1)
    # Each year takes the mothers' ages of the cycle before it, so that no cycle sees a later one.
    pattern = rates[[0, *range(1, len(rates), 2)]]
    births = tables.crude_rates()[..., 0].T / 1000 * people.sum(axis=(2, 3))
    implied = WIDTH * pattern.sum(axis=-1) * births / (pattern * people[..., 0, MOTHERS]).sum(-1)
    current = between(implied, tables.RATE_YEARS, tables.CYCLE_STARTS + WIDTH / 2)
    estimated = tables.CYCLE_STARTS[:, None] < tables.LAST_ESTIMATE
    guides = np.stack([current, np.where(estimated, WIDTH * rates.sum(axis=-1), current)])
    return guides.min(axis=0) * (1 - _TFR_LEEWAY), guides.max(axis=0) * (1 + _TFR_LEEWAY)


def _sex_ratio_limits() -> tuple[float, Array]:
    selecting = names_by_code().index.isin(_SEX_SELECTION) & (tables.CYCLE_STARTS[:, None] >= 1970)
    return _NATURAL_SEX_RATIOS[0], np.where(selecting, _HIGHEST_SEX_RATIO, _NATURAL_SEX_RATIOS[1])


def starting_in(row: int, years: list[int]) -> Cycles:
    """Cycles that start in any years: between the two nearest, and the last one after 2095."""
    parts = (part[:, row] for part in every_fifth_year())
    return Cycles(*(between(part, tables.CYCLE_STARTS, years) for part in parts))


@lru_cache(maxsize=8)
def survival_with_longer_lives(row: int, years: tuple[int, ...], extra: tuple[float, ...]) -> Array:
    """Remembered, because it is most of a projection's work and an explorer seldom changes it."""
    mortality = starting_in(row, list(years)).mortality
    return survival(with_longer_lives(mortality, np.array(extra)[:, None]))


def as_rates(
    assumed: Cycles, fertility_scale: Array, survival_ratios: Array, migration_scale: float
) -> list[Rates]:
    """The step's inputs, with each component moved away from the UN's."""
    fertility = np.zeros((len(fertility_scale), len(tables.POPULATION_AGES), 1))
    fertility[:, MOTHERS, 0] = assumed.fertility * fertility_scale[:, None]
    ratios = survival_ratios[..., None].copy()
    arrivals = migration_scale * np.maximum(assumed.migration, 0)[..., None]
    departures = (1 + np.minimum(assumed.migration_rates, 0)[..., None]) ** migration_scale - 1
    parts = zip(fertility, ratios, assumed.sex_ratio, arrivals, departures, strict=True)
    return [Rates(*cycle, EARLY_SHARE["end"]) for cycle in parts]
