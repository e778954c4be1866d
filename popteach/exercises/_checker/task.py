"""A lesson's task: the whole method on fresh data, in steps that build on one another."""

import copy
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from types import FrameType
from typing import Any

import numpy as np

from popteach._core.errors import InputError
from popteach.exercises._checker.answers import Answer, Unreadable
from popteach.exercises._checker.diagnosis import Numbers
from popteach.exercises._checker.exercise import MOST_DRAWS, Exercise, Given, is_a_draw
from popteach.exercises._checker.feedback import Feedback, Note
from popteach.exercises._checker.marking import Marking, NumberMarking, mark
from popteach.exercises._checker.methods import call, inputs_of
from popteach.exercises._checker.numeric import Calculation
from popteach.exercises._checker.verbal import Choice, OpenQuestion

_FOR_OTHER_DATA = (
    "For other data, change `draw=0` in the task's first cell to any other whole number. Then run "
    "that cell and each step again."
)


class Task:
    """The whole method, on data that the lesson did not use. `inputs()` gives the data."""

    def __init__(
        self,
        *,
        title: str,
        story: str,
        load: Callable[[], Given],
        vary: Callable[[np.random.Generator], Given],
        steps: Sequence[Calculation | Choice | OpenQuestion],
        needs_python: Sequence[Calculation] = (),
    ) -> None:
        # A step's methods may name the inputs, and the `answer_name` of any step before it.
        self._title, self._story, self._load, self._vary = title, story, load, vary
        self._steps = [Step.of(self, number, part) for number, part in enumerate(steps, start=1)]
        self._needs_python = needs_python  # the steps that are too long for a calculator
        self._in_hand: Given | None = None

    def __repr__(self) -> str:
        return f"Task: {self._title}. Use .inputs(), then .step(1).check(answer)"

    def inputs(self, *, draw: int = 0) -> tuple[Any, ...]:
        """The task's data. Any `draw` but 0 gives other data, and the steps are marked on that."""
        if not is_a_draw(draw):
            raise InputError(f"draw is {draw!r}. Give a whole number, 0 or more.")
        self._in_hand = self._draw(np.random.default_rng(draw)) if draw else self._given
        for step in self._steps:
            step._handed_in = step._last_given = None
        return tuple(copy.deepcopy(list(self._in_hand.values())))

    def step(self, number: int) -> Exercise:
        """One step, counted from 1, with `check(answer)`, `hint()` and `solution()`."""
        if number not in range(1, len(self._steps) + 1):
            raise InputError(f"There is no step {number!r}. They run from 1 to {len(self._steps)}.")
        return self._steps[number - 1]

    def again(self) -> Note:
        """How to do the task on other data."""
        return Note(_FOR_OTHER_DATA)

    @cached_property
    def _given(self) -> Given:
        return self._load()

    def _draw(self, generator: np.random.Generator) -> Given:
        for _ in range(MOST_DRAWS):
            given = {**self._given, **self._vary(generator)}
            if all(step._is_fair(given) for step in self._steps):
                return given
        raise RuntimeError(f"No draw of {self._title} separates its mistakes from its answers.")


@dataclass(kw_only=True, eq=False, repr=False)
class Step(Exercise):
    """An ordinary exercise, the `part`, within a task. Here `given` means the task's inputs."""

    task: Task
    number: int
    part: Calculation | Choice | OpenQuestion
    _handed_in: Numbers | None = field(default=None, init=False)
    _was_accepted: bool = field(default=False, init=False)

    @classmethod
    def of(cls, task: Task, number: int, part: Calculation | Choice | OpenQuestion) -> "Step":
        same = {key: getattr(part, key) for key in ("title", "question", "hints", "answer_name")}
        return cls(name=f"task.{part.name}", task=task, number=number, part=part, **same)

    def solution(self) -> Note:
        return Note(self._solution(self._given_for(0)))

    def again(self) -> Note:
        return self.task.again()

    def _given_for(self, draw: int) -> Given:
        return self.task._in_hand or self.task._given

    def _values(self, given: Given, instead: Mapping[str, Any] | None = None) -> Given:
        """The inputs and the earlier steps' right results, or what stands `instead` of some."""
        values = {**given, **(instead or {})}
        for _, part in self._earlier():
            if part.answer_name not in values:
                values[part.answer_name] = call(part.solve, values)
        return values

    def _earlier(self) -> list[tuple["Step", Calculation]]:
        steps = self.task._steps[: self.number - 1]
        return [(step, step.part) for step in steps if isinstance(step.part, Calculation)]

    def _asked(self, given: Given) -> str:
        return self.part._asked(self._values(given))

    def _statement(self, given: Given) -> str:
        return self.part._statement(self._values(given))

    def _starter(self, given: Given) -> str:
        return self.part._starter({})

    def _interpret(self, value: Any, given: Given) -> Answer:
        return self.part._interpret(value, self._values(given))

    def _solution(self, given: Given) -> str:
        return self.part._solution(self._values(given))

    def _is_fair(self, given: Given) -> bool:
        return self.part._is_fair(self._values(given))

    def _marking(self, given: Given) -> Marking:
        """The part's scheme, with what each usual slip of an earlier step leads to here."""
        marking = self.part._marking(self._values(given))
        if not isinstance(marking, NumberMarking):
            return marking
        carried = []
        for step, part in self._earlier():
            for _, method in part.mistakes:
                slipped = {part.answer_name: call(method, step._values(given))}
                result = self._result_from(given, slipped)
                known = [*marking.right, *(numbers for numbers, _ in marking.mistakes)]
                if result and not any(marking.near(result, other) for other in known):
                    carried.append((result, _carried_message([step])))
        return replace(marking, carried=carried)

    def _judge(self, value: Any, given: Given, cell: FrameType) -> Feedback:
        """Here the student's own earlier answers are known, so any slip can be followed."""
        values = self._values(given)
        if not isinstance(self.part, Calculation):
            return self.part._judge(value, values, cell)
        answer, marking = self.part._read(value, values), self.part._marking(values)
        feedback = mark(answer, marking)
        if feedback.outcome == "wrong" and answer.numbers and isinstance(marking, NumberMarking):
            feedback = self._followed(answer.numbers, marking, given) or feedback
        self._handed_in, self._was_accepted = answer.numbers, feedback.outcome == "correct"
        return feedback

    def _followed(self, numbers: Numbers, marking: NumberMarking, given: Given) -> Feedback | None:
        """The verdict on wrong numbers, if the student's earlier answers bear on it."""
        values = self._values(given)
        theirs, wrong_steps = {}, []
        for step, part in self._earlier():
            right = values[part.answer_name]
            if step._handed_in is not None and len(step._handed_in) == np.size(right):
                theirs[part.answer_name] = _shaped_like(right, step._handed_in)
                if not step._was_accepted and self._rests_on(step):
                    wrong_steps.append(step)
        result = self._result_from(given, theirs)
        if theirs and result and marking.near(numbers, result):
            if wrong_steps:
                return Feedback("wrong", _carried_message(wrong_steps))
            return Feedback("correct", marking.meaning)  # only their rounding has built up
        if wrong_steps:  # the answer may hold two slips, so naming one would be a guess
            number = wrong_steps[0].number
            return Feedback("wrong", f"This builds on step {number}. Put that step right first.")
        return None

    def _rests_on(self, other: "Step") -> bool:
        used = inputs_of(self.part.solve) if isinstance(self.part, Calculation) else ()
        direct = [step for step, part in self._earlier() if part.answer_name in used]
        return any(step is other or step._rests_on(other) for step in direct)

    def _result_from(self, given: Given, instead: Mapping[str, Any]) -> Numbers | None:
        """This step done rightly on other earlier results, if it can be done on them at all."""
        if isinstance(self.part, Calculation):
            errors = (Unreadable, ArithmeticError, LookupError, TypeError, ValueError)
            with suppress(*errors, AttributeError), np.errstate(all="ignore"):
                return self.part._results(self.part.solve, self._values(given, instead))
        return None


def _carried_message(steps: Sequence[Step]) -> str:
    return (
        f"Your method in this step is right. The result is wrong only because it builds on step "
        f"{steps[0].number}. Put that step right, then run this one again."
    )


def _shaped_like(right: Any, numbers: Numbers) -> Any:
    """The student's numbers in the form of the right result: a number, a list or a table."""
    if np.ndim(right) == 0:
        return numbers[0]
    if isinstance(right, list | tuple):
        return list(numbers)
    return 0 * right + np.reshape(numbers, np.shape(right))
