"""Lesson 05: life tables."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from popteach import model_life_tables
from popteach.exercises._checker.exercise import Given
from popteach.exercises._checker.fault_hunt import FaultHunt, Line
from popteach.exercises._checker.numeric import Calculation, FunctionTask, Mistake
from popteach.exercises._checker.progress import Progress
from popteach.exercises._checker.variation import jitter
from popteach.exercises._checker.verbal import Choice, Option
from popteach.exercises._tasks.own_life_table import task

__all__ = [
    "borrowed_table",
    "chance_of_dying",
    "fit_two_points",
    "missing_children",
    "progress",
    "task",
    "three_ratios",
    "which_line",
    "which_ratio",
    "years_of_life",
]

which_ratio = Choice(
    name="which_ratio",
    title="Which ratio?",
    question="Of 100 newborn goats, 80 reach age 5 and 48 reach age 10. Together they live 450 "
    "years at ages 0–4, and 320 years at ages 5–9. A farmer has young goats of all ages from 0 to "
    "4. What share of them will be alive in five years?",
    options=[
        Option(
            "80 ÷ 100 = 0.80",
            "That is for goats that are all newborn today. Most of the farmer's goats are older.",
        ),
        Option(
            "48 ÷ 80 = 0.60",
            "That is for goats that are all exactly 5 today. The farmer's goats are younger.",
        ),
        Option(
            "450 ÷ (5 × 100) = 0.90",
            "That is for the goats that will be born during the next five years.",
        ),
        Option(
            "320 ÷ 450 = 0.71",
            "A whole age group becomes the next whole age group, so compare the years lived in "
            "each. The result lies between 0.80 for newborns and 0.60 for goats of exactly 5.",
            right=True,
        ),
    ],
    hints=["Which numbers are about one exact age, and which are about a whole age group?"],
)


def _chance_of_dying(deaths: int, women: int) -> float:
    rate = deaths / women
    return 5 * rate / (1 + 2.5 * rate)


chance_of_dying = Calculation(
    name="chance_of_dying",
    title="From a rate to a chance",
    question="In a made-up district, `women` counts the women aged 70–74, and `deaths` their "
    "deaths in one year. What is the chance that a woman dies between her 70th and 75th "
    "birthdays? Those who die live half of the five years. Give three decimals.",
    given={"deaths": 1140, "women": 20_000},
    vary=lambda draw: {"deaths": jitter(draw, 1140, 0.2), "women": jitter(draw, 20_000, 0.1)},
    answer_name="chance",
    solve=_chance_of_dying,
    mistakes=[
        Mistake(
            "That is the death rate, for one year. Turn it into a chance over five.",
            lambda deaths, women: deaths / women,
        ),
        Mistake(
            "Five times the rate is too much: those who die early are not at risk for five years.",
            lambda deaths, women: 5 * deaths / women,
        ),
        Mistake(
            "The bottom of the fraction holds the years that the dying lose, n − a, not all of n.",
            lambda deaths, women: 5 * deaths / (women + 5 * deaths),
        ),
        Mistake(
            "That is the chance of living to 75. The question asks for the chance of dying.",
            lambda deaths, women: 1 - _chance_of_dying(deaths, women),
        ),
        Mistake(
            "That is a fifth of the chance. The top of the fraction is 5 times the rate.",
            lambda deaths, women: _chance_of_dying(deaths, women) / 5,
        ),
        Mistake(
            "Put brackets round the whole bottom of the fraction: `5 * m / (1 + 2.5 * m)`.",
            lambda deaths, women: 7.5 * deaths / women,
        ),
        Mistake(
            "The bottom of the fraction is 1 plus (n − a) × m. That has a minus there.",
            lambda deaths, women: 5 * deaths / (women - 2.5 * deaths),
        ),
        Mistake(
            "That is the chance of dying within one year. This group is n = 5 years wide.",
            lambda deaths, women: deaths / (women + 0.5 * deaths),
        ),
        Mistake(
            "Those who die live half of the five years, so a is 2.5, not 0.5.",
            lambda deaths, women: 5 * deaths / (women + 4.5 * deaths),
        ),
        Mistake(
            "That treats the rate as one year's chance of dying. Use the formula for q.",
            lambda deaths, women: 1 - (1 - deaths / women) ** 5,
        ),
        Mistake(
            "The brackets are out of place. The bottom of the fraction is `(1 + (5 - 2.5) * m)`.",
            lambda deaths, women: 5 * deaths / women / (6 - 2.5 * deaths / women),
        ),
    ],
    working=lambda deaths, women, answer: (
        f"The death rate is m = {deaths:,} / {women:,} = {deaths / women:.4f}.\n\n"
        f"With n = 5 and a = 2.5: q = 5 × {deaths / women:.4f} / (1 + 2.5 × {deaths / women:.4f}) "
        f"= {5 * deaths / women:.4f} / {1 + 2.5 * deaths / women:.4f} = {answer:.3f}."
    ),
    relative=2.5e-3,
    absolute=5e-4,
    hints=["The death rate is deaths divided by women.", "Then q = n m / (1 + (n − a) m)."],
    meaning="It is less than five times the rate, because the group shrinks as it ages.",
)


def _west_columns(years: float) -> Given:
    table = model_life_tables.west(sex="male", life_expectancy=years)
    lived, ahead = table["Lx"].round().astype(np.int64), table["Tx"].round().astype(np.int64)
    return {"L0": lived[0], "L1": lived[1], "L5": lived[5], "T65": ahead[65], "T70": ahead[70]}


def _three_ratios(L0: int, L1: int, L5: int, T65: int, T70: int) -> list[float]:
    under_five = L0 + L1
    return [under_five / (5 * 100_000), L5 / under_five, T70 / T65]


three_ratios = Calculation(
    name="three_ratios",
    title="The youngest and the oldest",
    question="In a life table of 100,000 boys, `L0`, `L1` and `L5` are the person-years lived at "
    "ages 0, 1–4 and 5–9, and `T65` and `T70` those lived above 65 and above 70. Give a list of "
    "three five-year survival ratios: from birth, out of ages 0–4, and for the open group 65+, "
    "each to four decimals.",
    labels=["From birth", "Out of 0–4", "Open group"],
    given=_west_columns(55),
    vary=lambda draw: _west_columns(draw.uniform(45, 68)),
    answer_name="ratios",
    solve=_three_ratios,
    mistakes=[
        Mistake(
            "The first is over 1. Five years of births are 5 × 100,000 boys.",
            lambda L0, L1, L5, T65, T70: [(L0 + L1) / 1e5, L5 / (L0 + L1), T70 / T65],
        ),
        Mistake(
            "The first reaches only age 0. Five years of births end up aged 0 to 4.",
            lambda L0, L1, L5, T65, T70: [L0 / 1e5, L5 / (L0 + L1), T70 / T65],
        ),
        Mistake(
            "Ages 0–4 take two rows of the table. Add L0 and L1 first.",
            lambda L1, L5, T65, T70: [L1 / 5e5, L5 / L1, T70 / T65],
        ),
        Mistake(
            "The second starts from ages 1–4 only. The group 0–4 is L0 + L1.",
            lambda L0, L1, L5, T65, T70: [(L0 + L1) / 5e5, L5 / L1, T70 / T65],
        ),
        Mistake(
            "`L0` is the first year of life alone. The group 0–4 is L0 + L1.",
            lambda L0, L5, T65, T70: [L0 / 5e5, L5 / L0, T70 / T65],
        ),
        Mistake(
            "The second is upside down. Divide the older group by the younger.",
            lambda L0, L1, L5, T65, T70: [(L0 + L1) / 5e5, (L0 + L1) / L5, T70 / T65],
        ),
        Mistake(
            "The second needs brackets: `L5 / (L0 + L1)`.",
            lambda L0, L1, L5, T65, T70: [(L0 + L1) / 5e5, L5 / L0 + L1, T70 / T65],
        ),
        Mistake(
            "The first needs brackets round its bottom: `/ (5 * 100_000)`.",
            lambda L0, L1, L5, T65, T70: [(L0 + L1) / 5 * 1e5, L5 / (L0 + L1), T70 / T65],
        ),
        Mistake(
            "The last is upside down. A survival ratio cannot be more than 1.",
            lambda L0, L1, L5, T65, T70: [(L0 + L1) / 5e5, L5 / (L0 + L1), T65 / T70],
        ),
        Mistake(
            "The last is the share of 65+ who die, or who are aged 65–69. Who is still alive?",
            lambda L0, L1, L5, T65, T70: [(L0 + L1) / 5e5, L5 / (L0 + L1), 1 - T70 / T65],
        ),
        Mistake(
            "The first counts only age 0. The person-years at 0–4 are L0 + L1.",
            lambda L0, L1, L5, T65, T70: [L0 / 5e5, L5 / (L0 + L1), T70 / T65],
        ),
        Mistake(
            "The first needs brackets round its top: `(L0 + L1)`.",
            lambda L0, L1, L5, T65, T70: [L0 + L1 / 5e5, L5 / (L0 + L1), T70 / T65],
        ),
        Mistake(
            "The second starts from age 0 only. The group 0–4 is L0 + L1.",
            lambda L0, L1, L5, T65, T70: [(L0 + L1) / 5e5, L5 / L0, T70 / T65],
        ),
    ],
    working=lambda L0, L1, L5, T65, T70, answer: (
        f"Person-years at 0–4 = {L0:,} + {L1:,} = {L0 + L1:,}.\n\n"
        f"From birth: {L0 + L1:,} / 500,000 = {answer[0]:.4f}.\n\n"
        f"Out of 0–4: {L5:,} / {L0 + L1:,} = {answer[1]:.4f}.\n\n"
        f"For 65+: {T70:,} / {T65:,} = {answer[2]:.4f}."
    ),
    relative=0,
    absolute=6e-4,
    hints=[
        "Add `L0` and `L1` to get the person-years at 0–4.",
        "If no baby died, those would be 5 × 100,000.",
        "Each of the other ratios is the older group divided by the same people five years before.",
    ],
    meaning="Births and the open group each need a ratio of their own.",
)


def _years_of_life(dying: pd.Series) -> float:
    alive = 1
    years = 0
    for chance in dying:
        deaths = alive * chance
        alive = alive - deaths
        years = years + 5 * alive + 2.5 * deaths
    return years


def _years_working(dying: pd.Series, answer: float) -> str:
    rows = ["| Age | Enter | Die | Person-years |", "|--:|--:|--:|--:|"]
    alive = 1.0
    for age, chance in dying.items():
        deaths = alive * chance
        lived = f"5 × {alive - deaths:.3f} + 2.5 × {deaths:.3f} = {5 * alive - 2.5 * deaths:.3f}"
        rows.append(f"| {age} | {alive:.3f} | {deaths:.3f} | {lived} |")
        alive -= deaths
    return "\n".join(["Start with 1 person.\n", *rows, f"\nThe last column adds to {answer:.2f}."])


def _chances(years: float) -> pd.Series:
    dying = model_life_tables.west(sex="female", life_expectancy=years, open_age=90)["qx"]
    return dying.loc[40:].round(3)


years_of_life = FunctionTask(
    name="years_of_life",
    title="Years still to live",
    question="`dying` is a Series of the chances of dying in each five-year age group; "
    "the last is 1, so nobody outlives it. Write a function that returns the life expectancy at "
    "the start of the first group: the mean years still to live. Those who die in a group live "
    "half of it. Your function must work whatever the first age is.",
    given={"dying": _chances(65)},
    vary=lambda draw: {"dying": _chances(draw.uniform(50, 75))},
    other_cases=[
        {"dying": pd.Series({80: 0.2, 85: 0.5, 90: 1.0})},
        {"dying": pd.Series({90: 1.0})},
    ],
    answer_name="years_left",
    solve=_years_of_life,
    mistakes=[
        Mistake(
            "That gives the dying all five years of their last group. They live half.",
            lambda dying: _years_of_life(dying) + 2.5,
        ),
        Mistake(
            "That gives the dying none of their last group. They live half of it.",
            lambda dying: _years_of_life(dying) - 2.5,
        ),
        Mistake(
            "That counts groups, not years. How wide is each?",
            lambda dying: _years_of_life(dying) / 5,
        ),
        Mistake(
            "That lets everyone enter every group. Only the survivors of one group enter the next.",
            lambda dying: (5 * (1 - dying / 2)).sum(),
        ),
        Mistake(
            "Each group starts with too few people: the number alive at its end. Everyone is "
            "alive at the start of the first group.",
            lambda dying: ((1 - dying).cumprod() * 5 * (1 - dying / 2)).sum(),
        ),
        Mistake(
            "That is the mean age at death. Give only the years still to live.",
            lambda dying: _years_of_life(dying) + dying.index[0],
        ),
        Mistake(
            "Those are the years of all 100,000 people. Divide by the number who start.",
            lambda dying: 100_000 * _years_of_life(dying),
        ),
        Mistake(
            "That leaves out the years of the first group. If you used `shift`, that row is "
            "empty. Fill it with `.iloc[0] =`, because its label is not always 0.",
            lambda dying: _years_of_life(dying) - 5 * (1 - dying.iloc[0] / 2),
        ),
        Mistake(
            "That takes the chance of surviving one group as the share still alive. Multiply the "
            "chances together, from the first group on.",
            lambda dying: 5 * (1 - dying).sum() + 2.5,
        ),
    ],
    working=_years_working,
    hints=[
        "Start with 1 person alive. `for chance in dying:` goes through the groups. In each, "
        "`alive * chance` die.",
        "A group's person-years are 5 for each who gets through it, and 2.5 for each who dies.",
        "Add up the person-years.",
    ],
    meaning="Life expectancy is the area under the survival curve, for each person who starts.",
)


def _planners_table(years: float, girls: int) -> Given:
    table = model_life_tables.west(sex="female", life_expectancy=years)
    survivors, lived = table["lx"].round().astype(np.int64), table["Lx"].round().astype(np.int64)
    return {
        "girls": girls,
        "survivors": {age: survivors[age] for age in (0, 5, 10)},
        "person_years": {"0-4": lived[0] + lived[1], "5-9": lived[5]},
    }


def _missing_children(girls: int, survivors: dict[int, int], person_years: dict[str, int]) -> float:
    planned = girls * survivors[5] / survivors[0]
    right = girls * person_years["5-9"] / person_years["0-4"]
    return right - planned


missing_children = Calculation(
    name="missing_children",
    title="Find the fault in a school plan",
    question="A made-up town has `girls` girls aged 0–4. Its planner multiplies them by "
    "`survivors` at age 5 over `survivors` at age 0, expects that many to be alive in five years, "
    "and builds a school place for each. Find the fault. How many places short will the town be, "
    "to the nearest one?",
    given=_planners_table(60, 48_000),
    vary=lambda draw: _planners_table(draw.uniform(50, 66), jitter(draw, 48_000, 0.3)),
    answer_name="shortfall",
    solve=_missing_children,
    mistakes=[
        Mistake(
            "That is the right number of girls aged 5–9. Now take away the planner's number.",
            lambda girls, person_years: girls * person_years["5-9"] / person_years["0-4"],
        ),
        Mistake(
            "That is the planner's own figure. Which column suits people of mixed ages?",
            lambda girls, survivors: girls * survivors[5] / survivors[0],
        ),
        Mistake(
            "Survival from exactly 5 to exactly 10 is too kind: some of these girls are babies.",
            lambda girls, survivors: (
                girls * (survivors[10] / survivors[5] - survivors[5] / survivors[0])
            ),
        ),
    ],
    relative=2.5e-3,
    hints=[
        "The planner's ratio is for newborn babies. These girls are already aged 0 to 4.",
        "For a whole age group, divide person-years by person-years.",
        "Take the planner's number from the right one.",
    ],
    meaning="The planner made girls who had already survived infancy face it a second time.",
)

which_line = FaultHunt(
    name="which_line",
    title="Find the fault in a life table",
    question="A planner works out one row of a made-up life table. At ages 75–79 the death rate is "
    "{rate}, and those who die live 2.5 years in the group. {alive:,} people reach age 75, and "
    "{above:,} person-years are lived above age 80.",
    given={"rate": 0.09, "alive": 42_000, "above": 150_000},
    vary=lambda draw: {
        "rate": jitter(draw, 0.09, 0.2, 3),
        "alive": jitter(draw, 42_000, 0.1),
        "above": jitter(draw, 150_000, 0.1),
    },
    lines=[
        Line(
            "deaths",
            "Deaths at 75–79",
            lambda alive, rate: alive * 5 * rate / (1 + 2.5 * rate),
            Mistake(
                "That takes five times the rate as the chance of dying.",
                lambda alive, rate: alive * 5 * rate,
            ),
        ),
        Line(
            "lived",
            "Person-years at 75–79",
            lambda alive, deaths: 5 * (alive - deaths) + 2.5 * deaths,
            Mistake(
                "That leaves out the years lived by those who die.",
                lambda alive, deaths: 5 * (alive - deaths),
            ),
        ),
        Line(
            "expectancy",
            "Life expectancy at 75",
            lambda lived, above, alive: (lived + above) / alive,
            Mistake(
                "That divides by the 100,000 born, and not by those who reach 75.",
                lambda lived, above: (lived + above) / 100_000,
            ),
            decimals=2,
        ),
        Line(
            "ratio",
            "Survival ratio of the open group 75+",
            lambda lived, above: above / (lived + above),
            Mistake(
                "That is the chance of living from exactly 75 to exactly 80. The open group "
                "needs T80 / T75.",
                lambda alive, deaths: 1 - deaths / alive,
            ),
            decimals=4,
        ),
    ],
    faulty="ratio",
    hints=["Work each line from the inputs and the lines above it, as they are printed."],
)


def _fit_two_points(observed: np.ndarray, standard: np.ndarray) -> list[float]:
    y = 0.5 * np.log((1 - observed) / observed)
    x = 0.5 * np.log((1 - standard) / standard)
    beta = (y[1] - y[0]) / (x[1] - x[0])
    return [y[0] - beta * x[0], beta]


def _fit_working(observed: np.ndarray, standard: np.ndarray, answer: list[float]) -> str:
    y, x = (0.5 * np.log((1 - share) / share) for share in (observed, standard))
    return (
        f"The survey's logits are {y[0]:.3f} and {y[1]:.3f}. The standard's are {x[0]:.3f} and "
        f"{x[1]:.3f}.\n\nThe slope is beta = {y[1] - y[0]:.3f} / {x[1] - x[0]:.3f} = "
        f"{answer[1]:.3f}.\n\nAt age 5, alpha = {y[0]:.3f} − {answer[1]:.3f} × ({x[0]:.3f}) = "
        f"{answer[0]:.3f}."
    ).replace("-", "−")


def _with_alpha_times(factor: float, fit: Sequence[float]) -> list[float]:
    return [factor * fit[0], fit[1]]


_LEVEL_19 = model_life_tables.west(sex="female", level=19)["lx"]

fit_two_points = Calculation(
    name="fit_two_points",
    title="A whole table from two numbers",
    question="A made-up survey finds the shares of girls who live to ages 5 and 60, `observed`. "
    "The same shares in West level 19 are `standard`. Find the Brass line through the two points, "
    "and give a list of α and β, to two decimals.",
    labels=["α", "β"],
    given={
        "observed": np.array([0.965, 0.78]),
        "standard": (_LEVEL_19[[5, 60]].to_numpy() / 100_000).round(4),
    },
    vary=lambda draw: {"observed": draw.uniform([0.955, 0.77], [0.98, 0.83]).round(3)},
    answer_name="alpha_beta",
    solve=_fit_two_points,
    mistakes=[
        Mistake(
            "Beta is right, but alpha is doubled. Brass's logit begins with a half.",
            lambda observed, standard: _with_alpha_times(2, _fit_two_points(observed, standard)),
        ),
        Mistake(
            "Alpha has the wrong sign. The logit is of the dead over the living, (1 − l) / l.",
            lambda observed, standard: _with_alpha_times(-1, _fit_two_points(observed, standard)),
        ),
        Mistake(
            "The right numbers, in the wrong order. Give alpha first. In Python, `np.polyfit` "
            "returns the slope, beta, first.",
            lambda observed, standard: _fit_two_points(observed, standard)[::-1],
        ),
        Mistake(
            "Beta is right, but the logit uses the natural logarithm, ln (`np.log` in Python).",
            lambda observed, standard: _with_alpha_times(
                1 / np.log(10), _fit_two_points(observed, standard)
            ),
        ),
        Mistake(
            "That line leads from the survey to the standard. Put the standard on the x axis.",
            lambda observed, standard: _fit_two_points(standard, observed),
        ),
        Mistake(
            "That is the line through the shares themselves. Take their logits first.",
            lambda observed, standard: np.polyfit(standard, observed, 1)[::-1],
        ),
    ],
    working=_fit_working,
    relative=0,
    absolute=0.006,
    hints=[
        "Turn all four shares into logits. The logit of a share l is ½ × ln((1 − l) / l). In "
        "Python, it is `0.5 * np.log((1 - l) / l)`.",
        "Beta is the slope: the rise in the survey's logits over the rise in the standard's.",
        "Alpha is what is left: y − beta × x, at either age.",
    ],
    meaning="With these two, the Brass line fills in every other age. In Python, "
    "`model_life_tables.brass` does that.",
)

borrowed_table = Choice(
    name="borrowed_table",
    title="A borrowed table in an epidemic",
    question="An epidemic that kills mainly young adults has pulled a country's life expectancy "
    "down to 47. You project its population with the West table for 47. What goes wrong?",
    options=[
        Option(
            "Nothing, because the table has the right life expectancy.",
            "Many age patterns share one life expectancy, and a projection uses the pattern.",
        ),
        Option(
            "Too few people survive, at every age alike.",
            "The life expectancy matches, so too many deaths at one age mean too few at another.",
        ),
        Option(
            "Too few children survive, and too many of their parents.",
            "West reaches 47 through child deaths. You would plan for too few pupils and orphans.",
            right=True,
        ),
        Option(
            "Too many children survive, and too few of their parents.",
            "It is the other way round: the model puts more of its deaths in childhood.",
        ),
    ],
    hints=["At which ages does a West table with a low life expectancy put most of its deaths?"],
)

progress = Progress(
    "05",
    which_ratio,
    chance_of_dying,
    three_ratios,
    borrowed_table,
    which_line,
    years_of_life,
    fit_two_points,
    task=task,
    retired=[missing_children],
)
