"""Lesson 17's task: choose a small country's assumptions, project it, and backtest the result."""

import warnings
from collections.abc import Callable
from functools import wraps
from inspect import signature
from typing import Any

import numpy as np
import pandas as pd

from popteach import ages, borrowing
from popteach.exercises._checker.exercise import Given
from popteach.exercises._checker.numeric import Calculation, Mistake
from popteach.exercises._checker.task import Task
from popteach.exercises._checker.verbal import OpenQuestion
from popteach.files import wpp

_LENDERS = {
    "Barbados": "Jamaica",
    "Belize": "Mexico",
    "Brunei": "Malaysia",
    "Cyprus": "Greece",
    "Estonia": "Finland",
    "Fiji": "Philippines",
    "Iceland": "Norway",
    "Luxembourg": "Belgium",
    "Mauritius": "Sri Lanka",
    "Saint Lucia": "Jamaica",
    "Slovenia": "Austria",
    "Suriname": "Brazil",
    "Trinidad and Tobago": "Jamaica",
}


def _country(name: str, lender: str, year: int) -> Given:
    totals = wpp.totals()[name]
    before = wpp.projection(name, start=year - 10, until=year).indicators.mean()
    return {
        "place": f"{name}, {year} to {year + 20}, with {lender} as the lender",
        "launch": year,
        "launch_table": ages.regroup(wpp.population(name, year), open_age=75).round(),
        "ten_years_before": round(totals[year - 10]),
        "natural_rate": round(float(before["birth_rate"] - before["death_rate"]), 1),
        "lender": lender,
        "lender_ratio": round(borrowing.child_woman_ratio(wpp.population(lender, year)), 3),
        "lender_tfr": round(float(wpp.tfr()[lender][year]), 2),
        "twenty_years_after": round(totals[year + 20]),
    }


def _another(draw: np.random.Generator) -> Given:
    name = str(draw.choice(list(_LENDERS)))
    return _country(name, _LENDERS[name], int(draw.choice([1980, 1990, 2000])))


def _tfr(launch_table: pd.DataFrame, lender_ratio: float, lender_tfr: float) -> float:
    under_five = launch_table.loc[0].sum()
    mothers = launch_table["female"].loc[15:45].sum()
    return lender_tfr * (under_five / mothers) / lender_ratio


def _tfr_from(children: float, women: float, lender_ratio: float, lender_tfr: float) -> float:
    return lender_tfr * children / women / lender_ratio


def _tfr_working(launch_table: pd.DataFrame, lender_ratio: float, lender_tfr: float) -> str:
    children, women = launch_table.loc[0].sum(), launch_table["female"].loc[15:45].sum()
    return (
        f"The child-woman ratio is {children:,.0f} / {women:,.0f} = {children / women:.4f}.\n\n"
        f"The TFR is {lender_tfr} × {children / women:.4f} / {lender_ratio} = "
        f"{_tfr(launch_table, lender_ratio, lender_tfr):.2f}."
    )


_estimate_fertility = Calculation(
    name="estimate_fertility",
    title="Estimate the TFR",
    question="Find the child-woman ratio of `launch_table`, and compare it with the lender's. What "
    "TFR does that suggest, to two decimals?",
    answer_name="my_tfr",
    solve=_tfr,
    mistakes=[
        Mistake(
            "That is the child-woman ratio. Divide it by the lender's, and multiply by its TFR.",
            lambda launch_table: _tfr(launch_table, 1, 1),
        ),
        Mistake(
            "The factor is upside down. More children per woman should give a higher TFR.",
            lambda launch_table, lender_ratio, lender_tfr: (
                lender_tfr / _tfr(launch_table, lender_ratio, 1)
            ),
        ),
        Mistake(
            "That counts only one sex. The children under 5 are girls and boys, and the women "
            "aged 15–49 are the column `female` alone.",
            lambda launch_table, lender_ratio, lender_tfr: _tfr_from(
                launch_table["female"][0],
                launch_table["female"].loc[15:45].sum(),
                lender_ratio,
                lender_tfr,
            ),
        ),
        Mistake(
            "That includes the women aged 50–54. Stop at 45–49. In Python, `.loc[15:50]` keeps "
            "both of its ends.",
            lambda launch_table, lender_ratio, lender_tfr: _tfr_from(
                launch_table.loc[0].sum(),
                launch_table["female"].loc[15:50].sum(),
                lender_ratio,
                lender_tfr,
            ),
        ),
        Mistake(
            "That includes the children aged 5–9. Those under 5 are the first row alone.",
            lambda launch_table, lender_ratio, lender_tfr: _tfr_from(
                launch_table.loc[0:5].sum().sum(),
                launch_table["female"].loc[15:45].sum(),
                lender_ratio,
                lender_tfr,
            ),
        ),
        Mistake(
            "That is lesson 13's ratio, for ten-year groups. Here it is children under 5 per "
            "woman aged 15–49.",
            lambda launch_table, lender_ratio, lender_tfr: _tfr_from(
                launch_table.loc[0:5].sum().sum(),
                launch_table["female"].loc[20:45].sum(),
                lender_ratio,
                lender_tfr,
            ),
        ),
    ],
    working=_tfr_working,
    hints=[
        "Add the girls and boys aged 0–4. Divide by the sum of the women from 15–19 to 45–49. In "
        'Python, divide `launch_table.loc[0].sum()` by `launch_table["female"].loc[15:45].sum()`.',
        "Divide that by `lender_ratio`, and multiply by `lender_tfr`.",
    ],
    meaning="One table by age has given you a level of fertility.",
    absolute=0.012,
)


def _migration(launch_table: pd.DataFrame, ten_years_before: float, natural_rate: float) -> float:
    growth_rate = 1000 * np.log(launch_table.sum().sum() / ten_years_before) / 10
    return growth_rate - natural_rate


_estimate_migration = Calculation(
    name="estimate_migration",
    title="Estimate the migration",
    question="Find the exponential growth rate of the ten years before the launch. What was net "
    "migration, per 1,000 people a year, to one decimal?",
    answer_name="my_migration",
    solve=_migration,
    mistakes=[
        Mistake(
            "That is the whole growth rate. Part of it comes from births and deaths.",
            lambda launch_table, ten_years_before: _migration(launch_table, ten_years_before, 0),
        ),
        Mistake(
            "That adds the natural increase. It is part of the growth, so take it away.",
            lambda launch_table, ten_years_before, natural_rate: _migration(
                launch_table, ten_years_before, -natural_rate
            ),
        ),
        Mistake(
            "That uses the logarithm to base 10. A growth rate needs the natural one, ln "
            "(`np.log` in Python).",
            lambda launch_table, ten_years_before, natural_rate: (
                _migration(launch_table, ten_years_before, 0) / np.log(10) - natural_rate
            ),
        ),
        Mistake(
            "That growth rate is per one person. Put it per 1,000, like the natural increase.",
            lambda launch_table, ten_years_before, natural_rate: (
                _migration(launch_table, ten_years_before, 0) / 1000 - natural_rate
            ),
        ),
        Mistake(
            "That growth rate is in percent, and the natural increase is per 1,000.",
            lambda launch_table, ten_years_before, natural_rate: (
                _migration(launch_table, ten_years_before, 0) / 10 - natural_rate
            ),
        ),
        Mistake(
            "That is the growth of all ten years. Divide it by 10 first.",
            lambda launch_table, ten_years_before, natural_rate: (
                _migration(launch_table, ten_years_before, 0) * 10 - natural_rate
            ),
        ),
    ],
    working=lambda launch_table, ten_years_before, natural_rate, answer: (
        f"Growth is 1,000 × ln({launch_table.sum().sum():,.0f} / {ten_years_before:,}) / 10 = "
        f"{answer + natural_rate:.1f} per 1,000 a year.\n\n"
        f"Take away the natural increase of {natural_rate}, and {answer:.1f} is left."
    ),
    hints=[
        "For the total at the launch, add up both sexes at all ages in `launch_table`. In Python, "
        "it is `launch_table.sum().sum()`.",
        "Growth per 1,000 is 1000 × ln(later / earlier) / 10. Take away `natural_rate`.",
    ],
    meaning="Your projection will assume that this rate goes on.",
    absolute=0.06,
)


def _remembered(method: Callable[..., list[float]]) -> Callable[..., list[float]]:
    """The checker projects often, and from wrong answers too, whose warnings are not wanted."""
    known: dict[tuple[Any, ...], list[float]] = {}

    @wraps(method)
    def quiet(*inputs: Any, **named: Any) -> list[float]:
        table, *figures = signature(method).bind(*inputs, **named).args
        key = (table.to_numpy().tobytes(), *figures)
        if key not in known:
            with warnings.catch_warnings(action="ignore", category=UserWarning):
                known[key] = method(table, *figures)
        return list(known[key])

    return quiet


@_remembered
def _variants(
    launch_table: pd.DataFrame,
    launch: int,
    lender: str,
    my_tfr: float | None,
    my_migration: float | None,
) -> list[float]:
    from popteach.views import planning

    my_plan = planning.project(
        launch_table,
        like=lender,
        start=launch,
        until=launch + 20,
        tfr=my_tfr,
        net_migration=my_migration,
        migration_range=5,
    )
    return list(my_plan.totals.loc[launch + 20])


@_remembered
def _with_usual_range(
    launch_table: pd.DataFrame, launch: int, lender: str, my_tfr: float, my_migration: float
) -> list[float]:
    from popteach.views import planning

    span: dict[str, Any] = {"start": launch, "until": launch + 20}
    plan = planning.project(
        launch_table, like=lender, tfr=my_tfr, net_migration=my_migration, **span
    )
    return list(plan.totals.iloc[-1])


_project_three_variants = Calculation(
    name="project_three_variants",
    title="Project three variants",
    question="Project `launch_table` for twenty years from `launch`, as the lesson did for "
    "Rajshahi. Use your TFR from step 1 and your net migration from step 2, and borrow the rest "
    "from the lender. Let migration range by 5 per 1,000 on each side. Give a list of the low, "
    "medium and high totals in the last year.",
    in_python="Use `planning.project` (from `popteach.views`). Make it `like` the lender, and set "
    "`migration_range=5`.",
    labels=["Low", "Medium", "High"],
    answer_name="my_totals",
    solve=_variants,
    mistakes=[
        Mistake(
            "The medium variant has no migration. Use your rate from step 2 (in Python, as "
            "`net_migration=`).",
            lambda launch_table, launch, lender, my_tfr: _variants(
                launch_table, launch, lender, my_tfr, None
            ),
        ),
        Mistake(
            "Those have the lender's fertility. Use your TFR from step 1 (in Python, as `tfr=`).",
            lambda launch_table, launch, lender, my_migration: _variants(
                launch_table, launch, lender, None, my_migration
            ),
        ),
        Mistake(
            "The medium variant is right, but low and high are too close to it. Let migration "
            "range by 5 per 1,000 on each side (in Python, `migration_range=5`).",
            _with_usual_range,
        ),
    ],
    working=lambda launch, lender, my_tfr, my_migration, answer: (
        f"Start in {launch} with a TFR of {my_tfr:.2f}, the mortality of {lender}, and "
        f"{my_migration:.1f} net migrants per 1,000. The totals in {launch + 20} are "
        f"{answer[0]:,.0f} (low), {answer[1]:,.0f} (medium) and {answer[2]:,.0f} (high)."
    ),
    hints=[
        "Each variant takes four cycles. The lender gives the mortality, the ages of mothers and "
        "the future trends. In Python, give `like=lender`, `start=launch`, `until=launch + 20`, "
        "`tfr=` and `net_migration=`.",
        "For each variant, add up all the people twenty years after the launch. In Python, if you "
        "call the result `my_plan`, the three are `list(my_plan.totals.loc[launch + 20])`.",
    ],
    meaning="This is what you would have handed in at the launch.",
    relative=2.5e-3,
)


def _error(my_totals: list[float], twenty_years_after: float) -> float:
    my_low, my_medium, my_high = my_totals
    return 100 * (my_medium - twenty_years_after) / twenty_years_after


_backtest = Calculation(
    name="backtest",
    title="Meet what happened",
    question="What is the percent error of your medium variant, to one decimal? It is negative if "
    "you projected too few people.",
    answer_name="my_error",
    solve=_error,
    mistakes=[
        Mistake(
            "That is the error in people. Divide it by what happened, and multiply by 100.",
            lambda my_totals, twenty_years_after: my_totals[1] - twenty_years_after,
        ),
        Mistake(
            "That is your total as a percent of what happened. Take away 100.",
            lambda my_totals, twenty_years_after: 100 * my_totals[1] / twenty_years_after,
        ),
        Mistake(
            "That is the error of the low variant. The medium one is the second of your three "
            "totals.",
            lambda my_totals, twenty_years_after: 100 * (my_totals[0] / twenty_years_after - 1),
        ),
        Mistake(
            "That is the error of the high variant. The medium one is the second of your three "
            "totals.",
            lambda my_totals, twenty_years_after: 100 * (my_totals[2] / twenty_years_after - 1),
        ),
        Mistake(
            "That divides by your projection. Divide by what happened.",
            lambda my_totals, twenty_years_after: 100 * (1 - twenty_years_after / my_totals[1]),
        ),
    ],
    working=lambda my_totals, twenty_years_after, answer: (
        f"100 × ({my_totals[1]:,.0f} − {twenty_years_after:,}) / {twenty_years_after:,} = "
        f"{answer:.1f}%."
    ),
    hints=[
        "Take `twenty_years_after` from your medium total in step 3. Divide by "
        "`twenty_years_after`, and multiply by 100."
    ],
    meaning="Now see whether what happened lies between your low and your high variant.",
    absolute=0.15,
)

_state_the_finding = OpenQuestion(
    name="state_the_finding",
    title="State your finding",
    question="Write three or four sentences for this country's planners. How far off was the "
    "projection, and did its variants hold what happened? Which assumption would you check first, "
    "and what should they do about it in their next plan?",
    answer_name="finding",
    points=[
        "It gives the error of the medium variant, and says whether it was too high or too low.",
        "It says whether the real total lay between the low and the high variant.",
        "It names an assumption to check, and admits that a total alone cannot prove the cause.",
        "It gives advice, such as a wider range or an earlier review.",
    ],
    model_answer="(For Malta.) The medium variant gave 457,000 people for 2020, which is 11.8% "
    "below the real 518,000. The real total lay inside the range of 393,000 to 533,000, but near "
    "its top. I would check migration first: I assumed 2.8 per 1,000, and a gap of 61,000 is too "
    "large to come from births, though a total alone cannot prove the cause. Keep a wide range, "
    "and review the plan every five years.",
    hints=["Put `twenty_years_after` beside your three totals. Which rate can change fastest?"],
)

task = Task(
    title="Backtest Malta",
    story="Could a planner in Malta in 2000 have foreseen 2020? Suppose that the country has one "
    "table by age, and must borrow its rates from a larger country, the lender. Choose the "
    "assumptions, project twenty years, and test the result. The figures are the UN's estimates, "
    "in persons. It takes about 30 minutes.\n\n"
    "- `launch` is the year in which you start, and `launch_table` its people by age and sex.\n"
    "- `ten_years_before` is the total ten years earlier. `natural_rate` is births less deaths in "
    "those ten years, per 1,000 people a year.\n"
    "- `lender` is the larger country's name, `lender_ratio` its child-woman ratio and "
    "`lender_tfr` its TFR.\n"
    "- `twenty_years_after` is the total that was really reached. You do not need it until step 4.",
    load=lambda: _country("Malta", "Italy", 2000),
    vary=_another,
    steps=[
        _estimate_fertility,
        _estimate_migration,
        _project_three_variants,
        _backtest,
        _state_the_finding,
    ],
    needs_python=[_project_three_variants],
)
