"""Lesson 15: checking a planning report."""

import numpy as np
import pandas as pd

from popteach.exercises._checker.exercise import Given
from popteach.exercises._checker.fault_hunt import FaultHunt, Line
from popteach.exercises._checker.numeric import Calculation, FunctionTask, Mistake
from popteach.exercises._checker.progress import Progress
from popteach.exercises._checker.variation import jitter
from popteach.exercises._checker.verbal import Choice, Option
from popteach.exercises._tasks.check_a_draft import task

__all__ = [
    "find_the_slip",
    "match_the_periods",
    "more_births",
    "progress",
    "read_the_subscript",
    "score_at_a_census",
    "task",
    "truly_linear",
    "which_step",
]


def _straight_line(count_2001: float, count_2011: float) -> float:
    people_a_year = (count_2011 - count_2001) / 10
    return count_2011 + 25 * people_a_year


def _two_censuses(generator: np.random.Generator) -> Given:
    earlier = jitter(generator, 210_000, 0.2)
    return {"count_2001": earlier, "count_2011": round(earlier * generator.uniform(1.12, 1.25))}


truly_linear = Calculation(
    name="truly_linear",
    title="A method that really is linear",
    question="A made-up upazila had `count_2001` and `count_2011` people. Project it to 2036 by "
    "adding the same number of people each year. Give whole persons.",
    given={"count_2001": 210_400, "count_2011": 243_900},
    vary=_two_censuses,
    answer_name="linear_2036",
    solve=_straight_line,
    mistakes=[
        Mistake(
            "That multiplies by the same factor each year, which is geometric growth. Add the "
            "same number of people each year.",
            lambda count_2001, count_2011: count_2011 * (count_2011 / count_2001) ** 2.5,
        ),
        Mistake(
            "That starts from the count of 2001, but runs for only 25 years.",
            lambda count_2001, count_2011: count_2001 + 2.5 * (count_2011 - count_2001),
        ),
        Mistake(
            "That adds the gain between the censuses every five years. That gain took ten.",
            lambda count_2001, count_2011: count_2011 + 5 * (count_2011 - count_2001),
        ),
        Mistake(
            "That applies the decade's percentage to the larger base, so the increment has grown. "
            "Keep the same number of people a year.",
            lambda count_2001, count_2011: count_2011 * (1 + 2.5 * (count_2011 / count_2001 - 1)),
        ),
        Mistake(
            "That adds 35 years of growth to the count of 2011. How far is 2036 from 2011?",
            lambda count_2001, count_2011: count_2011 + 3.5 * (count_2011 - count_2001),
        ),
        Mistake(
            "That is the gain. Add it to the count of 2011.",
            lambda count_2001, count_2011: 2.5 * (count_2011 - count_2001),
        ),
        Mistake(
            "That adds the gain of ten years 25 times. First find the gain of one year.",
            lambda count_2001, count_2011: count_2011 + 25 * (count_2011 - count_2001),
        ),
        Mistake(
            "That adds 30 years of growth to the count of 2011. How far is 2036 from 2011?",
            lambda count_2001, count_2011: count_2011 + 3 * (count_2011 - count_2001),
        ),
        Mistake(
            "Only the count of 2001 was divided by 10. Put brackets round the subtraction.",
            lambda count_2001, count_2011: count_2011 + 25 * (count_2011 - count_2001 / 10),
        ),
    ],
    working=lambda count_2001, count_2011, answer: (
        f"Gain in a year = ({count_2011:,} − {count_2001:,}) / 10 = "
        f"{(count_2011 - count_2001) / 10:,.1f}.\n\nFrom 2011 to 2036 is 25 years: "
        f"{count_2011:,} + 25 × {(count_2011 - count_2001) / 10:,.1f} = {answer:,.0f}."
    ),
    hints=["Find the people gained in one year.", "Add that gain 25 times to the count of 2011."],
    meaning="A straight line adds the same number each year, so its growth rate slowly falls.",
)


def _alive_later(aged_60: float, years_lived: pd.Series) -> float:
    ratio = years_lived.loc[65] / years_lived.loc[60]
    return aged_60 * ratio


read_the_subscript = Calculation(
    name="read_the_subscript",
    title="Read the subscript",
    question="`years_lived` is part of the column ${}_5L_x$ of a made-up life table. `aged_60` "
    "people are aged 60–64. How many are alive five years later? Give whole persons.",
    given={
        "aged_60": 12_470,
        "years_lived": pd.Series({55: 412_300, 60: 386_500, 65: 348_200, 70: 294_600}),
    },
    vary=lambda generator: {"aged_60": jitter(generator, 12_470, 0.3)},
    answer_name="still_alive",
    solve=_alive_later,
    mistakes=[
        Mistake(
            "Nobody has died. Multiply by a survival ratio: the next row divided by this row.",
            lambda aged_60: aged_60,
        ),
        Mistake(
            "That is the ratio into 60–64. These people are moving out of it.",
            lambda aged_60, years_lived: aged_60 * years_lived.loc[60] / years_lived.loc[55],
        ),
        Mistake(
            "The ratio is upside down: a cohort cannot grow by dying.",
            lambda aged_60, years_lived: aged_60 * years_lived.loc[60] / years_lived.loc[65],
        ),
        Mistake(
            "Those are the deaths. The question asks for the survivors.",
            lambda aged_60, years_lived: aged_60 * (1 - years_lived.loc[65] / years_lived.loc[60]),
        ),
        Mistake(
            "That is the ratio out of 65–69. These people start in 60–64.",
            lambda aged_60, years_lived: aged_60 * years_lived.loc[70] / years_lived.loc[65],
        ),
        Mistake(
            "That is the survival ratio. Now apply it to the people.",
            lambda years_lived: years_lived.loc[65] / years_lived.loc[60],
        ),
    ],
    working=lambda aged_60, years_lived, answer: (
        f"Survival ratio = {years_lived[65]:,} / {years_lived[60]:,} = "
        f"{answer / aged_60:.4f}.\n\nSurvivors = {aged_60:,} × {answer / aged_60:.4f}, or about "
        f"{answer:,.0f}."
    ),
    hints=[
        "In five years these people will be 65–69.",
        "Divide the row that they move into by the row that they leave, and multiply by `aged_60`.",
    ],
    meaning="A survival ratio compares two rows of a life table, and is always below 1.",
)


def _migrants_a_cycle(
    count_2001: float, count_2011: float, yearly_births: float, yearly_deaths: float
) -> float:
    natural_increase = 10 * (yearly_births - yearly_deaths)
    in_ten_years = (count_2011 - count_2001) - natural_increase
    return in_ten_years / 2


def _vital_events(generator: np.random.Generator) -> Given:
    return {
        "count_2011": jitter(generator, 331_000, 0.01),
        "yearly_births": jitter(generator, 7600, 0.05),
        "yearly_deaths": jitter(generator, 1900, 0.1),
    }


match_the_periods = Calculation(
    name="match_the_periods",
    title="Match the periods",
    question="A made-up upazila had `count_2001` and `count_2011` people. Between the censuses "
    "it had `yearly_births` and `yearly_deaths` in each year. How many net migrants did it have in "
    "one five-year cycle? Give whole persons, negative if more left than came.",
    given={
        "count_2001": 302_000,
        "count_2011": 331_000,
        "yearly_births": 7600,
        "yearly_deaths": 1900,
    },
    vary=_vital_events,
    answer_name="migrants_a_cycle",
    solve=_migrants_a_cycle,
    mistakes=[
        Mistake(
            "That sets ten years of growth against five years of births and deaths.",
            lambda count_2001, count_2011, yearly_births, yearly_deaths: (
                count_2011 - count_2001 - 5 * (yearly_births - yearly_deaths)
            ),
        ),
        Mistake(
            "That is right for the ten years between the censuses. A cycle has five.",
            lambda count_2001, count_2011, yearly_births, yearly_deaths: (
                count_2011 - count_2001 - 10 * (yearly_births - yearly_deaths)
            ),
        ),
        Mistake(
            "That is all the growth of five years. Take away what births and deaths explain.",
            lambda count_2001, count_2011: (count_2011 - count_2001) / 2,
        ),
        Mistake(
            "The births and deaths are for one year, and the growth is for five.",
            lambda count_2001, count_2011, yearly_births, yearly_deaths: (
                (count_2011 - count_2001) / 2 - (yearly_births - yearly_deaths)
            ),
        ),
        Mistake(
            "That is right for one year. A cycle has five.",
            lambda count_2001, count_2011, yearly_births, yearly_deaths: (
                (count_2011 - count_2001) / 10 - (yearly_births - yearly_deaths)
            ),
        ),
        Mistake(
            "That adds the natural increase to the growth. Take it away.",
            lambda count_2001, count_2011, yearly_births, yearly_deaths: (
                (count_2011 - count_2001) / 2 + 5 * (yearly_births - yearly_deaths)
            ),
        ),
        Mistake(
            "The deaths have the wrong sign. Keep the brackets round births minus deaths.",
            lambda count_2001, count_2011, yearly_births, yearly_deaths: _migrants_a_cycle(
                count_2001, count_2011, yearly_births, -yearly_deaths
            ),
        ),
        Mistake(
            "That sets five years of growth against ten years of births and deaths.",
            lambda count_2001, count_2011, yearly_births, yearly_deaths: _migrants_a_cycle(
                count_2001, count_2011, 2 * yearly_births, 2 * yearly_deaths
            ),
        ),
        Mistake(
            "The births and deaths are for one year, and the growth is for ten.",
            lambda count_2001, count_2011, yearly_births, yearly_deaths: (
                count_2011 - count_2001 - (yearly_births - yearly_deaths)
            ),
        ),
        Mistake(
            "That has one year of births and deaths for ten years of growth. Multiply them by 10 "
            "before you halve.",
            lambda count_2001, count_2011, yearly_births, yearly_deaths: _migrants_a_cycle(
                count_2001, count_2011, yearly_births / 10, yearly_deaths / 10
            ),
        ),
    ],
    working=lambda count_2001, count_2011, yearly_births, yearly_deaths, answer: (
        f"Growth in ten years = {count_2011:,} − {count_2001:,} = {count_2011 - count_2001:,}.\n\n"
        f"Births − deaths in ten years = 10 × ({yearly_births:,} − {yearly_deaths:,}) = "
        f"{10 * (yearly_births - yearly_deaths):,}.\n\nGrowth minus this is {2 * answer:,.0f} net "
        f"migrants in ten years. Halve it for one cycle: {answer:,.0f}."
    ),
    hints=[
        "Put the growth, the births and the deaths on the same ten years.",
        "Net migrants are the growth less the natural increase. Then halve them.",
    ],
    meaning="A place can grow and still lose migrants, if births exceed deaths by enough.",
    absolute=1,
)


def _mended_series(worksheet: pd.Series, yearly_rate: float) -> float:
    # Every row after the slip inherits it, so go back to the base.
    return worksheet.loc[2011] * (1 + yearly_rate) ** 30


def _worksheet(base: int, rate: float, slip_year: int) -> Given:
    years = np.arange(2011, 2042, 5)
    totals = base * (1 + rate) ** (years - 2011 - 3 * (years >= slip_year))
    return {"worksheet": pd.Series(totals.round().astype(np.int64), years), "yearly_rate": rate}


find_the_slip = Calculation(
    name="find_the_slip",
    title="Find the slip",
    question="`worksheet` is a made-up geometric projection at `yearly_rate`, in which each row "
    "was computed from the one before. One step is wrong. Find it and mend it. What should the "
    "population of 2041 be? Give whole persons.",
    given=_worksheet(254_300, 0.012, 2026),
    vary=lambda generator: _worksheet(
        jitter(generator, 254_300, 0.3),
        round(generator.uniform(0.009, 0.018), 3),
        int(generator.choice([2021, 2026, 2031])),
    ),
    answer_name="mended_2041",
    solve=_mended_series,
    mistakes=[
        Mistake(
            "That is the worksheet's figure. Its last step is right, but it inherits a slip.",
            lambda worksheet: worksheet.loc[2041],
        ),
        Mistake(
            "That is arithmetic growth. The worksheet compounds its rate.",
            lambda worksheet, yearly_rate: worksheet.loc[2011] * (1 + 30 * yearly_rate),
        ),
        Mistake(
            "The rate is for one year, and each step has five.",
            lambda worksheet, yearly_rate: worksheet.loc[2011] * (1 + yearly_rate) ** 6,
        ),
        Mistake(
            "That is exponential growth. The worksheet multiplies by 1 + the rate once a year.",
            lambda worksheet, yearly_rate: worksheet.loc[2011] * np.exp(30 * yearly_rate),
        ),
        Mistake(
            "That is the year of the slip. Now give the right population for 2041.",
            lambda worksheet: (worksheet / worksheet.shift(1)).idxmin(),
        ),
    ],
    hints=[
        "Divide each row by the row before it, to get the factor of each step. They should be "
        "equal. In Python, `worksheet / worksheet.shift(1)` gives them all.",
        "Start again from any row before the odd step.",
    ],
    meaning="In a chain of steps, one slip spoils every figure after it.",
)


def _percent_error(for_2021: float, for_2026: float, counted_2022: float) -> float:
    for_2022 = for_2021 + (for_2026 - for_2021) / 5
    return 100 * (for_2022 - counted_2022) / counted_2022


score_at_a_census = FunctionTask(
    name="score_at_a_census",
    title="Score a projection at a census",
    question="A projection gives figures for 2021 and 2026, but the census came in 2022. Write a "
    "function that reads 2022 off the straight line between them, and returns its error as a "
    "percentage of the count: positive if the projection was too high. Do not round.",
    given={"for_2021": 310_000, "for_2026": 345_000, "counted_2022": 296_000},
    other_cases=[{"counted_2022": 352_000}],
    vary=lambda generator: {"for_2021": jitter(generator, 310_000, 0.02)},
    answer_name="census_error",
    solve=_percent_error,
    mistakes=[
        Mistake(
            "That compares 2021 with 2022. Move the projection on by one year first.",
            lambda for_2021, counted_2022: _percent_error(for_2021, for_2021, counted_2022),
        ),
        Mistake(
            "That is halfway between the two years. The census came one fifth of the way.",
            lambda for_2021, for_2026, counted_2022: (
                100 * ((for_2021 + for_2026) / 2 / counted_2022 - 1)
            ),
        ),
        Mistake(
            "That divides by the projection. Divide by the count.",
            lambda for_2021, for_2026, counted_2022: (
                100 * (1 - counted_2022 / (0.8 * for_2021 + 0.2 * for_2026))
            ),
        ),
        Mistake(
            "That is the error in people. Give it as a percentage of the count.",
            lambda for_2021, for_2026, counted_2022: 0.8 * for_2021 + 0.2 * for_2026 - counted_2022,
        ),
        Mistake(
            "That is four fifths of the way to 2026. The census came one fifth of the way.",
            lambda for_2021, for_2026, counted_2022: _percent_error(
                for_2026, for_2021, counted_2022
            ),
        ),
        Mistake(
            "That is the projection as a percentage of the count. Take away 100.",
            lambda for_2021, for_2026, counted_2022: (
                100 + _percent_error(for_2021, for_2026, counted_2022)
            ),
        ),
        Mistake(
            "That is the projection for 2022. Now find its error.",
            lambda for_2021, for_2026: 0.8 * for_2021 + 0.2 * for_2026,
        ),
    ],
    working=lambda for_2021, for_2026, counted_2022, answer: (
        f"For 2022: {for_2021:,} + ({for_2026:,} − {for_2021:,}) / 5 = "
        f"{0.8 * for_2021 + 0.2 * for_2026:,.0f}.\n\nError = 100 × "
        f"({0.8 * for_2021 + 0.2 * for_2026:,.0f} − {counted_2022:,}) / {counted_2022:,} = "
        f"{answer:.2f}%."
    ),
    hints=[
        "Add one fifth of the change from 2021 to 2026 to the figure for 2021.",
        "Subtract the count, divide by the count, and multiply by 100.",
    ],
    meaning="A fair score compares the projection and the count on the same date.",
)

more_births = Choice(
    name="more_births",
    title="Three times the births",
    question="A planner finds net migrants as a residual: growth − (births − deaths), all for "
    "the same five years. She then adds the same births, deaths and migrants in every cycle. "
    "Later she learns that there were three times as many births as she thought, and repeats "
    "all the work. What happens to her projected total?",
    options=[
        Option(
            "It rises by the extra births",
            "It would if migration stayed the same, but her migration depends on the births.",
        ),
        Option(
            "It stays where it was, in every cycle",
            "The residual falls by just as much as the births rise. Her method is a straight line "
            "through two counts, whatever the components are.",
            right=True,
        ),
        Option(
            "It rises ever faster, as the children become parents",
            "That needs birth rates applied to women. Her births are a fixed number.",
        ),
        Option(
            "It falls, because net migration turns negative",
            "Net migration may well turn negative, but the extra births make up for it exactly.",
        ),
    ],
    hints=["Write births − deaths + migrants, and put the residual's formula in for migrants."],
)

which_step = FaultHunt(
    name="which_step",
    title="Find the fault in a report",
    question="A made-up upazila had {earlier:,} people in 2001 and {later:,} in 2011. A report "
    "borrows a birth rate of {birth_rate} and a death rate of {death_rate} per 1,000 a year, and "
    "applies them to the mean of the two counts. It keeps the same numbers of births, deaths and "
    "migrants for 2011–2016.",
    given={"earlier": 240_000, "later": 266_000, "birth_rate": 24, "death_rate": 7},
    vary=lambda draw: {
        "earlier": jitter(draw, 240_000, 0.02),
        "later": jitter(draw, 266_000, 0.02),
        "birth_rate": jitter(draw, 24, 0.1),
    },
    lines=[
        Line(
            "births",
            "Births in five years",
            lambda earlier, later, birth_rate: 5 * (earlier + later) / 2 * birth_rate / 1000,
            Mistake(
                "That applies the rate to the count of 2011, and not to the mean.",
                lambda later, birth_rate: 5 * later * birth_rate / 1000,
            ),
        ),
        Line(
            "deaths",
            "Deaths in five years",
            lambda earlier, later, death_rate: 5 * (earlier + later) / 2 * death_rate / 1000,
            Mistake(
                "Those are the deaths of ten years.",
                lambda earlier, later, death_rate: 5 * (earlier + later) * death_rate / 1000,
            ),
        ),
        Line(
            "migrants",
            "Net migrants in five years",
            lambda earlier, later, births, deaths: (later - earlier) / 2 - (births - deaths),
            Mistake(
                "That sets ten years of growth against five years of births and deaths.",
                lambda earlier, later, births, deaths: later - earlier - (births - deaths),
            ),
        ),
        Line(
            "in_2016",
            "People in 2016",
            lambda later, births, deaths, migrants: later + births - deaths + migrants,
            Mistake(
                "The deaths were never taken away.",
                lambda later, births, migrants: later + births + migrants,
            ),
        ),
    ],
    faulty="in_2016",
    hints=[
        "Start with the mean of the two counts. Every line is for five years.",
        "Net migrants are half the growth between the censuses, minus (births − deaths).",
    ],
)

progress = Progress(
    "15",
    match_the_periods,
    truly_linear,
    read_the_subscript,
    more_births,
    score_at_a_census,
    which_step,
    task=task,
    retired=[find_the_slip],
)
