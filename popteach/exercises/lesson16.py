"""Lesson 16: from a census table to a city's schools."""

import numpy as np
import pandas as pd

from popteach.exercises._checker.exercise import Given
from popteach.exercises._checker.fault_hunt import FaultHunt, Line
from popteach.exercises._checker.numeric import Calculation, FunctionTask, Mistake
from popteach.exercises._checker.progress import Progress
from popteach.exercises._checker.variation import jitter
from popteach.exercises._checker.verbal import OpenQuestion
from popteach.exercises._tasks.count_the_schools import task

__all__ = [
    "advise_the_mayor",
    "audit_by_hand",
    "births_of_a_cycle",
    "progress",
    "school_gap",
    "score_the_ages",
    "smooth_by_hand",
    "split_by_pattern",
    "task",
    "which_figure",
]


def _cycle_births(aged_20: float, per_1000: float) -> float:
    in_one_year = aged_20 * per_1000 / 1000
    return 5 * in_one_year


births_of_a_cycle = Calculation(
    name="births_of_a_cycle",
    title="The births of one cycle",
    question="A made-up town has `aged_20` women aged 20–24, on average, during a five-year cycle. "
    "Their fertility rate is `per_1000` births per 1,000 women a year. How many babies do they "
    "have in the cycle, girls and boys together?",
    given={"aged_20": 8000, "per_1000": 150},
    vary=lambda draw: {"aged_20": jitter(draw, 8000, 0.3), "per_1000": jitter(draw, 150, 0.2)},
    answer_name="babies",
    solve=_cycle_births,
    mistakes=[
        Mistake(
            "That is one year's births. The cycle has five years.",
            lambda aged_20, per_1000: aged_20 * per_1000 / 1000,
        ),
        Mistake(
            "That is ten years of births. Divide by 1,000, and multiply by 5.",
            lambda aged_20, per_1000: aged_20 * per_1000 / 100,
        ),
        Mistake(
            "That is ten times too many. The rate is per 1,000 women, and not per 100.",
            lambda aged_20, per_1000: 5 * aged_20 * per_1000 / 100,
        ),
        Mistake(
            "Those are only the girls. Count the boys too.",
            lambda aged_20, per_1000: _cycle_births(aged_20, per_1000) / 2.05,
        ),
    ],
    working=lambda aged_20, per_1000, answer: (
        f"In one year: {aged_20:,} × {per_1000} / 1,000 = {answer / 5:,.1f}.\n\n"
        f"In five years: 5 × {answer / 5:,.1f} = {answer:,.0f}."
    ),
    hints=["Find the births of one year first. The rate is for 1,000 women."],
    meaning="A yearly rate per 1,000 needs two steps: divide by 1,000, and multiply by 5.",
)


def _share_of_group(aged_30_to_49: float, district: pd.Series) -> float:
    share = district.loc[35] / district.loc[30:45].sum()
    return aged_30_to_49 * share


_DISTRICT = pd.Series({25: 251, 30: 214, 35: 187, 40: 149, 45: 112, 50: 93})

split_by_pattern = Calculation(
    name="split_by_pattern",
    title="Split a broad group",
    question="A made-up town has `aged_30_to_49` people in that one broad group. `district` "
    "holds its district's five-year groups, in thousands. If the town follows the district's "
    "pattern, how many of its people are aged 35–39? Give whole persons.",
    given={"aged_30_to_49": 48_600, "district": _DISTRICT},
    vary=lambda generator: {
        "aged_30_to_49": jitter(generator, 48_600, 0.3),
        "district": jitter(generator, _DISTRICT, 0.03),
    },
    answer_name="aged_35_to_39",
    solve=_share_of_group,
    mistakes=[
        Mistake(
            "That is an even split. Use the district's pattern.",
            lambda aged_30_to_49: aged_30_to_49 / 4,
        ),
        Mistake(
            "The shares must add up to 1 within 30–49. Leave out the district's other ages.",
            lambda aged_30_to_49, district: aged_30_to_49 * district.loc[35] / district.sum(),
        ),
        Mistake(
            "The group that starts at 50 is 50–54, which is outside 30–49.",
            lambda aged_30_to_49, district: (
                aged_30_to_49 * district.loc[35] / district.loc[30:50].sum()
            ),
        ),
        Mistake(
            "That is the group 30–34. A group is labelled by its first age.",
            lambda aged_30_to_49, district: (
                aged_30_to_49 * district.loc[30] / district.loc[30:45].sum()
            ),
        ),
        Mistake(
            "That is the share. Now take that share of the town's group.",
            lambda district: _share_of_group(1, district),
        ),
        Mistake(
            "The share was rounded to two decimals. Keep at least three.",
            lambda aged_30_to_49, district: aged_30_to_49 * round(_share_of_group(1, district), 2),
        ),
        Mistake(
            "The group that starts at 45 is 45–49, which is inside 30–49.",
            lambda aged_30_to_49, district: (
                aged_30_to_49 * district.loc[35] / district.loc[30:40].sum()
            ),
        ),
    ],
    also_right=[
        lambda aged_30_to_49, district: aged_30_to_49 * round(_share_of_group(1, district), 3)
    ],
    working=lambda aged_30_to_49, district, answer: (
        f"The district's ages 30–49: {' + '.join(map(str, district.loc[30:45]))} = "
        f"{district.loc[30:45].sum()}.\n\nThe town's ages 35–39: {aged_30_to_49:,} × "
        f"{district[35]} / {district.loc[30:45].sum()} = {answer:,.0f}."
    ),
    hints=[
        "Add up the district's four groups that make 30–49.",
        "Find the share of 35–39 among them, and take that share of the town's group.",
    ],
    meaning="The pattern is borrowed, but the town's own total for the broad group is kept.",
)


def _median_then_hanning(five: list[int]) -> float:
    counts = pd.Series(five)
    left = counts.loc[0:2].median()
    middle = counts.loc[1:3].median()
    right = counts.loc[2:4].median()
    return left / 4 + middle / 2 + right / 4


def _medians(five: list[int]) -> list[int]:
    return [sorted(five[start : start + 3])[1] for start in range(3)]


def _with_a_stray(generator: np.random.Generator) -> Given:
    return {"five": jitter(generator, np.array([620, 540, 950, 400, 300]), 0.05).tolist()}


smooth_by_hand = Calculation(
    name="smooth_by_hand",
    title="Smooth by hand",
    question="`five` holds five made-up neighbouring counts. Apply the smoother 3H: running "
    "medians of three, once, and then the weights ¼, ½, ¼. What does the middle count become? "
    "Give one decimal place.",
    given={"five": [620, 540, 950, 400, 300]},
    vary=_with_a_stray,
    answer_name="smoothed_middle",
    solve=_median_then_hanning,
    mistakes=[
        Mistake(
            "That is the running median. Now weight it with the medians on either side.",
            lambda five: np.median(five[1:4]),
        ),
        Mistake(
            "That weights the raw counts, so the stray value pulls it up. Take medians first.",
            lambda five: five[1] / 4 + five[2] / 2 + five[3] / 4,
        ),
        Mistake(
            "The medians are right, but the middle one has twice the weight of the others.",
            lambda five: np.mean(_medians(five)),
        ),
        Mistake(
            "That takes running means, so the stray value pulls it up. Take medians.",
            lambda five: np.dot(five, [1, 3, 4, 3, 1]) / 12,
        ),
    ],
    working=lambda five, answer: (
        "The medians of the first, middle and last three counts are {0}, {1} and {2}.\n\n"
        "Hanning: {0} / 4 + {1} / 2 + {2} / 4 = {3:g}.".format(*_medians(five), answer)
    ),
    hints=[
        "Find three medians: of the first three counts, the middle three and the last three.",
        "Add a quarter of the first, half of the second and a quarter of the third.",
    ],
    meaning="The stray count could be ten times as large and the result would not change.",
    absolute=0.05,
)


def _mean_departure(closed_groups: pd.Series) -> float:
    neighbours = (closed_groups.shift(1) + closed_groups.shift(-1)) / 2
    ratios = 100 * closed_groups / neighbours
    return (ratios - 100).abs().mean()


def _departures(closed_groups: pd.Series) -> pd.Series:
    return 200 * closed_groups / (closed_groups.shift(1) + closed_groups.shift(-1)) - 100


_GROUPS = pd.Series({40: 8262, 45: 6380, 50: 5553, 55: 3500, 60: 3934, 65: 2114})

score_the_ages = FunctionTask(
    name="score_the_ages",
    title="Score the ages",
    question="Write a function that returns the age-ratio score of a Series of closed five-year "
    "groups. A group's age ratio is 100 times its count over the mean of its two neighbours, and "
    "the score is the ratios' mean distance from 100. The first and last groups have no ratio. "
    "Do not round.",
    given={"closed_groups": _GROUPS},
    other_cases=[{"closed_groups": pd.Series({0: 900, 5: 1050, 10: 800, 15: 760})}],
    vary=lambda generator: {"closed_groups": jitter(generator, _GROUPS, 0.05)},
    answer_name="ratio_score",
    solve=_mean_departure,
    mistakes=[
        Mistake(
            "Ratios above and below 100 have cancelled. Take each distance without its sign.",
            lambda closed_groups: _departures(closed_groups).mean(),
        ),
        Mistake(
            "That is the sum of the distances. Take their mean.",
            lambda closed_groups: _departures(closed_groups).abs().sum(),
        ),
        Mistake(
            "That divides by all the groups, but two of them have no ratio.",
            lambda closed_groups: _departures(closed_groups).abs().sum() / len(closed_groups),
        ),
        Mistake(
            "That is the mean ratio. The score is the ratios' mean distance from 100.",
            lambda closed_groups: 100 + _departures(closed_groups).mean(),
        ),
        Mistake(
            "That mean includes the group itself. Use only its two neighbours.",
            lambda closed_groups: (
                (100 * closed_groups / closed_groups.rolling(3, center=True).mean() - 100)
                .abs()
                .mean()
            ),
        ),
        Mistake(
            "That divides each group by the sum of its two neighbours. Halve the sum, to get "
            "their mean.",
            lambda closed_groups: (_departures(closed_groups) / 2 - 50).abs().mean(),
        ),
    ],
    working=lambda closed_groups, answer: (
        f"The ratio at 45–49 is 100 × {closed_groups[45]:,} / (({closed_groups[40]:,} + "
        f"{closed_groups[50]:,}) / 2) = {100 + _departures(closed_groups)[45]:.1f}.\n\n"
        "The four distances from 100 are "
        f"{', '.join(f'{gap:.1f}' for gap in _departures(closed_groups).abs().dropna())}. "
        f"Their mean is {answer:.1f}."
    ),
    hints=[
        "`.shift(1)` and `.shift(-1)` put each group's neighbours on its own row.",
        "Subtract 100 from the ratios, then use `.abs()` and `.mean()`, which skips empty rows.",
    ],
    meaning="A high score says that the ages are uneven. It does not say why.",
)


def _more_schools(children: pd.Series, per_school: float, schools_now: float) -> float:
    # Ages 6–10 are four fifths of the group 5–9 and one fifth of the group 10–14.
    aged_6_to_10 = 0.8 * children.loc[5] + 0.2 * children.loc[10]
    return np.ceil(aged_6_to_10 / per_school) - schools_now


_CHILDREN = pd.Series({0: 52_300, 5: 47_100, 10: 33_400})

school_gap = Calculation(
    name="school_gap",
    title="How many more schools?",
    question="`children` holds a made-up city's projected five-year groups. The standard is one "
    "school for every `per_school` children aged 6 to 10 inclusive, and there are `schools_now`. "
    "How many more must be built so that every child has a place? Take children to be spread "
    "evenly within a group.",
    given={"children": _CHILDREN, "per_school": 350, "schools_now": 58},
    vary=lambda generator: {
        "children": jitter(generator, _CHILDREN, 0.08),
        "schools_now": jitter(generator, 58, 0.2),
    },
    answer_name="schools_to_build",
    solve=_more_schools,
    mistakes=[
        Mistake(
            "That is the number required. Some schools exist already.",
            lambda children, per_school: _more_schools(children, per_school, 0),
        ),
        Mistake(
            "That uses the group 5–9. Leave out age 5, and bring in age 10.",
            lambda children, per_school, schools_now: (
                np.ceil(children.loc[5] / per_school) - schools_now
            ),
        ),
        Mistake(
            "That counts ages 6 to 9. The standard includes age 10.",
            lambda children, per_school, schools_now: (
                np.ceil(0.8 * children.loc[5] / per_school) - schools_now
            ),
        ),
        Mistake(
            "That is one school short. If any children are left over, they need a school too.",
            lambda children, per_school, schools_now: (
                _more_schools(children, per_school, schools_now) - 1
            ),
        ),
        Mistake(
            "That counts everyone aged 5 to 14. Take only the ages 6 to 10 from those groups.",
            lambda children, per_school, schools_now: (
                np.ceil(children.loc[5:10].sum() / per_school) - schools_now
            ),
        ),
        Mistake(
            "Nobody can build part of a school. Round up.",
            lambda children, per_school, schools_now: (
                (0.8 * children.loc[5] + 0.2 * children.loc[10]) / per_school - schools_now
            ),
        ),
        Mistake(
            "That counts ages 5 to 10. Leave out age 5, which is a fifth of the group 5–9.",
            lambda children, per_school, schools_now: (
                np.ceil((children.loc[5] + 0.2 * children.loc[10]) / per_school) - schools_now
            ),
        ),
    ],
    working=lambda children, per_school, schools_now, answer: (
        f"Children aged 6–10 = 0.8 × {children[5]:,} + 0.2 × {children[10]:,} = "
        f"{0.8 * children[5] + 0.2 * children[10]:,.0f}.\n\nDivide by {per_school}: "
        f"{(0.8 * children[5] + 0.2 * children[10]) / per_school:.2f}. Round up to "
        f"{answer + schools_now:.0f}, and take away the {schools_now} that exist: {answer:.0f}."
    ),
    hints=[
        "Each single age is a fifth of its group. Which groups hold the ages 6, 7, 8, 9 and 10?",
        "Divide by the standard, round up to a whole school, and subtract the schools that exist. "
        "In Python, `np.ceil` rounds up.",
    ],
    meaning="A standard for an age range follows the children, who need not follow the total.",
)


def _mended_open_group(plan: pd.DataFrame, open_ratio: float) -> float:
    # The plan's 65+ in 2026 is only the survivors of 60–64: it has dropped its own.
    return plan.loc[65, "2026"] + plan.loc[65, "2021"] * open_ratio


def _plan(start: pd.Series) -> Given:
    end = (start.shift(1) * pd.Series({55: 0.96, 60: 0.94, 65: 0.91})).fillna(10_400)
    return {"plan": pd.DataFrame({"2021": start, "2026": end.round().astype(np.int64)})}


_OLDER = pd.Series({50: 9100, 55: 7400, 60: 5900, 65: 11_200})

audit_by_hand = Calculation(
    name="audit_by_hand",
    title="Find the fault",
    question="`plan` holds the oldest groups of a made-up projection with no migration; the last "
    "is open. One figure for 2026 is wrong. Find it by following the cohorts, and give its right "
    "value in whole persons. `open_ratio` is the open group's own survival ratio.",
    given={**_plan(_OLDER), "open_ratio": 0.72},
    vary=lambda generator: _plan(jitter(generator, _OLDER, 0.1)),
    answer_name="right_figure",
    solve=_mended_open_group,
    mistakes=[
        Mistake(
            "That is the plan's own figure for 65+. Whom does it count, and whom does it miss?",
            lambda plan: plan.loc[65, "2026"],
        ),
        Mistake(
            "Those are the people whom the plan lost. Add them to those it kept.",
            lambda plan, open_ratio: plan.loc[65, "2021"] * open_ratio,
        ),
        Mistake(
            "The right people, but not all of those already aged 65+ survive.",
            lambda plan: plan.loc[65, "2026"] + plan.loc[65, "2021"],
        ),
        Mistake(
            "The open group's ratio is only for those already in it.",
            lambda plan, open_ratio: plan.loc[60:, "2021"].sum() * open_ratio,
        ),
        Mistake(
            "The right people, but not all of those aged 60–64 survive. The plan shows how many "
            "do.",
            lambda plan, open_ratio: plan.loc[60, "2021"] + plan.loc[65, "2021"] * open_ratio,
        ),
        Mistake(
            "Those aged 60–64 in 2026 have not reached 65. Follow those aged 60–64 in 2021.",
            lambda plan, open_ratio: plan.loc[60, "2026"] + plan.loc[65, "2021"] * open_ratio,
        ),
    ],
    hints=[
        "Divide each figure for 2026 by the figure one row higher in 2021.",
        "The last ratio looks like an ordinary one, but two groups should feed 65+.",
    ],
    meaning="An open group that falls while the groups below it grow has usually lost its own.",
)

which_figure = FaultHunt(
    name="which_figure",
    title="Find the fault in a city's plan",
    question="In 2021 a made-up city has {aged_60:,} people aged 60–64 and {aged_65:,} aged 65+. "
    "Their survival ratios are 0.90 and 0.75. The plan projects them to 2026. Its standard is one "
    "day centre for {per_centre:,} people aged 65+, and the city has {centres_now} centres.",
    given={"aged_60": 9400, "aged_65": 15_200, "per_centre": 400, "centres_now": 21},
    vary=lambda draw: {
        "aged_60": jitter(draw, 9400, 0.2),
        "aged_65": jitter(draw, 15_200, 0.2),
        "centres_now": jitter(draw, 21, 0.2),
    },
    lines=[
        Line(
            "newcomers",
            "People aged 65–69 in 2026",
            lambda aged_60: 0.9 * aged_60,
            Mistake(
                "That uses the open group's ratio for those aged 60–64.",
                lambda aged_60: 0.75 * aged_60,
            ),
        ),
        Line(
            "oldest",
            "People aged 65+ in 2026",
            lambda newcomers, aged_65: newcomers + 0.75 * aged_65,
            Mistake(
                "That uses the ratio of 60–64 for the open group too.",
                lambda newcomers, aged_65: newcomers + 0.9 * aged_65,
            ),
        ),
        Line(
            "required",
            "Centres required in 2026",
            lambda oldest, per_centre: np.ceil(oldest / per_centre),
            Mistake(
                "That counts the people aged 65+ in 2021.",
                lambda aged_65, per_centre: np.ceil(aged_65 / per_centre),
            ),
        ),
        Line(
            "gap",
            "Centres to build",
            lambda required, centres_now: required - centres_now,
            Mistake(
                "That adds the centres that exist. Take them away.",
                lambda required, centres_now: required + centres_now,
            ),
        ),
    ],
    faulty="newcomers",
    hints=["Each of the two groups has its own ratio, and both end in the open group."],
)

advise_the_mayor = OpenQuestion(
    name="advise_the_mayor",
    title="Advise the mayor",
    question="A city's projection counted every birth twice and dropped most of its old "
    "people. Yet after ten years its total is within 6% of the census. The mayor says that it has "
    "passed the test, and wants to plan schools and clinics on it. Reply in three or four "
    "sentences.",
    answer_name="reply",
    model_answer="The total is near only because two large errors have opposite signs. Schools "
    "depend on the children, who are far too many, and clinics depend heavily on the old, who are "
    "far too few. The errors will not go on cancelling, since the extra children become parents. "
    "Compare the projection with the census by age, mend the method, and start again from the new "
    "count.",
    points=[
        "It says that the total is near only because two errors cancel.",
        "It says that schools and clinics depend on the two age groups that are wrong.",
        "It proposes a comparison with the census by age, or a new projection.",
    ],
    hints=["Which ages use schools, and which use clinics most?"],
)

progress = Progress(
    "16",
    births_of_a_cycle,
    split_by_pattern,
    school_gap,
    which_figure,
    advise_the_mayor,
    smooth_by_hand,
    score_the_ages,
    task=task,
    retired=[audit_by_hand],
)
