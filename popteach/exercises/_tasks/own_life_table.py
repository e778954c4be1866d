"""Lesson 05's task: a life table from real death rates, and the survival ratios that it gives."""

import numpy as np
import pandas as pd

from popteach import life_table, model_life_tables
from popteach.exercises._checker.exercise import Given
from popteach.exercises._checker.numeric import Calculation, Mistake, TableCalculation
from popteach.exercises._checker.task import Task
from popteach.exercises._checker.verbal import OpenQuestion
from popteach.files import wpp

_OTHERS = ["India", "Kenya", "South Africa", "Ghana", "Ethiopia", "Nigeria", "Tanzania", "Uganda"]


def _country(name: str, year: int) -> Given:
    real = life_table.from_rates(wpp.mortality(name, year)["female"], sex="female")
    rates = real["mx"].loc[:85].round(5).rename(None)
    rates.loc[85] = round(1 / real["ex"].loc[85], 5)
    widths = pd.Series([1, 4] + [5] * 17, rates.index)
    years_lived = widths / 2
    years_lived.loc[[0, 1]] = real["ax"].loc[[0, 1]].round(2)
    years_lived.loc[85] = 1 / rates.loc[85]

    mothers = (wpp.population(name, year)["female"].loc[15:45] / 1000).round()
    girls = round(5 * (mothers * wpp.fertility(name, year)).sum() / 2.05)
    model = model_life_tables.west(sex="female", life_expectancy=real["ex"].loc[0])
    lost = 1 - life_table.survival_ratios(model, open_age=65)
    west_deaths = [girls * lost.loc["birth"], mothers @ lost.loc[mothers.index].to_numpy()]
    return {
        "place": f"Women in {name}, {year}",
        "rates": rates,
        "widths": widths,
        "years_lived": years_lived,
        "newborn_girls": girls,
        "women_15_49": mothers,
        "west_deaths": [round(float(deaths)) for deaths in west_deaths],
    }


def _chances(rates: pd.Series, widths: pd.Series, years_lived: pd.Series) -> pd.Series:
    return widths * rates / (1 + (widths - years_lived) * rates)


_find_the_chances = TableCalculation(
    name="find_the_chances",
    title="Turn the rates into chances",
    question="Find the chance of dying in each age group, $q$.",
    in_python="Give a Series by age.",
    answer_name="chances",
    solve=_chances,
    mistakes=[
        Mistake(
            "That is the width times the rate. Divide it by 1 + (n − a) × m.",
            lambda rates, widths: widths * rates,
        ),
        Mistake(
            "Put brackets round the whole bottom of the fraction.",
            lambda rates, widths, years_lived: (2 * widths - years_lived) * rates,
        ),
        Mistake(
            "The first two groups are not five years wide. Use `widths`.",
            lambda rates, years_lived: _chances(rates, 5, years_lived),
        ),
        Mistake(
            "Half the width is not the right a for babies or for 85+. Use `years_lived`.",
            lambda rates, widths: _chances(rates, widths, widths / 2),
        ),
        Mistake(
            "The bottom of the fraction holds the years that the dying lose, n − a, and not a.",
            lambda rates, widths, years_lived: widths * rates / (1 + years_lived * rates),
        ),
        Mistake(
            "That takes n = 5 and a = 2.5 at every age. Use `widths` and `years_lived`.",
            lambda rates: _chances(rates, 5, 2.5),
        ),
    ],
    working=lambda rates, years_lived, answer: (
        f"Age 0: 1 × {rates[0]} / (1 + (1 − {years_lived[0]}) × {rates[0]}) = {answer[0]:.5f}.\n\n"
        f"Ages 60–64: 5 × {rates[60]} / (1 + 2.5 × {rates[60]}) = {answer[60]:.5f}. "
        "Every age is found in the same way."
    ),
    hints=["q = n × m / (1 + (n − a) × m). Here m is `rates`, n is `widths`, a is `years_lived`."],
    meaning="The last chance is 1, because everyone who enters the open group dies in it.",
    absolute=6e-5,
)


def _survivors(chances: pd.Series) -> pd.Series:
    alive = 100_000 * (1 - chances).cumprod().shift(1)
    alive.loc[0] = 100_000
    return alive


_count_survivors = TableCalculation(
    name="count_survivors",
    title="Follow 100,000 girls",
    question="Of 100,000 girls born, how many reach each age, from 0 to 85? This is $l_x$.",
    in_python="Give a Series by age.",
    answer_name="survivors",
    solve=_survivors,
    mistakes=[
        Mistake(
            "Those are the numbers alive at the end of each group. Move them down one row, and "
            "put 100,000 at age 0.",
            lambda chances: 100_000 * (1 - chances).cumprod(),
        ),
        Mistake(
            "Each group starts again from 100,000. Only the survivors of one group enter the next.",
            lambda chances: 100_000 * (1 - chances),
        ),
        Mistake(
            "That multiplies the chances of dying. Multiply the chances of surviving, 1 − q.",
            lambda chances: _survivors(1 - chances),
        ),
        Mistake(
            "That uses the death rates. Use the chances from step 1.",
            lambda rates: _survivors(rates),
        ),
        Mistake(
            "Those are shares of those born. Multiply by 100,000.",
            lambda chances: _survivors(chances) / 100_000,
        ),
    ],
    working=lambda chances, answer: (
        f"Age 1: 100,000 × (1 − {chances[0]:.5f}) = {answer[1]:,.0f}.\n\n"
        f"Age 5: {answer[1]:,.0f} × (1 − {chances[1]:.5f}) = {answer[5]:,.0f}. And so on to 85."
    ),
    hints=[
        "Those who reach the next age are those who reached this one, times 1 − q. Take q from "
        "step 1. In Python, `(1 - chances).cumprod()` is the share alive at the end of each group.",
        "Start with 100,000 at age 0. Each result belongs to the next age, one row down. In "
        "Python, multiply the shares by 100,000, use `.shift(1)`, and fill the empty first row "
        "with `.loc[0] =`.",
    ],
    meaning="Drawn against age, these numbers are the survival curve.",
    absolute=0.5,
)


def _columns(
    survivors: pd.Series, chances: pd.Series, widths: pd.Series, years_lived: pd.Series
) -> pd.DataFrame:
    dead = survivors * chances
    lived = widths * (survivors - dead) + years_lived * dead
    still_to_live = lived.sum() - lived.cumsum() + lived
    return pd.DataFrame({"Lx": lived, "Tx": still_to_live, "ex": still_to_live / survivors})


def _with_total(right: pd.DataFrame, total: pd.Series, survivors: pd.Series) -> pd.DataFrame:
    return right.assign(Tx=total, ex=total / survivors)


def _added_from_birth(
    survivors: pd.Series, chances: pd.Series, widths: pd.Series, years_lived: pd.Series
) -> pd.DataFrame:
    right = _columns(survivors, chances, widths, years_lived)
    return _with_total(right, right["Lx"].cumsum(), survivors)


def _without_own_group(
    survivors: pd.Series, chances: pd.Series, widths: pd.Series, years_lived: pd.Series
) -> pd.DataFrame:
    right = _columns(survivors, chances, widths, years_lived)
    return _with_total(right, right["Tx"] - right["Lx"], survivors)


def _per_birth(
    survivors: pd.Series, chances: pd.Series, widths: pd.Series, years_lived: pd.Series
) -> pd.DataFrame:
    right = _columns(survivors, chances, widths, years_lived)
    return right.assign(ex=right["Tx"] / 100_000)


def _one_group_only(
    survivors: pd.Series, chances: pd.Series, widths: pd.Series, years_lived: pd.Series
) -> pd.DataFrame:
    right = _columns(survivors, chances, widths, years_lived)
    return right.assign(ex=right["Lx"] / survivors)


_finish_the_table = TableCalculation(
    name="finish_the_table",
    title="Finish the life table",
    question="With the formulas, find the person-years in each group, the person-years above each "
    "age, and the life expectancy.",
    in_python='Put them in one table: `pd.DataFrame({"Lx": …, "Tx": …, "ex": …})`. Do not '
    "call a variable `ex`, because that name holds the exercises.",
    answer_name="own_table",
    solve=_columns,
    mistakes=[
        Mistake(
            "Those who die in a group live some years in it too. Add `years_lived` for each.",
            lambda survivors, chances, widths: _columns(survivors, chances, widths, 0),
        ),
        Mistake(
            "That gives the whole width to everyone who enters a group, even to those who die.",
            lambda survivors, chances, widths: _columns(survivors, chances, widths, widths),
        ),
        Mistake(
            "That gives the dying their years twice. The whole width is only for those who get "
            "through the group: the survivors less the deaths.",
            lambda survivors, chances, widths, years_lived: _columns(
                survivors, chances, widths, widths + years_lived
            ),
        ),
        Mistake(
            "The first two groups are not five years wide. Use `widths`.",
            lambda survivors, chances, years_lived: _columns(survivors, chances, 5, years_lived),
        ),
        Mistake("Tx adds a group and all the older ones, not the younger.", _added_from_birth),
        Mistake("Tx includes the person-years of the group itself.", _without_own_group),
        Mistake("For ex, divide by those who reach that age, not by 100,000.", _per_birth),
        Mistake(
            "For ex, divide Tx by the survivors. Lx has the years of one group only.",
            _one_group_only,
        ),
    ],
    working=lambda survivors, years_lived, answer: (
        f"At age 0, {survivors[1]:,.0f} girls live the whole year and {1e5 - survivors[1]:,.0f} "
        f"die. So L = 1 × {survivors[1]:,.0f} + {years_lived[0]} × {1e5 - survivors[1]:,.0f} = "
        f"{answer.Lx[0]:,.0f}.\n\nAll the values of L add up to T = {answer.Tx[0]:,.0f}. Life "
        f"expectancy at birth is {answer.Tx[0]:,.0f} / 100,000 = {answer.ex[0]:.1f} years."
    ),
    hints=[
        "The deaths in each group are its survivors from step 2, times its chance of dying from "
        "step 1. In Python, they are `survivors * chances`.",
        "Person-years are `widths` for each who gets through, and `years_lived` for each who dies.",
        "Tx adds the person-years of a group and of all the older ones, so work up from 85+. Then "
        "divide Tx by the survivors to get ex. In Python, if `lived` holds the person-years, Tx "
        "is `lived.sum() - lived.cumsum() + lived`.",
    ],
    meaning="You have built a life table. The first value of ex is the life expectancy at birth.",
    absolute=0.05,
)


def _ratios(own_table: pd.DataFrame) -> pd.Series:
    in_fives = own_table["Lx"].drop(1)
    in_fives.loc[0] = own_table.loc[0, "Lx"] + own_table.loc[1, "Lx"]
    staying = in_fives.shift(-1) / in_fives
    staying.loc[65] = own_table.loc[70, "Tx"] / own_table.loc[65, "Tx"]
    return staying.loc[0:65]


def _ratios_but(own_table: pd.DataFrame, age: int, ratio: float) -> pd.Series:
    ratios = _ratios(own_table).copy()
    ratios.loc[age] = ratio
    return ratios


_take_the_ratios = TableCalculation(
    name="take_the_ratios",
    title="Take the survival ratios",
    question="Find the survival ratio out of each five-year group, 0–4 to 60–64, and for the open "
    "group 65+.",
    in_python="Give a Series with the labels 0, 5, 10 … 65.",
    answer_name="own_ratios",
    solve=_ratios,
    mistakes=[
        Mistake(
            "The last ratio is for 65–69 alone. The open group 65+ needs T70 / T65.",
            lambda own_table: _ratios_but(own_table, 65, own_table.Lx[70] / own_table.Lx[65]),
        ),
        Mistake(
            "The first ratio starts from age 0 alone. The group 0–4 is two rows of the table.",
            lambda own_table: _ratios_but(own_table, 0, own_table.Lx[5] / own_table.Lx[0]),
        ),
        Mistake(
            "The first ratio divides ages 1–4 by age 0. Join those two rows into 0–4 first.",
            lambda own_table: _ratios_but(own_table, 0, own_table.Lx[1] / own_table.Lx[0]),
        ),
        Mistake(
            "Those ratios are for women of one exact age. For whole groups, divide person-years.",
            lambda survivors: survivors.drop(1).shift(-1) / survivors.drop(1),
        ),
        Mistake(
            "Those are upside down. Divide the older group by the younger.",
            lambda own_table: 1 / _ratios(own_table),
        ),
    ],
    working=lambda own_table, answer: (
        f"Out of 0–4: {own_table.Lx[5]:,.0f} / ({own_table.Lx[0]:,.0f} + {own_table.Lx[1]:,.0f}) "
        f"= {answer[0]:.4f}.\n\nOut of 5–9: {own_table.Lx[10]:,.0f} / {own_table.Lx[5]:,.0f} = "
        f"{answer[5]:.4f}, and so on to 60–64.\n\nFor 65+: {own_table.Tx[70]:,.0f} / "
        f"{own_table.Tx[65]:,.0f} = {answer[65]:.4f}."
    ),
    hints=[
        "Take Lx from step 3. Add the ages 0 and 1–4 to make the group 0–4. In Python, drop the "
        'row 1 from `own_table["Lx"]`, and put the sum of rows 0 and 1 in the row 0.',
        "Each ratio is the Lx of the next older group, divided by the group's own Lx. In Python, "
        "`.shift(-1)` brings the next older group up one row.",
        "The ratio of the open group 65+ is T70 / T65. In Python, set the row 65 to that, and "
        "keep `.loc[0:65]`.",
    ],
    meaning="These are the numbers that a projection multiplies by.",
    relative=0,
    absolute=1e-4,
)


def _deaths(
    own_table: pd.DataFrame, own_ratios: pd.Series, newborn_girls: int, women_15_49: pd.Series
) -> list[float]:
    from_birth = (own_table.loc[0, "Lx"] + own_table.loc[1, "Lx"]) / (5 * 100_000)
    girls_lost = newborn_girls * (1 - from_birth)
    women_lost = (women_15_49 * (1 - own_ratios.loc[15:45])).sum()
    return [girls_lost, women_lost]


def _with_birth_ratio(
    ratio: float, own_ratios: pd.Series, newborn_girls: int, women_15_49: pd.Series
) -> list[float]:
    return [newborn_girls * (1 - ratio), (women_15_49 * (1 - own_ratios)).sum()]


_project_the_deaths = Calculation(
    name="project_the_deaths",
    title="Project five years of deaths",
    question="By the end of the five years, how many of `newborn_girls` have died, and how many of "
    "`women_15_49`? Give a list of the two totals, in thousands. The newborn girls need a ratio "
    "that you have not yet worked out.",
    labels=["Newborn girls", "Women 15–49"],
    answer_name="own_deaths",
    solve=_deaths,
    mistakes=[
        Mistake(
            "Those are the survivors. The share who die is 1 less the survival ratio.",
            lambda own_table, own_ratios, newborn_girls, women_15_49: np.subtract(
                [newborn_girls, women_15_49.sum()],
                _deaths(own_table, own_ratios, newborn_girls, women_15_49),
            ),
        ),
        Mistake(
            "The first uses the ratio out of 0–4. Newborn girls need the ratio from birth.",
            lambda own_ratios, newborn_girls, women_15_49: _with_birth_ratio(
                own_ratios[0], own_ratios, newborn_girls, women_15_49
            ),
        ),
        Mistake(
            "The first follows every girl to her fifth birthday. At the end of the five years "
            "they have all ages from 0 to 4, so use person-years.",
            lambda survivors, own_ratios, newborn_girls, women_15_49: _with_birth_ratio(
                survivors[5] / 100_000, own_ratios, newborn_girls, women_15_49
            ),
        ),
        Mistake(
            "The ratio from birth needs the person-years of two rows: age 0, and ages 1–4.",
            lambda own_table, own_ratios, newborn_girls, women_15_49: _with_birth_ratio(
                own_table.Lx[0] / 500_000, own_ratios, newborn_girls, women_15_49
            ),
        ),
        Mistake(
            "The second uses q, which is for women of one exact age. Use 1 less the "
            "survival ratio.",
            lambda own_table, chances, newborn_girls, women_15_49: _deaths(
                own_table, 1 - chances, newborn_girls, women_15_49
            ),
        ),
    ],
    working=lambda own_table, own_ratios, newborn_girls, women_15_49, answer: (
        f"The ratio from birth is ({own_table.Lx[0]:,.0f} + {own_table.Lx[1]:,.0f}) / 500,000 = "
        f"{1 - answer[0] / newborn_girls:.4f}. So {newborn_girls:,} × "
        f"{answer[0] / newborn_girls:.4f} = {answer[0]:,.0f} thousand girls die.\n\n"
        f"Of the women aged 15–19, {women_15_49[15]:,.0f} × (1 − {own_ratios[15]:.4f}) = "
        f"{women_15_49[15] * (1 - own_ratios[15]):,.1f} thousand die. Do the same up to 45–49 and "
        f"add: {answer[1]:,.0f} thousand."
    ),
    hints=[
        "The ratio from birth is the person-years at 0–4, divided by 5 × 100,000.",
        "The share who die is 1 minus the survival ratio. Multiply each group of `women_15_49` by "
        "its share, with the ratios from step 4, and add up. In Python, the shares are "
        "`1 - own_ratios.loc[15:45]`.",
    ],
    meaning="Now set these two beside `west_deaths`.",
    relative=5e-3,
    absolute=0.5,
)

_state_the_finding = OpenQuestion(
    name="state_the_finding",
    title="State your finding",
    question="Compare your answer to step 5 with `west_deaths`. A planner wants to use the West "
    "table, because it has the right life expectancy. In two or three sentences, tell her what "
    "that life expectancy is, and what the West table would get wrong.",
    in_python="Print `own_deaths` and `west_deaths` to see both.",
    answer_name="finding",
    points=[
        "It gives the life expectancy at birth from your table.",
        "It says whether West has too many deaths or too few, for newborn girls and for women "
        "aged 15–49, with the numbers.",
        "It explains that one life expectancy can come from different age patterns of deaths.",
    ],
    model_answer="(For Pakistan.) Women's life expectancy at birth is 66.7 years. The West "
    "table for it loses 740 thousand newborn girls in five years, but Pakistan's own rates "
    "lose 1,084 "
    "thousand. Among women aged 15–49 it is the other way: West loses 700 thousand, and Pakistan's "
    "rates 530 thousand. The two tables reach one life expectancy by different age patterns, so "
    "West would hide about a third of the deaths of young children.",
    hints=[
        "Life expectancy at birth is the first value of ex in step 3. Which way does each gap in "
        'the deaths go? In Python, that first value is `own_table.loc[0, "ex"]`.'
    ],
)

task = Task(
    title="A life table for Pakistan",
    story="Build the life table of Pakistan's women in 2010, take its survival ratios, and find "
    "out whether a West table would have done as well. The figures are the UN's. It takes about 35 "
    "minutes. Do not round until the end.\n\n"
    "- `rates` is the death rate $m$ at ages 0, 1–4, 5–9 … 85+.\n"
    "- `widths` is $n$, and `years_lived` is $a$. The open group already has $a = 1/m$.\n"
    "- `newborn_girls` is the girls who will be born in the next five years, in thousands: a rough "
    "figure, from the UN's fertility rates.\n"
    "- `women_15_49` is the women in each group from 15–19 to 45–49, in thousands.\n"
    "- `west_deaths` is a list: how many thousands of those girls, and of those women, would die "
    "under the West table with the same life expectancy.",
    load=lambda: _country("Pakistan", 2010),
    vary=lambda draw: _country(str(draw.choice(_OTHERS)), int(draw.choice([1990, 2000, 2010]))),
    steps=[
        _find_the_chances,
        _count_survivors,
        _finish_the_table,
        _take_the_ratios,
        _project_the_deaths,
        _state_the_finding,
    ],
)
