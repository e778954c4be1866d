"""Lesson 14: annual steps."""

import numpy as np
import pandas as pd

from popteach.exercises._checker.exercise import Given
from popteach.exercises._checker.fault_hunt import FaultHunt, Line
from popteach.exercises._checker.numeric import Calculation, FunctionTask, Mistake
from popteach.exercises._checker.progress import Progress
from popteach.exercises._checker.variation import jitter
from popteach.exercises._checker.verbal import Choice, Option
from popteach.exercises._tasks.two_ways_of_ageing import task

__all__ = [
    "better_check",
    "between_cycles",
    "leaking_top",
    "line_hits_zero",
    "one_group",
    "progress",
    "slow_to_leave",
    "task",
    "which_line",
]


def _equation_a(groups: pd.Series, dying: pd.Series) -> float:
    living = groups * (1 - dying)
    return living.loc[60] / 5 + 4 * living.loc[65] / 5


_GROUPS = pd.Series({60: 3900, 65: 2700, 70: 1800})

one_group = Calculation(
    name="one_group",
    title="One year on",
    question="`groups` holds three five-year age groups of a made-up country, in thousands, and "
    "`dying` their death rates per person per year. By equation A, how many thousand are aged "
    "65–69 one year later? Give a whole number.",
    given={"groups": _GROUPS, "dying": pd.Series({60: 0.021, 65: 0.034, 70: 0.052})},
    vary=lambda generator: {"groups": jitter(generator, _GROUPS, 0.1)},
    answer_name="aged_65_next_year",
    solve=_equation_a,
    mistakes=[
        Mistake("That leaves out the deaths.", lambda groups: groups[60] / 5 + 4 * groups[65] / 5),
        Mistake(
            "The shares are swapped. In one year, a fifth move up and four fifths stay.",
            lambda groups, dying: (groups * (1 - dying)).loc[:65] @ np.array([0.8, 0.2]),
        ),
        Mistake(
            "Nobody leaves for 70–74 in that sum. Only the open group keeps all its survivors.",
            lambda groups, dying: (groups * (1 - dying)).loc[:65] @ np.array([0.2, 1]),
        ),
        Mistake(
            "Those who move up die at the rate of the group that they come from.",
            lambda groups, dying: (groups[60] / 5 + 4 * groups[65] / 5) * (1 - dying[65]),
        ),
        Mistake(
            "Those are the people who stay. Add those who move up from 60–64.",
            lambda groups, dying: 4 * groups[65] * (1 - dying[65]) / 5,
        ),
        Mistake(
            "That is the group 70–74 one year later. People come into 65–69 from 60–64.",
            lambda groups, dying: (groups * (1 - dying)).loc[65:] @ np.array([0.2, 0.8]),
        ),
        Mistake(
            "Those are the people who die. The survivors are the group times 1 minus its rate.",
            lambda groups, dying: (groups * dying).loc[:65] @ np.array([0.2, 0.8]),
        ),
        Mistake(
            "Those are all the survivors of 65–69. A fifth of them leave, and others arrive.",
            lambda groups, dying: groups[65] * (1 - dying[65]),
        ),
        Mistake(
            "A fifth of the survivors of 65–69 must leave for 70–74. Also, some of those who come "
            "from 60–64 die.",
            lambda groups, dying: groups[65] * (1 - dying[65]) + groups[60] / 5,
        ),
        Mistake(
            "Nobody arrives from 60–64 in that sum. Also, take the deaths away first: it is a "
            "fifth of the survivors who move up.",
            lambda groups, dying: groups[65] * (1 - dying[65] - 1 / 5),
        ),
    ],
    working=lambda groups, dying, answer: (
        f"Moving up from 60–64: {groups[60]:,} × (1 − {dying[60]}) / 5 = "
        f"{groups[60] * (1 - dying[60]) / 5:,.1f}.\n\nStaying in 65–69: 4 × {groups[65]:,} × (1 − "
        f"{dying[65]}) / 5 = {0.8 * groups[65] * (1 - dying[65]):,.1f}.\n\nTogether: {answer:,.1f}."
    ),
    hints=[
        "Multiply each group by 1 minus its own death rate.",
        "Add a fifth of the survivors of 60–64 to four fifths of the survivors of 65–69.",
    ],
    meaning="The model takes each of a group's five ages to hold a fifth of its people.",
    relative=0,
    absolute=1,
)


def _zero_year(death_rates: pd.Series) -> float:
    a, b = np.polyfit(death_rates.index, death_rates, 1)
    return -b / a


def _zero_year_worked(death_rates: pd.Series, answer: float) -> str:
    a, b = np.polyfit(death_rates.index, death_rates, 1)
    return (
        f"The line has the slope a = {a:.6f} and the intercept b = {b:,.3f}.\n\n"
        f"It is zero when a × t + b = 0, so t = {b:,.3f} / {-a:.6f} = {answer:.1f}."
    )


def _zero_from_ends(death_rates: pd.Series) -> float:
    return _zero_year(death_rates.iloc[[0, -1]])


_FALLING = pd.Series({2001: 16.4, 2004: 12.6, 2007: 11.1, 2010: 10.3, 2013: 8.4, 2016: 8.1})

line_hits_zero = Calculation(
    name="line_hits_zero",
    title="When the line reaches zero",
    question="`death_rates` holds a made-up series of deaths per 1,000 children, by year. Fit a "
    "straight line by least squares. In which year does the line reach zero? Give one decimal, as "
    "in 2040.5.",
    given={"death_rates": _FALLING},
    vary=lambda generator: {"death_rates": jitter(generator, _FALLING, 0.05, 1)},
    answer_name="zero_year",
    solve=_zero_year,
    mistakes=[
        Mistake("That line joins the first and last points. Fit all the points.", _zero_from_ends),
        Mistake(
            "That is the number of years after the first. Give the year itself.",
            lambda death_rates: _zero_year(death_rates) - death_rates.index[0],
        ),
        Mistake(
            "The slope is right, but the line does not pass through the last point.",
            lambda death_rates: (
                death_rates.index[-1]
                - death_rates.iloc[-1] / np.polyfit(death_rates.index, death_rates, 1)[0]
            ),
        ),
        Mistake(
            "That fits the year to the rate. Fit the rate to the year. In Python, the years come "
            "first in `np.polyfit`.",
            lambda death_rates: np.polyfit(death_rates, death_rates.index, 1)[1],
        ),
        Mistake(
            "That is the intercept: the line's value in the year 0. Find where its value is 0.",
            lambda death_rates: np.polyfit(death_rates.index, death_rates, 1)[1],
        ),
    ],
    working=_zero_year_worked,
    hints=[
        "The line is a × t + b, where t is the year. Take the mean year from each year, and the "
        "mean rate from each rate. Multiply these in pairs and add. Divide by the sum of the "
        "squares of the years' differences: that is a. Then b is the mean rate minus a × the mean "
        "year. In Python, `np.polyfit(years, values, 1)` gives a and then b.",
        "Solve a × t + b = 0. Keep every digit of a and b.",
    ],
    meaning="After that year the death rate is negative, so the model would create children.",
    relative=0,
    absolute=0.1,
)


def _still_there(cohort_size: int, steps: int) -> float:
    # To be still in the first group, a person must stay at every step.
    return cohort_size * (4 / 5) ** steps


slow_to_leave = FunctionTask(
    name="slow_to_leave",
    title="Those who never grow up",
    question="A cohort of `cohort_size` people fills the group 10–14, and none of them dies. Write "
    "a function that returns how many of them equation A still has in that group after `steps` "
    "years.",
    given={"cohort_size": 16000, "steps": 10},
    other_cases=[{"steps": 1}, {"steps": 3}, {"steps": 5}],
    vary=lambda generator: {"cohort_size": jitter(generator, 16000, 0.2)},
    answer_name="left_behind",
    solve=_still_there,
    mistakes=[
        Mistake(
            "That takes away a fifth of the first number every year, and goes below zero. The "
            "model moves a fifth of those who are left.",
            lambda cohort_size, steps: cohort_size * (1 - steps / 5),
        ),
        Mistake(
            "That is what really happens. The model moves a fifth of those who are left, not a "
            "fifth of the first number.",
            lambda cohort_size, steps: cohort_size * max(1 - steps / 5, 0),
        ),
        Mistake(
            "A fifth is the share who move. What share stays?",
            lambda cohort_size, steps: cohort_size * 0.2**steps,
        ),
        Mistake(
            "Those are the people who have left the group. Count those still in it.",
            lambda cohort_size, steps: cohort_size * (1 - 0.8**steps),
        ),
        Mistake("That is the share. Multiply it by the cohort's size.", lambda steps: 0.8**steps),
        Mistake(
            "That is right for one step. Four fifths stay at each of the `steps`.",
            lambda cohort_size: cohort_size * 0.8,
        ),
        Mistake(
            "That multiplies by the number of steps. Repeating a share needs a power, `**`.",
            lambda cohort_size, steps: cohort_size * 0.8 * steps,
        ),
    ],
    working=lambda cohort_size, steps, answer: (
        f"After one step {cohort_size:,} × 0.8 = {0.8 * cohort_size:,.0f} are left. Each step "
        f"multiplies by 0.8 again.\n\nAfter {steps} steps: {cohort_size:,} × {0.8**steps:.5f} = "
        f"{answer:,.0f}."
    ),
    hints=["How many are still there after one step?", "Each later step keeps the same share."],
    meaning="In truth all have left after five years. In the model some never leave.",
)


def _equation_b(oldest: pd.Series, oldest_rates: pd.Series) -> float:
    # The draft used equation A, so a fifth of the open group's survivors vanished.
    alive = oldest * (1 - oldest_rates)
    return alive[80] / 5 + alive[85]


def _draft(oldest: pd.Series) -> Given:
    rates = pd.Series({80: 0.11, 85: 0.19})
    drafted = round((oldest * (1 - rates)) @ np.array([0.2, 0.8]))
    return {"oldest": oldest, "oldest_rates": rates, "drafted": drafted}


_OLDEST = pd.Series({80: 93000, 85: 61000})

leaking_top = Calculation(
    name="leaking_top",
    title="Find the fault",
    question="`oldest` holds the groups 80–84 and 85+ of a made-up city, and `oldest_rates` their "
    "death rates per person per year. A student's program takes one annual step and gets `drafted` "
    "people aged 85+. Find its fault, and give the right number, in persons.",
    given=_draft(_OLDEST),
    vary=lambda generator: _draft(jitter(generator, _OLDEST, 0.15)),
    answer_name="aged_85_next_year",
    solve=_equation_b,
    mistakes=[
        Mistake(
            "That is the student's result. Where does it send a fifth of those aged 85+?",
            lambda drafted: drafted,
        ),
        Mistake(
            "In one year only a fifth of those aged 80–84 reach 85.",
            lambda oldest, oldest_rates: (oldest * (1 - oldest_rates)).sum(),
        ),
        Mistake(
            "Nobody moves out of the open group, but some of its people die.",
            lambda oldest, oldest_rates: oldest[80] * (1 - oldest_rates[80]) / 5 + oldest[85],
        ),
        Mistake(
            "That leaves out the deaths in both groups.", lambda oldest: oldest[80] / 5 + oldest[85]
        ),
        Mistake(
            "Those are the open group's own survivors. Add those who move up from 80–84.",
            lambda oldest, oldest_rates: oldest[85] * (1 - oldest_rates[85]),
        ),
        Mistake(
            "Those who move up die at the rate of the group that they come from.",
            lambda oldest, oldest_rates: (oldest[80] / 5 + oldest[85]) * (1 - oldest_rates[85]),
        ),
    ],
    hints=[
        "Try equation A, and compare with `drafted`.",
        "The open group needs equation B: it keeps all its own survivors.",
    ],
    meaning="With equation B, death is the only way out of the population.",
)

better_check = Choice(
    name="better_check",
    title="What would convince you?",
    question="A model's lines are fitted to data for 2001–2015, and its totals for those years are "
    "close to the official ones. You need its number of people aged 65+ in 2040. Which further "
    "check tells you most about that figure?",
    options=[
        Option(
            "Compare its age groups for 2022 with that year's census",
            "This tests years that the model has not seen, and the ages that you need.",
            right=True,
        ),
        Option(
            "Compare its totals for 2001–2015 with a second official series",
            "They would still be errors in the total, in years that were used for the fit.",
        ),
        Option(
            "Compare its total for 2040 with the total of the UN's projection",
            "Neither is an observation, and equal totals can hide very different ages.",
        ),
        Option(
            "Check that its age groups for 2040 add up to its total",
            "The total is their sum, so this check cannot fail.",
        ),
    ],
    hints=["A good check uses data that the model has not seen, on the quantity that you need."],
)

which_line = FaultHunt(
    name="which_line",
    title="Find the fault",
    question="A made-up city has {younger:,} people aged 80–84, whose death rate is {rate}, and "
    "{older:,} aged 85+, whose death rate is {open_rate}. This worksheet takes one annual step.",
    given={"younger": 93_000, "older": 61_000, "rate": 0.11, "open_rate": 0.19},
    vary=lambda draw: {"younger": jitter(draw, 93_000, 0.15), "older": jitter(draw, 61_000, 0.15)},
    lines=[
        Line(
            "alive",
            "Survivors of 80–84",
            lambda younger, rate: younger * (1 - rate),
            Mistake(
                "That uses the death rate of 85+. People die at the rate of the group they are in.",
                lambda younger, open_rate: younger * (1 - open_rate),
            ),
        ),
        Line(
            "arriving",
            "Those of them who move up",
            lambda alive: alive / 5,
            Mistake("That is a fifth of the group before its deaths.", lambda younger: younger / 5),
        ),
        Line(
            "staying",
            "Survivors of 85+",
            lambda older, open_rate: older * (1 - open_rate),
            Mistake("That uses the death rate of 80–84.", lambda older, rate: older * (1 - rate)),
        ),
        Line(
            "oldest",
            "Aged 85+ one year later",
            lambda arriving, staying: arriving + staying,
            Mistake(
                "That is equation A, which loses a fifth of the open group.",
                lambda arriving, staying: arriving + 0.8 * staying,
            ),
        ),
    ],
    faulty="oldest",
    hints=["Work each line from the lines above it, as they are printed."],
)


def _between(in_2025: pd.Series, in_2030: pd.Series) -> float:
    # Those aged 12 in 2027 are 10 in 2025, and 15 in 2030.
    return in_2025.loc[10] + 2 / 5 * (in_2030.loc[15] - in_2025.loc[10])


_PUPILS = {
    "in_2025": pd.Series({10: 5200, 12: 4100, 15: 3900}),
    "in_2030": pd.Series({10: 4400, 12: 4700, 15: 4950}),
}

between_cycles = Calculation(
    name="between_cycles",
    title="A year between two results",
    question="`in_2025` and `in_2030` hold three single ages from a made-up town's projection. "
    "Interpolate along the cohort: how many children are aged 12 in 2027?",
    given=_PUPILS,
    vary=lambda draw: {name: jitter(draw, counts, 0.04) for name, counts in _PUPILS.items()},
    answer_name="aged_12_in_2027",
    solve=_between,
    mistakes=[
        Mistake(
            "That joins two different cohorts, both aged 12. How old is your cohort in 2025?",
            lambda in_2025, in_2030: 0.6 * in_2025[12] + 0.4 * in_2030[12],
        ),
        Mistake(
            "The right cohort, but that is its size in 2028. Go two fifths of the way, not three.",
            lambda in_2025, in_2030: 0.4 * in_2025[10] + 0.6 * in_2030[15],
        ),
        Mistake(
            "That is the right cohort in 2025. Its size changes a little each year.",
            lambda in_2025: in_2025[10],
        ),
        Mistake(
            "The right cohort, but 2027 is not halfway from 2025 to 2030.",
            lambda in_2025, in_2030: (in_2025[10] + in_2030[15]) / 2,
        ),
        Mistake(
            "That is the mean of two different cohorts. Follow the one that is 12 in 2027.",
            lambda in_2025, in_2030: (in_2025[12] + in_2030[12]) / 2,
        ),
        Mistake(
            "That is one year's change. From 2025 to 2027 there are two.",
            lambda in_2025, in_2030: 0.8 * in_2025[10] + 0.2 * in_2030[15],
        ),
    ],
    working=lambda in_2025, in_2030, answer: (
        f"Those aged 12 in 2027 are 10 in 2025, and 15 in 2030. Two of the five years have passed."
        f"\n\n{in_2025[10]:,} + 2/5 × ({in_2030[15]:,} − {in_2025[10]:,}) = {answer:,.0f}."
    ),
    hints=[
        "How old are these children in 2025, and in 2030?",
        "Start from their number in 2025, and add two fifths of its change.",
    ],
    meaning="A large cohort stays large as it ages. A line for one age would miss it.",
    absolute=0.5,
)

progress = Progress(
    "14",
    one_group,
    which_line,
    line_hits_zero,
    better_check,
    slow_to_leave,
    between_cycles,
    task=task,
    retired=[leaking_top],
)
