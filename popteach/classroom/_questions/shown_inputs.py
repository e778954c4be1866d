"""Sorts an exercise's inputs into lines and tables, for someone with a pencil and no Python.

Every text here is HTML. The book, the quizzes and the slides each put their own tags around it.
"""

from collections.abc import Iterable, Mapping
from html import escape
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from popteach.exercises._checker.exercise import Given

_LISTS = (list, tuple, range, np.ndarray)


class InputTable(NamedTuple):
    """One input, with its `caption`; or several with the same labels, each named in `heads`."""

    caption: str
    corner: str
    heads: list[str]  # a matrix has none, and no `labels`
    labels: list[str]
    rows: list[list[str]]


def lines_and_tables(given: Given) -> tuple[dict[str, str], list[InputTable]]:
    """A line is a name, with one value or a list."""
    lines: dict[str, str] = {}
    tables: list[InputTable] = []
    for key, value in given.items():
        name = f"<code>{escape(key)}</code>"
        if isinstance(value, Mapping):
            value = pd.DataFrame(value) if _holds_lists(value.values()) else pd.Series(value)
        if isinstance(value, pd.DataFrame):
            tables.append(_labelled(name, [escape(label(each)) for each in value.columns], value))
        elif isinstance(value, pd.Series):
            _add_column(tables, _labelled("", [name], value.to_frame()))
        elif isinstance(value, _LISTS) and _holds_lists(value):
            tables.append(InputTable(name, "", [], [], _cells(value)))
        else:
            lines[name] = _cell(value)
    return lines, tables


def label(key: Any) -> str:
    """Of a row or a column, as plain text."""
    return ", ".join(map(str, key)) if isinstance(key, tuple) else str(key)


def _holds_lists(items: Iterable[Any]) -> bool:
    return any(isinstance(item, (*_LISTS, Mapping, pd.Series)) for item in items)


def _labelled(caption: str, heads: list[str], table: pd.DataFrame) -> InputTable:
    rows = _cells(table.itertuples(index=False, name=None))
    labels = [escape(label(key)) for key in table.index]
    return InputTable(caption, escape(label(table.index.name or "")), heads, labels, rows)


def _add_column(tables: list[InputTable], column: InputTable) -> None:
    for table in tables:
        if not table.caption and table.labels == column.labels:
            table.heads.extend(column.heads)
            for row, more in zip(table.rows, column.rows, strict=True):
                row.extend(more)
            return
    tables.append(column)


def _cells(rows: Iterable[Any]) -> list[list[str]]:
    return [
        list(map(_cell, row if isinstance(row, (*_LISTS, pd.Series)) else [row])) for row in rows
    ]


def _cell(value: Any) -> str:
    """Every digit that the answer was worked out from."""
    if isinstance(value, _LISTS):
        return "; ".join(map(_cell, value))
    if pd.isna(value) is True:
        return ""
    if isinstance(value, Real) and not isinstance(value, bool):
        grouping = "," if abs(float(value)) >= 10_000 else ""  # a year must not become 2,001
        return f"{float(value) + 0:{grouping}.12g}".replace("-", "−")
    return escape(str(value))
