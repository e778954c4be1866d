"""What must hold of every exercise of every lesson."""

import re
import sys
from importlib import import_module
from importlib.util import find_spec

import numpy as np
import pandas as pd
import pytest

from popteach.exercises._checker.catalogue import exercises_of, lessons, retired_of, task_of
from popteach.exercises._checker.exercise import module_name
from popteach.exercises._checker.marking import mark
from popteach.exercises._checker.methods import call
from popteach.exercises._checker.numeric import Calculation, FunctionTask
from popteach.exercises._checker.verbal import Choice, OpenQuestion

LESSONS = [*lessons(), *(["primer"] if find_spec("popteach.exercises.primer") else [])]
every_lesson = pytest.mark.parametrize("lesson", LESSONS, ids=module_name)
PYTHON_WORDS = re.compile(r"Series|DataFrame|\b([Pp]rint|[Ll]oop)\b|\b(np|pd)\.|\w\[|`\.\w|\.\w+\(")


class Hostile:
    def __getattr__(self, name):
        raise RuntimeError(name)

    def __repr__(self):
        raise RuntimeError("repr")


JUNK = [
    None, "", "twelve", "<b>", b"1", True, [], [[1, 2], [3]],
    [None], {}, {"a": "b"}, {1, 2}, (..., 1), pd.DataFrame({"a": [1], "b": ["c"]}),
    float("nan"), float("inf"), 10**400, 1e308, 2j, object(), Hostile(), print, pd, range(10**12),
    pd.Series(dtype=float), pd.Series(["a"]), pd.Series([pd.NA]),
    np.zeros((300, 300)), np.array(["a"]), lambda: 1, lambda *_: None, lambda *_: 1 / 0,
    lambda *_: "text", lambda *_: sys.exit(1),
]  # fmt: skip


def handed_in(exercise, method, given):
    """What a student who used `method` would pass to `check`."""

    def function(*arguments):
        return call(method, dict(zip(given, arguments, strict=True)))

    return function if isinstance(exercise, FunctionTask) else function(*given.values())


def every(lesson, kind=object):
    return [each for each in (*exercises_of(lesson), *retired_of(lesson)) if isinstance(each, kind)]


def numeric(lesson):
    return every(lesson, Calculation | FunctionTask)


def run(*sources, **names):
    cell = {"np": np, "pd": pd, **names}
    for source in sources:
        exec(source, cell)
    return cell


def code_of(solution):
    return solution.split("```python\n")[-1].split("```")[0]


def assert_marks_its_methods(check, exercise, given):
    for method in (exercise.solve, *exercise.also_right):
        assert check(handed_in(exercise, method, given)).outcome == "correct", exercise
    assert len(exercise.mistakes) >= 2, exercise
    for message, method in exercise.mistakes:
        feedback = check(handed_in(exercise, method, given))
        assert feedback.outcome == "wrong" and message in feedback.message, (exercise, message)


@every_lesson
def test_a_lesson_lists_its_exercises_under_their_names(lesson):
    module = import_module(f"popteach.exercises.{module_name(lesson)}")
    names = [each.name for each in every(lesson)]
    assert sorted(module.__all__) == sorted(["progress", *names, *["task"] * bool(task_of(lesson))])
    assert all(getattr(module, each.name) is each for each in every(lesson))


@every_lesson
def test_solutions_pass_and_each_mistake_gets_its_own_message(lesson):
    for exercise in numeric(lesson):
        assert_marks_its_methods(exercise.check, exercise, exercise.given)


@every_lesson
def test_a_shown_solution_has_its_working_and_runs_in_the_students_cell(lesson):
    for exercise in numeric(lesson):
        given = exercise._given_for(1)
        cell = run(exercise._starter(given), code_of(exercise._solution(given)))
        assert exercise.check(cell[exercise.answer_name], draw=1).outcome == "correct", exercise
        assert "np.float64" not in exercise._solution(given), exercise


@every_lesson
def test_students_get_numbers_of_their_own(lesson):
    for exercise in numeric(lesson):
        answers = set()
        for seed in range(4):
            given = exercise._draw(np.random.default_rng(seed))
            answer = exercise._read(handed_in(exercise, exercise.solve, given), given)
            assert mark(answer, exercise._marking(given)).outcome == "correct", exercise
            answers.add(answer)
        assert len(answers) >= 3, exercise


@every_lesson
def test_each_option_has_a_reason_and_one_is_right(lesson):
    for exercise in every(lesson, Choice):
        assert exercise._is_fair(exercise.given), exercise
        for draw in (0, 1, 2):
            letters = exercise._lettered(exercise._given_for(draw))
            replies = [exercise.check(f"({key.upper()}) ", draw=draw) for key in letters]
            assert [reply.outcome for reply in replies].count("correct") == 1, exercise
            assert all(reply.message for reply in replies), exercise


@every_lesson
def test_the_starter_is_unanswered_and_junk_never_raises_or_passes(lesson):
    steps = task_of(lesson)._steps if task_of(lesson) else []
    for exercise in [*every(lesson), *steps]:
        cell = run(exercise._starter(exercise._given_for(0)))
        assert repr(exercise.check(cell[exercise.answer_name])) == "Not answered yet.", exercise
        for junk in JUNK if exercise in every(lesson)[:1] else JUNK[::5]:
            feedback = exercise.check(junk)
            assert feedback.outcome in ("wrong", "unanswered"), exercise
            assert "<b><" not in feedback._repr_html_()
        assert exercise.hints[0] in exercise.hint().text


@every_lesson
def test_an_open_question_takes_sentences_and_not_noise(lesson):
    steps = task_of(lesson)._steps if task_of(lesson) else []
    for exercise in every(lesson, OpenQuestion) + [s.part for s in steps[-1:]]:
        assert exercise.check("asdf " * 20).outcome == "wrong"
        reply = exercise.check(exercise.model_answer)
        assert reply.outcome == "written"
        assert all(point in reply.message for point in exercise.points)
        assert exercise.model_answer in exercise.solution().text


@every_lesson
def test_a_question_makes_sense_without_python_and_its_boxes_have_names(lesson):
    task = task_of(lesson)
    asked = [(each, each.given, each.given) for each in exercises_of(lesson)]
    if task:
        asked += [(step.part, step._values(task._given), task._given) for step in task._steps]
    for exercise, given, inputs in asked:
        if lesson != "primer" and not isinstance(exercise, FunctionTask):
            question = exercise._asked(given)
            assert not PYTHON_WORDS.search(question), exercise
            # A page shows the inputs by name, but no earlier answer's variable and no function.
            columns = [name for each in given.values() for name in getattr(each, "columns", [])]
            assert set(re.findall("`(.+?)`", question)) <= {*inputs, *columns}, exercise
            for hint in exercise.hints:
                words = hint.partition("In Python")[0]
                assert words and not PYTHON_WORDS.search(words), (exercise, hint)
        assert exercise.in_python in exercise._statement(given)
        if type(exercise) is Calculation and len(exercise._marking(given).right[0]) > 1:
            assert exercise.labels, exercise


@pytest.mark.parametrize("lesson", [n for n in LESSONS if task_of(n)], ids=module_name)
@pytest.mark.parametrize("draw", [1, 0])
def test_a_task_can_be_done_from_its_solutions_and_tells_each_slip(lesson, draw):
    task = task_of(lesson)
    inputs = dict(zip(task._given, task.inputs(draw=draw), strict=True))
    assert isinstance(inputs["place"], str) and next(iter(inputs)) == "place"
    cell = run(**inputs)
    for step in task._steps:
        if isinstance(step.part, Calculation):
            assert_marks_its_methods(step.check, step.part, step._values(task._in_hand))
            assert step.part.working, step
            exec(code_of(step.solution().text), cell)
            assert step.check(cell[step.answer_name]).outcome == "correct", step
