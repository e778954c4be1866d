"""Lesson 13's task: a small country by age and sex, from two counts and its region's future."""

import numpy as np
import pandas as pd

from popteach import ages
from popteach.exercises._checker.exercise import Given
from popteach.exercises._checker.methods import Method
from popteach.exercises._checker.numeric import Calculation, Mistake, TableCalculation
from popteach.exercises._checker.task import Task
from popteach.exercises._checker.verbal import OpenQuestion
from popteach.files import wpp

_REGIONS = {
    "Central America": [
        *("Belize", "Costa Rica", "El Salvador", "Guatemala"),
        *("Honduras", "Nicaragua", "Panama"),
    ],
    "Central Asia": ["Kazakhstan", "Kyrgyzstan", "Tajikistan", "Turkmenistan", "Uzbekistan"],
    "the Andean countries": ["Bolivia", "Colombia", "Ecuador", "Peru", "Venezuela"],
    "Southern Africa": ["Botswana", "Eswatini", "Lesotho", "Namibia", "South Africa"],
}
_REGION_OF = {country: region for region, members in _REGIONS.items() for country in members}


def _country(name: str, launch: int) -> Given:
    years = {"base": launch - 10, "launch": launch, "target": launch + 10}
    first, second, actual = (
        (ages.regroup(wpp.population(name, year), width=10, open_age=60) / 1000).round(1)
        for year in years.values()
    )
    region = wpp.totals()[_REGIONS[_REGION_OF[name]]].sum(axis=1) / 1000
    return {
        "place": f"{name}, in {_REGION_OF[name]}: "
        + ", ".join(f"{role} year {year}" for role, year in years.items()),
        "first": first,
        "second": second,
        "region": pd.Series({role: round(region[year]) for role, year in years.items()}),
        "actual": actual.sum(axis=1),
    }


def _totals(first: pd.DataFrame, second: pd.DataFrame, region: pd.Series) -> list[float]:
    at_base, at_launch = first.sum().sum(), second.sum().sum()
    old_share, new_share = at_base / region["base"], at_launch / region["launch"]
    part = (at_launch - at_base) / (region["launch"] - region["base"])
    by_constant = new_share * region["target"]
    by_shift = (new_share + (new_share - old_share)) * region["target"]
    by_growth = at_launch + part * (region["target"] - region["launch"])
    return [by_constant, by_shift, by_growth]


def _slip_in_total(message: str, position: int, wrong: Method) -> Mistake:
    """`wrong` gets the three right totals, the two counts and the region."""

    def method(first: pd.DataFrame, second: pd.DataFrame, region: pd.Series) -> list[float]:
        totals = _totals(first, second, region)
        totals[position] = wrong(totals, first.sum().sum(), second.sum().sum(), region)
        return totals

    return Mistake(message, method)


def _totals_worked(
    first: pd.DataFrame, second: pd.DataFrame, region: pd.Series, answer: list[float]
) -> str:
    base, launch = first.sum().sum(), second.sum().sum()
    old, new = base / region["base"], launch / region["launch"]
    part = (launch - base) / (region["launch"] - region["base"])
    return (
        f"The share was {base:,.1f} / {region['base']:,} = {old:.5f}, and then {launch:,.1f} / "
        f"{region['launch']:,} = {new:.5f}. The country took {part:.5f} of the region's growth.\n\n"
        f"- Constant share: {new:.5f} × {region['target']:,} = {answer[0]:,.0f}.\n"
        f"- Shift share: ({new:.5f} + {new:.5f} − {old:.5f}) × {region['target']:,} = "
        f"{answer[1]:,.0f}.\n"
        f"- Share of growth: {launch:,.1f} + {part:.5f} × ({region['target']:,} − "
        f"{region['launch']:,}) = {answer[2]:,.0f}."
    )


_share_out = Calculation(
    name="share_out",
    title="Three totals",
    question="Project the country's total to the target year by constant share, shift share and "
    "share of growth. Give a list of the three, in that order, in thousands.",
    labels=["Constant share", "Shift share", "Share of growth"],
    answer_name="three_totals",
    solve=_totals,
    mistakes=[
        _slip_in_total(
            "Constant share has kept the base year's share. Keep the launch year's.",
            0,
            lambda _, base, launch, region: base / region["base"] * region["target"],
        ),
        _slip_in_total(
            "Shift share has moved the share ten times too far. The change between the two counts "
            "is already that of ten years.",
            1,
            lambda right, *_: right[0] + 10 * (right[1] - right[0]),
        ),
        _slip_in_total(
            "The third number is only the growth. Add it to the launch year's count.",
            2,
            lambda right, base, launch, _: right[2] - launch,
        ),
        _slip_in_total(
            "Share of growth has added the growth to the base year's count. Use the launch year's.",
            2,
            lambda right, base, launch, _: right[2] - launch + base,
        ),
        Mistake(
            "The right numbers, in the wrong order. Shift share comes second.",
            lambda first, second, region: np.take(_totals(first, second, region), [0, 2, 1]),
        ),
        _slip_in_total(
            "Shift share has used the 11/10 of Bangladesh's divisions. Here the horizon and the "
            "base period are both ten years.",
            1,
            lambda right, *_: right[0] + 1.1 * (right[1] - right[0]),
        ),
    ],
    working=_totals_worked,
    hints=[
        "Add up all of `first`, and all of `second`. Divide each total by `region` in the same "
        "year, to get the country's share. In Python, `first.sum().sum()` is the total of the "
        'base year, and `region["base"]` its parent.',
        "The base period and the horizon are both ten years, so the share shifts once more.",
    ],
    meaning="The three agree only if the country's share has been steady.",
)


def _older(people: pd.DataFrame) -> pd.DataFrame:
    moved = people.shift(1)
    moved.loc[60] = people.loc[50] + people.loc[60]
    return moved


def _ratios(first: pd.DataFrame, second: pd.DataFrame) -> pd.DataFrame:
    origin = first.shift(1)
    origin.loc[60] = first.loc[50] + first.loc[60]
    return (second / origin).loc[10:]


_find_the_ratios = TableCalculation(
    name="find_the_ratios",
    title="Cohort-change ratios",
    question="Make the table of cohort-change ratios, with the columns `female` and `male`. Label "
    "each row by the cohort's later age, from 10 to 60. An empty row for 0 may stay.",
    answer_name="cohort_ratios",
    solve=_ratios,
    mistakes=[
        Mistake(
            "That compares each age group with itself. Follow a cohort into the next group.",
            lambda first, second: second / first,
        ),
        Mistake(
            "The ratio for 60+ divides only by those aged 50–59. Add those who were already 60+.",
            lambda first, second: second / first.shift(1),
        ),
        Mistake(
            "The ratios are upside down: each is the later count over the earlier.",
            lambda first, second: 1 / _ratios(first, second),
        ),
        Mistake(
            "The two counts have changed places. `second` is the later one.",
            lambda first, second: _ratios(second, first),
        ),
    ],
    working=lambda first, second, answer: (
        f"Women 10–19: {second.female[10]:,} / {first.female[0]:,} = {answer.female[10]:.4f}. "
        f"Every closed group is found in the same way.\n\nWomen 60+: {second.female[60]:,} / "
        f"({first.female[50]:,} + {first.female[60]:,}) = {answer.female[60]:.4f}."
    ),
    hints=[
        "Divide each figure in `second` by the figure one row higher in `first`: the same people, "
        "ten years younger. In Python, `.shift(1)` moves `first` down one row.",
        "Those aged 60+ in `second` come from two rows of `first`.",
    ],
    meaning="Each ratio holds deaths and migration together.",
    absolute=6e-4,
)


def _carried(second: pd.DataFrame, cohort_ratios: pd.DataFrame) -> pd.DataFrame:
    moved = second.shift(1)
    moved.loc[60] = second.loc[50] + second.loc[60]
    table = moved * cohort_ratios
    children_each = second.loc[0] / second.loc[20:40, "female"].sum()
    table.loc[0] = children_each * table.loc[20:40, "female"].sum()
    return table


def _with_mothers(second: pd.DataFrame, table: pd.DataFrame, women: list[int]) -> pd.DataFrame:
    growth = table.loc[women, "female"].sum() / second.loc[women, "female"].sum()
    table.loc[0] = second.loc[0] * growth
    return table


_MOTHERS = [20, 30, 40]

_carry_forward = TableCalculation(
    name="carry_forward",
    title="Project by age and sex",
    question="Make the whole table for the target year, from 0–9 to 60+. For the row 0–9, keep the "
    "launch year's girls and boys per woman aged 20–49.",
    answer_name="by_cohorts",
    solve=_carried,
    mistakes=[
        Mistake(
            "The open group has lost those who were already 60 or older.",
            lambda second, cohort_ratios: _with_mothers(
                second, second.shift(1) * cohort_ratios, _MOTHERS
            ),
        ),
        Mistake(
            "The ratios are on the wrong people. Move each group down one row, and then multiply.",
            lambda second, cohort_ratios: _with_mothers(second, second * cohort_ratios, _MOTHERS),
        ),
        Mistake(
            "The row 0–9 is still the launch year's. Use the women of the target year.",
            lambda second, cohort_ratios: (_older(second) * cohort_ratios).fillna(second),
        ),
        Mistake(
            "The mothers include the women aged 50–59. Stop at 40–49. In Python, `.loc[20:50]` "
            "keeps both of its ends.",
            lambda second, cohort_ratios: _with_mothers(
                second, _older(second) * cohort_ratios, [*_MOTHERS, 50]
            ),
        ),
        Mistake(
            "The ratios were not applied. Multiply the moved groups by them.",
            lambda second: _with_mothers(second, _older(second), _MOTHERS),
        ),
    ],
    working=lambda second, cohort_ratios, answer: (
        f"Women 10–19 = {second.female[0]:,} × {cohort_ratios.female[10]:.4f} = "
        f"{answer.female[10]:,.1f}.\n\nWomen 60+ = ({second.female[50]:,} + {second.female[60]:,}) "
        f"× {cohort_ratios.female[60]:.4f} = {answer.female[60]:,.1f}.\n\nThe women aged 20–49 go "
        f"from {second.female[_MOTHERS].sum():,.1f} to {answer.female[_MOTHERS].sum():,.1f}. So "
        f"girls 0–9 = {second.female[0]:,} / {second.female[_MOTHERS].sum():,.1f} × "
        f"{answer.female[_MOTHERS].sum():,.1f} = {answer.female[0]:,.1f}."
    ),
    hints=[
        "Move each group of `second` down one row, and multiply it by the ratio of its new row, "
        "from step 2. Both 50–59 and 60+ move into 60+.",
        "Divide the girls aged 0–9 in `second` by its women aged 20–49, and multiply by those "
        "women in the target year. Do the same for the boys. In Python, the women are "
        '`.loc[20:40, "female"].sum()`.',
    ],
    meaning="You have projected a population by age and sex, with no birth or death rates.",
    absolute=0.06,
)


def _scaled(by_cohorts: pd.DataFrame, three_totals: list[float]) -> pd.Series:
    both_sexes = by_cohorts.sum(axis=1)
    return both_sexes * three_totals[2] / both_sexes.sum()


_scale_to_the_total = TableCalculation(
    name="scale_to_the_total",
    title="Scale to a control total",
    question="Add the two sexes at each age. Then scale the ages so that they add up to your "
    "total by share of growth.",
    in_python="Give a Series by age.",
    answer_name="controlled",
    solve=_scaled,
    mistakes=[
        Mistake(
            "Those figures are not scaled yet. Multiply by the control total over their sum.",
            lambda by_cohorts: by_cohorts.sum(axis=1),
        ),
        Mistake(
            "The factor is upside down: it is the control total over the sum of the ages.",
            lambda by_cohorts, three_totals: (
                by_cohorts.sum(axis=1) * by_cohorts.sum().sum() / three_totals[2]
            ),
        ),
        Mistake(
            "Those add up to the total by shift share. Share of growth is the last of your three "
            "totals.",
            lambda by_cohorts, three_totals: _scaled(by_cohorts, [three_totals[1]] * 3),
        ),
        Mistake(
            "Those add up to the total by constant share. Share of growth is the last of your "
            "three totals.",
            lambda by_cohorts, three_totals: _scaled(by_cohorts, [three_totals[0]] * 3),
        ),
        Mistake(
            "Those add up to the whole region. The control total is the country's own, by share "
            "of growth.",
            lambda by_cohorts, region: (
                by_cohorts.sum(axis=1) * region["target"] / by_cohorts.sum().sum()
            ),
        ),
    ],
    working=lambda by_cohorts, three_totals, answer: (
        f"The factor is {three_totals[2]:,.1f} / {by_cohorts.sum().sum():,.1f} = "
        f"{three_totals[2] / by_cohorts.sum().sum():.5f}. So the {by_cohorts.loc[0].sum():,.1f} "
        f"aged 0–9 become {answer[0]:,.1f}, and likewise at every age."
    ),
    hints=[
        "In your table from step 3, add the women and the men of each row. In Python, "
        "`.sum(axis=1)` adds across each row.",
        "Multiply every age by one factor: your total by share of growth from step 1, divided by "
        "the sum of the ages. In Python, that total is `three_totals[2]`.",
    ],
    meaning="Scaling changes the total, and leaves each age's share of it as it was.",
    absolute=0.06,
)


def _errors(controlled: pd.Series, actual: pd.Series) -> pd.Series:
    return 100 * (controlled - actual) / actual


_measure_the_errors = TableCalculation(
    name="measure_the_errors",
    title="Measure the errors",
    question="Find the percent error of your scaled projection at each age, against `actual`. "
    "Positive means too high.",
    in_python="Give a Series by age, and print it.",
    answer_name="age_errors",
    solve=_errors,
    mistakes=[
        Mistake(
            "That divides by the projection. An error is a percent of what really happened.",
            lambda controlled, actual: 100 * (controlled - actual) / controlled,
        ),
        Mistake(
            "Those errors are in thousands of people. Divide by `actual`, and multiply by 100.",
            lambda controlled, actual: controlled - actual,
        ),
        Mistake(
            "That is the projection as a percent of `actual`. Take away 100.",
            lambda controlled, actual: 100 * controlled / actual,
        ),
        Mistake(
            "Those are the errors before scaling. Use the result of step 4.",
            lambda by_cohorts, actual: _errors(by_cohorts.sum(axis=1), actual),
        ),
    ],
    working=lambda controlled, actual, answer: (
        f"At 0–9: 100 × ({controlled[0]:,.1f} − {actual[0]:,.1f}) / {actual[0]:,.1f} = "
        f"{answer[0]:.1f}%. Likewise at every age."
    ),
    hints=["The percent error is 100 × (projected − actual) / actual."],
    meaning="A control total cannot mend the shape of a projection.",
    absolute=0.06,
)

_state_the_finding = OpenQuestion(
    name="state_the_finding",
    title="State your finding",
    question="Compare your three totals with the total of `actual`, and look at your errors by "
    "age. Write three or four sentences for a planner. Which total came nearest? Which ages could "
    "be trusted least, and why? Did scaling help at every age?",
    answer_name="finding",
    points=[
        "It names the ratio method that came nearest, and gives its error.",
        "It names the age group with the largest error, and what the method assumed about it.",
        "It says that scaling moves every age by the same percent, wherever the error arose.",
    ],
    model_answer="(For Honduras.) Share of growth came nearest: 10.17 million for 10.12, or 0.5% "
    "too high. But there are 23% too many children under 10, because the method kept the children "
    "per woman of 2010, and fertility went on falling. Scaling cut every age by 5%, although the "
    "excess was all in the children, so the older ages became 5 to 9% too low. Do not plan primary "
    "schools from this projection.",
    hints=["Which row did not come from a cohort-change ratio? What did it assume?"],
)

task = Task(
    title="Project Honduras from two counts",
    story="Treat Honduras as a small area, with Central America as its parent. Project it ten "
    "years by age and sex, with no birth or death rates, and then see what really happened. Do "
    "each step yourself (in Python, without `ratio_methods` or `cohort_change`). The figures are "
    "the UN's estimates, in thousands. It takes about 35 minutes.\n\n"
    "- `first` and `second` are the country in the base year and in the launch year, ten years "
    "apart, by sex, in ten-year groups up to 60+.\n"
    '- `region` is the total of the parent, labelled `"base"`, `"launch"` and `"target"`. The '
    "target is ten years after the launch.\n"
    "- `actual` is the country in the target year, by age. You do not need it until step 5.",
    load=lambda: _country("Honduras", 2010),
    vary=lambda draw: _country(
        str(draw.choice(list(_REGION_OF))), int(draw.choice([1980, 1990, 2010]))
    ),
    steps=[
        _share_out,
        _find_the_ratios,
        _carry_forward,
        _scale_to_the_total,
        _measure_the_errors,
        _state_the_finding,
    ],
)
