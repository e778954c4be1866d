"""Writes Moodle XML: a category for each question, which holds its variants.

One number is a `numerical` question. Several numbers, or the steps of a task, are a `cloze`, which
has its boxes in its text as {weight:TYPE:=right#feedback~%0%wrong#feedback}. Moodle takes the
first answer that matches, so right answers come first.
"""

import html
import math
import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from popteach.classroom._quiz.copies import Item, Problem, allowance, keeps_its_order, one_cell
from popteach.classroom._quiz.inputs import answer_html, inputs_html
from popteach.classroom._quiz.markup import for_moodle, inline
from popteach.exercises._checker.marking import NumberMarking

_HOW_TO_TYPE = (
    "<p><em>Type only the number, with no unit or thousands separator. Unless the question says "
    "how to round, give at least four significant figures.</em></p>"
)
_CARRIED = "Your method here is right, but it builds on a slip in an earlier step."


class _Response(NamedTuple):
    is_right: bool
    text: str
    feedback: str  # HTML
    tolerance: str = ""


def moodle_files(copies: Sequence[list[Problem]]) -> dict[str, bytes]:
    quiz = Element("quiz")
    for problems in zip(*copies, strict=True):
        category = SubElement(quiz, "question", type="category")
        _text(category, "category", f"$course$/top/popteach/{problems[0].chosen.name}")
        for number, problem in enumerate(variants(problems), start=1):
            quiz.append(_question(problem, f"{problem.chosen.title} ({number})"))
    indent(quiz)
    return {"quiz.xml": tostring(quiz, encoding="UTF-8", xml_declaration=True) + b"\n"}


def variants(problems: Sequence[Problem]) -> list[Problem]:
    """Those that differ. Moodle shuffles options itself, so their order is no difference."""
    first = problems[0]
    if first.items[0].options and not first.is_task and not keeps_its_order(first):
        return [first]
    return list({problem.numbers: problem for problem in problems}.values())


def _question(problem: Problem, name: str) -> Element:
    item = problem.items[0]
    asked, working = for_moodle(item.asked) + inputs_html(problem.inputs), for_moodle(item.working)
    if problem.is_task or (item.marking and len(item.marking.right[0]) > 1):
        kind, (asked, working) = "cloze", _cloze(problem)
    elif item.marking:
        kind, asked = "numerical", asked + _HOW_TO_TYPE
    else:
        kind = "multichoice" if item.options else "essay"
    question = Element("question", type=kind)
    _text(question, "name", name)
    _text(question, "questiontext", asked, format="html")
    _text(question, "generalfeedback", working, format="html")
    if kind == "cloze":
        return question
    SubElement(question, "defaultgrade").text = f"{item.points:g}"
    if kind == "essay":
        _text(question, "graderinfo", working, format="html")
    if kind == "multichoice":
        SubElement(question, "single").text = "true"
        SubElement(question, "shuffleanswers").text = str(not keeps_its_order(problem)).lower()
    for response in _numbers(item.marking) if item.marking else _options(item):
        fraction = "100" if response.is_right else "0"
        answer = _text(question, "answer", response.text, fraction=fraction, format="html")
        _text(answer, "feedback", response.feedback, format="html")
        if response.tolerance:
            SubElement(answer, "tolerance").text = response.tolerance
    return question


def _text(parent: Element, tag: str, text: str, **attributes: str) -> Element:
    element = SubElement(parent, tag, attributes)
    SubElement(element, "text").text = re.sub(r"[\x00-\x08\x0b-\x1f]", " ", text)  # not in XML
    return element


def _numbers(marking: NumberMarking) -> Iterator[_Response]:
    for is_right, (number,), message in (
        *((True, numbers, marking.meaning) for numbers in marking.right if len(numbers) == 1),
        *((False, numbers, message) for numbers, message in marking.mistakes),
        *((True, numbers, _CARRIED) for numbers, _ in marking.carried),
    ):
        tolerance = f"{allowance(marking, number):.6g}"
        yield _Response(
            is_right, f"{round(number, 14) + 0:.10g}", inline(for_moodle(message)), tolerance
        )


def _options(item: Item) -> Iterator[_Response]:
    for option in item.options:
        text, reason = (inline(for_moodle(each)) for each in (option.text, option.reason))
        yield _Response(option.right, text, reason)


def _cloze(problem: Problem) -> tuple[str, str]:
    """The text with its boxes, and the working. It can hold no answer in words."""
    items = [item for item in problem.items if item.marking or item.options]
    opening = for_moodle(problem.chosen.story(problem.inputs)) + inputs_html(problem.inputs)
    text, working = opening * problem.is_task, ""
    for item, weight in zip(items, _weights(items), strict=True):
        step = f"<h4>Step {problem.items.index(item) + 1}: {html.escape(item.title)}</h4>"
        text += (
            step + for_moodle(item.asked) if problem.is_task else for_moodle(item.asked) + opening
        )
        working += step * problem.is_task + for_moodle(item.working) if item.working else ""
        if marking := item.marking:
            cells = (_numbers(one_cell(marking, at)) for at in range(len(marking.right[0])))
            boxes = [_box(weight, "NUMERICAL", each) for each in cells]
            text += answer_html(boxes, item.layout, item.labels)
        else:
            text += f"<div>{_box(weight, 'MULTICHOICE_V', _options(item))}</div>"
    return text + _HOW_TO_TYPE, working


def _weights(items: Sequence[Item]) -> list[int]:
    """A whole number for each item's boxes, so that the items count as their points do."""
    shares = [
        Fraction(item.points).limit_denominator(1000)
        / (len(item.marking.right[0]) if item.marking else 1)
        for item in items
    ]
    scale = math.lcm(*(share.denominator for share in shares))
    return [int(share * scale) for share in shares]


def _box(weight: int, kind: str, responses: Iterator[_Response]) -> str:
    answers = (
        f"{'=' if each.is_right else '%0%'}{_in_box(each.text)}"
        f"{':' * bool(each.tolerance)}{each.tolerance}#{_in_box(each.feedback)}"
        for each in responses
    )
    return f"{{{weight}:{kind}:{'~'.join(answers)}}}"


def _in_box(markup: str) -> str:
    """Moodle decodes entities once in a box, after it has looked for its own marks."""
    return re.sub(r"""[&<>"{}~#\\]""", lambda mark: f"&#{ord(mark[0])};", " ".join(markup.split()))
