"""Writes marks for Excel, and the roster with its marks for a course system to import."""

import io
import re
from collections.abc import Sequence

from popteach.classroom._homework.grading import Result
from popteach.classroom._homework.key import Key
from popteach.classroom._homework.roster import Sheet
from popteach.files._disk.safe_csv import rows_text
from popteach.files._reader.plain_words import words_of

Rows = list[list[str | float]]


def gradebook_rows(key: Key, results: Sequence[Result], title: str) -> Rows:
    """The roster with one more column, headed `title`."""
    roster = key.roster
    headings = roster.rows[roster.heading_row]
    while title.casefold() in map(str.casefold, headings):
        title += " (new)"
    width = max(map(len, roster.rows))
    rows: Rows = [[*row, *[""] * (width + 1 - len(row))] for row in roster.rows]
    rows[roster.heading_row][-1] = title
    for row, cells in zip(rows, roster.rows, strict=True):
        if cells and words_of(cells[0]) == ["points", "possible"]:
            row[-1] = key.out_of
    for result in results:
        rows[result.student.person.row][-1] = result.score
    if key.out_of and (columns := worksheet_columns(roster)):
        for result in results:
            _fill_worksheet(rows[result.student.person.row], *columns, result.score / key.out_of)
    return [row for row in rows if any(cell != "" for cell in row)]


def worksheet_columns(roster: Sheet) -> tuple[int, int] | None:
    """Grade and Maximum grade, in Moodle's grading worksheet: its import reads no new column."""
    headings = [heading.casefold() for heading in roster.rows[roster.heading_row]]
    if {"identifier", "grade", "maximum grade"} <= set(headings):
        return headings.index("grade"), headings.index("maximum grade")
    return None


def _fill_worksheet(row: list[str | float], grade: int, most: int, share: float) -> None:
    if re.fullmatch(r"\d+(?:[.,]\d+)?", maximum := str(row[most])):
        row[grade] = round(share * float(maximum.replace(",", ".")), 2)


def csv_text(rows: Rows, separator: str = ",") -> str:
    """Marks to ten digits, so that 0.1 + 0.2 is written as 0.3."""
    tidy = ([cell if isinstance(cell, str) else f"{cell:.10g}" for cell in row] for row in rows)
    return rows_text(tidy, separator)


def file_bytes(rows: Rows, suffix: str, separator: str = ",") -> bytes:
    """A workbook, or CSV with the byte-order mark by which Excel knows UTF-8."""
    if suffix.lower() == ".xlsx":
        return _workbook(rows)
    # Canvas compares this one heading exactly, so a mark in front of it would spoil the import.
    return csv_text(rows, separator).encode("utf-8" if rows[0][0] == "LastName" else "utf-8-sig")


def _workbook(rows: Rows) -> bytes:
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Marks")
        for down, row in enumerate(rows):
            for across, cell in enumerate(row):
                if cell != "":
                    write = sheet.write_string if isinstance(cell, str) else sheet.write_number
                    write(down, across, cell)
        sheet.freeze_panes(1, 1)
        sheet.autofit()
    return content.getvalue()
