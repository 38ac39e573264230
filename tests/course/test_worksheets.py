import shutil
import subprocess

import pytest

from tests.driving import run
from wstui.course.practice.topics import TOPICS, topics_named
from wstui.course.practice.worksheets import STYLES, answer_sheet, make_sheets, question_sheet
from wstui.util.progress import finish


def written(capsys, folder, *words):
    status, _, err = run(capsys, "worksheet", "--questions", 3, "-o", folder, *words)
    assert status == 0, err
    return {path.name: path.read_text("utf-8") for path in folder.glob("*/*")}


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
