"""An exercise's inputs in a lesson's page: named numbers, and tables."""

import math
from itertools import zip_longest
from numbers import Real

from popteach.classroom._questions.shown_inputs import InputTable, lines_and_tables
from popteach.exercises._checker.exercise import Given


def inputs_html(given: Given) -> str:
    lines, tables = lines_and_tables(given)
    listed = "".join(f"<li>{name} = {value}</li>" for name, value in lines.items())
    return (f"<ul>{listed}</ul>" if lines else "") + "".join(map(_table, tables))


def named_numbers(given: Given) -> dict[str, float]:
    """The inputs that a typed sum may name."""
    return {
        name: float(value)
        for name, value in given.items()
        if isinstance(value, Real) and not isinstance(value, bool) and math.isfinite(value)
    }


def _table(table: InputTable) -> str:
    """End tags of rows and cells are left out, as HTML allows: they would double its size."""
    caption = f"<caption>{table.caption}</caption>" if table.caption else ""
    head = f"<thead><tr><th>{'<th>'.join([table.corner, *table.heads])}" if table.heads else ""
    rows = "".join(
        f"<tr>{'' if label is None else f'<th>{label}'}<td>{'<td>'.join(row)}"
        for label, row in zip_longest(table.labels, table.rows)
    )
    return f"<figure><table>{caption}{head}<tbody>{rows}</table></figure>"
