"""Lesson 14's task: ten years by annual steps and by single ages, against what happened."""

import numpy as np
import pandas as pd

from popteach.ages import regroup
from popteach.exercises._checker.exercise import Given
from popteach.exercises._checker.numeric import Calculation, Mistake, TableCalculation
from popteach.exercises._checker.task import Task
from popteach.exercises._checker.verbal import OpenQuestion
from popteach.files import yearly
from popteach.smoothing import single_years

_OTHERS = [
    *("Algeria", "Argentina", "Brazil", "Cambodia", "Chile", "Cuba", "Czechia", "Egypt"),
    *("Ethiopia", "Finland", "France", "Ghana", "Hungary", "India", "Indonesia", "Iran", "Italy"),
    *("Japan", "Kazakhstan", "Kenya", "Mexico", "Mongolia", "Morocco", "Poland", "Russia"),
    *("Slovakia", "South Africa", "South Korea", "Thailand", "Tunisia", "Uzbekistan", "Vietnam"),
]
_YEARS = np.arange(2011, 2021)


def _country(name: str) -> Given:
    people = (yearly.population(name) / 1000).round(1)
    rates = yearly.mortality(name).loc[2010].round(5).rename(None)
    return {
        "place": f"{name}, 2010 to 2020",
        "start": people.loc[2010].rename(None),
        "past_children": people.loc[[2000, 2005, 2010], 0].rename(None),
        "group_rates": rates,
        "single_rates": rates.reindex(range(86), method="ffill"),
        "actual": people.loc[2020].rename(None),
    }


def _line(past_children: pd.Series) -> pd.Series:
    a, b = np.polyfit(past_children.index, past_children, 1)
    years = np.arange(2011, 2021)
    return pd.Series(a * years + b, index=years)


_fit_the_line = TableCalculation(
    name="fit_the_line",
    title="A line for the youngest group",
    question="Fit a least-squares line to `past_children`, and read it in each year from 2011 to "
    "2020.",
    in_python="Give a Series by year: `pd.Series(values, index=years)` makes one.",
    answer_name="under_five",
    solve=_line,
    mistakes=[
        Mistake(
            "The slope is right, but the line goes through the count of 2010. Use the fitted "
            "intercept.",
            lambda past_children: _line(past_children.iloc[[0, -1]]),
        ),
        Mistake(
            "That line goes through the last two counts. Fit all three.",
            lambda past_children: _line(past_children.iloc[1:]),
        ),
        Mistake(
            "The slope and the intercept have changed places. In Python, `np.polyfit` gives the "
            "slope first.",
            lambda past_children: pd.Series(
                np.polyval(np.polyfit(past_children.index, past_children, 1)[::-1], _YEARS), _YEARS
            ),
        ),
        Mistake(
            "The line was fitted to calendar years, but read at 1, 2, 3 and so on. Read it at "
            "2011, 2012, 2013.",
            lambda past_children: pd.Series(
                np.polyval(np.polyfit(past_children.index, past_children, 1), _YEARS - 2010), _YEARS
            ),
        ),
    ],
    working=lambda past_children, answer: (
        f"The line changes by {answer[2012] - answer[2011]:,.2f} a year, and passes through the "
        f"mean of the three counts, {past_children.mean():,.1f}, in 2005. So in 2011 it gives "
        f"{past_children.mean():,.1f} + 6 × ({answer[2012] - answer[2011]:,.2f}) = "
        f"{answer[2011]:,.1f}."
    ),
    hints=[
        "With three equally spaced counts, the slope is the last minus the first, divided by the "
        "10 years. The line passes through the mean of the three counts in 2005. In Python, "
        "`np.polyfit(past_children.index, past_children, 1)` gives the slope and the intercept.",
        "For each year, add the slope times the years since 2005 to that mean. In Python, the "
        "years are `np.arange(2011, 2021)`: the last number is left out.",
    ],
    meaning="The line takes the place of births. It knows nothing of the number of mothers.",
    absolute=0.06,
)


def _first_step(start: pd.Series, group_rates: pd.Series, under_five: pd.Series) -> pd.Series:
    living = start * (1 - group_rates)
    stepped = living.shift(1) / 5 + 4 * living / 5
    stepped.loc[85] = living.loc[80] / 5 + living.loc[85]
    stepped.loc[0] = under_five.loc[2011]
    return stepped


def _stepped(
    people: pd.Series,
    rates: pd.Series,
    youngest: pd.Series,
    *,
    moving: float = 0.2,
    oldest_kept: float = 1.0,
) -> pd.Series:
    """One step for each value of `youngest`, with room for the usual slips."""
    counts = people.to_numpy(dtype=float)
    for children in youngest:
        living = counts * (1 - rates.to_numpy())
        counts = moving * np.roll(living, 1) + (1 - moving) * living
        counts[0], counts[-1] = children, moving * living[-2] + oldest_kept * living[-1]
    return pd.Series(counts, people.index)


def _slips_in_stepping(steps: int) -> list[Mistake]:
    return [
        Mistake(
            "A fifth of the open group has left it. For 85+ use equation B.",
            lambda start, group_rates, under_five: _stepped(
                start, group_rates, under_five.iloc[:steps], oldest_kept=0.8
            ),
        ),
        Mistake(
            "Nobody has died. Multiply by 1 minus the death rate in each step.",
            lambda start, group_rates, under_five: _stepped(
                start, 0 * group_rates, under_five.iloc[:steps]
            ),
        ),
        Mistake(
            "The shares are swapped. A fifth move up, and four fifths stay.",
            lambda start, group_rates, under_five: _stepped(
                start, group_rates, under_five.iloc[:steps], moving=0.8
            ),
        ),
        Mistake(
            "The group 0–4 has kept its size of 2010. Read it from your line.",
            lambda start, group_rates: _stepped(start, group_rates, pd.Series([start[0]] * steps)),
        ),
    ]


_take_one_step = TableCalculation(
    name="take_one_step",
    title="One annual step",
    question="Use equations A and B, and your line, to find all 18 groups in 2011.",
    answer_name="in_2011",
    solve=_first_step,
    mistakes=_slips_in_stepping(1),
    working=lambda start, group_rates, answer: (
        f"Aged 5–9 = {start[0]:,} × (1 − {group_rates[0]:.5f}) / 5 + 4 × {start[5]:,} × (1 − "
        f"{group_rates[5]:.5f}) / 5 = {answer[5]:,.1f}.\n\nAged 85+ = {start[80]:,} × (1 − "
        f"{group_rates[80]:.5f}) / 5 + {start[85]:,} × (1 − {group_rates[85]:.5f}) = "
        f"{answer[85]:,.1f}.\n\nAged 0–4, from the line: {answer[0]:,.1f}."
    ),
    hints=[
        "Multiply each group by 1 minus its death rate, to find its survivors. A group keeps four "
        "fifths of its own survivors, and gains a fifth of those of the next younger group. In "
        "Python, `.shift(1)` puts those beside it.",
        "Two rows differ. The group 85+ keeps all its own survivors (equation B), and the group "
        "0–4 comes from your line in step 1. In Python, set `.loc[85]` and `.loc[0]` yourself.",
    ],
    meaning="After one step the model is still close to the truth.",
    absolute=0.06,
)


def _ten_steps(start: pd.Series, group_rates: pd.Series, under_five: pd.Series) -> pd.Series:
    stepped = start
    for next_year in range(2011, 2021):
        living = stepped * (1 - group_rates)
        stepped = living.shift(1) / 5 + 4 * living / 5
        stepped.loc[85] = living.loc[80] / 5 + living.loc[85]
        stepped.loc[0] = under_five.loc[next_year]
    return stepped


_take_ten_steps = TableCalculation(
    name="take_ten_steps",
    title="Ten annual steps",
    question="Take the annual step of step 2 ten times, and find the 18 groups in 2020. Start "
    "again from `start`.",
    in_python="Put your step in a loop.",
    answer_name="by_steps",
    solve=_ten_steps,
    mistakes=[
        *_slips_in_stepping(10),
        Mistake(
            "That is 2019: nine steps. Take ten. In Python, `range` leaves out its last number.",
            lambda start, group_rates, under_five: _stepped(
                start, group_rates, under_five.iloc[:9]
            ),
        ),
        Mistake(
            "Every step began from 2010. Each must begin from the result of the step before.",
            lambda start, group_rates, under_five: _stepped(
                start, group_rates, under_five.iloc[-1:]
            ),
        ),
        Mistake(
            "The group 0–4 has kept its size of 2011. Read each year's size from your line.",
            lambda start, group_rates, under_five: _stepped(
                start, group_rates, 0 * under_five + under_five.iloc[0]
            ),
        ),
        Mistake(
            "That takes ten steps from 2011, which is one too many. Start again from `start`.",
            lambda in_2011, group_rates, under_five: _stepped(in_2011, group_rates, under_five),
        ),
    ],
    working=lambda start, in_2011, answer: (
        f"Each year's result is the next year's start. The group 30–34 goes from {start[30]:,} in "
        f"2010 to {in_2011[30]:,.1f} in 2011, and after nine more steps to {answer[30]:,.1f}."
    ),
    hints=[
        "Each year starts from the result of the year before. In Python, write `stepped = start` "
        "before the loop. Inside it, make a new `stepped` from the old.",
        "In each year from 2011 to 2020, take the group 0–4 from your line in step 1. In Python, "
        "`for next_year in range(2011, 2021)` gives those years.",
    ],
    meaning="You have run the paper's model.",
    absolute=0.06,
)


def _by_single_ages(start: pd.Series, single_rates: pd.Series) -> pd.Series:
    from popteach import ages, smoothing

    singles = smoothing.single_years(start)
    for _ in range(10):
        living = singles * (1 - single_rates)
        singles = living.shift(1)
        singles.loc[85] = living.loc[84] + living.loc[85]
        singles.loc[0] = 0
    return ages.regroup(singles).loc[10:]


def _aged(singles: pd.Series, rates: pd.Series, steps: int = 10, kept: float = 1.0) -> pd.Series:
    return regroup(_stepped(singles, rates, pd.Series([0] * steps), moving=1, oldest_kept=kept))


def _in_fifths(start: pd.Series) -> pd.Series:
    widths = np.where(start.index < 85, 5, 1)
    return (start / widths).reindex(range(86), method="ffill")


_age_by_single_years = TableCalculation(
    name="age_by_single_years",
    title="The same by single ages",
    question="Split `start` smoothly into single ages, as the lesson did. Move them forward ten "
    "years with `single_rates`, and no births. Join them into five-year groups again, and give "
    "the groups from 10–14 to 85+ in 2020.",
    in_python="Split with `smoothing.single_years`, and join with `ages.regroup`. The empty rows "
    "for 0 and 5 may stay.",
    answer_name="by_singles",
    solve=_by_single_ages,
    mistakes=[
        Mistake(
            "The open group has lost its own survivors. It holds those of 84 and of 85+.",
            lambda start, single_rates: _aged(single_years(start), single_rates, kept=0),
        ),
        Mistake(
            "That is 2019: nine steps. Take ten.",
            lambda start, single_rates: _aged(single_years(start), single_rates, 9),
        ),
        Mistake(
            "That is only one step. Each must begin from the result of the step before.",
            lambda start, single_rates: _aged(single_years(start), single_rates, 1),
        ),
        Mistake(
            "Nobody has died. Multiply by 1 minus the death rate in each step.",
            lambda start, single_rates: _aged(single_years(start), 0 * single_rates),
        ),
        Mistake(
            "Each group was split into five equal parts. Split it smoothly (in Python, with "
            "`smoothing.single_years`).",
            lambda start, single_rates: _aged(_in_fifths(start), single_rates),
        ),
        Mistake(
            "That is 2021: eleven steps. Take ten.",
            lambda start, single_rates: _aged(single_years(start), single_rates, 11),
        ),
    ],
    working=lambda start, answer: (
        f"The {start[20]:,} people aged 20–24 are split into five ages. Each year all their "
        f"survivors move up one age. In 2020 they are all 30–34, and {answer[30]:,.1f} of them "
        "are alive."
    ),
    hints=[
        "In each year, multiply each age by 1 minus its death rate, and move all its survivors up "
        "one age. In Python, multiply by `(1 - single_rates)`, and use `.shift(1)`.",
        "The group 85+ then holds the survivors of 84 and of 85+, and age 0 is empty. In Python, "
        "set `.loc[85]` and `.loc[0]` yourself.",
    ],
    meaning="Each cohort has stayed together.",
    absolute=0.06,
)


def _mapes(by_steps: pd.Series, by_singles: pd.Series, actual: pd.Series) -> list[float]:
    truth = actual.loc[10:]
    step_errors = 100 * (by_steps.loc[10:] - truth) / truth
    single_errors = 100 * (by_singles.loc[10:] - truth) / truth
    return [step_errors.abs().mean(), single_errors.abs().mean()]


def _errors(by_steps: pd.Series, by_singles: pd.Series, actual: pd.Series) -> pd.DataFrame:
    both = pd.DataFrame({"steps": by_steps, "singles": by_singles}).loc[10:]
    return 100 * (both.div(actual.loc[10:], axis=0) - 1)


_score_both = Calculation(
    name="score_both",
    title="Score both projections",
    question="Find each projection's percent errors against `actual`, in the groups from 10–14 to "
    "85+. Give a list of the two MAPEs, to one decimal: annual steps first, then single ages.",
    labels=["Annual steps, %", "Single ages, %"],
    answer_name="two_mapes",
    solve=_mapes,
    mistakes=[
        Mistake(
            "Errors above and below zero have cancelled. Drop their signs before you take the "
            "mean (in Python, with `.abs()`).",
            lambda by_steps, by_singles, actual: _errors(by_steps, by_singles, actual).mean(),
        ),
        Mistake(
            "Those are the sums of the errors. A MAPE is their mean.",
            lambda by_steps, by_singles, actual: _errors(by_steps, by_singles, actual).abs().sum(),
        ),
        Mistake(
            "The right numbers, in the wrong order. Annual steps come first.",
            lambda by_steps, by_singles, actual: _mapes(by_singles, by_steps, actual),
        ),
        Mistake(
            "That includes the empty groups 0–4 and 5–9. Keep only the groups from 10–14 up.",
            lambda by_steps, by_singles, actual: [
                100 * (each.reindex(actual.index, fill_value=0) / actual - 1).abs().mean()
                for each in (by_steps, by_singles)
            ],
        ),
    ],
    working=lambda by_steps, by_singles, actual, answer: (
        f"At 30–34 the annual steps miss by 100 × ({by_steps[30]:,.1f} − {actual[30]:,}) / "
        f"{actual[30]:,} = {100 * (by_steps[30] / actual[30] - 1):.1f}%, and the single ages by "
        f"{100 * (by_singles[30] / actual[30] - 1):.1f}%. Over the 16 groups, without their signs, "
        f"the means are {answer[0]:.1f}% and {answer[1]:.1f}%."
    ),
    hints=[
        "The percent error is 100 × (projected − actual) / actual. Find it for the 16 groups from "
        "10–14 up, in your answers to steps 3 and 4. In Python, `.loc[10:]` keeps those groups.",
        "The MAPE is the mean of the errors without their signs. In Python, it is `.abs().mean()` "
        "of the errors.",
    ],
    meaning="Both used the same start and the same death rates. They differ in how people age.",
    absolute=0.06,
)

_state_the_finding = OpenQuestion(
    name="state_the_finding",
    title="State your finding",
    question="Set the percent errors of the annual steps beside `actual`, and compare the totals "
    "too. Write three or four sentences for a ministry that wants figures for every year. Which "
    "method should it use? In which groups do the annual steps go wrong, and why?",
    answer_name="finding",
    points=[
        "It gives the two MAPEs, and chooses a method.",
        "It says that smearing makes a large cohort too small, and a small one too large.",
        "It says whether the total would have shown the fault.",
    ],
    model_answer="(For China.) Use single ages: their MAPE is 1.1%, against 7.8% for annual steps. "
    "The annual steps smear each cohort into its neighbours. So the large cohort aged 30–34 in "
    "2020 is 14% too small, and the small one aged 40–44 is 15% too large. The total is within 1% "
    "of the truth, so a check of totals would not have shown the fault.",
    hints=["Find a group in `actual` that is larger than both its neighbours. What is its error?"],
)

task = Task(
    title="Age China in two ways",
    story="China's cohorts are very unequal in size. Project the country from 2010 to 2020 twice, "
    "by annual steps and by single ages, and see which comes nearer to what happened. Keep the "
    "death rates of 2010, with no migration. Do each step yourself (in Python, without "
    "`annual_steps`). The figures are the UN's, for both sexes, in thousands. It takes about 35 "
    "minutes.\n\n"
    "- `start` is the population of 2010, in groups from 0–4 to 85+.\n"
    "- `past_children` is the group 0–4 in 2000, 2005 and 2010.\n"
    "- `group_rates` is each group's deaths per person per year.\n"
    "- `single_rates` gives each single age the rate of its group.\n"
    "- `actual` is the population of 2020. You do not need it until step 5.",
    load=lambda: _country("China"),
    vary=lambda draw: _country(str(draw.choice(_OTHERS))),
    steps=[
        _fit_the_line,
        _take_one_step,
        _take_ten_steps,
        _age_by_single_years,
        _score_both,
        _state_the_finding,
    ],
    needs_python=[_take_ten_steps, _age_by_single_years],
)
