"""Lesson 08's task: build a country's Leslie matrix, and project with it."""

import numpy as np
import pandas as pd

from popteach.exercises._checker.exercise import Given
from popteach.exercises._checker.numeric import Calculation, Mistake, TableCalculation
from popteach.exercises._checker.task import Task
from popteach.exercises._checker.verbal import OpenQuestion
from popteach.exercises._tasks import country_inputs

_OPEN_AGE = 85

# Each was below replacement and still growing.
_OTHERS = [
    ("Iran", 2000),
    ("Iran", 2010),
    ("Thailand", 2000),
    ("Brazil", 2010),
    ("South Korea", 1990),
    ("China", 2000),
    ("Colombia", 2020),
    ("Cuba", 1990),
]


def _country(name: str, year: int) -> Given:
    women = country_inputs.thousands(name, year, _OPEN_AGE)["female"]
    ratios = country_inputs.survival(name, year, _OPEN_AGE)["female"]
    return {
        "place": f"{name}, {year}",
        "start": women,
        "rates": country_inputs.fertility(name, year).reindex(women.index, fill_value=0),
        "ratios_out": ratios.drop("birth").set_axis(women.index),
        "birth_ratio": float(ratios["birth"]),
    }


def _top_row(rates: pd.Series, ratios_out: pd.Series, birth_ratio: float) -> pd.Series:
    row = pd.Series(0.0, index=rates.index)
    for group in range(10, 50, 5):
        mean_rate = (rates.loc[group] + ratios_out.loc[group] * rates.loc[group + 5]) / 2
        row.loc[group] = 5 * mean_rate / 2.05 * birth_ratio
    return row


def _top_row_times(factor: float, message: str) -> Mistake:
    return Mistake(
        message,
        lambda rates, ratios_out, birth_ratio: factor * _top_row(rates, ratios_out, birth_ratio),
    )


_count_daughters = TableCalculation(
    name="count_daughters",
    title="The first row",
    question="Make the first row of the matrix, with a number for every age from 0 to 85. There "
    "are 1.05 boys born for each girl. Do not round.",
    in_python="Give a Series by age.",
    answer_name="top_row",
    scaffold="top_row = ...  # begin with pd.Series(0.0, index=start.index), and fill it",
    solve=_top_row,
    mistakes=[
        Mistake(
            "That keeps each woman at one rate. She spends half the cycle in the next group.",
            lambda rates, birth_ratio: 5 * rates / 2.05 * birth_ratio,
        ),
        Mistake(
            "Only the women who survive can have children in the next group.",
            lambda rates, ratios_out, birth_ratio: _top_row(rates, ratios_out**0, birth_ratio),
        ),
        Mistake(
            "Those are the girls born. The first row counts those alive at the end of the cycle.",
            lambda rates, ratios_out: _top_row(rates, ratios_out, 1),
        ),
        Mistake(
            "Girls aged 10–14 turn 15 during the cycle, so they have daughters too.",
            lambda rates, ratios_out, birth_ratio: (
                _top_row(rates, ratios_out, birth_ratio) * (rates.index != 10)
            ),
        ),
        Mistake(
            "Only the second rate was halved. Put brackets round the sum before you divide by 2.",
            lambda rates, ratios_out, birth_ratio: (
                _top_row(rates, ratios_out, birth_ratio) + 2.5 * rates / 2.05 * birth_ratio
            ),
        ),
        _top_row_times(1 / 5, "Those are one year's daughters. The cycle has five years."),
        _top_row_times(2.05, "That counts sons too. Girls are 1 in every 2.05 births."),
        _top_row_times(2, "That adds the two rates. Divide by 2 to get their mean."),
        _top_row_times(1.025, "That makes half the babies girls. They are 1 in every 2.05."),
    ],
    working=lambda rates, ratios_out, birth_ratio, answer: (
        f"At 20–24: 5 × ({rates[20]} + {ratios_out[20]} × {rates[25]}) / 2 / 2.05 × {birth_ratio} "
        f"= {answer[20]:.4f}.\n\nDo the same at every age from 10–14 to 45–49. The rest are zero."
    ),
    hints=[
        "Work out each group from 10–14 to 45–49. At all other ages the row is zero. In Python, "
        "loop over `range(10, 50, 5)`.",
        "Take the mean of the group's own rate and, for those who survive, the next group's rate.",
        "Multiply by 5 years, by 1 / 2.05 and by `birth_ratio`.",
    ],
    meaning="Each number is the girls aged 0–4 at the end of a cycle, per woman at its start.",
    relative=2e-4,
    absolute=6e-5,
)


def _matrix(top_row: pd.Series, ratios_out: pd.Series) -> pd.DataFrame:
    table = pd.DataFrame(0.0, index=ratios_out.index, columns=ratios_out.index)
    table.loc[0] = top_row
    for group in range(0, 85, 5):
        table.loc[group + 5, group] = ratios_out.loc[group]
    table.loc[85, 85] = ratios_out.loc[85]
    return table


def _without_corner(top_row: pd.Series, ratios_out: pd.Series) -> pd.DataFrame:
    return _matrix(top_row, ratios_out * (ratios_out.index != _OPEN_AGE))


def _closed_at_65(top_row: pd.Series, ratios_out: pd.Series) -> pd.DataFrame:
    table = _matrix(top_row, ratios_out * (ratios_out.index < 65))
    table.loc[65, 65] = ratios_out.loc[65]
    return table


def _survival_transposed(top_row: pd.Series, ratios_out: pd.Series) -> pd.DataFrame:
    return _matrix(0 * top_row, ratios_out).T + _matrix(top_row, 0 * ratios_out)


_build_the_matrix = TableCalculation(
    name="build_the_matrix",
    title="The whole matrix",
    question="Make the Leslie matrix, with the ages 0 to 85 as its rows and as its columns.",
    in_python="Give a DataFrame. `.loc[0] = top_row` puts your first row into it.",
    answer_name="matrix",
    solve=_matrix,
    mistakes=[
        Mistake("What becomes of the survivors of the open group, 85+?", _without_corner),
        Mistake(
            "The survival ratios are above the diagonal. The column is the age that the women "
            "come from, and the row is the age that they go to.",
            _survival_transposed,
        ),
        Mistake(
            "Each column has the next group's ratio. Use the ratio out of the column's own age.",
            lambda top_row, ratios_out: _matrix(top_row, ratios_out.shift(-1).ffill()),
        ),
        Mistake(
            "The first row is empty, so nobody is born.",
            lambda top_row, ratios_out: _matrix(0 * top_row, ratios_out),
        ),
        Mistake(
            "That makes 65+ the open group, as in the lesson. Here the ages go on to 85+.",
            _closed_at_65,
        ),
    ],
    working=lambda ratios_out: (
        f"Row 0 is the first row. Row 5, column 0 is {ratios_out[0]}; row 10, column 5 is "
        f"{ratios_out[5]}; and so on. Row 85 has two entries: {ratios_out[80]} in column 80, and "
        f"{ratios_out[85]} in column 85."
    ),
    hints=[
        "The first row is your answer to step 1. Below it, each column has one survival ratio, "
        "and the rest is zero. In Python, begin with zeros: "
        "`pd.DataFrame(0.0, index=start.index, columns=start.index)`.",
        "The ratio out of an age goes in that age's column, and in the row of the next age.",
        "The open group is 85+ here, not 65+. Its own ratio goes in the last corner.",
    ],
    meaning="This one table holds all the country's fertility and mortality.",
    relative=2e-4,
    absolute=6e-5,
)


def _after(matrix: pd.DataFrame, start: pd.Series, cycles: int) -> pd.Series:
    return pd.Series(np.linalg.matrix_power(matrix, cycles) @ start.to_numpy(), start.index)


def _fifty_years(matrix: pd.DataFrame, start: pd.Series) -> pd.Series:
    now = start
    for _ in range(10):  # _ stands for a counter that we do not use
        now = matrix @ now
    return now


_project_it = TableCalculation(
    name="project_it",
    title="Project fifty years",
    question="Use your matrix to find the women of each age after 50 years, in thousands.",
    answer_name="after_50",
    solve=_fifty_years,
    mistakes=[
        Mistake(
            "That is one cycle. Each cycle must begin from the result of the cycle before.",
            lambda matrix, start: _after(matrix, start, 1),
        ),
        Mistake(
            "That is 50 cycles. Each cycle is five years long.",
            lambda matrix, start: _after(matrix, start, 50),
        ),
        Mistake(
            "That is 45 years: one cycle too few.", lambda matrix, start: _after(matrix, start, 9)
        ),
        Mistake(
            "That is 55 years: one cycle too many.", lambda matrix, start: _after(matrix, start, 11)
        ),
        Mistake(
            "That goes down the columns of the matrix. Each new group comes from one row. In "
            "Python, the matrix goes on the left of `@`, and the women on the right.",
            lambda matrix, start: _after(matrix.T, start, 10),
        ),
        Mistake(
            "That raises each entry to the power by itself. Multiply the women by the whole "
            "matrix, ten times. In Python, use `@`, not `**`.",
            lambda matrix, start: matrix**10 @ start,
        ),
    ],
    working=lambda matrix, start, answer: (
        f"Fifty years are 10 cycles. The first takes the total from {start.sum():,.0f} to "
        f"{(matrix @ start).sum():,.0f} thousand. After the tenth it is {answer.sum():,.0f}."
    ),
    hints=[
        "How many cycles are 50 years?",
        "Multiply `start` by your matrix. Then multiply the result by the matrix, and so on, once "
        "for each cycle. In Python, begin with `now = start`, and repeat `now = matrix @ now`.",
    ],
    meaning="Compare its total with the total of `start`. Are there more women than at the start, "
    "or fewer?",
    absolute=0.5,
)


def _totals(matrix: pd.DataFrame, start: pd.Series) -> pd.Series:
    return pd.Series({5 * cycles: _after(matrix, start, cycles).sum() for cycles in range(21)})


def _peak(matrix: pd.DataFrame, start: pd.Series) -> int:
    now = start
    sizes = pd.Series({0: start.sum()})
    for years_on in range(5, 105, 5):
        now = matrix @ now
        sizes.loc[years_on] = now.sum()
    return int(sizes.idxmax())


_find_the_peak = Calculation(
    name="find_the_peak",
    title="Find the peak",
    question="Project for 100 years, and note the total after each cycle. How many years after "
    "the start is the number of women largest?",
    answer_name="years_to_peak",
    solve=_peak,
    mistakes=[
        Mistake(
            "That is the number of cycles. The question asks for years.",
            lambda matrix, start: _peak(matrix, start) / 5,
        ),
        Mistake(
            "That is the size of the peak. The question asks when it comes.",
            lambda matrix, start: _totals(matrix, start).max(),
        ),
        Mistake(
            "The total is still rising then. The result of the first cycle is for 5 years on.",
            lambda matrix, start: _peak(matrix, start) - 5,
        ),
        Mistake(
            "By then the total has already begun to fall.",
            lambda matrix, start: _peak(matrix, start) + 5,
        ),
        Mistake(
            "That is the calendar year of the peak. Subtract the year of the start.",
            lambda place, matrix, start: int(place[-4:]) + _peak(matrix, start),
        ),
    ],
    working=lambda matrix, start, answer: "\n".join(
        f"- After {years} years: {total:,.0f} thousand women."
        for years, total in _totals(matrix, start).loc[answer - 5 : answer + 5].items()
    ),
    hints=[
        "Go on as in step 3, for 20 cycles. They end after 5, 10 … 100 years. In Python, loop "
        "over `range(5, 105, 5)`, so that the loop counts the years.",
        "After each cycle, add up the women of all ages, and look for the largest total. In "
        "Python, print the years and the `.sum()` in each turn.",
    ],
    meaning="If the rates hold, the number of women falls from then on.",
)


def _long_run(matrix: pd.DataFrame, start: pd.Series) -> float:
    now = start
    for _ in range(60):
        now = matrix @ now
    return (matrix @ now).sum() / now.sum()


_find_lambda = Calculation(
    name="find_lambda",
    title="Find λ",
    question="Project for 60 cycles or more, so that growth has settled down. By what factor does "
    "one more cycle multiply the total? Give three decimals.",
    answer_name="long_run",
    solve=_long_run,
    mistakes=[
        Mistake(
            "That is the factor of the first cycle, before growth has settled down.",
            lambda matrix, start: (matrix @ start).sum() / start.sum(),
        ),
        Mistake(
            "That is upside down. Divide the later total by the earlier one.",
            lambda matrix, start: 1 / _long_run(matrix, start),
        ),
        Mistake(
            "That is the change over 60 cycles. The question asks for that of one more cycle.",
            lambda matrix, start: _after(matrix, start, 60).sum() / start.sum(),
        ),
    ],
    working=lambda matrix, start, answer: (
        f"After 60 cycles there are {_after(matrix, start, 60).sum():,.1f} thousand women, and "
        f"after 61 there are {_after(matrix, start, 61).sum():,.1f}. The second divided by the "
        f"first is {answer:.4f}."
    ),
    hints=["Divide the total after 61 cycles by the total after 60."],
    meaning="It is below 1, so these rates do not replace the population.",
    absolute=0.0006,
)

_state_the_finding = OpenQuestion(
    name="state_the_finding",
    title="State your finding",
    question='A minister says: "Our population is still growing, so our fertility must be above '
    'replacement." Reply in three or four sentences, with your numbers.',
    answer_name="finding",
    points=[
        "It gives λ, and says that a λ below 1 means fertility below replacement.",
        "It says for how long the number of women still grows.",
        "It names the cause: large young cohorts, left by the higher fertility of the past.",
        "It says that this holds only if the rates stay fixed and nobody migrates.",
    ],
    model_answer="(For Vietnam.) Fertility is already below replacement: λ is 0.984, so in the "
    "long run the number of women falls by 1.6% every five years. Yet it grows for 40 more years, "
    "from 45 million to 57 million. That is momentum: the large cohorts of the past are still "
    "young, so births are many and deaths are few. All this assumes fixed rates and no migration.",
    hints=["What does λ say about the rates? What else decides growth in the next few cycles?"],
)

task = Task(
    title="When will Vietnam stop growing?",
    story="In 2010 Vietnam was growing by about 1% a year. Build the Leslie matrix of its women "
    "yourself (in Python, without `leslie`), and see where its rates lead. The figures are the "
    "UN's. The open group is 85+, so there are 18 age groups. It takes about 40 minutes.\n\n"
    "- `start` is the women of each age, in thousands.\n"
    "- `rates` is births per woman per year at every age, with zeros outside 15–49.\n"
    "- `ratios_out` is the survival ratio out of each age.\n"
    "- `birth_ratio` is the survival ratio of newborn girls.",
    load=lambda: _country("Vietnam", 2010),
    vary=lambda draw: _country(*_OTHERS[draw.integers(len(_OTHERS))]),
    steps=[
        _count_daughters,
        _build_the_matrix,
        _project_it,
        _find_the_peak,
        _find_lambda,
        _state_the_finding,
    ],
    needs_python=[_project_it, _find_the_peak, _find_lambda],
)
