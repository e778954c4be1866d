"""Lesson 00: first steps."""

import pandas as pd

from popteach.exercises._checker.numeric import Calculation, Mistake
from popteach.exercises._checker.progress import Progress
from popteach.exercises._checker.variation import jitter
from popteach.exercises._checker.verbal import Choice, Option

__all__ = ["name_the_statement", "needs_ages", "next_census", "people_added", "progress"]


def _same_percentage(first: int, second: int) -> float:
    return second * (second / first)


next_census = Calculation(
    name="next_census",
    title="The next census",
    question="A made-up town had `first` people at one census, and `second` people ten years "
    "later. Suppose that it grows by the same **percentage** in the next ten years. How many "
    "people will it have then?",
    given={"first": 2000, "second": 3000},
    vary=lambda generator: {
        "first": 100 * jitter(generator, 20, 0.2),
        "second": 100 * jitter(generator, 30, 0.15),
    },
    answer_name="third",
    solve=_same_percentage,
    mistakes=[
        Mistake(
            "That is the same number of people added again. You also get it if you divide the "
            "gain by `second`. The percentage is the gain as a share of `first`. The town is "
            "larger now, so the same percentage is more people.",
            lambda first, second: 2 * second - first,
        ),
        Mistake(
            "That is only the people added. Add those who were there already.",
            lambda first, second: _same_percentage(first, second) - second,
        ),
        Mistake(
            "That is the second count again. Let the town grow from there.",
            lambda second: second,
        ),
        Mistake(
            "That is the factor of growth. Multiply the second count by it.",
            lambda first, second: second / first,
        ),
        Mistake(
            "That is the first count again. The factor is the second count divided by the first.",
            lambda first: first,
        ),
        Mistake(
            "That multiplies by the factor ten times. The factor already covers ten years.",
            lambda first, second: second * (second / first) ** 10,
        ),
        Mistake(
            "That adds the percentage as if it were people. Multiply by the factor of growth.",
            lambda first, second: second + 100 * (second / first - 1),
        ),
    ],
    working=lambda first, second, answer: (
        f"In ten years the town was multiplied by {second:,} / {first:,} = {second / first:.5g}."
        f"\n\nMultiply again: {second:,} × {second / first:.5g} = {answer:,.0f}."
    ),
    hints=[
        "By what factor was the town multiplied? Divide the second count by the first.",
        "Multiply the second count by that factor. In Python, `*` multiplies and `/` divides.",
    ],
    meaning="You have made your first projection.",
)


def _added_a_year(counts: pd.Series) -> float:
    return (counts.loc[1991] - counts.loc[1961]) / 30


_COUNTS = pd.Series({1961: 55.2, 1981: 87.1, 1991: 106.3})

people_added = Calculation(
    name="people_added",
    title="People added",
    question="`counts` holds a population in millions at three censuses. On average, how many "
    "million people were added each year from 1961 to 1991? Give two decimals or more.",
    given={"counts": _COUNTS},
    vary=lambda generator: {"counts": jitter(generator, _COUNTS, 0.08, 1)},
    answer_name="added_a_year",
    solve=_added_a_year,
    mistakes=[
        Mistake(
            "That is the gain over the whole period. How much is it for each year?",
            lambda counts: counts.loc[1991] - counts.loc[1961],
        ),
        Mistake(
            "That shares out the whole population of 1991. Subtract the people already there.",
            lambda counts: counts.loc[1991] / 30,
        ),
        Mistake(
            "That is ten times too large. From 1961 to 1991 is 30 years: divide the gain by that.",
            lambda counts: 10 * _added_a_year(counts),
        ),
        Mistake(
            "Division is done before subtraction. Put brackets round the subtraction.",
            lambda counts: counts.loc[1991] - counts.loc[1961] / 30,
        ),
        Mistake(
            "From 1961 to 1991 is 30 years: subtract one year from the other.",
            lambda counts: _added_a_year(counts) * 30 / 31,
        ),
        Mistake(
            "That divides by the number of gaps between censuses. Divide by the number of years.",
            lambda counts: 15 * _added_a_year(counts),
        ),
        Mistake(
            "That is only the last ten years. Start from 1961.",
            lambda counts: (counts.loc[1991] - counts.loc[1981]) / 10,
        ),
        Mistake(
            "That is close. Did you average the two periods, which differ in length, or round too "
            "far? Divide the whole gain from 1961 to 1991 by 30.",
            lambda counts: (counts.diff() / [1, 20, 10]).mean(),
        ),
        Mistake(
            "That is only the first twenty years. Go on to 1991.",
            lambda counts: (counts.loc[1981] - counts.loc[1961]) / 20,
        ),
        Mistake(
            "That is a percentage. The question asks for millions of people a year.",
            lambda counts: 100 * _added_a_year(counts) / counts.loc[1961],
        ),
        Mistake(
            "That adds the two counts. Subtract the earlier from the later.",
            lambda counts: (counts.loc[1991] + counts.loc[1961]) / 30,
        ),
    ],
    working=lambda counts, answer: (
        f"The gain is {counts.loc[1991]} − {counts.loc[1961]} = {30 * answer:.1f} million, in 30 "
        f"years.\n\n{30 * answer:.1f} / 30 = {answer:.3f} million a year."
    ),
    hints=[
        "Subtract the population of 1961 from that of 1991. In Python, `counts.loc[1991]` is the "
        "population in 1991.",
        "Put the subtraction in brackets, and divide by the number of years.",
    ],
    meaning="Carry that gain forward year after year and you have made an arithmetic projection.",
    absolute=0.005,
)

name_the_statement = Choice(
    name="name_the_statement",
    title="Name the statement",
    question="A report says: “If families stay at their present size and nobody moves, the town "
    "will have 80,000 people in 20 years. We do not expect either assumption to hold.” What is the "
    "80,000?",
    options=[
        Option(
            "An estimate",
            "An estimate is of a population that exists or has existed. This one lies in the "
            "future.",
        ),
        Option(
            "A projection",
            "It shows what follows from stated assumptions, whether or not they are likely.",
            right=True,
        ),
        Option(
            "A forecast",
            "A forecast is the projection that its authors think most likely. These authors say "
            "that they do not expect it.",
        ),
        Option(
            "A mistake",
            "Unlikely assumptions can be useful: they show what would happen if nothing changed.",
        ),
    ],
    hints=["Is it about the past or the future? Do its authors expect it to come true?"],
)

needs_ages = Choice(
    name="needs_ages",
    title="Which method?",
    question="A city has projected its total population along a curve. For which decision is that "
    "**not** enough?",
    options=[
        Option(
            "How much drinking water to supply",
            "Everyone needs water, so the total gives a good first answer.",
        ),
        Option(
            "How much rubbish to collect",
            "The amount of rubbish follows the total fairly well.",
        ),
        Option(
            "What grant to expect, if it is paid for each resident",
            "Every resident counts the same, so the total is all that you need.",
        ),
        Option(
            "How many primary teachers to train",
            "That depends on the number of children, which can fall while the total grows.",
            right=True,
        ),
    ],
    hints=["Which decision depends on how old the people are?"],
)

progress = Progress("00", next_census, people_added, name_the_statement, needs_ages)
