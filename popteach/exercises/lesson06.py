"""Lesson 06: the cohort-component projection."""

import numpy as np
import pandas as pd

from popteach.exercises._checker.exercise import Given
from popteach.exercises._checker.fault_hunt import FaultHunt, Line
from popteach.exercises._checker.numeric import Calculation, FunctionTask, Mistake
from popteach.exercises._checker.progress import Progress
from popteach.exercises._checker.variation import jitter
from popteach.exercises._checker.verbal import Choice, Option
from popteach.exercises._tasks.one_cycle import task

__all__ = [
    "age_a_cohort",
    "count_births",
    "find_the_fault",
    "girls_born",
    "open_group",
    "progress",
    "task",
    "what_is_certain",
    "which_line",
]


def _survivors(men: pd.Series, ratios: pd.Series) -> float:
    # Men aged 55–59 in 2006 were aged 50–54 in 2001.
    return men.loc[50] * ratios.loc[50]


_MEN = pd.Series({50: 2275, 55: 1383, 60: 1602})

age_a_cohort = Calculation(
    name="age_a_cohort",
    title="Age a cohort",
    question="`men` holds three age groups in 2001, in thousands, and `ratios` the survival ratio "
    "out of each. How many men are aged 55–59 in 2006, in thousands?",
    given={"men": _MEN, "ratios": pd.Series({50: 0.9277, 55: 0.8933, 60: 0.8433})},
    vary=lambda generator: {"men": jitter(generator, _MEN, 0.15)},
    answer_name="men_55_in_2006",
    solve=_survivors,
    mistakes=[
        Mistake(
            "Those men were 55–59 in 2001. How old are they in 2006?",
            lambda men, ratios: men.loc[55] * ratios.loc[55],
        ),
        Mistake(
            "The right men, but the wrong ratio. Use the ratio out of the group they start in.",
            lambda men, ratios: men.loc[50] * ratios.loc[55],
        ),
        Mistake(
            "The right ratio, but the wrong men. Who will be 55–59 five years after 2001?",
            lambda men, ratios: men.loc[55] * ratios.loc[50],
        ),
        Mistake("The right men, but some of them die in five years.", lambda men: men.loc[50]),
        Mistake(
            "A survival ratio already covers five years. Apply it once.",
            lambda men, ratios: men.loc[50] * ratios.loc[50] ** 5,
        ),
        Mistake(
            "Those are the men who die. The ratio itself is the share who survive.",
            lambda men, ratios: men.loc[50] * (1 - ratios.loc[50]),
        ),
        Mistake(
            "That is more men than the cohort began with. Multiply by the ratio: do not divide.",
            lambda men, ratios: men.loc[50] / ratios.loc[50],
        ),
        Mistake(
            "That is the group 55–59 in 2001. By 2006 a younger cohort has taken its place.",
            lambda men: men.loc[55],
        ),
    ],
    working=lambda men, ratios, answer: (
        f"Men aged 55–59 in 2006 were aged 50–54 in 2001. There were {men[50]:,} thousand of them."
        f"\n\nSurvivors = {men[50]:,} × {ratios[50]} = {answer:,.1f}."
    ),
    hints=[
        "Find the group that these men were in five years earlier.",
        "Multiply that group by its own survival ratio. In Python, `men.loc[50]` picks the group "
        "50–54.",
    ],
    meaning="The group 55–59 changes in size mainly because a different cohort now fills it.",
    absolute=0.5,
)


def _girls(births_a_year: float, sex_ratio: float) -> float:
    births = 5 * births_a_year
    return births / (1 + sex_ratio)


girls_born = Calculation(
    name="girls_born",
    title="Girls born",
    question="How many girls are born in the five years 2001–2006, in thousands? `births_a_year` "
    "counts both sexes, in thousands, and `sex_ratio` is boys per girl. You may not need every "
    "input.",
    given={"births_a_year": 3655, "sex_ratio": 1.05, "newborn_survival": 0.9428},
    vary=lambda generator: {
        "births_a_year": jitter(generator, 3655, 0.15),
        "sex_ratio": round(generator.uniform(1.03, 1.08), 2),
    },
    answer_name="girls",
    solve=_girls,
    mistakes=[
        Mistake(
            "That is one year's girls. How long is the cycle?",
            lambda births_a_year, sex_ratio: births_a_year / (1 + sex_ratio),
        ),
        Mistake(
            "That counts boys too. Divide by the whole of `(1 + sex_ratio)`, with its brackets.",
            lambda births_a_year: 5 * births_a_year,
        ),
        Mistake(
            "Those are the girls still alive in 2006. The question asks for births.",
            lambda births_a_year, sex_ratio, newborn_survival: (
                5 * births_a_year / (1 + sex_ratio) * newborn_survival
            ),
        ),
        Mistake(
            "Those are the boys. Girls are the smaller share.",
            lambda births_a_year, sex_ratio: 5 * births_a_year * sex_ratio / (1 + sex_ratio),
        ),
        Mistake(
            "That is half the births, but more boys are born than girls.",
            lambda births_a_year: 5 * births_a_year / 2,
        ),
        Mistake(
            "The sex ratio compares boys with girls, not with all births. Divide by 1 plus the "
            "ratio.",
            lambda births_a_year, sex_ratio: 5 * births_a_year / sex_ratio,
        ),
        Mistake(
            "That is all the births of one year. Find five years' births, then the girls' share.",
            lambda births_a_year: births_a_year,
        ),
        Mistake(
            "That is half of one year's births. The cycle has five years, and girls are fewer than "
            "half.",
            lambda births_a_year: births_a_year / 2,
        ),
    ],
    working=lambda births_a_year, sex_ratio, answer: (
        f"Births in five years = 5 × {births_a_year:,} = {5 * births_a_year:,}.\n\n"
        f"Girls = {5 * births_a_year:,} × 1 / {1 + sex_ratio:g} = {answer:,.0f}."
    ),
    hints=[
        "First find all the births of the five years.",
        "For each girl there are `sex_ratio` boys, so girls are 1 in every `1 + sex_ratio` births.",
    ],
    meaning="Those of them who survive to 2006 become the women's bar at ages 0–4.",
)


def _oldest(women: pd.Series, ratios: pd.Series) -> float:
    arriving = women.loc[60] * ratios.loc[60]
    staying = women.loc[65] * ratios.loc[65]
    return arriving + staying


_OLDER_WOMEN = pd.Series({55: 1786, 60: 1021, 65: 2725})

open_group = Calculation(
    name="open_group",
    title="The open group",
    question="`women` holds the groups 55–59, 60–64 and 65+ in 2006, in thousands, and `ratios` "
    "the survival ratio out of each. How many women are aged 65+ in 2011, in thousands?",
    given={"women": _OLDER_WOMEN, "ratios": pd.Series({55: 0.9228, 60: 0.8815, 65: 0.6563})},
    vary=lambda generator: {"women": jitter(generator, _OLDER_WOMEN, 0.15)},
    answer_name="oldest_women",
    solve=_oldest,
    mistakes=[
        Mistake(
            "Those are the new arrivals. What becomes of the women already aged 65+?",
            lambda women, ratios: women.loc[60] * ratios.loc[60],
        ),
        Mistake(
            "Those women were already 65+. Who joins them?",
            lambda women, ratios: women.loc[65] * ratios.loc[65],
        ),
        Mistake(
            "The right women, but each of the two groups has its own ratio.",
            lambda women, ratios: women.loc[60:].sum() * ratios.loc[65],
        ),
        Mistake(
            "The women already aged 65+ do not all survive.",
            lambda women, ratios: women.loc[60] * ratios.loc[60] + women.loc[65],
        ),
        Mistake(
            "Women aged 55–59 in 2006 are only 60–64 in 2011.",
            lambda women, ratios: (women * ratios).sum(),
        ),
        Mistake(
            "The right women, but the group 65+ has a ratio of its own, which is lower.",
            lambda women, ratios: women.loc[60:].sum() * ratios.loc[60],
        ),
        Mistake(
            "The right women, but some of them die. Multiply each group by its ratio.",
            lambda women: women.loc[60:].sum(),
        ),
        Mistake(
            "The women aged 60–64 do not all survive.",
            lambda women, ratios: women.loc[60] + women.loc[65] * ratios.loc[65],
        ),
    ],
    working=lambda women, ratios, answer: (
        f"Arriving from 60–64: {women[60]:,} × {ratios[60]} = {women[60] * ratios[60]:,.1f}.\n\n"
        f"Staying in 65+: {women[65]:,} × {ratios[65]} = {women[65] * ratios[65]:,.1f}.\n\n"
        f"Together: {answer:,.1f}."
    ),
    hints=[
        "Two of the three groups are aged 65 or more five years later.",
        "Multiply each of the two by its own ratio, and add.",
    ],
    meaning="The open group is the only one that is fed by two groups.",
    absolute=0.5,
)


def _births(women_start: pd.Series, women_end: pd.Series, rates: pd.Series) -> float:
    mean_women = (women_start + women_end) / 2
    return 5 * (mean_women * rates).sum()


def _births_worked(
    women_start: pd.Series, women_end: pd.Series, rates: pd.Series, answer: float
) -> str:
    by_age = (women_start + women_end) / 2 * rates
    rows = [
        f"- At {age}–{age + 4}: ({women_start[age]:,} + {women_end[age]:,}) / 2 × {rates[age]} = "
        f"{by_age[age]:,.1f} births a year."
        for age in rates.index
    ]
    return "\n".join([*rows, f"\nIn five years: 5 × {answer / 5:,.1f} = {answer:,.0f}."])


_MOTHERS: Given = {
    "women_start": pd.Series({15: 6026, 20: 6546, 25: 6233}),
    "women_end": pd.Series({15: 7752, 20: 5968, 25: 6467}),
    "rates": pd.Series({15: 0.135, 20: 0.192, 25: 0.135}),
}


def _other_mothers(generator: np.random.Generator) -> Given:
    return {name: jitter(generator, _MOTHERS[name], 0.1) for name in ("women_start", "women_end")}


count_births = FunctionTask(
    name="count_births",
    title="Count the births",
    question="Write a function that returns the births of a five-year cycle, both sexes together. "
    "It gets three Series by age: the women at the start, the women at the end, and births per "
    "woman per year.",
    given=_MOTHERS,
    other_cases=[{"rates": pd.Series({15: 0.094, 20: 0.133, 25: 0.094})}],
    vary=_other_mothers,
    answer_name="births_in_cycle",
    solve=_births,
    mistakes=[
        Mistake(
            "That is one year's births. The cycle has five.",
            lambda women_start, women_end, rates: _births(women_start, women_end, rates) / 5,
        ),
        Mistake(
            "That uses only the women at the start. Their number changes during the cycle.",
            lambda women_start, rates: _births(women_start, women_start, rates),
        ),
        Mistake(
            "That uses only the women at the end. Their number changes during the cycle.",
            lambda women_end, rates: _births(women_end, women_end, rates),
        ),
        Mistake(
            "That adds the women at the start and at the end. Take their mean.",
            lambda women_start, women_end, rates: 2 * _births(women_start, women_end, rates),
        ),
        Mistake(
            "Only the women at the end were halved. Put brackets round the sum before you divide.",
            lambda women_start, women_end, rates: _births(2 * women_start, women_end, rates),
        ),
        Mistake(
            "Those are the births by mother's age. Add them up.",
            lambda women_start, women_end, rates: 5 * (women_start + women_end) / 2 * rates,
        ),
        Mistake(
            "Those are only the girls. The question asks for both sexes.",
            lambda women_start, women_end, rates: _births(women_start, women_end, rates) / 2.05,
        ),
        Mistake(
            "That gives every woman the rates of all the ages. Multiply age by age, then add.",
            lambda women_start, women_end, rates: (
                5 * (women_start + women_end).sum() / 2 * rates.sum()
            ),
        ),
        Mistake(
            "Those are one year's births, by mother's age. Add them up, and multiply by 5.",
            lambda women_start, women_end, rates: (women_start + women_end) / 2 * rates,
        ),
    ],
    working=_births_worked,
    hints=[
        "At each age, take the mean of the women at the start and at the end.",
        "Multiply by the rates and add with `.sum()`: that is one year's births.",
        "Multiply by the length of the cycle.",
    ],
    meaning="Births depend on how many women there are, as well as on their fertility.",
)


def _corrected_youngest(births_a_year: float, newborn_survival: float) -> float:
    # The draft used survival_0_4, which carries children from 0–4 to 5–9.
    boys = 5 * births_a_year * 1.05 / 2.05
    return boys * newborn_survival


def _draft(births_a_year: int) -> Given:
    boys = round(5 * births_a_year * 1.05 / 2.05)
    working = {"births": 5 * births_a_year, "boys": boys, "boys aged 0-4": round(boys * 0.9826)}
    return {"births_a_year": births_a_year, "draft": pd.Series(working)}


find_the_fault = Calculation(
    name="find_the_fault",
    title="Find the fault",
    question="`draft` is a made-up worksheet for the boys aged 0–4 at the end of a five-year "
    "cycle, "
    "in thousands, at 1.05 boys per girl. One of its three lines is wrong. Find it, and give the "
    "right number of boys aged 0–4.",
    given={**_draft(3200), "newborn_survival": 0.93, "survival_0_4": 0.9826},
    vary=lambda generator: _draft(jitter(generator, 3200, 0.2)),
    answer_name="boys_under_5",
    solve=_corrected_youngest,
    mistakes=[
        Mistake(
            "That is the draft's own result. Which ratio did it use, and whom is that ratio for?",
            lambda draft: draft.iloc[-1],
        ),
        Mistake(
            "That applies both ratios. These boys have not reached 5–9 yet.",
            lambda draft, newborn_survival: draft.iloc[-1] * newborn_survival,
        ),
        Mistake(
            "Those are the boys born, and that line is right. Not all of them survive.",
            lambda draft: draft["boys"],
        ),
        Mistake(
            "The right ratio, but boys are more than half of the births. The second line was "
            "right.",
            lambda draft, newborn_survival: draft["births"] / 2 * newborn_survival,
        ),
        Mistake(
            "The right ratio, but 1 in 2.05 is the girls' share. The second line was right.",
            lambda draft, newborn_survival: draft["births"] / 2.05 * newborn_survival,
        ),
    ],
    hints=[
        "Recompute each line from the one before. Divide the last line by the second.",
        "Newborns have a survival ratio of their own, lower than the ratio out of 0–4.",
    ],
    meaning="Most deaths of children come in the first year, so newborns need their own ratio.",
)

what_is_certain = Choice(
    name="what_is_certain",
    title="What can you rely on?",
    question="A projection from 2001, with no migration, used fertility rates that proved far too "
    "high. Its base population and survival ratios were right. Which of its figures is still "
    "right?",
    options=[
        Option(
            "Children aged 0–4 in 2006",
            "They are the survivors of the cycle's births, so they carry the whole error.",
        ),
        Option(
            "Children aged 5–9 in 2011",
            "They were born in 2001–2006. The error moves up the pyramid with them.",
        ),
        Option(
            "Children aged 10–14 in 2011",
            "They were already alive in 2001, so only mortality could change their number.",
            right=True,
        ),
        Option(
            "The share of people aged 65+ in 2006",
            "Their number is right, but the share divides it by a total that includes the extra "
            "births.",
        ),
    ],
    hints=["For each figure, ask whether it involves anyone born after 2001."],
)

which_line = FaultHunt(
    name="which_line",
    title="Find the fault",
    question="A made-up town has {first:,} women aged 15–49 at the start of a five-year cycle, and "
    "{last:,} at its end. They have {rate} births per woman per year, with 1.05 boys for each "
    "girl. The survival ratio of newborn boys is {newborn}, and the ratio out of 0–4 is {older}. "
    "This worksheet finds the boys aged 0–4 at the end.",
    given={"first": 30_000, "last": 34_000, "rate": 0.1, "newborn": 0.93, "older": 0.9826},
    vary=lambda draw: {"first": jitter(draw, 30_000, 0.05), "last": jitter(draw, 34_000, 0.05)},
    lines=[
        Line(
            "births",
            "Births in the cycle",
            lambda first, last, rate: 5 * (first + last) / 2 * rate,
            Mistake(
                "That uses the women at the start, not the mean of the start and the end.",
                lambda first, rate: 5 * first * rate,
            ),
        ),
        Line(
            "boys",
            "Boys born",
            lambda births: births * 1.05 / 2.05,
            Mistake("1 in 2.05 is the girls' share.", lambda births: births / 2.05),
        ),
        Line(
            "alive",
            "Boys aged 0–4",
            lambda boys, newborn: boys * newborn,
            Mistake("Newborns need their own ratio.", lambda boys, older: boys * older),
        ),
    ],
    faulty="births",
    hints=["Work each line from the line above it, as it is printed."],
)

progress = Progress(
    "06",
    age_a_cohort,
    girls_born,
    open_group,
    count_births,
    which_line,
    what_is_certain,
    task=task,
    retired=[find_the_fault],
)
