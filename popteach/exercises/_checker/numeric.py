"""Exercises whose answers are numbers: a calculation, a whole table, or a function to write."""

import math
import re
import textwrap
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from types import FrameType
from typing import Any, NamedTuple

import numpy as np

from popteach._core.errors import InputError
from popteach.exercises._checker import table_answers
from popteach.exercises._checker.answers import Answer, to_numbers
from popteach.exercises._checker.diagnosis import UNKNOWN
from popteach.exercises._checker.exercise import Exercise, Given, Option
from popteach.exercises._checker.feedback import Feedback
from popteach.exercises._checker.function_trials import described, try_function
from popteach.exercises._checker.literals import assignments, figure
from popteach.exercises._checker.marking import NumberMarking, mark
from popteach.exercises._checker.methods import Method, body_of, call, inputs_of


class Mistake(NamedTuple):
    """A usual wrong method, and what to say to a student who uses it."""

    message: str
    method: Method


@dataclass(kw_only=True, eq=False, repr=False)
class _Numeric(Exercise):
    """Each method is a function of the inputs, and names only those that it needs."""

    solve: Method
    mistakes: Sequence[Mistake]
    meaning: str  # one sentence for a right answer, true for any inputs
    working: Method | None = None  # Markdown with the numbers in it; it may also name `answer`
    also_right: Sequence[Method] = ()
    relative: float = 1e-3
    absolute: float = 0.0
    _latest: tuple[Given, NumberMarking] | None = field(default=None, init=False)

    def _marking(self, given: Given) -> NumberMarking:
        """The latest is kept, since a draw is tested for fairness and then marked."""
        if self._latest is None or self._latest[0] is not given:
            self._latest = given, self._scheme(given)
        return self._latest[1]

    def _results(self, method: Method, given: Given) -> tuple[float, ...]:
        return to_numbers(call(method, given))

    def _scheme(self, given: Given) -> NumberMarking:
        return NumberMarking(
            [self._results(method, given) for method in (self.solve, *self.also_right)],
            [(self._results(method, given), text) for text, method in self.mistakes],
            self.meaning,
            self.relative,
            self.absolute,
        )

    def _solution(self, given: Given) -> str:
        answer = call(self.solve, given)
        if self.working:
            steps = call(self.working, {**given, "answer": answer})
        else:
            steps = "\n".join(f"{n}. {hint}" for n, hint in enumerate(self.hints, start=1))
        body = body_of(self.solve)
        code = f"\n\nIn Python:\n\n```python\n{self._as_typed(body, given)}\n```" if body else ""
        return f"{steps}\n\n{self._result(answer)}{code}"

    def _result(self, answer: Any) -> str:
        return f"The answer is **{', '.join(map(figure, to_numbers(answer)))}**. {self.meaning}"

    def _as_typed(self, body: str, given: Given) -> str:
        """The body of `solve`, as a student would write it in the exercise's cell."""
        return re.sub(r"^( *)return ", rf"\1{self.answer_name} = ", body, flags=re.MULTILINE)


@dataclass(kw_only=True, eq=False, repr=False)
class Calculation(_Numeric):
    """The answer is a number, or several in order."""

    scaffold: str = ""  # lines to complete, in place of `answer = ...`
    labels: Sequence[str] = ()  # what each of several numbers is, to name its answer box

    def _starter(self, given: Given) -> str:
        return f"{assignments(given)}\n\n{self.scaffold or f'{self.answer_name} = ...'}".lstrip()

    def _interpret(self, value: Any, given: Given) -> Answer:
        return Answer(numbers=to_numbers(value))

    def _scheme(self, given: Given) -> NumberMarking:
        scheme = super()._scheme(given)
        if self.labels and len(self.labels) != (count := len(scheme.right[0])):
            raise InputError(
                f"{self.name} has {len(self.labels)} labels, and its answer has {count} numbers. "
                "Give a list with one label for each number."
            )
        return scheme

    def _judge(self, value: Any, given: Given, cell: FrameType) -> Feedback:
        """A student who changed the inputs in the cell is marked on those too."""
        feedback = super()._judge(value, given, cell)
        if feedback.outcome != "wrong":
            return feedback
        with suppress(Exception), np.errstate(all="ignore"):  # the new inputs may be anything
            theirs = {name: cell.f_locals.get(name, given[name]) for name in given}
            changed = [n for n in inputs_of(self.solve) if _differ(theirs[n], given[n])]
            if changed:
                second = mark(self._read(value, theirs), self._marking(theirs))
                is_known = any(feedback.message == text for text, _ in self.mistakes)
                if second.outcome == "correct" or (second.message != UNKNOWN and not is_known):
                    names = " and ".join(f"`{name}`" for name in changed)
                    self._last_given = theirs
                    note = f"You changed {names}, so this was marked on your own numbers."
                    return Feedback(second.outcome, f"{note} {second.message}")
        return feedback

    def _vote(self) -> tuple[str, list[Option]]:
        marking = self._marking(self.given)
        if len(marking.right[0]) != 1:
            return super()._vote()
        (right,) = marking.right[0]
        allowed = max(self.absolute, self.relative * abs(right), 1e-6)
        decimals = max(0, -math.floor(math.log10(2 * allowed)))
        slips = [(numbers[0], reason) for numbers, reason in marking.mistakes if len(numbers) == 1]
        # Nobody votes for a number of quite another size, so those come last.
        slips.sort(key=lambda slip: not abs(right) / 12 <= abs(slip[0]) <= abs(right) * 12)
        results = sorted([(right, self.meaning), *slips[:3]])
        if all(number == round(number) for number, _ in results):
            decimals = 0
        options = [
            Option(f"{number:,.{decimals}f}".replace("-", "−"), reason, number == right)
            for number, reason in results
        ]
        return self._asked(self.given), options


@dataclass(kw_only=True, eq=False, repr=False)
class TableCalculation(Calculation):
    """The answer is a Series, a DataFrame or a matrix, and each of its cells is checked."""

    def _layout(self, given: Given) -> table_answers.Layout:
        return table_answers.layout_of(call(self.solve, given))

    def _interpret(self, value: Any, given: Given) -> Answer:
        return Answer(numbers=table_answers.table_numbers(value, self._layout(given)))

    def _results(self, method: Method, given: Given) -> tuple[float, ...]:
        return table_answers.table_numbers(call(method, given), self._layout(given))

    def _scheme(self, given: Given) -> NumberMarking:
        cells = table_answers.cell_names(call(self.solve, given))
        return replace(super()._scheme(given), cells=cells)

    def _result(self, answer: Any) -> str:
        return f"{table_answers.markdown_table(answer)}\n\n{self.meaning}"


@dataclass(kw_only=True, eq=False, repr=False)
class FunctionTask(_Numeric):
    """The answer is a function called `answer_name`, whose arguments are `given`, in order.

    It is tried on `given`, and then with each of `other_cases` laid over that.
    """

    other_cases: Sequence[Given] = field(default_factory=list)

    def _cases(self, given: Given) -> Sequence[Given]:
        return [given, *({**given, **case} for case in self.other_cases)]

    def _results(self, method: Method, given: Given) -> tuple[float, ...]:
        return to_numbers([call(method, case) for case in self._cases(given)])

    def _scheme(self, given: Given) -> NumberMarking:
        cases = self._cases(given)
        trials = [(len(to_numbers(call(self.solve, case))), described(case)) for case in cases]
        return replace(super()._scheme(given), cases=len(cases), trials=trials)

    def _starter(self, given: Given) -> str:
        return (
            f"# Inputs to try your function on. It is also tried on others.\n{assignments(given)}"
            f"\n\n\n{self._as_typed('return ...', given)}\n\n"
        )

    def _interpret(self, value: Any, given: Given) -> Answer:
        return try_function(value, self.answer_name, self._cases(given))

    def _as_typed(self, body: str, given: Given) -> str:
        return f"def {self.answer_name}({', '.join(given)}):\n{textwrap.indent(body, '    ')}"


def _differ(theirs: Any, ours: Any) -> bool:
    return assignments({"": theirs}) != assignments({"": ours})
