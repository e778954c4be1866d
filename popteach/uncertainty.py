"""Random futures for an assumption, drawn from what happened next in similar past cases.

This is the nearest-neighbour bootstrap of Lall and Sharma (1996).
"""

import numpy as np
import pandas as pd

from popteach._core import checks, similar_cases
from popteach._core.checks import Array
from popteach._core.cycle_assumptions import cycle_years
from popteach._core.errors import InputError
from popteach._core.interpolation import between

__all__ = ["at_mid_cycle", "interval", "random_paths"]


def random_paths(
    history: pd.DataFrame,
    place: str,
    *,
    until: int,
    seed: int | np.random.Generator,
    count: int = 1000,
    neighbours: int = 50,
    signed: bool = False,
) -> pd.DataFrame:
    """`count` futures for one column of `history`, from its last row until `until` is reached.

    `history` has a row for each of some evenly spaced years, and a column for each place. At every
    step a path finds the `neighbours` past cases most like its own level and latest change, picks
    one at random, and changes by the same factor as that case did next.

    Net migration can be zero or negative, so it cannot change by factors. With `signed=True` the
    cases are those most like a path's last two values, and the path takes that case's next value.

    >>> halving = pd.DataFrame({"a": [32, 16, 8], "b": [8, 4, 2]}, index=[2000, 2005, 2010])
    >>> random_paths(halving, "a", until=2020, seed=1, neighbours=2)[0].round(6).to_dict()
    {2010: 8.0, 2015: 4.0, 2020: 2.0}
    """
    checks.one_of(signed, (False, True), "signed")
    values, step = _checked_history(history, place, signed)
    last = int(history.index[-1])
    if checks.whole(until, "until") <= last:
        raise InputError(f"until is {until}, but history runs to {last}. Choose a later year.")
    count = checks.whole(checks.positive(count, "count"), "count")
    cases = values[2:].size
    if not 1 <= checks.whole(neighbours, "neighbours") <= cases:
        raise InputError(
            f"neighbours is {neighbours}, and history holds {cases} cases. Choose from 1 to "
            f"{cases}, or give more years or places."
        )
    years = pd.Index(range(last, int(until) + step, step), name="year")
    places, generator = np.full(count, history.columns.get_loc(place)), np.random.default_rng(seed)
    paths = similar_cases.follow(
        values, places, len(years) - 1, int(neighbours), generator, signed=signed
    )
    return pd.DataFrame(paths, years, pd.RangeIndex(count, name="scenario"))


def at_mid_cycle(paths: pd.DataFrame, *, start: int, until: int) -> pd.DataFrame:
    """Paths given at points in time, as a value for each five-year cycle: the one at its middle.

    >>> at_mid_cycle(pd.DataFrame({"a": {2020: 70, 2030: 74}}), start=2020, until=2030).to_dict()
    {'a': {2020: 71.0, 2025: 73.0}}
    """
    values, years = _checked_paths(paths), pd.Index(cycle_years(start, until, 5), name="year")
    known, middles = paths.index.to_numpy(), years.to_numpy() + 2.5
    rising = known.dtype.kind in "iuf" and (np.diff(known) > 0).all()
    if not (rising and known[0] <= middles[0] and middles[-1] <= known[-1]):
        raise InputError(
            f"paths has the rows {known[0]} … {known[-1]}. Give years, in order, that cover "
            f"{start} to {until}."
        )
    return pd.DataFrame(between(values, known, middles), years, paths.columns)


def interval(paths: pd.DataFrame, *, probability: float = 0.8) -> pd.DataFrame:
    """For each row, the `median`, and the `low` and `high` between which this share of paths lie.

    >>> interval(pd.DataFrame([range(101)], index=[2050])).loc[2050].round(6).to_dict()
    {'low': 10.0, 'median': 50.0, 'high': 90.0}
    """
    if not 0 < checks.number(probability, "probability") < 1:
        raise InputError(
            f"probability is {probability:g}. Give a share between 0 and 1: for 80% write 0.8."
        )
    tail = (1 - probability) / 2
    limits = np.quantile(_checked_paths(paths), [tail, 0.5, 1 - tail], axis=1)
    return pd.DataFrame(limits.T, paths.index, ["low", "median", "high"])


def _checked_paths(paths: pd.DataFrame, name: str = "paths", column: str = "scenario") -> Array:
    if not isinstance(paths, pd.DataFrame) or paths.empty:
        raise InputError(
            f"Give {name} as a DataFrame with a row for each year and a column for each {column}."
        )
    values = checks.numbers(paths, name)
    if not np.isfinite(values).all():
        row, place = np.argwhere(~np.isfinite(values))[0]
        raise InputError(
            f"{name} is missing for {paths.columns[place]} in {paths.index[row]}. Fill it in, or "
            f"leave that {column} out."
        )
    return values


def _checked_history(history: pd.DataFrame, place: str, signed: bool) -> tuple[Array, int]:
    """The values, indexed [year, place], and the years from one row to the next."""
    values = _checked_paths(history, "history", "place")
    if history.columns.tolist().count(place) != 1:
        raise InputError(
            f"history needs one column named {place!r}. Its columns begin "
            f"{history.columns[:3].tolist()}: check the spelling."
        )
    steps = set(np.diff(history.index).tolist()) if history.index.dtype.kind in "iu" else set()
    if len(history) < 3 or len(steps) != 1 or min(steps) <= 0:
        raise InputError(
            f"history has the rows {history.index[:4].tolist()} …. Give three or more evenly "
            "spaced years, in order."
        )
    if not signed and (values <= 0).any():
        raise InputError(
            "history has a value of zero or less. Paths change by factors, so give a quantity "
            "that is always above zero, such as the TFR. For net migration, add signed=True."
        )
    return values, steps.pop()
