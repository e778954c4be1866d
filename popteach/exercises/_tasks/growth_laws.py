"""Lesson 01's task: project a country from two old counts, and see what happened."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from popteach import growth
from popteach.exercises._checker.exercise import Given
from popteach.exercises._checker.numeric import Calculation, Mistake, TableCalculation
from popteach.exercises._checker.task import Task
from popteach.exercises._checker.verbal import OpenQuestion
from popteach.files import wpp

_OTHERS = [
    "Algeria", "Bolivia", "Brazil", "Cameroon", "Colombia", "Ecuador", "Egypt", "Ghana",
    "Guatemala", "India", "Indonesia", "Iran", "Iraq", "Kenya", "Malawi",
    "Malaysia", "Mexico", "Morocco", "Myanmar", "Nepal", "Nigeria", "Pakistan", "Peru",
    "Philippines", "Senegal", "South Africa", "Tanzania", "Tunisia", "Uganda", "Vietnam", "Zambia",
]  # fmt: skip


def _country(name: str) -> Given:
    millions = (wpp.totals()[name] / 1e6).round(2).rename(None)
    observed = millions.loc[[1990, 2000, 2010, 2020]]
    return {
        "place": name,
        "people_1970": float(millions.loc[1970]),
        "people_1980": float(millions.loc[1980]),
        "since_1980": observed.index.to_series(name="years") - 1980,
        "observed": observed,
    }


def _rates(people_1970: float, people_1980: float) -> list[float]:
    factor = people_1980 / people_1970
    return [(factor - 1) / 10, factor ** (1 / 10) - 1, np.log(factor) / 10]


def _one_rate_wrong(place: int, message: str, wrong: Callable[[float], float]) -> Mistake:
    """A slip in one of the three formulas, as a function of the ratio of the counts."""

    def method(people_1970: float, people_1980: float) -> list[float]:
        rates = _rates(people_1970, people_1980)
        rates[place] = wrong(people_1980 / people_1970)
        return rates

    return Mistake(message, method)


_measure_the_growth = Calculation(
    name="measure_the_growth",
    title="Measure the growth",
    question="Find the yearly rate of growth from 1970 to 1980 under each law. Give a list of "
    "three fractions, in this order: arithmetic, geometric, exponential. Do not round them.",
    in_python="A list has square brackets, as in `[0.1, 0.2, 0.3]`.",
    labels=["Arithmetic", "Geometric", "Exponential"],
    answer_name="three_rates",
    solve=_rates,
    mistakes=[
        _one_rate_wrong(
            0,
            "The first number is the growth of all ten years. Divide it by 10.",
            lambda ratio: ratio - 1,
        ),
        _one_rate_wrong(
            0,
            "The arithmetic rate is a share of the count of 1970, not of 1980.",
            lambda ratio: (1 - 1 / ratio) / 10,
        ),
        _one_rate_wrong(
            0,
            "For the arithmetic rate, subtract 1 from the ratio before you divide by 10.",
            lambda ratio: ratio / 10,
        ),
        _one_rate_wrong(
            0,
            "Division is done before subtraction. The arithmetic rate needs brackets.",
            lambda ratio: ratio - 1 / 10,
        ),
        _one_rate_wrong(
            1, "The second number is 1 + r. Subtract 1.", lambda ratio: ratio ** (1 / 10)
        ),
        _one_rate_wrong(
            1,
            "A power is taken before a division. Put the power in brackets: (1 / 10).",
            lambda ratio: ratio / 10 - 1,
        ),
        _one_rate_wrong(
            2,
            "The third number uses logarithms to base 10. Use the natural logarithm, ln (`np.log` "
            "in Python).",
            lambda ratio: np.log10(ratio) / 10,
        ),
        _one_rate_wrong(2, "The third number is for all ten years. Divide it by 10.", np.log),
        Mistake(
            "The first number is millions of people a year. Divide it by the count of 1970.",
            lambda people_1970, people_1980: [
                (people_1980 - people_1970) / 10,
                *_rates(people_1970, people_1980)[1:],
            ],
        ),
        Mistake(
            "Those rates lead from 1980 back to 1970. Divide the later count by the earlier.",
            lambda people_1970, people_1980: _rates(people_1980, people_1970),
        ),
        Mistake(
            "The geometric and exponential rates have changed places.",
            lambda people_1970, people_1980: np.take(_rates(people_1970, people_1980), [0, 2, 1]),
        ),
        Mistake(
            "Those rates are for 11 years. From 1970 to 1980 is 10.",
            lambda people_1970, people_1980: [
                growth.rate_between(people_1970, people_1980, 11, law=law) for law in growth.LAWS
            ],
        ),
    ],
    working=lambda people_1970, people_1980, answer: (
        f"The ratio is {people_1980} / {people_1970} = {(ratio := people_1980 / people_1970):.5f}."
        f"\n\n- Arithmetic: ({ratio:.5f} − 1) / 10 = {answer[0]:.5f}.\n"
        f"- Geometric: {ratio:.5f} to the power 1/10, minus 1 = {answer[1]:.5f}.\n"
        f"- Exponential: ln {ratio:.5f} / 10 = {answer[2]:.5f}."
    ),
    hints=[
        "All three start from the ratio `people_1980 / people_1970`. The time t is 10.",
        "The three formulas are under “The three rates”. In Python, put the results in square "
        "brackets.",
    ],
    meaning="Each rate leads from the count of 1970 to that of 1980, under its own law.",
    absolute=0.00005,
)


def _curve(people_1980: float, three_rates: list[float], since_1980: pd.Series) -> pd.Series:
    r = three_rates[1]
    return people_1980 * (1 + r) ** since_1980


_project_the_curve = TableCalculation(
    name="project_the_curve",
    title="Project the same percentage",
    question="Start from 1980, and project by the geometric law to 1990, 2000, 2010 and 2020.",
    in_python="Put `since_1980` in the place of t, and you get all four years at once, as a "
    "Series.",
    answer_name="by_percentage",
    solve=_curve,
    mistakes=[
        Mistake(
            "That puts the arithmetic rate in the geometric formula. Use the second of your rates "
            "from step 1.",
            lambda people_1980, three_rates, since_1980: (
                people_1980 * (1 + three_rates[0]) ** since_1980
            ),
        ),
        Mistake(
            "That puts the exponential rate in the geometric formula. The geometric rate is the "
            "second of your three. Python counts from 0, so there it is `three_rates[1]`.",
            lambda people_1980, three_rates, since_1980: (
                people_1980 * (1 + three_rates[2]) ** since_1980
            ),
        ),
        Mistake(
            "That puts the geometric rate in the exponential formula.",
            lambda people_1980, three_rates, since_1980: (
                people_1980 * np.exp(three_rates[1] * since_1980)
            ),
        ),
        Mistake(
            "That is ten years behind. The years are counted from 1980, so start from that count.",
            lambda people_1970, three_rates, since_1980: _curve(
                people_1970, three_rates, since_1980
            ),
        ),
        Mistake(
            "That is a straight line. The geometric law has the years as a power.",
            lambda people_1980, three_rates, since_1980: (
                people_1980 * (1 + three_rates[1] * since_1980)
            ),
        ),
        Mistake(
            "That multiplies by the years. They are a power, which Python writes with two stars: "
            "`**`.",
            lambda people_1980, three_rates, since_1980: (
                people_1980 * (1 + three_rates[1]) * since_1980
            ),
        ),
    ],
    working=lambda people_1980, three_rates, answer: (
        f"1990: {people_1980} × {1 + three_rates[1]:.5f}¹⁰ = {answer.loc[1990]:.2f}. For the later "
        "years, the power is 20, 30 and 40."
    ),
    hints=[
        "The geometric rate is the second of your rates from step 1. In Python, it is "
        "`three_rates[1]`.",
        "Multiply `people_1980` by 1 plus that rate, to the power `since_1980`.",
    ],
    meaning="The exponential law, with its own rate, would give the same four numbers.",
    relative=0.0021,  # a rate cut to four decimals, over forty years
    absolute=0.05,
)


def _line(people_1970: float, people_1980: float, since_1980: pd.Series) -> pd.Series:
    added_each_year = (people_1980 - people_1970) / 10
    return people_1980 + added_each_year * since_1980


_project_the_line = TableCalculation(
    name="project_the_line",
    title="Project the same number",
    question="Now suppose that every year after 1980 adds the same **number** of people as an "
    "average year of 1970–1980 did. Project to the same four years.",
    in_python="Give a Series again.",
    answer_name="by_number",
    solve=_line,
    mistakes=[
        Mistake(
            "That takes the arithmetic rate as a share of the count of 1980, so it adds more "
            "people each year than the 1970s did. Find the number added in a year, and keep it.",
            lambda people_1980, three_rates, since_1980: (
                people_1980 * (1 + three_rates[0] * since_1980)
            ),
        ),
        Mistake(
            "That is ten years behind. The years are counted from 1980, so start from that count.",
            lambda people_1970, people_1980, since_1980: _line(
                people_1970, people_1980, since_1980 - 10
            ),
        ),
        Mistake(
            "That adds the gain of ten years in every single year. Divide the gain by 10.",
            lambda people_1970, people_1980, since_1980: _line(
                people_1970, people_1980, 10 * since_1980
            ),
        ),
        Mistake(
            "Those are only the people added. Add the population of 1980.",
            lambda people_1970, people_1980, since_1980: (
                _line(people_1970, people_1980, since_1980) - people_1980
            ),
        ),
        Mistake(
            "That adds the rate as if it were people. Find the millions added in a year.",
            lambda people_1980, three_rates, since_1980: people_1980 + three_rates[0] * since_1980,
        ),
    ],
    working=lambda people_1970, people_1980, answer: (
        f"Added each year: ({people_1980} − {people_1970}) / 10 = "
        f"{(gain := (people_1980 - people_1970) / 10):.3f} million.\n\n"
        f"1990: {people_1980} + 10 × {gain:.3f} = {answer.loc[1990]:.2f}. For the later years, "
        "put 20, 30 and 40 in place of 10."
    ),
    hints=[
        "Subtract one count from the other, and divide by 10. That is one year's gain.",
        "Multiply the gain by `since_1980`, and add the count of 1980.",
    ],
    meaning="This is the arithmetic law: the straight line through the two counts.",
    relative=0.0021,
    absolute=0.05,
)


def _errors(by_percentage: pd.Series, by_number: pd.Series, observed: pd.Series) -> list[float]:
    curve_errors = 100 * (by_percentage - observed) / observed
    line_errors = 100 * (by_number - observed) / observed
    return [curve_errors.loc[2020], line_errors.loc[2020]]


_measure_the_errors = Calculation(
    name="measure_the_errors",
    title="See what happened",
    question="The percent error of a projection is 100 × (projected − observed) / observed. Find "
    "it for 2020, to one decimal. Give a list of two: the error of the geometric law (step 2), "
    "and then that of the straight line (step 3).",
    labels=["Geometric law, %", "Straight line, %"],
    answer_name="errors_2020",
    solve=_errors,
    mistakes=[
        Mistake(
            "Those errors are in millions. Divide by the observed count, and multiply by 100.",
            lambda by_percentage, by_number, observed: [
                each.loc[2020] - observed.loc[2020] for each in (by_percentage, by_number)
            ],
        ),
        Mistake(
            "That divides by the projection. Divide by the observed count.",
            lambda by_percentage, by_number, observed: [
                100 - 100 * observed.loc[2020] / each.loc[2020]
                for each in (by_percentage, by_number)
            ],
        ),
        Mistake(
            "Those are the projections as percents of the observed count. Subtract 100.",
            lambda by_percentage, by_number, observed: np.add(
                _errors(by_percentage, by_number, observed), 100
            ),
        ),
        Mistake(
            "The two errors are right, but in the wrong order.",
            lambda by_percentage, by_number, observed: _errors(by_number, by_percentage, observed),
        ),
        Mistake(
            "Those are the errors of all four years. Pick 2020 from each (in Python, with "
            "`.loc[2020]`).",
            lambda by_percentage, by_number, observed: [
                100 * (each / observed - 1) for each in (by_percentage, by_number)
            ],
        ),
    ],
    working=lambda by_percentage, by_number, observed, answer: "\n\n".join(
        f"{name}: 100 × ({each.loc[2020]:.2f} − {observed.loc[2020]}) / {observed.loc[2020]} = "
        f"{error:.1f}."
        for name, each, error in zip(
            ("Same percentage", "Same number"), (by_percentage, by_number), answer, strict=True
        )
    ),
    hints=[
        "Take the figure for 2020 from `observed`, and from each of your projections. In Python, "
        "`observed.loc[2020]` is the count of 2020."
    ],
    meaning="An error above zero means that the projection was too high.",
    absolute=0.1,
)


def _recent(observed: pd.Series) -> float:
    factor = observed.loc[2020] / observed.loc[2010]
    return 100 * (factor ** (1 / 10) - 1)


_test_the_assumption = Calculation(
    name="test_the_assumption",
    title="Test the assumption",
    question="The geometric law assumed that the rate of the 1970s would never change. What was "
    "the real geometric rate from 2010 to 2020? Use `observed`, and give it in percent a year, "
    "to three decimals.",
    answer_name="recent_percent",
    solve=_recent,
    mistakes=[
        Mistake(
            "That is the arithmetic rate. The geometric rate uses the power 1/10.",
            lambda observed: 10 * (observed.loc[2020] / observed.loc[2010] - 1),
        ),
        Mistake(
            "That is the growth of all ten years. The question asks for one year.",
            lambda observed: 100 * (observed.loc[2020] / observed.loc[2010] - 1),
        ),
        Mistake(
            "That is the rate of the 1970s. Use the observed counts of 2010 and 2020.",
            lambda people_1970, people_1980: 100 * _rates(people_1970, people_1980)[1],
        ),
        Mistake(
            "That is 1 + r, in percent. Subtract the 1 before you multiply by 100.",
            lambda observed: _recent(observed) + 100,
        ),
    ],
    working=lambda observed, answer: (
        f"{observed.loc[2020]} / {observed.loc[2010]} = "
        f"{observed.loc[2020] / observed.loc[2010]:.5f}. To the power 1/10, that is "
        f"{1 + answer / 100:.5f}. So the rate is {answer:.3f}% a year."
    ),
    hints=[
        "Work as in step 1, with the observed counts of 2010 and 2020. In Python, they are "
        "`observed.loc[2010]` and `observed.loc[2020]`."
    ],
    meaning="Compare it with your geometric rate in step 1.",
    absolute=0.0005,
)

_state_the_finding = OpenQuestion(
    name="state_the_finding",
    title="State your finding",
    question="A colleague wants to project this country forty years ahead from its last two "
    "counts. Write three or four sentences of advice. How well did that work in 1980, and why? "
    "Compare your two projections with `observed` in 1990 as well as in 2020.",
    answer_name="finding",
    points=[
        "It gives both errors in 2020, and says which law came closer.",
        "It explains them by comparing the rate of the 1970s with that of 2010–2020.",
        "It says how the errors after ten years compare with those after forty.",
        "It does not claim that the law which came closer will do so again.",
    ],
    model_answer="(For Thailand.) After forty years the geometric law was 66% too high, and the "
    "straight line was 18% too high. The reason is that growth fell from 2.4% a year in the 1970s "
    "to 0.4% in 2010–2020. After ten years the errors were only 6% and 1%, so use these laws for a "
    "short way ahead. The line came closer only because growth slowed, and two counts could not "
    "have told us that it would.",
    hints=["Use your answers to steps 1, 4 and 5. Did the rate stay the same?"],
)

task = Task(
    title="Project Thailand from 1980",
    story="It is 1980, and you have two counts of Thailand's population. Project it forty years "
    "ahead, and then see what really happened. Use the formulas (in Python, not the `growth` "
    "module). It takes about 25 minutes. The figures are the UN's estimates for 1 July, in "
    "millions.\n\n"
    "- `people_1970` and `people_1980` are the two counts, exactly ten years apart.\n"
    "- `since_1980` holds the years since 1980: 10, 20, 30 and 40. Its labels are 1990, 2000, "
    "2010 and 2020.\n"
    "- `observed` holds the real populations, with the same labels. You do not need it until step "
    "4.",
    load=lambda: _country("Thailand"),
    vary=lambda draw: _country(str(draw.choice(_OTHERS))),
    steps=[
        _measure_the_growth,
        _project_the_curve,
        _project_the_line,
        _measure_the_errors,
        _test_the_assumption,
        _state_the_finding,
    ],
)
