"""Lesson 15's task: check a faulty draft, and project the place again with borrowed rates."""

import numpy as np
import pandas as pd

from popteach.exercises._checker.exercise import Given
from popteach.exercises._checker.numeric import Calculation, Mistake
from popteach.exercises._checker.task import Task
from popteach.exercises._checker.verbal import OpenQuestion
from popteach.exercises._tasks import country_inputs
from popteach.files import wpp

_LENDERS = {
    "Nepal": "India",
    "Myanmar": "India",
    "Sri Lanka": "Malaysia",
    "Laos": "Philippines",
    "Morocco": "Algeria",
    "El Salvador": "Mexico",
    "Ecuador": "Peru",
    "Paraguay": "Bolivia",
    "Jamaica": "Dominican Republic",
    "Togo": "Ghana",
    "Guinea": "Senegal",
    "Tajikistan": "Uzbekistan",
}


def _country(name: str, year: int) -> Given:
    lender, start = _LENDERS[name], country_inputs.thousands(name, year)
    decade = wpp.projection(lender, start=year - 10, until=year).indicators.mean()
    return {
        "place": f"{name} in {year}, with rates borrowed from {lender}",
        "launch": year,
        "earlier": _total(country_inputs.thousands(name, year - 10)),
        "start": start,
        "draft": _events(round(0.35 * start.loc[0].sum()), round(0.085 * _total(start))),
        "crude": _events(decade["birth_rate"], decade["death_rate"]).round(1),
        "fertility": country_inputs.fertility(lender, year),
        "survival": country_inputs.survival(lender, year, open_age=100),
        "later": _total(country_inputs.thousands(name, year + 10)),
    }


def _events(births: float, deaths: float) -> pd.Series:
    return pd.Series({"births": births, "deaths": deaths})


def _total(table: pd.DataFrame) -> float:
    return float(table.sum().sum())


def _draft_total(start: pd.DataFrame, earlier: float, draft: pd.Series) -> float:
    total = start.sum().sum()
    draft_migrants = (total - earlier) - (draft["births"] - draft["deaths"])
    return total + 2 * (draft["births"] + draft_migrants)


_reproduce = Calculation(
    name="reproduce",
    title="Reproduce the draft",
    question="The draft finds net migrants as the growth of the last ten years, minus "
    "(its births − its deaths). It starts from the total of `start`. In each five-year "
    "cycle it adds its births and these migrants, and nothing else. What total does it reach after "
    "ten years, in thousands?",
    answer_name="draft_total",
    solve=_draft_total,
    mistakes=[
        Mistake(
            "That is the draft's total after five years. Ten years are two cycles.",
            lambda start, earlier, draft: 2 * _total(start) - earlier + draft.deaths,
        ),
        Mistake(
            "In that total the deaths are taken away, or were never put into the migrants. The "
            "draft puts them into the migrants, and never takes them away. Copy its fault.",
            lambda start, earlier: 3 * _total(start) - 2 * earlier,
        ),
        Mistake(
            "The deaths have the wrong sign. Keep the brackets round births minus deaths.",
            lambda start, earlier, draft: _draft_total(start, earlier, -draft),
        ),
        Mistake(
            "That halves the growth, which mends one fault. The draft uses all ten years of it.",
            lambda start, earlier, draft: 2 * _total(start) - earlier + 2 * draft.deaths,
        ),
    ],
    working=lambda start, earlier, draft, answer: (
        f"Net migrants = ({_total(start):,.0f} − {earlier:,.0f}) − ({draft.births:,} − "
        f"{draft.deaths:,}) = {(answer - _total(start)) / 2 - draft.births:,.0f}.\n\n"
        f"After two cycles: {_total(start):,.0f} + 2 × ({draft.births:,} + "
        f"{(answer - _total(start)) / 2 - draft.births:,.0f}) = {answer:,.0f}."
    ),
    hints=[
        "Add up both sexes at all ages in `start`. The growth is that total minus `earlier`. In "
        "Python, the total is `start.sum().sum()`.",
        "Find the migrants once. Then add the births and the migrants twice.",
    ],
    meaning="Now you know exactly what the draft did, and can ask whether it was right.",
)


def _draft_rates(start: pd.DataFrame, draft: pd.Series) -> list[float]:
    person_years = 5 * start.sum().sum()
    return [1000 * draft["births"] / person_years, 1000 * draft["deaths"] / person_years]


_test_the_counts = Calculation(
    name="test_the_counts",
    title="Turn its counts into rates",
    question="What are the draft's birth rate and death rate, per 1,000 people a year? Take the "
    "total of `start` as the population. Give a list of the two, in that order, to one decimal. "
    "Then compare them with `crude`.",
    labels=["Birth rate", "Death rate"],
    answer_name="draft_rates",
    solve=_draft_rates,
    mistakes=[
        Mistake(
            "Those are the rates for five years together. Give them for one year.",
            lambda start, draft: _draft_rates(start / 5, draft),
        ),
        Mistake(
            "Both are half of what they should be. The draft's counts cover five years, not ten.",
            lambda start, draft: _draft_rates(2 * start, draft),
        ),
        Mistake(
            "The right numbers, in the wrong order. The birth rate comes first.",
            lambda start, draft: _draft_rates(start, _events(draft.deaths, draft.births)),
        ),
    ],
    working=lambda start, draft, answer: (
        f"Person-years = 5 × {_total(start):,.0f} = {5 * _total(start):,.0f}.\n\n"
        f"Births: 1,000 × {draft.births:,} / {5 * _total(start):,.0f} = {answer[0]:.1f}.\n\n"
        f"Deaths: 1,000 × {draft.deaths:,} / {5 * _total(start):,.0f} = {answer[1]:.1f}."
    ),
    hints=["Divide each count by 5 years and by the total, and multiply by 1,000."],
    meaning="The draft has far fewer births than there are children under five in `start`.",
    absolute=0.06,
)


def _migrants(start: pd.DataFrame, earlier: float, crude: pd.Series) -> float:
    total = start.sum().sum()
    mean_people = (earlier + total) / 2
    natural_increase = 10 * mean_people * (crude["births"] - crude["deaths"]) / 1000
    return ((total - earlier) - natural_increase) / 2


def _increase(people: float, crude: pd.Series) -> float:
    """Births minus deaths in ten years."""
    return people * (crude["births"] - crude["deaths"]) / 100


_find_the_migrants = Calculation(
    name="find_the_migrants",
    title="Find the migrants properly",
    question="Apply the rates in `crude` to the mean of the two totals: `earlier`, and "
    "the total of `start`. Find the net migrants of those ten years as a residual. How many is "
    "that in one five-year cycle, in thousands? The answer is negative if more left than came.",
    answer_name="cycle_migrants",
    solve=_migrants,
    mistakes=[
        Mistake(
            "That is right for ten years. A cycle has five.",
            lambda start, earlier, crude: 2 * _migrants(start, earlier, crude),
        ),
        Mistake(
            "That sets ten years of growth against five years of births and deaths.",
            lambda start, earlier, crude: 2 * _migrants(start, earlier, crude / 2),
        ),
        Mistake(
            "That has one year of births and deaths for every ten years of growth.",
            lambda start, earlier, crude: _migrants(start, earlier, crude / 10),
        ),
        Mistake(
            "That applies the rates to the later total. Use the mean of the two totals.",
            lambda start, earlier, crude: (
                (_total(start) - earlier - _increase(_total(start), crude)) / 2
            ),
        ),
        Mistake(
            "That applies the rates to the earlier total. Use the mean of the two totals.",
            lambda start, earlier, crude: (_total(start) - earlier - _increase(earlier, crude)) / 2,
        ),
        Mistake(
            "The deaths have the wrong sign. Keep the brackets round births minus deaths.",
            lambda start, earlier, crude: _migrants(start, earlier, crude * [1, -1]),
        ),
    ],
    working=lambda start, earlier, crude, answer: (
        f"Growth = {_total(start):,.0f} − {earlier:,.0f} = {_total(start) - earlier:,.0f}."
        f"\n\nBirths − deaths = 10 × {(_total(start) + earlier) / 2:,.1f} × ({crude.births} − "
        f"{crude.deaths}) / 1,000 = {_total(start) - earlier - 2 * answer:,.1f}.\n\n"
        f"Growth minus this is {2 * answer:,.1f} in ten years. Halve it: {answer:,.1f}."
    ),
    hints=[
        "Births in ten years are 10 × the mean population × the birth rate / 1000.",
        "Take births minus deaths away from the growth. Then halve the result.",
    ],
    meaning="This is a residual, so it also holds every error of the borrowed rates.",
    absolute=1,
)


def _variants(
    start: pd.DataFrame,
    fertility: pd.Series,
    survival: pd.DataFrame,
    launch: int,
    earlier: float,
    cycle_migrants: float,
) -> list[float]:
    from popteach.cohort_component import project

    share = cycle_migrants / ((earlier + start.sum().sum()) / 2)
    shares = pd.DataFrame(share, index=start.index, columns=start.columns)
    last = launch + 10
    staying = project(start, fertility, survival, start=launch, until=last)
    moving = project(start, fertility, survival, start=launch, until=last, migration_rates=shares)
    return [staying.totals.loc[last], moving.totals.loc[last]]


def _added_at_the_end(
    start: pd.DataFrame,
    fertility: pd.Series,
    survival: pd.DataFrame,
    launch: int,
    cycle_migrants: float,
) -> list[float]:
    closed = _variants(start, fertility, survival, launch, 0, 0)[0]
    return [closed, closed + 2 * cycle_migrants]


_project_twice = Calculation(
    name="project_twice",
    title="Project two variants",
    question="Project `start` ten years on from `launch`, with `fertility` and `survival`. Make a "
    "closed variant, and a variant with migration. Its migration rate, at every age, is your "
    "answer to step 3 divided by the mean population of that step. Give a list of the two totals "
    "after ten years, in thousands, with the closed variant first.",
    in_python="Use `project` for both.",
    labels=["Closed", "With migration"],
    answer_name="two_totals",
    solve=_variants,
    mistakes=[
        Mistake(
            "The migrants go the wrong way. The rate has the same sign as your answer to step 3.",
            lambda start, fertility, survival, launch, earlier, cycle_migrants: _variants(
                start, fertility, survival, launch, earlier, -cycle_migrants
            ),
        ),
        Mistake(
            "The migration rate is half of what it should be. Your answer to step 3 is already "
            "for one cycle: divide it by the mean of the two totals, and by nothing else.",
            lambda start, fertility, survival, launch, earlier, cycle_migrants: _variants(
                start, fertility, survival, launch, earlier, cycle_migrants / 2
            ),
        ),
        Mistake(
            "The right numbers, in the wrong order. The closed variant comes first.",
            lambda start, fertility, survival, launch, earlier, cycle_migrants: _variants(
                start, fertility, survival, launch, earlier, cycle_migrants
            )[::-1],
        ),
        Mistake(
            "That adds the migrants to the closed total. Add them in each cycle, so that their "
            "births and deaths count too. In Python, give `project` a table as `migration_rates=`.",
            _added_at_the_end,
        ),
        Mistake(
            "The migration rate divides by the total of `start`. Divide by the mean of that total "
            "and `earlier`.",
            lambda start, fertility, survival, launch, cycle_migrants: _variants(
                start, fertility, survival, launch, _total(start), cycle_migrants
            ),
        ),
    ],
    working=lambda start, earlier, cycle_migrants, answer: (
        f"The migration rate is {cycle_migrants:,.1f} / {(earlier + _total(start)) / 2:,.1f} = "
        f"{2 * cycle_migrants / (earlier + _total(start)):.4f} in a cycle. The projection gives "
        f"{answer[0]:,.0f} without it, and {answer[1]:,.0f} with it."
    ),
    hints=[
        "The variant with migration has the same rate for each age and sex, in both cycles. In "
        "Python, `pd.DataFrame(share, index=start.index, columns=start.columns)` repeats one rate.",
        "Project two cycles as in lesson 07, and add up the people. Then do it again, with "
        "migrants as in lesson 09. In Python, call `project` with "
        "`start=launch, until=launch + 10`, and again with `migration_rates=`. Read each result "
        "with `.totals.loc[launch + 10]`.",
    ],
    meaning="The gap between the two shows how much rests on the least certain assumption.",
)


def _errors(draft_total: float, two_totals: list[float], later: float) -> np.ndarray:
    projected = np.array([draft_total, two_totals[0], two_totals[1]])
    return 100 * (projected - later) / later


_score_all_three = Calculation(
    name="score_all_three",
    title="Score all three",
    question="Ten years later there were `later` thousand people. Give a list of three errors, "
    "as percents of that number, to one decimal: the draft, your closed variant, and your variant "
    "with migration. An error is positive if the projection was too high.",
    labels=["The draft, %", "Closed, %", "With migration, %"],
    answer_name="three_errors",
    solve=_errors,
    mistakes=[
        Mistake(
            "That divides by each projection. Divide by `later`.",
            lambda draft_total, two_totals, later: (
                100 * (1 - later / np.array([draft_total, *two_totals]))
            ),
        ),
        Mistake(
            "Those are the projections as percents of `later`. Take away 100.",
            lambda draft_total, two_totals, later: 100 + _errors(draft_total, two_totals, later),
        ),
        Mistake(
            "Those errors are in thousands of people. Give them as percents of `later`.",
            lambda draft_total, two_totals, later: np.array([draft_total, *two_totals]) - later,
        ),
    ],
    working=lambda draft_total, later, answer: (
        f"The draft: 100 × ({draft_total:,.0f} − {later:,.0f}) / {later:,.0f} = "
        f"{answer[0]:.1f}%. In the same way, the variants give {answer[1]:.1f}% and "
        f"{answer[2]:.1f}%."
    ),
    hints=["Subtract `later`, divide by `later`, and multiply by 100."],
    meaning="Only a later count can say which assumption about migration came true.",
    absolute=0.06,
)

_state_the_finding = OpenQuestion(
    name="state_the_finding",
    title="State your finding",
    question="Write four or five sentences to the authors of the draft, as a helpful colleague. "
    "What is wrong with it, what do you offer in its place, and how well did that do?",
    answer_name="finding",
    points=[
        "It names the faults: nobody dies, the periods do not match, and the rates are unlikely.",
        "It says which rates you borrowed, and from where.",
        "It gives the errors of the draft and of both variants.",
        "It says that the better variant could not be known at the launch.",
    ],
    model_answer="(For Nepal.) Nobody dies in your draft, and its migrants mix ten years of growth "
    "with five years of births and deaths. Its birth rate of 7.9 and death rate of 17.0 per 1,000 "
    "are also far from India's 24.5 and 7.8. With India's rates, about 771 thousand more people "
    "leave than come in each cycle. After ten years the draft is 29.7% too high, my closed variant "
    "10.2% and my variant with migration 3.8%. We could not know in 2010 that people would go on "
    "leaving, so a plan should show both variants.",
    hints=["Use your results from steps 2, 3 and 5."],
)

task = Task(
    title="Check a draft for Nepal",
    story="A colleague shows you a draft projection of Nepal from 2010. Check it, and make a "
    "better one. Suppose that the country has no rates of its own, so that you must borrow them. "
    "The draft is made up; all other figures are the UN's. People are in thousands. It takes "
    "about 35 minutes.\n\n"
    "- `start` is the population by age and sex in the year `launch`.\n"
    "- `earlier` and `later` are the totals ten years before and after it.\n"
    "- `draft` has the counts of the draft for five years: its `births` and its `deaths`.\n"
    "- `crude` has the other country's `births` and `deaths` per 1,000 people a year, in the ten "
    "years before the launch.\n"
    "- `fertility` and `survival` are the other country's at the launch. In Python, they are "
    "ready for `project`.",
    load=lambda: _country("Nepal", 2010),
    vary=lambda draw: _country(
        str(draw.choice(list(_LENDERS))), int(draw.choice([1980, 1990, 2000, 2010]))
    ),
    steps=[
        _reproduce,
        _test_the_counts,
        _find_the_migrants,
        _project_twice,
        _score_all_three,
        _state_the_finding,
    ],
    needs_python=[_project_twice],
)
