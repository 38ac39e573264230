"""A class's results, in one SQLite file in the results folder.

    with closing(Store.for_class(folder, roster)) as store:
        student = store.codes()[typed]
        store.add_answers([SavedAnswer(student.id, POLL, ...)])

A method that changes anything returns only once the change is safely on the disk. If it cannot be,
it raises InputError and changes nothing. So tell a student that an answer is saved only afterwards.
"""

import json
import secrets
import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from wstui.course.progress import VERSION as PROGRESS_VERSION
from wstui.course.progress import ProgressRecord, parse_record
from wstui.gradebook.roster import Student
from wstui.render.export import write_table
from wstui.render.table import Table
from wstui.state.codec import encode
from wstui.util.errors import InputError
from wstui.util.storage import saving
from wstui.util.text import printable

VERSION = 1
DATABASE = "results.sqlite"
CODES = "codes.csv"
POLL = "poll"
# No two of these look alike from the back of a hall.
_CODE_LETTERS = "abcdefghjkmnpqrstuvwxyz23456789"
_CODE_LENGTH = 10
# The server waits for a reader of the results no longer than this.
_SECONDS_FOR_LOCK = 1

_SCHEMA = f"""
BEGIN;
CREATE TABLE students (
    id TEXT PRIMARY KEY, name TEXT NOT NULL, email TEXT NOT NULL, code TEXT NOT NULL UNIQUE,
    on_roster INTEGER NOT NULL, progress TEXT
);
CREATE TABLE rounds (
    poll TEXT NOT NULL, round INTEGER NOT NULL, closed INTEGER NOT NULL, PRIMARY KEY (poll, round)
);
CREATE TABLE answers (
    student TEXT NOT NULL, activity TEXT NOT NULL, item TEXT NOT NULL, round INTEGER NOT NULL,
    question TEXT NOT NULL, typed TEXT NOT NULL, answer TEXT NOT NULL, is_right INTEGER,
    slip TEXT NOT NULL, time TEXT NOT NULL DEFAULT CURRENT_TIMESTAMP,
    PRIMARY KEY (student, activity, item, round)
);
PRAGMA user_version = {VERSION};
COMMIT;
"""


class SavedAnswer(NamedTuple):
    student: str
    # POLL, "practice", or a lesson's id.
    activity: str
    # The poll's id, the topic, or the step's id.
    item: str
    # A poll's round of voting. For anything else, the student's attempts count from 1.
    round: int
    question: str
    typed: str
    # The same however it was typed.
    answer: str
    # None if the question has no right answer.
    is_right: bool | None
    slip: str


_ANSWER_COLUMNS = ", ".join(SavedAnswer._fields)


class Store:
    def __init__(self, folder: Path, may_create: bool = False) -> None:
        self.path = folder / DATABASE
        self.codes_path = folder / CODES
        if not (may_create or self.path.is_file()):
            raise InputError(
                f"{folder} has no results. wstui serve --roster FILE --results FOLDER makes them"
            )
        try:
            if may_create:
                folder.mkdir(mode=0o700, parents=True, exist_ok=True)
                self.path.touch(mode=0o600)
            self._database = sqlite3.connect(self.path, timeout=_SECONDS_FOR_LOCK)
        except (OSError, sqlite3.Error) as error:
            raise InputError(
                f"cannot open {self.path}: {getattr(error, 'strerror', error)}"
            ) from error
        try:
            self._check_version(may_create)
        except InputError:
            self.close()
            raise

    def _check_version(self, may_create: bool) -> None:
        with self._transaction() as database:
            database.execute("PRAGMA synchronous = EXTRA")
            (version,) = database.execute("PRAGMA user_version").fetchone()
            is_empty = not database.execute("SELECT * FROM sqlite_master").fetchone()
            if may_create and is_empty:
                database.executescript(_SCHEMA)
            elif version > VERSION:
                raise InputError(f"{self.path} is of version {version}, and needs a newer wstui")
            elif version < 1:
                raise InputError(f"{self.path} does not hold a class's results")

    @classmethod
    def for_class(cls, folder: Path, roster: Sequence[Student]) -> "Store":
        """Students keep their codes. One who has left the roster keeps results, but cannot join."""
        store = cls(folder, may_create=True)
        with store._transaction() as database:
            database.execute("UPDATE students SET on_roster = 0")
            database.executemany(
                "INSERT INTO students VALUES (?, ?, ?, ?, 1, NULL) ON CONFLICT (id) DO UPDATE "
                "SET name = excluded.name, email = excluded.email, on_roster = 1",
                [(*student, random_code(_CODE_LENGTH)) for student in roster],
            )
        store._write_codes()
        return store

    def _write_codes(self) -> None:
        rows = self._select("SELECT id, name, email, code FROM students WHERE on_roster")
        text = write_table(Table(("id", "name", "email", "code"), rows), "csv")
        path = self.codes_path
        # Without the mark of UTF-8, Excel would garble any name with an accent.
        data = text.encode("utf-8-sig")
        if not path.is_file() or path.read_bytes() != data:
            with saving(path, overwrite=True, mode=0o600) as file:
                file.write(data)

    @contextmanager
    def _transaction(self) -> Iterator[sqlite3.Connection]:
        try:
            with self._database:
                yield self._database
        except sqlite3.Error as error:
            raise InputError(f"cannot use {self.path}: {error}") from error

    def _select(self, query: str, *values: object) -> list[tuple[Any, ...]]:
        with self._transaction() as database:
            return database.execute(query, values).fetchall()

    def close(self) -> None:
        self._database.close()

    def students(self) -> list[Student]:
        """Those on the roster, and those who have left it but have results."""
        rows = self._select(
            "SELECT id, name, email FROM students WHERE on_roster OR progress IS NOT NULL "
            "OR id IN (SELECT student FROM answers) ORDER BY rowid"
        )
        return [Student(*row) for row in rows]

    def codes(self) -> dict[str, Student]:
        rows = self._select("SELECT code, id, name, email FROM students WHERE on_roster")
        return {code: Student(*student) for code, *student in rows}

    def progress(self, student: str) -> ProgressRecord:
        ((text,),) = self._select("SELECT progress FROM students WHERE id = ?", student)
        return parse_record(text.encode()) if text else ProgressRecord(PROGRESS_VERSION)

    def save_work(
        self, student: str, progress: ProgressRecord, answers: Iterable[SavedAnswer]
    ) -> None:
        """Save a student's progress, with the answers that led to it. It numbers their rounds."""
        with self._transaction() as database:
            text = json.dumps(encode(progress))
            database.execute("UPDATE students SET progress = ? WHERE id = ?", (text, student))
            for answer in answers:
                (attempts,) = database.execute(
                    "SELECT count(*) FROM answers WHERE student = ? AND activity = ? AND item = ?",
                    answer[:3],
                ).fetchone()
                _insert(database, [answer._replace(round=attempts + 1)])

    def add_answers(self, answers: Iterable[SavedAnswer]) -> None:
        """An answer that is there already gets the new verdict."""
        with self._transaction() as database:
            _insert(database, answers)

    def answers(self) -> list[SavedAnswer]:
        """In the order in which they were given."""
        return self._answers("")

    def _answers(self, where: str, *values: object) -> list[SavedAnswer]:
        query = f"SELECT {_ANSWER_COLUMNS} FROM answers {where} ORDER BY rowid"
        rows = self._select(query, *values)
        answers = (SavedAnswer(*row) for row in rows)
        return [
            each._replace(is_right=None if each.is_right is None else bool(each.is_right))
            for each in answers
        ]

    def open_round(self, poll: str) -> tuple[int, list[SavedAnswer]]:
        """The round that voting goes into, and its answers so far.

        A round that was never closed, because the server was stopped, is taken up again.
        """
        with self._transaction() as database:
            query = "SELECT 1 + count(*) FROM rounds WHERE poll = ? AND closed"
            (round,) = database.execute(query, (poll,)).fetchone()
            database.execute("INSERT OR IGNORE INTO rounds VALUES (?, ?, 0)", (poll, round))
        where = "WHERE activity = ? AND item = ? AND round = ?"
        return round, self._answers(where, POLL, poll, round)

    def close_round(self, poll: str, round: int) -> None:
        with self._transaction() as database:
            query = "UPDATE rounds SET closed = 1 WHERE poll = ? AND round = ?"
            database.execute(query, (poll, round))


def _insert(database: sqlite3.Connection, answers: Iterable[SavedAnswer]) -> None:
    database.executemany(
        f"INSERT INTO answers ({_ANSWER_COLUMNS}) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?) "
        "ON CONFLICT (student, activity, item, round) DO UPDATE "
        "SET answer = excluded.answer, is_right = excluded.is_right, slip = excluded.slip",
        [
            each._replace(question=printable(each.question), typed=printable(each.typed))
            for each in answers
        ],
    )


def random_code(length: int) -> str:
    return "".join(secrets.choice(_CODE_LETTERS) for _ in range(length))
