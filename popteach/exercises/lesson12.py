"""Lesson 12: how wrong projections turn out to be."""

import numpy as np
import pandas as pd

from popteach.exercises._checker.exercise import Given
from popteach.exercises._checker.fault_hunt import FaultHunt, Line
from popteach.exercises._checker.numeric import Calculation, FunctionTask, Mistake
from popteach.exercises._checker.progress import Progress
from popteach.exercises._checker.variation import jitter
from popteach.exercises._checker.verbal import Choice, Option
from popteach.exercises._tasks.interval_from_errors import task

__all__ = [
    "find_the_fault",
    "keep_score",
    "missing_risk",
    "one_error",
    "progress",
    "read_an_interval",
    "size_and_lean",
    "task",
    "what_variants_say",
    "which_line",
]


def _geometric_error(first: float, second: float, third: float) -> float:
    # Equal gaps, so the geometric law repeats the same growth factor.
    projected = second * (second / first)
    return 100 * (projected - third) / third


one_error = Calculation(
    name="one_error",
    title="Launch and score",
    question="A made-up district counted `first`, `second` and `third` thousand people at three "
    "censuses, ten years apart. Project the third count from the first two by the geometric law. "
    "What is the percent error, with its sign, to one decimal place?",
    given={"first": 640, "second": 800, "third": 870},
    vary=lambda generator: {
        "first": jitter(generator, 640, 0.02),
        "second": jitter(generator, 800, 0.01),
        "third": jitter(generator, 870, 0.04),
    },
    answer_name="district_error",
    solve=_geometric_error,
    mistakes=[
        Mistake(
            "The right size, but the wrong sign. A projection that is too high has a positive "
            "error.",
            lambda first, second, third: -_geometric_error(first, second, third),
        ),
        Mistake(
            "That divides by the projection. Divide by what was counted.",
            lambda first, second, third: 100 * (1 - third * first / second**2),
        ),
        Mistake(
            "That repeats the increase, which is the arithmetic law. Repeat the growth factor.",
            lambda first, second, third: 100 * ((2 * second - first) / third - 1),
        ),
        Mistake(
            "That is the projection. Now find its percent error.",
            lambda first, second: second**2 / first,
        ),
        Mistake(
            "That is the error in thousands of people. Give it as a percent of the count.",
            lambda first, second, third: second**2 / first - third,
        ),
        Mistake(
            "That is the projection as a percent of the count. Take away 100 to get its error.",
            lambda first, second, third: 100 + _geometric_error(first, second, third),
        ),
        Mistake(
            "That scores the second count. First carry it ten years forward.",
            lambda second, third: 100 * (second - third) / third,
        ),
    ],
    working=lambda first, second, third, answer: (
        f"The projection is {second} × {second} / {first} = {second**2 / first:,.1f}.\n\n"
        f"Its error is 100 × ({second**2 / first:,.1f} − {third}) / {third} = {answer:+.1f}%."
    ),
    hints=[
        "In the first ten years the district grew by the factor `second / first`. Apply it again.",
        "Take the count from the projection, divide by the count, and multiply by 100.",
    ],
    meaning="Growth slowed, and a law that repeats the last growth rate could not know.",
    absolute=0.06,
)


def _mape_and_bias(projected: pd.Series, counted: pd.Series) -> tuple[float, float]:
    percents = 100 * (projected - counted) / counted
    return percents.abs().mean(), percents.mean()


_TOWNS: Given = {
    "projected": pd.Series({"A": 118, "B": 44, "C": 930, "D": 260}),
    "counted": pd.Series({"A": 100, "B": 50, "C": 900, "D": 250}),
}

size_and_lean = FunctionTask(
    name="size_and_lean",
    title="MAPE and bias",
    question="Write a function that returns two numbers, in percent: the MAPE, then the bias. It "
    "gets two Series, the projected and the counted population of each of some places.",
    given=_TOWNS,
    other_cases=[{"projected": pd.Series({"A": 90, "B": 53, "C": 810, "D": 240})}],
    vary=lambda generator: {"projected": jitter(generator, _TOWNS["projected"], 0.05)},
    answer_name="mape_and_bias",
    solve=_mape_and_bias,
    mistakes=[
        Mistake(
            "The right numbers in the wrong order. The MAPE comes first.",
            lambda projected, counted: _mape_and_bias(projected, counted)[::-1],
        ),
        Mistake(
            "The errors cancelled before their signs were dropped. For the MAPE, take `abs` first.",
            lambda projected, counted: (
                abs(_mape_and_bias(projected, counted)[1]),
                _mape_and_bias(projected, counted)[1],
            ),
        ),
        Mistake(
            "The MAPE is right, but the bias has the wrong sign. Take counted from projected.",
            lambda projected, counted: np.multiply(_mape_and_bias(projected, counted), [1, -1]),
        ),
        Mistake(
            "That adds the places up first, so the largest decides. Find each place's own error.",
            lambda projected, counted: (
                100 * (projected - counted).abs().sum() / counted.sum(),
                100 * (projected - counted).sum() / counted.sum(),
            ),
        ),
        Mistake(
            "That divides by the projections. Divide by what was counted.",
            lambda projected, counted: np.multiply(_mape_and_bias(counted, projected), [1, -1]),
        ),
        Mistake(
            "Those are sums. Divide by the number of places.",
            lambda projected, counted: np.multiply(
                _mape_and_bias(projected, counted), len(counted)
            ),
        ),
        Mistake(
            "Those errors are in people. Turn each into a percent of its count first.",
            lambda projected, counted: (
                (projected - counted).abs().mean(),
                (projected - counted).mean(),
            ),
        ),
        Mistake(
            "The MAPE is right, but that bias is the error of the total. Average the places' own "
            "percent errors.",
            lambda projected, counted: (
                _mape_and_bias(projected, counted)[0],
                100 * (projected.sum() / counted.sum() - 1),
            ),
        ),
    ],
    working=lambda projected, counted, answer: (
        "The percent errors are "
        f"{', '.join(f'{error:+.1f}' for error in 100 * (projected / counted - 1))}.\n\n"
        f"Their mean is {answer[0]:.1f} without the signs, and {answer[1]:+.1f} with them."
    ),
    hints=[
        "Work out the percent error of every place in one line.",
        "The bias is the mean of those errors. The MAPE is the mean of their `.abs()`.",
    ],
    meaning="The bias is never larger than the MAPE. They are the same size only if no errors "
    "cancel.",
    absolute=0.06,
)


def _like_with_like(projection: float, head_count: float, missed: float) -> float:
    # The base was adjusted, so the count must be too. `missed` is a share of the true population.
    adjusted = head_count / (1 - missed)
    return 100 * (projection - adjusted) / adjusted


def _review(projection: int) -> Given:
    return {"projection": projection, "claimed_error": round(100 * (projection / 4700 - 1), 1)}


find_the_fault = Calculation(
    name="find_the_fault",
    title="Find the fault",
    question="In a made-up province, `projection` was made from a base adjusted for undercount. "
    "The next census found `head_count` people, and a survey showed that it left out the share "
    "`missed` of the true population. A reviewer reports an error of `claimed_error` percent. "
    "That is unfair. What is the fair percent error, with its sign, to one decimal place?",
    given={**_review(4950), "head_count": 4700, "missed": 0.08},
    vary=lambda generator: {
        **_review(jitter(generator, 4900, 0.025)),
        "missed": jitter(generator, 0.1, 0.2, 3),
    },
    answer_name="fair_error",
    solve=_like_with_like,
    mistakes=[
        Mistake(
            "That is the reviewer's figure. Does the count cover the same people as the "
            "projection?",
            lambda projection, head_count: 100 * (projection / head_count - 1),
        ),
        Mistake(
            "Nearly. `missed` is a share of the true population, so divide the count by `1 - "
            "missed`.",
            lambda projection, head_count, missed: (
                100 * (projection / head_count / (1 + missed) - 1)
            ),
        ),
        Mistake(
            "That makes the count smaller. The true population is larger than the enumerated one.",
            lambda projection, head_count, missed: (
                100 * (projection / head_count / (1 - missed) - 1)
            ),
        ),
        Mistake(
            "The right size, but the wrong sign. A projection that is too low has a negative "
            "error.",
            lambda projection, head_count, missed: -_like_with_like(projection, head_count, missed),
        ),
        Mistake(
            "That is the adjusted count. Now score the projection against it.",
            lambda head_count, missed: head_count / (1 - missed),
        ),
    ],
    hints=[
        "The projection includes the kind of people whom a census misses. The count does not.",
        "The census found the share `1 - missed` of the true population. Work that population out.",
    ],
    meaning="Comparing unlike counts can change the sign of an error, as well as its size.",
    absolute=0.06,
)


def _interval_of_total(children: np.ndarray, adults: np.ndarray) -> np.ndarray:
    # Add within each future first: the extremes of the two groups fall in different futures.
    return np.quantile(children + adults, [0.1, 0.9])


def _some_futures(generator: np.random.Generator) -> Given:
    # One group is sorted, and the other shuffled so that its extremes fall in the middle.
    adults = np.sort(jitter(generator, np.arange(600, 801, 20), 0.02))
    return {
        "children": np.sort(jitter(generator, np.arange(200, 401, 20), 0.04)),
        "adults": adults[[6, 4, 10, 8, 0, 9, 1, 2, 7, 3, 5]],
    }


read_an_interval = Calculation(
    name="read_an_interval",
    title="An interval for the total",
    question="`children` and `adults` hold the same eleven made-up futures of a town, in the same "
    "order. Give the low and the high end of the 80% interval for its whole population, as a list.",
    in_python="`np.quantile(values, [0.1, 0.9])` finds both quantiles of an array.",
    labels=["Low end", "High end"],
    given=_some_futures(np.random.default_rng(12)),
    vary=_some_futures,
    answer_name="town_interval",
    solve=_interval_of_total,
    mistakes=[
        Mistake(
            "That adds two intervals, as if both groups were low in the same future. Add the "
            "groups within each future first.",
            lambda children, adults: np.quantile([children, adults], [0.1, 0.9], axis=1).sum(
                axis=1
            ),
        ),
        Mistake(
            "That leaves out 20% at each end, so it is a 60% interval.",
            lambda children, adults: np.quantile(children + adults, [0.2, 0.8]),
        ),
        Mistake(
            "Those are the lowest and highest futures. Leave out a tenth at each end.",
            lambda children, adults: np.quantile(children + adults, [0, 1]),
        ),
        Mistake(
            "The right numbers in the wrong order. The low end comes first.",
            lambda children, adults: np.quantile(children + adults, [0.9, 0.1]),
        ),
        Mistake(
            "That puts the two groups in one long list. Add them, future by future.",
            lambda children, adults: np.quantile([*children, *adults], [0.1, 0.9]),
        ),
        Mistake(
            "That runs from the lowest future to the quantile 0.8. Leave out a tenth at each end.",
            lambda children, adults: np.quantile(children + adults, [0, 0.8]),
        ),
    ],
    working=lambda children, adults, answer: (
        "Add the two groups in each future, and sort the totals: "
        f"{', '.join(map(str, np.sort(children + adults)))}.\n\nLeave out the lowest and the "
        f"highest. The rest run from {answer[0]:.0f} to {answer[1]:.0f}."
    ),
    hints=[
        "First find the whole population in each of the futures.",
        "An 80% interval runs from the quantile 0.1 to the quantile 0.9. Among eleven sorted "
        "values, these are the second and the tenth.",
    ],
    meaning="The interval of a sum is usually narrower than the sum of the intervals, because "
    "errors partly cancel.",
)


def _coverage(lows: np.ndarray, highs: np.ndarray, outcomes: np.ndarray) -> float:
    inside = (lows <= outcomes) & (outcomes <= highs)
    return 100 * inside.mean()


def _past_intervals(generator: np.random.Generator) -> Given:
    # A coverage is a fraction, so students need different numbers of intervals to differ.
    count = generator.integers(11, 32)
    inside = generator.integers(2, count - 1)
    sides = [-1, 1, *[0] * inside, *generator.choice([-1, 1], count - inside - 2)]
    centres = jitter(generator, np.full(count, 500), 0.5)
    gaps = 45 * generator.permutation(sides) + generator.integers(-15, 16, count)
    return {"lows": centres - 25, "highs": centres + 25, "outcomes": centres + gaps}


keep_score = FunctionTask(
    name="keep_score",
    title="Keep score",
    question="Write a function that returns the coverage of some past intervals, in percent. It "
    "gets three arrays: their low ends, their high ends, and what happened. An outcome that equals "
    "an end counts as inside. To test two conditions on arrays, write `(a < b) & (b < c)`.",
    given={
        "lows": np.array([350, 698, 320, 315, 400, 340, 560, 283]),
        "highs": np.array([400, 748, 370, 365, 450, 390, 610, 333]),
        "outcomes": np.array([365, 729, 350, 346, 439, 408, 553, 278]),
    },
    other_cases=[
        {
            "lows": np.full(6, 10),
            "highs": np.full(6, 20),
            "outcomes": np.array([10, 12, 15, 18, 20, 21]),
        }
    ],
    vary=_past_intervals,
    answer_name="coverage_of",
    solve=_coverage,
    mistakes=[
        Mistake(
            "That checks only the high end. An outcome can also fall below the low end.",
            lambda highs, outcomes: 100 * (outcomes <= highs).mean(),
        ),
        Mistake(
            "That is the share outside. Coverage is the share inside.",
            lambda lows, highs, outcomes: 100 - _coverage(lows, highs, outcomes),
        ),
        Mistake(
            "That leaves out an outcome that equals an end. Use `<=`.",
            lambda lows, highs, outcomes: 100 * ((lows < outcomes) & (outcomes < highs)).mean(),
        ),
        Mistake(
            "That is the number of outcomes inside. Give it as a percent of them all.",
            lambda lows, highs, outcomes: ((lows <= outcomes) & (outcomes <= highs)).sum(),
        ),
        Mistake(
            "That counts every outcome. Both comparisons must hold, so join them with `&`.",
            lambda lows, highs, outcomes: 100 * ((lows <= outcomes) | (outcomes <= highs)).mean(),
        ),
        Mistake(
            "That checks only the low end. An outcome can also fall above the high end.",
            lambda lows, outcomes: 100 * (lows <= outcomes).mean(),
        ),
    ],
    absolute=0.06,
    working=lambda outcomes, answer: (
        f"{answer * len(outcomes) / 100:.0f} of the {len(outcomes)} outcomes lie between their "
        f"own two ends: 100 × {answer * len(outcomes) / 100:.0f} / {len(outcomes)} = {answer:.1f}."
    ),
    hints=[
        "Make two comparisons, each in brackets, and join them with `&`.",
        "The mean of an array of True and False is the share that are True.",
    ],
    meaning="If the coverage is well below the stated probability, the intervals are too narrow.",
)

what_variants_say = Choice(
    name="what_variants_say",
    title="What do the variants say?",
    question="A report has high, medium and low variants that differ only in fertility. All three "
    "give the same number of people aged 65+ in thirty years. What may a pension planner conclude?",
    options=[
        Option(
            "That number is almost certain, because the variants agree.",
            "They agree because they share their mortality and migration, which may both be wrong.",
        ),
        Option(
            "The report says nothing about how uncertain that number is.",
            "Those people are already born. Their number depends on mortality, migration and the "
            "base, and none of these was varied.",
            right=True,
        ),
        Option(
            "That number is as uncertain, in percent, as the total.",
            "The total's range comes from births. The old have other sources of error, of another "
            "size.",
        ),
        Option(
            "The report has a mistake, because the variants should differ at every age.",
            "In thirty years, fertility reaches only those under 30.",
        ),
    ],
    hints=["Which assumptions can change the number of people who are already alive?"],
)

missing_risk = Choice(
    name="missing_risk",
    title="What is missing?",
    question="Random futures vary fertility and life expectancy. Only five years after the "
    "launch, their 80% intervals miss the total in most countries. What is the likeliest cause?",
    options=[
        Option(
            "Too few futures were drawn",
            "More futures make the ends of an interval steadier. They do not make it wider.",
        ),
        Option(
            "Life expectancy changed far more than the futures allowed",
            "That changes the number of old people, slowly. In five years it seldom moves a total "
            "much.",
        ),
        Option(
            "An 80% interval should miss most of the time",
            "It should miss in about 20 countries out of 100.",
        ),
        Option(
            "People moved, and no future allowed for that",
            "Migration can change a total by several percent in five years, and every one of "
            "these futures sets it to zero.",
            right=True,
        ),
    ],
    hints=["A population changes in three ways. Which of them do the futures vary?"],
)

which_line = FaultHunt(
    name="which_line",
    title="Find the fault",
    question="A made-up province was projected to have {projection:,} thousand people, from a "
    "base that was adjusted for people missed. The next census enumerated {head_count:,} thousand, "
    "and missed {missed}% of the true population. This worksheet scores the projection.",
    given={"projection": 4950, "head_count": 4000, "missed": 10},
    vary=lambda generator: {
        "projection": jitter(generator, 4950, 0.04),
        "head_count": jitter(generator, 4000, 0.03),
    },
    lines=[
        Line(
            "adjusted",
            "The true population",
            lambda head_count, missed: head_count / (1 - missed / 100),
            Mistake(
                "That adds a share of the enumerated count. Those missed are a share of the true "
                "population, so divide by the share that was found.",
                lambda head_count, missed: head_count * (1 + missed / 100),
            ),
        ),
        Line(
            "gap",
            "The error, in thousands",
            lambda projection, adjusted: projection - adjusted,
            Mistake(
                "That compares an adjusted projection with the enumerated count.",
                lambda projection, head_count: projection - head_count,
            ),
        ),
        Line(
            "percent",
            "The percent error",
            lambda gap, adjusted: 100 * gap / adjusted,
            Mistake(
                "That divides by the projection. Divide by the true population.",
                lambda gap, projection: 100 * gap / projection,
            ),
            decimals=1,
        ),
    ],
    faulty="adjusted",
    hints=["Check the first line backwards: take the missed share from it. Is the count left?"],
)

progress = Progress(
    "12",
    one_error,
    size_and_lean,
    read_an_interval,
    keep_score,
    missing_risk,
    what_variants_say,
    which_line,
    task=task,
    retired=[find_the_fault],
)
