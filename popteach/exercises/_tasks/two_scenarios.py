"""Lesson 11's task: two stories for another country, and the causes of its growth."""

from functools import wraps
from typing import Any

import numpy as np
import pandas as pd

from popteach import cohort_component
from popteach.exercises._checker.exercise import Given
from popteach.exercises._checker.methods import Method
from popteach.exercises._checker.numeric import Calculation, Mistake, TableCalculation
from popteach.exercises._checker.task import Task
from popteach.exercises._checker.verbal import OpenQuestion
from popteach.files import wpp

# Large countries whose fertility was well above replacement in 2020.
_OTHERS = [
    "Algeria", "Angola", "Benin", "Burkina Faso", "Cameroon", "Chad", "Egypt", "Ethiopia", "Ghana",
    "Guinea", "Haiti", "Iraq", "Kazakhstan", "Madagascar", "Malawi", "Mali", "Mozambique", "Niger",
    "Nigeria", "Pakistan", "Papua New Guinea", "Rwanda", "Senegal", "Sudan", "Tajikistan",
    "Tanzania", "Togo", "Uganda", "Uzbekistan", "Yemen", "Zambia", "Zimbabwe",
]  # fmt: skip
_STARTS = pd.Index(range(2020, 2060, 5), name="year")


def _country(name: str) -> Given:
    rates = wpp.fertility(name, 2020).loc[15:45].round(3)
    ratios = wpp.assumptions(name, start=2025, until=2030).survival[2025].round(4)
    years_lived = 5 * ratios["female"].cumprod().shift(1).drop("birth")
    daughters = (rates * years_lived).sum() / 2.05
    return {
        "place": f"{name}, 2020 to 2060",
        "start": (wpp.population(name, 2020) / 1000).round(),
        "birth_rates": rates,
        "ratios": ratios,
        "tfr_now": round(float(5 * rates.sum()), 2),
        "tfr_replacing": round(float(5 * rates.sum() / daughters), 2),
    }


def _remembered(method: Method) -> Method:
    """Every check repeats the earlier steps, and forty years of cycles are slow to repeat."""
    results: dict[bytes, Any] = {}

    @wraps(method)
    def recall(*inputs: Any, **named: Any) -> Any:
        key = b"|".join(np.asarray(each, float).tobytes() for each in (*inputs, *named.values()))
        if key not in results:
            results[key] = method(*inputs, **named)
        return results[key].copy()

    return recall


def _path(tfr_now: float) -> pd.Series:
    values = {}
    for cycle in range(2020, 2060, 5):
        if cycle < 2050:
            values[cycle] = tfr_now + (1.8 - tfr_now) * (cycle + 2.5 - 2020) / 30
        else:
            values[cycle] = 1.8
    return pd.Series(values)


def _read_at(tfr_now: float, years_in: float, reached: int = 2050) -> pd.Series:
    return pd.Series(np.interp(_STARTS + years_in, [2020, reached], [tfr_now, 1.8]), _STARTS)


_write_the_path = TableCalculation(
    name="write_the_path",
    title="Turn the story into a path",
    question="In the *falling* scenario, the TFR falls in a straight line from `tfr_now` in 2020 "
    "to 1.8 in 2050, and then stays there. Find the TFR of each cycle, from the one that starts "
    "in 2020 to the one that starts in 2055.",
    in_python="Give a Series labelled 2020, 2025 … 2055.",
    answer_name="tfr_path",
    solve=_path,
    mistakes=[
        Mistake(
            "Those are the values at the start of each cycle. Take them at its middle.",
            lambda tfr_now: _read_at(tfr_now, 0),
        ),
        Mistake(
            "Those are the values at the end of each cycle. Take them at its middle.",
            lambda tfr_now: _read_at(tfr_now, 5),
        ),
        Mistake(
            "That reaches 1.8 in 2060. The fall takes 30 years, not 40.",
            lambda tfr_now: _read_at(tfr_now, 2.5, 2060),
        ),
        Mistake(
            "The line goes on falling after 2050. Hold it at 1.8.",
            lambda tfr_now: pd.Series(tfr_now + (1.8 - tfr_now) * (_STARTS - 2017.5) / 30, _STARTS),
        ),
    ],
    working=lambda tfr_now, answer: (
        f"The first cycle's middle is 2.5 years along a line of 30 years: {tfr_now} + (1.8 − "
        f"{tfr_now}) × 2.5 / 30 = {answer[2020]:.2f}. The next is 7.5 years along, and so on. The "
        "last two cycles come after 2050, so they have 1.8."
    ),
    hints=[
        "Each cycle takes the value 2.5 years after its start. In one year, the TFR changes by "
        "(1.8 − `tfr_now`) / 30. In Python, loop over `range(2020, 2060, 5)`.",
        "The line ends in 2050, so the cycles that start in 2050 and 2055 have 1.8. In Python, "
        "fill a dict, with an `if` for those two, and give it to `pd.Series`.",
    ],
    meaning="A sentence has become one number for each cycle.",
    absolute=0.006,
)


def _cycle_by_cycle(
    start: pd.DataFrame, birth_rates: pd.Series, ratios: pd.DataFrame, tfr_path: pd.Series
) -> pd.DataFrame:
    from popteach.cohort_component import one_cycle
    from popteach.fertility import scale_to_tfr

    table = start
    for cycle in tfr_path.index:
        table = one_cycle(table, scale_to_tfr(birth_rates, tfr_path.loc[cycle]), ratios)
    return table


@_remembered
def _after(
    start: pd.DataFrame, birth_rates: pd.Series, ratios: pd.DataFrame, tfrs: list[float]
) -> pd.DataFrame:
    """The population after one cycle at each of these TFRs."""
    until = 2020 + 5 * len(tfrs)
    pattern = birth_rates / (5 * birth_rates.sum())
    rates = {2020 + 5 * cycle: tfr * pattern for cycle, tfr in enumerate(tfrs)}
    return cohort_component.project(start, rates, ratios, start=2020, until=until).at(until)


_project_the_fall = TableCalculation(
    name="project_the_fall",
    title="Project the falling scenario",
    question="Project `start` through the eight cycles. In each cycle, scale `birth_rates` to "
    "that cycle's TFR. Give the table for 2060.",
    in_python="Write a loop around `scale_to_tfr` and `one_cycle`.",
    answer_name="falling",
    solve=_remembered(_cycle_by_cycle),
    mistakes=[
        Mistake(
            "That is one cycle from `start`. Each cycle must begin with the table that the cycle "
            "before it made.",
            lambda start, birth_rates, ratios: _after(start, birth_rates, ratios, [1.8]),
        ),
        Mistake(
            "That is the table for 2055. There is one more cycle, which starts in that year.",
            lambda start, birth_rates, ratios, tfr_path: _after(
                start, birth_rates, ratios, list(tfr_path)[:-1]
            ),
        ),
        Mistake(
            "Fertility never falls in that projection. Scale it to each cycle's own TFR.",
            lambda start, birth_rates, ratios, tfr_now: _after(
                start, birth_rates, ratios, [tfr_now] * 8
            ),
        ),
    ],
    working=lambda start, tfr_path, answer: (
        f"The first cycle starts with {start.sum().sum():,.0f} thousand people and a TFR of "
        f"{tfr_path[2020]:.2f}. Its result is the base of the second, with {tfr_path[2025]:.2f}. "
        f"After eight cycles there are {answer.sum().sum():,.0f} thousand."
    ),
    hints=[
        "For each cycle, multiply `birth_rates` by its TFR from step 1, and divide by `tfr_now`. "
        "In Python, set `table = start`, and loop over `tfr_path.index`, as the lesson did for "
        "Bangladesh.",
        "Project one cycle with those rates, as in lesson 06. Its result is the start of the next "
        "cycle. In Python, the loop holds `table = one_cycle(table, this_cycles_rates, ratios)`.",
    ],
    meaning="You have projected a real population by age and sex for forty years.",
    absolute=0.5,
)


def _unchanged(start: pd.DataFrame, birth_rates: pd.Series, ratios: pd.DataFrame) -> pd.DataFrame:
    from popteach.cohort_component import project

    return project(start, birth_rates, ratios, start=2020, until=2060).at(2060)


_project_no_change = TableCalculation(
    name="project_no_change",
    title="Project the steady scenario",
    question="In the *steady* scenario, `birth_rates` never change. Give its table for 2060.",
    in_python="Use your loop again, or `project` and its `.at(2060)`.",
    answer_name="steady",
    solve=_remembered(_unchanged),
    mistakes=[
        Mistake(
            "That is the falling scenario again. Keep the rates fixed.", lambda falling: falling
        ),
        Mistake(
            "That is the table for 2055. Run eight cycles.",
            lambda start, birth_rates, ratios, tfr_now: _after(
                start, birth_rates, ratios, [tfr_now] * 7
            ),
        ),
        Mistake(
            "That is the table for 2065. The eighth and last cycle starts in 2055.",
            lambda start, birth_rates, ratios, tfr_now: _after(
                start, birth_rates, ratios, [tfr_now] * 9
            ),
        ),
        Mistake(
            "That goes on from the table for 2060 that step 2 made. Begin again from `start`.",
            lambda falling, birth_rates, ratios, tfr_now: _after(
                falling, birth_rates, ratios, [tfr_now] * 8
            ),
        ),
        Mistake(
            "That has a TFR of 1.8 in every cycle, like the last cycle of step 2. Use "
            "`birth_rates` as they were given.",
            lambda start, birth_rates, ratios: _after(start, birth_rates, ratios, [1.8] * 8),
        ),
    ],
    also_right=[
        lambda start, birth_rates, ratios, tfr_now: _after(
            start, birth_rates, ratios, [tfr_now] * 8
        )
    ],
    working=lambda tfr_now, falling, answer: (
        f"Every cycle has a TFR of {tfr_now}. That gives {answer.sum().sum():,.0f} thousand "
        f"people in 2060, against {falling.sum().sum():,.0f} thousand when fertility falls."
    ),
    hints=[
        "Repeat step 2 from `start`, with `birth_rates` as they are in all eight cycles. In "
        "Python, give `project` those rates, and `start=2020, until=2060`."
    ],
    meaning="Compare this table with your answer to step 2. From which age are the two scenarios "
    "the same?",
    absolute=0.5,
)


def _burdens(falling: pd.DataFrame, steady: pd.DataFrame) -> np.ndarray:
    totals = np.array([falling.sum().sum(), steady.sum().sum()])
    workers = np.array([falling.loc[15:60].sum().sum(), steady.loc[15:60].sum().sum()])
    return 100 * (totals - workers) / workers


def _per_100(tables: list[pd.DataFrame], young_to: int, work_to: int, old_from: int) -> list[float]:
    people = [table.sum(axis=1) for table in tables]
    return [
        100 * (each.loc[:young_to].sum() + each.loc[old_from:].sum()) / each.loc[15:work_to].sum()
        for each in people
    ]


_count_the_dependants = Calculation(
    name="count_the_dependants",
    title="Count the dependants",
    question="Find the dependency ratio in 2060, for both sexes together. Give a list of two, to "
    "one decimal: first the falling scenario, then the steady one.",
    labels=["Falling", "Steady"],
    answer_name="burdens",
    solve=_burdens,
    mistakes=[
        Mistake(
            "The right numbers in the wrong order. The falling scenario comes first.",
            lambda falling, steady: _burdens(steady, falling),
        ),
        Mistake(
            "That counts the group 65–69 as of working age. The group 60–64 has the label 60.",
            lambda falling, steady: _per_100([falling, steady], 10, 65, 70),
        ),
        Mistake(
            "That counts the group 15–19 as young too. The young end at 10–14. In Python, "
            "`.loc[:15]` includes the label 15.",
            lambda falling, steady: _per_100([falling, steady], 15, 60, 65),
        ),
        Mistake(
            "That counts two groups twice. Each group is young, of working age or old. In Python, "
            "`.loc` includes both ends of a range.",
            lambda falling, steady: _per_100([falling, steady], 15, 65, 65),
        ),
        Mistake(
            "That is the dependants' share of everyone. Divide by those of working age.",
            lambda falling, steady: [100 * x / (100 + x) for x in _burdens(falling, steady)],
        ),
        Mistake(
            "That counts only 65–69 as old. Add all the groups from 65–69 to 100+.",
            lambda falling, steady: _burdens(falling.loc[:65], steady.loc[:65]),
        ),
    ],
    working=lambda falling, steady, answer: "\n\n".join(
        f"{name}: 100 × ({table.loc[:10].sum().sum():,.0f} + {table.loc[65:].sum().sum():,.0f}) / "
        f"{table.loc[15:60].sum().sum():,.0f} = {ratio:.1f}."
        for name, table, ratio in zip(("Falling", "Steady"), (falling, steady), answer, strict=True)
    ),
    hints=[
        "Add up both sexes from 15–19 to 60–64: they are of working age. Everyone else is a "
        "dependant. The ratio is dependants per 100 people of working age. In Python, "
        "`.loc[15:60].sum().sum()` gives those of working age."
    ],
    meaning="The gap between the two is the room for a demographic dividend.",
    absolute=0.06,
)


@_remembered
def _causes(
    start: pd.DataFrame,
    birth_rates: pd.Series,
    ratios: pd.DataFrame,
    tfr_replacing: float,
    falling: pd.DataFrame,
) -> list[float]:
    from popteach.cohort_component import project
    from popteach.fertility import scale_to_tfr

    just_enough = scale_to_tfr(birth_rates, tfr_replacing)
    replaced = project(start, just_enough, ratios, start=2020, until=2060).totals[2060]
    return [replaced - start.sum().sum(), falling.sum().sum() - replaced]


_split_the_growth = Calculation(
    name="split_the_growth",
    title="Why does it grow?",
    question="Project once more, with the TFR at its replacement level, `tfr_replacing`, in every "
    "cycle. Use that total to split the growth of the falling scenario from 2020 to 2060. Give a "
    "list of two, in thousands: the part due to momentum, then the part due to fertility.",
    labels=["Momentum", "Fertility"],
    answer_name="two_causes",
    solve=_causes,
    mistakes=[
        Mistake(
            "That splits the growth of the steady scenario. Use the falling one.",
            lambda start, birth_rates, ratios, tfr_replacing, steady: _causes(
                start, birth_rates, ratios, tfr_replacing, steady
            ),
        ),
        Mistake(
            "The right numbers in the wrong order. Momentum comes first.",
            lambda start, birth_rates, ratios, tfr_replacing, falling: _causes(
                start, birth_rates, ratios, tfr_replacing, falling
            )[::-1],
        ),
        Mistake(
            "The first number is the whole population at replacement. Take away that of 2020.",
            lambda start, birth_rates, ratios, tfr_replacing, falling: np.add(
                _causes(start, birth_rates, ratios, tfr_replacing, falling), [start.sum().sum(), 0]
            ),
        ),
        Mistake(
            "The part due to fertility has the wrong sign. It is the falling scenario's total, "
            "less the total at replacement.",
            lambda start, birth_rates, ratios, tfr_replacing, falling: np.multiply(
                _causes(start, birth_rates, ratios, tfr_replacing, falling), [1, -1]
            ),
        ),
    ],
    working=lambda start, falling, answer: (
        f"At replacement there are {start.sum().sum() + answer[0]:,.0f} thousand people in 2060."
        f"\n\nMomentum = {start.sum().sum() + answer[0]:,.0f} − {start.sum().sum():,.0f} = "
        f"{answer[0]:,.0f}.\n\nFertility = {falling.sum().sum():,.0f} − "
        f"{start.sum().sum() + answer[0]:,.0f} = {answer[1]:,.0f}."
    ),
    hints=[
        "Momentum is the total at replacement in 2060, less the total in 2020.",
        "Fertility is the rest: the total of your table from step 2, less the total at "
        "replacement.",
    ],
    meaning="Death rates are fixed and nobody migrates, so these two parts are all the growth.",
    absolute=5,
)

_state_the_finding = OpenQuestion(
    name="state_the_finding",
    title="State your finding",
    question="Write three or four sentences for this country's planning minister. How many people "
    "must the country plan for in 2060? What would a fall in fertility change, and what would it "
    "not change?",
    answer_name="finding",
    points=[
        "It gives both totals for 2060, as scenarios and not as limits.",
        "It compares the two dependency ratios.",
        "It says how much growth comes from momentum, which a fall to replacement cannot stop.",
        "It names something that was not varied: death rates or migration.",
    ],
    model_answer="(For Kenya.) From 52 million in 2020, Kenya reaches about 83 million in 2060 if "
    "its TFR falls to 1.8, and 108 million if it stays as it is. The fall would leave 41 "
    "dependants per 100 people of working age, not 61, but it changes nobody aged 40 or more. "
    "Momentum alone adds 25 million, so the country must plan for growth in either case. These "
    "are two stories and not limits: both suppose fixed death rates and no migration.",
    hints=["Use the totals of your tables from steps 2 and 3, and your answers to steps 4 and 5."],
)

task = Task(
    title="Two futures for Kenya",
    story="Project Kenya from 2020 to 2060 under two scenarios. Nobody migrates, and death rates "
    "do not change. The figures are the UN's. It takes about 35 minutes.\n\n"
    "- `start` is the population of 2020 by age and sex, in thousands. It goes up to 100+, so its "
    "open group needs no splitting.\n"
    "- `birth_rates` is births per woman per year, by age. Their TFR is `tfr_now`.\n"
    "- `ratios` has the survival ratios, for every cycle.\n"
    "- `tfr_replacing` is the TFR at which each generation just replaces itself.",
    load=lambda: _country("Kenya"),
    vary=lambda draw: _country(str(draw.choice(_OTHERS))),
    steps=[
        _write_the_path,
        _project_the_fall,
        _project_no_change,
        _count_the_dependants,
        _split_the_growth,
        _state_the_finding,
    ],
    needs_python=[_project_the_fall, _project_no_change, _split_the_growth],
)
