"""Exercises that ask for judgement: a choice among options, or an answer in words."""

from collections.abc import Sequence
from dataclasses import dataclass
from string import ascii_lowercase
from types import FrameType
from typing import Any

import numpy as np

from popteach.exercises._checker.answers import Answer, Unreadable
from popteach.exercises._checker.exercise import Exercise, Given, Option
from popteach.exercises._checker.feedback import Feedback
from popteach.exercises._checker.marking import ChoiceMarking, mark

FEWEST_WORDS = 8
FEWEST_CHARACTERS = 15  # for Chinese, Thai and other scripts that put no space between words


@dataclass(kw_only=True, eq=False, repr=False)
class Choice(Exercise):
    """The answer is the letter of the one right option."""

    options: Sequence[Option]
    answer_name: str = "choice"

    def _lettered(self, given: Given) -> dict[str, Option]:
        order = given.get("order", range(len(self.options)))
        return {ascii_lowercase[place]: self.options[option] for place, option in enumerate(order)}

    def _draw(self, generator: np.random.Generator) -> Given:
        return {"order": generator.permutation(len(self.options)).tolist()}

    def _statement(self, given: Given) -> str:
        lines = [f"- **({key})** {option.text}" for key, option in self._lettered(given).items()]
        return "\n".join([super()._statement(given), "", *lines])

    def _vote(self) -> tuple[str, list[Option]]:
        return self._asked(self.given), list(self._lettered(self.given).values())

    def _starter(self, given: Given) -> str:
        return f"{self.answer_name} = ...  # a letter, in quotes"

    def _interpret(self, value: Any, given: Given) -> Answer:
        if not isinstance(value, str):
            raise Unreadable(f"Give one letter, in quotes: {', '.join(self._lettered(given))}.")
        return Answer(text=value)

    def _marking(self, given: Given) -> ChoiceMarking:
        options = self._lettered(given)
        (right,) = [letter for letter, option in options.items() if option.right]
        return ChoiceMarking(right, {letter: option.reason for letter, option in options.items()})

    def _solution(self, given: Given) -> str:
        return "\n".join(
            f"- **({letter}) {'Right' if option.right else 'No'}.** {option.reason}"
            for letter, option in self._lettered(given).items()
        )


@dataclass(kw_only=True, eq=False, repr=False)
class OpenQuestion(Exercise):
    """The answer is a few sentences, which the student checks against the `points`."""

    model_answer: str
    points: Sequence[str] = ()

    def _starter(self, given: Given) -> str:
        return f'{self.answer_name} = """..."""'

    def _interpret(self, value: Any, given: Given) -> Answer:
        if not isinstance(value, str):
            raise Unreadable("Write a few sentences between the quotation marks.")
        words = {word for word in value.lower().split() if len(word) > 1}
        unspaced = {sign for sign in value if "\u0e00" <= sign <= "\u109f" or sign >= "\u3040"}
        if len(words) < FEWEST_WORDS and len(unspaced) < FEWEST_CHARACTERS:
            raise Unreadable("That is too short. Write a few whole sentences, with a reason.")
        return Answer(text=value)

    def _marking(self, given: Given) -> None:
        return None

    def _judge(self, value: Any, given: Given, cell: FrameType) -> Feedback:
        return mark(self._read(value, given), None, self.points)

    def _solution(self, given: Given) -> str:
        points = "".join(f"\n- {point}" for point in self.points)
        checklist = f"\n\nA good answer makes these points:\n{points}" if points else ""
        return f"**A model answer.** {self.model_answer}{checklist}"
