"""A class with a roster: personal codes, answers that last, and `wstui results`."""

import csv
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import asyncssh
import pytest

from benchmarks.students import Student as SshStudent
from tests.classroom.test_polls import ASK
from tests.driving import run, run_json, session_on
from tests.learning import WINDOW
from wstui.course.lessons.steps import prepare_step
from wstui.gradebook.roster import Student
from wstui.gradebook.store import DATABASE, Store
from wstui.state.cache import ResultCache
from wstui.ui.course.contents import offer_lessons

SOLUTION = prepare_step(WINDOW, 0, ResultCache()).challenge.solution
ROSTER = [Student("1", "Ann"), Student("2", "=Bo()")]


@pytest.fixture
def store(tmp_path):
    with closing(Store.for_class(tmp_path / "class", ROSTER)) as opened:
        yield opened


def codes_in(folder):
    rows = csv.DictReader((folder / "codes.csv").read_text("utf-8-sig").splitlines())
    return [row["code"] for row in rows]


def fill_the_disk(store):
    """SQLite then fails exactly as it does on a full disk."""
    store._database.executescript(
        "CREATE TABLE filler (x); PRAGMA max_page_count = 1;"
        "CREATE TRIGGER fill AFTER INSERT ON answers "
        "BEGIN INSERT INTO filler VALUES (zeroblob(100000)); END;"
    )


def test_students_keep_their_codes_when_the_roster_changes(store):
    folder = store.path.parent
    ann, bo = codes_in(folder)
    with closing(Store.for_class(folder, [Student("3", "Cy"), ROSTER[0]])) as later:
        assert later.codes()[ann].name == "Ann" and bo not in later.codes()
    assert len(codes_in(folder)) == 2 and not store.codes_path.stat().st_mode & 0o077


async def test_a_student_answers_once_by_either_door(lecture, store, capsys):
    ann, bo = codes_in(store.path.parent)
    room = await lecture(store=store, web=True)
    assert ann not in room.press() and "recorded" in room.press()
    terminal = await room.join(code=ann)
    await terminal.expect("Welcome, Ann. Your answers are recorded")
    phone = await room.browse(code=ann.capitalize())
    other, visitor = await room.join(code=bo), await room.join()
    room.press(ASK)
    await visitor.expect("Only students who joined with a personal code")
    await room.until(lambda: phone.description.get("question_id"))
    question = phone.description["question_id"]
    terminal.send("1 2 4 6\r")
    await terminal.expect("It has been recorded")
    await phone.send("answer", question, "1")
    await room.until(lambda: "no longer waiting" in str(phone.description.get("notice")))
    other.send("1 4 6\r")
    await other.expect("It has been recorded")

    results = run_json(capsys, "results", store.path.parent)
    assert [(row["polls_answered"], row["polls_right"]) for row in results["students"]] == [
        (1, 1),
        (1, 0),
    ]
    assert results["slips"][0]["students"] == 1
    assert "The commonest slips" in run(capsys, "results", store.path.parent)[1]
    marks = store.path.parent / "marks.csv"
    assert run(capsys, "results", store.path.parent, "-o", marks)[0] == 0
    header, *rows = csv.reader(marks.read_text("utf-8-sig").splitlines())
    assert header[-1].startswith("poll 1: At time 14")
    assert [(row[1], row[-1]) for row in rows] == [("Ann", "1"), ("'=Bo()", "0")]


async def test_a_vote_and_progress_outlast_the_server(lecture, store, capsys):
    ann, _ = codes_in(store.path.parent)
    for visit in (1, 2):
        session = session_on()
        offer_lessons(session, [WINDOW])
        room = await lecture(session, store=store)
        student = await room.join(code=ann)
        student.send("WL\r")
        await student.expect(f"Step {visit} of")
        if visit == 1:
            student.send("1\r")
            await student.expect("Not yet")
            student.send(f"\x15{SOLUTION}\r")
            await student.expect("Right")
        room.press(ASK)
        student.send("\x1b")
        await student.expect("Play freely|Press W")
        student.send("W" + "1\r" * (visit == 1))
        await student.expect("1 of 1 answered(.|\n)*You answered {1}")
    results = run_json(capsys, "results", store.path.parent)
    assert results["students"][0]["steps_solved"] == 1
    assert {slip["where"].split(":")[0] for slip in results["slips"]} == {"poll", WINDOW.id}


async def test_an_answer_that_cannot_be_saved_is_not_acknowledged(lecture, store):
    session = session_on()
    offer_lessons(session, [WINDOW])
    room = await lecture(session, store=store)
    student = await room.join(code=codes_in(store.path.parent)[0])
    fill_the_disk(store)
    student.send(f"WL\r{SOLUTION}\r")
    await student.expect("could not be saved")
    assert b"Right" not in student.received
    room.press(ASK)
    student.send("1\r")
    await student.expect("> 1(.|\n)*could not be saved")
    assert "0 of 1 answered" in room.press() and "disk is full" in " ".join(room.press().split())
    store._database.execute("DROP TRIGGER fill")
    student.send("\r")
    await student.expect("It has been recorded")


async def test_a_killed_server_has_every_answer_that_it_acknowledged(tmp_path, capsys):
    (tmp_path / "class.csv").write_text("id,name\n1,Ann\n")
    flags = [
        "--port",
        "0",
        "--roster",
        "class.csv",
        "--results",
        "class",
        "--lessons",
        WINDOW.section.file,
    ]
    command = [sys.executable, "-m", "wstui", "serve", "--headless", *flags]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE, text=True) as server:
        try:
            port = next(int(line.split()[3]) for line in server.stdout if "ssh -p" in line)
            with pytest.raises(asyncssh.PermissionDenied):
                await SshStudent.join(port, code="guess")
            student = await SshStudent.join(port, code=codes_in(tmp_path / "class")[0])
            await student.expect("Answers are recorded")
            student.send(f"L\r{SOLUTION}\r")
            await student.expect("Right")
        finally:
            server.kill()
    await student.leave()
    assert run_json(capsys, "results", tmp_path / "class")["students"][0]["steps_solved"] == 1


def test_results_of_version_1_open(capsys, tmp_path):
    with closing(sqlite3.connect(tmp_path / DATABASE)) as database:
        database.executescript((Path(__file__).parents[1] / "formats/results-1.sql").read_text())
    (ann,) = run_json(capsys, "results", tmp_path)["students"]
    assert (ann["polls_right"], ann["lessons_done"]) == (1, 1)


def test_what_is_not_this_versions_results_is_refused_and_left_alone(store, capsys, tmp_path):
    assert "has no results" in run(capsys, "results", tmp_path)[2]
    (tmp_path / DATABASE).write_text("something else")
    assert "not a database" in run(capsys, "results", tmp_path)[2]
    store._database.execute("PRAGMA user_version = 2")
    shutil.copy(store.path, tmp_path)
    assert "needs a newer wstui" in run(capsys, "results", tmp_path)[2]
    assert "both --roster" in run(capsys, "serve", "--results", tmp_path)[2]
