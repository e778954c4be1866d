"""Lesson 07: the second cycle, and variants."""

import numpy as np
import pandas as pd

from popteach.exercises._checker.exercise import Given
from popteach.exercises._checker.numeric import Calculation, FunctionTask, Mistake
from popteach.exercises._checker.progress import Progress
from popteach.exercises._checker.variation import jitter
from popteach.exercises._checker.verbal import Choice, OpenQuestion, Option
from popteach.exercises._tasks.fertility_decline import task

__all__ = [
    "between_variants",
    "crude_death_rate",
    "find_the_slip",
    "good_enough",
    "largest_variant",
    "like_with_like",
    "progress",
    "prorate_fertility",
    "task",
]


def _prorated(old_rates: pd.Series, target_tfr: float) -> pd.Series:
    old_tfr = 5 * old_rates.sum()
    return old_rates * target_tfr / old_tfr


_RATES = pd.Series([0.135, 0.192, 0.135, 0.083, 0.041, 0.016, 0.003], range(15, 50, 5))

prorate_fertility = FunctionTask(
    name="prorate_fertility",
    title="Prorate the rates",
    question="Write a function that gets fertility rates by five-year age group and a target TFR. "
    "It returns a Series of rates with the same age pattern and that TFR. Do not round them.",
    given={"old_rates": _RATES, "target_tfr": 2.4},
    other_cases=[{"old_rates": 1.5 * _RATES, "target_tfr": 3.2}],
    vary=lambda generator: {"target_tfr": jitter(generator, 2.2, 0.25, 2)},
    answer_name="rates_for_target",
    solve=_prorated,
    mistakes=[
        Mistake(
            "Those rates add up to the target. The TFR is five times their sum.",
            lambda old_rates, target_tfr: old_rates * target_tfr / old_rates.sum(),
        ),
        Mistake(
            "The factor is upside down. Divide the target by the old TFR.",
            lambda old_rates, target_tfr: old_rates * 5 * old_rates.sum() / target_tfr,
        ),
        Mistake(
            "That works only when the old TFR is 3.025. Find it from the rates that you are given.",
            lambda old_rates, target_tfr: old_rates * target_tfr / 3.025,
        ),
        Mistake(
            "That is the factor k. Now multiply each rate by it.",
            lambda old_rates, target_tfr: target_tfr / (5 * old_rates.sum()),
        ),
        Mistake(
            "Brackets are missing: divide by the whole of `(5 * old_rates.sum())`.",
            lambda old_rates, target_tfr: old_rates * target_tfr / 5 * old_rates.sum(),
        ),
        Mistake(
            "That multiplies by the target alone. Divide by the old TFR too.",
            lambda old_rates, target_tfr: old_rates * target_tfr,
        ),
    ],
    working=lambda old_rates, target_tfr, answer: (
        f"The old TFR is 5 × {old_rates.sum():.3f} = {5 * old_rates.sum():.3f}, so k = "
        f"{target_tfr} / {5 * old_rates.sum():.3f} = {target_tfr / 5 / old_rates.sum():.4f}.\n\n"
        f"At 15–19 the new rate is k × {old_rates[15]} = {answer[15]:.4f}, and so on."
    ),
    hints=["Find the TFR of the old rates.", "Multiply each rate by the target over that TFR."],
    meaning="Prorating changes how many children women have, but not the ages at which they do.",
)


def _death_rate(people_start: int, people_end: int, deaths_in_cycle: int) -> float:
    mean_people = (people_start + people_end) / 2
    return 1000 * deaths_in_cycle / 5 / mean_people


crude_death_rate = Calculation(
    name="crude_death_rate",
    title="A cycle's death rate",
    question="These are the accounts of a made-up five-year cycle, in thousands. What is its crude "
    "death rate, per 1,000 people a year, to one decimal?",
    given={"people_start": 40_000, "people_end": 46_000, "deaths_in_cycle": 2580},
    vary=lambda generator: {
        "people_end": jitter(generator, 46_000, 0.03),
        "deaths_in_cycle": jitter(generator, 2580, 0.25),
    },
    answer_name="per_thousand",
    solve=_death_rate,
    mistakes=[
        Mistake(
            "That counts the deaths of five years. A crude rate is for one year.",
            lambda people_start, people_end, deaths_in_cycle: (
                5 * _death_rate(people_start, people_end, deaths_in_cycle)
            ),
        ),
        Mistake(
            "That divides by the people at the start. Use the mean of the start and the end.",
            lambda people_start, deaths_in_cycle: 200 * deaths_in_cycle / people_start,
        ),
        Mistake(
            "That divides by the people at the end. Use the mean of the start and the end.",
            lambda people_end, deaths_in_cycle: 200 * deaths_in_cycle / people_end,
        ),
        Mistake(
            "That divides by the start and the end added together. Use their mean.",
            lambda people_start, people_end, deaths_in_cycle: (
                _death_rate(people_start, people_end, deaths_in_cycle) / 2
            ),
        ),
        Mistake(
            "Take one year's deaths, and divide by the mean population, not by the first.",
            lambda people_start, deaths_in_cycle: 1000 * deaths_in_cycle / people_start,
        ),
        Mistake(
            "Only the people at the end were halved. Put brackets round the sum.",
            lambda people_start, people_end, deaths_in_cycle: _death_rate(
                2 * people_start, people_end, deaths_in_cycle
            ),
        ),
    ],
    working=lambda people_start, people_end, deaths_in_cycle, answer: (
        f"Deaths a year = {deaths_in_cycle:,} / 5 = {deaths_in_cycle / 5:,.1f}.\n\n"
        f"Mean population = ({people_start:,} + {people_end:,}) / 2 = "
        f"{(people_start + people_end) / 2:,.0f}.\n\n"
        f"Rate = 1,000 × {deaths_in_cycle / 5:,.1f} / {(people_start + people_end) / 2:,.0f} = "
        f"{answer:.1f}."
    ),
    hints=["Find one year's deaths.", "Divide by the mean population, and multiply by 1,000."],
    meaning="Nobody assumed this rate. It follows from the survival ratios and the ages.",
    absolute=0.06,
)


def _ratio_used(worksheet: pd.DataFrame) -> float:
    cohort = worksheet["start"].shift(1)
    gap = worksheet["end"] - cohort * worksheet["ratio"].shift(1)
    wrong_age = gap.abs().idxmax()
    return worksheet.loc[wrong_age, "end"] / cohort.loc[wrong_age]


_MEN = pd.Series([6120, 5480, 4710, 4050, 3390, 2760], range(25, 55, 5))
_RATIOS = pd.Series([0.9840, 0.9809, 0.9753, 0.9658, 0.9508, 0.9277], _MEN.index)


def _worksheet(men: pd.Series, mistyped_age: int, slip: float) -> Given:
    typed = _RATIOS + slip * (_RATIOS.index == mistyped_age)
    end = (men * typed).shift(1, fill_value=1.1 * men.iloc[0]).round().astype(np.int64)
    return {"worksheet": pd.DataFrame({"start": men, "ratio": _RATIOS, "end": end})}


def _wrong_age(worksheet: pd.DataFrame) -> int:
    expected = (worksheet["start"] * worksheet["ratio"]).shift(1)
    return int((worksheet["end"] - expected).abs().idxmax())


def _slip_worked(worksheet: pd.DataFrame, answer: float) -> str:
    age = _wrong_age(worksheet)
    men, ratio = worksheet["start"][age - 5], worksheet["ratio"][age - 5]
    written = worksheet["end"][age]
    return (
        f"Each row follows from the row above, except {age}–{age + 4}. That should be {men:,} × "
        f"{ratio} = {men * ratio:,.0f}, but it reads {written:,}.\n\n"
        f"So the ratio that was typed is {written:,} / {men:,} = {answer:.4f}."
    )


find_the_slip = Calculation(
    name="find_the_slip",
    title="Find the slip",
    question="`worksheet` is part of a made-up five-year projection, in thousands, with the ratio "
    "out of each age. The first row is right. One other figure in `end` was worked out with a "
    "mistyped ratio. Which ratio was typed? Give it to three decimals or more.",
    given=_worksheet(_MEN, 35, -0.04),
    vary=lambda generator: _worksheet(
        jitter(generator, _MEN, 0.05),
        int(generator.choice(_MEN.index[:-1])),
        -0.01 * generator.integers(1, 6),
    ),
    answer_name="typed_ratio",
    solve=_ratio_used,
    mistakes=[
        Mistake(
            "You found the row, and that is the ratio it should have used. Which did it use?",
            lambda worksheet: worksheet["ratio"].shift(1)[_wrong_age(worksheet)],
        ),
        Mistake(
            "You found the row. But those men were one group younger at the start.",
            lambda worksheet: (worksheet["end"] / worksheet["start"])[_wrong_age(worksheet)],
        ),
        Mistake(
            "That is the figure that should stand in `end`. Which ratio gives the one that does?",
            lambda worksheet: (
                (worksheet["start"] * worksheet["ratio"]).shift(1).round()[_wrong_age(worksheet)]
            ),
        ),
        Mistake("That is the age of the wrong figure. Now find the ratio behind it.", _wrong_age),
        Mistake(
            "You found the row, but that is the ratio out of it. Divide its `end` by the `start` "
            "one row higher.",
            lambda worksheet: worksheet["ratio"][_wrong_age(worksheet)],
        ),
    ],
    working=_slip_worked,
    hints=[
        "Multiply each `start` by its `ratio`, and compare the result with the `end` one row "
        "lower. Where is the gap over 1? In Python, `.shift(1)` moves the results down one row.",
        "Divide the wrong figure by the men that it came from, one row higher.",
    ],
    meaning="Running a formula backward shows which input was really used.",
    absolute=0.0007,
)


def _percent_error(
    projected_total: float, growth_rate: float, months: int, adjusted: float
) -> float:
    on_census_day = projected_total * np.exp(growth_rate * months / 12)
    return 100 * (on_census_day - adjusted) / adjusted


like_with_like = Calculation(
    name="like_with_like",
    title="Like with like",
    question="A made-up projection began from an adjusted count. It gives `projected_total` "
    "millions, growing at the exponential `growth_rate`. A census comes `months` later. What is "
    "the projection's error in percent, to one decimal? Too high is positive.",
    given={
        "projected_total": 51.9,
        "growth_rate": 0.021,
        "months": 8,
        "enumerated": 47.6,
        "adjusted": 49.8,
    },
    vary=lambda generator: {
        "projected_total": jitter(generator, 52.5, 0.02, 1),
        "months": int(generator.integers(5, 11)),
    },
    answer_name="percent_error",
    solve=_percent_error,
    also_right=[
        # With the projection for census day rounded as the inputs are.
        lambda projected_total, growth_rate, months, adjusted: _percent_error(
            round(projected_total * np.exp(growth_rate * months / 12), 1), 0, 0, adjusted
        )
    ],
    mistakes=[
        Mistake(
            "The right count, but the dates differ. Move the projection to census day.",
            lambda projected_total, adjusted: 100 * (projected_total / adjusted - 1),
        ),
        Mistake(
            "The right date. But the base included the people whom its census missed.",
            lambda projected_total, growth_rate, months, enumerated: _percent_error(
                projected_total, growth_rate, months, enumerated
            ),
        ),
        Mistake(
            "Two things differ: the kind of count, and the date. Match both before you compare.",
            lambda projected_total, enumerated: 100 * (projected_total / enumerated - 1),
        ),
        Mistake(
            "The growth rate is for a year. Turn the months into years.",
            lambda projected_total, growth_rate, months, adjusted: _percent_error(
                projected_total, growth_rate, 12 * months, adjusted
            ),
        ),
        Mistake(
            "That divides by the projection. An error is a percent of the census.",
            lambda projected_total, growth_rate, months, adjusted: (
                100 - 100 * adjusted / (projected_total * np.exp(growth_rate * months / 12))
            ),
        ),
    ],
    working=lambda projected_total, growth_rate, months, adjusted, answer: (
        f"On census day the projection is {projected_total} × exp({growth_rate} × {months} / 12) = "
        f"{adjusted * (1 + answer / 100):.2f} million.\n\nIts base was adjusted, so use that "
        f"count: {adjusted * (1 + answer / 100):.2f} / {adjusted} − 1 = {answer:+.1f}%."
    ),
    hints=[
        "Grow the projection for `months / 12` years.",
        "An adjusted base leads to an adjusted result. Take (projection − census) / census × 100.",
    ],
    meaning="Only what is left after matching the date and the kind of count is the projection's "
    "own error.",
    absolute=0.06,
)


def _gap(births_if_high: float, high_tfr: float, low_tfr: float, child_ratios: pd.Series) -> float:
    # The mothers are the same in both variants, so births are in proportion to the TFR.
    fewer_births = births_if_high * (1 - low_tfr / high_tfr)
    return fewer_births * child_ratios["birth"] * child_ratios["0-4"]


between_variants = Calculation(
    name="between_variants",
    title="The distance between two variants",
    question="Two made-up variants differ only in their TFR from 2030: `high_tfr` or `low_tfr`, "
    "with the same age pattern. The high one has `births_if_high` thousand births in 2030–2035. "
    "`child_ratios` holds the survival ratios out of birth and out of each age, for both sexes "
    "together. How many fewer children aged 5–9 has the low variant in 2040, in thousands?",
    given={
        "births_if_high": 14_800,
        "high_tfr": 2.6,
        "low_tfr": 1.8,
        "child_ratios": pd.Series({"birth": 0.936, "0-4": 0.984, "5-9": 0.993}),
    },
    vary=lambda generator: {
        "births_if_high": jitter(generator, 14_800, 0.2),
        "low_tfr": jitter(generator, 1.8, 0.12, 2),
    },
    answer_name="fewer_children",
    solve=_gap,
    mistakes=[
        Mistake(
            "That is the gap in births. Not all of those children would have lived to 2040.",
            lambda births_if_high, high_tfr, low_tfr: births_if_high * (1 - low_tfr / high_tfr),
        ),
        Mistake(
            "That is the gap at ages 0–4 in 2035. Carry it one cycle further.",
            lambda births_if_high, high_tfr, low_tfr, child_ratios: (
                _gap(births_if_high, high_tfr, low_tfr, child_ratios) / child_ratios["0-4"]
            ),
        ),
        Mistake(
            "That is one cycle too many. The ratio out of 5–9 leads to ages 10–14.",
            lambda births_if_high, high_tfr, low_tfr, child_ratios: (
                _gap(births_if_high, high_tfr, low_tfr, child_ratios) * child_ratios["5-9"]
            ),
        ),
        Mistake(
            "Each ratio leads out of its age. The first cycle takes these children out of birth.",
            lambda births_if_high, high_tfr, low_tfr, child_ratios: (
                births_if_high * (1 - low_tfr / high_tfr) * child_ratios.iloc[1:].prod()
            ),
        ),
        Mistake(
            "Those are the low variant's children. The question asks for the gap.",
            lambda births_if_high, high_tfr, low_tfr, child_ratios: (
                births_if_high * low_tfr / high_tfr * child_ratios.iloc[:2].prod()
            ),
        ),
        Mistake(
            "Those are the high variant's children. The question asks for the gap.",
            lambda births_if_high, child_ratios: births_if_high * child_ratios.iloc[:2].prod(),
        ),
        Mistake(
            "That skips the first cycle, in which the newborns' ratio applies.",
            lambda births_if_high, high_tfr, low_tfr, child_ratios: (
                _gap(births_if_high, high_tfr, low_tfr, child_ratios) / child_ratios["birth"]
            ),
        ),
    ],
    working=lambda births_if_high, high_tfr, low_tfr, child_ratios, answer: (
        f"The low variant has {births_if_high:,} × (1 − {low_tfr} / {high_tfr}) = "
        f"{births_if_high * (1 - low_tfr / high_tfr):,.0f} fewer births.\n\nTo be 5–9 in 2040 they "
        f"must survive two cycles: {births_if_high * (1 - low_tfr / high_tfr):,.0f} × "
        f"{child_ratios['birth']} × {child_ratios['0-4']} = {answer:,.0f}."
    ),
    hints=[
        "Children aged 5–9 in 2040 were born in 2030–2035.",
        "Every rate is multiplied by the same factor, so the births are too.",
        "Carry the missing births through two cycles: out of birth, then out of 0–4.",
    ],
    meaning="A gap between variants is born at the foot of the pyramid, and climbs with its "
    "cohort.",
    absolute=0.5,
)

largest_variant = Choice(
    name="largest_variant",
    title="The largest variant",
    question="Four projections start from the same base, with no migration. Which gives the "
    "largest population after one cycle?",
    options=[
        Option(
            "Fertility and mortality both stay constant.",
            "This is often called the high variant, but another has more survivors and no fewer "
            "births.",
        ),
        Option(
            "Fertility stays constant and mortality falls.",
            "Births stay high and more people survive. Falling mortality always adds people.",
            right=True,
        ),
        Option(
            "Fertility falls and mortality stays constant.",
            "That is the smallest: fewer births, and no extra survivors.",
        ),
        Option(
            "Fertility and mortality both fall.",
            "The two changes pull in opposite directions, so this is neither largest nor smallest.",
        ),
    ],
    hints=["For each change, ask whether it adds people or takes them away."],
)

good_enough = OpenQuestion(
    name="good_enough",
    title="A close total",
    question="A ten-year projection comes within about 1% of the census total. An official says: "
    '"Then we can trust it for the number of school places too." Reply in three or four sentences, '
    "and say what you would check.",
    hints=["Can a total be right while its parts are wrong? Which parts does a school need?"],
    points=[
        "It says that errors at different ages can cancel in the total.",
        "It says that children under 10 rest on the assumption about fertility.",
        "It would compare the school ages themselves with the census, like with like.",
    ],
    model_answer="A close total does not show that the ages are right, because errors can cancel. "
    "Too few births can be hidden by too many adults, for example when emigration is left out. "
    "After ten years, all children under 10 come from the fertility assumption, so they are among "
    "the least certain figures. I would compare the school ages with the census, on the same date "
    "and with the same adjustment for undercount.",
)

progress = Progress(
    "07",
    prorate_fertility,
    crude_death_rate,
    largest_variant,
    like_with_like,
    between_variants,
    good_enough,
    find_the_slip,
    task=task,
)
