"""The banks are read back by parsers that are not ours, and their answers marked by wstui."""

import html
import io
import zipfile
from xml.etree import ElementTree

import pytest
from pygiftparser import parser as gift_parser
from pyslet.qtiv1.xml import QTIDocument

from tests.driving import run
from wstui.course.practice.topics import TOPICS
from wstui.course.worksheets import gift, qti
from wstui.course.worksheets.bank import question_groups
from wstui.course.worksheets.sheets import make_sheets, wording
from wstui.util.errors import InputError
from wstui.util.progress import finish

TITLE = "Week 3: {a} = b/c #1 ~ <i>\\"


@pytest.fixture(scope="module")
def sheets():
    most_forms = max(len(topic.forms) for topic in TOPICS)
    return finish(make_sheets(5, 2, TOPICS, most_forms * len(TOPICS)))


@pytest.fixture(scope="module")
def exercises(sheets):
    """In the order of a bank: each question in all of its variants."""
    by_question = zip(*(sheet.questions for sheet in sheets), strict=True)
    return [exercise for variants in by_question for _, exercise in variants]


def is_right(question, text):
    try:
        return question.mark(text).right
    except InputError:
        return False


def check_range(question, least, most):
    """The answer is accepted, and no known slip is, unless wstui would accept it too."""
    assert any(least <= value <= most for value in question.right_answers)
    for slip in question.slips:
        if isinstance(slip.value, int | float) and least <= slip.value <= most:
            assert abs(slip.value - question.answer) <= question.within
    if isinstance(question.answer, int) and not question.within:
        assert least == most


def unescaped(text):
    for character in ":#={}~":
        text = text.replace("\\" + character, character)
    return html.unescape(text)


def test_gift_reads_back_with_every_answer_and_its_working(sheets, exercises):
    text = gift.write_bank(TITLE, question_groups(sheets)).decode()
    read = gift_parser.parse(text).questions
    assert len({question.name for question in read}) == len(exercises)
    assert len({question.category for question in read}) == len(sheets[0].questions)
    assert {question.category.count("/") for question in read} == {1}
    for found, exercise in zip(read, exercises, strict=True):
        question = exercise.question
        assert wording(exercise) in html.unescape(found.text)
        options = found.answer.options
        assert question.explanation in unescaped(options[-1].feedback)
        assert any(option.percentage == 1 for option in options)
        for option in options:
            if option.prefix != "#":
                assert is_right(question, unescaped(option.text)) == (option.percentage == 1)
            elif option.percentage == 1:
                value, tolerance = map(float, option.text.split(":"))
                check_range(question, value - tolerance, value + tolerance)


def quiz_of(package):
    with zipfile.ZipFile(io.BytesIO(package)) as archive:
        manifest = ElementTree.fromstring(archive.read("imsmanifest.xml"))
        return archive.read(manifest.find(".//{*}file").get("href"))


def test_qti_reads_back_with_every_answer_and_its_working(sheets, exercises):
    quiz = ElementTree.fromstring(quiz_of(qti.write_bank(TITLE, question_groups(sheets))))
    assert quiz.find("{*}assessment").get("title") == TITLE
    picks = [element.text for element in quiz.findall(".//{*}selection_number")]
    assert picks == ["1"] * len(sheets[0].questions)
    for item, exercise in zip(quiz.findall(".//{*}item"), exercises, strict=True):
        question = exercise.question
        assert wording(exercise) in html.unescape(item.findtext("{*}presentation//{*}mattext"))
        assert question.explanation in html.unescape(item.findtext("{*}itemfeedback//{*}mattext"))
        options = {
            label.get("ident"): html.unescape(label.findtext(".//{*}mattext"))
            for label in item.findall(".//{*}render_choice/*")
        }
        rules = item.findall(".//{*}respcondition[{*}setvar]")
        assert rules
        for rule in rules:
            given = rule.findtext(".//{*}varequal")
            assert is_right(question, options.get(given, given))
            if least := rule.findtext(".//{*}vargte"):
                check_range(question, float(least), float(rule.findtext(".//{*}varlte")))


def test_a_qti_library_finds_the_items(sheets):
    groups = question_groups(sheets)[::12]
    document = QTIDocument()
    document.read(src=quiz_of(qti.write_bank(TITLE, groups)))
    (root,) = document.root.Assessment.SectionMixin
    items = [item for group in root.SectionItemMixin for item in group.SectionItemMixin]
    assert [item.title for item in items] == [q.name for group in groups for q in group.questions]
    assert all(item.Presentation and item.ResProcessing and item.ItemFeedback for item in items)


def test_a_number_rounded_as_the_question_asks_is_within_its_tolerance(sheets):
    rounded = 0
    for group in question_groups(sheets):
        for question in group.questions:
            for digits, word in enumerate(("two", "three", "four", "five"), 2):
                if f"at least {word} significant" in question.html:
                    answer = question.answers[0]
                    value = float(answer.text)
                    assert abs(float(f"{value:.{digits}g}") - value) < answer.tolerance
                    rounded += 1
    assert rounded > 20


@pytest.mark.parametrize(("format", "suffix"), [("gift", ".gift"), ("qti", ".zip")])
def test_the_command_writes_one_bank(capsys, tmp_path, format, suffix):
    words = ("worksheet", "--questions", 2, "--variants", 3)
    assert run(capsys, *words, "--format", format, "-o", tmp_path / "folder")[0] == 0
    assert run(capsys, *words, "-o", tmp_path / f"mine{suffix}")[0] == 0
    bank = tmp_path / "folder" / f"bank{suffix}"
    assert bank.read_bytes() == (tmp_path / f"mine{suffix}").read_bytes()
    assert {path.name for path in tmp_path.glob("folder/**/*.*")} == {bank.name, "key.csv"}
    assert run(capsys, *words, "-o", bank)[0] == 2


def test_a_bank_is_not_given_the_other_formats_name(capsys, tmp_path):
    status, _, err = run(capsys, "worksheet", "--format", "qti", "-o", tmp_path / "a.gift")
    assert status == 2 and ".zip" in err and not list(tmp_path.iterdir())
