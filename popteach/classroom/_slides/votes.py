"""An exercise as a question for the room. The next press marks the answer and gives the reasons."""

import re
from html import escape
from string import ascii_uppercase

from nbformat import NotebookNode

from popteach._core.errors import InputError
from popteach.classroom._questions.shown_inputs import InputTable, lines_and_tables
from popteach.classroom._slides.prose import markdown_html
from popteach.exercises._checker.catalogue import exercises_of, lessons
from popteach.exercises._checker.exercise import Exercise, Given
from popteach.exercises._checker.numeric import Calculation

_LONGEST_BESIDE_ITS_REASON = 24  # characters


def vote_html(name: str, notebook: NotebookNode) -> str:
    exercise = _imported_exercise(name, notebook)
    try:
        question, options = exercise._vote()
    except ValueError as error:
        raise InputError(str(error)) from error
    inputs = _inputs(exercise.given) if isinstance(exercise, Calculation) else ""
    rows = "".join(
        f'<li class="{"right" if option.right else "wrong"}"><b class="letter">{letter}</b>'
        f'<div class="option">{markdown_html(option.text)}</div>'
        '<div class="reason fragment" data-fragment-index="0">'
        f"<b>{'✓' if option.right else '✗'}</b><div>{markdown_html(option.reason)}</div></div></li>"
        for letter, option in zip(ascii_uppercase, options, strict=False)
    )
    short = all(len(option.text) <= _LONGEST_BESIDE_ITS_REASON for option in options)
    return (
        f"<h2>Vote: {escape(exercise.title)}</h2>{markdown_html(question)}"
        f'<div class="inputs">{inputs}</div>'
        f'<ol class="options{" short" if short else ""}">{rows}</ol>'
    )


def _imported_exercise(name: str, notebook: NotebookNode) -> Exercise:
    """By its imports, since an instructor may have given the notebook another name."""
    code = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "code")
    for number in re.findall(r"\blesson(\d\d)\b", code):
        for exercise in exercises_of(number) if number in lessons() else []:
            if exercise.name == name:
                return exercise
    raise InputError(f"the notebook imports no exercise called {name}.")


def _inputs(given: Given) -> str:
    """Numbers and small tables, since the room reads figures more quickly than Python."""
    lines, tables = lines_and_tables(given)
    numbers = [f"{name} <b>{value}</b>" for name, value in lines.items()]
    return "".join(f"<div>{each}</div>" for each in [*numbers, *map(_table, tables)])


def _table(table: InputTable) -> str:
    """On its side, as a slide is wider than it is tall. A matrix stays as it is."""
    head, rows = "", table.rows
    if table.heads:
        head = _row([table.corner, *table.labels], "th")
        rows = [list(column) for column in zip(table.heads, *table.rows, strict=True)]
    body = "".join(_row(row, "td") for row in rows)
    return f"{table.caption}<table><thead>{head}</thead>{body}</table>"


def _row(cells: list[str], tag: str) -> str:
    return f"<tr>{''.join(f'<{tag}>{cell}</{tag}>' for cell in cells)}</tr>"
