"""Lesson 06's task: one whole cycle for another country."""

import numpy as np
import pandas as pd

from popteach.exercises._checker.exercise import Given
from popteach.exercises._checker.numeric import Calculation, Mistake, TableCalculation
from popteach.exercises._checker.task import Task
from popteach.exercises._checker.verbal import OpenQuestion
from popteach.exercises._tasks import country_inputs

_OTHERS = ["Nepal", "Ghana", "Peru", "Egypt", "Kenya", "Morocco", "Pakistan", "Mexico", "Ethiopia"]


def _country(name: str, year: int) -> Given:
    ratios = country_inputs.survival(name, year)
    return {
        "place": f"{name}, {year} to {year + 5}",
        "start": country_inputs.thousands(name, year),
        "ratios_out": ratios.drop("birth").rename(index=int),
        "birth_ratios": ratios.loc["birth"],
        "birth_rates": country_inputs.fertility(name, year),
    }


def _aged(start: pd.DataFrame, ratios_out: pd.DataFrame) -> pd.DataFrame:
    alive = start * ratios_out
    moved = alive.shift(1)
    moved.loc[65] = alive.loc[60] + alive.loc[65]
    return moved.loc[5:]


def _with_oldest(start: pd.DataFrame, ratios_out: pd.DataFrame, oldest: pd.Series) -> pd.DataFrame:
    table = _aged(start, ratios_out)
    table.loc[65] = oldest
    return table


_age_everyone = TableCalculation(
    name="age_everyone",
    title="Age everyone by five years",
    question="Make the table of people aged 5 and over at the end of the cycle: a row for each "
    "group from 5–9 to 65+, and the columns `female` and `male`. An empty row for 0–4 may stay.",
    answer_name="aged",
    solve=_aged,
    mistakes=[
        Mistake(
            "What became of those who were already 65 or older?",
            lambda start, ratios_out: (start * ratios_out).shift(1),
        ),
        Mistake(
            "These people survived, but did not get older. Move each group down one row.",
            lambda start, ratios_out: start * ratios_out,
        ),
        Mistake(
            "Each group got the ratio of the age that it moves to. Multiply first, then move down "
            "a row.",
            lambda start, ratios_out: _aged(start, ratios_out.shift(-1).ffill()),
        ),
        Mistake(
            "The open group has lost its new arrivals. Who turns 65 during the cycle?",
            lambda start, ratios_out: _with_oldest(start, ratios_out, (start * ratios_out).loc[65]),
        ),
        Mistake(
            "Those who were already 65 or older do not all survive. They have a ratio too.",
            lambda start, ratios_out: _with_oldest(
                start, ratios_out, (start * ratios_out).loc[60] + start.loc[65]
            ),
        ),
        Mistake(
            "The survivors of 65+ were added twice. Make the table afresh, and add them once.",
            lambda start, ratios_out: _with_oldest(
                start, ratios_out, (start * ratios_out).loc[[60, 65, 65]].sum()
            ),
        ),
        Mistake("Nobody has died. Multiply by the ratios.", lambda start: _aged(start, 1)),
    ],
    working=lambda start, ratios_out, answer: (
        f"Women 5–9 = {start.female[0]:,.0f} × {ratios_out.female[0]} = {answer.female[5]:,.1f}. "
        "Every closed group is found in the same way.\n\n"
        f"Women 65+ = {start.female[60]:,.0f} × {ratios_out.female[60]} + "
        f"{start.female[65]:,.0f} × {ratios_out.female[65]} = {answer.female[65]:,.1f}."
    ),
    hints=[
        "Multiply each figure in `start` by its ratio in `ratios_out`. Write the result one row "
        "down, at the next age. In Python, `.shift(1)` moves a table down one row.",
        "The row 65 holds the survivors of two groups: 60–64 and 65+.",
    ],
    meaning="Everyone aged 5 or more at the end was already alive at the start.",
    absolute=0.5,
)


def _births(start: pd.DataFrame, aged: pd.DataFrame, birth_rates: pd.Series) -> float:
    mothers = (start["female"].loc[15:45] + aged["female"].loc[15:45]) / 2
    return 5 * (mothers * birth_rates).sum()


_count_births = Calculation(
    name="count_births",
    title="Count the births",
    question="How many babies are born in the five years, girls and boys together, in thousands?",
    answer_name="cycle_births",
    solve=_births,
    mistakes=[
        Mistake(
            "That is one year's births. The cycle has five years.",
            lambda start, aged, birth_rates: _births(start, aged, birth_rates) / 5,
        ),
        Mistake(
            "That uses only the women at the start. Take their mean with the women at the end.",
            lambda start, birth_rates: _births(start, start, birth_rates),
        ),
        Mistake(
            "That uses only the women at the end. Take their mean with the women at the start.",
            lambda aged, birth_rates: _births(aged, aged, birth_rates),
        ),
        Mistake(
            "That adds the women at the start and at the end. Divide by 2 to get their mean.",
            lambda start, aged, birth_rates: 2 * _births(start, aged, birth_rates),
        ),
        Mistake(
            "Only the women at the end were halved. Put brackets round the sum before you divide.",
            lambda start, aged, birth_rates: _births(2 * start, aged, birth_rates),
        ),
        Mistake(
            "Those are only the girls. This step counts boys too.",
            lambda start, aged, birth_rates: _births(start, aged, birth_rates) / 2.05,
        ),
        Mistake(
            "That applies the fertility rates to the men too. Use only the column `female`.",
            lambda start, aged, birth_rates: (
                5 * ((start + aged).sum(axis=1) / 2 * birth_rates).sum()
            ),
        ),
    ],
    working=lambda start, aged, birth_rates, answer: (
        f"Mean women aged 15–19 = ({start.female[15]:,.0f} + {aged.female[15]:,.1f}) / 2 = "
        f"{(start.female[15] + aged.female[15]) / 2:,.1f}. Multiply this by their rate, "
        f"{birth_rates[15]}. Do the same up to 45–49 and add: {answer / 5:,.1f} births a year.\n\n"
        f"In five years: 5 × {answer / 5:,.1f} = {answer:,.0f}."
    ),
    hints=[
        "For each group from 15–19 to 45–49, take the mean of the women at the start and the "
        'women at the end, from step 1. In Python, use `.loc[15:45]` of `start["female"]` and of '
        '`aged["female"]`.',
        "Multiply each mean by its rate in `birth_rates`, add up, and multiply by 5. In Python, "
        "`.sum()` adds up.",
    ],
    meaning="You could not count them before step 1, because you needed the women at the end.",
)


def _complete(aged: pd.DataFrame, cycle_births: float, birth_ratios: pd.Series) -> pd.DataFrame:
    table = aged.copy()
    babies = pd.Series({"female": cycle_births / 2.05, "male": cycle_births * 1.05 / 2.05})
    table.loc[0] = babies * birth_ratios
    return table.sort_index()


_fill_the_youngest = TableCalculation(
    name="fill_the_youngest",
    title="Fill the youngest group",
    question="Make the whole table for the end of the cycle, from 0–4 to 65+. There are 1.05 boys "
    "born for each girl.",
    answer_name="end",
    solve=_complete,
    mistakes=[
        Mistake(
            "Those are the babies born. Some of them die before the cycle ends.",
            lambda aged, cycle_births: _complete(aged, cycle_births, 1),
        ),
        Mistake(
            "That is the ratio from 0–4 to 5–9. Newborns have their own, in `birth_ratios`.",
            lambda aged, cycle_births, ratios_out: _complete(aged, cycle_births, ratios_out.loc[0]),
        ),
        Mistake(
            "That splits the births in half, but more boys are born than girls.",
            lambda aged, cycle_births, birth_ratios: _complete(
                aged, cycle_births, birth_ratios * [1.025, 1.025 / 1.05]
            ),
        ),
        Mistake(
            "The two shares have changed places. Girls are 1 in 2.05, and boys 1.05 in 2.05.",
            lambda aged, cycle_births, birth_ratios: _complete(
                aged, cycle_births, birth_ratios * [1.05, 1 / 1.05]
            ),
        ),
        Mistake(
            "Each sex was given all the births. Split them into girls and boys first.",
            lambda aged, cycle_births, birth_ratios: _complete(
                aged, cycle_births, birth_ratios * [2.05, 2.05 / 1.05]
            ),
        ),
        Mistake(
            "The row 0–4 is five times too large. Your births are already those of five years.",
            lambda aged, cycle_births, birth_ratios: _complete(
                aged, 5 * cycle_births, birth_ratios
            ),
        ),
    ],
    working=lambda cycle_births, birth_ratios, answer: (
        f"Girls 0–4 = {cycle_births:,.0f} × 1 / 2.05 × {birth_ratios.female} = "
        f"{answer.female[0]:,.1f}.\n\nBoys 0–4 = {cycle_births:,.0f} × 1.05 / 2.05 × "
        f"{birth_ratios.male} = {answer.male[0]:,.1f}."
    ),
    hints=[
        "Of every 2.05 births, 1 is a girl and 1.05 are boys. Multiply each by its birth ratio.",
        "Those two numbers are the row 0–4. The other rows are your answer to step 1. In Python, "
        "copy `aged`, put the two numbers in with `.loc[0] =`, and finish with `.sort_index()`.",
    ],
    meaning="You have projected a real population by age and sex.",
    absolute=0.5,
)


def _growth(start: pd.DataFrame, end: pd.DataFrame) -> list[float]:
    everyone = end.sum().sum() / start.sum().sum()
    children = end.loc[[5, 10]].sum().sum() / start.loc[[5, 10]].sum().sum()
    return [100 * (everyone - 1), 100 * (children - 1)]


_measure_the_growth = Calculation(
    name="measure_the_growth",
    title="Measure the growth",
    question="By what percent does the whole population grow, and by what percent do children "
    "aged 5–14? Give a list of the two, in that order, to one decimal.",
    labels=["Everyone, %", "Children 5–14, %"],
    answer_name="percents",
    solve=_growth,
    mistakes=[
        Mistake(
            "Those are the new sizes as percents of the old. Take away 100 to get the growth.",
            lambda start, end: np.add(_growth(start, end), 100),
        ),
        Mistake(
            "That divides by the population at the end. Growth is a share of the start.",
            lambda start, end: np.negative(_growth(end, start)),
        ),
        Mistake(
            "Those are the new sizes divided by the old. Take away 1, and multiply by 100.",
            lambda start, end: np.divide(_growth(start, end), 100) + 1,
        ),
        Mistake(
            "The second number includes the ages 15–19. Add only 5–9 and 10–14. In Python, "
            "`.loc[5:15]` keeps both of its ends.",
            lambda start, end: [
                _growth(start, end)[0],
                100 * (end.loc[5:15].sum().sum() / start.loc[5:15].sum().sum() - 1),
            ],
        ),
        Mistake(
            "The right numbers, in the wrong order. The whole population comes first.",
            lambda start, end: _growth(start, end)[::-1],
        ),
    ],
    working=lambda start, end, answer: (
        f"Everyone: {end.sum().sum():,.0f} / {start.sum().sum():,.0f} − 1 = {answer[0]:.1f}%.\n\n"
        f"Aged 5–14: {end.loc[[5, 10]].sum().sum():,.0f} / {start.loc[[5, 10]].sum().sum():,.0f} "
        f"− 1 = {answer[1]:.1f}%."
    ),
    hints=[
        "Add up both sexes in `start`, and in your table from step 3. Growth is 100 × (end − "
        "start) / start. Then do the same with only the rows 5–9 and 10–14. In Python, "
        "`.sum().sum()` adds a whole table, and `.loc[[5, 10]]` picks those two rows."
    ],
    meaning="One age group need not grow as the total does.",
    absolute=0.06,
)

_state_the_finding = OpenQuestion(
    name="state_the_finding",
    title="State your finding",
    question="In Bangladesh the number of children of school age stood still while the total grew. "
    "Write two or three sentences for this country's ministry of education. How many more children "
    "of school age will it have, and how sure can it be?",
    answer_name="finding",
    points=[
        "It gives the growth of the ages 5–14, beside that of the total.",
        "It says that these children are already born, so fertility cannot change the figure.",
        "It names what could: a poor count at the start, migration, or other death rates.",
    ],
    model_answer="(For Tanzania.) Plan for about 1.9 million more children aged 5–14 by 2015. That "
    "is growth of 15.6%, nearly as fast as the 16.0% of the whole population. These children are "
    "already born, so a fall in fertility would not change the figure. A poor count of young "
    "children in 2010, or migration, could.",
    hints=["Use your two percents. Which of the inputs did the ages 5–14 depend on?"],
)

task = Task(
    title="Project Tanzania",
    story="Does Tanzania need more school places? Project its population from 2010 to 2015, with "
    "no migration. Do each step yourself (in Python, without `one_cycle` or `project`). The "
    "figures are the UN's. It takes about 30 minutes.\n\n"
    "- `start` is the population by age and sex, in thousands.\n"
    "- `ratios_out` has the survival ratio out of each group, for each sex.\n"
    "- `birth_ratios` has the survival ratio of newborn girls, and of newborn boys.\n"
    "- `birth_rates` is births per woman per year, at ages 15–19 to 45–49.",
    load=lambda: _country("Tanzania", 2010),
    vary=lambda draw: _country(str(draw.choice(_OTHERS)), int(draw.choice([1990, 2000, 2010]))),
    steps=[
        _age_everyone,
        _count_births,
        _fill_the_youngest,
        _measure_the_growth,
        _state_the_finding,
    ],
)
