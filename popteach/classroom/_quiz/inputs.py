"""Shows a question's inputs, and the boxes for its answer, as HTML."""

from collections.abc import Sequence
from html import escape
from itertools import zip_longest

from popteach.classroom._questions.shown_inputs import InputTable, label, lines_and_tables
from popteach.exercises._checker.exercise import Given
from popteach.exercises._checker.table_answers import Layout

# Styled in place, as Moodle takes no style sheet with a question.
_TABLE = "display:inline-table;vertical-align:top;border-collapse:collapse;margin:0 1.5em .7em 0"
_CELL = "border:1px solid #999;padding:.1em .6em;text-align:right"


def inputs_html(given: Given) -> str:
    lines, tables = lines_and_tables(given)
    listed = "<br>".join(f"{name} = {value}" for name, value in lines.items())
    drawn = "".join(map(_table, tables))
    return (f"<p>{listed}</p>" if lines else "") + (f"<div>{drawn}</div>" if tables else "")


def answer_html(boxes: Sequence[str], layout: Layout | None, labels: Sequence[str]) -> str:
    """The boxes in their table, or after their `labels`, or numbered if there are several."""
    if layout:
        heads = [escape(label(column)) for column in layout["columns"]] or ["answer"]
        rows = [list(boxes[at : at + len(heads)]) for at in range(0, len(boxes), len(heads))]
        names = [escape(label(row)) for row in layout["rows"]]
        return f"<div>{_table(InputTable('', '', heads, names, rows))}</div>"
    if len(boxes) == 1:
        return f"<p>Answer: {boxes[0]}</p>"
    names = [f"{escape(each)}:" for each in labels] or [f"({n + 1})" for n in range(len(boxes))]
    named = (f"{name}&nbsp;{box}" for name, box in zip(names, boxes, strict=True))
    return (
        f"<p>{'<br>'.join(named)}</p>" if labels else f"<p>Answers, in order: {' '.join(named)}</p>"
    )


def _cells(tag: str, texts: Sequence[str]) -> str:
    return "".join(f'<{tag} style="{_CELL}">{text}</{tag}>' for text in texts)


def _table(table: InputTable) -> str:
    head = f"<caption>{table.caption}</caption>"
    if table.heads:
        head = f"<tr>{_cells('th', [table.caption or table.corner, *table.heads])}</tr>"
    body = "".join(
        f"<tr>{_cells('th', [] if name is None else [name])}{_cells('td', row)}</tr>"
        for name, row in zip_longest(table.labels, table.rows)
    )
    return f'<table style="{_TABLE}">{head}{body}</table>'
