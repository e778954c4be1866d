"""Lesson 07's task: two cycles with falling fertility, judged against what happened."""

import numpy as np
import pandas as pd

from popteach.cohort_component import one_cycle
from popteach.exercises._checker.exercise import Given
from popteach.exercises._checker.numeric import Calculation, Mistake, TableCalculation
from popteach.exercises._checker.task import Task
from popteach.exercises._checker.verbal import OpenQuestion
from popteach.exercises._tasks import country_inputs

_OTHERS = ["Algeria", "Vietnam", "Tunisia", "Morocco", "Kenya", "Nepal", "Peru", "Egypt", "Ghana"]


def _country(name: str, year: int) -> Given:
    return {
        "place": f"{name}, {year} to {year + 10}",
        "start": country_inputs.thousands(name, year),
        "first_rates": country_inputs.fertility(name, year),
        "life_ratios": country_inputs.survival(name, year),
        "observed": country_inputs.thousands(name, year + 10),
    }


def _goal_rates(first_rates: pd.Series) -> pd.Series:
    first_tfr = 5 * first_rates.sum()
    return first_rates * 2.1 / first_tfr


_meet_the_target = TableCalculation(
    name="meet_the_target",
    title="Turn the target into rates",
    question="Suppose that the TFR is 2.1 in the second cycle, with the age pattern of the first. "
    "Find its seven fertility rates. Do not round them.",
    in_python="Give a Series by age.",
    answer_name="goal_rates",
    solve=_goal_rates,
    mistakes=[
        Mistake(
            "Those rates add up to 2.1. The TFR is five times their sum.",
            lambda first_rates: 5 * _goal_rates(first_rates),
        ),
        Mistake(
            "The factor is upside down. Divide the target by the old TFR.",
            lambda first_rates: first_rates * 5 * first_rates.sum() / 2.1,
        ),
        Mistake(
            "3.025 was the TFR of Bangladesh. Find this country's own.",
            lambda first_rates: first_rates * 2.1 / 3.025,
        ),
        Mistake(
            "Brackets are missing. Divide by the whole of (5 × the sum of the rates).",
            lambda first_rates: first_rates * 2.1 / 5 * first_rates.sum(),
        ),
        Mistake(
            "That multiplies the rates by 2.1. The factor is 2.1 divided by the old TFR.",
            lambda first_rates: 2.1 * first_rates,
        ),
    ],
    working=lambda first_rates, answer: (
        f"The first TFR is 5 × {first_rates.sum():.3f} = {5 * first_rates.sum():.3f}, so k = 2.1 / "
        f"{5 * first_rates.sum():.3f} = {2.1 / 5 / first_rates.sum():.4f}.\n\n"
        f"At 20–24 the new rate is k × {first_rates[20]} = {answer[20]:.4f}, and so on."
    ),
    hints=["The TFR of `first_rates` is five times their sum.", "Multiply by 2.1 over that TFR."],
    meaning="Five times their sum is 2.1.",
    absolute=0.0006,
)


def _middle(start: pd.DataFrame, first_rates: pd.Series, life_ratios: pd.DataFrame) -> pd.DataFrame:
    from popteach.cohort_component import one_cycle

    return one_cycle(start, first_rates, life_ratios)


_first_cycle = TableCalculation(
    name="first_cycle",
    title="Project the first cycle",
    question="Make the table of people by age and sex after five years. Fertility has not fallen "
    "yet.",
    in_python="You may use `one_cycle`.",
    answer_name="middle",
    solve=_middle,
    mistakes=[
        Mistake(
            "That uses the target's rates, which apply only in the second cycle.",
            lambda start, goal_rates, life_ratios: one_cycle(start, goal_rates, life_ratios),
        ),
        Mistake("That is the population at the start. Project it.", lambda start: start),
        Mistake(
            "That is ten years on. This step asks for one cycle.",
            lambda start, first_rates, life_ratios: _middle(
                _middle(start, first_rates, life_ratios), first_rates, life_ratios
            ),
        ),
    ],
    working=lambda start, life_ratios, answer: (
        f"These are the steps of lesson 06. For example, women 5–9 = {start.female[0]:,.0f} × "
        f"{life_ratios.female.loc[0]} = {answer.female[5]:,.1f}. The total grows from "
        f"{start.sum().sum():,.0f} to {answer.sum().sum():,.0f} thousand."
    ),
    hints=[
        "Follow lesson 06, with `first_rates`. Age everyone by five years, count the births, and "
        "put the babies who survive in the row 0–4. There are 1.05 boys born for each girl. In "
        "Python, `one_cycle` takes a population, fertility rates and survival ratios, in that "
        "order."
    ],
    meaning="This is the base of the second cycle, in every variant.",
    absolute=0.5,
)


def _end(middle: pd.DataFrame, goal_rates: pd.Series, life_ratios: pd.DataFrame) -> pd.DataFrame:
    from popteach.cohort_component import one_cycle

    return one_cycle(middle, goal_rates, life_ratios)


_second_cycle = TableCalculation(
    name="second_cycle",
    title="Project the second cycle",
    question="Make the table of people by age and sex after ten years, if the target is met in the "
    "second cycle. Mortality does not change.",
    answer_name="end",
    solve=_end,
    mistakes=[
        Mistake(
            "That keeps the fertility of the first cycle. Use the target's rates.",
            lambda middle, first_rates, life_ratios: one_cycle(middle, first_rates, life_ratios),
        ),
        Mistake(
            "That begins again from `start`. The second cycle begins where the first one ended.",
            lambda start, goal_rates, life_ratios: one_cycle(start, goal_rates, life_ratios),
        ),
        Mistake(
            "That has the target's rates in both cycles. They apply only in the second.",
            lambda start, goal_rates, life_ratios: one_cycle(
                one_cycle(start, goal_rates, life_ratios), goal_rates, life_ratios
            ),
        ),
    ],
    working=lambda middle, life_ratios, answer: (
        f"The base is the result of the first cycle. Women 5–9 = {middle.female[0]:,.1f} × "
        f"{life_ratios.female.loc[0]} = {answer.female[5]:,.1f}. With the lower rates, the group "
        f"0–4 goes from {middle.loc[0].sum():,.0f} to {answer.loc[0].sum():,.0f} thousand."
    ),
    hints=[
        "Repeat step 2. This time start from its result, and use your rates from step 1. In "
        "Python, call `one_cycle` again, with `middle` and `goal_rates`."
    ],
    meaning="So far, the fall in fertility has reached only the group 0–4.",
    absolute=0.5,
)


def _errors(end: pd.DataFrame, observed: pd.DataFrame) -> list[float]:
    everyone = end.sum().sum() / observed.sum().sum()
    youngest = end.loc[0].sum() / observed.loc[0].sum()
    return [100 * (everyone - 1), 100 * (youngest - 1)]


_judge_it = Calculation(
    name="judge_it",
    title="Compare with what happened",
    question="Find your projection's error against `observed`, in percent: first for the whole "
    "population, then for children aged 0–4. Too high is positive. Give a list of the two, to one "
    "decimal.",
    labels=["Everyone, %", "Children 0–4, %"],
    answer_name="errors",
    solve=_errors,
    mistakes=[
        Mistake(
            "That divides by the projection. An error is a percent of what was observed.",
            lambda end, observed: np.negative(_errors(observed, end)),
        ),
        Mistake(
            "The two tables have changed places. Take (projected − observed) / observed.",
            lambda end, observed: _errors(observed, end),
        ),
        Mistake(
            "That is the projection as a percent of what was observed. Take away 100.",
            lambda end, observed: np.add(_errors(end, observed), 100),
        ),
    ],
    working=lambda end, observed, answer: (
        f"Everyone: {end.sum().sum():,.0f} / {observed.sum().sum():,.0f} − 1 = {answer[0]:+.1f}%."
        f"\n\nAged 0–4: {end.loc[0].sum():,.0f} / {observed.loc[0].sum():,.0f} − 1 = "
        f"{answer[1]:+.1f}%."
    ),
    hints=[
        "Add up both sexes at all ages, in your table from step 3 and in `observed`. Then do the "
        "same for the row 0–4 alone. In Python, `.sum().sum()` adds a whole table, and "
        "`.loc[0].sum()` adds the girls and boys aged 0–4.",
        "Each error is 100 × (projected − observed) / observed.",
    ],
    meaning="The error of one age group can be very different from the error of the total.",
    absolute=0.06,
)


def _under_5(
    middle: pd.DataFrame, first_rates: pd.Series, life_ratios: pd.DataFrame
) -> list[float]:
    from popteach.cohort_component import one_cycle

    constant = one_cycle(middle, first_rates, life_ratios).loc[0].sum()
    # The mothers are the same in every variant, so the children are in proportion to the rates.
    return [constant, 0.75 * constant, 0.5 * constant]


_three_variants = Calculation(
    name="three_variants",
    title="Three variants",
    question="Now suppose that in the whole of the second cycle, fertility is the same as in the "
    "first, or 25% lower, or 50% lower. How many children are aged 0–4 after ten years, in "
    "thousands? Give a list of the three, in that order.",
    labels=["The same", "25% lower", "50% lower"],
    answer_name="under_5",
    solve=_under_5,
    mistakes=[
        Mistake(
            "A fall of 25% leaves 75% of each rate, not 25%.",
            lambda middle, first_rates, life_ratios: np.multiply(
                _under_5(middle, first_rates, life_ratios), [1, 1 / 3, 1]
            ),
        ),
        Mistake(
            "Those are the children after the first cycle. The second one begins from your answer "
            "to step 2.",
            lambda start, first_rates, life_ratios: _under_5(start, first_rates, life_ratios),
        ),
        Mistake(
            "That lowers the target's rates. The variants begin from `first_rates`.",
            lambda middle, goal_rates, life_ratios: _under_5(middle, goal_rates, life_ratios),
        ),
        Mistake(
            "Those are the people of all ages. Add up only the row 0–4.",
            lambda middle, first_rates, life_ratios: [
                one_cycle(middle, share * first_rates, life_ratios).sum().sum()
                for share in (1, 0.75, 0.5)
            ],
        ),
        Mistake(
            "Those are only the girls. Add the boys.",
            lambda middle, first_rates, life_ratios: np.multiply(
                one_cycle(middle, first_rates, life_ratios).loc[0, "female"], [1, 0.75, 0.5]
            ),
        ),
    ],
    working=lambda observed, answer: (
        f"With constant fertility, the second cycle gives {answer[0]:,.0f} thousand children aged "
        f"0–4.\n\nDown 25%: 0.75 × {answer[0]:,.0f} = {answer[1]:,.0f}.\n\n"
        f"Down 50%: 0.5 × {answer[0]:,.0f} = {answer[2]:,.0f}.\n\n"
        f"For comparison, {observed.loc[0].sum():,.0f} thousand were observed."
    ),
    hints=[
        "Work out the second cycle's births with `first_rates` times 1, times 0.75 and times 0.5. "
        "The mothers are the same as in step 3. In Python, call `one_cycle` three times, starting "
        "from `middle`.",
        "Add the girls and boys who survive to be 0–4. Their number is in proportion to the TFR, "
        "so you can also scale your row 0–4 from step 3, where the TFR was 2.1. In Python, take "
        "`.loc[0].sum()` from each result.",
    ],
    meaning="Compare them with the girls and boys aged 0–4 in `observed`. Which variant came "
    "nearest?",
)

_state_the_finding = OpenQuestion(
    name="state_the_finding",
    title="State your finding",
    question="A planner ordered vaccines and clinics for these ten years by the constant variant. "
    "In three or four sentences, tell the planner what happened. Which assumption came nearest, "
    "and was the error of the total a good guide to the error for children?",
    answer_name="finding",
    points=[
        "It sets the observed children aged 0–4 beside the variants, and names the nearest.",
        "It says how far the constant variant was out, in children or in percent.",
        "It compares the error of the total with the error at 0–4.",
    ],
    model_answer="(For Iran.) Fertility fell very fast. There were 5.2 million children under 5 in "
    "2000, and the constant variant gave 9.0 million, which is 72% too many. Of the variants, "
    "a fall of 50% came nearest (4.5 million), and the target of 2.1 was nearer still. Even that "
    "projection was 6.3% too low at 0–4 while its total was 1.2% too high, so a total says little "
    "about the children.",
    hints=[
        "Add the girls and boys aged 0–4 in `observed`, and put them beside your three variants. "
        "Then use your two errors. In Python, those children are `observed.loc[0].sum()`."
    ],
)

task = Task(
    title="Iran's falling fertility",
    story="In 1990 women in Iran had about four children each, and the government had just begun a "
    "large family planning programme. Project the country to 2000 in two cycles, with no "
    "migration, and find out which assumption came true. The figures are the UN's. It takes about "
    "30 minutes.\n\n"
    "- `start` is the population by age and sex, in thousands.\n"
    "- `first_rates` is births per woman per year in the first cycle.\n"
    "- `life_ratios` has the survival ratios, with the row `birth`. Use it in both cycles.\n"
    "- `observed` is the UN's estimate of the population ten years after `start`. It is for the "
    "same day of the year, and both allow for people whom a census missed.",
    load=lambda: _country("Iran", 1990),
    vary=lambda draw: _country(str(draw.choice(_OTHERS)), int(draw.choice([1970, 1980, 1990]))),
    steps=[
        _meet_the_target,
        _first_cycle,
        _second_cycle,
        _judge_it,
        _three_variants,
        _state_the_finding,
    ],
    needs_python=[_first_cycle, _second_cycle],
)
