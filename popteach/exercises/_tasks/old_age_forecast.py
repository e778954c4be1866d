"""Lesson 10's task: fit Lee-Carter to another country's old ages, and test its forecast."""

import numpy as np
import pandas as pd

from popteach import lee_carter
from popteach.exercises._checker.exercise import Given
from popteach.exercises._checker.numeric import Calculation, Mistake, TableCalculation
from popteach.exercises._checker.task import Task
from popteach.exercises._checker.verbal import OpenQuestion
from popteach.files import wpp

_OTHERS = ["France", "South Korea", "Australia", "Chile", "Sweden", "Canada", "Italy"]


def _country(name: str) -> Given:
    rates = wpp.mortality(name)["female"].unstack().loc[:, 60:85].round(5)
    return {
        "place": f"Women in {name}, ages 60 to 89",
        "past_rates": rates.loc[1950:1990],
        "rates_2020": rates.loc[2020].rename(None),
    }


def _plain(text: str) -> str:
    return text.replace("-", "−")


def _changes(past_rates: pd.DataFrame) -> pd.DataFrame:
    log_rates = np.log(past_rates)
    return log_rates - log_rates.mean()


_take_out_the_means = TableCalculation(
    name="take_out_the_means",
    title="Take out each age's mean",
    question="Take the natural logarithm of every rate. Then take away each age's mean, $a_x$. "
    "Give the table that is left.",
    answer_name="changes",
    solve=_changes,
    mistakes=[
        Mistake(
            "Those are the log rates. Now take away the mean of each column.",
            lambda past_rates: np.log(past_rates),
        ),
        Mistake(
            "Those are changes in the rates themselves. Take their natural logarithms first.",
            lambda past_rates: past_rates - past_rates.mean(),
        ),
        Mistake(
            "That uses logarithms to base 10. Use the natural logarithm, ln (`np.log` in Python).",
            lambda past_rates: _changes(past_rates) / np.log(10),
        ),
        Mistake(
            "That counts doublings, as in the toy. Use the natural logarithm, ln (`np.log` in "
            "Python).",
            lambda past_rates: _changes(past_rates) / np.log(2),
        ),
        Mistake(
            "That takes away the logarithm of the mean. Take logarithms first, then their mean.",
            lambda past_rates: np.log(past_rates / past_rates.mean()),
        ),
    ],
    working=lambda past_rates, answer: _plain(
        f"At ages 60–64, the five log rates have the mean a = {np.log(past_rates[60]).mean():.4f}."
        f"\n\nFor 1950: ln({past_rates.loc[1950, 60]}) = {np.log(past_rates.loc[1950, 60]):.4f}. "
        f"Take away a, and {answer.loc[1950, 60]:.4f} is left. Every cell is found in the same way."
    ),
    hints=[
        "Take ln of each rate. Find the mean of the five logarithms in a column, and subtract it "
        "from each of them. In Python, `np.log` works on a whole table, and `.mean()` gives the "
        "mean of each column."
    ],
    meaning="What is left is the change over time, and each column adds up to 0.",
    absolute=6e-4,
)


def _level(changes: pd.DataFrame) -> pd.Series:
    return changes.sum(axis=1)


_find_k = TableCalculation(
    name="find_k",
    title="Find the level, k",
    question="Find $k$ for each of the five years, as in step 2 of the toy.",
    in_python="Give a Series by year.",
    answer_name="level",
    solve=_level,
    also_right=[lambda past_rates: lee_carter.fit(past_rates).kt],
    mistakes=[
        Mistake(
            "That is the mean of each row. The values of b add up to 1, so k is the row's sum.",
            lambda changes: changes.mean(axis=1),
        ),
        Mistake(
            "That adds up the log rates. Add up the table from step 1, which has no means in it.",
            lambda past_rates: np.log(past_rates).sum(axis=1),
        ),
    ],
    working=lambda changes, answer: _plain(
        f"For 1950, add along the row: {', '.join(f'{cell:.3f}' for cell in changes.loc[1950])} "
        f"add up to {answer[1950]:.3f}. Do the same for each year."
    ),
    hints=[
        "As in the toy, k is the sum of one row of your table from step 1. In Python, "
        "`.sum(axis=1)` adds along the rows."
    ],
    meaning="One number now stands for each year's six rates.",
    absolute=0.006,
)


def _response(changes: pd.DataFrame, level: pd.Series) -> pd.Series:
    return (level @ changes) / (level @ level)


_find_b = TableCalculation(
    name="find_b",
    title="Find each age's share, b",
    question="Find $b$ for each age group. Use all five years, as the lesson did for the United "
    "States.",
    in_python="Give a Series by age.",
    answer_name="response",
    solve=_response,
    mistakes=[
        Mistake(
            "That is only the top of the fraction. Divide by the sum of k².",
            lambda changes, level: level @ changes,
        ),
        Mistake(
            "Those are the shares in 1990 alone. In real data they differ by year, so use all.",
            lambda changes, level: changes.loc[1990] / level.loc[1990],
        ),
        Mistake(
            "Those are the shares in 1950 alone. In real data they differ by year, so use all.",
            lambda changes, level: changes.loc[1950] / level.loc[1950],
        ),
        Mistake(
            "That is the mean of each year's shares. A year whose k is near 0 gives wild shares, "
            "so use the least-squares slope: the sum of k × change, over the sum of k².",
            lambda changes, level: changes.div(level, axis=0).mean(),
        ),
    ],
    working=lambda changes, level, answer: _plain(
        "At ages 60–64, multiply each year's change by that year's k, and add: "
        f"{level @ changes[60]:.3f}. The squares of k add up to {level @ level:.3f}.\n\n"
        f"So b = {level @ changes[60]:.3f} / {level @ level:.3f} = {answer[60]:.4f}."
    ),
    hints=[
        "Take one column of your table from step 1. Multiply each year's figure by that year's k, "
        "and add up. Divide by the sum of k². In Python, `level @ changes` gives the top of that "
        "fraction for every column."
    ],
    meaning="They add up to 1. The larger b is, the faster that age's rate has changed.",
    absolute=6e-4,
)


def _k_and_margin(level: pd.Series) -> list[float]:
    moves = level.diff()
    spread = moves.std()
    k_2020 = level.loc[1990] + 3 * moves.mean()
    return [k_2020, 1.96 * np.sqrt(spread**2 * 3 + spread**2 * 3**2 / 4)]


def _walk(level: pd.Series, ahead: int = 3, variance: float = 3 + 9 / 4) -> list[float]:
    """With `variance` in units of σ²."""
    moves = level.diff()
    return [level[1990] + ahead * moves.mean(), 1.96 * moves.std() * np.sqrt(variance)]


_forecast_k = Calculation(
    name="forecast_k",
    title="Forecast k for 2020",
    question="Here one step of the random walk is ten years. Give a list of two numbers: the "
    "central forecast of $k$ in 2020, and its 95% margin on each side, with the error in the "
    "drift included. Give two decimals or more.",
    labels=["Forecast of k", "Margin"],
    answer_name="k_and_margin",
    solve=_k_and_margin,
    mistakes=[
        Mistake(
            "That takes 30 steps. Each step is ten years, so 2020 is 3 steps after 1990.",
            lambda level: _walk(level, 30, 30 + 900 / 4),
        ),
        Mistake(
            "The margin has only the shocks. Add the variance from the error in the drift.",
            lambda level: _walk(level, variance=3),
        ),
        Mistake(
            "In the margin, N is the number of steps. Five values of k make four steps.",
            lambda level: _walk(level, variance=3 + 9 / 5),
        ),
        Mistake(
            "The second number is one standard deviation. A 95% margin is 1.96 of them.",
            lambda level: np.divide(_walk(level), [1, 1.96]),
        ),
        Mistake(
            "The first number is the change in k. Add it to the k of 1990.",
            lambda level: np.subtract(_walk(level), [level[1990], 0]),
        ),
        Mistake(
            "The margin uses a σ that divides by N. Divide by N − 1. In Python, use pandas' "
            "`.std()`, not `np.std`.",
            lambda level: np.multiply(_walk(level), [1, np.sqrt(3 / 4)]),
        ),
        Mistake(
            "The margin is 1.96 times the variance. Take the square root of the variance first.",
            lambda level: [_walk(level)[0], _walk(level)[1] ** 2 / 1.96],
        ),
        Mistake(
            "The drift divides the whole change by 5. Five values of k make four steps.",
            lambda level: [level[1990] + 3 * (level[1990] - level[1950]) / 5, _walk(level)[1]],
        ),
        Mistake(
            "The margin uses the standard deviation of k itself. σ is that of its steps from one "
            "decade to the next.",
            lambda level: np.multiply(_walk(level), [1, level.std() / level.diff().std()]),
        ),
    ],
    working=lambda level, answer: _plain(
        f"The four steps have the mean {level.diff().mean():.3f}, which is the drift, and the "
        f"standard deviation σ = {level.diff().std():.3f}.\n\nk in 2020 = {level[1990]:.3f} + 3 × "
        f"({level.diff().mean():.3f}) = {answer[0]:.2f}.\n\nWith h = 3 and N = 4, the margin is "
        f"1.96 × {level.diff().std():.3f} × √(3 + 9/4) = {answer[1]:.2f}."
    ),
    hints=[
        "Find the four steps from each k to the next. The drift is their mean. For σ, take the "
        "drift from each step, square the results, add them, divide by 3, and take the square "
        "root: σ = √(Σ(step − drift)² / (N − 1)). In Python, `level.diff()` gives the steps, and "
        "σ is their `.std()`.",
        "2020 is h = 3 steps ahead, and the drift comes from N = 4 steps. The forecast is the k "
        "of 1990 plus h × drift. The margin is 1.96 × σ × √(h + h² / N).",
    ],
    meaning="With only four steps, σ is a rough figure, and the true margin is wider still.",
    absolute=0.006,
)


def _forecast(
    past_rates: pd.DataFrame, response: pd.Series, level: pd.Series, k_and_margin: list[float]
) -> pd.Series:
    change_in_k = k_and_margin[0] - level.loc[1990]
    return past_rates.loc[1990] * np.exp(response * change_in_k)


_forecast_the_rates = TableCalculation(
    name="forecast_the_rates",
    title="Forecast the death rates",
    question="Turn your central forecast of $k$ into the six death rates of 2020. Jump off from "
    "the observed rates of 1990.",
    in_python="Give a Series by age.",
    answer_name="forecast_2020",
    solve=_forecast,
    mistakes=[
        Mistake(
            "That moves the rates of 1990 by all of k. Use only the change in k since 1990.",
            lambda past_rates, response, k_and_margin: (
                past_rates.loc[1990] * np.exp(response * k_and_margin[0])
            ),
        ),
        Mistake(
            "That starts from the fitted rates, a + b × k. Start from the observed rates of 1990.",
            lambda past_rates, response, k_and_margin: np.exp(
                np.log(past_rates).mean() + response * k_and_margin[0]
            ),
        ),
        Mistake(
            "That runs the change backwards. It is the k of 2020 less the k of 1990.",
            lambda past_rates, response, level, k_and_margin: _forecast(
                past_rates, -response, level, k_and_margin
            ),
        ),
        Mistake(
            "That uses a power of 2, as in the toy. Undo a natural logarithm with exp (`np.exp` "
            "in Python).",
            lambda past_rates, response, level, k_and_margin: _forecast(
                past_rates, np.log(2) * response, level, k_and_margin
            ),
        ),
    ],
    working=lambda past_rates, response, level, k_and_margin, answer: _plain(
        f"From 1990 to 2020, k changes by {k_and_margin[0] - level[1990]:.3f}.\n\nAt ages 60–64: "
        f"{past_rates.loc[1990, 60]} × exp({response[60]:.4f} × "
        f"({k_and_margin[0] - level[1990]:.3f})) = {answer[60]:.5f}."
    ),
    hints=[
        "Your central forecast is the first of your answers to step 4. Take away the k of 1990. "
        "In Python, the forecast is `k_and_margin[0]`.",
        "Multiply each rate of 1990 by exp(b × that change), with its age's b from step 3. In "
        "Python, the rates are `past_rates.loc[1990]`, and exp is `np.exp`.",
    ],
    meaning="You have made a thirty-year Lee-Carter forecast.",
    relative=3e-3,
)

_state_the_finding = OpenQuestion(
    name="state_the_finding",
    title="State your finding",
    question="Divide each of `rates_2020` by your forecast from step 5. A value above 1 means "
    "more deaths than you forecast. Write two or three sentences for a pension fund. At which "
    "ages was the forecast too high or too low, what would that cost the fund, and which "
    "assumption is at fault?",
    in_python="Print `rates_2020 / forecast_2020` to see all six values.",
    answer_name="finding",
    points=[
        "It compares the real rates with the forecast, at both the youngest and the oldest ages.",
        "It says that fewer deaths than forecast mean more pensions to pay.",
        "It says that errors in opposite directions come from holding b fixed, while errors in "
        "one direction at every age come from k.",
    ],
    model_answer="(For Japan.) In 2020, women aged 60–64 died at 1.6 times the forecast rate, but "
    "women aged 85–89 at only 0.8 times. So the fund would have fewer young pensioners than it "
    "planned for, and would pay its oldest ones for longer. No value of k could correct both "
    "errors. The model held b fixed, and after 1990 the fast gains moved to older ages.",
    hints=["Are all six values on the same side of 1? Could another value of k mend them all?"],
)

task = Task(
    title="Forecast Japan's pensioners",
    story="It is 1990. Fit the Lee-Carter model to Japan's older women, forecast their death "
    "rates for 2020, and then see what happened. The figures are the UN's. It takes about 30 "
    "minutes. Do not round until the end.\n\n"
    "- `past_rates` has deaths per woman per year. Its rows are 1950, 1960 … 1990, and its "
    "columns are the age groups 60–64 to 85–89.\n"
    "- `rates_2020` is what happened. You do not need it until the last step.",
    load=lambda: _country("Japan"),
    vary=lambda draw: _country(str(draw.choice(_OTHERS))),
    steps=[
        _take_out_the_means,
        _find_k,
        _find_b,
        _forecast_k,
        _forecast_the_rates,
        _state_the_finding,
    ],
)
