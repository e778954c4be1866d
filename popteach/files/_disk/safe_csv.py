"""Writes a table as CSV text that a spreadsheet opens safely."""

import csv
import io
import re
from collections.abc import Iterable
from numbers import Real

import pandas as pd

_STARTS_A_FORMULA = ("=", "+", "-", "@")
_HARMLESS = re.compile(r"-|[-+]?[\d.,]+ ?%?")  # Moodle writes a dash for no grade


def csv_text(table: pd.DataFrame | pd.Series) -> str:
    """The table with its named index first, and every number in full."""
    frame = table.to_frame() if isinstance(table, pd.Series) else table
    if not isinstance(frame.index, pd.RangeIndex) or frame.index.name is not None:
        frame = frame.reset_index(allow_duplicates=True)
    names = [" ".join(map(str, n)).strip() if isinstance(n, tuple) else n for n in frame.columns]
    return rows_text([names, *frame.itertuples(index=False)])


def rows_text(rows: Iterable[Iterable[object]], separator: str = ",") -> str:
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator, lineterminator="\n")
    writer.writerows(map(_field, row) for row in rows)
    return text.getvalue()


def _field(value: object) -> str:
    if pd.isna(value) is True:
        return ""
    if isinstance(value, Real) and not isinstance(value, bool):
        return repr(float(value) + 0.0).removesuffix(".0")
    text = str(value)
    is_formula = text.lstrip().startswith(_STARTS_A_FORMULA) and not _HARMLESS.fullmatch(text)
    return "'" + text if is_formula else text
