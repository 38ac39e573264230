import re

import pytest

from tests.cases import cases
from tests.readers.helpers import read, spelled, stays
from wstui.readers.load import read_text
from wstui.readers.options import ReadOptions, parse_page_size
from wstui.readers.sources import classify, classify_without_files
from wstui.util.errors import InputError


def typed(text, **options):
    return read_text(text, ReadOptions(**options))


@pytest.mark.parametrize("case", cases("typed.json"))
def test_published_cases(case):
    size = parse_page_size(case["flags"][1]) if "flags" in case else None
    if "refusal_names" in case:
        with pytest.raises(InputError, match=re.escape(case["refusal_names"])):
            classify(case["input"])
            typed(case["input"])
        return
    assert classify(case["input"]) == "text"
    for reading in (typed(case["input"], page_size=size), read(case["input"], page_size=size)):
        assert spelled(reading.trace).lower() == case["pages"]
        assert bool(reading.notices) == case.get("notice", False)


@pytest.mark.parametrize(
    ("text", "pages"),
    [
        ("4;5\t6，4", "4 5 6 4"),
        ("4 – 5 — 6 => 4 --> 5", "4 5 6 4 5"),
        ("“4”, (5), <6> …", "4 5 6"),
        ("4 5 6...", "4 5 6"),
        ("[4, 5, 6.]", "4 5 6"),
        ("4.0 5.0 4", "4 5 4"),
        ("４ ５ 4", "4 5 4"),
        ("int pages[] = {4, 5, 4};", "4 5 4"),
        ("refs = [4, 5, 4]", "4 5 4"),
        ("Title: 4 5 4", "4 5 4"),
        ("Homework 2, part b: 4 5 4", "4 5 4"),
        ("Exercise 3:\n4 5\n4", "4 5 4"),
        ("a) 4 5 4", "4 5 4"),
        ("Q1. 4 5 4", "4 5 4"),
        ("Q1 (5 marks): 4 5 4", "4 5 4"),
        ("Quiz: Part (a): 4 5 4", "4 5 4"),
        ("9.8 String: 4 5 4", "4 5 4"),
        ("HW #3: 4 5 4", "4 5 4"),
        ("Q #3: 4 5\n4", "4 5 4"),
        ("main sort #1: first\nsort main", "main sort sort main"),
        ("refs = np.array([4, 5, 4])", "4 5 4"),
        ("int[] p = new int[]{4, 5, 4};", "4 5 4"),
        ("c(4, 5, 4)", "4 5 4"),
        ("• 4 \uf0e0 5\xad4", "4 5 4"),
        ("\u200f٤، ٥، ٤", "4 5 4"),
        ("1 2 3 4\n1 2 5 1", "1 2 3 4 1 2 5 1"),
        ("1 2\n2 1", "1 2 2 1"),
        ("4\n5 6\n4\n", "4 5 6 4"),
        ("4\n5\n6.", "4 5 6"),
        ("P2 p10 P10 p2", "P2 p10 p10 P2"),
        ("main sort\nsort main", "main sort sort main"),
        ("a\nb\nA\nf\n", "a b a f"),
        ("A R\nB W\n", "A R B W"),
        ("c d c\nr e d", "c d c r e d"),
        ("1 007 3\n1 7 7 3", "1 7 3 1 7 7 3"),
        ("12", "12"),
        ("11111 11111", "11111 11111"),
        ("cafe\u0301 café 页", "cafe\u0301 cafe\u0301 页"),
        (f"1 {10**30} 1", f"1 {10**30} 1"),
    ],
)
def test_plain_readings(text, pages):
    for reading in (typed(text), read(text)):
        assert spelled(reading.trace) == pages
        assert not reading.notices
        assert not reading.trace.path


@pytest.mark.parametrize(
    ("text", "pages", "notice"),
    [
        ("4545", "4 5 4 5", "--input-format pages"),
        ("Reference string\n4545", "4 5 4 5", "--input-format pages"),
        ("45456\n65455", "4 5 4 5 6 6 5 4 5 5", "--input-format pages"),
        ("4545,", "4545", "--input-format characters"),
        ("Page references\n4 5\n6 4\n", "4 5 6 4", "title"),
        ("Pages\n4,5,6\n4,5,6\n", "4 5 6 4 5 6", "title"),
        ("Quiz 2\n4 5 4", "4 5 4", "title"),
        ("My homework\na b a", "a b a", "title"),
        ("Number of frames: 3\nString: 4 5 4", "4 5 4", "frames"),
        ("Frames: 3, string: 4 5 4", "4 5 4", "frames"),
        ("String: 4 5 4 (frames = 3)", "4 5 4", "frames"),
        ('{"pages": [4, 5, 4], "frames": 3}', "4 5 4", "frames"),
        ('{"pages": [4, 5, 4], "size": 3}', "4 5 4 3", "size"),
        ("Take 4 5 4 at size: 3 4 5", "3 4 5", "If it holds pages"),
        ("A B or A", "A B or A", "'or' was read as a page"),
        ("ABC ABD", "ABC ABD", "--input-format characters"),
        ("(1) 4 5 4", "1 4 5 4", "'(1)' was read as a page"),
        ("4, 5, 4 [10]", "4 5 4 10", "'[10]' was read as a page"),
        ("3\n4 5 4 6 4", "3 4 5 4 6 4", "--lines 2-"),
        ("1 2 3 4 5\n4 5 4 6 4", "1 2 3 4 5 4 5 4 6 4", "--lines 2"),
        ("00000001 00000010 00000011 00000010", "1 10 11 10", "binary"),
        ("7FFE1204h 7FFE1208h", "7FFE1204h 7FFE1208h", "--input-format hex"),
        ("Slots: 3\nSort: 4 5 4", "3 4 5 4", "Slots"),
        ("1,000 2,000", "1 0 2 0", "write it 1000"),
        ("100 432 611", "100 432 611", "--page-size"),
        ("0x10 0x1F 0x10", "0x10 0x1f 0x10", "--page-size"),
        ("0041f7a0 R", "0041f7a0 R", "--input-format hex"),
        ("1 5\n1 6\n2 5\n", "1 5 1 6 2 5", "--column"),
    ],
)
def test_a_doubtful_reading_says_so(text, pages, notice):
    reading = typed(text)
    assert spelled(reading.trace) == pages
    assert notice in " ".join(reading.notices)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no references"),
        ("# nothing\n", "no references"),
        ("4 5\n6 l 4", "Line 2: 'l'"),
        ("4 5 O 4\n5 6", "Line 1: 'O'"),
        ("4 5 6 refs 5 6", "'refs'"),
        ("4 5\n\n6 −2", "Line 3: '−2'"),
        ("[-4, 5]", "'-4'"),
        ("4 1.5 6", "'1.5'"),
        ("4 5 * 6", "'\\*'"),
        ("4:5:6", "colon"),
        ("Consider 4 5", "end it with a colon"),
        ("range(1, 9)", "'range'"),
        ("4,#VALUE!,5", "'#VALUE!'"),
        ("Frames: 3 4\n4 5", "Frames must be one number"),
        ("A: 4 5 | B:", "label 'B'"),
        ("A = {4}\nA = {5}\nA: 4", "declared twice"),
        ("window: soon\n4 5", "window must be one number"),
        ("a " + "b" * 65, "64 characters"),
        ("4 \x1b[2J", r"\\x1b"),
        ("# wstui trace, format 3\n4 5", "Update wstui"),
    ],
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        typed(text)


@pytest.mark.parametrize(
    "text",
    [
        "A: 1 3 1 | B: 6 1",
        "1 3 1 | 6 1",
        "A: 1 3 1 B: 6 1",
        "1 3 1 B: 6 1",
        "A: 1 3\n1\nB:\n6 1",
        "Figure 9: A: 1 3 1 | B: 6 1",
        "Reference string: 1 3 1 | 6 1",
    ],
)
def test_localities(text):
    assert stays(typed(text).trace) == [("A", "1 3", 1, 3), ("B", "1 6", 4, 5)]


def test_a_label_that_ends_in_a_mark_takes_no_pages():
    assert stays(typed("A: 1 3 A': 6 1").trace) == [("A", "1 3", 1, 2), ("A'", "1 6", 3, 4)]


@pytest.mark.parametrize("line", ["A: 1 2\nB: 3 4\n", "Phase 1: 1, 2\nPhase 2: 3, 4\n"])
def test_many_labelled_lines_are_not_a_table(line):
    assert len(typed(line * 20).trace.path) == 40


def test_a_locality_is_all_its_parts_unless_declared():
    trace = typed("B = {5, 6, 9}\nA: 1 2 | B: 5 5 | a: 3 1").trace
    assert stays(trace) == [("A", "1 2 3", 1, 2), ("B", "5 6 9", 3, 4), ("A", "1 2 3", 5, 6)]
    assert trace.page_count == 4


def test_skip_and_limit_cut_the_path_but_not_the_localities():
    trace = typed("A: 1 2 3 | B: 4 5 6 | C: 7 8", skip=2, limit=3).trace
    assert spelled(trace) == "3 4 5"
    assert stays(trace) == [("A", "1 2 3", 1, 1), ("B", "4 5 6", 2, 3)]
    assert "7" not in trace.labels


def test_settings():
    text = "title: Week #3: a | b\nnote: Look.\nwindow: 3\nhistory: e d\nc d c"
    trace = typed(text).trace
    assert (trace.title, trace.note, trace.window) == ("Week #3: a | b", "Look.", 3)
    assert spelled(trace, trace.history) == "e d"
    replaced = typed(text, history="C").trace
    assert spelled(replaced, replaced.history) == "c"
    skipped = typed(text, skip=1)
    assert len(skipped.trace.history) == 0
    assert "history" in skipped.notices[0]


@pytest.mark.parametrize(
    ("text", "history", "pages"),
    [("2 2 3", "430", "4 3 0"), ("2 20 3", "430", "430"), ("ccdb", "ed", "e d")],
)
def test_a_history_is_written_like_its_string(text, history, pages):
    trace = typed(text, history=history).trace
    assert spelled(trace, trace.history) == pages


def test_pages_are_numbered_in_display_order():
    assert typed("10 9 100 9").trace.labels == ("9", "10", "100")
    assert typed("p10 Q P9 a").trace.labels == ("a", "P9", "p10", "Q")


def test_overrides():
    assert spelled(typed("4545", input_format="pages").trace) == "4545"
    assert spelled(typed("45 4", input_format="characters").trace) == "4 5 4"
    assert spelled(typed("1 a 01", input_format="names").trace) == "1 a 1"
    assert spelled(typed("1000 1fff 2000", input_format="hex").trace) == "0x1 0x1 0x2"
    trace = typed("4545", page_size=100).trace
    assert (spelled(trace), trace.addresses, trace.page_size) == ("45", (4545,), 100)


@pytest.mark.parametrize(
    ("options", "flag"),
    [
        ({"only": "data"}, "--only"),
        ({"only": "code"}, "--only"),
        ({"column": "2"}, "--column"),
        ({"skip": 3}, "--skip"),
        ({"skip": -1}, "--skip"),
        ({"limit": 0}, "--limit"),
        ({"history": "x"}, "--history"),
        ({"page_size": 0}, "--page-size"),
        ({"page_size": 4, "input_format": "characters"}, "--page-size"),
        ({"input_format": "json"}, "--input-format"),
    ],
)
def test_flags_that_cannot_apply_are_named(options, flag):
    with pytest.raises(InputError, match=flag):
        typed("4 5 4", **options)


def test_page_sizes():
    sizes = ["4096", "4K", "4KiB", " 4 kb ", "0x1000", "100", "2M"]
    assert list(map(parse_page_size, sizes)) == [4096] * 5 + [100, 2 << 20]
    for text in ("0", "-4", "4X", "", "1.5K", "9" * 20):
        with pytest.raises(InputError, match="--page-size"):
            parse_page_size(text)


def test_summary():
    assert typed("132123 64564 612621").summary == "17 references, 6 pages, one per character"


def test_classify(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "gcc.trace").write_text("1")
    (tmp_path / "loop").mkdir()
    kinds = {"-": "stdin", "gcc.trace": "file", "loop": "bundled", "1-2-3": "text", "a,b.": "text"}
    kinds |= {"1 2 " * 5000: "text", "1\0": "text", "a...b": "text", "ABCABD": "text"}
    assert {argument: classify(argument, ["learn"]) for argument in kinds} == kinds
    for argument, suggestion in [
        ("gcc.trce", "'gcc.trace'"),
        ("no/such", "no file 'no/such'"),
        ("my trace.txt", "no file"),
        ("lern", "wstui learn"),
        ("laern", "wstui learn"),
        ("Figure3", "'figure-3'"),
        ("belady.txt", "'belady'"),
        ("matrix-cols", "'matrix-columns'"),
    ]:
        with pytest.raises(InputError, match=suggestion):
            classify(argument, ["learn"])


def test_guests_cannot_tell_which_files_exist(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "secret").write_text("1")
    (tmp_path / "a.txt").write_text("1")
    assert classify_without_files("secret") == "text"
    assert classify_without_files("belady") == "bundled"
    for name in ("a.txt", "b.txt"):
        with pytest.raises(InputError, match="cannot be opened here"):
            classify_without_files(name)
