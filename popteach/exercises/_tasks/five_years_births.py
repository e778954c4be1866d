"""Lesson 04's task: project a country's births for five years, and see what happened."""

import numpy as np
import pandas as pd

from popteach.exercises._checker.exercise import Given
from popteach.exercises._checker.numeric import Calculation, Mistake, TableCalculation
from popteach.exercises._checker.task import Task
from popteach.exercises._checker.verbal import OpenQuestion
from popteach.files import wpp

_OTHERS = [
    "Brazil", "Colombia", "Egypt", "Ethiopia", "Indonesia", "Iran", "Kenya", "Mexico", "Morocco",
    "Pakistan", "Philippines", "Poland", "South Korea", "Thailand", "Türkiye", "United States",
]  # fmt: skip


def _country(name: str, year: int) -> Given:
    before, start, end = (
        wpp.population(name, when)["female"].loc[15:45].rename(None) / 1000
        for when in (year - 5, year, year + 5)
    )
    past_women = (before + start) / 2
    past_births = past_women * wpp.fertility(name, year - 5).loc[15:45]
    observed = 5 * ((start + end) / 2 * wpp.fertility(name, year).loc[15:45]).sum()
    return {
        "place": f"{name}, {year} to {year + 5}",
        "past_births": past_births.round(1),
        "past_women": past_women.round(),
        "women_start": start.round(),
        "women_end": end.round(),
        "observed": round(float(observed)),
    }


def _rates(past_births: pd.Series, past_women: pd.Series) -> pd.Series:
    return past_births / past_women


_find_the_rates = TableCalculation(
    name="find_the_rates",
    title="Find the rate at each age",
    question="Find the seven ASFRs of the past five years, in births per woman per year. Do not "
    "round them.",
    in_python="Give a Series.",
    answer_name="asfr",
    solve=_rates,
    mistakes=[
        Mistake(
            "That divides past births by the women of another date. Use `past_women`.",
            lambda past_births, women_start: past_births / women_start,
        ),
        Mistake(
            "That divides by the women of all ages. Each age group has its own women.",
            lambda past_births, past_women: past_births / past_women.sum(),
        ),
        Mistake(
            "That is women per birth. Divide the births by the women.",
            lambda past_births, past_women: past_women / past_births,
        ),
    ],
    working=lambda past_births, past_women, answer: (
        f"Ages 20–24: {past_births.loc[20]:,.1f} / {past_women.loc[20]:,.0f} = "
        f"{answer.loc[20]:.4f}. Every age group is found in the same way."
    ),
    hints=["Divide the births by the women. The births are already those of one year."],
    meaning="These rates are your assumption: you will hold them fixed for five more years.",
    absolute=0.0005,
)


def _measures(past_births: pd.Series, past_women: pd.Series, asfr: pd.Series) -> list[float]:
    return [past_births.sum() / past_women.sum(), 5 * asfr.sum()]


_sum_them_up = Calculation(
    name="sum_them_up",
    title="Find the GFR and the TFR",
    question="Find the GFR of the past five years, per one woman, and the TFR. Give a list of the "
    "two, in that order. Do not round them.",
    labels=["GFR", "TFR"],
    answer_name="gfr_tfr",
    solve=_measures,
    mistakes=[
        Mistake(
            "The second number is the sum of the rates. How many years does a woman spend in each "
            "age group?",
            lambda past_births, past_women, asfr: [
                past_births.sum() / past_women.sum(),
                asfr.sum(),
            ],
        ),
        Mistake(
            "The first number is the plain mean of the rates. The GFR is all the births divided "
            "by all the women.",
            lambda asfr: [asfr.mean(), 5 * asfr.sum()],
        ),
        Mistake(
            "That GFR is per 1,000 women. Give it per one woman.",
            lambda past_births, past_women, asfr: np.multiply(
                _measures(past_births, past_women, asfr), [1000, 1]
            ),
        ),
        Mistake(
            "The right numbers, but give the GFR first.",
            lambda past_births, past_women, asfr: _measures(past_births, past_women, asfr)[::-1],
        ),
    ],
    working=lambda past_births, past_women, asfr, answer: (
        f"GFR = {past_births.sum():,.1f} / {past_women.sum():,.0f} = {answer[0]:.4f}.\n\n"
        f"TFR = 5 × {asfr.sum():.4f} = {answer[1]:.3f}."
    ),
    hints=[
        "For the GFR, add up the births and the women first, and then divide.",
        "For the TFR, add up the rates, and multiply by the width of an age group.",
    ],
    meaning="The GFR depends on the ages of these women. The TFR does not.",
    relative=2e-3,
    absolute=0.0005,
)


def _mothers(women_start: pd.Series, women_end: pd.Series) -> pd.Series:
    return (women_start + women_end) / 2


_find_the_mothers = TableCalculation(
    name="find_the_mothers",
    title="Who will the mothers be?",
    question="How many women will each age group hold, on average, in the coming five years? "
    "Answer in thousands.",
    in_python="Give a Series.",
    answer_name="coming_women",
    solve=_mothers,
    mistakes=[
        Mistake(
            "Only one of the two was halved. Put brackets round the sum before you divide.",
            lambda women_start, women_end: women_start + women_end / 2,
        ),
        Mistake(
            "That adds the women at the start and at the end. Divide by 2 to get their mean.",
            lambda women_start, women_end: women_start + women_end,
        ),
        Mistake(
            "Those are the women at the start. Another cohort fills each group by the end.",
            lambda women_start: women_start,
        ),
        Mistake(
            "Those are the women at the end. Another cohort fills each group at the start.",
            lambda women_end: women_end,
        ),
        Mistake(
            "That is half of the change. For the mean, add the start and the end, and divide by 2.",
            lambda women_start, women_end: (women_end - women_start) / 2,
        ),
    ],
    working=lambda women_start, women_end, answer: (
        f"Ages 20–24: ({women_start.loc[20]:,.0f} + {women_end.loc[20]:,.0f}) / 2 = "
        f"{answer.loc[20]:,.1f}. Every age group is found in the same way."
    ),
    hints=["Two cohorts pass through each age group. Take the mean of the start and the end."],
    meaning="All these women are already born, so this is the safest part of the projection.",
    absolute=0.5,
)


def _routes(coming_women: pd.Series, asfr: pd.Series, gfr_tfr: list[float]) -> list[float]:
    return [5 * coming_women.sum() * gfr_tfr[0], 5 * (coming_women * asfr).sum()]


_project_the_births = Calculation(
    name="project_the_births",
    title="Project the births",
    question="If fertility does not change, how many babies are born in the coming five years, in "
    "thousands? Give a list of two: by the GFR, and then by the ASFRs.",
    labels=["By the GFR", "By the ASFRs"],
    answer_name="two_routes",
    solve=_routes,
    mistakes=[
        Mistake(
            "Those are one year's births. The period has five years.",
            lambda coming_women, asfr, gfr_tfr: _routes(coming_women / 5, asfr, gfr_tfr),
        ),
        Mistake(
            "That uses the women at the start. Use your mean from step 3.",
            lambda women_start, asfr, gfr_tfr: _routes(women_start, asfr, gfr_tfr),
        ),
        Mistake(
            "That uses the women at the end. Use your mean from step 3.",
            lambda women_end, asfr, gfr_tfr: _routes(women_end, asfr, gfr_tfr),
        ),
        Mistake(
            "The second number gives every woman the rates of all seven ages. Multiply age by age, "
            "and then add.",
            lambda coming_women, asfr, gfr_tfr: (
                5 * coming_women.sum() * np.array([gfr_tfr[0], asfr.sum()])
            ),
        ),
        Mistake(
            "The right numbers, but give the GFR's first.",
            lambda coming_women, asfr, gfr_tfr: _routes(coming_women, asfr, gfr_tfr)[::-1],
        ),
        Mistake(
            "The first number uses the TFR. The GFR is the first of your two answers to step 2.",
            lambda coming_women, asfr, gfr_tfr: _routes(coming_women, asfr, gfr_tfr[::-1]),
        ),
        Mistake(
            "Those are the births of the past five years. Use your mean from step 3.",
            lambda past_women, asfr, gfr_tfr: _routes(past_women, asfr, gfr_tfr),
        ),
    ],
    working=lambda coming_women, asfr, gfr_tfr, answer: (
        f"By the GFR: 5 × {coming_women.sum():,.1f} × {gfr_tfr[0]:.5f} = {answer[0]:,.0f}.\n\n"
        f"By the ASFRs: ages 20–24 have {coming_women.loc[20]:,.1f} × {asfr.loc[20]:.4f} = "
        f"{coming_women.loc[20] * asfr.loc[20]:,.1f} births a year. All seven groups have "
        f"{answer[1] / 5:,.1f}, and 5 × {answer[1] / 5:,.1f} = {answer[1]:,.0f}."
    ),
    hints=[
        "By the GFR: add up your women from step 3, and multiply by the GFR and by the years. In "
        "Python, the women are `coming_women` and the GFR is `gfr_tfr[0]`.",
        "By the ASFRs: at each age, multiply the women from step 3 by the rate from step 1. Add "
        "up, and multiply by the years. In Python, start from `coming_women * asfr`.",
    ],
    meaning="The two routes differ only because the mix of the women's ages changes.",
    absolute=0.5,
)


def _errors(two_routes: list[float], observed: float) -> np.ndarray:
    return 100 * (np.array(two_routes) - observed) / observed


_see_what_happened = Calculation(
    name="see_what_happened",
    title="See what happened",
    question="The percent error of a projection is 100 × (projected − observed) / observed. Give "
    "it for each route, to one decimal, as a list in the same order.",
    labels=["By the GFR, %", "By the ASFRs, %"],
    answer_name="percent_errors",
    solve=_errors,
    mistakes=[
        Mistake(
            "Those errors are in thousands of births. Divide by `observed`, and multiply by 100.",
            lambda two_routes, observed: np.subtract(two_routes, observed),
        ),
        Mistake(
            "That divides by the projection. Divide by `observed`.",
            lambda two_routes, observed: 100 - 100 * observed / np.array(two_routes),
        ),
        Mistake(
            "Those are the projections as percents of the observed births. Subtract 100.",
            lambda two_routes, observed: _errors(two_routes, observed) + 100,
        ),
    ],
    working=lambda two_routes, observed, answer: "\n\n".join(
        f"By the {route}: 100 × ({births:,.0f} − {observed:,}) / {observed:,} = {error:.1f}."
        for route, births, error in zip(("GFR", "ASFRs"), two_routes, answer, strict=True)
    ),
    hints=[
        "Put each of your two answers to step 4 into the formula. In Python, they are "
        "`two_routes[0]` and `two_routes[1]`, and the two errors go in square brackets."
    ],
    meaning="An error above zero means that the projection was too high.",
    absolute=0.06,
)

_state_the_finding = OpenQuestion(
    name="state_the_finding",
    title="State your finding",
    question="The ministry of health bought vaccine for your projected births. Write three or four "
    "sentences to explain the result. Did it buy too much or too little, and why? Which mattered "
    "more: the choice of route, or the assumption that fertility would not change?",
    answer_name="finding",
    points=[
        "It gives the projected and the observed births, or the percent errors.",
        "It says that the numbers of women were right, so the error came from the rates.",
        "It compares the gap between the two routes with their gap from what happened.",
        "It advises an assumption about how fertility will change, or more than one.",
    ],
    model_answer="(For Vietnam.) By the ASFRs I projected 10.1 million births, but there were 7.3 "
    "million, so the projection was 38% too high. The numbers of women were right: the error came "
    "from holding the TFR at 3.2 while fertility was falling fast. The two routes differ by only "
    "2%, so the assumption mattered far more than the route. Next time I would look at the trend "
    "in fertility, and project with more than one assumption.",
    hints=["You were given the true numbers of women. What else went into the births?"],
)

task = Task(
    title="Project Vietnam's births",
    story="It is 1995, and Vietnam's ministry of health must order vaccine for five years of "
    "babies. Measure fertility in the past five years, project the births of the coming five, and "
    "see what really happened. In Python, do not use the `fertility` module. It takes about 30 "
    "minutes. The figures are worked out from the UN's estimates, in thousands. The first four "
    "inputs are given by age, from 15–19 to 45–49.\n\n"
    "- `past_births` is the births in **one** average year of the past five, by the mother's "
    "age.\n"
    "- `past_women` is the mean number of women in those years.\n"
    "- `women_start` and `women_end` are the women at the start and at the end of the coming five "
    "years. You are given the true numbers.\n"
    "- `observed` is all the births of the coming five years. You do not need it until step 5.",
    load=lambda: _country("Vietnam", 1995),
    vary=lambda draw: _country(
        str(draw.choice(_OTHERS)), int(draw.choice([1985, 1990, 1995, 2000]))
    ),
    steps=[
        _find_the_rates,
        _sum_them_up,
        _find_the_mothers,
        _project_the_births,
        _see_what_happened,
        _state_the_finding,
    ],
)
