"""Lesson 16's task: from a table with a broad group to schools, past a faulty draft."""

import numpy as np
import pandas as pd

from popteach import ages
from popteach.cohort_component import one_cycle
from popteach.exercises._checker.exercise import Given
from popteach.exercises._checker.numeric import Calculation, Mistake, TableCalculation
from popteach.exercises._checker.task import Task
from popteach.exercises._checker.verbal import OpenQuestion
from popteach.exercises._tasks import country_inputs
from popteach.files import wpp

# Countries the size of a city, each with a larger one to lend its pattern of ages.
_LENDERS = {
    "Bhutan": "India",
    "Maldives": "India",
    "Fiji": "Indonesia",
    "Brunei": "Malaysia",
    "Suriname": "Brazil",
    "Guyana": "Brazil",
    "Belize": "Mexico",
    "Trinidad and Tobago": "Colombia",
    "Mauritius": "Sri Lanka",
    "Cabo Verde": "Morocco",
    "Eswatini": "South Africa",
}


def _country(name: str, year: int) -> Given:
    people = ages.regroup(wpp.population(name, year), open_age=65).round()
    rates = country_inputs.fertility(name, year)
    census_table = people.drop([35, 40, 45])
    census_table.loc[30] = people.loc[30:45].sum()
    return {
        "place": f"{name} in {year}, with the pattern of {_LENDERS[name]}",
        "launch": year,
        "census_table": census_table,
        "pattern": country_inputs.thousands(_LENDERS[name], year),
        "fertility": rates,
        "survival": country_inputs.survival(name, year, open_age=100),
        "draft": _faulty_draft(people, rates, country_inputs.survival(name, year), year),
    }


def _faulty_draft(
    people: pd.DataFrame, rates: pd.Series, ratios: pd.DataFrame, launch: int
) -> pd.DataFrame:
    """Twenty years with doubled births and a dropped open group, but sound survival by age."""
    columns = {launch: people.sum(axis=1)}
    for year in range(launch + 5, launch + 21, 5):
        dropped = people.loc[65] * ratios.loc[65]
        people = one_cycle(people, rates, ratios)
        people.loc[0] *= 2
        people.loc[65] -= dropped
        columns[year] = people.sum(axis=1)
    return pd.DataFrame(columns).round()


def _signs(draft: pd.DataFrame, launch: int) -> list[float]:
    before = draft[launch]
    after = draft[launch + 5]
    return [
        after.loc[0] / before.loc[0],
        after.loc[15] / before.loc[10],
        after.loc[60] / before.loc[55],
        after.loc[65] / (before.loc[60] + before.loc[65]),
    ]


def _along_rows(draft: pd.DataFrame, launch: int, young: int, old: int) -> list[float]:
    youngest, *_, oldest = _signs(draft, launch)
    change = draft[launch + 5] / draft[launch]
    return [youngest, change[young], change[old], oldest]


_audit_the_draft = Calculation(
    name="audit_the_draft",
    title="Audit the draft",
    question="Compare the draft's first two columns, for the year `launch` and five years later. "
    "Give a list of four numbers, to three decimals:\n\n1. the children aged 0–4 at the end, "
    "divided by those at the start;\n2. the survival ratio of the cohort that starts at 10–14;\n"
    "3. the survival ratio of the cohort that starts at 55–59;\n4. the people aged 65+ at the "
    "end, divided by all those aged 60+ at the start.",
    in_python="The two columns are `draft[launch]` and `draft[launch + 5]`.",
    labels=["Children 0–4", "Cohort 10–14", "Cohort 55–59", "Open group"],
    answer_name="four_signs",
    solve=_signs,
    mistakes=[
        Mistake(
            "The survival ratios compare two different cohorts. A cohort moves down one row.",
            lambda draft, launch: _along_rows(draft, launch, 10, 55),
        ),
        Mistake(
            "The last number divides by the ages 60–64 only. Those aged 65+ count too.",
            lambda draft, launch: [
                *_signs(draft, launch)[:3],
                draft.loc[65, launch + 5] / draft.loc[60, launch],
            ],
        ),
        Mistake(
            "The last number divides by the ages 65+ only. Those aged 60–64 count too.",
            lambda draft, launch: [
                *_signs(draft, launch)[:3],
                draft.loc[65, launch + 5] / draft.loc[65, launch],
            ],
        ),
        Mistake(
            "Each ratio is upside down. Divide the end by the start.",
            lambda draft, launch: np.reciprocal(_signs(draft, launch)),
        ),
    ],
    working=lambda draft, launch, answer: "\n".join(
        f"{number}. {draft.loc[end, launch + 5]:,.0f} / {draft.loc[starts, launch].sum():,.0f} = "
        f"{answer[number - 1]:.3f}"
        for number, (starts, end) in enumerate(
            [([0], 0), ([10], 15), ([55], 60), ([60, 65], 65)], start=1
        )
    ),
    hints=[
        "Those aged 10–14 at the start are in the row 15 at the end.",
        "For the last number, add the rows 60 and 65 of the first column before you divide.",
    ],
    meaning="In a sound projection the first is near 1, the second is above the third, and the "
    "last is about 0.8. Which of the lesson's three faults does this draft have?",
    absolute=0.0006,
)


def _split(census_table: pd.DataFrame, pattern: pd.DataFrame) -> pd.DataFrame:
    table = census_table.copy()
    for age in [30, 35, 40, 45]:
        table.loc[age] = census_table.loc[30] * pattern.loc[age] / pattern.loc[30:45].sum()
    return table.sort_index()


def _with_shares(census_table: pd.DataFrame, shares: pd.DataFrame) -> pd.DataFrame:
    pieces = shares.loc[30:45] * census_table.loc[30]
    return pd.concat([census_table.drop(30), pieces]).sort_index()


def _from_a_changed_row(census_table: pd.DataFrame, pattern: pd.DataFrame) -> pd.DataFrame:
    table = _split(census_table, pattern)
    table.loc[35:45] *= pattern.loc[30] / pattern.loc[30:45].sum()
    return table


_split_the_group = TableCalculation(
    name="split_the_group",
    title="Split the broad group",
    question="Split the row 30 of `census_table` into four five-year groups. Follow `pattern`, "
    "for each sex by itself. Give the whole table, from 0–4 to 65+, in order of age.",
    in_python="Do it without `split_groups`.",
    answer_name="start",
    solve=_split,
    mistakes=[
        Mistake(
            "That is an even split. Use the shares in `pattern`.",
            lambda census_table, pattern: _split(census_table, 0 * pattern + 1),
        ),
        Mistake(
            "The four shares must add up to 1. Divide by the pattern's ages 30–49 only.",
            lambda census_table, pattern: _with_shares(census_table, pattern / pattern.sum()),
        ),
        Mistake(
            "That includes the group 50–54. Stop at 45–49. In Python, `.loc[30:50]` keeps both of "
            "its ends.",
            lambda census_table, pattern: _with_shares(
                census_table, pattern / pattern.loc[30:50].sum()
            ),
        ),
        Mistake(
            "The later groups were taken from a row 30 that you had already changed. Write into a "
            "copy, and read from `census_table`.",
            _from_a_changed_row,
        ),
    ],
    working=lambda census_table, pattern, answer: (
        f"The pattern has {pattern.female.loc[30:45].sum():,.0f} women aged 30–49, and "
        f"{pattern.female[30]:,.0f} of them are 30–34. So women 30–34 = "
        f"{census_table.female[30]:,.0f} × {pattern.female[30]:,.0f} / "
        f"{pattern.female.loc[30:45].sum():,.0f} = {answer.female[30]:,.0f}. The other seven cells "
        "are found in the same way."
    ),
    hints=[
        "For one sex, add the four groups of `pattern` from 30–34 to 45–49. Divide each by that "
        "sum, to get its share. In Python, the shares of one group are "
        "`pattern.loc[age] / pattern.loc[30:45].sum()`.",
        "Multiply each share by that sex's figure in the row 30 of `census_table`. The other rows "
        "do not change. In Python, copy the table. For each of 30, 35, 40 and 45, set `.loc[age]` "
        "to its shares times `census_table.loc[30]`. Finish with `.sort_index()`.",
    ],
    meaning="The four new rows add up to the census's own count of the ages 30–49.",
    relative=3e-3,  # shares rounded to three decimals pass
)


def _projected(
    start: pd.DataFrame, fertility: pd.Series, survival: pd.DataFrame, launch: int
) -> pd.Series:
    from popteach.cohort_component import project

    result = project(start, fertility, survival, start=launch, until=launch + 20)
    return result.at(launch + 20).sum(axis=1)


def _after_one_cycle(
    start: pd.DataFrame, fertility: pd.Series, survival: pd.DataFrame, launch: int
) -> pd.Series:
    from popteach.cohort_component import project

    result = project(start, fertility, survival, start=launch, until=launch + 5)
    return result.at(launch + 5).sum(axis=1)


_project_again = TableCalculation(
    name="project_again",
    title="Project it properly",
    question="Project your table from step 2 twenty years on from `launch`, with no migration. "
    "Give the people in each age group at the end, with both sexes added together.",
    in_python="Use `project`, and give a Series.",
    answer_name="end",
    solve=_projected,
    mistakes=[
        Mistake("That is the population after five years. Go on to twenty.", _after_one_cycle),
        Mistake(
            "That is the population at the launch. Read the result twenty years later.",
            lambda start: start.sum(axis=1),
        ),
        Mistake(
            "That is the draft's last column. Make your own projection.",
            lambda draft, launch: draft[launch + 20],
        ),
    ],
    working=lambda draft, launch, answer: (
        f"Four cycles give {answer.sum():,.0f} people in {launch + 20}, and the draft has "
        f"{draft[launch + 20].sum():,.0f}. At ages 0–4 the figures are {answer[0]:,.0f} and "
        f"{draft.loc[0, launch + 20]:,.0f}. At 65+ they are {answer[65]:,.0f} and "
        f"{draft.loc[65, launch + 20]:,.0f}."
    ),
    hints=[
        "Project four cycles as in lesson 07, with `fertility` and `survival` in each. In Python, "
        "call `project(start, fertility, survival, start=launch, until=launch + 20)`.",
        "In the last table, add the women and the men of each row. In Python, `.at(launch + 20)` "
        "gives that table, and `.sum(axis=1)` adds the sexes.",
    ],
    meaning="Set this beside the draft's last column. Which ages differ the most?",
    relative=3e-3,
)


def _schools(start: pd.DataFrame, draft: pd.DataFrame, end: pd.Series, launch: int) -> list[float]:
    required = []
    for people in [start.sum(axis=1), draft[launch + 20], end]:
        pupils = 0.8 * people.loc[5] + 0.2 * people.loc[10]
        required.append(np.ceil(pupils / 335))
    return required


def _unrounded(
    start: pd.DataFrame, draft: pd.DataFrame, end: pd.Series, weights: tuple[float, float]
) -> np.ndarray:
    """Schools for the given shares of the groups 5–9 and 10–14."""
    cases = [start.sum(axis=1), draft.iloc[:, -1], end]
    return np.array([people.loc[[5, 10]] @ np.array(weights) / 335 for people in cases])


_count_the_schools = Calculation(
    name="count_the_schools",
    title="Count the schools",
    question="The standard is one school for 335 children aged 6 to 10. How many schools are "
    "required at the launch, after twenty years by the draft, and after twenty years by your own "
    "projection? Give a list of three whole numbers, in that order.",
    in_python="Do it without `services.needs`.",
    labels=["At the launch", "By the draft", "By your projection"],
    answer_name="three_counts",
    solve=_schools,
    mistakes=[
        Mistake(
            "That uses the group 5–9. Leave out age 5, and bring in age 10.",
            lambda start, draft, end: np.ceil(_unrounded(start, draft, end, (1, 0))),
        ),
        Mistake(
            "That counts ages 6 to 9. The standard includes age 10.",
            lambda start, draft, end: np.ceil(_unrounded(start, draft, end, (0.8, 0))),
        ),
        Mistake(
            "That counts everyone aged 5 to 14. Take only the ages 6 to 10 from those groups.",
            lambda start, draft, end: np.ceil(_unrounded(start, draft, end, (1, 1))),
        ),
        Mistake(
            "The children left over need a school too. Always round up.",
            lambda start, draft, end: np.floor(_unrounded(start, draft, end, (0.8, 0.2))),
        ),
        Mistake(
            "Nobody can build part of a school. Round each number up.",
            lambda start, draft, end: _unrounded(start, draft, end, (0.8, 0.2)),
        ),
    ],
    working=lambda end, answer: (
        f"In your projection, children aged 6–10 = 0.8 × {end[5]:,.0f} + 0.2 × {end[10]:,.0f} = "
        f"{0.8 * end[5] + 0.2 * end[10]:,.0f}. Divide by 335 and round up: {answer[2]:.0f}. In the "
        f"same way, the launch needs {answer[0]:.0f} and the draft {answer[1]:.0f}."
    ),
    hints=[
        "The ages 6–10 are four fifths of the group 5–9, and one fifth of the group 10–14.",
        "Count girls and boys together, divide by 335, and round up. For the launch, use your "
        "table from step 2. In Python, `start.sum(axis=1)` adds the sexes, and `np.ceil` rounds "
        "up.",
    ],
    meaning="The gap between the last two numbers is what the draft's faults would cost.",
    relative=0,
    absolute=0.06,
)

_state_the_finding = OpenQuestion(
    name="state_the_finding",
    title="State your finding",
    question="Write four or five sentences for the ministry of education. Which faults does the "
    "draft have? How many more schools should the ministry plan for, and what does that rest on?",
    answer_name="finding",
    points=[
        "It finds too many births and a dropped open group, and gives the evidence of step 1.",
        "It does not blame the draft for one survival ratio: its ratios differ by age.",
        "It gives the change in schools by your projection, beside the draft's.",
        "It names your assumptions: fertility that stays the same, and no migration.",
    ],
    model_answer="(For Bhutan.) The draft has too many births and drops its open group: the ages "
    "0–4 nearly double in five years, and its ratio for 65+ is only 0.27. Its survival ratios do "
    "fall with age, from 0.996 to 0.925. It asks for 411 schools in 2030, against 208 in 2010. My "
    "projection asks for 205, so growth calls for no more schools. Those pupils were not yet born "
    "in 2010, so my figure rests on fertility that stays the same, and on no migration.",
    hints=["Were the pupils of twenty years later already born at the launch?"],
)

task = Task(
    title="Count Bhutan's schools",
    story="Bhutan has about as many people as a city, and a draft plan projects them from 2010. "
    "Audit the draft, project the country again, and count the primary schools that it will need "
    "after twenty years. The draft is made up; the other figures are the UN's. It takes about 35 "
    "minutes.\n\n"
    "- `draft` has people by age, with a column for every fifth year from `launch`.\n"
    "- `census_table` has people by age and sex in the year `launch`. Its row 30 is one broad "
    "group, 30–49.\n"
    "- `pattern` is a larger country by age and sex, in thousands.\n"
    "- `fertility` and `survival` are the rates at the launch. In Python, they are ready for "
    "`project`.",
    load=lambda: _country("Bhutan", 2010),
    vary=lambda draw: _country(
        str(draw.choice(list(_LENDERS))), int(draw.choice([2000, 2010, 2020]))
    ),
    steps=[
        _audit_the_draft,
        _split_the_group,
        _project_again,
        _count_the_schools,
        _state_the_finding,
    ],
    needs_python=[_project_again],
)
