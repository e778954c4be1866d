"""Lesson 10: the Lee-Carter model."""

from functools import cache

import numpy as np

from popteach import lee_carter
from popteach.exercises._checker.exercise import Given
from popteach.exercises._checker.fault_hunt import FaultHunt, Line
from popteach.exercises._checker.numeric import Calculation, FunctionTask, Mistake
from popteach.exercises._checker.progress import Progress
from popteach.exercises._checker.variation import jitter
from popteach.exercises._checker.verbal import Choice, OpenQuestion, Option
from popteach.exercises._tasks.old_age_forecast import task
from popteach.files import hmd

__all__ = [
    "after_a_shock",
    "carry_forward",
    "good_fit",
    "honest_interval",
    "normalise",
    "progress",
    "read_a_rate",
    "task",
    "toy_forecast",
    "which_line",
]

toy_forecast = Choice(
    name="toy_forecast",
    title="The next ten years",
    question="In a made-up country, children's death rate was 64 per 1,000 in 1990, 16 in 2000 and "
    "4 in 2010. If it goes on falling in the same way, what is it in 2020?",
    options=[
        Option(
            "1 per 1,000",
            "The rate is divided by 4 in each decade. It gets ever nearer to zero, and never "
            "passes it.",
            right=True,
        ),
        Option("2 per 1,000", "That halves the rate. From 64 to 16 is more than a halving."),
        Option(
            "−8 per 1,000",
            "That takes away 12 again. A death rate cannot be negative, so look at the ratios.",
        ),
        Option(
            "−26 per 1,000",
            "That takes away the mean fall, 30. A death rate cannot be negative, so look at the "
            "ratios.",
        ),
    ],
    hints=["By what number is each rate divided to give the next?"],
)


@cache
def _usa() -> lee_carter.LeeCarter:
    return lee_carter.fit(hmd.death_rates(open_age=85).loc[:1987])


def _parameters(age: int, k_t: float) -> Given:
    return {"a_x": round(_usa().ax[age], 3), "b_x": round(_usa().bx[age], 4), "k_t": round(k_t, 1)}


def _read_a_rate(a_x: float, b_x: float, k_t: float) -> float:
    return 1000 * np.exp(a_x + b_x * k_t)


read_a_rate = Calculation(
    name="read_a_rate",
    title="Read a rate from the model",
    question="One age group of the US Lee-Carter model has the parameters `a_x` and `b_x`. What is "
    "its death rate, per 1,000, in a year when the level is `k_t`? Give two decimals.",
    given=_parameters(60, -20.0),
    vary=lambda draw: _parameters(5 * int(draw.integers(9, 16)), draw.uniform(-30, -12)),
    answer_name="per_thousand",
    solve=_read_a_rate,
    mistakes=[
        Mistake(
            "That is the rate in an average year, when k is 0. Add b × k before you take exp.",
            lambda a_x: 1000 * np.exp(a_x),
        ),
        Mistake(
            "A negative k should lower the rate. Check the sign.",
            lambda a_x, b_x, k_t: 1000 * np.exp(a_x - b_x * k_t),
        ),
        Mistake(
            "That is the logarithm of the rate. Undo it with exp (`np.exp` in Python).",
            lambda a_x, b_x, k_t: a_x + b_x * k_t,
        ),
        Mistake(
            "The real model uses natural logarithms. Undo them with exp, not a power of 10.",
            lambda a_x, b_x, k_t: 1000 * 10 ** (a_x + b_x * k_t),
        ),
        Mistake(
            "Only the toy counts doublings. Undo a natural logarithm with exp (`np.exp` in "
            "Python).",
            lambda a_x, b_x, k_t: 1000 * 2 ** (a_x + b_x * k_t),
        ),
        Mistake(
            "That is 1,000 times the logarithm. Take exp first.",
            lambda a_x, b_x, k_t: 1000 * (a_x + b_x * k_t),
        ),
        Mistake(
            "All of a + b × k goes inside the brackets of exp.",
            lambda a_x, b_x, k_t: 1000 * (np.exp(a_x) + b_x * k_t),
        ),
        Mistake(
            "Inside exp, add a to b × k. That multiplies the rate by b × k instead.",
            lambda a_x, b_x, k_t: 1000 * np.exp(a_x) * b_x * k_t,
        ),
        Mistake(
            "Only b is multiplied by k. Add a afterwards.",
            lambda a_x, b_x, k_t: 1000 * np.exp((a_x + b_x) * k_t),
        ),
    ],
    working=lambda a_x, b_x, k_t, answer: (
        f"The log rate is {a_x} + {b_x} × ({k_t}) = {a_x + b_x * k_t:.3f}.\n\n"
        f"The rate is exp({a_x + b_x * k_t:.3f}) = {answer / 1000:.5f}, or {answer:.2f} per 1,000."
    ).replace("-", "−"),
    relative=5e-3,
    hints=[
        "The logarithm of the rate is a + b × k.",
        "Raise e to that power, which is written exp(a + b × k). Then multiply by 1,000. In "
        "Python, use `np.exp`.",
    ],
    meaning="One value of k gives the rate at every age in the same way.",
)


def _normalise(pattern: np.ndarray, index: float) -> list[float]:
    total = pattern.sum()
    shares = pattern / total
    return [shares[0], shares[1], shares[2], index * total]


normalise = Calculation(
    name="normalise",
    title="Normalise",
    question="For a made-up table with three age groups, the SVD returns the age `pattern` below, "
    "and `index` for the last year. Rescale them so that the three values of $b$ add up to 1 and "
    "no fitted rate changes. Give one list of four numbers, to two decimals: the three values of "
    "$b$, and then $k$.",
    labels=["b₁", "b₂", "b₃", "k"],
    given={"pattern": np.array([-0.8, -0.48, -0.36]), "index": 2.5},
    vary=lambda draw: {
        "pattern": jitter(draw, np.array([-0.8, -0.48, -0.36]), 0.2, 2),
        "index": jitter(draw, 2.5, 0.4, 1),
    },
    answer_name="rescaled",
    solve=_normalise,
    mistakes=[
        Mistake(
            "Your b is right, but with k unchanged every product b × k has changed.",
            lambda pattern, index: [*(pattern / pattern.sum()), index],
        ),
        Mistake(
            "Your b is right. If b is divided by a number, k must be multiplied by it.",
            lambda pattern, index: [*(pattern / pattern.sum()), index / pattern.sum()],
        ),
        Mistake(
            "Your b changed sign, so k must change sign too.",
            lambda pattern, index: [*(pattern / pattern.sum()), -index * pattern.sum()],
        ),
        Mistake(
            "Your values of b add up to −1. Divide by their sum with its minus sign.",
            lambda pattern, index: [*(-pattern / pattern.sum()), -index * pattern.sum()],
        ),
    ],
    working=lambda pattern, index, answer: (
        f"The pattern adds up to {pattern.sum():.2f}. Divide each value by that: {pattern[0]} / "
        f"({pattern.sum():.2f}) = {answer[0]:.2f}, then {answer[1]:.2f} and {answer[2]:.2f}.\n\n"
        f"Multiply the index by the same sum: {index} × ({pattern.sum():.2f}) = {answer[3]:.2f}."
    ).replace("-", "−"),
    relative=0,
    absolute=0.006,
    hints=["Divide the pattern by its sum, sign and all.", "Multiply the index by the same sum."],
    meaning="Now a fall in k reads as a fall in the rates, and the fit is exactly what it was.",
)


def _carry_forward(past_k: np.ndarray, ahead: int) -> float:
    drift = (past_k[-1] - past_k[0]) / (len(past_k) - 1)
    return past_k[-1] + drift * ahead


def _ten_years_of_k(start: int) -> np.ndarray:
    return _usa().kt.loc[start : start + 9].to_numpy().round(2)


carry_forward = FunctionTask(
    name="carry_forward",
    title="A random walk with drift",
    question="Write a function that takes a NumPy array `past_k`, one value a year, and returns "
    "the central forecast of $k$ for `ahead` years after the last one. In an array, `past_k[0]` is "
    "the first value, `past_k[-1]` is the last, and `len(past_k)` counts them. To use pandas "
    "methods such as `.diff()`, first make it a Series: `pd.Series(past_k)`.",
    given={"past_k": _ten_years_of_k(1978), "ahead": 20},
    vary=lambda draw: {
        "past_k": _ten_years_of_k(int(draw.integers(1933, 1979))),
        "ahead": int(draw.integers(10, 31)),
    },
    other_cases=[{"past_k": np.array([3.0, 1.0, 2.0, -3.0]), "ahead": 5}],
    answer_name="k_ahead",
    solve=_carry_forward,
    mistakes=[
        Mistake(
            "There is one step fewer than there are values of k. Divide by the number of steps.",
            lambda past_k, ahead: past_k[-1] + (past_k[-1] - past_k[0]) / len(past_k) * ahead,
        ),
        Mistake(
            "That is the change in k. Add it to the last value.",
            lambda past_k, ahead: _carry_forward(past_k, ahead) - past_k[-1],
        ),
        Mistake(
            "That is a regression line. A random walk goes on from where it last stood.",
            lambda past_k, ahead: np.polyval(
                np.polyfit(range(len(past_k)), past_k, 1), len(past_k) - 1 + ahead
            ),
        ),
        Mistake(
            "That repeats the last step. The drift is the mean of all the steps.",
            lambda past_k, ahead: past_k[-1] + (past_k[-1] - past_k[-2]) * ahead,
        ),
        Mistake(
            "That walks the wrong way. The drift is last less first, and you add it.",
            lambda past_k, ahead: 2 * past_k[-1] - _carry_forward(past_k, ahead),
        ),
        Mistake(
            "That walks on from the first value of k. Start from the last.",
            lambda past_k, ahead: _carry_forward(past_k, ahead) - past_k[-1] + past_k[0],
        ),
        Mistake(
            "That is only one year ahead. Add the drift `ahead` times.",
            lambda past_k: _carry_forward(past_k, 1),
        ),
        Mistake(
            "That adds the whole past change in every year. Divide it by the number of steps.",
            lambda past_k, ahead: past_k[-1] + (past_k[-1] - past_k[0]) * ahead,
        ),
        Mistake(
            "That takes the mean of k for the drift. The drift is the mean of its steps.",
            lambda past_k, ahead: past_k[-1] + past_k.mean() * ahead,
        ),
    ],
    working=lambda past_k, ahead: (
        f"{len(past_k)} values make {len(past_k) - 1} steps. The drift is ({past_k[-1]} − "
        f"({past_k[0]})) / {len(past_k) - 1} = {np.diff(past_k).mean():.4f}.\n\nThe forecast is "
        f"{past_k[-1]} + {ahead} × ({np.diff(past_k).mean():.4f}) = "
        f"{_carry_forward(past_k, ahead):.2f}."
    ).replace("-", "−"),
    hints=[
        "The drift is the last value less the first, divided by the number of steps.",
        "Add `ahead` drifts to the last value of k.",
    ],
    meaning="Only the first and last values matter, so an odd year at either end tilts it all.",
)


def _honest_interval(sd: float, n: int, ahead: int) -> float:
    from_shocks = sd**2 * ahead
    from_drift = sd**2 * ahead**2 / n
    return 1.96 * np.sqrt(from_shocks + from_drift)


honest_interval = Calculation(
    name="honest_interval",
    title="Find the fault in an interval",
    question="An analyst estimates the drift of $k$ from `n` yearly changes, whose standard "
    "deviation is `sd`. For `ahead` years on she reports a 95% margin of 1.96 × `sd` × √`ahead` "
    "on each side. What has she left out? Give the right margin, to two decimals.",
    given={"sd": 0.5, "n": 20, "ahead": 50},
    vary=lambda draw: {
        "sd": jitter(draw, 0.5, 0.3, 2),
        "n": int(draw.integers(15, 26)),
        "ahead": int(draw.integers(40, 61)),
    },
    answer_name="right_margin",
    solve=_honest_interval,
    mistakes=[
        Mistake(
            "That is her margin. It would be right if the drift were known exactly.",
            lambda sd, ahead: 1.96 * sd * np.sqrt(ahead),
        ),
        Mistake(
            "That is the drift's part alone. The yearly shocks still happen.",
            lambda sd, n, ahead: 1.96 * sd * ahead / np.sqrt(n),
        ),
        Mistake(
            "Independent errors add as variances. Add the squares, then take one square root.",
            lambda sd, n, ahead: 1.96 * sd * (np.sqrt(ahead) + ahead / np.sqrt(n)),
        ),
        Mistake(
            "That is one standard deviation. A 95% margin is 1.96 of them.",
            lambda sd, n, ahead: _honest_interval(sd, n, ahead) / 1.96,
        ),
        Mistake(
            "That is 1.96 times the variance. Take its square root first.",
            lambda sd, n, ahead: _honest_interval(sd, n, ahead) ** 2 / 1.96,
        ),
        Mistake(
            "That is the whole width of the interval. The margin is the part on one side.",
            lambda sd, n, ahead: 2 * _honest_interval(sd, n, ahead),
        ),
        Mistake(
            "The drift's error is repeated every year, so its variance grows as the square of "
            "`ahead`.",
            lambda sd, n, ahead: 1.96 * sd * np.sqrt(ahead + ahead / n),
        ),
    ],
    relative=5e-3,
    hints=[
        "The drift is a mean of `n` changes, so its variance is `sd`² / `n`.",
        "Its error is repeated `ahead` times, which multiplies that variance by `ahead`².",
        "Add the shocks' variance, `sd`² × `ahead`; take the square root; multiply by 1.96.",
    ],
    meaning="Look further ahead than your data go back, and the drift is the larger doubt.",
)

which_line = FaultHunt(
    name="which_line",
    title="Find the fault in an interval",
    question="In a made-up model, $k$ fell from {first} to {last} in {steps} yearly steps, and σ "
    "is {sigma}. An analyst forecasts $k$ for {ahead} years after the last one.",
    given={"first": 6.0, "last": -4.0, "steps": 20, "sigma": 0.5, "ahead": 30},
    vary=lambda draw: {
        "first": jitter(draw, 6.0, 0.3, 1),
        "steps": int(draw.integers(15, 26)),
        "sigma": jitter(draw, 0.5, 0.3, 2),
        "ahead": int(draw.integers(28, 41)),
    },
    lines=[
        Line(
            "central",
            "Central forecast of k",
            lambda first, last, steps, ahead: last + ahead * (last - first) / steps,
            Mistake(
                "That is only the change in k. The walk starts from the last value.",
                lambda first, last, steps, ahead: ahead * (last - first) / steps,
            ),
            decimals=2,
        ),
        Line(
            "from_shocks",
            "Variance from the shocks",
            lambda sigma, ahead: sigma**2 * ahead,
            Mistake("That forgets to square σ.", lambda sigma, ahead: sigma * ahead),
            decimals=2,
        ),
        Line(
            "from_drift",
            "Variance from the error in the drift",
            lambda sigma, ahead, steps: sigma**2 * ahead**2 / steps,
            Mistake(
                "The drift's error is repeated every year, so its variance grows as h², not h.",
                lambda sigma, ahead, steps: sigma**2 * ahead / steps,
            ),
            decimals=2,
        ),
        Line(
            "margin",
            "95% margin on each side",
            lambda from_shocks, from_drift: 1.96 * np.sqrt(from_shocks + from_drift),
            Mistake(
                "That adds two standard deviations. Add the variances, then take one square root.",
                lambda from_shocks, from_drift: 1.96 * (np.sqrt(from_shocks) + np.sqrt(from_drift)),
            ),
            decimals=2,
        ),
    ],
    faulty="margin",
    hints=["Work each line from the inputs and the lines above it, as they are printed."],
)

good_fit = Choice(
    name="good_fit",
    title="A very good fit",
    question="The Lee-Carter model explains 99% of the variation in Bangladesh's log fertility "
    "rates from 1950 to 2021. What does that figure show?",
    options=[
        Option(
            "The central forecast should be within about 1% of the truth",
            "The 99% describes years that the model was shown. It is not a forecast error.",
        ),
        Option(
            "The rates at the different ages have moved together",
            "The fit tests a and b. The forecast rests on the drift, which it does not test.",
            right=True,
        ),
        Option(
            "The central path may miss, but the 95% interval can be trusted",
            "The interval also assumes one drift for ever. Fitted to 1950–1975, it missed by far.",
        ),
        Option(
            "The level k has fallen in an almost straight line",
            "The fit gives each year its own k, so it can be as close whatever path k takes.",
        ),
    ],
    hints=["Which of a, b and the path of k does the 99% say anything about?"],
)

after_a_shock = OpenQuestion(
    name="after_a_shock",
    title="Forecasting from a bad year",
    question="It is 2022, and your last year of US death rates is 2021, the worst of COVID-19. A "
    "pension fund wants life expectancy to 2060. In what two ways would that one year distort the "
    "usual Lee-Carter forecast, and what would you do about it?",
    hints=["Where does the forecast start?", "Which two values of k decide the drift?"],
    points=[
        "The forecast starts from the rates of 2021, so the extra deaths stay in every later year.",
        "The drift uses only the first and last values of k, so it becomes too slow.",
        "It offers a remedy, such as a fit that ends in 2019, and says what that assumes.",
    ],
    model_answer="The forecast jumps off from 2021, so the pandemic's extra deaths would be built "
    "into every later year. The drift depends only on the first and last values of k, so it would "
    "be too slow as well. Both shorten lives, and the fund would set too little aside. I would "
    "fit to 2019, treat 2020 and 2021 as a passing shock, and show a second forecast in which part "
    "of the harm lasts, since the data cannot yet say which is true.",
)

progress = Progress(
    "10",
    toy_forecast,
    read_a_rate,
    carry_forward,
    good_fit,
    which_line,
    after_a_shock,
    normalise,
    task=task,
    retired=[honest_interval],
)
