"""Answers as people write them. Each form is tried with a right answer and with a slip."""

from itertools import product

import pytest

from tests.course.homework.helpers import checked, refused

STRING = "7 0 1 2 0 3 0 4 2 3"
LRU = (STRING, "--policy", "lru", "--frames", 3)
RIGHT = ["7772222444", "-000000003", "--11133322"]
# At time 6, page 2 is replaced and not page 1.
SLIPPED = ["7772233444", "-000000003", "--11111122"]
FAULTS = "FFFFHFHFFF"

WRITERS = {
    "tabs": lambda row: "\t".join(row),
    "commas": lambda row: ",".join(row),
    "semicolons": lambda row: ";".join(row),
    "markdown": lambda row: "| " + " | ".join(row) + " |",
    "spaces": lambda row: "".join(f"{cell:<11}" for cell in row).rstrip(),
}
HEADINGS = [(), ("t",), ("reference",), ("t", "reference")]


def table(frames, writer, heading, labels, faults, blank, down, letters):
    def name(cell):
        return blank if cell == "-" else cell.translate(str.maketrans("012347", letters))

    above = {"t": [str(t) for t in range(1, 11)], "reference": list(map(name, STRING.split()))}
    rows = [[label, *above[label]] for label in heading]
    rows += [[f"Frame {number}", *map(name, row)] for number, row in enumerate(frames, 1)]
    if faults:
        rows.append(["Page fault", *(faults[mark == "H"] for mark in FAULTS)])
    if not labels:
        rows = [row[1:] for row in rows]
    lines = [WRITERS[writer](row) for row in (zip(*rows, strict=True) if down else rows)]
    if writer == "markdown":
        lines.insert(1, "|---" * (lines[0].count("|") - 1) + "|")
    return "\n".join(lines)


@pytest.mark.parametrize("letters", ["012347", "abcdfh"])
@pytest.mark.parametrize("down", [False, True], ids=["across", "down"])
@pytest.mark.parametrize("writer", WRITERS)
def test_tables_in_every_arrangement(capsys, writer, down, letters):
    problem = (STRING.translate(str.maketrans("012347", letters)), *LRU[1:])
    marks = [(None, ""), (("F", "H"), "-"), (("x", ""), "")]
    forms = list(product(HEADINGS, (False, True), marks))
    # The cases take turns at the forms, which keeps the test quick.
    for heading, labels, (faults, blank) in forms[
        (list(WRITERS).index(writer) + 2 * letters.isalpha()) % 4 :: 4
    ]:
        form = (writer, heading, labels, faults, blank, down, letters)
        right = table(RIGHT, *form)
        assert checked(capsys, *problem, "--answer", right)["right"], right
        slipped = table(SLIPPED, *form)
        verdict = checked(capsys, *problem, "--answer", slipped)
        assert (verdict["verdict"], verdict["first_difference"]["t"]) == ("wrong", 6), slipped


# FIFO with 2 frames on this string faults at 1, 2, 4 and 6. In each text, % stands for the page
# that is kept at time 4, which is 2, and which a slip makes 1.
FIFO = ("1 2 1 3 3 4", "--policy", "fifo", "--frames", 2)
TABLES = {
    "marks on cells": "1*,1,1,3*,3,3\n,2*,2,%,2,4*",
    "bits in brackets": "1(1) 1(1) 1(1) 3(1) 3(1) 3(0)\n- 2(1) 2(1) %(0) 2(0) 4(1)",
    "bold": "| **1** | 1 | 1 | **3** | 3 | 3 |\n|-|-|-|-|-|-|\n| – | **2** | 2 | % | 2 | **4** |",
    "only at faults": "1 1 3 3\n- 2 % 4",
    "only at faults, with references": "1\t2\t3\t4\n1\t1\t3\t3\n\t2\t%\t4",
    "only at faults, with times": "time,1,2,4,6\nf0,1,1,3,3\nf1,,2,%,4",
    "empty under hits": "1 2 1 3 3 4\n1 1   3   3\n  2   %   4",
    "dashes under hits": "ref;1;2;1;3;3;4\nF1;1;1;-;3;-;3\nF2;-;2;-;%;-;4",
    "the word hit": "1,1,hit,3,hit,3\n,2,,%,,4",
    "stack order": "1 2 2 3 3 4\n. 1 1 % 2 3",
    "numbered frames": "\t1\t2\t1\t3\t3\t4\n0\t1\t1\t1\t3\t3\t3\n1\t\t2\t2\t%\t2\t4",
    "minus one": "1 -1\n1 2\n1 2\n3 %\n3 2\n3 4",
    "x for empty": "1 1 1 3 3 3\nx 2 2 % 2 4",
    "title and total": "FIFO, 2 frames\n\n1,1,1,3,3,3\n,2,2,%,2,4\n\nTotal page faults: 4",
    "column for the start": "ref,,1,2,1,3,3,4\nframe 1,-,1,1,1,3,3,3\nframe 2,-,-,2,2,%,2,4",
    "bare column for the start": "- 1 1 1 3 3 3\n- - 2 2 % 2 4",
    "time from 0": "t,0,1,2,3,4,5\nframe 1,1,1,1,3,3,3\nframe 2,,2,2,%,2,4",
    "frames in the corner": "Frames,1,2,1,3,3,4\nF1,1,1,1,3,3,3\nF2,,2,2,%,2,4",
    "pages for frames": "Page 1,1,1,1,3,3,3\nPage 2,,2,2,%,2,4",
    "victims": "Frame 1: 1 1 1 3 3 3\nFrame 2: - 2 2 % 2 4\nVictim: - - - 1 - 2",
    "another language": "Zeit;1;2;3;4;5;6\nSeite;1;2;1;3;3;4\nKachel 1;1;1;1;3;3;3\n"
    "Kachel 2;;2;2;%;2;4\nFehler;x;x;;x;;x",
    "boxes": "+---+---+---+---+---+---+\n| 1 | 1 | 1 | 3 | 3 | 3 |\n|   | 2 | 2 | % | 2 | 4 |\n"
    "+---+---+---+---+---+---+",
    "two blocks": "ref 1 2 1\nf1  1 1 1\nf2  - 2 2\n\nref 3 3 4\nf1  3 3 3\nf2  % 2 4",
    "a program's output": "1 -> [1, -] fault\n2 -> [1, 2] fault\n1 -> [1, 2] hit\n"
    "3 -> [3, %] fault\n3 -> [3, 2] hit\n4 -> [3, 4] fault",
    "ragged lines with marks": "1 F\n1 2 F\n1 2\n3 % F\n3 2\n3 4 F",
    "references before sets": "1: 1\n2: 1 2\n1: 1 2\n3: 3 %\n3: 3 2\n4: 3 4",
    "a column of sets": "t,page,memory\n1,1,{1}\n2,2,{1,2}\n3,1,{1,2}\n4,3,{3,%}\n5,3,{2,3}\n"
    "6,4,{3,4}",
    "ticks and crosses": "1 1 1 3 3 3\n- 2 2 % 2 4\n✗ ✗ ✓ ✗ ✓ ✗",
    "a row of hits": "f1,1,1,1,3,3,3\nf2,,2,2,%,2,4\nhit,,,*,,*,",
    "running count": "f1,1,1,1,3,3,3\nf2,,2,2,%,2,4\nfaults,1,2,2,3,3,4",
    "ones and zeros": "1,1,1,3,3,3\n,2,2,%,2,4\n1,1,0,1,0,1",
    "latex": r"\begin{tabular}{|c|c|} 1&1&1&\textbf{3}&3&3\\ \hline &2&2&%&2&4\\ \end{tabular}",
    "sets at faults": "{1} {1,2} {3,%} {3,4}",
    "sets over ranges": "t=1: {1}; t=2-3: {1,2}; t=4-5: {%,3}; t=6: {3,4}",
    "pairs": "(1,{1}), (2,{1,2}), (4,{%,3}), (6,{3,4})",
    "one set with its time": "M(4) = {%, 3}",
}


@pytest.mark.parametrize("flag", ["--sets", "--answer"])
@pytest.mark.parametrize("form", TABLES)
def test_a_form_is_right_when_right_and_wrong_when_wrong(capsys, form, flag):
    assert checked(capsys, *FIFO, f"{flag}={TABLES[form].replace('%', '2')}")["right"]
    verdict = checked(capsys, *FIFO, f"{flag}={TABLES[form].replace('%', '1')}")
    assert verdict["verdict"] == "wrong" and verdict["first_difference"]["t"] == 4


@pytest.mark.parametrize(
    "text",
    [
        "1 1 1 3 3 3\n2 2 2 2 4",
        "1,,,3,,\n,2,,,,4",
        "page 1,x,x,x,,,\npage 2,,x,x,x,x,\npage 3,,,,x,x,x\npage 4,,,,,,x",
        "{3, 4}",
        "4 3",
    ],
)
def test_other_right_sets(capsys, text):
    assert checked(capsys, *FIFO, "--sets", text)["right"]


@pytest.mark.parametrize("flag", ["--fault-times", "--answer"])
@pytest.mark.parametrize(
    "text",
    [
        "F F H F H F",
        "FFHFHF",
        "M,M,H,M,H,M",
        "miss miss hit miss hit miss",
        "Fault, Fault, Hit, Fault, Hit, Fault",
        "F\nF\nH\nF\nH\nF",
        "x\tx\t\tx\t\tx",
        "x\nx\n\nx\n\nx",
        "Page fault?\nYes\nYes\nNo\nYes\nNo\nYes",
        "Miss * * - * - *",
        "1 2 3 4 5 6\n1 2 1 3 3 4\nF F H F H F",
        "x,x,,x,,x",
        "x x - x - x",
        "x x   x   x",
        "* * . * . *",
        "Y Y N Y N Y",
        "1 1 0 1 0 1",
        "faults: F F - F - F",
        "1 2 1 3 3 4\nx x   x   x",
        "1F 2F 1H 3F 3H 4F",
        "1:M, 2:M, 1:H, 3:M, 3:H, 4:M",
        "1* 2* 1 3* 3 4*",
        "t = 1, 2, 4, 6",
        "t=1, t=2, t=4, t=6",
        "faults at times 1, 2, 4 and 6.",
        "1-2, 4, 6",
        "1–2; 4; 6",
        "1..2 4 6",
        "1 2 4 6",
    ],
)
def test_faults(capsys, text, flag):
    assert checked(capsys, *FIFO, flag, text)["right"]
    other = ("1 2 1 3 3 4", "--policy", "fifo", "--frames", 1)
    assert checked(capsys, *other, "--fault-times", "1-4 6")["right"]
    if text != "x x   x   x":
        assert checked(capsys, *other, "--fault-times", text)["first_difference"]["t"] == 3


@pytest.mark.parametrize("text", ["(1,1) (2,2) (4,3) (6,4)", "t1 t2 t4 t6", "1 to 2, 4, 6"])
def test_other_fault_times(capsys, text):
    assert checked(capsys, *FIFO, "--fault-times", text)["right"]


@pytest.mark.parametrize("flag", ["--sizes", "--answer"])
@pytest.mark.parametrize(
    "text",
    [
        "122%2",
        "w = 1, 2, 2, %, 2",
        "w(t,3): 1 2 2 % 2",
        "1\n2\n2\n%\n2",
        "1,1\n2,2\n3,2\n4,%\n5,2",
        "t;size\n1;1\n2;2\n3;2\n4;%\n5;2",
        "(1,1), (2,2), (3,2), (4,%), (5,2)",
        "1:1, 2:2, 3:2, 4:%, 5:2",
        "t=1: 1, t=2: 2, t=3: 2, t=4: %, t=5: 2",
        "w(1,3) = 1\nw(2,3) = 2\nw(3,3) = 2\nw(4,3) = %\nw(5,3) = 2",
        "1 2 3 4 5\n1 2 2 % 2",
        "t 1 2 3 4 5\nr 1 2 1 3 3\nw 1 2 2 % 2",
        "|t|W(t,T)|w(t,T)|\n|1|{1}|1|\n|2|{1,2}|2|\n|3|{1,2}|2|\n|4|{1,2,3}|%|\n|5|{1,3}|2|",
    ],
)
def test_sizes(capsys, text, flag):
    problem = ("1 2 1 3 3", "-T", 3, flag)
    assert checked(capsys, *problem, text.replace("%", "3"))["right"]
    assert checked(capsys, *problem, text.replace("%", "1"))["first_difference"]["t"] == 4


@pytest.mark.parametrize(
    "text", ["4 page faults", "faults = 4", "Total: 4", "4/6", "4 faults, 2 hits", "four"]
)
def test_totals(capsys, text):
    assert checked(capsys, *FIFO, "--faults", text)["right"]
    assert checked(capsys, *FIFO, "--answer", text)["right"]


def test_every_part_of_a_table_is_checked(capsys):
    frames = "1,1,1,3,3,3\n,2,2,2,2,4\n"
    assert checked(capsys, *FIFO, "--sets", frames + "F,F,H,F,F,F")["first_difference"]["t"] == 5
    assert "4 faults, and not 5" in checked(capsys, *FIFO, "--sets", frames + "5 faults")["message"]


@pytest.mark.parametrize(
    "text", ["1,1,1,3\n,2,2,2", "1 1 3\n- 2 2", "ref,1,2,1,3,3,4\nf1,1,1,1,,,\nf2,,2,2,,,", "F F H"]
)
def test_a_table_that_stops_early_is_unfinished(capsys, text):
    assert checked(capsys, *FIFO, "--answer", text)["verdict"] == "unfinished"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("ref,1,2,1,3,4,4\nf1,1,1,1,3,3,3\nf2,,2,2,2,2,4", "page 4 as reference 5"),
        ("f1,1,1,1,3,3,3\nf2,,2,2,8,2,4", "'8', under 'f2', is not a page"),
        ("f1,1,1,1,3,3,3\nf2,,2,2,2,2,4\nfault,F,F,Q,F,H,F", "'Q' is not a mark"),
        ("1,1,1,3,3,3\n,2,2,2,2,4\n,,,1,,2", "3 rows of pages, for 2 frames"),
        ("1 1 1 3 3 3\n- 2 2 2 2 4\nF F F F", "not marked"),
        ("Page fault? PF PF   PF   PF", "Put H or a dash for each hit"),
        ("t,1,2,x3,4,5,6\nf1,1,1,1,3,3,3\nf2,,2,2,2,2,4", "times under 't' must all be whole"),
        ("t,1,2,,4,5,6\nf1,1,1,1,3,3,3\nf2,,2,2,2,2,4", "a step has no time under 't'"),
        ("1 2 4", "--sets, --sizes or --fault-times"),
        ('{"steps": 3}', "JSON"),
    ],
)
def test_what_is_not_clear_is_refused(capsys, text, message):
    assert message in refused(capsys, *FIFO, "--answer", text)


def test_a_slip_is_not_hidden_by_a_reading_that_checks_less(capsys):
    # As a list of sets, each line would include its reference, and its mark would be lost.
    text = "1,1,-,*\n2,1,2,*\n1,1,2,-\n3,3,2,*\n3,3,2,-\n4,3,3,*"
    assert checked(capsys, *FIFO, "--answer", text)["first_difference"]["t"] == 6
    text = "1,-,*\n1,2,*\n1,2,*\n3,2,*\n3,2,-\n3,4,*"
    assert checked(capsys, *FIFO, "--answer", text)["first_difference"]["t"] == 3


@pytest.mark.parametrize(
    ("problem", "text"),
    [
        (("1 2 1 1", "--policy", "lru", "--frames", 2), "1\t1\t\t\n\t2\t\t"),
        (("1 2 1 3 1", "--policy", "lru", "--frames", 3), "1,1,,1,\n,2,,2,\n,,,3,"),
        (("1 2 2 2 3 3", "-T", 2), "1\t1\t\t\t3\t3\n\t2\t2\t2\t2\t"),
        (("E F E", "--policy", "lru", "--frames", 2), "Page E F E\nF1 E E E\nF2 . F F"),
    ],
)
def test_empty_cells_and_pages_that_look_like_marks(capsys, problem, text):
    assert checked(capsys, *problem, "--answer", text)["right"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_a_file_opens_in_the_encodings_that_traces_do(capsys, tmp_path, encoding, line_end):
    text = f"Cadre 1;1;1;1;3;3;3{line_end}Cadre 2;–;2;2;2;2;4{line_end}Défaut;x;x;·;x;·;x"
    (tmp_path / "mine.csv").write_bytes(text.encode(encoding))
    assert checked(capsys, *FIFO, "--answer", tmp_path / "mine.csv")["right"]


@pytest.mark.parametrize("blank", ["", "   ", ",,,,,"])
@pytest.mark.parametrize(("last", "right"), [("1", True), ("3", False)])
def test_an_empty_row_under_the_times(capsys, blank, last, right):
    answer = f"t,1,2,3,4,5\n{blank}\nframe 1,1,1,3,3,4\nframe 2,,2,2,1,{last}"
    verdict = checked(capsys, "1 2 3 1 4", "--policy", "lru", "--frames", 2, "--answer", answer)
    assert verdict["right"] is right


def _with_a_first_row(first_row, last):
    rows = ["t,reference,frame 1,frame 2,fault", first_row, "1,1,1,,F", "2,2,1,2,F", last]
    return "1 2 3", "--policy", "lru", "--frames", 2, "--answer", "\n".join(rows)


@pytest.mark.parametrize(("last", "right"), [("3,3,3,2,F", True), ("3,3,1,3,F", False)])
def test_a_row_of_dashes_before_time_1_is_the_start(capsys, last, right):
    verdict = checked(capsys, *_with_a_first_row("-,-,-,-,", last))
    assert verdict["right"] is right
    assert [step["t"] for step in verdict["given"]["steps"]] == [1, 2, 3]


def test_a_labelled_table_that_cannot_be_read_is_not_marked_by_a_scrap_of_it(capsys):
    assert "'Q' is not a mark" in refused(capsys, *_with_a_first_row("-,-,-,-,", "3,3,3,2,Q"))
