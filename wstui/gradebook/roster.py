"""Reads a list of students, as a spreadsheet or a course's site saves it."""

import csv
import io
import re
from pathlib import Path
from typing import NamedTuple

from wstui.readers.chunks import decode_text
from wstui.util.errors import InputError

_LARGEST_FILE = 5_000_000
_MOST_STUDENTS = 5000
_DELIMITERS = ",;\t"
# Titles and blank rows may come before the headings.
_ROWS_BEFORE_HEADINGS = 10
# For each field, the headings that it goes by, without spaces or punctuation. The best come first.
_HEADINGS = {
    "id": "id studentid studentnumber studentno idnumber sisuserid userid matriculationnumber "
    "matrikelnummer rollnumber rollno username login netid user",
    "email": "email emailaddress mail studentemail",
    "name": "name fullname student studentname students names",
    "first": "firstname first givenname forename vorname prénom nombre",
    "last": "lastname last surname familyname nachname nom apellido apellidos",
}
# Canvas puts this row under its headings.
_NOT_A_STUDENT = "points possible"
_HOW_TO_HEAD = "Give it a first row of headings, with at least one of id, email and name."


class Student(NamedTuple):
    # What tells students apart: the roster's id, or else the email address, or else the name.
    id: str
    name: str
    email: str = ""


class _Row(NamedTuple):
    line: int
    cells: list[str]


def read_roster(path: Path) -> list[Student]:
    try:
        with path.open("rb") as file:
            data = file.read(_LARGEST_FILE + 1)
    except OSError as error:
        reason = "it is a folder" if path.is_dir() else error.strerror
        raise InputError(f"cannot read the roster {path}: {reason}") from error
    try:
        return parse_roster(data)
    except InputError as error:
        raise InputError(f"cannot use the roster {path}: {error}") from None


def parse_roster(data: bytes) -> list[Student]:
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError("it is a workbook. Save it as CSV first.")
    if len(data) > _LARGEST_FILE:
        raise InputError(f"it is larger than {_LARGEST_FILE // 10**6} MB")
    text = decode_text(data)
    if "\0" in text:
        raise InputError("it is not text. Save it as CSV first.")
    columns, rows = _table(text)
    lines: dict[str, int] = {}
    students = []
    for row in rows:
        student = _student(row, columns)
        if student is None:
            continue
        if earlier := lines.get(student.id.casefold()):
            advice = "" if "id" in columns else " Add a column of ids to tell them apart."
            raise InputError(f"lines {earlier} and {row.line} are both {student.id!r:.60}.{advice}")
        lines[student.id.casefold()] = row.line
        students.append(student)
    if not 0 < len(students) <= _MOST_STUDENTS:
        raise InputError(
            f"it must list from 1 to {_MOST_STUDENTS:,} students, not {len(students):,}"
        )
    return students


def _table(text: str) -> tuple[dict[str, int], list[_Row]]:
    """The column of each field, and the rows under the headings."""
    # Excel may name the delimiter on a line of its own.
    text = re.sub(r"(?i)\Asep=.(?=\n)", "", text)
    # Text that was copied from a web page may have no-break spaces, and Markdown's code fences.
    text = re.sub(r"(?m)^```.*", "", text.replace("\N{NO-BREAK SPACE}", " "))
    best: tuple[dict[str, int], list[_Row]] = ({}, [])
    width = 0
    readings = [_rows(text, delimiter) for delimiter in _DELIMITERS]
    for rows in readings:
        for index, row in enumerate(rows[:_ROWS_BEFORE_HEADINGS]):
            columns = _columns(row.cells)
            if columns and (len(columns), len(row.cells)) > (len(best[0]), width):
                best = (columns, rows[index + 1 :])
                width = len(row.cells)
    if best[0]:
        _refuse_long_rows(best[1], width)
        return best
    # With no headings, only a single column is unmistakable.
    for rows in readings:
        if several := next((row for row in rows if any(row.cells[1:])), None):
            raise InputError(f"line {several.line} has several columns. {_HOW_TO_HEAD}")
    return {"name": 0}, readings[0]


def _rows(text: str, delimiter: str) -> list[_Row]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        rows = [_Row(reader.line_num, [cell.strip() for cell in cells]) for cells in reader]
    except csv.Error as error:
        raise InputError(f"line {reader.line_num}: {error}") from None
    return [row for row in rows if any(row.cells)]


def _columns(cells: list[str]) -> dict[str, int]:
    words = [re.sub(r"[\W_]", "", cell.casefold()) for cell in cells]
    columns = {}
    for field, headings in _HEADINGS.items():
        if known := [heading for heading in headings.split() if heading in words]:
            columns[field] = words.index(known[0])
    return columns


def _refuse_long_rows(rows: list[_Row], width: int) -> None:
    """Such a row has a comma that is not in quotes, and its cells are under the wrong headings."""
    for row in rows:
        if any(row.cells[width:]):
            raise InputError(f"line {row.line} has more cells than there are headings")


def _student(row: _Row, columns: dict[str, int]) -> Student | None:
    cell = {field: "".join(row.cells[column : column + 1]) for field, column in columns.items()}
    if any("\n" in text for text in cell.values()):
        raise InputError(f"a name or an id runs over several lines, up to line {row.line}")
    parts = [cell.get("first", ""), cell.get("name") or cell.get("last", "")]
    # Beside a first name, "name" is the last one. Beside both, it is the whole.
    name = cell["name"] if cell.get("name") and "last" in cell else " ".join(filter(None, parts))
    if name.casefold() == _NOT_A_STUDENT:
        return None
    email = cell.get("email", "")
    id = cell.get("id") or email or name
    if not id:
        raise InputError(f"line {row.line} has no id, email address or name")
    return Student(id, name or id, email)
