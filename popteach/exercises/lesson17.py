"""Lesson 17: projecting a place of one's own."""

import numpy as np
import pandas as pd

from popteach.exercises._checker.fault_hunt import FaultHunt, Line
from popteach.exercises._checker.numeric import Calculation, FunctionTask, Mistake
from popteach.exercises._checker.progress import Progress
from popteach.exercises._checker.variation import jitter
from popteach.exercises._checker.verbal import Choice, Option
from popteach.exercises._tasks.small_place import task

__all__ = [
    "borrow_fertility",
    "find_the_fault",
    "local_migration",
    "progress",
    "schools_to_build",
    "task",
    "what_a_backtest_shows",
    "when_to_borrow",
    "which_line",
]


def _local_tfr(children: float, women: float, national_ratio: float, national_tfr: float) -> float:
    local_ratio = children / women
    return national_tfr * local_ratio / national_ratio


borrow_fertility = Calculation(
    name="borrow_fertility",
    title="A TFR from one census",
    question="A made-up district has `children` under 5 and `women` aged 15–49. Its country has a "
    "child-woman ratio of `national_ratio` and a TFR of `national_tfr`. Take the TFR to be in "
    "proportion to that ratio. What is the district's TFR, to two decimal places?",
    given={"children": 31200, "women": 64000, "national_ratio": 0.39, "national_tfr": 2.3},
    vary=lambda generator: {
        "children": jitter(generator, 31200, 0.12),
        "national_tfr": jitter(generator, 2.8, 0.3, 1),
    },
    answer_name="district_tfr",
    solve=_local_tfr,
    mistakes=[
        Mistake(
            "The factor is upside down. More children per woman should give a higher TFR.",
            lambda children, women, national_ratio, national_tfr: (
                national_tfr * national_ratio * women / children
            ),
        ),
        Mistake(
            "That is the district's child-woman ratio. Now compare it with the country's.",
            lambda children, women: children / women,
        ),
        Mistake(
            "That is the factor. Apply it to the country's TFR.",
            lambda children, women, national_ratio: children / women / national_ratio,
        ),
        Mistake(
            "That multiplies by the district's ratio alone. Divide by the country's ratio too.",
            lambda children, women, national_tfr: national_tfr * children / women,
        ),
        Mistake(
            "The country's ratio was multiplied in. Divide by it.",
            lambda children, women, national_ratio, national_tfr: (
                national_tfr * children / women * national_ratio
            ),
        ),
        Mistake(
            "That uses women per child. The ratio is children per woman.",
            lambda children, women, national_ratio, national_tfr: (
                national_tfr * women / children / national_ratio
            ),
        ),
        Mistake(
            "That adds the difference between the ratios. Multiply by one divided by the other.",
            lambda children, women, national_ratio, national_tfr: (
                national_tfr + children / women - national_ratio
            ),
        ),
    ],
    working=lambda children, women, national_ratio, national_tfr, answer: (
        f"The district's ratio is {children:,.0f} / {women:,.0f} = {children / women:.4f}.\n\n"
        f"Its TFR is {national_tfr} × {children / women:.4f} / {national_ratio} = {answer:.2f}."
    ),
    hints=[
        "Divide the children by the women, and then by the country's ratio.",
        "The district's TFR is that many times the country's.",
    ],
    meaning="It is rough: missed children and newly arrived women both lower the ratio.",
    absolute=0.015,
)


def _net_rate(earlier: float, later: float, gap: float, natural_increase: float) -> float:
    growth_per_1000 = 1000 * np.log(later / earlier) / gap
    return growth_per_1000 - natural_increase


local_migration = Calculation(
    name="local_migration",
    title="Migration from two censuses",
    question="A made-up town grew from `earlier` to `later` people in `gap` years. Its births less "
    "its deaths were `natural_increase` per 1,000 people a year. Using the exponential growth "
    "rate, what was its net migration per 1,000 a year, to one decimal place?",
    given={"earlier": 182000, "later": 240000, "gap": 11, "natural_increase": 14},
    vary=lambda generator: {"later": jitter(generator, 240000, 0.06)},
    answer_name="town_net_rate",
    solve=_net_rate,
    also_right=[
        lambda earlier, later, gap, natural_increase: (
            2000 * (later - earlier) / (later + earlier) / gap - natural_increase
        )
    ],
    mistakes=[
        Mistake(
            "That is the whole growth rate. Part of it comes from births and deaths.",
            lambda earlier, later, gap: _net_rate(earlier, later, gap, 0),
        ),
        Mistake(
            "That uses the arithmetic rate, which is a share of the earlier count only.",
            lambda earlier, later, gap, natural_increase: (
                1000 * (later / earlier - 1) / gap - natural_increase
            ),
        ),
        Mistake(
            "That uses the geometric rate. The exponential rate takes a logarithm.",
            lambda earlier, later, gap, natural_increase: (
                1000 * ((later / earlier) ** (1 / gap) - 1) - natural_increase
            ),
        ),
        Mistake(
            "That growth rate is in percent, and the natural increase is per 1,000.",
            lambda earlier, later, gap, natural_increase: (
                100 * np.log(later / earlier) / gap - natural_increase
            ),
        ),
        Mistake(
            "That growth rate is per one person. Put it per 1,000, like the natural increase.",
            lambda earlier, later, gap, natural_increase: (
                np.log(later / earlier) / gap - natural_increase
            ),
        ),
        Mistake(
            "That adds the natural increase. It is part of the growth, so take it away.",
            lambda earlier, later, gap, natural_increase: _net_rate(
                earlier, later, gap, -natural_increase
            ),
        ),
        Mistake(
            "That is the growth of the whole period. Divide it by the years first.",
            lambda earlier, later, natural_increase: _net_rate(earlier, later, 1, natural_increase),
        ),
        Mistake(
            "That uses the logarithm to base 10. A growth rate needs the natural one, ln "
            "(`np.log` in Python).",
            lambda earlier, later, gap, natural_increase: (
                1000 * np.log10(later / earlier) / gap - natural_increase
            ),
        ),
        Mistake(
            "The two counts have changed places. Divide the later by the earlier.",
            lambda earlier, later, gap, natural_increase: _net_rate(
                later, earlier, gap, natural_increase
            ),
        ),
        Mistake(
            "That takes the censuses to be ten years apart. Look at `gap`.",
            lambda earlier, later, natural_increase: _net_rate(
                earlier, later, 10, natural_increase
            ),
        ),
    ],
    working=lambda earlier, later, gap, natural_increase, answer: (
        f"Growth is 1,000 × ln({later:,.0f} / {earlier:,.0f}) / {gap} = "
        f"{answer + natural_increase:.1f} per 1,000 a year.\n\n"
        f"Net migration is {answer + natural_increase:.1f} − {natural_increase} = {answer:.1f}."
    ),
    hints=[
        "Divide `later` by `earlier`, take the natural logarithm, and divide by `gap`. Multiply "
        "this rate by 1,000. In Python, the rate is `np.log(later / earlier) / gap`.",
        "Growth is natural increase plus net migration.",
    ],
    meaning="It is only what is left over, so a new boundary or a better count would also look "
    "like migration.",
    absolute=0.06,
)


def _schools(people: pd.Series, pupils_per_school: int, schools: int) -> float:
    # Ages 6 to 9 are four fifths of the group 5–9, and age 10 is one fifth of the next.
    pupils = 4 / 5 * people.loc[5] + 1 / 5 * people.loc[10]
    return max(np.ceil(pupils / pupils_per_school) - schools, 0)


def _schools_working(people: pd.Series, pupils_per_school: int, schools: int, answer: float) -> str:
    pupils = 4 / 5 * people.loc[5] + 1 / 5 * people.loc[10]
    filled = pupils / pupils_per_school
    return (
        f"Pupils = 4/5 × {people.loc[5]:,.0f} + 1/5 × {people.loc[10]:,.0f} = {pupils:,.0f}.\n\n"
        f"They fill {pupils:,.0f} / {pupils_per_school} = {filled:.2f} schools, so they need "
        f"{np.ceil(filled):.0f}. There are {schools} already, which leaves {answer:.0f} to build."
    )


_CHILDREN = pd.Series({0: 26400, 5: 24200, 10: 18300})

schools_to_build = FunctionTask(
    name="schools_to_build",
    title="Schools to build",
    question="Write a function that returns the number of new schools needed for all children aged "
    "6 to 10. It gets a Series of people in five-year groups, the most pupils that one school may "
    "have, and the schools that exist. Take people to be spread evenly within a group. If there "
    "are enough schools, return 0. `np.ceil(x)` rounds x up, and `max(x, 0)` gives the larger of "
    "x and 0.",
    given={"people": _CHILDREN, "pupils_per_school": 400, "schools": 35},
    other_cases=[
        {"people": _CHILDREN, "pupils_per_school": 250},
        {"schools": 90},
    ],
    vary=lambda generator: {
        "people": jitter(generator, _CHILDREN, 0.15),
        "schools": jitter(generator, 30, 0.4),
    },
    answer_name="new_schools",
    solve=_schools,
    mistakes=[
        Mistake(
            "That uses the group 5–9. Leave out the five-year-olds and add the ten-year-olds.",
            lambda people, pupils_per_school, schools: max(
                np.ceil(people.loc[5] / pupils_per_school) - schools, 0
            ),
        ),
        Mistake(
            "Round the schools up: the last few pupils need a school too.",
            lambda people, pupils_per_school, schools: max(
                round((0.8 * people.loc[5] + 0.2 * people.loc[10]) / pupils_per_school) - schools, 0
            ),
        ),
        Mistake(
            "That leaves out the ten-year-olds. They are a fifth of the group 10–14.",
            lambda people, pupils_per_school, schools: max(
                np.ceil(0.8 * people.loc[5] / pupils_per_school) - schools, 0
            ),
        ),
        Mistake(
            "That counts everyone aged 5 to 14. Take only a share of each group.",
            lambda people, pupils_per_school, schools: max(
                np.ceil(people.loc[5:10].sum() / pupils_per_school) - schools, 0
            ),
        ),
        Mistake(
            "Nobody can build part of a school. Round up with `np.ceil`.",
            lambda people, pupils_per_school, schools: max(
                (0.8 * people.loc[5] + 0.2 * people.loc[10]) / pupils_per_school - schools, 0
            ),
        ),
        Mistake(
            "That is all the schools required. Some exist already.",
            lambda people, pupils_per_school: _schools(people, pupils_per_school, 0),
        ),
        Mistake(
            "With more schools than are needed, that goes below zero. Use `max`.",
            lambda people, pupils_per_school, schools: (
                _schools(people, pupils_per_school, 0) - schools
            ),
        ),
        Mistake(
            "That counts the group 10–14, which is all that `.loc[6:10]` finds: the labels are 0, "
            "5 and 10. Take a share of the group 5–9 and a share of 10–14.",
            lambda people, pupils_per_school, schools: max(
                np.ceil(people.loc[10] / pupils_per_school) - schools, 0
            ),
        ),
    ],
    working=_schools_working,
    hints=[
        "The ages 6 to 10 take four years from one group and one from the next.",
        "Divide by the size of a school, round up with `np.ceil`, and take away what exists.",
    ],
    meaning="A standard by age follows the children, who need not grow with the total.",
)


def _scaled_migrants(national_migrants: float, national_people: float, town_people: float) -> float:
    # The draft borrowed a count. Only a rate carries over to a place of another size.
    yearly_rate = national_migrants / national_people
    return 5 * yearly_rate * town_people


find_the_fault = Calculation(
    name="find_the_fault",
    title="Find the fault",
    question="A made-up country of `national_people` gains `national_migrants` a year. A draft for "
    "a town of `town_people` says that it will 'follow the national pattern', and adds "
    "`draft_migrants` to the town in the first five-year cycle. Find the fault. How many net "
    "migrants should that cycle have, to the nearest person? Use the base populations as they are.",
    given={
        "national_people": 5_000_000,
        "national_migrants": 18000,
        "town_people": 240_000,
        "draft_migrants": 90000,
    },
    vary=lambda generator: {"town_people": 1000 * jitter(generator, 240, 0.3)},
    answer_name="town_migrants",
    solve=_scaled_migrants,
    mistakes=[
        Mistake(
            "That is the draft's figure. It sends all the country's migrants to one town.",
            lambda draft_migrants: draft_migrants,
        ),
        Mistake(
            "The right rate, but that is one year's migrants. The cycle has five.",
            lambda national_migrants, national_people, town_people: (
                national_migrants / national_people * town_people
            ),
        ),
        Mistake(
            "That is one year's migrants of the whole country. What is the town's share?",
            lambda national_migrants: national_migrants,
        ),
    ],
    hints=[
        "Compare the draft's migrants with the size of the town. Where did that number come from?",
        "Turn the country's migrants into a yearly rate, and apply it to the town for five years.",
    ],
    meaning="Borrow rates, never counts.",
    absolute=0.5,
)

when_to_borrow = Choice(
    name="when_to_borrow",
    title="Where to spend your effort",
    question="You are projecting a fast-growing factory town for twenty years, on its country's "
    "rates. You have time to replace one of them with local evidence. Which?",
    options=[
        Option(
            "Life expectancy",
            "A few years of life change the total little in twenty years, and mainly among the "
            "old.",
        ),
        Option(
            "The sex ratio at birth",
            "It is near 1.05 almost everywhere, and hardly changes the total.",
        ),
        Option(
            "Net migration",
            "The country's rate counts only those who cross its border. It leaves out everyone who "
            "moves to the town from the rest of the country.",
            right=True,
        ),
        Option(
            "The ages of mothers",
            "With the same TFR, other ages of mothers change the births only a little.",
        ),
    ],
    hints=["Which national rate leaves out most of what happens to a town?"],
)

which_line = FaultHunt(
    name="which_line",
    title="Find the fault",
    question="A made-up town grew from {earlier:,} to {later:,} people in 10 years. It has "
    "{births} births and {deaths} deaths per 1,000 people a year. This worksheet finds its net "
    "migrants in the next five years, if the rate stays the same and is applied to the later "
    "count.",
    given={"earlier": 80_000, "later": 104_000, "births": 21, "deaths": 6},
    vary=lambda draw: {"later": jitter(draw, 104_000, 0.04), "births": jitter(draw, 21, 0.1)},
    lines=[
        Line(
            "growth",
            "Exponential growth rate, per 1,000 a year",
            lambda earlier, later: 1000 * np.log(later / earlier) / 10,
            Mistake(
                "That is the arithmetic rate. The exponential rate takes a logarithm.",
                lambda earlier, later: 1000 * (later / earlier - 1) / 10,
            ),
            1,
        ),
        Line(
            "natural",
            "Natural increase, per 1,000 a year",
            lambda births, deaths: births - deaths,
            Mistake("That forgets the deaths.", lambda births: births),
            1,
        ),
        Line(
            "rate",
            "Net migration, per 1,000 a year",
            lambda growth, natural: growth - natural,
            Mistake(
                "That adds the natural increase, which is already part of the growth.",
                lambda growth, natural: growth + natural,
            ),
            1,
        ),
        Line(
            "migrants",
            "Net migrants in five years",
            lambda rate, later: 5 * rate / 1000 * later,
            Mistake(
                "That applies the rate to the earlier count.",
                lambda rate, earlier: 5 * rate / 1000 * earlier,
            ),
        ),
    ],
    faulty="growth",
    hints=["Work each line from the numbers printed above it, and stop where yours differs."],
)

what_a_backtest_shows = Choice(
    name="what_a_backtest_shows",
    title="A good total",
    question="You project a town from one census to the next, and your total is within 1% of the "
    "count. What have you shown?",
    options=[
        Option(
            "That your fertility and your migration were both about right",
            "Too many births and too few migrants can give the same total.",
        ),
        Option(
            "That the next ten years will also be within 1%",
            "One test is one case. Migration can change at any time.",
        ),
        Option(
            "That the number of school children was right too",
            "A right total can hide too many children and too few adults.",
        ),
        Option(
            "Only that your errors, added up, were small this time",
            "Errors can cancel. Compare the ages too, if the later census gives them.",
            right=True,
        ),
    ],
    hints=["Could two wrong assumptions give one right total?"],
)

progress = Progress(
    "17",
    when_to_borrow,
    borrow_fertility,
    local_migration,
    which_line,
    what_a_backtest_shows,
    schools_to_build,
    task=task,
    retired=[find_the_fault],
)
