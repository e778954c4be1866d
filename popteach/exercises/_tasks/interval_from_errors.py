"""Lesson 12's task: an interval made from past errors, tested and then used."""

from functools import cache

import numpy as np
import pandas as pd

from popteach.exercises._checker.exercise import Given
from popteach.exercises._checker.numeric import Calculation, Mistake, TableCalculation
from popteach.exercises._checker.task import Task
from popteach.exercises._checker.verbal import OpenQuestion
from popteach.files import wpp

_COUNTRIES, _TO_DRAW_FROM = 30, 80


@cache
def _largest() -> list[str]:
    return wpp.totals().loc[2020].nlargest(_TO_DRAW_FROM).index.tolist()


@cache
def _aged_65_and_over(name: str) -> pd.Series:
    years = pd.Index(range(1980, 2030, 10), name="year")
    return pd.Series(
        [wpp.population(name, year).loc[65:].to_numpy().sum() for year in years], years
    )


def _countries(home: str, names: list[str]) -> Given:
    table = pd.DataFrame({name: _aged_65_and_over(name) / 1000 for name in sorted(names)})
    return {
        "place": f"{home}, and {len(names) - 1} other countries",
        "older": table.round().rename_axis(columns="country"),
        "home": home,
    }


def _others(generator: np.random.Generator) -> Given:
    names = generator.choice(_largest(), _COUNTRIES, replace=False).tolist()
    return _countries(names[0], names)


def _line(older: pd.DataFrame, launch: int) -> pd.Series:
    return 2 * older.loc[launch] - older.loc[launch - 10]


def _to_2000(older: pd.DataFrame) -> pd.Series:
    return older.loc[1990] + (older.loc[1990] - older.loc[1980])


_launch_from_1990 = TableCalculation(
    name="launch_from_1990",
    title="Launch from 1990",
    question="Project every country to 2000 by a straight line through 1980 and 1990.",
    in_python="Give a Series with one number for each country.",
    answer_name="line_2000",
    solve=_to_2000,
    mistakes=[
        Mistake(
            "That repeats the growth factor, which is the geometric law. Repeat the increase.",
            lambda older: older.loc[1990] ** 2 / older.loc[1980],
        ),
        Mistake(
            "That is the increase alone. Add it to the figure for 1990.",
            lambda older: older.loc[1990] - older.loc[1980],
        ),
        Mistake(
            "That adds the increase three times, as for thirty years. Here the horizon is ten.",
            lambda older: 4 * older.loc[1990] - 3 * older.loc[1980],
        ),
        Mistake(
            "That adds the increase ten times. The increase from 1980 to 1990 is already that of "
            "ten years.",
            lambda older: older.loc[1990] + 10 * (older.loc[1990] - older.loc[1980]),
        ),
        Mistake(
            "That adds the increase of one year. From 1990 to 2000 there are ten.",
            lambda older: older.loc[1990] + (older.loc[1990] - older.loc[1980]) / 10,
        ),
        Mistake(
            "Those are the figures for 1990. Start from them, and add the increase since 1980.",
            lambda older: older.loc[1990],
        ),
    ],
    working=lambda older, home, answer: (
        f"{home}: {older[home][1990]:,.0f} + ({older[home][1990]:,.0f} − "
        f"{older[home][1980]:,.0f}) = {answer[home]:,.0f}. The same line does every country."
    ),
    hints=[
        "For each country, find the increase from 1980 to 1990, and add it to the figure for "
        "1990. In Python, `older.loc[1990]` is that year's row, with every country in it."
    ],
    meaning="You used nothing later than 1990, so the year 2000 is a fair test.",
    absolute=0.5,
)


def _scores(older: pd.DataFrame, line_2000: pd.Series) -> list[float]:
    percents = 100 * (line_2000 - older.loc[2000]) / older.loc[2000]
    return [percents.abs().mean(), percents.mean()]


_score_the_line = Calculation(
    name="score_the_line",
    title="Score it",
    question="Compare your projection with what happened in 2000. Give a list of the MAPE and the "
    "bias, in percent, to one decimal.",
    labels=["MAPE, %", "Bias, %"],
    answer_name="two_scores",
    solve=_scores,
    mistakes=[
        Mistake(
            "The bias has the wrong sign. An error is projected less counted.",
            lambda older, line_2000: np.multiply(_scores(older, line_2000), [1, -1]),
        ),
        Mistake(
            "The right numbers in the wrong order. The MAPE comes first.",
            lambda older, line_2000: _scores(older, line_2000)[::-1],
        ),
        Mistake(
            "That divides by the projections. Divide by what was counted.",
            lambda older, line_2000: [
                100 * (1 - older.loc[2000] / line_2000).abs().mean(),
                100 * (1 - older.loc[2000] / line_2000).mean(),
            ],
        ),
        Mistake(
            "The projections and the counts have changed places. An error is projected less "
            "counted, divided by counted.",
            lambda older, line_2000: [
                100 * (older.loc[2000] / line_2000 - 1).abs().mean(),
                100 * (older.loc[2000] / line_2000 - 1).mean(),
            ],
        ),
    ],
    working=lambda older, home, line_2000, answer: (
        f"{home}: 100 × ({line_2000[home]:,.0f} − {older[home][2000]:,.0f}) / "
        f"{older[home][2000]:,.0f} = {100 * (line_2000[home] / older[home][2000] - 1):+.1f}%.\n\n"
        f"The mean of all such errors is {answer[0]:.1f} without their signs, and "
        f"{answer[1]:+.1f} with them."
    ),
    hints=["Find every percent error. Take the mean of their sizes, and then their plain mean."],
    meaning="A negative bias means that the line was usually too low.",
    absolute=0.06,
)


def _factors(older: pd.DataFrame, line_2000: pd.Series) -> list[float]:
    turned_out = older.loc[2000] / line_2000
    return [turned_out.quantile(0.1), turned_out.quantile(0.9)]


_find_the_factors = Calculation(
    name="find_the_factors",
    title="Turn the errors into two factors",
    question="For each country, divide what happened in 2000 by its projection. Give a list of "
    "the two quantiles of these ratios that make an 80% interval, low first, to three decimals.",
    labels=["Low", "High"],
    answer_name="two_factors",
    solve=_factors,
    mistakes=[
        Mistake(
            "Those ratios are upside down. Divide what happened by the projection.",
            lambda older, line_2000: (line_2000 / older.loc[2000]).quantile([0.1, 0.9]).tolist(),
        ),
        Mistake(
            "That leaves out 20% at each end, so it is a 60% interval.",
            lambda older, line_2000: (older.loc[2000] / line_2000).quantile([0.2, 0.8]).tolist(),
        ),
        Mistake(
            "Those are the lowest and highest ratios. Leave out a tenth at each end.",
            lambda older, line_2000: (older.loc[2000] / line_2000).quantile([0, 1]).tolist(),
        ),
        Mistake(
            "Those are quantiles of the percent errors. Use the ratios: what happened, divided by "
            "the projection.",
            lambda older, line_2000: (
                (100 * (line_2000 / older.loc[2000] - 1)).quantile([0.1, 0.9]).tolist()
            ),
        ),
    ],
    working=lambda older, home, line_2000, answer: (
        f"{home}: {older[home][2000]:,.0f} / {line_2000[home]:,.0f} = "
        f"{older[home][2000] / line_2000[home]:.3f}.\n\nA tenth of all such ratios are below "
        f"{answer[0]:.3f}, and a tenth are above {answer[1]:.3f}."
    ),
    hints=[
        "Sort the 30 ratios, smallest first. The quantile 0.1 lies nine tenths of the way from "
        "the 3rd to the 4th. The quantile 0.9 lies one tenth of the way from the 27th to the "
        "28th. A spreadsheet's PERCENTILE finds both. In Python, use `.quantile(0.1)` and "
        "`.quantile(0.9)` on the Series of ratios."
    ],
    meaning="Multiply any ten-year line by these two factors, and you have an 80% interval.",
    absolute=0.0006,
)


def _held_in_2010(older: pd.DataFrame, two_factors: list[float]) -> float:
    line_2010 = older.loc[2000] + (older.loc[2000] - older.loc[1990])
    above_low = older.loc[2010] >= two_factors[0] * line_2010
    below_high = older.loc[2010] <= two_factors[1] * line_2010
    return 100 * (above_low & below_high).mean()


def _held(line: pd.Series, outcome: pd.Series, factors: list[float]) -> float:
    return 100 * outcome.between(factors[0] * line, factors[1] * line).mean()


_test_the_interval = Calculation(
    name="test_the_interval",
    title="Test the interval on later years",
    question="Launch again, with a straight line from 1990 and 2000 to 2010. Multiply it by your "
    "two factors, to get an interval for each country. What percent of these intervals held what "
    "happened in 2010? Give one decimal.",
    answer_name="held_percent",
    solve=_held_in_2010,
    # A coverage has few possible values, so many different slips can give the same one.
    mistakes=[
        Mistake(
            "That equals the percent of intervals that missed. Coverage counts those that held.",
            lambda older, two_factors: 100 - _held_in_2010(older, two_factors),
        ),
        Mistake(
            "That equals the number of intervals that held. Give it as a percent of them all.",
            lambda older, two_factors: _held_in_2010(older, two_factors) * older.shape[1] / 100,
        ),
        Mistake(
            "That equals the coverage in 2000, the year that gave the factors. Check that you "
            "draw a new line to 2010, and compare it with 2010.",
            lambda older, line_2000, two_factors: _held(line_2000, older.loc[2000], two_factors),
        ),
        Mistake(
            "That equals the coverage of your line from step 1 in 2010. Check that you draw a new "
            "line, through 1990 and 2000.",
            lambda older, line_2000, two_factors: _held(line_2000, older.loc[2010], two_factors),
        ),
    ],
    working=lambda older, home, two_factors, answer: (
        f"{home}'s line gives {_line(older, 2000)[home]:,.0f}, so its interval is "
        f"{two_factors[0] * _line(older, 2000)[home]:,.0f} to "
        f"{two_factors[1] * _line(older, 2000)[home]:,.0f}. It had {older[home][2010]:,.0f}.\n\n"
        f"{answer * older.shape[1] / 100:.0f} of the {older.shape[1]} intervals held: "
        f"{answer:.1f}%."
    ),
    hints=[
        "Multiply each country's new projection by your two factors from step 3, to get its low "
        "and its high end. In Python, the factors are `two_factors[0]` and `two_factors[1]`.",
        "Count the countries whose figure for 2010 lies between their two ends. Give that as a "
        "percent of all the countries. In Python, compare `older.loc[2010]` with both ends, join "
        "the results with `&`, and take the mean.",
    ],
    meaning="The factors never saw 2010, so this is a real test. Compare it with the 80% promised.",
    absolute=0.06,
)


def _forecast(older: pd.DataFrame, home: str, two_factors: list[float]) -> list[float]:
    line_2030 = older.loc[2020, home] + (older.loc[2020, home] - older.loc[2010, home])
    return [two_factors[0] * line_2030, two_factors[1] * line_2030]


_forecast_2030 = Calculation(
    name="forecast_2030",
    title="Make a real forecast",
    question="Now project the country `home` to 2030, by a straight line through 2010 and 2020. "
    "Give its 80% interval as a list, low first, in thousands.",
    labels=["Low end", "High end"],
    answer_name="interval_2030",
    solve=_forecast,
    mistakes=[
        Mistake(
            "That is an interval around the figure for 2020. Carry the line to 2030 first.",
            lambda older, home, two_factors: np.multiply(two_factors, older[home][2020]),
        ),
        Mistake(
            "That divides by the factors. Multiply the line by them.",
            lambda older, home, two_factors: _line(older, 2020)[home] / np.flip(two_factors),
        ),
        Mistake(
            "That is the interval for 2020. Launch from 2020, not from 2010.",
            lambda older, home, two_factors: np.multiply(two_factors, _line(older, 2010)[home]),
        ),
        Mistake(
            "Those are the lesson's factors, for whole populations thirty years ahead. Use your "
            "own, from step 3.",
            lambda older, home: _forecast(older, home, [0.78, 1.43]),
        ),
    ],
    working=lambda older, home, two_factors, answer: (
        f"The line gives {older[home][2020]:,.0f} + ({older[home][2020]:,.0f} − "
        f"{older[home][2010]:,.0f}) = {_line(older, 2020)[home]:,.0f}.\n\nTimes "
        f"{two_factors[0]:.3f} that is {answer[0]:,.0f}, and times {two_factors[1]:.3f} it is "
        f"{answer[1]:,.0f}."
    ),
    hints=[
        "Add the country's increase from 2010 to 2020 to its figure for 2020. Multiply the result "
        "by each factor from step 3. In Python, its figure for 2020 is `older.loc[2020, home]`."
    ],
    meaning="That is a forecast with a range, and you know how such ranges have done before.",
)

_state_the_finding = OpenQuestion(
    name="state_the_finding",
    title="State your finding",
    question="Write three or four sentences for this country's pension office. What range should "
    "it plan for in 2030, and how far can it trust that range? Which method might do better?",
    answer_name="finding",
    points=[
        "It gives the interval for 2030, with its 80% probability.",
        "It says which way the straight line leaned in the past.",
        "It compares the coverage that you measured with the 80% promised.",
        "It says that the old of 2030 are already alive, so cohorts should do better than a line.",
    ],
    model_answer="(For Brazil.) Plan for 26 to 32 million people aged 65 and over in 2030: that is "
    "my 80% interval. Straight lines from 1990 were 7% too low on average, so the interval lies "
    "mostly above the line. Such intervals held 73% of the countries in 2010, a little under the "
    "80% promised, though 30 countries are a small test. These people are already alive, so a "
    "cohort-component projection should give a narrower range.",
    hints=["Use steps 2, 4 and 5. How old in 2020 were the people who will be 65+ in 2030?"],
)

task = Task(
    title="How many pensioners in Brazil?",
    story="Forecast the number of people aged 65 and over in Brazil in 2030, with an interval "
    "that you have tested. The figures are the UN's estimates. It takes about 30 minutes.\n\n"
    f"- `older` is people aged 65+, in thousands. It has a row for each of 1980, 1990 … 2020, and "
    f"a column for each of {_COUNTRIES} large countries.\n"
    "- `home` is the name of the country that you will forecast.",
    load=lambda: _countries("Brazil", _largest()[:_COUNTRIES]),
    vary=_others,
    steps=[
        _launch_from_1990,
        _score_the_line,
        _find_the_factors,
        _test_the_interval,
        _forecast_2030,
        _state_the_finding,
    ],
)
