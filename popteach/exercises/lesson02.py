"""Lesson 02: polynomial trends."""

import numpy as np
import pandas as pd

from popteach.exercises._checker.exercise import Given
from popteach.exercises._checker.fault_hunt import FaultHunt, Line
from popteach.exercises._checker.numeric import Calculation, FunctionTask, Mistake
from popteach.exercises._checker.progress import Progress
from popteach.exercises._checker.variation import jitter
from popteach.exercises._checker.verbal import Choice, Option
from popteach.exercises._tasks.polynomial_trend import equations_worked, task

__all__ = [
    "choose_a_degree",
    "find_the_fault",
    "fit_a_quadratic",
    "progress",
    "read_the_curve",
    "score_a_line",
    "task",
    "two_steps_ahead",
    "which_line",
]


def _sum_of_squares(counted: np.ndarray, on_line: np.ndarray) -> float:
    gaps = counted - on_line
    return (gaps**2).sum()


_COUNTED = np.array([23, 24, 38])

score_a_line = Calculation(
    name="score_a_line",
    title="Score a line",
    question="`counted` holds three made-up counts, and `on_line` the values of a straight "
    "line in the same years. What is the sum of the squared residuals?",
    given={"counted": _COUNTED, "on_line": np.array([19, 26, 33])},
    vary=lambda generator: {"counted": jitter(generator, _COUNTED, 0.2)},
    answer_name="line_score",
    solve=_sum_of_squares,
    mistakes=[
        Mistake(
            "That adds the residuals first, and then squares. Square each one, and then add.",
            lambda counted, on_line: (counted - on_line).sum() ** 2,
        ),
        Mistake(
            "That is the sum of the residuals themselves. Square each one before you add.",
            lambda counted, on_line: (counted - on_line).sum(),
        ),
        Mistake(
            "A negative residual has a positive square. In Python, write `(-2)**2` with brackets.",
            lambda counted, on_line: ((counted - on_line) * abs(counted - on_line)).sum(),
        ),
        Mistake(
            "That adds the sizes of the residuals. Add their squares.",
            lambda counted, on_line: abs(counted - on_line).sum(),
        ),
        Mistake(
            "That squares the counts and the line before subtracting. Subtract first.",
            lambda counted, on_line: (counted**2 - on_line**2).sum(),
        ),
        Mistake(
            "That squares only the line. Put brackets round the difference.",
            lambda counted, on_line: (counted - on_line**2).sum(),
        ),
        Mistake(
            "That is the mean of the squares. The question asks for their sum.",
            lambda counted, on_line: ((counted - on_line) ** 2).mean(),
        ),
    ],
    working=lambda counted, on_line, answer: (
        f"The first residual is {counted[0]} − {on_line[0]} = {counted[0] - on_line[0]}. The "
        f"others are {counted[1] - on_line[1]} and {counted[2] - on_line[2]}."
        f"\n\nSquares: {' + '.join(map(str, (counted - on_line) ** 2))} = {answer}."
    ),
    hints=["A residual is a count minus the line's value.", "Square each residual, then add."],
    meaning="Squaring makes one large miss count for more than several small ones.",
    absolute=0.06,
)


def _read_off(terms: dict[str, float], first_year: int, target_year: int) -> float:
    t = (target_year - first_year) / 10
    return terms["a"] + terms["b"] * t + terms["c"] * t**2


_TERMS = {"a": 41.62, "b": 3.85, "c": 0.74}

read_the_curve = Calculation(
    name="read_the_curve",
    title="Read the curve",
    question="A made-up town follows P = a + bt + ct², in thousands, where t is decades since "
    "`first_year`. `terms` holds the coefficients a, b and c. What is its population in "
    "`target_year`, in thousands, to one decimal?",
    in_python="`terms['a']` is a.",
    given={"terms": _TERMS, "first_year": 1961, "target_year": 2036},
    vary=lambda generator: {
        "terms": {name: jitter(generator, value, 0.2, 2) for name, value in _TERMS.items()}
    },
    answer_name="town_thousands",
    solve=_read_off,
    mistakes=[
        Mistake(
            "That counts t in years. These coefficients are for decades.",
            lambda terms, first_year, target_year: _read_off(
                terms, 10 * first_year, 10 * target_year
            ),
        ),
        Mistake(
            "That starts counting at 1. In the first year, t is 0.",
            lambda terms, first_year, target_year: _read_off(terms, first_year - 10, target_year),
        ),
        Mistake(
            "That drops the half decade. t need not be a whole number.",
            lambda terms, first_year, target_year: _read_off(terms, first_year, target_year - 5),
        ),
        Mistake(
            "That squares c as well as t. Only t is squared.",
            lambda terms, first_year, target_year: _read_off(
                terms | {"c": terms["c"] ** 2}, first_year, target_year
            ),
        ),
        Mistake(
            "That rounds t up. t need not be a whole number.",
            lambda terms, first_year, target_year: _read_off(terms, first_year, target_year + 5),
        ),
        Mistake(
            "That multiplies c by t. The last term needs t².",
            lambda terms, first_year, target_year: _read_off(
                terms | {"b": terms["b"] + terms["c"], "c": 0}, first_year, target_year
            ),
        ),
        Mistake(
            "That doubles t in the last term. Square it: t × t, or `t**2` in Python.",
            lambda terms, first_year, target_year: _read_off(
                terms | {"b": terms["b"] + 2 * terms["c"], "c": 0}, first_year, target_year
            ),
        ),
        Mistake(
            "That divides only the first year by 10. Put brackets round the subtraction.",
            lambda terms, first_year, target_year: _read_off(terms, first_year, 10 * target_year),
        ),
        Mistake(
            "That puts the calendar year in for t. Count decades from the first year.",
            lambda terms, target_year: _read_off(terms, 0, 10 * target_year),
        ),
        Mistake(
            "One of the three terms is missing. Add up a, bt and ct².",
            lambda terms, first_year, target_year: _read_off(
                terms | {"a": 0}, first_year, target_year
            ),
        ),
    ],
    working=lambda terms, first_year, target_year, answer: (
        f"t = ({target_year} − {first_year}) / 10 = {(t := (target_year - first_year) / 10):g}."
        f"\n\nP = {terms['a']} + {terms['b']} × {t:g} + {terms['c']} × {t**2:g} = {answer:.1f}."
    ),
    hints=[
        "Turn the target year into t: subtract the first year and divide by 10.",
        "Put t into the formula. In Python, t² is `t**2`.",
    ],
    meaning="Coefficients mean nothing without the starting year and the unit of t.",
    absolute=0.06,
)


def _two_steps(history: pd.Series) -> float:
    older = history.loc[2011] - history.loc[2001]
    newer = history.loc[2021] - history.loc[2011]
    first = (1 * older + 3 * newer) / 4
    second = (1 * newer + 3 * first) / 4  # the first projected increase is now the newest
    return history.loc[2021] + first + second


def _two_steps_worked(history: pd.Series, answer: float) -> str:
    older, newer = np.diff(history)
    first = (older + 3 * newer) / 4
    second = (newer + 3 * first) / 4
    return (
        f"The last two increases are {older} and {newer}.\n\n"
        f"Increase to 2031 = ({older} + 3 × {newer}) / 4 = {first:g}.\n\n"
        f"Increase to 2041 = ({newer} + 3 × {first:g}) / 4 = {second:g}.\n\n"
        f"{history.loc[2021]} + {first:g} + {second:g} = {answer:.1f}."
    )


def _after(history: pd.Series, *shares: float) -> float:
    """The last count, plus so much of the older increase and so much of the newer."""
    return history.iloc[-1] + np.dot(shares, history.diff().iloc[-2:])


_HISTORY = pd.Series({2001: 520, 2011: 700, 2021: 780})

two_steps_ahead = Calculation(
    name="two_steps_ahead",
    title="A moving average, two steps ahead",
    question="`history` holds a made-up city's censuses, in thousands. Project it to 2041, a "
    "decade at a time. Each new increase is the weighted mean of the two before it, with weight 3 "
    "on the newer and 1 on the older. Give thousands, to one decimal.",
    given={"history": _HISTORY},
    vary=lambda generator: {"history": jitter(generator, _HISTORY, 0.02)},
    answer_name="city_in_2041",
    solve=_two_steps,
    mistakes=[
        Mistake("That is 2031. Take one more step.", lambda history: _after(history, 1 / 4, 3 / 4)),
        Mistake(
            "That uses the same increase twice. The first projected increase joins the average for "
            "the second.",
            lambda history: _after(history, 2 / 4, 6 / 4),
        ),
        Mistake(
            "The weights are the wrong way round. The newer increase gets the 3.",
            lambda history: _after(history, 15 / 16, 17 / 16),
        ),
        Mistake(
            "That averages the counts, so the city stops growing. Average the increases.",
            lambda history: np.dot([3 / 16, 13 / 16], history.iloc[-2:]),
        ),
        Mistake(
            "That gives the two increases the same weight. The newer one counts three times.",
            lambda history: _after(history, 3 / 4, 5 / 4),
        ),
        Mistake(
            "That is the last increase. Add both projected increases to the last count.",
            lambda history: _after(history, 3 / 16, 13 / 16) - history.iloc[-1],
        ),
    ],
    working=_two_steps_worked,
    hints=[
        "Find the two increases. Their weighted mean is (1 × older + 3 × newer) / 4.",
        "That is the increase to 2031. It now becomes the newer one: average again.",
        "Add both projected increases to the last count.",
    ],
    meaning="A moving average settles on a steady increase, so it cannot continue a slowdown.",
    relative=0,
    absolute=0.15,
)


def _quadratic(times: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    left = [
        [len(times), times.sum(), (times**2).sum()],
        [times.sum(), (times**2).sum(), (times**3).sum()],
        [(times**2).sum(), (times**3).sum(), (times**4).sum()],
    ]
    right = [sizes.sum(), (times * sizes).sum(), (times**2 * sizes).sum()]
    return np.linalg.solve(left, right)


def _with_count(count: int, times: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    """The normal equations solved with `count` in place of N."""
    powers = np.vander(times, 3, increasing=True)
    left = powers.T @ powers
    left[0, 0] = count
    return np.linalg.solve(left, powers.T @ sizes)


_SIZES = np.array([21.0, 24.5, 31.2, 39.8, 52.6])


def _with_powers_of_the_sum(times: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    left = float(times.sum()) ** np.add.outer(range(3), range(3))
    left[0, 0] = len(times)
    right = [(sizes * times**power).sum() for power in range(3)]
    return np.linalg.lstsq(left, right, rcond=None)[0]


def _with_p_squared(times: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    powers = np.vander(times, 3, increasing=True)
    right = [sizes.sum(), (times * sizes).sum(), ((times * sizes) ** 2).sum()]
    return np.linalg.solve(powers.T @ powers, right)


fit_a_quadratic = FunctionTask(
    name="fit_a_quadratic",
    title="Fit a quadratic",
    question="Write a function that fits P = a + bt + ct² by least squares, and returns a, b and c "
    "in that order, unrounded. It gets two arrays of any length: the values of t, and the "
    "populations. Build the normal equations from sums such as `(times**2).sum()`. N is "
    "`len(times)`.",
    given={"times": np.arange(5), "sizes": _SIZES},
    other_cases=[{"times": np.array([0, 1.3, 2, 3]), "sizes": np.array([55.2, 71.5, 87.1, 106.3])}],
    vary=lambda generator: {"sizes": jitter(generator, _SIZES, 0.05, 1)},
    answer_name="quadratic_terms",
    solve=_quadratic,
    mistakes=[
        Mistake(
            "Those are c, b and a. `np.polyfit` puts the highest power first.",
            lambda times, sizes: _quadratic(times, sizes)[::-1],
        ),
        Mistake(
            "That supposes that t is always 0, 1, 2 and so on. Use the times that are given.",
            lambda sizes: _quadratic(np.arange(len(sizes)), sizes),
        ),
        Mistake(
            "That curve passes through the first three counts and ignores the others.",
            lambda times, sizes: _quadratic(times[:3], sizes[:3]),
        ),
        Mistake(
            "That takes N to be 10, as in the lesson. N is the number of counts, `len(times)`.",
            lambda times, sizes: _with_count(10, times, sizes),
        ),
        Mistake(
            "The third sum on the right squares P as well as t. Only t is squared.", _with_p_squared
        ),
        Mistake(
            "That counts t from one step too high. Use the times as they are given.",
            lambda times, sizes: _quadratic(times + 1, sizes),
        ),
        Mistake(
            "That adds the times and then takes the power. Take the power first: "
            "`(times**2).sum()`.",
            _with_powers_of_the_sum,
        ),
    ],
    working=equations_worked,
    hints=[
        "Write the left sides of the three normal equations as three rows. The first row is the "
        "number of counts, Σt and Σt².",
        "The right sides are ΣP, ΣtP and Σt²P.",
        "`np.linalg.solve(left, right)` returns a, b and c.",
    ],
    meaning="The normal equations do not need evenly spaced censuses.",
)


def _slope(people: pd.Series) -> float:
    # The draft's "sum of tP" multiplied the two sums. Multiply first, and then add.
    t = np.arange(len(people))
    left = [[len(t), sum(t)], [sum(t), sum(t**2)]]
    right = [sum(people), sum(t * people)]
    return np.linalg.solve(left, right)[1]


def _draft(people: pd.Series) -> Given:
    total = int(people.sum())
    sums = {
        "N": 4,
        "sum of t": 6,
        "sum of t squared": 14,
        "sum of P": total,
        "sum of tP": 6 * total,
    }
    return {"people": people, "draft": sums}


def _solved(draft: dict[str, int]) -> float:
    count, t, t_squared, p, tp = draft.values()
    return (count * tp - t * p) / (count * t_squared - t**2)


_PEOPLE = pd.Series({1991: 120, 2001: 131, 2011: 168, 2021: 184})

find_the_fault = Calculation(
    name="find_the_fault",
    title="Find the fault",
    question="`draft` holds the sums for fitting a straight line, P = a + bt, to the made-up "
    "counts `people`, in thousands, with t = 0, 1, 2, 3. One sum is wrong. Mend it, solve the two "
    "normal equations, and give b in thousands per decade, to one decimal.",
    given=_draft(_PEOPLE),
    vary=lambda generator: _draft(jitter(generator, _PEOPLE, 0.04)),
    answer_name="slope",
    solve=_slope,
    mistakes=[
        Mistake(
            "That comes from the draft's sums. Recompute each of them from the counts.", _solved
        ),
        Mistake(
            "That is the line through the first and last counts. Least squares uses all four.",
            lambda people: (people.iloc[-1] - people.iloc[0]) / 3,
        ),
        Mistake(
            "That is a, the line's value at t = 0. The question asks for b.",
            lambda people: people.mean() - 1.5 * _slope(people),
        ),
        Mistake(
            "That is the growth per year. The question asks per decade.",
            lambda people: _slope(people) / 10,
        ),
        Mistake(
            "That is the mended sum. Now solve the two equations for b.",
            lambda people: np.dot(range(len(people)), people),
        ),
    ],
    hints=[
        "Recompute the five sums. Is ΣtP the same as Σt × ΣP?",
        "For a line, keep the first two normal equations and drop the terms in c.",
    ],
    meaning="A slope should be near the usual increase between censuses: a quick check on any fit.",
    absolute=0.06,
)

choose_a_degree = Choice(
    name="choose_a_degree",
    title="Choose a degree",
    question="A colleague fits polynomials of degree 1 to 6 to eight censuses. Degree 6 has much "
    "the smallest residuals, so she will use it to project 20 years ahead. What is the best "
    "advice?",
    options=[
        Option(
            "Keep degree 6, since the curve that follows the past best will follow the future best",
            "A higher degree never fits worse, whatever the counts. It may just be following their "
            "errors.",
        ),
        Option(
            "Go on to degree 7, which passes through every census",
            "It passes through all eight counts, errors included, and is likely to swing widely "
            "beyond them.",
        ),
        Option(
            "Refit without the last census, and see which degree comes nearest to it",
            "That tests the job she needs done: reaching a count that the curve has not seen. One "
            "such test can be lucky, so she should try other years too.",
            right=True,
        ),
        Option(
            "Keep degree 6, but round its coefficients so that it bends less",
            "Rounding does not smooth. Its errors are multiplied by high powers of t.",
        ),
    ],
    hints=["Can raising the degree ever make the sum of squared residuals larger?"],
)

which_line = FaultHunt(
    name="which_line",
    title="Find the fault",
    question="A made-up city counted {first}, {second} and {third} thousand people at t = 0, 1 and "
    "2. This worksheet fits P = a + bt, from the normal equations 3a + 3b = ΣP and 3a + 5b = ΣtP. "
    "Then it projects the next census.",
    given={"first": 120, "second": 132, "third": 168},
    vary=lambda draw: {
        "first": jitter(draw, 120, 0.05),
        "second": jitter(draw, 132, 0.03),
        "third": jitter(draw, 168, 0.08),
    },
    lines=[
        Line(
            "products",
            "ΣtP, the sum of t times the count",
            lambda second, third: second + 2 * third,
            Mistake(
                "The first count is multiplied by t = 0, so it adds nothing.",
                lambda first, second, third: first + second + 2 * third,
            ),
        ),
        Line(
            "b",
            "The slope, b",
            lambda products, first, second, third: (products - first - second - third) / 2,
            Mistake(
                "The second equation minus the first gives 2b. It must still be halved.",
                lambda products, first, second, third: products - first - second - third,
            ),
            decimals=1,
        ),
        Line(
            "a",
            "The value at t = 0, a",
            lambda b, first, second, third: (first + second + third) / 3 - b,
            Mistake(
                "That is the first count. The best line need not pass through it.",
                lambda first: first,
            ),
            decimals=1,
        ),
        Line(
            "ahead",
            "P at the next census",
            lambda a, b: a + 3 * b,
            Mistake("The next census is the fourth, but its t is 3.", lambda a, b: a + 4 * b),
            decimals=1,
        ),
    ],
    faulty="ahead",
    hints=["Subtract the first equation from the second to find b. Then find a from the first."],
)

progress = Progress(
    "02",
    score_a_line,
    which_line,
    fit_a_quadratic,
    read_the_curve,
    choose_a_degree,
    two_steps_ahead,
    task=task,
    retired=[find_the_fault],
)
