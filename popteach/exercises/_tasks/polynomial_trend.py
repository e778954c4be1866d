"""Lesson 02's task: fit polynomials to a country's past, and see what happened next."""

from typing import Any

import numpy as np
import pandas as pd

from popteach.exercises._checker.exercise import Given
from popteach.exercises._checker.numeric import Calculation, Mistake, TableCalculation
from popteach.exercises._checker.task import Task
from popteach.exercises._checker.verbal import OpenQuestion
from popteach.files import wpp

_OTHERS = [
    "Algeria", "Argentina", "Australia", "Brazil", "Canada", "China", "Colombia", "Egypt",
    "Ethiopia", "France", "India", "Indonesia", "Iran", "Italy", "Japan", "Morocco", "Myanmar",
    "Nepal", "Netherlands", "Nigeria", "Pakistan", "Peru", "Philippines", "Poland", "South Africa",
    "South Korea", "Sri Lanka", "Tanzania", "Thailand", "Türkiye", "United States", "Vietnam",
]  # fmt: skip


def _country(name: str) -> Given:
    millions = (wpp.totals()[name] / 1e6).round(2).rename(None)
    past, observed = millions.loc[range(1950, 1991, 10)], millions.loc[[2000, 2010, 2020]]
    return {
        "place": name,
        "past": past,
        "t_past": pd.Series(range(5), past.index),
        "t_ahead": pd.Series(range(5, 8), observed.index),
        "observed": observed,
    }


def _sums(past: pd.Series, t_past: pd.Series) -> list[float]:
    return [past.sum(), (t_past * past).sum(), (t_past**2 * past).sum()]


_add_up = Calculation(
    name="add_up",
    title="Make the sums",
    question="Find the right sides of the three normal equations. Give a list: ΣP, ΣtP and Σt²P. "
    "Do not round them.",
    labels=["ΣP", "ΣtP", "Σt²P"],
    answer_name="right_sides",
    solve=_sums,
    mistakes=[
        Mistake(
            "That adds first and multiplies afterwards. Multiply each count by its t, then add.",
            lambda past, t_past: [past.sum() * n for n in (1, t_past.sum(), (t_past**2).sum())],
        ),
        Mistake(
            "The third sum squares P as well as t. Only t is squared.",
            lambda past, t_past: [*_sums(past, t_past)[:2], ((t_past * past) ** 2).sum()],
        ),
        Mistake(
            "The third sum squares P in place of t.",
            lambda past, t_past: [*_sums(past, t_past)[:2], (t_past * past**2).sum()],
        ),
        Mistake(
            "That counts t from 1. In 1950, t is 0: use `t_past`.",
            lambda past, t_past: _sums(past, t_past + 1),
        ),
        Mistake(
            "That counts t in years. Count it in decades: use `t_past`.",
            lambda past, t_past: _sums(past, 10 * t_past),
        ),
    ],
    working=lambda past, t_past, answer: "\n\n".join(
        f"{name} = {' + '.join(f'{t_past[year] ** power} × {past[year]}' for year in past.index)}"
        f" = {answer[power]:,.2f}."
        for power, name in enumerate(["ΣP", "ΣtP", "Σt²P"])
    ),
    hints=[
        "For ΣtP, multiply each count by its t, and add. For Σt²P, multiply each by its t² "
        "instead. In Python, ΣtP is `(t_past * past).sum()`, and the three sums go in square "
        "brackets."
    ],
    meaning="These three sums are all that the quadratic needs to know about the counts.",
    relative=1e-5,
    absolute=0.006,
)


def equations_worked(times: np.ndarray, sizes: np.ndarray, answer: np.ndarray) -> str:
    """A quadratic's normal equations with their numbers in them, and their solution."""
    powers = np.vander(times, 3, increasing=True)
    rows = [
        f"- {a:g}a + {b:g}b + {c:g}c = {total:,.2f}"
        for (a, b, c), total in zip(powers.T @ powers, powers.T @ sizes, strict=True)
    ]
    solved = ", ".join(f"{name} = {value:.4f}" for name, value in zip("abc", answer, strict=True))
    return "\n".join(["The normal equations are:\n", *rows, f"\nTheir solution is {solved}."])


def _solved(t_past: pd.Series, right_sides: list[float]) -> np.ndarray:
    left_sides = [
        [5, t_past.sum(), (t_past**2).sum()],
        [t_past.sum(), (t_past**2).sum(), (t_past**3).sum()],
        [(t_past**2).sum(), (t_past**3).sum(), (t_past**4).sum()],
    ]
    return np.linalg.solve(left_sides, right_sides)


_solve_the_equations = Calculation(
    name="solve_the_equations",
    title="Solve the normal equations",
    question="Write the left sides as three rows of three numbers, and solve the equations. Give "
    "a, b and c together, in that order. Do not round them.",
    in_python="`np.linalg.solve` solves them.",
    labels=["a", "b", "c"],
    answer_name="abc",
    solve=_solved,
    mistakes=[
        Mistake(
            "Those are c, b and a. Give a first.",
            lambda t_past, right_sides: _solved(t_past, right_sides)[::-1],
        ),
        Mistake(
            "Those left sides belong to Bangladesh's ten censuses. Make new ones from `t_past`.",
            lambda right_sides: np.linalg.solve(
                [[10, 45, 285], [45, 285, 2025], [285, 2025, 15333]], right_sides
            ),
        ),
        Mistake(
            "That takes N to be 10. N is the number of counts in `past`.",
            lambda right_sides: np.linalg.solve(
                [[10, 10, 30], [10, 30, 100], [30, 100, 354]], right_sides
            ),
        ),
        Mistake(
            "That takes N to be 4, the last t. N is the number of counts in `past`.",
            lambda right_sides: np.linalg.solve(
                [[4, 10, 30], [10, 30, 100], [30, 100, 354]], right_sides
            ),
        ),
    ],
    working=lambda past, t_past, answer: equations_worked(
        t_past.to_numpy(), past.to_numpy(), answer
    ),
    hints=[
        "The rows are [N, Σt, Σt²], [Σt, Σt², Σt³] and [Σt², Σt³, Σt⁴]. There are 5 counts.",
        "Each row multiplies a, b and c, and equals one of your sums from step 1. Subtract a "
        "multiple of the first equation from each of the others, so that a drops out. Solve those "
        "two for b and c, and then find a. In Python, Σt² is `(t_past**2).sum()`. Give the rows "
        "and `right_sides` to `np.linalg.solve`.",
    ],
    meaning="If c is above zero, the curve adds more people in each decade than in the last.",
    absolute=0.0006,
)


def _projected(abc: np.ndarray, t_ahead: pd.Series) -> pd.Series:
    return abc[0] + abc[1] * t_ahead + abc[2] * t_ahead**2


_project_the_quadratic = TableCalculation(
    name="project_the_quadratic",
    title="Project",
    question="Project your quadratic to 2000, 2010 and 2020.",
    in_python="Put `t_ahead` in the place of t, and you get all three years at once, as a Series.",
    answer_name="by_quadratic",
    solve=_projected,
    mistakes=[
        Mistake(
            "That swaps a and c. The formula is a + bt + ct². In Python, write it out: "
            "`np.polyval` wants the highest power first, but `abc` starts with a.",
            lambda abc, t_ahead: _projected(abc[::-1], t_ahead),
        ),
        Mistake(
            "That multiplies c by t. The last term needs t².",
            lambda abc, t_ahead: abc[0] + (abc[1] + abc[2]) * t_ahead,
        ),
        Mistake(
            "That doubles t in the last term. Square it: t × t, or `**2` in Python.",
            lambda abc, t_ahead: abc[0] + (abc[1] + 2 * abc[2]) * t_ahead,
        ),
        Mistake(
            "That squares c as well as t. Only t is squared.",
            lambda abc, t_ahead: abc[0] + abc[1] * t_ahead + (abc[2] * t_ahead) ** 2,
        ),
    ],
    working=lambda abc, answer: (
        f"2000: {abc[0]:.4f} + ({abc[1]:.4f}) × 5 + ({abc[2]:.4f}) × 25 = {answer.loc[2000]:.2f}. "
        "For 2010 and 2020, t is 6 and 7."
    ),
    hints=[
        "Put each year's t into a + bt + ct², with a, b and c from step 2. In Python, a is "
        "`abc[0]`, b is `abc[1]` and c is `abc[2]`."
    ],
    meaning="This is what a planner in 1990 would have reported.",
    absolute=0.06,
)


def _rivals(past: pd.Series, t_past: pd.Series) -> list[Any]:
    degree_1 = np.polyfit(t_past, past, 1)
    degree_4 = np.polyfit(t_past, past, 4)
    return [np.polyval(degree_1, 7), np.polyval(degree_4, 7)]


_try_other_degrees = Calculation(
    name="try_other_degrees",
    title="Try two other degrees",
    question="Fit a straight line to the same five counts. Then fit degree 4, which passes "
    "through all five. What does each give for 2020? Give a list of the two, in millions, with "
    "the line first.",
    in_python="Fit both with `np.polyfit`.",
    labels=["Straight line", "Degree 4"],
    answer_name="rivals",
    solve=_rivals,
    mistakes=[
        Mistake(
            "Those are for 2010. In 2020, t is 7.",
            lambda past, t_past: _rivals(past, t_past + 1),
        ),
        Mistake(
            "Those are for 2030. In 2020, t is 7.",
            lambda past, t_past: _rivals(past, t_past - 1),
        ),
        Mistake(
            "That puts the calendar year in for t. In 2020, t is 7.",
            lambda past, t_past: [np.polyval(np.polyfit(t_past, past, n), 2020) for n in (1, 4)],
        ),
        Mistake(
            "The right numbers, but give the line first.",
            lambda past, t_past: _rivals(past, t_past)[::-1],
        ),
        Mistake(
            "Those are for t = 3, which is 1980. t counts from 1950, so in 2020 it is 7.",
            lambda past, t_past: _rivals(past, t_past + 4),
        ),
        Mistake(
            "That counts t in years. It counts decades, so in 2020 it is 7.",
            lambda past, t_past: [np.polyval(np.polyfit(t_past, past, n), 70) for n in (1, 4)],
        ),
    ],
    working=lambda past, t_past, answer: (
        f"The line is {(line := np.polyfit(t_past, past, 1))[1]:.3f} + {line[0]:.3f} t. At t = 7 "
        f"it gives {answer[0]:.1f}.\n\nDegree 4 has five coefficients. From the highest power "
        f"down, they are {', '.join(f'{c:.4f}' for c in np.polyfit(t_past, past, 4))}. At t = 7 "
        f"it gives {answer[1]:.1f}."
    ),
    hints=[
        "For the line, keep the first two normal equations, and drop the terms in c. Degree 4 has "
        "five equations. In Python, `np.polyfit(t_past, past, 1)` gives the coefficients of the "
        "line.",
        "Put the t of 2020 into each curve. In Python, give the coefficients and that t to "
        "`np.polyval`.",
    ],
    meaning="The same five counts lead to different futures. Only the degree has changed.",
    absolute=0.06,
)


def _errors(by_quadratic: pd.Series, rivals: list[float], observed: pd.Series) -> np.ndarray:
    three = np.array([rivals[0], by_quadratic.loc[2020], rivals[1]])
    return 100 * (three - observed.loc[2020]) / observed.loc[2020]


_see_what_happened = Calculation(
    name="see_what_happened",
    title="See what happened",
    question="The percent error of a projection is 100 × (projected − observed) / observed. Find "
    "it for 2020, to one decimal. Give a list of three: for degree 1, degree 2 and degree 4.",
    labels=["Degree 1, %", "Degree 2, %", "Degree 4, %"],
    answer_name="errors_2020",
    solve=_errors,
    mistakes=[
        Mistake(
            "Those errors are in millions. Divide by the observed count, and multiply by 100.",
            lambda by_quadratic, rivals, observed: (
                _errors(by_quadratic, rivals, observed) * observed.loc[2020] / 100
            ),
        ),
        Mistake(
            "That divides by the projection. Divide by the observed count.",
            lambda by_quadratic, rivals, observed: (
                100 - 100 / (1 + _errors(by_quadratic, rivals, observed) / 100)
            ),
        ),
        Mistake(
            "Those are the projections as percents of the observed count. Subtract 100.",
            lambda by_quadratic, rivals, observed: _errors(by_quadratic, rivals, observed) + 100,
        ),
        Mistake(
            "The right numbers, but the quadratic belongs in the middle of the list.",
            lambda by_quadratic, rivals, observed: _errors(by_quadratic, rivals, observed)[
                [1, 0, 2]
            ],
        ),
        Mistake(
            "The right numbers, but degree 4 comes last.",
            lambda by_quadratic, rivals, observed: _errors(by_quadratic, rivals, observed)[
                [0, 2, 1]
            ],
        ),
    ],
    working=lambda by_quadratic, rivals, observed, answer: "\n\n".join(
        f"Degree {degree}: 100 × ({projected:.2f} − {observed.loc[2020]}) / {observed.loc[2020]} "
        f"= {error:.1f}."
        for degree, projected, error in zip(
            (1, 2, 4), (rivals[0], by_quadratic.loc[2020], rivals[1]), answer, strict=True
        )
    ),
    hints=[
        "Degrees 1 and 4 come from step 4, and degree 2 from step 3. Compare each with the "
        "observed count of 2020. In Python, the three are `rivals[0]`, `by_quadratic.loc[2020]` "
        "and `rivals[1]`."
    ],
    meaning="An error above zero means that the projection was too high.",
    absolute=0.1,
)

_state_the_finding = OpenQuestion(
    name="state_the_finding",
    title="State your finding",
    question="In 1990 a colleague chose degree 4, because it had no residuals at all. Write three "
    "or four sentences to her. Which curve came nearest in 2020? Did the quadratic's assumption "
    "hold? Look at the people added in each decade.",
    in_python="`past.diff()` and `observed.diff()` show them.",
    answer_name="finding",
    points=[
        "It gives the three errors in 2020, and says which curve came nearest.",
        "It says that a close fit to the past is no evidence of a good projection.",
        "It says whether each decade's increase went on changing as the quadratic assumed.",
        "It does not claim that the curve which came nearest will always do so.",
    ],
    model_answer="(For Mexico.) Degree 4 fitted the past perfectly and did worst: it was 39% too "
    "low in 2020. The quadratic was 17% too high, because it assumed that each decade would add "
    "more people than the last, but the increases had stopped rising. The straight line "
    "fitted the past worst, but was only 3% too low. That does not make a line the best method: "
    "it came close only because the increases then stayed nearly level.",
    hints=["Use your three errors. Did the increases go on rising after 1990?"],
)

task = Task(
    title="Project Mexico from 1990",
    story="It is 1990, and you have five counts of Mexico's population. Fit three curves to them, "
    "project thirty years ahead, and see what really happened. In Python, do not use the "
    "`polynomial` module. It takes about 30 minutes. The figures are the UN's estimates, in "
    "millions. All four inputs are given by year.\n\n"
    "- `past` is the population in 1950, 1960, 1970, 1980 and 1990.\n"
    "- `t_past` is t in those years, in decades since 1950: from 0 to 4.\n"
    "- `t_ahead` is t in 2000, 2010 and 2020: from 5 to 7.\n"
    "- `observed` is the real population in those three years. You do not need it until step 5.",
    load=lambda: _country("Mexico"),
    vary=lambda draw: _country(str(draw.choice(_OTHERS))),
    steps=[
        _add_up,
        _solve_the_equations,
        _project_the_quadratic,
        _try_other_degrees,
        _see_what_happened,
        _state_the_finding,
    ],
    needs_python=[_try_other_degrees],
)
