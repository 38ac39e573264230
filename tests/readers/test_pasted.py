"""Strings as they are pasted: with ranges, from LaTeX, in sentences and in labelled rows."""

import pytest

from tests.readers.helpers import both_ways, check, read, spelled, stays
from wstui.readers.load import read_text
from wstui.readers.sources import classify
from wstui.util.errors import InputError

STRING = "7 0 1 2 0 3"


@pytest.mark.parametrize(
    ("text", "pages", "notice"),
    [
        ("1..5", "1 2 3 4 5", "range of 5"),
        ("1, 2, ..., 5", "1 2 3 4 5", "range of 4"),
        ("0, 1, . . . , 3, 1", "0 1 2 3 1", "range"),
        ("2, 4, …, 10", "2 4 6 8 10", "steps of 2"),
        ("5, 4, ..., 1", "5 4 3 2 1", "range"),
        ("7 5..2", "7 5 4 3 2", "range"),
        ("0 2..6", "0 2 3 4 5 6", "range"),
        ("1, ..., 3, 5, ..., 9", "1 2 3 5 6 7 8 9", "range"),
        ("0, 1, ..., 3, 9, 0, 1, ..., 3, ...", "0 1 2 3 9 0 1 2 3", "range"),
        ("1 -> 2 -> ... -> 4", "1 2 3 4", "range"),
        ("1\n2\n...\n5\n", "1 2 3 4 5", "range"),
        ("A B … E", "A B C D E", "range"),
        ("P1..P3 P1", "P1 P2 P3 P1", "range"),
        ("0x1..0x4", "0x1 0x2 0x3 0x4", "range"),
        ("1w..3w 2", "1:w 2:w 3:w 2", "range"),
        ("1 to 4, 2", "1 2 3 4 2", "range"),
        ("1-4 2", "1 2 3 4 2", "--input-format pages"),
        ("3, 1–4; 2", "3 1 2 3 4 2", "range of 4"),
        ("1 - 4, 2", "1 2 3 4 2", "range"),
        ("1-3,7-9", "1 2 3 7 8 9", "range"),
        ("1-3\n7\n2\n", "1 2 3 7 2", "range"),
        ("a-d, b", "a b c d b", "range"),
        ("A: 1-3 | B: 6-8", "1 2 3 6 7 8", "range"),
        # These are not ranges.
        ("1-5-2-7", "1 5 2 7", ""),
        ("1-5-9, 2", "1 5 9 2", ""),
        ("1-2-3\n1-5", "1 2 3 1 5", ""),
        ("1-5-\n2-7", "1 5 2 7", ""),
        ("1 -> 5, 2", "1 5 2", ""),
        ("1-2, 7", "1 2 7", ""),
        ("main-sort, main", "main sort main", ""),
        ("1-5", "1 5", "write 1..5"),
        ("5-1, 2", "5 1 2", "two pages"),
        ("7, 0, 3, ..., 1", "7 0 3 1", "not a range"),
    ],
)
def test_ranges(text, pages, notice):
    check(text, "", pages, notice)


def test_a_saved_trace_has_no_shorthand():
    check("# wstui trace, format 1\n1-5, 2..7 3' 3'", "", "1 5 2 7 3 3")


def test_ranges_beside_flags_and_declarations():
    check("1-5, 2", "--input-format pages", "1 5 2")
    check("1..999999999999999999999", "--skip 1 --limit 3", "2 3 4", "range")
    trace = read("A = {1..4}\nA: 1 2", history="7..9").trace
    assert stays(trace) == [("A", "1 2 3 4", 1, 2)]
    assert spelled(trace, trace.history) == "7 8 9"


@pytest.mark.parametrize("text", ["1..999999999999999999999", "1-3000000, 2", "1..900000, " * 3])
def test_ranges_have_a_limit(text):
    with pytest.raises(InputError, match=r"2,000,000 references.*--limit"):
        read_text(text)


@pytest.mark.parametrize(
    "text",
    [
        r"$7, 0, 1, 2, 0, 3$.",
        r"$$7\ 0\ 1\ 2\ 0\ 3$$",
        r"\(7,\,0,\,1,\,2,\,0,\,3\)",
        r"\[ 7 \quad 0 \quad 1 \; 2~0~3 \]",
        r"$7$, $0$, $1$, $2$, $0$, $3$",
        r"$\omega = \langle 7, 0, 1, 2, 0, 3, \ldots \rangle$",
        r"$R = \{7, 0, 1, 2, 0, 3\}$",
        r"7\to0\to1\rightarrow 2\to0\to3",
        r"\texttt{7 0 1 2 0 3}",
        r"7&0&1&2&0&3\\",
        r"\textbf{7} & 0 & 1 & 2 & 0 & 3 \\ \hline",
        r"Page & 7 & 0 & 1 & 2 & 0 & 3 \\",
        "\\begin{tabular}{|c|c|}\n\\hline % top\n7 & 0 & 1 \\\\\n2 & 0 & 3 \\\\\n\\end{tabular}\n",
        "t & page \\\\ \\hline\n" + "".join(f"{t} & {p} \\\\\n" for t, p in enumerate("701203")),
        "7, 0, 1, 2, 0, and 3.",
        "7 then 0 then 1, 2, 0 and then 3",
        "Page # 7 0 1 2 0 3",
        "Page #: 7 0 1 2 0 3",
        "Block # 7 0 1 2 0 3",
        "Page No. 7 0 1 2 0 3",
        "Pages,7,0,1,2,0,3",
        "page 7, page 0, page 1, page 2, page 0, page 3",
        "Page #7\nPage #0\nPage #1\nPage #2\nPage #0\nPage #3\n",
        "Page: 7 0 1\nPage: 2 0 3\n",
        "refs [7, 0, 1, 2, 0, 3]",
        "7 0 1 2 0 3'",
        "| 7 | 0 | 1 | 2 | 0 | 3 |",
        "| Page | 7 | 0 | 1 | 2 | 0 | 3 |\n|---|---|---|---|---|---|---|\n",
        "7 0 1 2 0 3 (T = 4)",
    ],
)
def test_pastes_with_one_reading(text):
    assert classify(text) == "text"
    check(text, "", STRING)


@pytest.mark.parametrize(
    "text",
    [
        "Consider 7 0 1 2 0 3",
        "7 0 1 2 0 3 (3 frames)",
        "7, 0, 1, 2, 0, 3 with 4 page frames",
        "7 0 1 2 0 3, 4 frames, LRU",
        "7 0 1 2 0 3 frames 4",
        "7, 0, 1, 2, 0, 3 (10 marks)",
        "7, 0, 1, 2, 0, 3 using FIFO.",
        "Exercise 3 7, 0, 1, 2, 0, 3",
        "Q1: 7 0 1 2 0 3 under LRU",
        "Given the page reference string 7, 0, 1, 2, 0 and 3, how many faults are there?",
        "A process with 4 frames refers to pages 7, 0, 1, 2, 0, 3. Find W(5, 2).",
        "9.8 Take this string: 7, 0, 1, 2, 0, 3. What happens with 1 to 7 frames?",
        "The string is 7, 0, 1, 2, 0, 3. Answer these questions:",
        "Use the string $7, 0, 1, 2, 0, 3$ and $\\Delta = 4$.",
        "Question 2 (5 marks)\nA program uses pages 7, 0, 1,\n2, 0, 3 in turn.\n1. Count faults.\n",
        "Take this string:\n\n7, 0, 1, 2, 0, 3\n\nHow many faults does LRU make?\n",
        "FIFO\nLRU\n7 0 1 2 0 3\n",
        "7 0 1 2 0 3\nEND\n",
    ],
)
def test_a_string_among_words_is_read_with_a_notice(text):
    for result in both_ways(text):
        assert spelled(result.trace) == STRING
        assert "--" in " ".join(result.notices)


@pytest.mark.parametrize(
    ("text", "pages", "notice"),
    [
        ("A B A' B' A''", "A B A' B' A''", ""),
        ("A’ B′ A", "A' B' A", ""),
        ("'A', 'B', 'A'", "A B A", ""),
        ("'A B A'", "A B A", ""),
        ("A, B, C and A", "A B C A", ""),
        ("main, sort and main", "main sort main", ""),
        ("or and not and or", "or and not and or", ""),
        ("Reference string A B C A", "A B C A", ""),
        ("Reference string 701203", STRING, "character"),
        ("Take a page string A, B, C, A. Is it a loop?", "A B C A", "left out"),
        ("A, B, C, A using FIFO", "A B C A", "left out"),
        ("(1,7) (2,0) (1,1)", "1 7 2 0 1 1", "--column"),
        ("The pages are 1w, 2r, 3w, 1r in turn.", "1:w 2 3:w 1", "left out"),
    ],
)
def test_other_pastes(text, pages, notice):
    check(text, "", pages, notice)


@pytest.mark.parametrize(
    "text",
    [
        "7 0 1 2 0 3 oops 4",
        "7, 0, 1, 2, oops, 4",
        "Consider the string 7 0 l 2 0 3 0 4 2 3",
        "Consider the string 7 oo 1 2 0 3 0 4",
        "Consider 7 0 1 2 0 3x 4",
        "Consider 4 1.5 6 7 8",
        "Consider 7 0 1 2 -1",
        "Compare 7 0 1 2 with 1 2 3 4",
        "range(1, 9, 2)",
        "$1000 $2000",
        r"7 \unknown 0 1",
    ],
)
def test_a_slip_is_not_taken_for_prose(text):
    with pytest.raises(InputError):
        read_text(text)


@pytest.mark.parametrize(
    "text",
    [
        "Time 1 2 3 4 5 6\nPage 7 0 1 2 0 3\nFrame 1 7 7 7 2 2 2\nFrame 2 0 0 0 0 3\n",
        "Reference string\t7\t0\t1\t2\t0\t3\nF1\t7\t7\t7\t2\t2\t2\nF2\t\t0\t0\t0\t0\t0\n",
        "Page,7,0,1,2,0,3\nFrames,7,7,7,2,2,2\n,,0,0,0,0,0\nFault,F,F,F,F,,F\n",
        '"Step";"1";"2";"3";"4";"5";"6"\n"Page";"7";"0";"1";"2";"0";"3"\n',
        "| t | 1 | 2 | 3 | 4 | 5 | 6 |\n|--|--|\n| **Page** | 7 | 0 | 1 | 2 | 0 | 3 |\n",
        ",1,2,3,4,5,6\nPage,7,0,1,2,0,3\nSize,1,2,3,4,4,4\n",
        "Ref # 1 2 3 4 5 6\nPage # 7 0 1 2 0 3\n",
        "t = 1 2 3 4 5 6\nr(t) = 7 0 1 2 0 3\nw(t) = 1 2 3 3 3 3\n",
        "Time: 1 2 3 4 5 6\nBlock: 7 0 1 2 0 3\n",
        "Page: 7 0 1 2 0 3\nPage fault: 1 1 1 1 0 1\nPage frames: 3\n",
        "My page string: 7 0 1 2 0 3\nFaults: 1 1 1 1 0 1\n",
        "Time: 1 2 3 4 5 6 Page: 7 0 1 2 0 3 Frame 1: 7 7 7 2 2 2",
        "Pages: 5\nReferences: 7 0 1 2 0 3\n",
        "Pages: 0 1 2 3\nReference string: 7 0 1 2 0 3\n",
        "Address: 700 10 120 250 30 399\nPage: 7 0 1 2 0 3\n",
        "Name: Week 5\nString: 7, 0, 1,\n  2, 0, 3\nAnswer: 5\n",
        "Sheet 3\nString:\n7 0 1 2 0 3\nTime:\n1 2 3 4 5 6\n",
        "Time:\t1 2 3\nPage: 7\t0 1\n\nTime: 4 5 6\nPage:\t2 0\t3\n",
        "Date: 2024-03-01 10:30\nString: 7 0 1 2 0 3 (3 frames)\n",
        r"Time & 1 & 2 & 3 & 4 & 5 & 6 \\ Page & 7 & 0 & 1 & 2 & 0 & 3 \\",
    ],
)
def test_a_table_on_its_side(text):
    check(text, "", STRING, "another row")
    assert not read_text(text).trace.path


@pytest.mark.parametrize(
    ("text", "flags", "pages", "notice"),
    [
        ("Page,A,B,A\nFrame 1,A,A,A\nFrame 2,,B,B\n", "", "A B A", "'Frame 1'"),
        ("Time 1 2 3\nPage A B C\n", "", "A B C", "'Time'"),
        ("Address: 100 250\nPage: 9 9\n", "--page-size 100", "1 2", "'Page'"),
        ("Time: 1 2\nAddress: 100 250\n", "", "100 250", "--page-size"),
        ("Time: 3 2 1\nPage: 7 0 1\n", "", "7 0 1", "backwards"),
        ("Time: 1 2 3\nPage: 7 0 1\nSize: 1 2 2\n", "--lines 3", "1 2 2", ""),
        ("String 1: 7 0 1\nString 2: 4 5 4\n", "", "7 0 1 4 5 4", "--lines 1"),
        ("Page table walk: 1 2\nSort: 4 5\n", "", "1 2 4 5", "--lines"),
        ("function,page,n\nstring,8,1\nmain,7,1\n", "", "8 7", ""),
        ("page,x,y\n7,1,2\n0,1,2\n", "", "7 0", ""),
    ],
)
def test_other_labelled_rows(text, flags, pages, notice):
    check(text, flags, pages, notice)


def test_a_window_may_follow_the_pages():
    assert read_text("7 0 1 2; Δ=3").trace.window == 3


def test_settings_stand_beside_labelled_rows():
    trace = read_text("title: Page #3\nwindow: 2\nTime: 1 2\nPage: 7 0\n").trace
    assert (trace.title, trace.window, spelled(trace)) == ("Page #3", 2, "7 0")


def test_a_long_table_on_its_side():
    block = "Time: 1 2 3 4\nPage: 7 0 1 2\nSize: 1 2 3 3\n"
    assert spelled(read(block * 5000).trace) == " ".join(["7 0 1 2"] * 5000)
