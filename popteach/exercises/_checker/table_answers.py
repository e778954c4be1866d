"""Reads a whole table as an answer, by its labels and not by the order of its rows."""

from typing import Any, TypedDict

import numpy as np
import pandas as pd

from popteach.exercises._checker.answers import Unreadable, to_numbers
from popteach.exercises._checker.literals import figure


class Layout(TypedDict):
    """The labels of the table that is asked for. A Series has no columns."""

    rows: list[Any]
    columns: list[Any]


def labelled(table: Any) -> pd.Series | pd.DataFrame:
    """An array gets its positions as labels."""
    if isinstance(table, pd.Series | pd.DataFrame):
        return table
    return pd.Series(table) if np.ndim(table) == 1 else pd.DataFrame(table)


def layout_of(table: Any) -> Layout:
    table = labelled(table)
    columns = table.columns.tolist() if isinstance(table, pd.DataFrame) else []
    return {"rows": table.index.tolist(), "columns": columns}


def cell_names(table: Any) -> list[str]:
    """Such as "female at age 65", in the order in which `table_numbers` gives the cells."""
    layout, index = layout_of(table), labelled(table).index
    if layout["rows"] == layout["columns"]:  # a matrix, with ages both ways
        return [f"row {row}, column {col}" for row in layout["rows"] for col in layout["columns"]]
    rows = [f"{index.name or 'row'} {row}" for row in layout["rows"]]
    columns = [name if isinstance(name, str) else f"column {name}" for name in layout["columns"]]
    return [f"{column} at {row}" for row in rows for column in columns] or rows


def table_numbers(value: Any, layout: Layout) -> tuple[float, ...]:
    """The cells that are asked for, row by row. Other rows and columns are passed over."""
    rows, columns = layout["rows"], layout["columns"]
    if isinstance(value, dict):
        value = pd.DataFrame(value) if columns else pd.Series(value)
    if isinstance(value, pd.DataFrame) and not columns and value.shape[1] == 1:
        value = value.iloc[:, 0]
    wanted = (len(rows), len(columns)) if columns else (len(rows),)
    is_plain = not isinstance(value, pd.Series | pd.DataFrame)
    if is_plain:
        to_numbers(value)  # for its messages about text, None and the like
    if np.ndim(value) != len(wanted) or (is_plain and np.shape(value) != wanted):
        raise Unreadable(
            f"That is {_size(np.shape(value))}. The question asks for {_size(wanted)}."
        )
    if is_plain or _has_positions_for(value, rows):
        return to_numbers(np.asarray(value))
    if columns and set(columns) <= set(value.index) and not set(columns) <= set(value.columns):
        value = value.T
    for kind, labels, present in zip(("row", "column"), (rows, columns), value.axes, strict=False):
        if missing := [label for label in labels if label not in present]:
            raise Unreadable(
                f"Your table has no {kind} labelled {missing[0]!r}. The question asks for the "
                f"{kind}s {', '.join(map(repr, labels))}."
            )
    table = value.loc[rows, columns] if columns else value.loc[rows]
    if (empty := np.flatnonzero(table.isna().to_numpy())).size:
        raise Unreadable(
            f"There is no number (NaN) in {cell_names(table)[empty[0]]}. pandas leaves a cell "
            "empty after `shift`, and where only one of two tables has that label."
        )
    return to_numbers(table)


def markdown_table(table: Any) -> str:
    frame = pd.DataFrame(labelled(table))
    head = [frame.index.name or "", *(frame.columns if np.ndim(table) == 2 else ["result"])]
    rows = [[label, *map(figure, row)] for label, row in frame.iterrows()]
    return "\n".join(
        f"| {' | '.join(map(str, row))} |" for row in [head, ["--:"] * len(head), *rows]
    )


def _has_positions_for(table: pd.Series | pd.DataFrame, rows: list[Any]) -> bool:
    """A Series made from a plain list has 0, 1, 2 … where its labels would be."""
    return table.ndim == 1 and table.index.tolist() == list(range(len(rows))) and rows[1:2] != [1]


def _size(shape: tuple[int, ...]) -> str:
    if len(shape) >= 2:
        return f"a table of {shape[0]} rows and {shape[1]} columns"
    return f"one column of {shape[0]} numbers" if shape else "one number"
