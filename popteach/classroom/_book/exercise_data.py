"""What a page needs to mark an exercise with no Python, as plain data for `static/exercises.js`.

An edition is an exercise with one set of numbers. The first is the lesson's own, and the others,
which are drawn here, are its fresh numbers.
"""

import json
import re
import warnings
from collections.abc import Sequence
from dataclasses import asdict
from html import escape
from typing import Any

import numpy as np

from popteach.classroom._book.exercise_inputs import inputs_html, named_numbers
from popteach.classroom._questions.shown_inputs import label
from popteach.exercises._checker.exercise import Exercise, Given
from popteach.exercises._checker.literals import assignments
from popteach.exercises._checker.methods import call, inputs_of
from popteach.exercises._checker.numeric import Calculation, TableCalculation
from popteach.exercises._checker.table_answers import labelled
from popteach.exercises._checker.task import Step, Task, _shaped_like
from popteach.exercises._checker.verbal import Choice, OpenQuestion

Data = dict[str, Any]

FRESH_EXERCISES, FRESH_TASKS = 6, 2
MOST_FOLLOWED = 60  # numbers of a step. A larger one, such as a Leslie matrix, is mostly zeros
_TASK_BYTES = 85_000  # a task with large tables gets fewer fresh editions
_IN_PYTHON = "\n\nIn Python:\n\n"


def part_of(exercise: Exercise, given: Given) -> tuple[Exercise, Given]:
    """The ordinary exercise within a task's step, with its inputs."""
    if isinstance(exercise, Step):
        return exercise.part, exercise._values(given)
    return exercise, given


def kind_of(part: Exercise) -> str | None:
    """None for a function, which cannot be marked without Python."""
    kinds = {Calculation: "numbers", Choice: "choice", OpenQuestion: "words"}
    return next((name for kind, name in kinds.items() if isinstance(part, kind)), None)


def exercise_editions(exercise: Exercise) -> list[Given]:
    if not (exercise.vary or isinstance(exercise, Choice)):
        return [exercise.given]
    draws = [exercise._given_for(draw) for draw in range(FRESH_EXERCISES + 1)]
    return list({assignments(given): given for given in draws}.values())


def task_editions(task: Task) -> list[Given]:
    draws = [task._draw(np.random.default_rng(draw + 1)) for draw in range(FRESH_TASKS)]
    return [task._given, *draws]


def exercise_data(exercise: Exercise, editions: Sequence[Given]) -> Data:
    part, _ = part_of(exercise, editions[0])
    kind = kind_of(part)
    data: Data = {"kind": kind, "title": exercise.title}
    if kind == "numbers":
        data["inPercent"] = asks_for_percent(exercise.question)
    if isinstance(part, OpenQuestion):
        data["points"] = list(part.points)
    if isinstance(exercise, Step):
        earlier = [step for step, _ in exercise._earlier() if exercise._rests_on(step)]
        data |= {"step": exercise.number, "restsOn": [step.number for step in earlier]}
    return data | _packed([_edition(exercise, given, kind) for given in editions])


def task_data(task: Task, editions: Sequence[Given]) -> list[Data]:
    """The data of the task itself, and then of each step."""
    inputs = _packed([{"parts": {"inputs": task_inputs(given)}} for given in editions])
    every = [inputs, *(exercise_data(step, editions) for step in task._steps)]
    room = _TASK_BYTES - len(task_inputs(editions[0]))
    while len(as_json(every).encode()) > room and len(inputs["fresh"]) > 1:
        for data in every:
            data["fresh"].pop()
    return every


def as_json(data: Any) -> str:
    """Safe inside a `script` element."""
    text = json.dumps(data, ensure_ascii=False, separators=(",", ":"), allow_nan=False)
    return text.replace("</", "<\\/").replace("<!", "\\u003c!")


def asks_for_percent(question: str) -> bool:
    """Whether a typed `3.1%` means 3.1 or 0.031. The page says which it took."""
    words = re.sub(r"`[^`]*`", "", question.lower())
    sentences = re.split(r"(?<=[.?])\s+", words)
    first = next((n for n, sentence in enumerate(sentences) if sentence.endswith("?")), 0)
    asked = " ".join(sentences[first:])
    return bool(re.search(r"per ?cent|(?<!\d)%", asked)) and "fraction" not in asked


def shown_inputs(exercise: Exercise, given: Given) -> str:
    if not isinstance(exercise, Calculation):
        return ""
    if exercise._lesson == "primer":  # whose questions are about the Python itself
        return f"<pre>{escape(assignments(given))}</pre>".replace("\n", "&#10;")
    return inputs_html(given)


def task_inputs(given: Given) -> str:
    tables = inputs_html({name: value for name, value in given.items() if name != "place"})
    return f'<p class="task-place">{escape(given["place"])}</p>{tables}'


def solution_of(exercise: Exercise, given: Given) -> tuple[str, str]:
    """The working, and the code, which is the same for any numbers."""
    working, lead, code = exercise._solution(given).partition(_IN_PYTHON)
    return working, lead + code


def _edition(exercise: Exercise, given: Given, kind: str | None) -> Data:
    part, values = part_of(exercise, given)
    edition: Data = {
        "parts": {
            "question": _html(exercise._asked(given)),
            "inputs": shown_inputs(exercise, given),
            "working": _html(solution_of(exercise, given)[0]),
        }
    }
    if kind and (marking := part._marking(values)):
        edition["marking"] = asdict(marking)
    if isinstance(part, Choice):
        options = part._lettered(values).items()
        edition["options"] = {letter: _html(option.text) for letter, option in options}
    if kind and isinstance(part, Calculation):
        edition |= {"boxes": _boxes(part, values), "names": named_numbers(given)}
        if isinstance(exercise, Step):
            edition["slopes"] = _slopes(exercise, part, values)
            edition["marking"]["carried"] = _carried(exercise, given, values)
    return edition


def _carried(step: Step, given: Given, values: Given) -> list[list[float]]:
    """This step done rightly after each usual slip of a step that it rests on."""
    with warnings.catch_warnings(action="ignore", category=UserWarning):  # slips are implausible
        results = [
            step._result_from(
                given, {part.answer_name: _shaped_like(values[part.answer_name], slip)}
            )
            for earlier, part in step._earlier()
            if step._rests_on(earlier)
            for slip, _ in part._marking(values).mistakes
            if len(slip) == np.size(values[part.answer_name])
        ]
    return [[float(f"{number:.7g}") for number in result] for result in results if result]


def _slopes(step: Step, part: Calculation, values: Given) -> dict[int, list[list[float]]]:
    """By earlier step: how far this step's numbers move for each unit of each of that one's.

    With them a page can follow a reader's own earlier answers, as the notebook does. That is exact
    for sums and products, and near enough for any small difference, such as rounding.
    """
    right, slopes = np.array(part._results(part.solve, values)), {}
    used, typed = set(inputs_of(part.solve)), dict(values)
    for earlier, earlier_part in reversed(step._earlier()):
        name = earlier_part.answer_name
        if name not in used:
            continue
        if np.size(values[name]) > MOST_FOLLOWED:  # too many slopes, so look through it
            used |= set(inputs_of(earlier_part.solve))
            del typed[name]
            continue
        numbers = np.array(earlier_part._results(earlier_part.solve, values))
        if len(numbers) != np.size(values[name]):
            continue
        rows = []
        for nudges in np.diag(np.maximum(1e-6 * abs(numbers), 1e-9)):
            nudged = _shaped_like(values[name], (numbers + nudges).tolist())
            result = step._result_from(typed, {name: nudged}) or ()
            moves = np.subtract(result, right) if len(result) == len(right) else 0 * right
            row = np.trim_zeros(moves / nudges.sum(), "b")
            rows.append([float(f"{slope:.5g}") or 0 for slope in row])
        slopes[earlier.number] = rows
    return slopes


def _boxes(part: Calculation, values: Given) -> Data:
    """The labels of the answer's boxes. A large matrix has too many zeros to type."""
    answer = call(part.solve, values)
    if not (isinstance(part, TableCalculation) or hasattr(answer, "loc") or _is_matrix(answer)):
        return {"corner": "", "rows": list(part.labels), "columns": [], "isList": True}
    table = labelled(answer)
    return {
        "corner": label(table.index.name or ""),
        "rows": [label(row) for row in table.index],
        "columns": [label(column) for column in table.columns] if table.ndim == 2 else [],
        "emptyIsZero": table.size > MOST_FOLLOWED and bool(np.mean(table.to_numpy() == 0) > 0.5),
    }


def _is_matrix(answer: Any) -> bool:
    return isinstance(answer, np.ndarray) and answer.ndim == 2


def _html(markdown: str) -> str:
    from popteach.classroom._slides.prose import markdown_html  # which needs the extra

    return re.sub(r'(href="[^":]*)\.(ipynb|md)\b', r"\1.html", markdown_html(markdown)).strip()


def _packed(editions: Sequence[Data]) -> Data:
    """The first edition's words are in the page already, and the others hold only what differs."""
    first, *others = editions
    return {"first": first | {"parts": {}}, "fresh": [_changes(first, each) for each in others]}


def _changes(old: Any, new: Any) -> Any:
    """`new`, with None for whatever is as in `old`."""
    if old == new and new != 0:  # a 0 is shorter than a null
        return None
    if isinstance(old, dict) and isinstance(new, dict):
        return {key: _changes(old.get(key), value) for key, value in new.items()}
    if isinstance(old, list | tuple) and isinstance(new, list | tuple) and len(old) == len(new):
        return [_changes(*pair) for pair in zip(old, new, strict=True)]
    return new
