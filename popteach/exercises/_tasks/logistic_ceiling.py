"""Lesson 03's task: find a country's ceiling from three counts, and see whether it held."""

import numpy as np
import pandas as pd

from popteach.exercises._checker.exercise import Given
from popteach.exercises._checker.numeric import Calculation, Mistake, TableCalculation
from popteach.exercises._checker.task import Task
from popteach.exercises._checker.verbal import OpenQuestion
from popteach.files import wpp

# In each of these, growth slowed between 1950–1970 and 1970–1990, so there is a ceiling.
_OTHERS = [
    "Argentina", "Australia", "Belarus", "Belgium", "Brazil", "Canada", "Chile", "China",
    "Colombia", "Cuba", "France", "Indonesia", "Italy", "Japan", "Mexico", "Morocco", "Myanmar",
    "Netherlands", "Peru", "Philippines", "Poland", "Romania", "Russia", "South Korea", "Spain",
    "Sri Lanka", "Sweden", "Taiwan", "Thailand", "Türkiye", "Ukraine", "Vietnam",
]  # fmt: skip


def _country(name: str) -> Given:
    millions = (wpp.totals()[name] / 1e6).round(2).rename(None)
    observed = millions.loc[[2000, 2010, 2020]]
    return {
        "place": name,
        "past": millions.loc[[1950, 1970, 1990]],
        "since_1950": pd.Series([50, 60, 70], observed.index),
        "observed": observed,
    }


def _steps(past: pd.Series) -> list[float]:
    first_step = 1 / past.loc[1950] - 1 / past.loc[1970]
    second_step = 1 / past.loc[1970] - 1 / past.loc[1990]
    return [first_step, second_step]


_measure_the_steps = Calculation(
    name="measure_the_steps",
    title="Measure the two steps",
    question="By how much did 1/P fall from 1950 to 1970, and from 1970 to 1990? Give a list of "
    "the two steps, d₁ and d₂, as positive numbers. Do not round them.",
    labels=["d₁", "d₂"],
    answer_name="steps",
    solve=_steps,
    mistakes=[
        Mistake("Those are the steps in P. Take them in 1/P.", lambda past: np.diff(past)),
        Mistake(
            "That subtracts first, and then takes 1 over the result. Take 1 over each count first.",
            lambda past: 1 / np.diff(past),
        ),
        Mistake(
            "The right steps, but give the earlier one first.", lambda past: _steps(past)[::-1]
        ),
    ],
    working=lambda past, answer: (
        f"d₁ = 1/{past.loc[1950]} − 1/{past.loc[1970]} = {answer[0]:.7f}.\n\n"
        f"d₂ = 1/{past.loc[1970]} − 1/{past.loc[1990]} = {answer[1]:.7f}."
    ),
    hints=[
        "Divide 1 by each count. The first step is the result for 1950 minus that for 1970. In "
        "Python, it is `1 / past.loc[1950] - 1 / past.loc[1970]`."
    ],
    meaning="The second step is the smaller, so the steps are shrinking.",
)


def _ceiling(past: pd.Series, steps: list[float]) -> float:
    shrink = steps[1] / steps[0]
    still_to_come = steps[1] * shrink / (1 - shrink)
    return 1 / (1 / past.loc[1990] - still_to_come)


_find_the_ceiling = Calculation(
    name="find_the_ceiling",
    title="Find the ceiling",
    question="Find q, and add up the steps still to come. What is the ceiling, K, in millions? "
    "Keep all its digits for the next steps.",
    answer_name="top",
    solve=_ceiling,
    mistakes=[
        Mistake(
            "That is 1/K. Turn it back into a population.",
            lambda past, steps: 1 / _ceiling(past, steps),
        ),
        Mistake(
            "That takes only the next step, which leads to 2010. For all the steps to come, "
            "divide by 1 − q.",
            lambda past, steps: 1 / (1 / past.loc[1990] - steps[1] ** 2 / steps[0]),
        ),
        Mistake(
            "1/P is falling. Subtract the steps still to come.",
            lambda past, steps: 1 / (2 / past.loc[1990] - 1 / _ceiling(past, steps)),
        ),
        Mistake(
            "That counts the second step twice. The next step is q times the second.",
            lambda past, steps: 1 / (1 / _ceiling(past, steps) - steps[1]),
        ),
        Mistake(
            "That divides by 1 and then subtracts q. Write `(1 - q)` with its brackets.",
            lambda past, steps: 1 / (1 / past.loc[1990] - (steps[1] - 1) * steps[1] / steps[0]),
        ),
        Mistake(
            "q is upside down. Divide the second step by the first.",
            lambda past, steps: (
                1 / (1 / past.loc[1990] - steps[1] * steps[0] / (steps[1] - steps[0]))
            ),
        ),
    ],
    working=lambda past, steps, answer: (
        f"q = {steps[1]:.7f} / {steps[0]:.7f} = {(q := steps[1] / steps[0]):.5f}.\n\n"
        f"Still to come: {steps[1]:.7f} × {q:.5f} / {1 - q:.5f} = {steps[1] * q / (1 - q):.7f}.\n\n"
        f"1/K = 1/{past.loc[1990]} − {steps[1] * q / (1 - q):.7f} = {1 / answer:.7f}, so K = "
        f"{answer:.2f}."
    ),
    hints=[
        "q is the second step divided by the first: d₂ / d₁. The steps still to come add up to d₂ "
        "× q / (1 − q). In Python, q is `steps[1] / steps[0]`.",
        "Subtract that from 1 over the count of 1990. The result is 1/K.",
    ],
    meaning="According to this curve, the country can never have more people than that.",
    absolute=0.05,
)


def _constants(past: pd.Series, steps: list[float], top: float) -> list[float]:
    room_in_1950 = (top - past.loc[1950]) / past.loc[1950]
    return [np.log(room_in_1950), np.log(steps[1] / steps[0]) / 20]


_complete_the_curve = Calculation(
    name="complete_the_curve",
    title="Complete the curve",
    question="Let t count years since 1950. Find α from the room per person in 1950, and β from q. "
    "Give a list of the two, in that order. Do not round them.",
    labels=["α", "β"],
    answer_name="alpha_beta",
    solve=_constants,
    mistakes=[
        Mistake(
            "Those are logarithms to base 10. Use the natural logarithm, ln (`np.log` in Python).",
            lambda past, steps, top: np.divide(_constants(past, steps, top), np.log(10)),
        ),
        Mistake(
            "That β is for a whole step between counts. Divide it by the years in one step.",
            lambda past, steps, top: np.multiply(_constants(past, steps, top), [1, 20]),
        ),
        Mistake(
            "That β divides by 30 years, as in the lesson. How far apart are these counts?",
            lambda past, steps, top: np.multiply(_constants(past, steps, top), [1, 20 / 30]),
        ),
        Mistake(
            "β has the wrong sign. The room shrinks, so q is below 1 and β is negative.",
            lambda past, steps, top: np.multiply(_constants(past, steps, top), [1, -1]),
        ),
        Mistake(
            "The first number is the room per person itself. α is its logarithm.",
            lambda past, steps, top: [top / past.loc[1950] - 1, _constants(past, steps, top)[1]],
        ),
        Mistake(
            "That α comes from K / P. The room per person is (K − P) / P.",
            lambda past, steps, top: [
                np.log(top / past.loc[1950]),
                _constants(past, steps, top)[1],
            ],
        ),
        Mistake(
            "That α comes from the count of 1990. It needs the count at t = 0.",
            lambda past, steps, top: (
                np.multiply(_constants(past, steps, top)[1], [40, 0]) + _constants(past, steps, top)
            ),
        ),
        Mistake(
            "That β divides by 40 years, which is two steps. Use the years from one count to the "
            "next.",
            lambda past, steps, top: np.multiply(_constants(past, steps, top), [1, 20 / 40]),
        ),
    ],
    working=lambda past, steps, top, answer: (
        f"Room per person in 1950 = ({top:.2f} − {past.loc[1950]}) / {past.loc[1950]} = "
        f"{np.exp(answer[0]):.4f}. Its logarithm is α = {answer[0]:.4f}.\n\n"
        f"β = ln {steps[1] / steps[0]:.5f} / 20 = {answer[1]:.5f}."
    ),
    hints=[
        "The room per person is (K − P) / P. α is its natural logarithm in 1950.",
        "β is ln q, divided by the years from one count to the next.",
    ],
    meaning="K, α and β fix the whole curve.",
    relative=2e-3,
    absolute=1e-4,
)


def _projected(top: float, alpha_beta: list[float], since_1950: pd.Series) -> pd.Series:
    return top / (1 + np.exp(alpha_beta[0] + alpha_beta[1] * since_1950))


_project_the_curve = TableCalculation(
    name="project_the_curve",
    title="Project",
    question="Project your curve to 2000, 2010 and 2020.",
    in_python="Put `since_1950` in the place of t, and you get all three years at once, as a "
    "Series.",
    answer_name="by_logistic",
    solve=_projected,
    mistakes=[
        Mistake(
            "Those are the ceiling, or very near it. Two slips lead there: no brackets round "
            "1 + e^(α + βt), or the calendar year in place of t. Check for both.",
            lambda top, alpha_beta, since_1950: (
                top + np.exp(alpha_beta[0] + alpha_beta[1] * since_1950)
            ),
        ),
        Mistake(
            "β is already negative. With its sign changed, the population falls.",
            lambda top, alpha_beta, since_1950: _projected(top, alpha_beta, -since_1950),
        ),
        Mistake(
            "That counts t from 1990. This curve counts it from 1950.",
            lambda top, alpha_beta, since_1950: _projected(top, alpha_beta, since_1950 - 40),
        ),
        Mistake(
            "That divides K by the room per person. Divide by 1 plus the room.",
            lambda top, alpha_beta, since_1950: (
                top / np.exp(alpha_beta[0] + alpha_beta[1] * since_1950)
            ),
        ),
    ],
    working=lambda top, alpha_beta, answer: (
        f"In 2000, α + βt = {alpha_beta[0]:.4f} − {-alpha_beta[1]:.5f} × 50 = "
        f"{(power := alpha_beta[0] + 50 * alpha_beta[1]):.4f}. The room per person is e to that "
        f"power, {np.exp(power):.4f}.\n\nP = {top:.2f} / {1 + np.exp(power):.4f} = "
        f"{answer.loc[2000]:.2f}. For 2010 and 2020, t is 60 and 70."
    ),
    hints=[
        "Put each year's t into K / (1 + e^(α + βt)). K comes from step 2, and α and β from step "
        "3. In Python, α is `alpha_beta[0]` and β is `alpha_beta[1]`."
    ],
    meaning="Each figure is nearer to the ceiling than the one before, and none can pass it.",
    absolute=0.06,
)


def _errors(by_logistic: pd.Series, observed: pd.Series) -> pd.Series:
    return 100 * (by_logistic - observed) / observed


_see_what_happened = TableCalculation(
    name="see_what_happened",
    title="See what happened",
    question="The percent error of a projection is 100 × (projected − observed) / observed. Find "
    "it for each of the three years.",
    in_python="Give a Series.",
    answer_name="percent_errors",
    solve=_errors,
    mistakes=[
        Mistake(
            "Those errors are in millions. Divide by the observed counts, and multiply by 100.",
            lambda by_logistic, observed: by_logistic - observed,
        ),
        Mistake(
            "That divides by the projection. Divide by the observed counts.",
            lambda by_logistic, observed: -_errors(observed, by_logistic),
        ),
        Mistake(
            "Those are the projections as percents of the observed counts. Subtract 100.",
            lambda by_logistic, observed: 100 * by_logistic / observed,
        ),
    ],
    working=lambda by_logistic, observed, answer: (
        f"2020: 100 × ({by_logistic.loc[2020]:.2f} − {observed.loc[2020]}) / {observed.loc[2020]} "
        f"= {answer.loc[2020]:.1f}. The other years are found in the same way."
    ),
    hints=["In each year, subtract the observed count from your projection. Then divide."],
    meaning="An error below zero means that the projection was too low.",
    absolute=0.06,
)

_state_the_finding = OpenQuestion(
    name="state_the_finding",
    title="State your finding",
    question="A newspaper of 1990 reports your ceiling as “the most people that the country can "
    "ever hold”. Write three or four sentences in reply. Compare the ceiling with `observed`, and "
    "say how good the projection was after ten years and after thirty.",
    answer_name="finding",
    points=[
        "It gives the ceiling, and says whether the population had passed it by 2020.",
        "It gives the errors after ten years and after thirty.",
        "It says that the ceiling comes from the slowing of growth in 1950–1990, and from no "
        "measure of land, food or water.",
        "It names something that the curve cannot see, such as migration or a change in births.",
    ],
    model_answer="(For the United States.) The ceiling was 331 million, and by 2020 the country "
    "had already passed it, with 339 million. The projection was 4% too low after ten years, and "
    "12% too low after thirty. The ceiling only says where growth would stop if it went on slowing "
    "as it did in 1950–1990: it measures no land or food. The curve could not know how many "
    "immigrants would come, or how many children people would have.",
    hints=["Use your ceiling from step 2, `observed` and your errors. What went into the ceiling?"],
)

task = Task(
    title="A ceiling for the United States",
    story="Pearl and Reed's ceiling for the United States did not last, so try again with newer "
    "counts. It is 1990. Find the ceiling from three counts, project thirty years ahead, and see "
    "what really happened. In Python, do not use the `logistic` module. It takes about 30 "
    "minutes. The figures are the UN's estimates, in millions. All three inputs are given by "
    "year.\n\n"
    "- `past` is the population in 1950, 1970 and 1990.\n"
    "- `since_1950` is t in 2000, 2010 and 2020: 50, 60 and 70 years.\n"
    "- `observed` is the real population in those three years. You do not need it until step 5.",
    load=lambda: _country("United States"),
    vary=lambda draw: _country(str(draw.choice(_OTHERS))),
    steps=[
        _measure_the_steps,
        _find_the_ceiling,
        _complete_the_curve,
        _project_the_curve,
        _see_what_happened,
        _state_the_finding,
    ],
)
