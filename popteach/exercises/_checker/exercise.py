"""What every kind of exercise has in common."""

import random
import re
import sys
import textwrap
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from types import FrameType
from typing import Any, NamedTuple

import numpy as np

from popteach.exercises._checker import kernel, saved_progress
from popteach.exercises._checker.answers import Answer, read_answer
from popteach.exercises._checker.feedback import Feedback, Note
from popteach.exercises._checker.marking import Marking, NumberMarking, mark
from popteach.exercises._checker.python_errors import CARET, uses_caret

Given = Mapping[str, Any]

MOST_DRAWS = 200


class Option(NamedTuple):
    """An option, and why it is right or wrong. Options are shuffled, so name no letters."""

    text: str
    reason: str
    right: bool = False


def module_name(lesson: str) -> str:
    return f"lesson{lesson}" if lesson.isdigit() else lesson


def is_a_draw(draw: Any) -> bool:
    return isinstance(draw, int) and draw >= 0


@dataclass(kw_only=True, eq=False, repr=False)
class Exercise(ABC):
    """A question with its inputs. `vary` draws other plausible values for some of `given`."""

    name: str
    title: str
    question: str  # Markdown; it names the inputs, and the starter cell gives their values
    in_python: str = ""  # said after the question, but only where the answer is typed as Python
    hints: Sequence[str]
    given: Given = field(default_factory=dict)
    vary: Callable[[np.random.Generator], Given] | None = None
    answer_name: str = "answer"
    _lesson: str = field(default="", init=False)
    _last_given: Given | None = field(default=None, init=False)
    _hints_shown: int = field(default=0, init=False)

    def __repr__(self) -> str:
        return f"Exercise {self.name}: use .check(answer), .hint(), .solution() or .again()"

    def check(self, answer: Any = ..., *, draw: int = 0) -> Feedback:
        """Say whether the answer is right and, if the slip is a usual one, what it is.

        `draw` tells which fresh numbers were set. `again()` writes it for you.
        """
        if not is_a_draw(draw):
            return Feedback("unanswered", "Leave `draw=` as it was written: a whole number.")
        cell = sys._getframe(1)
        self._last_given = self._given_for(draw)
        feedback = self._judge(answer, self._last_given, cell)
        if feedback.outcome == "wrong" and uses_caret(kernel.source_of_cell(cell)):
            feedback = Feedback("wrong", CARET)
        if self._lesson and feedback.outcome != "unanswered":
            saved_progress.record(self._full_name, feedback.outcome, draw)
        return feedback

    def hint(self) -> Note:
        """One more hint each time."""
        self._hints_shown = min(self._hints_shown + 1, len(self.hints))
        shown = enumerate(self.hints[: self._hints_shown], start=1)
        return Note("\n\n".join(f"**Hint {n} of {len(self.hints)}.** {text}" for n, text in shown))

    def solution(self) -> Note:
        """The answer, with its working, for the numbers that you last had."""
        return Note(self._solution(self._last_given or self.given))

    def again(self) -> Note:
        """The same exercise with fresh numbers, in a cell of its own."""
        # A cell that holds nothing else becomes the exercise, so that Run All adds no more cells.
        asking = kernel.source_of_cell(sys._getframe(1)).strip()
        return self._set_afresh(in_place=bool(re.fullmatch(r"[\w.]+\.again\(\)", asking)))

    def _set_afresh(self, *, in_place: bool) -> Note:
        draw = random.SystemRandom().randrange(1, 1_000_000)
        self._last_given = given = self._given_for(draw)
        self._hints_shown = 0
        module = module_name(self._lesson)
        owner = f"{module}.{self.name}" if module else self.name
        # The cell carries its question, because this note is lost at the next run.
        lines = self._statement(given).replace("**", "").splitlines()
        question = [f"# {part}" for line in lines for part in textwrap.wrap(line, 88)]
        imports = [f"from popteach.exercises import {module}\n"] if module else []
        check = f"{owner}.check({self.answer_name}, draw={draw})"
        cell = "\n".join([*question, *imports, self._starter(given), check])
        kernel.offer_cell(cell, in_place=in_place)
        where = "the cell above, which now holds the exercise" if in_place else "the new cell below"
        return Note(
            f"**{self.title}.** {self._statement(given)}\n\n"
            f"Click {where}, and answer there. Once it has run, `{owner}.hint()` gives help.\n\n"
            f"<details><summary>If you see no such cell, copy this one</summary>\n\n"
            f"```python\n{cell}\n```\n\n</details>"
        )

    @property
    def _full_name(self) -> str:
        return f"{self._lesson}.{self.name}"

    @abstractmethod
    def _marking(self, given: Given) -> Marking:
        """The marking scheme for these inputs."""

    @abstractmethod
    def _starter(self, given: Given) -> str:
        """Code for the student to complete, which binds `answer_name`."""

    @abstractmethod
    def _interpret(self, value: Any, given: Given) -> Answer:
        """Read what the student handed in, or raise `Unreadable`."""

    @abstractmethod
    def _solution(self, given: Given) -> str:
        """The answer for these inputs and its working, in Markdown."""

    def _asked(self, given: Given) -> str:
        """The question alone, as it is put on paper or in a web page, in Markdown."""
        return self.question

    def _statement(self, given: Given) -> str:
        """The question as it is put in a notebook."""
        return f"{self._asked(given)}\n\n{self.in_python}".strip()

    def _vote(self) -> tuple[str, list[Option]]:
        """The question as it is put to a lecture room, and the options to vote on."""
        raise ValueError(f"{self.name} has no options. Vote on a choice, or on a single number.")

    def _judge(self, value: Any, given: Given, cell: FrameType) -> Feedback:
        return mark(self._read(value, given), self._marking(given))

    def _read(self, value: Any, given: Given) -> Answer:
        """Whatever was handed in, as plain data. This never raises."""
        return read_answer(value, lambda value: self._interpret(value, given))

    def _given_for(self, draw: int) -> Given:
        return self._draw(np.random.default_rng(draw)) if draw else self.given

    def _draw(self, generator: np.random.Generator) -> Given:
        """Inputs for one student, on which each known mistake can be told from the answer."""
        if self.vary is None:
            return self.given
        for _ in range(MOST_DRAWS):
            given = {**self.given, **self.vary(generator)}
            if self._is_fair(given):
                return given
        raise RuntimeError(f"No draw of {self.name} separates its mistakes from its answer.")

    def _is_fair(self, given: Given) -> bool:
        marking = self._marking(given)
        return not isinstance(marking, NumberMarking) or marking.is_fair()
