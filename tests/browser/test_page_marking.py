"""The book's answer boxes, with no book built: their verdicts, and how they read what is typed."""

import json
from itertools import product
from pathlib import Path

import numpy as np
import pytest

from popteach.classroom._book import exercise_data as data
from popteach.exercises._checker.answers import Answer
from popteach.exercises._checker.catalogue import exercises_of, lessons, task_of
from popteach.exercises._checker.exercise import module_name
from popteach.exercises._checker.marking import NumberMarking, mark
from popteach.exercises._checker.methods import call
from popteach.exercises._checker.numeric import FunctionTask
from popteach.exercises._checker.task import Step, _shaped_like

pytestmark = pytest.mark.browser
pytest.importorskip("mdit_py_plugins", reason="the book extra is not installed")

STATIC = Path(data.__file__).with_name("static")
VERDICTS = """text => {
    const [stored, probes] = JSON.parse(text);
    const editions = stored.map(marking.editions);
    const boxes = stored.map((data, step) =>
        editions[step].map(edition => data.kind && answerBoxes[data.kind](data, edition)));
    return JSON.stringify(probes.map(([edition, entries]) => {
        const steps = editions.map(each => ({edition: each[edition]}));
        return entries.map(([step, typed]) => {
            const box = boxes[step][edition];
            box.fill(typed);
            const {outcome, message} = Object.assign(steps[step], box.judge(steps));
            return [outcome, message];
        }).at(-1);
    }));
}"""
READ = """([typed, inPercent]) => {
    try {
        return typedNumbers.readOne(typed, {inPercent, names: {sex_ratio: 1.05}});
    } catch (error) {
        if (error instanceof typedNumbers.Unreadable) return error.message;
        throw error;
    }
}"""
WORDS = ["", "...", "asdf " * 20, "aa bb cc dd ee ff gg h", "aa bb cc dd ee ff gg hh"]
WORDS += ["人口增长很快", "人口增长很快因为出生的孩子比去世的老人多得多"]


@pytest.fixture(scope="module")
def page(browser):
    with browser.new_page() as tab:
        for name in ("typed-numbers", "marking", "answer-boxes"):
            tab.add_script_tag(path=STATIC / f"{name}.js")
        yield tab


def number_probes(scheme, generator):
    """Right answers and slips as they are, and with a generator rescaled, rounded and mixed."""
    right = np.array(scheme.right[0])
    known = [*scheme.right, *(numbers for numbers, _ in scheme.mistakes)]
    for numbers in map(np.array, known):
        yield numbers
        if generator is None:
            continue
        for factor in generator.choice([-1, 5, 10, 100, 1000, 1e6], 3, replace=False):
            yield numbers * factor if generator.random() < 0.5 else numbers / factor
        for digits in (2, 3):
            yield [float(f"{number:.{digits}g}") for number in numbers]
        allowed = np.maximum(scheme.relative * abs(numbers), scheme.absolute)
        for slack in (1, -1.001, 4, 30):
            yield numbers + slack * allowed * generator.choice([1, 1, 0], len(numbers))
        if len(numbers) == len(right) > 1:
            yield np.where(generator.random(len(right)) < 0.5, numbers, right)
            yield numbers + right - np.array(known[generator.integers(len(known))]).flat[0]
    yield from ([*right, 7], [right[0] / 4, right[0] * 3 / 4], [1, 2, 3], [5000, 6000])


def probes(exercise, given, generator):
    """What is typed into the boxes, with what Python says to it."""
    part, values = data.part_of(exercise, given)
    scheme = part._marking(values)
    if not isinstance(scheme, NumberMarking):
        for text in scheme.reasons if scheme else [*WORDS, part.model_answer]:
            yield [text], part._judge(text, values, None)
        return
    for probe in number_probes(scheme, generator):
        numbers = tuple(map(float, probe))
        typed = list(map(repr, numbers))
        if len(numbers) != len(scheme.right[0]):
            typed = ["; ".join(typed)]
        if len(numbers) > 1 or len(scheme.right[0]) == 1:  # or else boxes are merely empty
            yield typed, mark(Answer(numbers=numbers), scheme)


def is_a_count(step, given):
    """It moves in jumps, and the page follows it only through true rounding: see docs/book.md."""
    slopes = data._slopes(step, step.part, step._values(given)).values()
    return bool(slopes) and not any(any(row) for rows in slopes for row in rows)


def chained_probes(step, given):
    """An earlier step is answered with a slip, or barely rightly, and this one builds on that."""
    values = step._values(given)
    for earlier, part in step._earlier():
        right = values[part.answer_name]
        if not step._rests_on(earlier):
            continue
        scheme = part._marking(values)
        rounded = [
            n + 0.9 * max(scheme.relative * abs(n), scheme.absolute) for n in scheme.right[0]
        ]
        own = step.part._results(step.part.solve, values)
        if is_a_count(step, given):
            tries = (np.round(scheme.right[0], decimals).tolist() for decimals in range(12))
            rounded = next(each for each in tries if scheme.near(each, scheme.right[0]))
        for numbers in [rounded, *(slip for slip, _ in scheme.mistakes[:2])]:
            is_too_large = numbers is rounded and np.size(right) > data.MOST_FOLLOWED
            if is_too_large or len(numbers) != np.size(right):
                continue
            result = step._result_from(given, {part.answer_name: _shaped_like(right, numbers)})
            if not result or len(result) != len(own):
                continue
            for answer in (
                [result] if numbers is rounded else [result, np.add(result, 1e7).tolist()]
            ):
                earlier._judge(_shaped_like(right, numbers), given, None)
                value = _shaped_like(call(step.part.solve, values), answer)
                python = step._judge(value, given, None)
                earlier._handed_in = step._handed_in = None
                entries = [(earlier.number - 1, numbers), (step.number - 1, answer)]
                yield [(at, [repr(float(n)) for n in each]) for at, each in entries], python


def assert_same_verdicts(page, exercises, editions):
    """`exercises` are the steps of a task, or one exercise."""
    stored = [data.exercise_data(exercise, editions) for exercise in exercises]
    cases, generator = [], np.random.default_rng(0)
    for (at, exercise), (edition, given) in product(enumerate(exercises), enumerate(editions)):
        if not stored[at]["kind"]:
            assert isinstance(exercise, FunctionTask)
            continue
        alone = probes(exercise, given, None if edition else generator)
        found = [([(at, typed)], python) for typed, python in alone]
        is_chained = isinstance(exercise, Step) and stored[at]["kind"] == "numbers"
        if is_chained and (not edition or is_a_count(exercise, given)):
            found += chained_probes(exercise, given)
        assert {"correct", "written"} & {python.outcome for _, python in found}, exercise
        cases += [(exercise, edition, entries, python) for entries, python in found]
    said = page.evaluate(VERDICTS, data.as_json([stored, [case[1:3] for case in cases]]))
    for (exercise, *probe, python), verdict in zip(cases, json.loads(said), strict=True):
        assert verdict == [python.outcome, python.message], (exercise._full_name, probe)


@pytest.mark.parametrize(
    "lesson",
    [
        pytest.param(lesson, marks=[] if lesson in ("00", "06") else pytest.mark.thorough)
        for lesson in [*lessons(), "primer"]
    ],
    ids=module_name,
)
def test_the_page_gives_the_verdicts_that_python_gives(page, lesson):
    for exercise in exercises_of(lesson):
        assert_same_verdicts(page, [exercise], data.exercise_editions(exercise))
    if task := task_of(lesson):
        task.inputs()  # forgets what other tests handed in
        assert_same_verdicts(page, task._steps, data.task_editions(task)[:2])


@pytest.mark.parametrize(("right", "typed"), [(125, 120), (125, 130), (135, 140), (-0.125, -0.12)])
def test_an_exact_half_is_rounded_as_python_rounds_it(page, right, typed):
    scheme = NumberMarking([(right,)], [], "", 1e-3, 0)
    verdict = page.evaluate("each => marking.judgeNumbers(...each)", [vars(scheme), [typed]])
    assert verdict == vars(scheme.judge([typed]))


def test_numbers_and_sums_are_read_as_people_type_them(page):
    meanings = {
        8915: [
            "8915",
            " 8,915 ",
            "8 915",
            "8\u202f915",
            "8'915",
            "৮৯১৫",
            "৮,৯১৫",
            "٨٬٩١٥",
            "８９１５",
        ],
        1234567.5: ["1,234,567.5", "1.234.567,5", "1 234 567,5", "12,34,567.5", "1.2345675e6"],
        -3.1: ["−3.1", "–3,1", "- 3.1", "-(3.1)", "[-3.1]", "-۳٫۱"],
        0.915: ["0,915", ".915", ",915", "91.5%", "91,5 %", "915E-3"],
        2110.5175: ["2275*0.9277", "2,275 × 0.9277", "=2275 x 0,9277", "2275 ÷ (1/0.9277)"],
        2060: ["2000*(1+3%)", "2000 + 100 - 40", "2.06 * 10³", "4120 * 2⁻¹"],
        -512: ["-2^3^2", "-2**9", "-1024/4*2"],
        2: ["ln(e^2)", "np.log(exp(2))", "log10(100)", "√4", "SQRT(4)", "2.", "2.1 / sex_ratio"],
    }
    for value, ways in meanings.items():
        for typed in ways:
            assert page.evaluate(READ, [typed, False])["value"] == pytest.approx(value), typed


def test_whatever_is_not_a_plain_number_is_shown_as_it_was_read(page):
    for typed, in_percent, value, reading in [
        ("8.915", False, 8.915, ""),
        ("8,915", False, 8915, "8915 (the comma marks thousands)"),
        ("1,234 * 0,5", False, 0.617, "1.234 × 0.5 = 0.617 (the comma marks decimals)"),
        ("8,91", False, 8.91, "8.91"),
        ("100 200", False, 100200, "100200"),
        ("−3.1", False, -3.1, "−3.1"),
        ("3.1%", True, 3.1, "3.1%"),
        ("3.1%", False, 0.031, "3.1% = 0.031"),
        ("5/200*100%", True, 2.5, "5 / 200 × 100% = 2.5%"),
        ("log(1)-sex_ratio", False, -1.05, "ln(1) − 1.05 = −1.05"),
    ]:
        read = page.evaluate(READ, [typed, in_percent])
        assert (read["value"], read["reading"]) == (value, reading)


def test_what_cannot_be_read_is_refused_and_not_guessed_or_run(page):
    for typed in [
        "1,2,3", "1.2.3", "12 34", "1234 567", "1,234,56", "1.5 200", "1½", "3·1", "8915 thousand",
        "5k", "2(3)", "ln 2", "(1", "1)", "1+", "1/0", "ln(-1)", "1e999", "0x", "0x1F", "=", "%",
        "alert(1)", "constructor", "__proto__", "<b>1</b>", "(" * 5000,
    ]:  # fmt: skip
        assert isinstance(page.evaluate(READ, [typed, False]), str), typed


@pytest.mark.parametrize(
    ("question", "is_percent"),
    [
        ("What is the gain, as a percent of `before`?", True),
        ("What is the rate? Give it in percent a year.", True),
        ("It grows by 2 percent a year. How many people will it have?", False),
        ("The errors are in percent. What share is under 5%?", False),
    ],
)
def test_a_percent_sign_is_read_by_what_the_question_asks_for(question, is_percent):
    assert data.asks_for_percent(question) == is_percent
