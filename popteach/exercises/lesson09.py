"""Lesson 09: migration."""

import pandas as pd

from popteach.exercises._checker.exercise import Given
from popteach.exercises._checker.fault_hunt import FaultHunt, Line
from popteach.exercises._checker.numeric import Calculation, FunctionTask, Mistake
from popteach.exercises._checker.progress import Progress
from popteach.exercises._checker.variation import jitter
from popteach.exercises._checker.verbal import Choice, Option
from popteach.exercises._tasks.migrants_by_cohort import task

__all__ = [
    "both_ways",
    "direct_method",
    "eleven_years",
    "go_backward",
    "mismatched_years",
    "progress",
    "read_the_bars",
    "residual_rate",
    "task",
    "which_line",
]


def _net(north: pd.Series, south: pd.Series, east: pd.Series) -> float:
    arrivals = north["east"] + south["east"]
    departures = east["north"] + east["south"]
    return arrivals - departures


_ORIGINS = {
    "north": pd.Series({"north": 61200, "south": 2900, "east": 4300}),
    "south": pd.Series({"north": 1100, "south": 48700, "east": 2600}),
    "east": pd.Series({"north": 1700, "south": 800, "east": 35400}),
}

direct_method = Calculation(
    name="direct_method",
    title="Who came and who went",
    question="A made-up country has three regions. `north` holds the people who lived in the north "
    "five years ago, by where they live now; `south` and `east` likewise. What is the net "
    "migration of the east, in persons?",
    given=_ORIGINS,
    vary=lambda generator: {name: jitter(generator, row, 0.2) for name, row in _ORIGINS.items()},
    answer_name="net_east",
    solve=_net,
    mistakes=[
        Mistake(
            "Those are the arrivals. Some people also left the east.",
            lambda north, south: north["east"] + south["east"],
        ),
        Mistake(
            "The sign is wrong. Net migration is arrivals less departures, and `east` holds the "
            "people who started in the east.",
            lambda north, south, east: -_net(north, south, east),
        ),
        Mistake(
            "That is all the moves in both directions. Departures count against the east.",
            lambda north, south, east: north["east"] + south["east"] + east.sum() - east["east"],
        ),
        Mistake(
            "That counts the people who stayed in the east as arrivals.",
            lambda north, south, east: _net(north, south, east) + east["east"],
        ),
        Mistake(
            "Those are the departures. Take them away from the arrivals.",
            lambda east: east["north"] + east["south"],
        ),
        Mistake(
            "That is everyone who lives in the east now. Count only the people who moved.",
            lambda north, south, east: north["east"] + south["east"] + east["east"],
        ),
    ],
    working=lambda north, south, east, answer: (
        f"Arrivals = {north['east']:,} + {south['east']:,} = {north['east'] + south['east']:,}.\n\n"
        f"Departures = {east['north']:,} + {east['south']:,} = {east['north'] + east['south']:,}."
        f"\n\nArrivals − departures = {answer:,}."
    ),
    hints=[
        "Add the people in `north` and in `south` who now live in the east. They are the "
        'arrivals. In Python, those who came from the north are `north["east"]`.',
        "Take away the people in `east` who now live in the north or the south. Those who are "
        "still in the east did not move.",
    ],
    meaning="One region's gain is another's loss: the three net figures add up to zero.",
    relative=0,
    absolute=0.5,
)


def _rate(counts: pd.Series, births: int, deaths: int) -> float:
    net_migrants = (counts.loc[2021] - counts.loc[2011]) - (births - deaths)
    return 1000 * net_migrants / (10 * counts.mean())


_COUNTS = pd.Series({2011: 412000, 2021: 538000})

residual_rate = Calculation(
    name="residual_rate",
    title="From two counts to a rate",
    question="`counts` holds a made-up city's censuses of 2011 and 2021. `births` and `deaths` are "
    "totals for the ten years between. What was its net migration rate, per 1,000 people a year? "
    "Take the mean of the two counts as the population, and give two decimals.",
    given={"counts": _COUNTS, "births": 97000, "deaths": 28000},
    vary=lambda generator: {"counts": jitter(generator, _COUNTS, 0.03)},
    answer_name="per_thousand",
    solve=_rate,
    mistakes=[
        Mistake(
            "That is ten times too large: the size of the rate for all ten years. Give it for one.",
            lambda counts, births, deaths: 10 * _rate(counts, births, deaths),
        ),
        Mistake(
            "That is all the growth. Births and deaths explain part of it.",
            lambda counts: _rate(counts, 0, 0),
        ),
        Mistake(
            "That adds the natural increase to the growth. Take it away: growth − (births − "
            "deaths).",
            lambda counts, births, deaths: _rate(counts, deaths, births),
        ),
        Mistake(
            "That divides by the first count. Use the mean of the two.",
            lambda counts, births, deaths: (
                _rate(counts, births, deaths) * counts.mean() / counts[2011]
            ),
        ),
        Mistake(
            "That divides by the last count. Use the mean of the two.",
            lambda counts, births, deaths: (
                _rate(counts, births, deaths) * counts.mean() / counts[2021]
            ),
        ),
        Mistake(
            "Those are the net migrants. Divide by the people and the years to get a rate.",
            lambda counts, births, deaths: _rate(counts, births, deaths) * counts.mean() / 100,
        ),
        Mistake(
            "That takes the deaths away as well as the births. Keep the brackets in growth − "
            "(births − deaths).",
            lambda counts, births, deaths: _rate(counts, births, -deaths),
        ),
        Mistake(
            "That is the rate of natural increase. Migration is the rest of the growth.",
            lambda counts, births, deaths: 100 * (births - deaths) / counts.mean(),
        ),
        Mistake(
            "That is half the rate. Divide by the mean of the two counts, not their sum, and by "
            "the ten years.",
            lambda counts, births, deaths: _rate(counts, births, deaths) / 2,
        ),
        Mistake(
            "That leaves out the deaths. Natural increase is births less deaths.",
            lambda counts, births: _rate(counts, births, 0),
        ),
    ],
    working=lambda counts, births, deaths, answer: (
        f"Net migrants = ({counts[2021]:,} − {counts[2011]:,}) − ({births:,} − {deaths:,}) = "
        f"{counts[2021] - counts[2011] - births + deaths:,}.\n\n"
        f"The mean population is {counts.mean():,.0f}.\n\n"
        f"Rate = 1,000 × {counts[2021] - counts[2011] - births + deaths:,} / "
        f"(10 × {counts.mean():,.0f}) = {answer:.2f}."
    ),
    hints=[
        "Net migrants are the growth less the natural increase.",
        "Divide by the mean population and by the ten years, then multiply by 1,000.",
    ],
    meaning="In this unit, migration can be set beside the birth rate and the death rate.",
    absolute=0.01,
)


def _average(first_count: float, second_count: float, surviving: float) -> float:
    forward = second_count - first_count * surviving
    reverse = second_count / surviving - first_count
    return (forward + reverse) / 2


both_ways = FunctionTask(
    name="both_ways",
    title="Forward, reverse and average",
    question="Write a function that returns a cohort's net migrants by the average survival-ratio "
    "method. It gets the cohort's size at the first census and at the second, and the share of "
    "it that would survive from one to the other.",
    given={"first_count": 5200, "second_count": 3700, "surviving": 0.8},
    other_cases=[{"second_count": 6100, "surviving": 0.95}],
    vary=lambda generator: {"first_count": jitter(generator, 5200, 0.05)},
    answer_name="average_estimate",
    solve=_average,
    mistakes=[
        Mistake(
            "That is the forward estimate. Find the reverse one too, and take their mean.",
            lambda first_count, second_count, surviving: second_count - first_count * surviving,
        ),
        Mistake(
            "That is the reverse estimate. Find the forward one too, and take their mean.",
            lambda first_count, second_count, surviving: second_count / surviving - first_count,
        ),
        Mistake(
            "That counts the dead as emigrants. Use the survival ratio.",
            lambda first_count, second_count: second_count - first_count,
        ),
        Mistake(
            "That is half the gap between the two estimates. Give their mean, and count a gain as "
            "positive in both.",
            lambda first_count, second_count, surviving: (
                (second_count - first_count * surviving) * (1 - 1 / surviving) / 2
            ),
        ),
        Mistake(
            "That is the sum of the two estimates. Halve it.",
            lambda first_count, second_count, surviving: (
                2 * _average(first_count, second_count, surviving)
            ),
        ),
        Mistake(
            "Only the reverse estimate is halved. Put brackets round the sum.",
            lambda first_count, second_count, surviving: (
                (second_count - first_count * surviving) * (1 + 0.5 / surviving)
            ),
        ),
        Mistake(
            "The reverse estimate is a division: second count ÷ ratio, less the first count.",
            lambda first_count, second_count, surviving: (
                (second_count - first_count) * (1 + surviving) / 2
            ),
        ),
        Mistake(
            "The two counts have changed places. The first count is the one that must survive.",
            lambda first_count, second_count, surviving: _average(
                second_count, first_count, surviving
            ),
        ),
        Mistake(
            "The reverse estimate divides the second count by the ratio, not the first.",
            lambda first_count, second_count, surviving: (
                second_count - first_count * (surviving + 1 / surviving) / 2
            ),
        ),
        Mistake(
            "In the reverse estimate, divide only the second count by the ratio.",
            lambda first_count, second_count, surviving: (
                (second_count - first_count * surviving + (second_count - first_count) / surviving)
                / 2
            ),
        ),
    ],
    working=lambda first_count, second_count, surviving, answer: (
        f"Forward = {second_count:,} − {surviving} × {first_count:,} = "
        f"{second_count - surviving * first_count:,.1f}.\n\n"
        f"Reverse = {second_count:,} / {surviving} − {first_count:,} = "
        f"{second_count / surviving - first_count:,.1f}.\n\nTheir mean is {answer:,.1f}."
    ),
    hints=[
        "Forward: the second count, less the survivors of the first.",
        "Reverse: the second count divided by the ratio, less the first count.",
    ],
    meaning="The mean suits migrants who move evenly through the period.",
)


def _earlier(women: pd.Series, ratios: pd.Series) -> float:
    # Aged 55–59 in 2011, they were 50–54 in 2006 and 45–49 in 2001.
    return women.loc[55] / (ratios.loc[50] * ratios.loc[45])


_WOMEN = pd.Series({45: 30200, 50: 26100, 55: 19800})

go_backward = Calculation(
    name="go_backward",
    title="Go backward",
    question="`women` holds three age groups of a made-up district in 2011, and `ratios` the "
    "five-year survival ratio out of each. With no migration, how many women were aged 45–49 in "
    "2001? Give the nearest whole number.",
    given={"women": _WOMEN, "ratios": pd.Series({45: 0.9651, 50: 0.9483, 55: 0.9228})},
    vary=lambda generator: {"women": jitter(generator, _WOMEN, 0.1)},
    answer_name="women_in_2001",
    solve=_earlier,
    mistakes=[
        Mistake(
            "Going backward, a cohort gets larger. Divide by the ratios.",
            lambda women, ratios: women[55] * ratios[50] * ratios[45],
        ),
        Mistake(
            "That goes back one cycle, to 2006. Ten years are two cycles.",
            lambda women, ratios: women[55] / ratios[50],
        ),
        Mistake(
            "The right women, but they have not yet lived through the ratio out of 55–59.",
            lambda women, ratios: women[55] / (ratios[55] * ratios[50]),
        ),
        Mistake(
            "Those women are 45–49 in 2011. How old in 2011 are those who were 45–49 in 2001?",
            lambda women, ratios: women[45] / (ratios[50] * ratios[45]),
        ),
        Mistake(
            "Those women were 45–49 in 2006. Go back ten years, not five.",
            lambda women, ratios: women[50] / ratios[45],
        ),
        Mistake(
            "The right women, but they have lived through two cycles. Divide by two ratios.",
            lambda women, ratios: women[55] / ratios[45],
        ),
    ],
    working=lambda women, ratios, answer: (
        f"They are the {women[55]:,} women aged 55–59 in 2011.\n\n"
        f"In 2006, aged 50–54: {women[55]:,} / {ratios[50]} = {women[55] / ratios[50]:,.0f}.\n\n"
        f"In 2001, aged 45–49: {women[55] / ratios[50]:,.0f} / {ratios[45]} = {answer:,.0f}."
    ),
    hints=[
        "Find the group that these women are in by 2011.",
        "Divide it by the ratio of each group that they have left since 2001.",
    ],
    meaning="Going backward puts back the people who died.",
)


def _corrected(sheet: pd.Series) -> float:
    # The sheet set ten years of growth against five years of births and deaths.
    growth = sheet["count 2021"] - sheet["count 2011"]
    natural_increase = 10 * (sheet["births a year"] - sheet["deaths a year"])
    return (growth - natural_increase) / 2


def _sheet(later: int) -> Given:
    lines = {
        "count 2011": 240000,
        "count 2021": later,
        "births a year": 5300,
        "deaths a year": 1400,
    }
    return {"sheet": pd.Series({**lines, "net migrants a cycle": later - 240000 - 5 * 3900})}


mismatched_years = Calculation(
    name="mismatched_years",
    title="Find the fault",
    question="`sheet` is a made-up planner's worksheet. Its first four lines are right. Its last, "
    "the net migrants to put in each five-year cycle of a projection, is not. Work out what the "
    "planner did, and give the right figure, in persons.",
    given=_sheet(268000),
    vary=lambda generator: _sheet(jitter(generator, 268000, 0.025)),
    answer_name="migrants_a_cycle",
    solve=_corrected,
    mistakes=[
        Mistake(
            "That is the planner's figure. How many years of births and deaths did it use?",
            lambda sheet: sheet.iloc[-1],
        ),
        Mistake(
            "That is right for the ten years. A cycle has five.",
            lambda sheet: 2 * _corrected(sheet),
        ),
        Mistake(
            "Halving is not enough: the growth and the natural increase must cover the same years.",
            lambda sheet: sheet.iloc[-1] / 2,
        ),
        Mistake(
            "That is right for one year. A cycle has five.", lambda sheet: _corrected(sheet) / 5
        ),
    ],
    hints=[
        "Take the last line from the growth. How many years of natural increase is that?",
        "Find the residual for the whole ten years, and then the part of it for one cycle.",
    ],
    meaning="A mismatch of years can turn a place that loses people into one that seems to gain.",
    absolute=0.5,
)

read_the_bars = Choice(
    name="read_the_bars",
    title="Migration or error?",
    question="For a country that few people move to, the survival-ratio method shows a large gain "
    "of people aged 60–64 and a loss of about the same size at 55–59, in both sexes. What is the "
    "likeliest cause?",
    options=[
        Option(
            "The second census missed 3% of people at every age",
            "That would lower every estimate. It would not raise one and lower its neighbour.",
        ),
        Option(
            "Many people in their late fifties gave their age as 60",
            "At the second census they vanish from one cohort and appear in the next, so the two "
            "errors cancel.",
            right=True,
        ),
        Option(
            "The survival ratios are too high at all ages",
            "That would show false losses in both groups, growing smoothly with age.",
        ),
        Option(
            "Workers came home from abroad to retire when they turned 60",
            "That could give a gain, mostly of men. It would not give an equal loss at 55–59.",
        ),
    ],
    hints=["Look for one cause that takes people out of a group and puts them in the next."],
)


def _after_eleven_years(aged_5_9: int, aged_10_14: int) -> float:
    # Those aged 20–24 were 9–13: one year of the younger group, and four of the older.
    return aged_5_9 / 5 + aged_10_14 * 4 / 5


eleven_years = Calculation(
    name="eleven_years",
    title="Eleven years later",
    question="A made-up town counted `aged_5_9` and `aged_10_14` children in 2011. Within each "
    "group, every year of age has the same number. If nobody dies or moves, how many people are "
    "aged 20–24 in 2022?",
    given={"aged_5_9": 1000, "aged_10_14": 500},
    vary=lambda generator: {
        "aged_5_9": 5 * jitter(generator, 200, 0.15),
        "aged_10_14": 5 * jitter(generator, 100, 0.15),
    },
    answer_name="aged_20_24",
    solve=_after_eleven_years,
    mistakes=[
        Mistake(
            "That is the group 20–24 after ten years. After eleven, these people are 21–25.",
            lambda aged_10_14: aged_10_14,
        ),
        Mistake(
            "Those are the people aged 21–24. How old were the 20-year-olds in 2011?",
            lambda aged_10_14: aged_10_14 * 4 / 5,
        ),
        Mistake(
            "The two shares are swapped. Most of the people aged 20–24 were 10–14 in 2011.",
            lambda aged_5_9, aged_10_14: _after_eleven_years(aged_10_14, aged_5_9),
        ),
        Mistake(
            "That takes half of each group. Count how many years of age each one supplies.",
            lambda aged_5_9, aged_10_14: (aged_5_9 + aged_10_14) / 2,
        ),
        Mistake(
            "That keeps all of the group 10–14. Its oldest members are 25 in 2022.",
            lambda aged_5_9, aged_10_14: aged_5_9 / 5 + aged_10_14,
        ),
        Mistake(
            "That is both whole groups, which span ten years of age. You need only five.",
            lambda aged_5_9, aged_10_14: aged_5_9 + aged_10_14,
        ),
        Mistake(
            "That is the group 20–24 after fifteen years. After eleven, these people are 16–20.",
            lambda aged_5_9: aged_5_9,
        ),
        Mistake(
            "Those are only the 20-year-olds. Add the people aged 21–24.",
            lambda aged_5_9: aged_5_9 / 5,
        ),
    ],
    working=lambda aged_5_9, aged_10_14, answer: (
        "People aged 20–24 in 2022 were 9–13 in 2011.\n\n"
        f"Aged 9: {aged_5_9:,} × 1/5 = {aged_5_9 / 5:,.0f}. "
        f"Aged 10–13: {aged_10_14:,} × 4/5 = {aged_10_14 * 4 / 5:,.0f}. Together: {answer:,.0f}."
    ),
    hints=[
        "Take 11 years from 20, and from 24. Which ages were these people in 2011?",
        "Each single year of age is a fifth of its group.",
    ],
    meaning="They were 9–13 in 2011: one fifth of the younger group, and four fifths of the older.",
    absolute=0.5,
)

which_line = FaultHunt(
    name="which_line",
    title="Find the fault",
    question="A made-up district counted {before:,} people in 2011 and {after:,} in 2021. It has "
    "{births:,} births and {deaths:,} deaths a year. This worksheet finds the net migrants to put "
    "in each five-year cycle of a projection.",
    given={"before": 240000, "after": 268000, "births": 5300, "deaths": 1400},
    vary=lambda generator: {
        "after": 100 * jitter(generator, 2680, 0.025),
        "births": 10 * jitter(generator, 530, 0.05),
    },
    lines=[
        Line(
            "natural",
            "Natural increase between the censuses",
            lambda births, deaths: 10 * (births - deaths),
            Mistake(
                "That is five years of births and deaths, and the censuses are ten years apart.",
                lambda births, deaths: 5 * (births - deaths),
            ),
        ),
        Line(
            "expected",
            "People in 2021 if nobody had moved",
            lambda before, natural: before + natural,
            Mistake(
                "That adds the natural increase to the count of 2021, not of 2011.",
                lambda after, natural: after + natural,
            ),
        ),
        Line(
            "net",
            "Net migrants between the censuses",
            lambda after, expected: after - expected,
            Mistake(
                "The sign is wrong. Net migrants are those counted less those expected.",
                lambda after, expected: expected - after,
            ),
        ),
        Line(
            "a_cycle",
            "Net migrants in one cycle",
            lambda net: net / 2,
            Mistake("That divides by 5. Ten years hold two cycles.", lambda net: net / 5),
        ),
    ],
    faulty="natural",
    hints=["Check the years that each figure covers, and then its sign."],
)

progress = Progress(
    "09",
    residual_rate,
    both_ways,
    read_the_bars,
    eleven_years,
    which_line,
    direct_method,
    go_backward,
    task=task,
    retired=[mismatched_years],
)
