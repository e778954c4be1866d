"""Writes the papers and their answer sheet, as pages to print from a browser."""

import html
from collections.abc import Callable, Sequence
from pathlib import Path
from string import ascii_lowercase

from popteach.classroom._questions.choosing import points_text
from popteach.classroom._quiz.copies import Item, Problem, allowance
from popteach.classroom._quiz.inputs import answer_html, inputs_html
from popteach.classroom._quiz.markup import for_paper, inline
from popteach.exercises._checker.diagnosis import Numbers
from popteach.exercises._checker.literals import figure

_BLANK = '<span class="blank"></span>'
_MOST_SHOWN = 3


def paper_files(copies: Sequence[list[Problem]], seed: int) -> dict[str, bytes]:
    papers = [_paper(number, copy) for number, copy in enumerate(copies, start=1)]
    sheets = [_answers(number, copy, seed) for number, copy in enumerate(copies, start=1)]
    return {"quiz.html": _page("Quiz", papers), "answers.html": _page("Quiz answers", sheets)}


def _page(title: str, articles: Sequence[str]) -> bytes:
    style = Path(__file__).with_name("paper.css").read_text("utf-8")
    body = "".join(f"<article>\n{article}</article>\n" for article in articles)
    return (
        f'<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n<title>{title}</title>\n'
        f"<style>\n{style}</style>\n{body}</html>\n"
    ).encode()


def _paper(number: int, copy: list[Problem]) -> str:
    total = sum(item.points for problem in copy for item in problem.items)
    return (
        f'<h1>Quiz: paper {number}</h1>\n<p>Name <span class="blank long"></span> ID {_BLANK}</p>\n'
        f"<p>The quiz is worth {points_text(total)}. Show your working. Unless a question says how "
        "to round, give at least four significant figures.</p>\n"
    ) + _sections(number, copy, _question, with_story=True)


def _answers(number: int, copy: list[Problem], seed: int) -> str:
    head = f"<h1>Answers to paper {number}</h1>\n<p>Drawn with <code>--seed {seed}</code>.</p>\n"
    return head + _sections(number, copy, _answer, with_story=False)


def _sections(
    paper: int, copy: list[Problem], body: Callable[[Item, str], str], *, with_story: bool
) -> str:
    """Every heading names the paper, so that a loose sheet can be put back."""

    def heading(tag: str, text: str, points: float) -> str:
        aside = f"<small>Paper {paper} · {points_text(points)}</small>"
        return f"<{tag}>{html.escape(text)} {aside}</{tag}>\n"

    sections = []
    for number, problem in enumerate(copy, start=1):
        points, inputs = sum(item.points for item in problem.items), inputs_html(problem.inputs)
        opening = heading("h2", f"{number}. {problem.chosen.title}", points)
        if not problem.is_task:
            sections.append(opening + body(problem.items[0], inputs))
            continue
        if with_story:
            sections.append(opening + for_paper(problem.chosen.story(problem.inputs)) + inputs)
        for step, item in enumerate(problem.items, start=1):
            above = opening if step == 1 and not with_story else ""
            title = heading("h3", f"Step {step}: {item.title}", item.points)
            sections.append(above + title + body(item, ""))
    return "".join(f"<section>\n{section}</section>\n" for section in sections)


def _question(item: Item, inputs: str) -> str:
    asked = for_paper(item.asked) + inputs
    if item.options:
        options = "".join(f"<li>{inline(for_paper(each.text))}</li>" for each in item.options)
        return f'{asked}<ol type="a">{options}</ol><p>Letter: {_BLANK}</p>'
    if item.marking is None:
        return f'{asked}<div class="room ruled">{"<div></div>" * 5}</div>'
    blanks = [_BLANK] * len(item.marking.right[0])
    return f'{asked}<div class="room"></div>{answer_html(blanks, item.layout, item.labels)}'


def _answer(item: Item, inputs: str) -> str:
    for letter, option in zip(ascii_lowercase, item.options, strict=False):
        if option.right:
            return for_paper(f"**({letter})** {option.text}\n\n{option.reason}")
    if (marking := item.marking) is None:
        return for_paper(item.working)
    lines = [f"Also right: {_figures(numbers)}." for numbers in marking.right[1:]]
    right = marking.right[0]
    if len(right) == 1:
        lines.append(f"Allow ± {float(f'{allowance(marking, right[0]):.2g}'):g}.")
    else:
        or_more = f", or {marking.absolute:g} if that is more" * bool(marking.absolute)
        lines.append(f"Allow ± {100 * marking.relative:g}% on each number{or_more}.")
    for numbers, message in marking.mistakes:
        shown = _figures(numbers)
        if item.layout:  # the first cell that the slip spoils
            place = marking.close(numbers, right).tolist().index(False)
            shown = f"{figure(numbers[place])} for {html.escape(marking.cells[place])}"
        lines.append(f"If {shown}: {inline(for_paper(message))}")
    slips = "".join(f"<li>{line}</li>" for line in lines)
    return f'{inputs}{for_paper(item.working)}<ul class="slips">{slips}</ul>'


def _figures(numbers: Numbers) -> str:
    return "; ".join(map(figure, numbers[:_MOST_SHOWN])) + " …" * (len(numbers) > _MOST_SHOWN)
