"""Draws the copies of a quiz, in a form that can be answered without Python."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

from popteach.classroom._questions.choosing import Chosen, Part
from popteach.exercises._checker.diagnosis import Numbers
from popteach.exercises._checker.exercise import Given, Option
from popteach.exercises._checker.fault_hunt import FaultHunt
from popteach.exercises._checker.literals import assignments
from popteach.exercises._checker.marking import NumberMarking
from popteach.exercises._checker.numeric import Calculation, FunctionTask, TableCalculation
from popteach.exercises._checker.table_answers import Layout
from popteach.exercises._checker.task import Step, Task
from popteach.exercises._checker.verbal import Choice

_BY_HAND = "**Write no code here.** Work out what the function should return for these inputs."
_CODE = re.compile(r"\s*In Python:\s*```python\n.*?```", re.DOTALL)
_TRIES_FOR_NEW_NUMBERS = 8


@dataclass(frozen=True)
class Item:
    """What takes one answer. With neither `marking` nor `options`, the answer is in words."""

    title: str
    points: float
    asked: str  # Markdown, as is `working`
    working: str
    marking: NumberMarking | None = None
    layout: Layout | None = None  # if the numbers make a table
    labels: Sequence[str] = ()  # if they make a list
    options: Sequence[Option] = ()


@dataclass(frozen=True)
class Problem:
    """One question of one copy: an exercise's single item, or a task's story and steps."""

    chosen: Chosen
    inputs: Given
    items: list[Item]
    numbers: str  # the same for two copies only if they ask the same

    @property
    def is_task(self) -> bool:
        return isinstance(self.chosen.exercise, Task)


def copies_of(chosen: Sequence[Chosen], count: int, seed: int) -> Iterator[list[Problem]]:
    """No copy repeats another's numbers, until an exercise runs out of new ones."""
    seen: dict[str, set[str]] = {each.name: set() for each in chosen}
    for copy in range(count):
        problems = []
        for each in chosen:
            has_run_out = len(seen[each.name]) < copy
            with each.guarded():
                for attempt in range(1 if has_run_out else _TRIES_FOR_NEW_NUMBERS):
                    given = each.draw(seed, f"copy {copy + 1}, attempt {attempt}")
                    if (numbers := assignments(given)) not in seen[each.name]:
                        break
                items = [_item(part, each.points[part.name], given) for part in each.parts]
            seen[each.name].add(numbers)
            shown = given if isinstance(each.exercise, Task | Calculation | FunctionTask) else {}
            problems.append(Problem(each, shown, items, numbers))
        yield problems


def _item(part: Part, points: float, given: Given) -> Item:
    exercise, kind = part.exercise, part.kind
    values = exercise._values(given) if isinstance(exercise, Step) else given
    if isinstance(kind, Choice):
        options = list(kind._lettered(values).values())
        return Item(kind.title, points, kind._asked(values), "", options=options)
    if isinstance(kind, FunctionTask):
        exercise = kind = _by_hand(kind)
    working, marking = kind._solution(values), exercise._marking(given)
    return Item(
        kind.title,
        points,
        kind._asked(values),
        _CODE.sub("", working) if getattr(kind, "working", None) else working,
        _unambiguous(marking) if isinstance(marking, NumberMarking) else None,
        kind._layout(values) if isinstance(kind, TableCalculation) else None,
        kind.labels if isinstance(kind, Calculation) else (),
    )


def _by_hand(task: FunctionTask) -> Calculation:
    shared = [each.name for each in fields(Calculation) if each.init and hasattr(task, each.name)]
    changed: dict[str, Any] = {
        "question": f"{task.question}\n\n{_BY_HAND}",
        "answer_name": "answer",
    }
    return Calculation(**{name: getattr(task, name) for name in shared} | changed)


def _unambiguous(marking: NumberMarking) -> NumberMarking:
    """Without slips that could not be typed into the boxes, or be told from another result."""

    def telling(slips: Sequence[tuple[Numbers, str]], rivals: list[Numbers]) -> list:
        return [
            (numbers, message)
            for numbers, message in slips
            if len(numbers) == len(marking.right[0])
            and not any(marking.near(numbers, rival) for rival in rivals if rival is not numbers)
        ]

    rivals = [*marking.right, *(numbers for numbers, _ in marking.mistakes)]
    mistakes, carried = telling(marking.mistakes, rivals), telling(marking.carried, rivals)
    return replace(marking, mistakes=mistakes, carried=carried)


def one_cell(marking: NumberMarking, place: int) -> NumberMarking:
    """The scheme for one of several numbers, on its own."""
    alone = replace(
        marking,
        right=[[numbers[place]] for numbers in marking.right if len(numbers) > place],
        mistakes=[([numbers[place]], message) for numbers, message in marking.mistakes],
        carried=[([numbers[place]], message) for numbers, message in marking.carried],
    )
    return _unambiguous(alone)


def allowance(marking: NumberMarking, number: float) -> float:
    """By how much an answer may miss this number."""
    return max(marking.relative * abs(number), marking.absolute)


def keeps_its_order(problem: Problem) -> bool:
    """The lines of a worksheet must not be shuffled."""
    return isinstance(problem.chosen.exercise, FaultHunt)
