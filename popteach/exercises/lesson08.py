"""Lesson 08: the matrix method."""

import numpy as np
import pandas as pd

from popteach.exercises._checker.exercise import Given
from popteach.exercises._checker.fault_hunt import FaultHunt, Line
from popteach.exercises._checker.numeric import Calculation, FunctionTask, Mistake
from popteach.exercises._checker.progress import Progress
from popteach.exercises._checker.variation import jitter
from popteach.exercises._checker.verbal import Choice, Option
from popteach.exercises._tasks.own_matrix import task

__all__ = [
    "by_pencil",
    "find_the_fault",
    "first_row",
    "many_cycles",
    "progress",
    "replacement_level",
    "still_growing",
    "task",
    "which_line",
    "yearly_growth",
]


def _next_women(island_table: np.ndarray, island_women: np.ndarray) -> np.ndarray:
    return island_table @ island_women


def _rows_worked(island_table: np.ndarray, island_women: np.ndarray, answer: np.ndarray) -> str:
    return "\n".join(
        f"- {' + '.join(f'{a:g} × {n:,}' for a, n in zip(row, island_women, strict=True))} = "
        f"{result:,g}"
        for row, result in zip(island_table, answer, strict=True)
    )


_ISLANDERS = np.array([1400, 900, 470])

by_pencil = Calculation(
    name="by_pencil",
    title="The next cycle, by pencil",
    question="`island_table` is the island's matrix, written row by row, and `island_women` is its "
    "women, youngest first. How many are in each group one cycle later? Work with a pencil, and "
    "give a list of three numbers.",
    labels=["Youngest group", "Middle group", "Oldest group"],
    given={
        "island_table": np.array([[0.9, 1, 0], [0.9, 0, 0], [0, 0.7, 0.3]]),
        "island_women": _ISLANDERS,
    },
    vary=lambda generator: {"island_women": 10 * jitter(generator, _ISLANDERS // 10, 0.3)},
    answer_name="next_women",
    solve=_next_women,
    mistakes=[
        Mistake(
            "That goes down the columns. Each new group comes from one row.",
            lambda island_table, island_women: island_table.T @ island_women,
        ),
        Mistake(
            "That multiplies a whole row by one group. Each entry needs its column's women.",
            lambda island_table, island_women: island_table.sum(axis=1) * island_women,
        ),
        Mistake(
            "The last row has two entries: the open group also keeps its own survivors.",
            lambda island_table, island_women: (island_table * [1, 1, 0]) @ island_women,
        ),
        Mistake(
            "Those are the nine products. Add up the three in each row.",
            lambda island_table, island_women: island_table * island_women,
        ),
    ],
    working=_rows_worked,
    hints=["Take one row. Multiply its three entries by the three groups of women, and add."],
    meaning="The same matrix serves for every cycle, as long as the rates do not change.",
    absolute=0.5,
)


def _entry(birth_rates: pd.Series, survival_out: pd.Series, newborn_ratio: float) -> float:
    mean_rate = (birth_rates.loc[25] + survival_out.loc[25] * birth_rates.loc[30]) / 2
    return 5 * mean_rate / 2.05 * newborn_ratio


_RATES = pd.Series({20: 0.21, 25: 0.18, 30: 0.11})

first_row = Calculation(
    name="first_row",
    title="An entry of the first row",
    question="From these made-up rates, find the entry in the first row and the column 25–29, to "
    "three decimals. `survival_out` is the ratio out of each age. There are 1.05 boys born for "
    "each girl.",
    given={
        "birth_rates": _RATES,
        "survival_out": pd.Series({20: 0.975, 25: 0.95, 30: 0.92}),
        "newborn_ratio": 0.88,
    },
    vary=lambda generator: {"birth_rates": jitter(generator, _RATES, 0.12, 3)},
    answer_name="entry_25",
    solve=_entry,
    mistakes=[
        Mistake(
            "That uses the rate at 25–29 for the whole cycle. These women move on to 30–34.",
            lambda birth_rates, newborn_ratio: 5 * birth_rates[25] / 2.05 * newborn_ratio,
        ),
        Mistake(
            "Only the women who survive can have children at 30–34.",
            lambda birth_rates, newborn_ratio: (
                2.5 * birth_rates.loc[25:].sum() / 2.05 * newborn_ratio
            ),
        ),
        Mistake(
            "To reach 30–34 they must survive 25–29. Use the ratio out of the column's own age.",
            lambda birth_rates, survival_out, newborn_ratio: _entry(
                birth_rates, survival_out.shift(-1), newborn_ratio
            ),
        ),
        Mistake(
            "That is one year's daughters. The cycle has five.",
            lambda birth_rates, survival_out, newborn_ratio: (
                _entry(birth_rates, survival_out, newborn_ratio) / 5
            ),
        ),
        Mistake(
            "Those are the sons. Girls are 1 in every 2.05 births.",
            lambda birth_rates, survival_out, newborn_ratio: (
                1.05 * _entry(birth_rates, survival_out, newborn_ratio)
            ),
        ),
        Mistake(
            "Those are the girls born. The first row counts those alive at the end of the cycle.",
            lambda birth_rates, survival_out: _entry(birth_rates, survival_out, 1),
        ),
        Mistake(
            "That counts boys too. The matrix holds only women.",
            lambda birth_rates, survival_out, newborn_ratio: (
                2.05 * _entry(birth_rates, survival_out, newborn_ratio)
            ),
        ),
        Mistake(
            "That adds the two rates. Divide by 2 to get their mean.",
            lambda birth_rates, survival_out, newborn_ratio: (
                2 * _entry(birth_rates, survival_out, newborn_ratio)
            ),
        ),
        Mistake(
            "That makes half the babies girls. They are 1 in every 2.05.",
            lambda birth_rates, survival_out, newborn_ratio: (
                1.025 * _entry(birth_rates, survival_out, newborn_ratio)
            ),
        ),
        Mistake(
            "Only the second rate was halved. Put brackets round the sum before you divide by 2.",
            lambda birth_rates, survival_out, newborn_ratio: _entry(
                birth_rates * [1, 2, 1], survival_out, newborn_ratio
            ),
        ),
        Mistake(
            "That is the entry for 20–24, as in the lesson. Use the rates at 25–29 and 30–34.",
            lambda birth_rates, survival_out, newborn_ratio: _entry(
                birth_rates.shift(1), survival_out.shift(1), newborn_ratio
            ),
        ),
    ],
    working=lambda birth_rates, survival_out, newborn_ratio, answer: (
        f"Babies = 5 × ({birth_rates[25]} + {survival_out[25]} × {birth_rates[30]}) / 2 = "
        f"{answer * 2.05 / newborn_ratio:.4f}.\n\nGirls who are alive at the end = "
        f"{answer * 2.05 / newborn_ratio:.4f} / 2.05 × {newborn_ratio} = {answer:.3f}."
    ),
    hints=[
        "Take the mean of the rate at 25–29 and, for those who survive, the rate at 30–34.",
        "Multiply by five years, by the share of girls and by the newborns' ratio.",
    ],
    meaning="It is the girls aged 0–4 at the end of the cycle, per woman aged 25–29 at its start.",
    absolute=0.0006,
)


def _percent_a_year(factor_per_cycle: float) -> float:
    return 100 * np.log(factor_per_cycle) / 5


yearly_growth = Calculation(
    name="yearly_growth",
    title="From λ to r",
    question="A Leslie matrix for five-year age groups has λ equal to `factor_per_cycle`. What is "
    "the intrinsic growth rate r, in percent a year, to two decimals?",
    given={"factor_per_cycle": 1.162},
    vary=lambda generator: {"factor_per_cycle": jitter(generator, 1.16, 0.025, 3)},
    answer_name="percent_a_year",
    solve=_percent_a_year,
    mistakes=[
        Mistake(
            "That is the growth in a whole cycle, not in one year.",
            lambda factor_per_cycle: 100 * (factor_per_cycle - 1),
        ),
        Mistake(
            "That is the arithmetic rate. A stable population grows exponentially.",
            lambda factor_per_cycle: 20 * (factor_per_cycle - 1),
        ),
        Mistake(
            "That is the geometric rate, which is close. The intrinsic rate is the exponential "
            "one.",
            lambda factor_per_cycle: 100 * (factor_per_cycle**0.2 - 1),
        ),
        Mistake(
            "The logarithm is right, but λ covers five years.",
            lambda factor_per_cycle: 100 * np.log(factor_per_cycle),
        ),
        Mistake(
            "That is the logarithm to base 10. Use the natural one, ln (`np.log` in Python).",
            lambda factor_per_cycle: 20 * np.log10(factor_per_cycle),
        ),
    ],
    working=lambda factor_per_cycle, answer: (
        f"r = ln {factor_per_cycle} / 5 = {np.log(factor_per_cycle):.4f} / 5 = {answer / 100:.4f}, "
        f"which is {answer:.2f}% a year."
    ),
    hints=[
        "In five years the population is multiplied by λ, which equals exp(5 r).",
        "Take the natural logarithm of λ, and divide by 5. Multiply by 100 for a percent. In "
        "Python, the natural logarithm is `np.log`.",
    ],
    meaning="Any population with women young enough to be mothers ends up growing at this rate, "
    "if it keeps this matrix.",
    absolute=0.006,
)


def _after(small_matrix: np.ndarray, women_now: np.ndarray, cycles: int) -> np.ndarray:
    women = women_now
    for _ in range(cycles):  # _ stands for a counter that we do not use
        women = small_matrix @ women
    return women


def _cycles_worked(small_matrix: np.ndarray, women_now: np.ndarray, cycles: int) -> str:
    steps = [
        f"- After cycle {n}: {', '.join(f'{w:.1f}' for w in _after(small_matrix, women_now, n))}"
        for n in range(1, cycles + 1)
    ]
    return "\n".join(["Multiply each result by the matrix again.\n", *steps])


_SMALL = np.array([[0.4, 0.9, 0.1], [0.95, 0, 0], [0, 0.9, 0.3]])
_WOMEN = np.array([500, 300, 200])

many_cycles = FunctionTask(
    name="many_cycles",
    title="Many cycles at once",
    question="Write a function that returns the women by age after `cycles` cycles, unrounded. It "
    "gets a Leslie matrix and the women now, as NumPy arrays. The three age groups below are made "
    "up.",
    given={"small_matrix": _SMALL, "women_now": _WOMEN, "cycles": 4},
    other_cases=[{"cycles": 7}],
    vary=lambda generator: {"women_now": jitter(generator, _WOMEN, 0.3)},
    answer_name="women_after",
    solve=_after,
    mistakes=[
        Mistake(
            "`**` raises each entry to the power by itself. You need the matrix times itself.",
            lambda small_matrix, women_now, cycles: small_matrix**cycles @ women_now,
        ),
        Mistake(
            "The order matters: the matrix goes on the left of `@`, and the women on the right.",
            lambda small_matrix, women_now, cycles: _after(small_matrix.T, women_now, cycles),
        ),
        Mistake(
            "That is one cycle. Feed each result into the next turn of the loop, and return only "
            "after the loop has ended.",
            lambda small_matrix, women_now: small_matrix @ women_now,
        ),
        Mistake(
            "`*` multiplies entry by entry and adds nothing up. Use `@`.",
            lambda small_matrix, women_now, cycles: (
                np.linalg.matrix_power(small_matrix, cycles) * women_now
            ),
        ),
        Mistake(
            "That is the total. Return the women of each age.",
            lambda small_matrix, women_now, cycles: _after(small_matrix, women_now, cycles).sum(),
        ),
        Mistake(
            "That is one cycle too few.",
            lambda small_matrix, women_now, cycles: _after(small_matrix, women_now, cycles - 1),
        ),
        Mistake(
            "That is one cycle too many.",
            lambda small_matrix, women_now, cycles: _after(small_matrix, women_now, cycles + 1),
        ),
        Mistake(
            "That multiplies one cycle's result by the number of cycles. Apply the matrix again "
            "for each cycle.",
            lambda small_matrix, women_now, cycles: cycles * small_matrix @ women_now,
        ),
    ],
    working=_cycles_worked,
    hints=[
        "One cycle is `small_matrix @ women_now`.",
        "Repeat it in a `for` loop, and feed each result into the next turn.",
    ],
    meaning="That loop is a whole projection, for any number of age groups.",
)


def _corrected_total(draft_matrix: np.ndarray, base_women: np.ndarray) -> float:
    # The draft has the first group's survival on the diagonal of row 1, so it is applied to the
    # wrong women. It belongs one column to the left.
    right = draft_matrix.copy()
    right[1, 0], right[1, 1] = draft_matrix[1, 1], 0
    return (right @ right @ base_women).sum()


def _draft(women: np.ndarray) -> Given:
    draft = np.array([[0.3, 0.8, 0.2], [0, 0.92, 0], [0, 0.85, 0.4]])
    return {"draft_matrix": draft, "base_women": women}


find_the_fault = Calculation(
    name="find_the_fault",
    title="Find the fault",
    question="`draft_matrix` is a made-up Leslie matrix for three age groups, the last of them "
    "open. One number was typed in the wrong place. Move it, and project `base_women` for **two** "
    "cycles. How many women are there then, at all ages together, to the nearest whole number?",
    given=_draft(np.array([620, 410, 270])),
    vary=lambda generator: _draft(jitter(generator, np.array([620, 410, 270]), 0.12)),
    answer_name="women_in_the_end",
    solve=_corrected_total,
    mistakes=[
        Mistake(
            "That is the draft as it stands. Read down its first column: where do the girls go?",
            lambda draft_matrix, base_women: (draft_matrix @ draft_matrix @ base_women).sum(),
        ),
        Mistake(
            "The matrix is right now, but that is only one cycle.",
            lambda draft_matrix, base_women: (
                (draft_matrix[[0, 2]] @ base_women).sum() + draft_matrix[1, 1] * base_women[0]
            ),
        ),
    ],
    hints=[
        "A column says what becomes of one group. Every group's survivors must go somewhere.",
        "Only the open group can stay where it is. Others move one row below the diagonal.",
    ],
    meaning="Survival sits below the diagonal because every survivor moves up one group.",
    absolute=0.5,
)


which_line = FaultHunt(
    name="which_line",
    title="Find the fault",
    question="Another made-up island has {young:,} women aged 0–19, {mothers:,} aged 20–39 and "
    "{old:,} aged 40+. The survival ratios out of the three groups are 0.8, 0.6 and 0.25. Women "
    "aged 20–39 have 0.2 births each a year. Half are girls, and 0.9 of those live to the end of "
    "the 20-year cycle. This worksheet projects the island with a matrix.",
    given={"young": 800, "mothers": 600, "old": 400},
    vary=lambda draw: {"young": 10 * jitter(draw, 80, 0.1), "mothers": 10 * jitter(draw, 60, 0.1)},
    lines=[
        Line(
            "first",
            "First row of the matrix, column 0–19",
            lambda: 20 * (0 + 0.8 * 0.2) / 2 * 0.5 * 0.9,
            Mistake("Only 0.8 of the girls live to be mothers.", lambda: 20 * 0.2 / 2 * 0.5 * 0.9),
            decimals=2,
        ),
        Line(
            "second",
            "First row of the matrix, column 20–39",
            lambda: 20 * (0.2 + 0.6 * 0) / 2 * 0.5 * 0.9,
            Mistake(
                "These women are in the mothers' group for only half of the cycle, on average.",
                lambda: 20 * 0.2 * 0.5 * 0.9,
            ),
            decimals=2,
        ),
        Line(
            "girls",
            "Women aged 0–19 after one cycle",
            lambda first, second, young, mothers: first * young + second * mothers,
            Mistake(
                "Each entry was multiplied by the women of the other column.",
                lambda first, second, young, mothers: first * mothers + second * young,
            ),
        ),
        Line(
            "oldest",
            "Women aged 40+ after one cycle",
            lambda mothers, old: 0.6 * mothers + 0.25 * old,
            Mistake(
                "The last corner of the matrix was left out, so the open group lost its survivors.",
                lambda mothers: 0.6 * mothers,
            ),
        ),
    ],
    faulty="oldest",
    hints=["Write out the 3 × 3 matrix first. Then multiply its first row and its last row."],
)


def _replacement(rates_today: pd.Series, years_lived: pd.Series, boys_per_girl: float) -> float:
    nrr = (rates_today * years_lived).sum() / (1 + boys_per_girl)
    return 5 * rates_today.sum() / nrr


_MOTHERS = range(15, 50, 5)
_LIVED = pd.Series([3.92, 3.82, 3.71, 3.59, 3.46, 3.32, 3.16], _MOTHERS)

replacement_level = Calculation(
    name="replacement_level",
    title="Replacement is not always 2.1",
    question="A made-up country has the fertility `rates_today` (both sexes, per woman per year) "
    "and `boys_per_girl` at birth. `years_lived` holds the years that one newborn girl can expect "
    "to live in each five-year group. If the age pattern of fertility stays the same, which TFR "
    "gives an NRR of exactly 1? Give two decimals.",
    given={
        "rates_today": pd.Series([0.12, 0.24, 0.23, 0.18, 0.12, 0.05, 0.01], _MOTHERS),
        "years_lived": _LIVED,
        "boys_per_girl": 1.04,
    },
    vary=lambda generator: {"years_lived": (_LIVED * generator.uniform(0.85, 1.15)).round(2)},
    answer_name="tfr_needed",
    solve=_replacement,
    also_right=[
        # With the NRR rounded as it is usually quoted.
        lambda rates_today, years_lived, boys_per_girl: (
            5 * rates_today.sum() / round((rates_today @ years_lived) / (1 + boys_per_girl), 2)
        )
    ],
    mistakes=[
        Mistake(
            "That is the result for 1.05 boys per girl. This country has its own `boys_per_girl`.",
            lambda rates_today, years_lived: _replacement(rates_today, years_lived, 1.05),
        ),
        Mistake("2.1 is enough only where nearly all girls live to be mothers.", lambda: 2.1),
        Mistake(
            "That makes half the babies girls. They are 1 in every `1 + boys_per_girl`.",
            lambda rates_today, years_lived: _replacement(rates_today, years_lived, 1),
        ),
        Mistake(
            "That would do if every girl lived to 50. Here many do not.",
            lambda boys_per_girl: 1 + boys_per_girl,
        ),
        Mistake(
            "That is today's TFR. Find the NRR that goes with it, then scale.",
            lambda rates_today: 5 * rates_today.sum(),
        ),
        Mistake(
            "That is today's NRR. By what must the TFR be divided to bring it to 1?",
            lambda rates_today, years_lived, boys_per_girl: (
                (rates_today * years_lived).sum() / (1 + boys_per_girl)
            ),
        ),
        Mistake(
            "That counts sons in the NRR. It should count only daughters.",
            lambda rates_today, years_lived: _replacement(rates_today, years_lived, 0),
        ),
        Mistake(
            "A factor of 5 is out. The TFR needs it; the NRR has it already, in the years lived.",
            lambda rates_today, years_lived, boys_per_girl: (
                _replacement(rates_today, years_lived, boys_per_girl) / 5
            ),
        ),
    ],
    working=lambda rates_today, years_lived, boys_per_girl, answer: (
        f"A newborn girl can expect {years_lived[15]} × {rates_today[15]} + {years_lived[20]} × "
        f"{rates_today[20]} + … = {rates_today @ years_lived:.3f} children. Divide by "
        f"{1 + boys_per_girl:g} to get her daughters: NRR = {5 * rates_today.sum() / answer:.4f}."
        f"\n\nToday's TFR is 5 × {rates_today.sum():.2f} = {5 * rates_today.sum():.2f}. Divided by "
        f"the NRR, that is {answer:.2f}."
    ),
    hints=[
        "The NRR is the sum of years lived times rates, times the share of births that are girls.",
        "Dividing every rate by the NRR makes the NRR 1. What does it do to the TFR?",
    ],
    meaning="The more girls die before they can be mothers, the higher replacement fertility is.",
    absolute=0.0051,
)

still_growing = Choice(
    name="still_growing",
    title="Below replacement, and still growing",
    question="A country with no migration has a Leslie matrix with λ = 0.97. Yet its population "
    "grew by 4% in the last five years. What is the best explanation?",
    options=[
        Option(
            "The matrix is wrong: with λ below 1, a population shrinks in every cycle.",
            "Only a stable population changes by λ in each cycle. Others can differ for decades.",
        ),
        Option(
            "It is younger than its stable population, so many women are mothers.",
            "Large young cohorts have many births and few deaths. If the rates hold, it will "
            "shrink in the end.",
            right=True,
        ),
        Option(
            "It is older than its stable population, so its people live longer.",
            "Long life is already in λ. An older population has fewer mothers and more deaths, so "
            "it would shrink faster.",
        ),
        Option(
            "Its NRR is above 1, so each generation is larger than the last.",
            "That cannot happen. The NRR and λ are always on the same side of 1.",
        ),
    ],
    hints=["λ depends only on the rates. What else decides the births and deaths of one cycle?"],
)

progress = Progress(
    "08",
    by_pencil,
    many_cycles,
    first_row,
    yearly_growth,
    still_growing,
    which_line,
    replacement_level,
    task=task,
    retired=[find_the_fault],
)
