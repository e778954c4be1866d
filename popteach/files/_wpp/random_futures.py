"""Draws countries' futures from what was known at a launch, and projects all countries at once."""

from functools import lru_cache

import numpy as np

from popteach import migration
from popteach._core import checks, model_families, scenario_paths, similar_cases
from popteach._core.checks import Array
from popteach._core.interpolation import between
from popteach._core.step import Rates
from popteach.files._wpp import rebuilt_assumptions, tables
from popteach.files._wpp.rebuilt_assumptions import MOTHERS, WIDTH

QUANTITIES = ("tfr", "life_expectancy", "net_migration")
_GRAIN = 0.1
_SEED, _SEX_RATIO = 12, 1.05


def history(launch: int) -> dict[str, Array]:
    """Each quantity as far as the launch, indexed [time, country]."""
    known = (launch - tables.CYCLE_STARTS[0]) // WIDTH
    rebuilt = rebuilt_assumptions.every_fifth_year()
    totals = tables.population()[:, : known + 1].sum(axis=(2, 3)).T
    years_lived = WIDTH * (totals[:-1] + totals[1:]) / 2
    rates = tables.mortality()[:, launch >= tables.RATE_YEARS]
    return {
        "tfr": WIDTH * rebuilt.fertility[:known].sum(axis=-1),
        "life_expectancy": rebuilt_assumptions.life_expectancy(rates)[..., 0].T,
        "net_migration": 1000 * rebuilt.migration[:known].sum(axis=(2, 3)) / years_lived,
    }


def draw(
    rows: np.ndarray, launch: int, cycles: int, seed: int, grain: float = 0.0
) -> dict[str, Array]:
    """One future for each of the countries' `rows`. Each quantity is indexed [cycle, future]."""
    past, generator = history(launch), np.random.default_rng(seed)

    def follow(quantity: str, steps: int) -> Array:
        signed = quantity == "net_migration"
        # Lall and Sharma's rule. More neighbours pull unusual countries towards the middle.
        neighbours = round(past[quantity][2:].size ** 0.5)
        return similar_cases.follow(
            past[quantity],
            rows,
            steps,
            neighbours,
            generator,
            signed=signed,
            grain=grain,
            tree=False,
        )

    tfr, decades = follow("tfr", cycles)[1:], follow("life_expectancy", (cycles + 1) // 2)
    middles = (np.arange(cycles) + 0.5) / 2
    lives = between(decades, np.arange(len(decades)), middles)
    # A rare path would run past what any population has known.
    return {
        "tfr": np.minimum(tfr, checks.HIGHEST_TFR),
        "life_expectancy": _on_the_tables(lives),
        "net_migration": follow("net_migration", cycles)[1:],
    }


def mens_lives(womens: Array, rows: np.ndarray | int, launch: int) -> Array:
    """Men stay as far behind women as they are at the launch."""
    rates = tables.mortality()[:, tables.RATE_YEARS.tolist().index(launch)]
    women, men = rebuilt_assumptions.life_expectancy(rates).T
    return _on_the_tables(womens - (women - men)[rows])


def all_totals(launch: int, cycles: int, count: int, moving: bool) -> Array:
    """The whole population at the end of each cycle, indexed [cycle, country, future]."""
    rows, drawn = _draws_for_all(launch, cycles, count)
    lives = drawn["life_expectancy"]
    paths = {"tfr": drawn["tfr"], "female": lives, "male": mens_lives(lives, rows, launch)}
    if moving:
        paths["net_migration"] = drawn["net_migration"]
    ages, now = tables.POPULATION_AGES.tolist(), tables.POPULATION_YEARS.tolist().index(launch)
    curve = migration.rogers_castro(ages).to_numpy()
    totals = np.empty(lives.shape)
    for block in scenario_paths.blocks(len(rows)):
        base = np.moveaxis(tables.population()[rows[block], now], 0, -1).copy()
        pattern = np.zeros(base.shape[1:])
        pattern[MOTHERS] = tables.fertility()[rows[block], now - 1].T
        shared = [Rates(pattern, np.empty(0), _SEX_RATIO, cap_departures=True)] * cycles
        some = {name: path[:, block] for name, path in paths.items()}
        ends = scenario_paths.populations(base, shared, some, ages, launch, curve)
        totals[:, block] = [people.sum(axis=(0, 1)) for people in ends]
    return totals.reshape(cycles, -1, count)


@lru_cache(maxsize=2)
def _draws_for_all(launch: int, cycles: int, count: int) -> tuple[np.ndarray, dict[str, Array]]:
    rows = np.repeat(np.arange(len(tables.population())), count)
    return rows, draw(rows, launch, cycles, _SEED, _GRAIN)


def _on_the_tables(life_expectancy: Array) -> Array:
    return np.clip(life_expectancy, model_families.LOWEST, model_families.HIGHEST)
