"""Lesson 01: arithmetic, geometric and exponential growth."""

import numpy as np
import pandas as pd

from popteach.exercises._checker.exercise import Given
from popteach.exercises._checker.fault_hunt import FaultHunt, Line
from popteach.exercises._checker.numeric import Calculation, FunctionTask, Mistake
from popteach.exercises._checker.progress import Progress
from popteach.exercises._checker.variation import jitter
from popteach.exercises._checker.verbal import Choice, Option
from popteach.exercises._tasks.growth_laws import task

__all__ = [
    "between_censuses",
    "dated_counts",
    "find_the_fault",
    "grow_a_town",
    "progress",
    "task",
    "when_is_it_full",
    "which_line",
    "which_rate_is_largest",
]


def _geometric(townspeople: float, percent: float, years_ahead: float) -> float:
    r = percent / 100
    return townspeople * (1 + r) ** years_ahead


grow_a_town = Calculation(
    name="grow_a_town",
    title="Grow a town",
    question="A made-up town has `townspeople` people and grows geometrically by `percent` "
    "percent a year. How many people will it have in `years_ahead` years, to the nearest person?",
    given={"townspeople": 48200, "percent": 2.8, "years_ahead": 15},
    vary=lambda generator: {
        "townspeople": jitter(generator, 48200, 0.3),
        "percent": jitter(generator, 2.8, 0.2, 1),
    },
    answer_name="town_later",
    solve=_geometric,
    mistakes=[
        Mistake(
            "That adds the same number every year, which is the arithmetic law.",
            lambda townspeople, percent, years_ahead: (
                townspeople * (1 + percent / 100 * years_ahead)
            ),
        ),
        Mistake(
            "That is the increase. Add the people who were there already.",
            lambda townspeople, percent, years_ahead: (
                _geometric(townspeople, percent, years_ahead) - townspeople
            ),
        ),
        Mistake(
            "That multiplies by the years. They are a power, which Python writes with two stars: "
            "`**`.",
            lambda townspeople, percent, years_ahead: (
                townspeople * (1 + percent / 100) * years_ahead
            ),
        ),
        Mistake(
            "That is the exponential law. A geometric rate is added once a year.",
            lambda townspeople, percent, years_ahead: (
                townspeople * np.exp(percent / 100 * years_ahead)
            ),
        ),
        Mistake(
            "The formula needs the rate as a fraction. Divide the percentage by 100.",
            lambda townspeople, percent, years_ahead: townspeople * (1 + percent) ** years_ahead,
        ),
        Mistake(
            "That divides the percentage by 10. Divide it by 100: 5% is 0.05.",
            lambda townspeople, percent, years_ahead: _geometric(
                townspeople, 10 * percent, years_ahead
            ),
        ),
        Mistake(
            "The town has not grown. Are there brackets round `1 + r`, with the power outside?",
            lambda townspeople: townspeople,
        ),
        Mistake(
            "That is almost nobody. Did you raise `1 + r` to the power, or `r` alone?",
            lambda: 0,
        ),
        Mistake(
            "That is the factor by which the town grows. Multiply it by `townspeople`.",
            lambda percent, years_ahead: _geometric(1, percent, years_ahead),
        ),
        Mistake(
            "That raises the people to the power too. Only `1 + r` belongs inside the brackets.",
            lambda townspeople, percent, years_ahead: (
                (townspeople * (1 + percent / 100)) ** years_ahead
            ),
        ),
        Mistake(
            "That is the town after one year. Raise `1 + r` to the power `years_ahead`.",
            lambda townspeople, percent: _geometric(townspeople, percent, 1),
        ),
        Mistake(
            "That is the town one year too early.",
            lambda townspeople, percent, years_ahead: _geometric(
                townspeople, percent, years_ahead - 1
            ),
        ),
        Mistake(
            "That is the town one year too late.",
            lambda townspeople, percent, years_ahead: _geometric(
                townspeople, percent, years_ahead + 1
            ),
        ),
        Mistake(
            "That raises the percentage itself to the power. Each year's factor is `1 + percent "
            "/ 100`.",
            lambda townspeople, percent, years_ahead: townspeople * percent**years_ahead,
        ),
        Mistake(
            "That divides the percentage by 1,000. Divide it by 100: 5% is 0.05.",
            lambda townspeople, percent, years_ahead: _geometric(
                townspeople, percent / 10, years_ahead
            ),
        ),
        Mistake(
            "That is only the increase, and with no growth on the growth. Use the geometric "
            "formula.",
            lambda townspeople, percent, years_ahead: townspeople * percent / 100 * years_ahead,
        ),
    ],
    working=lambda townspeople, percent, years_ahead, answer: (
        f"Each year multiplies the town by 1 + {percent} / 100 = {1 + percent / 100:g}.\n\n"
        f"{1 + percent / 100:g} to the power {years_ahead} is {answer / townspeople:.5f}, and "
        f"{townspeople:,} × {answer / townspeople:.5f} = {answer:,.0f}."
    ),
    hints=[
        "Turn the percentage into a fraction, r.",
        "Each year multiplies the population by `1 + r`. In Python, a power is written `**`.",
    ],
    meaning="Each year's growth is a little larger than the last, because the town is.",
)


def _exponential_percent(
    first_count: float, second_count: float, first_date: str, second_date: str
) -> float:
    # growth.years_between(first_date, second_date) gives almost exactly the same years.
    days = (pd.Timestamp(second_date) - pd.Timestamp(first_date)).days
    years = days / 365.25
    return 100 * np.log(second_count / first_count) / years


def _gap(first_date: str, second_date: str) -> float:
    return (pd.Timestamp(second_date) - pd.Timestamp(first_date)).days / 365.25


dated_counts = Calculation(
    name="dated_counts",
    title="A rate from two dated counts",
    question="A made-up district had `first_count` people on `first_date`, and `second_count` on "
    "`second_date`. What was its exponential rate of growth, in percent a year, to three "
    "decimals?",
    given={
        "first_count": 612400,
        "second_count": 803900,
        "first_date": "2011-03-15",
        "second_date": "2022-06-15",
    },
    vary=lambda generator: {
        "first_count": jitter(generator, 612400, 0.04),
        "second_count": jitter(generator, 803900, 0.04),
    },
    answer_name="district_percent",
    solve=_exponential_percent,
    mistakes=[
        Mistake(
            "That counts whole years only. The two dates are in different months.",
            lambda first_count, second_count, first_date, second_date: (
                100 * np.log(second_count / first_count) / round(_gap(first_date, second_date))
            ),
        ),
        Mistake(
            "That is the geometric rate. The exponential rate uses a logarithm.",
            lambda first_count, second_count, first_date, second_date: (
                100 * ((second_count / first_count) ** (1 / _gap(first_date, second_date)) - 1)
            ),
        ),
        Mistake(
            "That is the arithmetic rate. The exponential rate uses a logarithm.",
            lambda first_count, second_count, first_date, second_date: (
                100 * (second_count / first_count - 1) / _gap(first_date, second_date)
            ),
        ),
        Mistake(
            "That uses logarithms to base 10. Use the natural logarithm, ln (`np.log` in Python).",
            lambda first_count, second_count, first_date, second_date: (
                100 * np.log10(second_count / first_count) / _gap(first_date, second_date)
            ),
        ),
        Mistake(
            "That supposes ten years between the counts. Find the time from the two dates.",
            lambda first_count, second_count: 10 * np.log(second_count / first_count),
        ),
        Mistake(
            "That is for the whole period. Divide by the years between the dates.",
            lambda first_count, second_count: 100 * np.log(second_count / first_count),
        ),
        Mistake(
            "That divides one logarithm by the other. Take the logarithm of the ratio.",
            lambda first_count, second_count, first_date, second_date: (
                100 * np.log(second_count) / np.log(first_count) / _gap(first_date, second_date)
            ),
        ),
        Mistake(
            "That is the logarithm of the difference. Take the logarithm of the ratio.",
            lambda first_count, second_count, first_date, second_date: (
                100 * np.log(second_count - first_count) / _gap(first_date, second_date)
            ),
        ),
        Mistake(
            "That divides only the second logarithm by the years. Put brackets round both.",
            lambda first_count, second_count, first_date, second_date: (
                100 * (np.log(second_count) - np.log(first_count) / _gap(first_date, second_date))
            ),
        ),
        Mistake(
            "The years are inside the logarithm. Take the logarithm first, and then divide.",
            lambda first_count, second_count, first_date, second_date: (
                100 * np.log(second_count / first_count / _gap(first_date, second_date))
            ),
        ),
        Mistake(
            "That is the growth in a day. Measure the time in years.",
            lambda first_count, second_count, first_date, second_date: (
                100 * np.log(second_count / first_count) / _gap(first_date, second_date) / 365.25
            ),
        ),
        Mistake(
            "That divides the ratio itself by the years. Take its logarithm first.",
            lambda first_count, second_count, first_date, second_date: (
                100 * second_count / first_count / _gap(first_date, second_date)
            ),
        ),
        Mistake(
            "That multiplies by the years. Divide by them.",
            lambda first_count, second_count, first_date, second_date: (
                100 * np.log(second_count / first_count) * _gap(first_date, second_date)
            ),
        ),
    ],
    working=lambda first_count, second_count, first_date, second_date, answer: (
        f"The dates are {(years := _gap(first_date, second_date)):.2f} years apart. The ratio is "
        f"{second_count:,} / {first_count:,} = {(ratio := second_count / first_count):.5f}.\n\n"
        f"ln {ratio:.5f} / {years:.2f} = {answer / 100:.5f}, which is {answer:.3f}%."
    ),
    hints=[
        "Count the whole years between the two dates. Add the days left over, divided by 365. In "
        "Python, write `from popteach import growth`, and then "
        "`growth.years_between(first_date, second_date)`.",
        "Take the natural logarithm of the second count over the first, and divide by the time.",
        "Multiply by 100 for a percent.",
    ],
    meaning="A few months more or less between two censuses change the rate noticeably.",
)


def _between(earlier: float, later: float, gap: float, after: float) -> float:
    yearly_factor = (later / earlier) ** (1 / gap)
    return earlier * yearly_factor**after


between_censuses = FunctionTask(
    name="between_censuses",
    title="Between two censuses",
    question="Two censuses, `gap` years apart, counted `earlier` and `later` people. Write a "
    "function that estimates the population `after` years after the earlier one, by the geometric "
    "law. Do not round.",
    given={"earlier": 200000, "later": 290000, "gap": 10, "after": 3},
    other_cases=[{"later": 150000, "gap": 11.25, "after": 8}],
    vary=lambda generator: {
        "earlier": jitter(generator, 200000, 0.1),
        "later": jitter(generator, 290000, 0.1),
    },
    answer_name="estimate_between",
    solve=_between,
    mistakes=[
        Mistake(
            "That is a straight line between the counts: the arithmetic law.",
            lambda earlier, later, gap, after: earlier + after / gap * (later - earlier),
        ),
        Mistake(
            "That puts the arithmetic rate into the geometric formula, so it misses the later "
            "count.",
            lambda earlier, later, gap, after: earlier * (1 + (later / earlier - 1) / gap) ** after,
        ),
        Mistake(
            "That counts the years back from the later census. Count on from the earlier one.",
            lambda earlier, later, gap, after: _between(later, earlier, gap, after),
        ),
        Mistake(
            "That supposes that censuses are always ten years apart. Use `gap`.",
            lambda earlier, later, after: _between(earlier, later, 10, after),
        ),
        Mistake(
            "That grows the later count. The years are counted from the earlier one.",
            lambda earlier, later, gap, after: later * (later / earlier) ** (after / gap),
        ),
        Mistake(
            "That is the rate. Now use it to carry the earlier count forward.",
            lambda earlier, later, gap: (later / earlier) ** (1 / gap) - 1,
        ),
        Mistake(
            "The root of the ratio is already 1 + r. Do not add another 1.",
            lambda earlier, later, gap, after: (
                earlier * (1 + (later / earlier) ** (1 / gap)) ** after
            ),
        ),
        Mistake(
            "Python takes a power before it divides. Write `** (1 / gap)`, with the brackets.",
            lambda earlier, later, gap, after: earlier * (later / earlier / gap) ** after,
        ),
        Mistake(
            "That puts the geometric rate into the arithmetic formula. The years are a power.",
            lambda earlier, later, gap, after: (
                earlier * (1 + ((later / earlier) ** (1 / gap) - 1) * after)
            ),
        ),
        Mistake(
            "That puts the exponential rate into the geometric formula.",
            lambda earlier, later, gap, after: (
                earlier * (1 + np.log(later / earlier) / gap) ** after
            ),
        ),
        Mistake(
            "That uses the factor of the whole gap for every year. Find the factor of one year "
            "first.",
            lambda earlier, later, after: earlier * (later / earlier) ** after,
        ),
    ],
    working=lambda earlier, later, gap, after, answer: (
        f"One year's factor is {later:,} / {earlier:,} to the power 1/{gap}, which is "
        f"{(factor := (later / earlier) ** (1 / gap)):.5f}.\n\nMultiply {earlier:,} by "
        f"{factor:.5f} to the power {after}: {answer:,.0f}."
    ),
    hints=[
        "One year's factor, 1 + r, is `later / earlier` to the power `1 / gap`.",
        "Multiply the earlier count by that factor to the power `after`. With `after` equal to "
        "`gap`, you should get the later count.",
    ],
    meaning="The same function serves a place that is shrinking: its yearly factor is below 1.",
)


def _corrected(counts: pd.Series) -> float:
    # The draft's rate is the arithmetic one, but its last line is the geometric formula.
    r = (counts.loc[2020] / counts.loc[2010]) ** (1 / 10) - 1
    return counts.loc[2020] * (1 + r) ** 20


def _draft(counts: pd.Series) -> Given:
    ratio = round(counts.loc[2020] / counts.loc[2010], 5)
    rate = round((ratio - 1) / 10, 6)
    lines = {
        "ratio of counts": ratio,
        "yearly rate": rate,
        "people in 2040": round(counts.loc[2020] * (1 + rate) ** 20),
    }
    return {"counts": counts, "draft": lines}


_COUNTS = pd.Series({2010: 84000, 2020: 113400})

find_the_fault = Calculation(
    name="find_the_fault",
    title="Find the fault",
    question="`draft` is a made-up worksheet. It should continue a city's growth between the two "
    "`counts`, ten years apart, to 2040 by the geometric law. One line uses the wrong formula. "
    "Find it, and give the right population in 2040, to the nearest person.",
    given=_draft(_COUNTS),
    vary=lambda generator: _draft(jitter(generator, _COUNTS, 0.05)),
    answer_name="city_in_2040",
    solve=_corrected,
    also_right=[
        lambda counts: (
            counts.loc[2020] * round((counts.loc[2020] / counts.loc[2010]) ** 0.1, 4) ** 20
        )
    ],
    mistakes=[
        Mistake(
            "That is the draft's own result. Does its rate carry the first count to the second?",
            lambda draft: draft["people in 2040"],
        ),
        Mistake(
            "Now the formula matches the rate, but the plan asked for the geometric law. Change "
            "the rate instead.",
            lambda counts, draft: counts.loc[2020] * (1 + 20 * draft["yearly rate"]),
        ),
        Mistake(
            "That is ten years too far. From the later count to 2040 is 20 years.",
            lambda counts: _corrected(counts) * counts.loc[2020] / counts.loc[2010],
        ),
        Mistake(
            "That reaches only 2030. Check the base and the number of years.",
            lambda counts: counts.loc[2020] ** 2 / counts.loc[2010],
        ),
        Mistake(
            "That rate is a little too small. Use the geometric rate, not the exponential one, and "
            "do not round it.",
            lambda counts: (
                counts.loc[2020] * (1 + np.log(counts.loc[2020] / counts.loc[2010]) / 10) ** 20
            ),
        ),
    ],
    hints=[
        "Test the draft's rate: grow the first count geometrically for ten years. Do you reach the "
        "second?",
        "The geometric rate is the ratio to the power 1/10, minus 1. Apply it to the later count "
        "for 20 years.",
    ],
    meaning="In a growing place the arithmetic rate is the larger, so compounding it overshoots.",
)

which_line = FaultHunt(
    name="which_line",
    title="Find the fault",
    question="A made-up city had {first:,} people on 1 January 2010, and {second:,} on 1 July "
    "2020. A planner continues this growth by the geometric law, for {ahead} years after the "
    "second count.",
    given={"first": 84000, "second": 113400, "ahead": 20},
    vary=lambda generator: {
        "first": jitter(generator, 84000, 0.08),
        "second": jitter(generator, 113400, 0.08),
    },
    lines=[
        Line(
            "years",
            "Years between the counts",
            lambda: 10.5,
            Mistake("It leaves out the six months from January to July.", lambda: 10),
            decimals=1,
        ),
        Line(
            "ratio",
            "Ratio of the counts",
            lambda first, second: second / first,
            Mistake(
                "It takes the gain as a share of the second count, and adds 1.",
                lambda first, second: 2 - first / second,
            ),
            decimals=4,
        ),
        Line(
            "rate",
            "Yearly rate",
            lambda ratio, years: ratio ** (1 / years) - 1,
            Mistake(
                "That is the arithmetic rate, which is too large for the geometric law.",
                lambda ratio, years: (ratio - 1) / years,
            ),
            decimals=5,
        ),
        Line(
            "projected",
            "Projected population",
            lambda second, rate, ahead: second * (1 + rate) ** ahead,
            Mistake(
                "It puts the geometric rate into the arithmetic formula.",
                lambda second, rate, ahead: second * (1 + rate * ahead),
            ),
        ),
    ],
    faulty="projected",
    hints=[
        "Work down the sheet. For each line, use the sheet's own numbers from the lines above.",
        "The geometric rate is the ratio to the power 1/t, minus 1. The projection has the years "
        "as a power too.",
    ],
)

which_rate_is_largest = Choice(
    name="which_rate_is_largest",
    title="Three rates, one city",
    question="Three reports use the same two census counts, ten years apart. They give a city's "
    "yearly growth as 5.0%, 4.1% and 4.05%. None has made a mistake. What can you conclude?",
    options=[
        Option(
            "The 5.0% is exponential, because exponential growth is the fastest",
            "At the same rate it is the fastest. So to reach the same count, it needs the smallest "
            "rate.",
        ),
        Option(
            "The 5.0% is arithmetic, because that law has no growth on growth",
            "Without compounding, it needs the largest rate to reach the same count.",
            right=True,
        ),
        Option(
            "The mean of the three is the safest rate to use, whichever law you choose",
            "A rate belongs to its law. The mean would miss the second count under all three.",
        ),
        Option(
            "The three reports will give the same population for every year",
            "They agree at the two censuses. The straight line differs from the curves at all "
            "other times.",
        ),
    ],
    hints=["Which law gets the least help from compounding?"],
)


def _years_until(served: float, capacity: float, growth_percent: float) -> float:
    # capacity = served × (1 + r) ** t. Logarithms bring t down from the power.
    r = growth_percent / 100
    return np.log(capacity / served) / np.log(1 + r)


when_is_it_full = Calculation(
    name="when_is_it_full",
    title="When is the waterworks full?",
    question="A made-up waterworks supplies `served` people and can supply `capacity`. The "
    "population grows geometrically by `growth_percent` percent a year. In how many years is the "
    "capacity reached, to one decimal?",
    given={"served": 310000, "capacity": 750000, "growth_percent": 3.2},
    vary=lambda generator: {
        "served": jitter(generator, 310000, 0.1),
        "growth_percent": jitter(generator, 3.2, 0.2, 1),
    },
    answer_name="years_left",
    solve=_years_until,
    mistakes=[
        Mistake(
            "That adds the same number each year. Geometric growth gets there sooner.",
            lambda served, capacity, growth_percent: (
                (capacity / served - 1) / (growth_percent / 100)
            ),
        ),
        Mistake(
            "That is the doubling time. The capacity is not exactly twice the people served.",
            lambda growth_percent: _years_until(1, 2, growth_percent),
        ),
        Mistake(
            "The formula needs the rate as a fraction. Divide the percentage by 100.",
            lambda served, capacity, growth_percent: _years_until(
                served, capacity, 100 * growth_percent
            ),
        ),
        Mistake(
            "That treats the rate as exponential. For a geometric rate, divide by ln(1 + r).",
            lambda served, capacity, growth_percent: (
                np.log(capacity / served) / (growth_percent / 100)
            ),
        ),
        Mistake(
            "That mixes two kinds of logarithm. Use ln (`np.log` in Python) both above and below "
            "the line.",
            lambda served, capacity, growth_percent: (
                _years_until(served, capacity, growth_percent) / np.log(10)
            ),
        ),
        Mistake(
            "That divides by the logarithm of r. Divide by the logarithm of 1 + r.",
            lambda served, capacity, growth_percent: (
                np.log(capacity / served) / np.log(growth_percent / 100)
            ),
        ),
        Mistake(
            "That is the logarithm of the difference. Take the logarithm of `capacity / served`.",
            lambda served, capacity, growth_percent: _years_until(
                1, capacity - served, growth_percent
            ),
        ),
        Mistake(
            "That is the next whole year. The question asks for one decimal.",
            lambda served, capacity, growth_percent: np.ceil(
                _years_until(served, capacity, growth_percent)
            ),
        ),
        Mistake(
            "That divides by 1 + r. Divide by its logarithm.",
            lambda served, capacity, growth_percent: (
                np.log(capacity / served) / (1 + growth_percent / 100)
            ),
        ),
        Mistake(
            "That divides the ratio by the rate. Take the logarithm of the ratio, and of 1 + r.",
            lambda served, capacity, growth_percent: capacity / served / (growth_percent / 100),
        ),
    ],
    working=lambda served, capacity, growth_percent, answer: (
        f"The population must be multiplied by {capacity:,} / {served:,} = "
        f"{capacity / served:.4f}.\n\nThat takes ln {capacity / served:.4f} / ln "
        f"{1 + growth_percent / 100:g} = {answer:.2f} years."
    ),
    hints=[
        "Work as for the doubling time, with `capacity / served` in place of 2.",
        "Take logarithms of both sides of (1 + r)ᵗ = capacity / served, and solve for t.",
    ],
    meaning="The answer depends only on the ratio of the two numbers, and on the rate holding.",
    absolute=0.06,
)

progress = Progress(
    "01",
    grow_a_town,
    which_rate_is_largest,
    dated_counts,
    which_line,
    between_censuses,
    when_is_it_full,
    task=task,
    retired=[find_the_fault],
)
