"""Lesson 04: the components of change."""

import numpy as np
import pandas as pd

from popteach.exercises._checker.exercise import Given
from popteach.exercises._checker.fault_hunt import FaultHunt, Line
from popteach.exercises._checker.numeric import Calculation, FunctionTask, Mistake
from popteach.exercises._checker.progress import Progress
from popteach.exercises._checker.variation import jitter
from popteach.exercises._checker.verbal import Choice, Option
from popteach.exercises._tasks.five_years_births import task

__all__ = [
    "children_per_woman",
    "crude_birth_rate",
    "find_the_fault",
    "missing_component",
    "move_a_census",
    "progress",
    "task",
    "two_districts",
    "which_line",
]


def _residual(first_count: float, second_count: float, born: float, died: float) -> float:
    natural_increase = born - died
    return second_count - first_count - natural_increase


_TOWN = {"first_count": 412_000, "second_count": 447_000, "born": 96_000, "died": 27_000}

missing_component = Calculation(
    name="missing_component",
    title="The missing component",
    question="A made-up district had `first_count` people at one census and `second_count` at the "
    "next. In between, `born` people were born and `died` people died. What was the number of net "
    "migrants, in persons? Give a loss as a negative number.",
    given=_TOWN,
    vary=lambda generator: {name: jitter(generator, _TOWN[name], 0.03) for name in _TOWN},
    answer_name="net_migrants",
    solve=_residual,
    mistakes=[
        Mistake(
            "That is the whole change. How much of it do births and deaths explain?",
            lambda first_count, second_count: second_count - first_count,
        ),
        Mistake("That is the natural increase.", lambda born, died: born - died),
        Mistake(
            "The size is right. But did the district grow by more than its natural increase, or "
            "by less?",
            lambda first_count, second_count, born, died: first_count + born - died - second_count,
        ),
        Mistake(
            "That subtracts the deaths as well as the births. Subtract the natural increase, "
            "`(born - died)`, with its brackets.",
            lambda first_count, second_count, born, died: second_count - first_count - born - died,
        ),
        Mistake(
            "That adds the natural increase to the change. Subtract it: migrants are what is left.",
            lambda first_count, second_count, born, died: second_count - first_count + born - died,
        ),
        Mistake(
            "That leaves out the deaths. Natural increase is births minus deaths.",
            lambda first_count, second_count, born: second_count - first_count - born,
        ),
    ],
    working=lambda first_count, second_count, born, died, answer: (
        f"Births and deaths alone give {first_count:,} + {born:,} − {died:,} = "
        f"{(expected := first_count + born - died):,}.\n\n"
        f"Net migrants = {second_count:,} − {expected:,} = {answer:,}."
    ),
    hints=[
        "Find the population that births and deaths alone would have given.",
        "Subtract it from the second count.",
    ],
    meaning="A figure found by subtraction also holds every error in the other four.",
)


def _birth_rate(people_before: float, people_after: float, five_years_births: float) -> float:
    mid_period = (people_before + people_after) / 2
    return 1000 * five_years_births / (5 * mid_period)


_COUNTRY = {"people_before": 20_400, "people_after": 23_100, "five_years_births": 3_650}

crude_birth_rate = Calculation(
    name="crude_birth_rate",
    title="A crude birth rate",
    question="In five years a made-up country grew from `people_before` to `people_after`, and had "
    "`five_years_births` births. All are in thousands. What was its crude birth rate, per 1,000 "
    "people per year, to one decimal?",
    given=_COUNTRY,
    vary=lambda generator: {name: jitter(generator, _COUNTRY[name], 0.03) for name in _COUNTRY},
    answer_name="birth_rate",
    solve=_birth_rate,
    also_right=[
        lambda people_before, people_after, five_years_births: (
            200 * five_years_births / np.sqrt(people_before * people_after)
        )
    ],
    mistakes=[
        Mistake(
            "That is for all five years. A crude rate is per year.",
            lambda people_before, people_after, five_years_births: (
                5 * _birth_rate(people_before, people_after, five_years_births)
            ),
        ),
        Mistake(
            "That divides by the people at the start. Use the middle of the period.",
            lambda people_before, five_years_births: 200 * five_years_births / people_before,
        ),
        Mistake(
            "That divides by the people at the end. Use the middle of the period.",
            lambda people_after, five_years_births: 200 * five_years_births / people_after,
        ),
        Mistake(
            "That is per 100 people. A crude rate is per 1,000.",
            lambda people_before, people_after, five_years_births: (
                _birth_rate(people_before, people_after, five_years_births) / 10
            ),
        ),
        Mistake(
            "That is half of the rate. Divide by five times the mean of the two populations: not "
            "by their sum, and not by ten years.",
            lambda people_before, people_after, five_years_births: (
                200 * five_years_births / (people_before + people_after)
            ),
        ),
        Mistake(
            "Only the second population was halved. Put brackets round the sum before you divide.",
            lambda people_before, people_after, five_years_births: (
                200 * five_years_births / (people_before + people_after / 2)
            ),
        ),
        Mistake(
            "That multiplies by the five years. Put brackets round the person-years, and divide "
            "by them.",
            lambda people_before, people_after, five_years_births: (
                25 * _birth_rate(people_before, people_after, five_years_births)
            ),
        ),
    ],
    working=lambda people_before, people_after, five_years_births, answer: (
        f"Person-years = 5 × ({people_before:,} + {people_after:,}) / 2 = "
        f"{(lived := 2.5 * (people_before + people_after)):,.1f} thousand.\n\n"
        f"Rate = 1,000 × {five_years_births:,} / {lived:,.1f} = {answer:.1f}."
    ),
    hints=[
        "The mean of the two populations stands for the middle of the period.",
        "Divide one year's births by it, and multiply by 1,000.",
    ],
    meaning="A rate is events divided by person-years: here, five times the mean population.",
    absolute=0.06,
)


def _tfr(births_last_year: pd.Series, women_by_age: pd.Series) -> float:
    rates = births_last_year / women_by_age
    return 5 * rates.sum()


_AGES = range(15, 50, 5)
_SURVEY = {
    "births_last_year": pd.Series([210, 365, 290, 160, 62, 17, 3], _AGES),
    "women_by_age": pd.Series([2400, 2150, 1900, 1600, 1350, 1100, 900], _AGES),
}

children_per_woman = FunctionTask(
    name="children_per_woman",
    title="Children per woman",
    question="Write a function that returns the total fertility rate, unrounded. It gets two "
    "Series by five-year age group: one year's births by the mother's age, and the women at "
    "mid-year. The figures below are made up.",
    given=_SURVEY,
    other_cases=[{"women_by_age": pd.Series([1500, 1600, 1800, 1900, 2000, 1900, 1700], _AGES)}],
    vary=lambda generator: {name: jitter(generator, _SURVEY[name], 0.15) for name in _SURVEY},
    answer_name="tfr_from_counts",
    solve=_tfr,
    mistakes=[
        Mistake(
            "That is the sum of the rates. How many years does a woman spend in each group?",
            lambda births_last_year, women_by_age: (births_last_year / women_by_age).sum(),
        ),
        Mistake(
            "That is the general fertility rate. Find a rate for each age first.",
            lambda births_last_year, women_by_age: births_last_year.sum() / women_by_age.sum(),
        ),
        Mistake(
            "35 times the general fertility rate still depends on the women's ages. Find a rate "
            "for each age first.",
            lambda births_last_year, women_by_age: 35 * births_last_year.sum() / women_by_age.sum(),
        ),
        Mistake(
            "That adds the births and the women before dividing. Find a rate for each age first.",
            lambda births_last_year, women_by_age: 5 * births_last_year.sum() / women_by_age.sum(),
        ),
        Mistake(
            "That is the children born in each age group. Add them up with `.sum()`.",
            lambda births_last_year, women_by_age: 5 * births_last_year / women_by_age,
        ),
        Mistake(
            "Those are the age-specific rates. Now turn them into one number.",
            lambda births_last_year, women_by_age: births_last_year / women_by_age,
        ),
        Mistake(
            "That multiplies by the seven age groups. Multiply by the years in one group.",
            lambda births_last_year, women_by_age: 7 * (births_last_year / women_by_age).sum(),
        ),
        Mistake(
            "That is the mean of the rates. A woman lives five years at each of them.",
            lambda births_last_year, women_by_age: (births_last_year / women_by_age).mean(),
        ),
        Mistake(
            "That is five times the mean of the rates. A woman passes through every group, so "
            "take their sum.",
            lambda births_last_year, women_by_age: 5 * (births_last_year / women_by_age).mean(),
        ),
    ],
    working=lambda births_last_year, women_by_age, answer: (
        f"The rate at 15–19 is {births_last_year.loc[15]} / {women_by_age.loc[15]:,} = "
        f"{births_last_year.loc[15] / women_by_age.loc[15]:.4f}. The seven rates add up to "
        f"{answer / 5:.4f}.\n\nTFR = 5 × {answer / 5:.4f} = {answer:.3f}."
    ),
    hints=[
        "Divide one Series by the other to get the age-specific rates.",
        "A woman spends five years at each rate. Add the rates, and multiply.",
    ],
    meaning="The TFR gives each age the same weight, however many women are of that age.",
)


def _corrected_births(female_counts: pd.DataFrame, gfr_per_1000: float) -> float:
    # The draft averaged females of all ages. The GFR is per woman aged 15–49.
    exposed = female_counts.loc["15-49"].mean()
    return 5 * exposed * gfr_per_1000 / 1000


_FEMALES = pd.DataFrame(
    {"start": [310, 520, 140], "end": [305, 590, 170]}, index=["0-14", "15-49", "50+"]
)


def _draft(counts: pd.DataFrame, gfr: int) -> Given:
    mean = float(counts.sum().mean())
    lines = {"mean women": mean, "births a year": mean * gfr / 1000, "births": mean * gfr / 200}
    return {"female_counts": counts, "gfr_per_1000": gfr, "draft": pd.Series(lines).round(1)}


find_the_fault = Calculation(
    name="find_the_fault",
    title="Find the fault",
    question="`draft` is a made-up worksheet for the births of a five-year period, from the "
    "general fertility rate `gfr_per_1000`. `female_counts` holds the females at the start and at "
    "the end, in thousands. One line has a fault, which the others inherit. Give the right number "
    "of births, in thousands, to one decimal.",
    given=_draft(_FEMALES, 88),
    vary=lambda generator: _draft(jitter(generator, _FEMALES, 0.04), jitter(generator, 88, 0.2)),
    answer_name="right_births",
    solve=_corrected_births,
    mistakes=[
        Mistake(
            "That is the draft's own result. Which women does the GFR refer to?",
            lambda draft: draft["births"],
        ),
        Mistake(
            "The right ages, but only at the start. Take the mean of the start and the end.",
            lambda female_counts, gfr_per_1000: (
                female_counts.loc["15-49", "start"] * gfr_per_1000 / 200
            ),
        ),
        Mistake(
            "That is one year's births. The period has five.",
            lambda female_counts, gfr_per_1000: _corrected_births(female_counts, gfr_per_1000) / 5,
        ),
        Mistake(
            "The right ages, but only at the end. Take the mean of the start and the end.",
            lambda female_counts, gfr_per_1000: (
                female_counts.loc["15-49", "end"] * gfr_per_1000 / 200
            ),
        ),
        Mistake(
            "That adds the women at the start to those at the end. Take their mean.",
            lambda female_counts, gfr_per_1000: 2 * _corrected_births(female_counts, gfr_per_1000),
        ),
    ],
    hints=[
        "Which rows of the table were added to get the mean women?",
        "Multiply a rate by the same kind of people that its births were divided by.",
    ],
    meaning="A rate must be applied to the group that is in its denominator.",
)


def _at_mid_year(counted: pd.Series, yearly_growth: float, days_late: int) -> float:
    # Mid-year came before the census, so the time is negative.
    total = counted.sum() * (1 + yearly_growth) ** (-days_late / 365)
    share = counted.loc["0-14"] / counted.sum()
    return share * total


_COUNTED = pd.Series({"0-14": 8420, "15-64": 11_050, "65+": 730})

move_a_census = Calculation(
    name="move_a_census",
    title="Move a census to mid-year",
    question="A made-up census was taken `days_late` days **after** 1 July. It found `counted`, in "
    "thousands. The population grows at the geometric rate `yearly_growth`. By prorating, how many "
    "children aged 0–14 were there on that 1 July, to the nearest thousand? Answer in thousands.",
    given={"counted": _COUNTED, "yearly_growth": 0.026, "days_late": 142},
    vary=lambda generator: {
        "counted": jitter(generator, _COUNTED, 0.2),
        "days_late": int(generator.integers(90, 170)),
    },
    answer_name="children_at_mid_year",
    solve=_at_mid_year,
    also_right=[
        lambda counted, yearly_growth, days_late: (
            counted["0-14"] * np.exp(-yearly_growth * days_late / 365)
        )
    ],
    mistakes=[
        Mistake(
            "That moves the census forward. Was the population larger or smaller on 1 July?",
            lambda counted, yearly_growth, days_late: _at_mid_year(
                counted, yearly_growth, -days_late
            ),
        ),
        Mistake(
            "That moves it back a whole year. Turn the days into a share of a year.",
            lambda counted, yearly_growth: _at_mid_year(counted, yearly_growth, 365),
        ),
        Mistake(
            "That is the total at mid-year. Now give the children their share of it.",
            lambda counted, yearly_growth, days_late: (
                counted.sum() * (1 + yearly_growth) ** (-days_late / 365)
            ),
        ),
        Mistake(
            "That is the count on census day. Move it to 1 July.", lambda counted: counted["0-14"]
        ),
        Mistake(
            "A power is taken before a division. Put brackets round the whole time in years.",
            lambda counted, yearly_growth, days_late: (
                _at_mid_year(counted, yearly_growth, 365 * days_late) / 365
            ),
        ),
        Mistake(
            "That takes the days for years. Divide them by 365.",
            lambda counted, yearly_growth, days_late: _at_mid_year(
                counted, yearly_growth, 365 * days_late
            ),
        ),
    ],
    working=lambda counted, yearly_growth, days_late, answer: (
        f"The time is −{days_late} / 365 = −{days_late / 365:.4f} years. The total on 1 July is "
        f"{counted.sum():,} × {1 + yearly_growth:g} to that power, or "
        f"{(total := answer * counted.sum() / counted['0-14']):,.1f}.\n\n"
        f"Children = {counted['0-14']:,} × {total:,.1f} / {counted.sum():,} = {answer:,.0f}."
    ),
    hints=[
        "Move the total with the geometric law, for a time of `-days_late / 365` years.",
        "The children keep the share of the total that they had at the census.",
    ],
    meaning="Prorating changes every group by the same factor, so the age structure is kept.",
    relative=1e-4,
    absolute=1,
)

two_districts = Choice(
    name="two_districts",
    title="Two districts",
    question="Two districts have exactly the same fertility rate at every age. The crude birth "
    "rate is 24 per 1,000 in the first and 15 in the second. What must be true?",
    options=[
        Option(
            "Women in the first district have more children in their lives",
            "That is what the TFR measures. It is made from the age-specific rates alone, and "
            "those are the same.",
        ),
        Option(
            "The first has a larger population than the second",
            "A crude rate is per 1,000 people, so the size of the district cancels out.",
        ),
        Option(
            "The two districts have different mixes of age and sex",
            "With equal rates, only the mix of ages and sexes can separate two crude rates. Women "
            "at the ages of high fertility make up more of the first.",
            right=True,
        ),
        Option(
            "The first is growing faster than the second",
            "It may be, but growth also depends on deaths and migrants, which are not given.",
        ),
    ],
    hints=["The crude birth rate adds up, over the ages, women per 1,000 people times their rate."],
)

which_line = FaultHunt(
    name="which_line",
    title="Find the fault",
    question="A made-up district has {start} thousand women aged 15–49, and {end} thousand five "
    "years later. Its GFR is {gfr} per 1,000, and 1.05 boys are born for each girl. This worksheet "
    "projects the girls born in the five years, in thousands.",
    given={"start": 520, "end": 590, "gfr": 88},
    vary=lambda draw: {
        "start": jitter(draw, 520, 0.05),
        "end": jitter(draw, 590, 0.05),
        "gfr": jitter(draw, 88, 0.2),
    },
    lines=[
        Line(
            "women",
            "Women who can give birth",
            lambda start, end: (start + end) / 2,
            Mistake("Those are the women at the end. Take the mean.", lambda end: end),
            decimals=1,
        ),
        Line(
            "a_year",
            "Births in one year",
            lambda women, gfr: women * gfr / 1000,
            Mistake("The GFR is per 1,000, not per 100.", lambda women, gfr: women * gfr / 100),
            decimals=2,
        ),
        Line(
            "births",
            "Births in the whole period",
            lambda a_year: 5 * a_year,
            Mistake("That counts six years of births, not five.", lambda a_year: 6 * a_year),
            decimals=1,
        ),
        Line(
            "girls",
            "Girls born in the period",
            lambda births: births / 2.05,
            Mistake("1.05 in 2.05 is the boys' share.", lambda births: births * 1.05 / 2.05),
            decimals=1,
        ),
    ],
    faulty="girls",
    hints=["Work each line from the line above it. Are more girls born, or more boys?"],
)

progress = Progress(
    "04",
    missing_component,
    crude_birth_rate,
    children_per_woman,
    two_districts,
    which_line,
    move_a_census,
    task=task,
    retired=[find_the_fault],
)
