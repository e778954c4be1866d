"""The primer: the Python and pandas that the lessons use. Every figure here is made up."""

import numpy as np
import pandas as pd

from popteach.exercises._checker.numeric import Calculation, FunctionTask, Mistake, TableCalculation
from popteach.exercises._checker.progress import Progress
from popteach.exercises._checker.variation import jitter
from popteach.exercises._checker.verbal import Choice, Option

__all__ = [
    "add_a_row",
    "age_the_groups",
    "fit_a_line",
    "grow_in_a_loop",
    "log_of_a_ratio",
    "percent_gain",
    "pick_from_a_dict",
    "progress",
    "read_an_error",
    "school_ages",
    "share_inside",
    "two_steps",
    "what_is_printed",
    "women_in_each_group",
    "write_a_function",
]


def _percent_gain(before: int, now: int) -> float:
    return 100 * (now - before) / before


percent_gain = Calculation(
    name="percent_gain",
    title="Growth in percent",
    question="A town had `before` people, and has `now` people. What is the gain, as a percent of "
    "`before`? Write a calculation with the two names, and let Python work it out.",
    given={"before": 8400, "now": 9870},
    vary=lambda draw: {"before": jitter(draw, 8400, 0.05), "now": jitter(draw, 9870, 0.05)},
    answer_name="gain_percent",
    solve=_percent_gain,
    mistakes=[
        Mistake(
            "That is the number of people gained. Divide it by `before`, and multiply by 100.",
            lambda before, now: now - before,
        ),
        Mistake(
            "That is the gain as a percent of `now`. Divide by `before`.",
            lambda before, now: 100 * (now - before) / now,
        ),
        Mistake(
            "That is the whole town as a percent of `before`. The gain is 100 less.",
            lambda before, now: 100 * now / before,
        ),
        Mistake(
            "Python divides before it subtracts. Put brackets round the subtraction.",
            lambda before, now: now - before / before * 100,
        ),
        Mistake(
            "That is about 100 times `now`. Are there brackets round `now - before`?",
            lambda before, now: 100 * now - before / before,
        ),
    ],
    working=lambda before, now, answer: (
        f"The gain is {now:,} − {before:,} = {now - before:,} people.\n\n"
        f"As a percent: 100 × {now - before:,} / {before:,} = {answer:.2f}."
    ),
    hints=["The gain is `now - before`.", "Put that in brackets, then `/ before * 100`."],
    meaning="A percent lets you compare the growth of a village with that of a city.",
    absolute=0.05,
)

what_is_printed = Choice(
    name="what_is_printed",
    title="What is printed?",
    question='Suppose that `share = 0.0236`. What does `print(f"{share:.1%}")` show?',
    options=[
        Option("0.0%", "The code `%` multiplies by 100 before it rounds."),
        Option("2.36%", "The `.1` asks for one decimal."),
        Option("0.0236", "That is what you get with no format code."),
        Option("2.4%", "`%` multiplies by 100, and `.1` rounds to one decimal.", right=True),
    ],
    hints=["The code has two parts: `.1` and `%`. Find each in the table above."],
)


def _log_of_ratio(first: int, second: int) -> float:
    return np.log(second / first)


log_of_a_ratio = Calculation(
    name="log_of_a_ratio",
    title="Call a function",
    question="Divide the `second` count by the `first`. What is the natural logarithm of the "
    "result? Give four decimals or more.",
    given={"first": 5200, "second": 7100},
    vary=lambda draw: {"first": jitter(draw, 5200, 0.08), "second": jitter(draw, 7100, 0.08)},
    answer_name="log_ratio",
    solve=_log_of_ratio,
    mistakes=[
        Mistake(
            "That is the ratio. Now give it to `np.log`.", lambda first, second: second / first
        ),
        Mistake(
            "That is the logarithm to base 10. The natural logarithm is `np.log`.",
            lambda first, second: np.log10(second / first),
        ),
        Mistake(
            "That divides one logarithm by another. Divide first, inside the brackets.",
            lambda first, second: np.log(second) / np.log(first),
        ),
        Mistake(
            "That takes the logarithm of `second` alone. Put the division inside the brackets.",
            lambda first, second: np.log(second) / first,
        ),
        Mistake(
            "The division is upside down. Divide `second` by `first`.",
            lambda first, second: np.log(first / second),
        ),
    ],
    working=lambda first, second, answer: (
        f"{second:,} / {first:,} = {second / first:.4f}, and ln {second / first:.4f} = "
        f"{answer:.4f}."
    ),
    hints=["The function is `np.log`. The whole division goes between its brackets."],
    meaning="Divide this by the years between the counts, and you have a rate of growth.",
)

read_an_error = Choice(
    name="read_an_error",
    title="Read an error",
    question="A student runs `births = 120`, and then `print(Births / 5)`. The error ends with "
    "`NameError: name 'Births' is not defined`. What will mend it?",
    options=[
        Option(
            "Writing `births` with a small b",
            "To Python, `Births` and `births` are two different names.",
            right=True,
        ),
        Option("Importing NumPy", "`print` and `/` need no import. The error names `Births`."),
        Option("Putting quotes round `Births`", "That makes it text, and text cannot be divided."),
        Option("Dividing by 5.0, not by 5", "Python stopped at `Births`, before it divided."),
    ],
    hints=["Compare the name in the error with the name in the first line, letter by letter."],
)


def _latest_gain(counts_of: dict[str, list[int]]) -> float:
    south = counts_of["South"]
    return south[-1] - south[-2]


pick_from_a_dict = Calculation(
    name="pick_from_a_dict",
    title="Pick out two counts",
    question="`counts_of` is a dict. For each district it holds a list of three census counts, "
    "the oldest first. How many people did South gain between its last two censuses? Pick out the "
    "numbers with square brackets: do not type them again.",
    given={"counts_of": {"North": [4100, 4650, 5020], "South": [2300, 2940, 3810]}},
    vary=lambda draw: {
        "counts_of": {
            "North": jitter(draw, np.array([4100, 4650, 5020]), 0.03).tolist(),
            "South": jitter(draw, np.array([2300, 2940, 3810]), 0.05).tolist(),
        }
    },
    answer_name="south_gain",
    solve=_latest_gain,
    mistakes=[
        Mistake(
            "That is the gain between the first two censuses. Positions are counted from 0.",
            lambda counts_of: counts_of["South"][1] - counts_of["South"][0],
        ),
        Mistake(
            "That is the gain since the first census. Start from the second.",
            lambda counts_of: counts_of["South"][2] - counts_of["South"][0],
        ),
        Mistake(
            "That is the last count. Subtract the count before it.",
            lambda counts_of: counts_of["South"][2],
        ),
        Mistake(
            "That is the gain of North.",
            lambda counts_of: counts_of["North"][2] - counts_of["North"][1],
        ),
    ],
    working=lambda counts_of, answer: (
        f"South's list is {counts_of['South']}. The last two are at positions 2 and 1, or −1 and "
        f"−2: {counts_of['South'][2]:,} − {counts_of['South'][1]:,} = {answer:,}."
    ),
    hints=[
        'First write `south = counts_of["South"]`. That is a list.',
        "`south[-1]` is its last item, and `south[-2]` the one before.",
    ],
    meaning="A key picks from a dict, and a position picks from a list.",
)


def _looped(at_start: float, arrivals: int, how_long: int) -> float:
    size = at_start
    for _year in range(how_long):
        size = size * 1.03 + arrivals
    return size


grow_in_a_loop = Calculation(
    name="grow_in_a_loop",
    title="Grow in a loop",
    question="A town has `at_start` people. Each year its population is first multiplied by 1.03, "
    "and then `arrivals` people move in. Use a loop to find its size after `how_long` years.",
    given={"at_start": 2000, "arrivals": 150, "how_long": 12},
    vary=lambda draw: {"at_start": jitter(draw, 2000, 0.2), "arrivals": jitter(draw, 150, 0.2)},
    answer_name="final_size",
    solve=_looped,
    mistakes=[
        Mistake(
            "That is one year too few. `range(how_long)` repeats exactly `how_long` times.",
            lambda at_start, arrivals, how_long: _looped(at_start, arrivals, how_long - 1),
        ),
        Mistake(
            "That is one year too many. `range(how_long)` repeats exactly `how_long` times.",
            lambda at_start, arrivals, how_long: _looped(at_start, arrivals, how_long + 1),
        ),
        Mistake(
            "That is the size after one year. Each round of the loop must start from the result "
            "of the round before.",
            lambda at_start, arrivals: _looped(at_start, arrivals, 1),
        ),
        Mistake(
            "That adds the arrivals before multiplying. Multiply first.",
            lambda at_start, arrivals, how_long: _looped(at_start, 1.03 * arrivals, how_long),
        ),
        Mistake(
            "That adds the arrivals only once. Indent that line, so that it is inside the loop.",
            lambda at_start, arrivals, how_long: at_start * 1.03**how_long + arrivals,
        ),
        Mistake(
            "That leaves out the arrivals.", lambda at_start, how_long: at_start * 1.03**how_long
        ),
    ],
    working=lambda at_start, arrivals, how_long, answer: (
        f"Year 1: {at_start:,} × 1.03 + {arrivals} = {_looped(at_start, arrivals, 1):,.1f}.\n\n"
        f"Year 2: {_looped(at_start, arrivals, 1):,.1f} × 1.03 + {arrivals} = "
        f"{_looped(at_start, arrivals, 2):,.1f}.\n\nAfter {how_long} years: {answer:,.0f}."
    ),
    hints=[
        "Begin with `size = at_start`. Below that, write `for year in range(how_long):`.",
        "Inside the loop, write `size = size * 1.03 + arrivals`. After it, `final_size = size`.",
    ],
    meaning="Most projections are loops like this one: each step starts from the step before.",
)


def _per_thousand(events: int, residents: int) -> float:
    return 1000 * events / residents


write_a_function = FunctionTask(
    name="write_a_function",
    title="Write a function",
    question="Complete the function, so that it returns the number of `events`, such as births, "
    "for every 1,000 `residents`. Do not round.",
    given={"events": 84, "residents": 4800},
    other_cases=[{"events": 310, "residents": 26500}],
    vary=lambda draw: {"events": jitter(draw, 84, 0.3), "residents": jitter(draw, 4800, 0.2)},
    answer_name="per_thousand",
    solve=_per_thousand,
    mistakes=[
        Mistake(
            "That is for one resident. Multiply by 1,000.",
            lambda events, residents: events / residents,
        ),
        Mistake(
            "The division is upside down. Divide the events by the residents.",
            lambda events, residents: 1000 * residents / events,
        ),
        Mistake(
            "That is for every 100 residents. The question asks for every 1,000.",
            lambda events, residents: 100 * events / residents,
        ),
        Mistake(
            "That divides by 1,000. Divide the events by the residents, and then multiply by "
            "1,000.",
            lambda events, residents: events / residents / 1000,
        ),
    ],
    working=lambda events, residents, answer: (
        f"For the inputs shown: 1,000 × {events} / {residents:,} = {answer:.2f}."
    ),
    hints=["After `return`, write a calculation with the names `events` and `residents`."],
    meaning="The same function gives a birth rate or a death rate, for any place.",
)


def _school_ages(by_age: pd.Series) -> float:
    return by_age.loc[5:10].sum()


_BY_AGE = pd.Series({0: 930, 5: 880, 10: 810, 15: 720, 20: 610})

school_ages = Calculation(
    name="school_ages",
    title="Children of school age",
    question="`by_age` holds a town's people in five-year age groups. Each label is the age at "
    "which a group starts, so 5 means ages 5–9. How many people are aged 5–14?",
    given={"by_age": _BY_AGE},
    vary=lambda draw: {"by_age": jitter(draw, _BY_AGE, 0.1)},
    answer_name="pupils",
    solve=_school_ages,
    mistakes=[
        Mistake(
            "That includes the group 15–19. A slice with `.loc` includes its last label.",
            lambda by_age: by_age.loc[5:15].sum(),
        ),
        Mistake("That includes the group 0–4.", lambda by_age: by_age.loc[:10].sum()),
        Mistake("That is only the group 5–9. Add the group 10–14.", lambda by_age: by_age.loc[5]),
        Mistake("That is everyone. Pick the groups first.", lambda by_age: by_age.sum()),
    ],
    working=lambda by_age, answer: (
        f"Ages 5–14 are the groups labelled 5 and 10: {by_age.loc[5]} + {by_age.loc[10]} = "
        f"{answer:,}."
    ),
    hints=["You need the groups labelled 5 and 10.", "Pick them with `.loc`, and add `.sum()`."],
    meaning="Picking some ages and adding them is how a projection becomes a plan.",
)


def _percent_women(town: pd.DataFrame) -> pd.Series:
    everyone = town.sum(axis=1)
    return 100 * town["female"] / everyone


_TOWN = pd.DataFrame({"female": [480, 1130, 210], "male": [510, 1040, 140]}, index=[0, 15, 65])

women_in_each_group = TableCalculation(
    name="women_in_each_group",
    title="The percent who are female",
    question="`town` has a row for each of three age groups. What percent of each group is "
    "female? Give a Series with one number for each row.",
    given={"town": _TOWN},
    vary=lambda draw: {"town": jitter(draw, _TOWN, 0.1)},
    answer_name="percent_female",
    solve=_percent_women,
    mistakes=[
        Mistake(
            "That divides by the females of all ages. Divide by the total of each row.",
            lambda town: 100 * town["female"] / town["female"].sum(),
        ),
        Mistake(
            "That divides by the whole town. Divide by the total of each row.",
            lambda town: 100 * town["female"] / town.sum().sum(),
        ),
        Mistake(
            "That is females for every 100 males. Divide by both sexes together.",
            lambda town: 100 * town["female"] / town["male"],
        ),
        Mistake("That is the percent who are male.", lambda town: 100 - _percent_women(town)),
    ],
    working=lambda town, answer: (
        f"First row: 100 × {town.female[0]} / ({town.female[0]} + {town.male[0]}) = "
        f"{answer[0]:.1f}. The other rows are done in the same way."
    ),
    hints=["`town.sum(axis=1)` is the total of each row.", 'Divide `town["female"]` by it.'],
    meaning="One line of pandas did the calculation for every row.",
    absolute=0.05,
)


def _on_the_line(times: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    line = np.polyfit(times, sizes, 1)
    return np.polyval(line, 40)


_SIZES = np.array([12.0, 15.1, 17.2, 22.4])

fit_a_line = Calculation(
    name="fit_a_line",
    title="Fit a line",
    question="A town had `sizes` thousand people at `times` years after its first census. Fit a "
    "straight line to all four points. What is the height of the line at time 40?",
    given={"times": np.array([0.0, 10.0, 20.0, 30.0]), "sizes": _SIZES},
    vary=lambda draw: {"sizes": jitter(draw, _SIZES, 0.05, 1)},
    answer_name="at_forty",
    solve=_on_the_line,
    mistakes=[
        Mistake(
            "That is a curve of degree 2. A straight line has degree 1.",
            lambda times, sizes: np.polyval(np.polyfit(times, sizes, 2), 40),
        ),
        Mistake(
            "The two arrays have changed places. Give `np.polyfit` the times first.",
            lambda times, sizes: _on_the_line(sizes, times),
        ),
        Mistake(
            "That uses the slope as the height at time 0, and that height as the slope. "
            "`np.polyfit` gives the slope first.",
            lambda times, sizes: np.polyval(np.polyfit(times, sizes, 1)[::-1], 40),
        ),
        Mistake(
            "That is how much the line rises in 40 years. Add its height at time 0.",
            lambda times, sizes: 40 * np.polyfit(times, sizes, 1)[0],
        ),
        Mistake(
            "That is the height at time 0. For time 40, use `np.polyval`.",
            lambda times, sizes: np.polyfit(times, sizes, 1)[1],
        ),
    ],
    working=lambda times, sizes, answer: (
        f"The line starts at {np.polyfit(times, sizes, 1)[1]:.2f}, and its slope is "
        f"{np.polyfit(times, sizes, 1)[0]:.3f} a year. Add 40 times the slope to the start: "
        f"{answer:.2f}."
    ),
    hints=["Write `line = np.polyfit(times, sizes, 1)`.", "Give `line` and 40 to `np.polyval`."],
    meaning="Time 40 is beyond the last count, so you have made a projection.",
    absolute=0.05,
)


def _older(groups: pd.Series, surviving: pd.Series) -> pd.Series:
    alive = groups * surviving
    moved = alive.shift(1)
    return moved.loc[5:]


_GROUPS = pd.Series({0: 900, 5: 820, 10: 760, 15: 690})

age_the_groups = TableCalculation(
    name="age_the_groups",
    title="Five years older",
    question="`groups` holds four age groups, and `surviving` the share of each that is still "
    "alive five years later. Find the survivors of each group. Then move them down one row, "
    "because they are five years older. Give the Series, with the labels 5, 10 and 15.",
    given={"groups": _GROUPS, "surviving": pd.Series({0: 0.94, 5: 0.99, 10: 0.98, 15: 0.96})},
    vary=lambda draw: {"groups": jitter(draw, _GROUPS, 0.1)},
    answer_name="five_years_on",
    solve=_older,
    mistakes=[
        Mistake(
            "These are the survivors, but they have not moved. Use `.shift(1)`.",
            lambda groups, surviving: groups * surviving,
        ),
        Mistake(
            "Each group got the share of the row that it moves to. Multiply first, then shift.",
            lambda groups, surviving: groups.shift(1) * surviving,
        ),
        Mistake(
            "The shares have moved, but the people have not. Shift the product of the two.",
            lambda groups, surviving: groups * surviving.shift(1),
        ),
        Mistake("Nobody has died. Multiply by `surviving`.", lambda groups: groups.shift(1)),
    ],
    working=lambda groups, surviving, answer: (
        f"The group 0 has {groups.loc[0]} × {surviving.loc[0]} = {answer.loc[5]:.1f} survivors. "
        "They move to the label 5. The other groups move in the same way."
    ),
    hints=["Write `alive = groups * surviving`.", "Then take `alive.shift(1)`."],
    meaning="The label 0 is left empty. In lesson 06 you will fill it with births.",
    absolute=0.5,
)


def _with_babies(older: pd.Series, babies: int) -> pd.Series:
    complete = older.copy()
    complete.loc[0] = babies
    complete = complete.sort_index()
    return complete.cumsum()


_OLDER = pd.Series({5: 846, 10: 812, 15: 745})

add_a_row = TableCalculation(
    name="add_a_row",
    title="Add the youngest group",
    question="`older` lacks the youngest group. Make a copy, and give it the label 0 with the "
    "value `babies`. Put the labels in order. Then give the running total, from the youngest "
    "group to the oldest.",
    given={"older": _OLDER, "babies": 970},
    vary=lambda draw: {"older": jitter(draw, _OLDER, 0.1), "babies": jitter(draw, 970, 0.1)},
    answer_name="running_total",
    solve=_with_babies,
    mistakes=[
        Mistake(
            "The youngest group was added up last. Sort before you add, and keep the sorted "
            "Series: `complete = complete.sort_index()`.",
            lambda older, babies: pd.Series({**older.to_dict(), 0: babies}).cumsum(),
        ),
        Mistake(
            "These are the groups themselves. Finish with `.cumsum()`.",
            lambda older, babies: pd.Series({0: babies, **older.to_dict()}),
        ),
    ],
    working=lambda older, babies, answer: (
        f"The label 0 comes first, with {babies}. Then {babies} + {older.loc[5]} = "
        f"{answer.loc[5]:,}, and {answer.loc[5]:,} + {older.loc[10]} = {answer.loc[10]:,}, and so "
        "on."
    ),
    hints=[
        "Write `complete = older.copy()`, and then `complete.loc[0] = babies`.",
        "Use `.sort_index()`, and after it `.cumsum()`.",
    ],
    meaning="Each number counts the people in that group and in all the younger ones.",
)


def _twice(rules: np.ndarray, today: np.ndarray) -> np.ndarray:
    after_one = rules @ today
    return rules @ after_one


two_steps = Calculation(
    name="two_steps",
    title="Two steps",
    question="`today` holds the young and the old people of a town. Multiplying it by the matrix "
    "`rules` takes it one step forward. How many are young, and how many old, after **two** steps?",
    labels=["Young", "Old"],
    given={"rules": np.array([[0.3, 0.9], [0.8, 0.4]]), "today": np.array([500.0, 200.0])},
    vary=lambda draw: {"today": jitter(draw, np.array([500.0, 200.0]), 0.2, 1)},
    answer_name="after_two",
    solve=_twice,
    mistakes=[
        Mistake(
            "That is one step. Multiply the result by the matrix again.",
            lambda rules, today: rules @ today,
        ),
        Mistake(
            "The order matters with `@`. Put the matrix first.",
            lambda rules, today: today @ rules @ rules,
        ),
        Mistake(
            "That squares each number in the matrix, which is not two steps. Use `@` twice.",
            lambda rules, today: rules**2 @ today,
        ),
        Mistake(
            "`*` multiplies number by number, and adds nothing up. Use `@`.",
            lambda rules, today: rules * rules * today,
        ),
        Mistake(
            "That is one step, multiplied by 2. For the second step, multiply by the matrix again.",
            lambda rules, today: 2 * rules @ today,
        ),
    ],
    working=lambda rules, today, answer: (
        f"After one step, the young are {rules[0, 0]} × {today[0]:g} + {rules[0, 1]} × "
        f"{today[1]:g} = {(rules @ today)[0]:.1f}. The second row gives {(rules @ today)[1]:.1f} "
        f"old people.\n\nDo the same to these two numbers: {answer[0]:.1f} and {answer[1]:.1f}."
    ),
    hints=["`rules @ today` is one step. Give it a name, and multiply that in the same way."],
    meaning="Lesson 08 does this with a row for every age group.",
    absolute=0.5,
)


def _inside(errors: pd.Series, limit: float) -> float:
    inside = (errors >= -limit) & (errors <= limit)
    return inside.mean()


_ERRORS = pd.Series([-7.2, 1.4, 8.9, -3.1, 12.5, 4.4, 0.6, -2.0, -9.8, 3.3], list("ABCDEFGHIJ"))

share_inside = Calculation(
    name="share_inside",
    title="How many were close?",
    question="`errors` holds the errors of ten towns' projections, in percent. What share of "
    "them lie between `-limit` and `limit`, with both ends included? Give a fraction, from 0 to 1.",
    given={"errors": _ERRORS, "limit": 5},
    vary=lambda draw: {"errors": jitter(draw, _ERRORS, 0.5, 1), "limit": int(draw.integers(1, 10))},
    answer_name="share_close",
    solve=_inside,
    mistakes=[
        Mistake(
            "That is the number of towns. For their share, use `.mean()`.",
            lambda errors, limit: len(errors) * _inside(errors, limit),
        ),
        Mistake(
            "That equals the share at or below `limit`. Leave out those below `-limit` too.",
            lambda errors, limit: (errors <= limit).mean(),
        ),
        Mistake(
            "That equals the share outside the limits. Count those between them.",
            lambda errors, limit: 1 - _inside(errors, limit),
        ),
    ],
    working=lambda errors, limit, answer: (
        f"{len(errors) * answer:.0f} of the {len(errors)} errors lie between −{limit} and {limit}. "
        f"{len(errors) * answer:.0f} / {len(errors)} = {answer:g}."
    ),
    hints=[
        "Make two comparisons, each in brackets, and join them with `&`.",
        "The `.mean()` of True and False is the share that is True.",
    ],
    meaning="Lesson 12 judges real projections in this way.",
    absolute=0.005,
)

progress = Progress(
    "primer",
    percent_gain,
    what_is_printed,
    log_of_a_ratio,
    read_an_error,
    pick_from_a_dict,
    grow_in_a_loop,
    write_a_function,
    school_ages,
    women_in_each_group,
    fit_a_line,
    age_the_groups,
    add_a_row,
    two_steps,
    share_inside,
)
