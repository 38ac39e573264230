import csv
import re
import shutil
import subprocess

import pytest

from tests.driving import run
from wstui.course.practice.topics import TOPICS, topics_named
from wstui.course.worksheets.printed import STYLES, answer_sheet, question_sheet
from wstui.course.worksheets.sheets import make_sheets
from wstui.util.progress import finish


def written(capsys, folder, *words):
    status, _, err = run(capsys, "worksheet", "--questions", 3, "-o", folder, *words)
    assert status == 0, err
    return {path.name: path.read_text("utf-8") for path in folder.glob("*/*-*")}


def test_a_variant_is_the_same_however_many_there_are(capsys, tmp_path):
    few = written(capsys, tmp_path / "few", "--seed", 7, "--variants", 2)
    more = written(capsys, tmp_path / "more", "--seed", 7, "--variants", 3)
    assert len(few) == 8 and len(more) == 12 and few.items() <= more.items()
    other = written(capsys, tmp_path / "other", "--seed", 8, "--format", "latex")
    assert sorted(other) == ["answers-001.tex", "questions-001.tex"]
    assert other["questions-001.tex"].split("Name")[1] != few["questions-001.tex"].split("Name")[1]


def test_students_get_the_same_kinds_of_question_with_their_own_numbers():
    made = finish(make_sheets(1, 300, topics_named("thrashing,safeness"), 4))
    assert len({tuple(topic for topic, _ in sheet.questions) for sheet in made}) == 1
    assert len({one.given for sheet in made for _, one in sheet.questions}) == 1200


@pytest.fixture(scope="module")
def every_topic():
    return finish(make_sheets(1, 1, TOPICS, 2 * len(TOPICS)))[0]


def test_the_answers_are_only_on_their_own_sheet(every_topic):
    style = STYLES["markdown"]
    questions, answers = question_sheet(every_topic, style), answer_sheet(every_topic, style)
    for _, exercise in every_topic.questions:
        explanation = style.paragraph(exercise.question.explanation)
        assert explanation in answers and explanation not in questions
    assert not {"◆", "✓", "▶"} & set(questions) and {"◆", "✓", "▶"} <= set(answers)


def test_nothing_is_overwritten_unasked(capsys, tmp_path):
    mine = tmp_path / "answers" / "answers-002.md"
    mine.parent.mkdir()
    mine.write_text("my notes")
    status, _, err = run(capsys, "worksheet", "--variants", 2, "-o", tmp_path)
    assert status == 2 and "--force" in err
    assert list(tmp_path.glob("*/*")) == [mine] and mine.read_text() == "my notes"
    assert "Answer" in written(capsys, tmp_path, "--variants", 2, "--force")[mine.name]
    assert run(capsys, "worksheet", "--questions", 1, "-o", mine)[0] == 2


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
@pytest.mark.parametrize("write", [question_sheet, answer_sheet])
def test_the_latex_compiles_within_its_margins(every_topic, write, tmp_path):
    text = write(every_topic, STYLES["latex"])
    (tmp_path / "sheet.tex").write_text(text)
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "sheet.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stdout[-2000:]
    assert "Overfull" not in done.stdout and "[U+" not in text


def test_a_secret_seed_is_only_in_its_own_file_and_remakes_the_sheets(capsys, tmp_path):
    status, out, err = run(capsys, "worksheet", "--secret", "--questions", 3, "-o", tmp_path / "a")
    seed = (tmp_path / "a/answers/seed.txt").read_text().strip()
    sheets = {path.name: path.read_text("utf-8") for path in tmp_path.glob("a/*/*-*")}
    assert status == 0 and len(seed) == 18 and "regenerate" not in err
    assert seed not in out + err + "".join(sheets.values())
    assert written(capsys, tmp_path / "b", "--seed", seed) == sheets
    assert written(capsys, tmp_path / "c", "--secret") != sheets
    assert run(capsys, "worksheet", "--secret", "--seed", 1, "-o", tmp_path / "d")[0] == 2


def test_without_a_secret_a_notice_says_that_answers_can_be_regenerated(capsys, tmp_path):
    _, _, err = run(capsys, "worksheet", "--questions", 1, "-o", tmp_path)
    assert "regenerate" in err and "--secret" in err


def test_the_key_has_a_row_for_each_sheet_and_question(capsys, tmp_path):
    files = written(
        capsys, tmp_path, "--variants", 4, "--topic", "fifo,sets", "--format", "markdown"
    )
    with (tmp_path / "answers/key.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    pairs = [(int(row["sheet"]), int(row["question"])) for row in rows]
    assert pairs == [(sheet, number) for sheet in (1, 2, 3, 4) for number in (1, 2, 3)]
    answers = re.findall(r"\*\*Answer: (.*?)\.\*\*", files["answers-004.md"])
    assert [row["answer"] for row in rows[-3:]] == answers
    marks = re.findall(r"\((\d) marks?\)", files["questions-004.md"])
    assert [row["marks"] for row in rows[-3:]] == marks
    assert f"worth {sum(map(int, marks))} marks" in files["questions-004.md"]


@pytest.mark.parametrize(
    ("topic", "defined"),
    [
        ("addresses", []),
        ("missing", ["working set W", "is missing if"]),
        ("belady", ["A fault is"]),
    ],
)
def test_a_sheet_has_only_the_definitions_that_it_uses(capsys, tmp_path, topic, defined):
    sheet = written(capsys, tmp_path, "--topic", topic)["questions-001.md"]
    every = ["working set W", "is missing if", "A fault is"]
    assert [words for words in every if words in sheet] == defined


def test_a_title_stays_text(capsys, tmp_path):
    files = written(capsys, tmp_path, "--title", "50% of <b>CS_1</b> \\input{x}\x1b")
    assert r"50% of &lt;b&gt;CS\_1" in files["questions-001.md"]
    assert r"50\% of" in files["answers-001.tex"] and r"\input{" not in files["answers-001.tex"]
    assert "\x1b" not in "".join(files.values())
    assert run(capsys, "worksheet", "--title", " ", "-o", tmp_path / "other")[0] == 2


def test_sheets_left_from_an_earlier_run_are_pointed_out(capsys, tmp_path):
    written(capsys, tmp_path, "--variants", 2)
    _, _, err = run(capsys, "worksheet", "--seed", 2, "--force", "-o", tmp_path)
    assert "2 files from an earlier run" in err
