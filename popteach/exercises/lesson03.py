"""Lesson 03: the logistic curve, and the limits of the mathematical methods."""

import numpy as np

from popteach.exercises._checker.exercise import Given
from popteach.exercises._checker.fault_hunt import FaultHunt, Line
from popteach.exercises._checker.numeric import Calculation, FunctionTask, Mistake
from popteach.exercises._checker.progress import Progress
from popteach.exercises._checker.variation import jitter
from popteach.exercises._checker.verbal import Choice, OpenQuestion, Option
from popteach.exercises._tasks.logistic_ceiling import task

__all__ = [
    "advise_a_planner",
    "find_the_fault",
    "next_on_the_curve",
    "no_ceiling",
    "progress",
    "start_and_ceiling",
    "task",
    "three_point_ceiling",
    "when_the_ceiling_vanishes",
    "which_line",
]


def _next_count(places: float, earlier: float, later: float) -> float:
    room_earlier = (places - earlier) / earlier
    room_later = (places - later) / later
    room_next = room_later * room_later / room_earlier  # it shrinks by the same factor again
    return places / (1 + room_next)


next_on_the_curve = Calculation(
    name="next_on_the_curve",
    title="The next count",
    question="A made-up valley follows a logistic curve, with a ceiling of `places` people. It had "
    "`earlier` people, and 30 years on it had `later`. How many will it have after 30 more years, "
    "to the nearest person?",
    given={"places": 450, "earlier": 50, "later": 90},
    vary=lambda generator: {
        "places": jitter(generator, 450, 0.15),
        "later": jitter(generator, 100, 0.15),
    },
    answer_name="next_count",
    solve=_next_count,
    mistakes=[
        Mistake(
            "That adds the same number of people again, as a straight line does. Work with the "
            "room per person.",
            lambda earlier, later: 2 * later - earlier,
        ),
        Mistake(
            "That multiplies the people by the same factor again, as if there were no ceiling. "
            "Work with the room per person.",
            lambda earlier, later: later**2 / earlier,
        ),
        Mistake(
            "That shrinks the free places by a steady factor. It is the free places per person "
            "that shrink in that way.",
            lambda places, earlier, later: places - (places - later) ** 2 / (places - earlier),
        ),
        Mistake(
            "Each person needs a place too. Divide the ceiling by 1 plus the room per person.",
            lambda places, earlier, later: (
                places / (places / _next_count(places, earlier, later) - 1)
            ),
        ),
        Mistake(
            "That is above the ceiling. Put brackets round 1 plus the room, and then divide.",
            lambda places, earlier, later: (
                places + places / _next_count(places, earlier, later) - 1
            ),
        ),
        Mistake(
            "That is the next room per person. Now turn it into a population.",
            lambda places, earlier, later: places / _next_count(places, earlier, later) - 1,
        ),
    ],
    working=lambda places, earlier, later, answer: (
        f"The room per person was {places - earlier} / {earlier} = "
        f"{(first := places / earlier - 1):.4g}, and then {places - later} / {later} = "
        f"{(second := places / later - 1):.4g}. It was divided by {first / second:.4g}.\n\n"
        f"Divide again: {second**2 / first:.4g}. So P = {places} / (1 + {second**2 / first:.4g}) = "
        f"{answer:.0f}."
    ),
    hints=[
        "Find the room per person at each of the two counts: free places divided by people.",
        "It shrinks by the same factor again. Then P is the ceiling over 1 plus the room.",
    ],
    meaning="The people grew by a smaller factor than before, because there was less room.",
    absolute=0.5,
)


def _ends(early_rate: float, crowding: float, constant: float) -> tuple[float, float]:
    start = early_rate / (constant * early_rate + crowding)  # at t = 0, e^(−rt) is 1
    ceiling = early_rate / crowding  # much later, e^(−rt) is 0
    return start, ceiling


start_and_ceiling = Calculation(
    name="start_and_ceiling",
    title="Where it starts and where it ends",
    question="A made-up island follows P = r / (C r e^(−rt) + k), in thousands. Here r is "
    "`early_rate`, k is `crowding` and C is `constant`. Give its population at t = 0 and its "
    "ceiling, as a list of two numbers in that order, in thousands to one decimal.",
    labels=["At t = 0", "Ceiling"],
    given={"early_rate": 0.03, "crowding": 0.00012, "constant": 0.021},
    vary=lambda generator: {
        "early_rate": jitter(generator, 0.03, 0.25, 3),
        "constant": jitter(generator, 0.021, 0.25, 3),
    },
    answer_name="start_then_ceiling",
    solve=_ends,
    mistakes=[
        Mistake(
            "The ceiling is right, but the start is far too small. It is r divided by the whole of "
            "C r + k, in brackets. It is not C itself.",
            lambda early_rate, crowding, constant: (constant, early_rate / crowding),
        ),
        Mistake(
            "The ceiling is right, but the start leaves out k.",
            lambda early_rate, crowding, constant: (1 / constant, early_rate / crowding),
        ),
        Mistake(
            "The start is right. In this form k is not the ceiling: what is left when t is large?",
            lambda early_rate, crowding, constant: (
                _ends(early_rate, crowding, constant)[0],
                crowding,
            ),
        ),
        Mistake(
            "The right numbers, but give the start first.",
            lambda early_rate, crowding, constant: _ends(early_rate, crowding, constant)[::-1],
        ),
        Mistake(
            "Both numbers are the ceiling. At t = 0, e^(−rt) is 1, not 0.",
            lambda early_rate, crowding: (early_rate / crowding, early_rate / crowding),
        ),
        Mistake(
            "The ceiling is right, but the start leaves out the r in C r + k.",
            lambda early_rate, crowding, constant: (
                early_rate / (constant + crowding),
                early_rate / crowding,
            ),
        ),
    ],
    working=lambda early_rate, crowding, constant, answer: (
        f"At t = 0, P = {early_rate} / ({constant} × {early_rate} + {crowding:.5f}) = "
        f"{answer[0]:.1f}.\n\nMuch later only k is left below the line: {early_rate} / "
        f"{crowding:.5f} = {answer[1]:.1f}."
    ),
    hints=["At t = 0, e^(−rt) is 1.", "When t is very large, e^(−rt) is nearly 0."],
    meaning="The ceiling depends on r and k. C only sets how far below it the curve begins.",
    absolute=0.06,
)


def _in_2041(limit: float, intercept: float, slope: float) -> float:
    # The draft counted t from the last census. The curve counts it from 1981.
    t = 2041 - 1981
    return limit / (1 + np.exp(intercept + slope * t))


def _draft(limit: int, intercept: float) -> Given:
    power = round(intercept - 0.045 * 20, 3)
    lines = {
        "t": 20,
        "alpha + beta t": power,
        "thousands in 2041": round(float(limit / (1 + np.exp(power))), 1),
    }
    return {"limit": limit, "intercept": intercept, "slope": -0.045, "draft": lines}


find_the_fault = Calculation(
    name="find_the_fault",
    title="Find the fault",
    question="P = K / (1 + e^(α + βt)) was fitted to a made-up city's censuses of 1981–2021, in "
    "thousands, with t in years since 1981. K is `limit`, α is `intercept` and β is `slope`. "
    "`draft` projects it to 2041, and one line is wrong. Give the right population, in thousands "
    "to one decimal.",
    given=_draft(900, 1.25),
    vary=lambda generator: _draft(jitter(generator, 900, 0.2), jitter(generator, 1.25, 0.15, 2)),
    answer_name="city_in_2041",
    solve=_in_2041,
    mistakes=[
        Mistake(
            "That is the draft's own result. In which year is t equal to 0?",
            lambda draft: draft["thousands in 2041"],
        ),
        Mistake(
            "That counts t in decades. This curve counts years.",
            lambda limit, intercept, slope: _in_2041(limit, intercept, slope / 10),
        ),
        Mistake(
            "β is already negative. With its sign changed, the city shrinks.",
            lambda limit, intercept, slope: _in_2041(limit, intercept, -slope),
        ),
        Mistake(
            "That is the curve in 2021, the year of the last census.",
            lambda limit, intercept, slope: limit / (1 + np.exp(intercept + slope * 40)),
        ),
        Mistake(
            "That is the ceiling, or very near it. Two slips lead there: no brackets round "
            "1 + e^(α + βt), or the calendar year in place of t. Check for both.",
            lambda limit: limit,
        ),
        Mistake("That is the right t. Now put it into the formula.", lambda: 60),
    ],
    hints=[
        "Work out the curve in 2021. The draft's result for 2041 is smaller: can that be?",
        "Count t from the year in which the curve's own t is 0.",
    ],
    meaning="A projection below the curve's value at the last census was the warning sign.",
)


def _ceiling(count_1: float, count_2: float, count_3: float) -> float:
    first_step = 1 / count_1 - 1 / count_2
    second_step = 1 / count_2 - 1 / count_3
    q = second_step / first_step
    still_to_fall = second_step * q / (1 - q)
    return 1 / (1 / count_3 - still_to_fall)


def _with_q_upside_down(count_1: float, count_2: float, count_3: float) -> float:
    second_step = 1 / count_2 - 1 / count_3
    q = (1 / count_1 - 1 / count_2) / second_step
    return 1 / (1 / count_3 - second_step * q / (1 - q))


three_point_ceiling = FunctionTask(
    name="three_point_ceiling",
    title="A ceiling from three counts",
    question="Write a function that returns the ceiling of the logistic curve through three evenly "
    "spaced counts, unrounded. You may suppose that there is one.",
    given={"count_1": 120, "count_2": 210, "count_3": 280},
    other_cases=[{"count_1": 20, "count_2": 50, "count_3": 75}],
    vary=lambda generator: {
        "count_1": jitter(generator, 120, 0.06),
        "count_3": jitter(generator, 275, 0.03),
    },
    answer_name="logistic_ceiling",
    solve=_ceiling,
    mistakes=[
        Mistake(
            "That is 1/K. Turn it back into a population.",
            lambda count_1, count_2, count_3: 1 / _ceiling(count_1, count_2, count_3),
        ),
        Mistake(
            "That takes the steps in P, which gives the modified exponential. Take them in 1/P.",
            lambda count_1, count_2, count_3: _ceiling(1 / count_1, 1 / count_2, 1 / count_3) ** -1,
        ),
        Mistake(
            "That adds only the next step. Add all the steps to come: divide by 1 − q.",
            lambda count_1, count_2, count_3: (
                1 / (1 / count_3 - (1 / count_2 - 1 / count_3) ** 2 / (1 / count_1 - 1 / count_2))
            ),
        ),
        Mistake(
            "1/P is falling. Subtract the steps still to come.",
            lambda count_1, count_2, count_3: (
                1 / (2 / count_3 - 1 / _ceiling(count_1, count_2, count_3))
            ),
        ),
        Mistake(
            "That counts the second step again. The next step is q times the second.",
            lambda count_1, count_2, count_3: (
                1 / (1 / _ceiling(count_1, count_2, count_3) - 1 / count_2 + 1 / count_3)
            ),
        ),
        Mistake(
            "That divides by 1 and then subtracts q. Write `(1 - q)` with its brackets.",
            lambda count_1, count_2, count_3: (
                1
                / (
                    1 / count_3
                    - (1 / count_2 - 1 / count_3 - 1)
                    * (1 / count_2 - 1 / count_3)
                    / (1 / count_1 - 1 / count_2)
                )
            ),
        ),
        Mistake("q is upside down. Divide the second step by the first.", _with_q_upside_down),
        Mistake(
            "In the one-line formula for K, the product of the three counts is multiplied by 2. "
            "That 2 is missing.",
            lambda count_1, count_2, count_3: (
                (count_1 * count_2 * count_3 - count_2**2 * (count_1 + count_3))
                / (count_1 * count_3 - count_2**2)
            ),
        ),
    ],
    working=lambda count_1, count_2, count_3, answer: (
        f"1/P falls by 1/{count_1} − 1/{count_2} = {(d1 := 1 / count_1 - 1 / count_2):.6f}, and "
        f"then by 1/{count_2} − 1/{count_3} = {(d2 := 1 / count_2 - 1 / count_3):.6f}. So q = "
        f"{(q := d2 / d1):.4f}.\n\nStill to come: {d2:.6f} × {q:.4f} / {1 - q:.4f} = "
        f"{d2 * q / (1 - q):.6f}.\n\n1/K = 1/{count_3} − {d2 * q / (1 - q):.6f} = {1 / answer:.6f}."
    ),
    hints=[
        "Find the two steps by which 1/P falls, and q, the second step over the first.",
        "The steps still to come add up to the second step × q / (1 − q).",
        "Subtract that from 1 over the last count. The result is 1/K.",
    ],
    meaning="Three counts fix the curve exactly, so an error in any of them goes into the ceiling.",
)

no_ceiling = Choice(
    name="no_ceiling",
    title="No finite ceiling",
    question="A logistic fit to a country's censuses reports that there is no finite ceiling. What "
    "does that tell you?",
    options=[
        Option(
            "The population will go on growing, with no limit in sight",
            "The fit describes past counts. Growth may slow at any time after them.",
        ),
        Option(
            "The counts show no overall fall in the yearly growth rate",
            "A logistic finds its ceiling from a falling rate. Without one, it has nothing to go "
            "on.",
            right=True,
        ),
        Option(
            "The search probably stopped before it reached the best ceiling",
            "It would find only higher and higher ceilings, each fitting a little better than the "
            "last.",
        ),
        Option(
            "At least one of the censuses was badly counted",
            "Exact counts of a population growing at a steady rate give the same result.",
        ),
    ],
    hints=["What does a logistic curve look like when its ceiling is very far away?"],
)


def _threshold(oldest: float, middle: float) -> float:
    # With no crowding the logistic is exponential: each step multiplies by the same factor.
    return middle * (middle / oldest)


when_the_ceiling_vanishes = Calculation(
    name="when_the_ceiling_vanishes",
    title="When does the ceiling vanish?",
    question="A made-up region counted `oldest` and then `middle` thousand people, ten years "
    "apart. The next census comes ten years later. The higher its count, the higher the ceiling of "
    "the logistic through all three. At what count does the ceiling become infinite? Give "
    "thousands, to the nearest whole number.",
    given={"oldest": 640, "middle": 832},
    vary=lambda generator: {
        "oldest": jitter(generator, 640, 0.05),
        "middle": jitter(generator, 832, 0.05),
    },
    answer_name="third_count",
    solve=_threshold,
    mistakes=[
        Mistake(
            "That adds the same number again. The growth rate has then fallen, so the logistic "
            "still has a ceiling.",
            lambda oldest, middle: 2 * middle - oldest,
        ),
        Mistake(
            "There the two steps in 1/P are equal. The ceiling is lost earlier, when 1/K reaches "
            "zero.",
            lambda oldest, middle: 1 / (2 / middle - 1 / oldest),
        ),
        Mistake("With no growth at all, the ceiling has been reached.", lambda middle: middle),
        Mistake(
            "That is the geometric mean of the two counts, so it lies between them. The count "
            "that you need comes after `middle`.",
            lambda oldest, middle: (oldest * middle) ** 0.5,
        ),
    ],
    working=lambda oldest, middle, answer: (
        "With no ceiling, the growth rate does not fall at all. The first decade multiplied the "
        f"population by {middle} / {oldest} = {middle / oldest:.4f}. The second does the same: "
        f"{middle} × {middle / oldest:.4f} = {answer:,.0f}."
    ),
    hints=[
        "Under an infinite ceiling, room never runs out. Which law of growth is left?",
        "Under that law, each decade multiplies the population by the same factor.",
    ],
    meaning="Just below this count, a small census error moves the ceiling enormously.",
    absolute=0.6,
)

advise_a_planner = OpenQuestion(
    name="advise_a_planner",
    title="Advise a planner",
    question="A planner fits a logistic curve to a city's six censuses. It passes within 1% of "
    "each, and has a ceiling of 2.4 million. She proposes to size the water supply for 2.4 million "
    "because, she says, the city can never be larger. In three or four sentences, say what is "
    "wrong and what she should check.",
    answer_name="advice",
    points=[
        "It says that a fitted ceiling is not a measured limit, however close the fit.",
        "It tells her to refit with other censuses, or another curve, and watch the ceiling move.",
        "It names something that the curve leaves out, such as migration or a new boundary.",
    ],
    model_answer="The ceiling is a constant of a fitted curve, not a measured limit of land or "
    "water, and a close fit to the past does not make it reliable. She should refit without the "
    "first census and without the last, and try another curve, to see how far the ceiling "
    "moves. The curve also knows nothing of births, deaths, migration or boundary changes, so she "
    "should compare it with a projection that does. It is safer to plan for a range at a stated "
    "date, and to revise the plan after each census.",
    hints=[
        "What happened to Bangladesh's ceiling when the window or the curve changed? What does a "
        "curve through totals leave out?"
    ],
)

which_line = FaultHunt(
    name="which_line",
    title="Find the fault",
    question="A made-up city follows P = K / (1 + e^(α + βt)), in thousands, with K = {top}, α = "
    "{alpha} and β = −0.045. Here t is the years since 1981. This worksheet projects it to {year}.",
    given={"top": 900, "alpha": 1.25, "year": 2041},
    vary=lambda draw: {
        "top": jitter(draw, 900, 0.2),
        "alpha": jitter(draw, 1.25, 0.15, 2),
        "year": int(draw.integers(2031, 2052)),
    },
    lines=[
        Line(
            "power",
            "The power, α + βt",
            lambda alpha, year: alpha - 0.045 * (year - 1981),
            Mistake(
                "That counts t from 1991, not from 1981.",
                lambda alpha, year: alpha - 0.045 * (year - 1991),
            ),
            decimals=3,
        ),
        Line(
            "room",
            "Room per person",
            lambda power: np.exp(power),
            Mistake("That is 10 to the power, not e to the power.", lambda power: 10**power),
            decimals=4,
        ),
        Line(
            "people",
            "Population, in thousands",
            lambda top, room: top / (1 + room),
            Mistake(
                "That is K × (1 − room). Divide K by 1 plus the room.",
                lambda top, room: top * (1 - room),
            ),
            decimals=1,
        ),
    ],
    faulty="power",
    hints=[
        "Find t first. The room per person is e to the power of the line above it. In Python, "
        "that is `np.exp`."
    ],
)

progress = Progress(
    "03",
    next_on_the_curve,
    which_line,
    three_point_ceiling,
    no_ceiling,
    advise_a_planner,
    when_the_ceiling_vanishes,
    start_and_ceiling,
    task=task,
    retired=[find_the_fault],
)
