"""Tables that look like a book's."""

import html
import re
from collections.abc import Mapping, Sequence
from numbers import Integral, Real
from typing import Any

import pandas as pd

from popteach._core.rounding import round_half_up
from popteach.ages import labels

__all__ = ["Table"]

_LONGEST_FIGURE = 16  # characters; a column with longer cells holds sentences
_INITIALS = re.compile(r"\b(tfr|gfr|asfr|nrr|mape)\b")
_OLDEST_MOTHERS = 55


class Table:
    """A DataFrame or Series with age labels, thousands separators and no `NaN`.

    - `decimals`: for all columns, or by column; those not named get none.
    - `total`: `True` adds a row of totals, or name the columns to add up.
    - `last_is_open`: whether the last age is an open group. By default it is, unless the table
      covers only the childbearing ages.

    >>> Table(pd.Series({0: 1200.0, 5: 800.4}, name="women").rename_axis("age"), total=True)
      Age  Women
      0–4  1,200
       5+    800
    Total  2,000
    """

    def __init__(
        self,
        data: pd.DataFrame | pd.Series,
        *,
        decimals: int | Mapping[Any, int] = 0,
        total: bool | Sequence[Any] = False,
        caption: str = "",
        last_is_open: bool | None = None,
    ) -> None:
        frame = data.to_frame(data.name or "") if isinstance(data, pd.Series) else data
        summed = list(frame.columns) if total is True else list(total or [])
        self._caption = caption
        self._has_total = bool(summed)
        stub = [_heading(frame.index.name), *_row_names(frame.index, last_is_open)]
        self._columns = [[*stub, "Total"] if summed else stub]
        for name, values in frame.items():
            places = decimals.get(name, 0) if isinstance(decimals, Mapping) else decimals
            cells = [_cell(value, places) for value in values]
            if summed:
                cells.append(_cell(values.sum(), places) if name in summed else "")
            self._columns.append([_heading(name), *cells])

    def __repr__(self) -> str:
        padded = [
            [cell.rjust(max(map(len, column))) for cell in column] for column in self._columns
        ]
        rows = ["  ".join(row).rstrip() for row in zip(*padded, strict=True)]
        return "\n".join([self._caption, *rows] if self._caption else rows)

    def _repr_html_(self) -> str:
        sides = [
            "left" if max(map(len, column[1:]), default=0) > _LONGEST_FIGURE else "right"
            for column in self._columns
        ]

        def row_html(cells: Sequence[str], tag: str, style: str = "") -> str:
            inner = "".join(
                f'<{tag} style="text-align:{side}{style}">{html.escape(cell)}</{tag}>'
                for cell, side in zip(cells, sides, strict=True)
            )
            return f"<tr>{inner}</tr>"

        head, *body = zip(*self._columns, strict=True)
        foot = [row_html(body.pop(), "td", ";font-weight:bold")] if self._has_total else []
        rows = "\n".join([*(row_html(cells, "td") for cells in body), *foot])
        caption = f"<p><b>{html.escape(self._caption)}</b></p>" if self._caption else ""
        # The class keeps MathJax from reading a pair of dollar signs as a formula.
        return (
            f'<div class="popteach-table tex2jax_ignore mathjax_ignore">{caption}'
            f'<table style="margin-left:0"><thead>{row_html(head, "th")}</thead>\n'
            f"<tbody>{rows}</tbody></table></div>"
        )


def _heading(name: Any) -> str:
    text = (
        " ".join(map(str, name)) if isinstance(name, tuple) else "" if name is None else str(name)
    )
    text = _INITIALS.sub(lambda found: found[0].upper(), text.replace("_", " "))
    is_plain_word = (
        len(text) > 2 and text[:2].isascii() and text[:3].isalpha() and text[:2].islower()
    )
    return text[:1].upper() + text[1:] if is_plain_word else text


def _row_names(index: pd.Index, last_is_open: bool | None) -> list[str]:
    starts = [row for row in index if isinstance(row, Integral)]
    if index.name != "age" or not starts:
        return [", ".join(map(str, row)) if isinstance(row, tuple) else str(row) for row in index]
    if last_is_open is None:
        last_is_open = int(starts[0]) == 0 or int(starts[-1]) > _OLDEST_MOTHERS
    named = dict(zip(starts, labels(map(int, starts), last_is_open=last_is_open), strict=True))
    return [named.get(row, str(row).capitalize()) for row in index]


def _cell(value: Any, places: int) -> str:
    if pd.isna(value):
        return "–"
    if pd.api.types.is_bool(value):
        return "yes" if value else "no"
    if isinstance(value, Real):
        return f"{float(round_half_up(float(value), places)):,.{places}f}".replace("-", "−")
    return str(value)
