"""Choosing lines and columns, and the notices for those that were joined or left out."""

import random
import textwrap

import pytest

from tests.readers.helpers import Pipe, both_ways, check, marked, options_from, read, spelled
from wstui.readers import chunk_sources
from wstui.readers.chunks import decode_text
from wstui.readers.files import read_file, read_stream
from wstui.readers.preview import preview
from wstui.util.errors import InputError
from wstui.util.progress import finish

PAGES = " ".join(str(page) for page in random.Random(1).choices(range(15), k=300))
ROWS = "\n".join(" ".join(PAGES.split()[start : start + 20]) for start in range(0, 300, 20))


@pytest.mark.parametrize(
    ("text", "flags", "pages"),
    [
        ("1\n2\n3\n4\n", "--lines 2", "2"),
        ("1\n2\n3\n4", "--lines 3-", "3 4"),
        ("1\n2\n3\n4", "--lines 2-3", "2 3"),
        ("1\n2\n3\n4", "--lines 2-99 --skip 1 --limit 1", "3"),
        ("1 2 3", "--lines 1", "1 2 3"),
        ("3\r\n\r\n7 0 1\r\n", "--lines 2-", "7 0 1"),
        ("junk!\na000 R\nb000 W\njunk!", "--lines 2-3", "0xa 0xb:w"),
        ("t,page\n1,7\n2,0\n3,1\n", "--lines 3-", "0 1"),
        ("t,lbn\n1,7\n2,0\n3,1\n", "--lines 3 --column lbn", "0"),
        ("# wstui trace, format 1\nA B\nW1 R2\n", "--lines 3", "W1 R2"),
        ("1 2 3 4 5 6\n6 5 4 3 2 2\n", "--lines 1-", "1 2 3 4 5 6 6 5 4 3 2 2"),
    ],
)
def test_lines(text, flags, pages):
    check(text, flags, pages)


def test_lines_far_into_a_pipe():
    result = finish(read_stream(Pipe(b"", b"1\n2\n3\n"), options_from("--lines 900002-900004")))
    assert spelled(result.trace) == "2 3 1"


@pytest.mark.parametrize(
    ("text", "flags", "cause"),
    [
        ("1\n2\n", "--lines 3-", "has 2 lines"),
        ("1\n\n2\n", "--lines 2", "blank"),
        ("1", "--lines 0", "counts from 1"),
        ("1", "--lines 3-2", "ends before"),
        ("1", "--lines two", "such as 2, 3-16 or 2-"),
        ("x\nx\n1 2\n3 ?\n", "--lines 3-", "Line 4"),
        ("x\nx\n1\n2\n?\n3\n", "--lines 3-", "Line 5"),
        ("t,page\n1,7\n2,0\n3,?\n4,1\n", "--lines 3-", "Line 4"),
        ("7\n0\n1\n2\n-1\n", "", "use --lines 1-4"),
        ("7 0 1 2 0\n-1\n", "", r"use --lines 1\."),
        ("4\nLRU\n" + "7\n0\n" * 30_000, "", "use --lines 3-"),
        ("7\n0\n" * 90_000 + "-1\n", "", "use --lines 1-180000"),
        ("1 2 3", "--process-column 1", "cannot apply"),
        ("1 2\n3 4\n", "--column 1 --count-column 1", "different column"),
        ("a,b\n1,2\n", "--column a --process-column c", "--process-column may be a or b"),
        ("1 2\n3 -4\n", "--column 1 --count-column 2", "Line 2: '-4'"),
        ("1 2\n3 99999999999\n", "--column 1 --count-column 2", "2,000,000 pages"),
        ("1 1000000\n" * 60, "--column 1 --count-column 2", "50,000,000 references"),
        (f"{2**64 - 1} 2\n1 1\n", "--column 1 --count-column 2", "64 bits"),
        ("page,n\nA,2\n", "--count-column n", "numbers"),
        ("pid,page\n1,7\n,8\n", "--process-column pid", "Line 3.*nothing in column pid"),
        ("1 7\n2 0\n3 1\nThat's 15 in all\n4 2\n", "--column 2", "Line 4"),
        ("1 2", "--history 1 --history-pages 1", "not both"),
        ("100 200", "--page-size 100 --history-pages x", "'x'"),
        ("pid,page\n1,7\n", "--process-column 1 --history 7", "21:7"),
    ],
    ids=lambda value: value[:24],
)
def test_refusals(text, flags, cause):
    with pytest.raises(InputError, match=cause):
        both_ways(text, flags)


@pytest.mark.parametrize("text", ["7\n0\n1\n2\n0\n?\n3\n0\n4\n", "7 0 1 2 0 3\n4 2 l 3 0 3 2\n"])
def test_no_advice_to_leave_out_lines_of_the_string(text):
    with pytest.raises(InputError) as refusal:
        read(text)
    assert "--lines" not in str(refusal.value)


@pytest.mark.parametrize(
    ("text", "flags", "advice"),
    [
        ("3\n7 0 1 2\n", "", "--lines 2-"),
        ("3\n8\n7,0,1,2,0,3,0,4\n", "", "--lines 3-"),
        ("3,,,,\n7,0,1,2,0\n", "", "--lines 2-"),
        ("3\n7 0 1 2 0 3\n4\n", "", "--lines 2."),
        ("3 8\n7\n0\n1\n2\n0\n3\n", "", "--lines 2-"),
        ("3\n10\n7\n0\n1\n2\n0\n3\n0\n4\n2\n3\n", "", "--lines 3-"),
        ("10 7 0 1 2 0 3 0 4 2 3", "", "--skip 1"),
        ("3\n701203042303\n", "", "--lines 2-"),
        ("3\n701203\n", "--input-format characters", "--lines 2-"),
        ("1\n3\n7 0 1 2 0 3\n", "--lines 2-", "--lines 3-"),
        ("7 0 1 2 0 3\n3\n", "", "--lines 1"),
        ("0 1 2 3 4\n7 0 1 2 0\n", "", "--lines 2"),
        ("7 0 1 2 0 3\n1 2 3 4 1 2 5\n", "", "--lines 1"),
        ("A B C A B\nD E D E A\n", "", "--lines 1"),
        ("4\nCLOCK\n2\n5\n1\n3\n", "--input-format names", "'CLOCK'"),
        ("| 1 | 2 | 3 | 4 | 5 |\n|-|-|-|-|-|\n| 7 | 0 | 1 | 2 | 0 |", "", "--lines 3"),
        ("a) 7 0 1\nb) 4 5 4\n", "", "--lines 1"),
        ("4\n" + ROWS, "", "--lines 2-"),
        ("1 7\n2 0 9\n" * 6, "", "--column"),
    ],
    ids=lambda value: value[:24],
)
def test_lines_that_may_not_belong_together(text, flags, advice):
    for result in both_ways(text, flags):
        assert advice in " ".join(result.notices)


@pytest.mark.parametrize(
    "text",
    [
        ROWS,
        textwrap.fill(PAGES, 60),
        PAGES.replace(" ", "\n"),
        textwrap.fill(PAGES.replace(" ", ", "), 400),
        "[" + textwrap.fill(PAGES, 400) + "]",
    ],
    ids=range(5),
)
def test_a_wrapped_string_gets_no_notice(text):
    check(text, "", PAGES)


@pytest.mark.parametrize(
    ("text", "flags", "pages", "notice"),
    [
        ("pid,page\n2,7\n10,7\n02,7\n", "--process-column pid", "2:7 10:7 2:7", ""),
        ("pid,page\n1,7\n2,7\n", "", "7 7", "--process-column 1"),
        ("P1 7\nP2 7\nP1 0\n", "--process-column 1", "P1:7 P2:7 P1:0", ""),
        ("P1 7\nP2 7\nP1 0\n", "--column 2", "7 7 0", "--process-column 1"),
        ("1 R 0xa000\n2 W 0xa004\n", "--process-column 1 --page-size 4K", "1:0xa 2:0xa:w", ""),
        ("pid,page\n1,7\n2,7\n3,7\n", "--process-column 1 --skip 1 --limit 1", "2:7", ""),
        ("start,count\n4,2\n9,0\n4,3\n", "--column start --count-column count", "4 5 4 5 6", ""),
        ("start,count\n4,2\n4,3\n", "--column start", "4 4", "--count-column 2"),
        ("4 3 W\n9 2 R\n", "--count-column 2 --skip 1 --limit 3", "5:w 6:w 9", ""),
        ("90 20\n300 100\n", "--count-column 2 --page-size 100", "0 1 3", ""),
        ("1 4 2\n2 4 1\n", "--process-column 1 --count-column 3", "1:4 1:5 2:4", ""),
        ("t,page\n1,7\n3,0\n2,1\n", "", "7 0 1", "line 4"),
        ("time,page\n0.5,7\n0.25,0\n", "", "7 0", "--lines 1-2"),
        ("time,page\n10:00:02,7\n10:00:01,0\n", "", "7 0", "backwards"),
        ("9 7\n8 0\n6 1\n3 2\n1 0\n", "--column 2", "7 0 1 2 0", "backwards"),
        ("t,page\n1,7\n1,0\n10,1\n", "", "7 0 1", ""),
        ("t,page\n1,7\n2,0\n1,1\n", "--limit 2", "7 0", ""),
        ("1 7\n2 0\n3 1\n", "--column 2", "7 0 1", ""),
        ("t page note\n1 7 first use\n2 0 -\n3 1 a b c\n", "", "7 0 1", ""),
        ("t,page,note\n1,7\n2,0,a,b\n3,1,c\n", "", "7 0 1", ""),
        ("t page size\n1 7 4\n2 4\n3 1 4\n", "", "7 4 1", "Line 3 has 2 columns"),
        ("a 7 x y\nb 0\nc 1\nd 2 z\n", "--column 2", "7 0 1 2", ""),
        ("t\tpage\n1\t7\n2 0\n3  1\n4 \t 2\n", "", "7 0 1 2", ""),
        ("1 r\t7\n2 w\t0\n", "--column 3", "7 0:w", ""),
        ("my file\t7\nmy book\t0\n", "--column 2", "7 0", ""),
        ("page 7 hit\npage 0 miss\npage 1 hit\n", "--column 2", "7 0 1", "--process-column"),
        ("addr: 700 n: 1\naddr: 0 n: 2\n", "--column 2 --page-size 100", "7 0", ""),
        ("# time, page\n1 7\n2 0\n", "", "7 0", ""),
        ('"","x"\n"1",7\n"2",0\n', "", "7 0", ""),
        ("R 5 3\nW 9 2\n", "--input-format pages", "5 9:w", "--column"),
        (",0\n0,7\n1,0\n", "", "7 0", ""),
        (",0,1\n0,7,5\n1,0,5\n", "--column 2", "7 0", ""),
        ("op,address\nR,0x1000\nR,(nil)\n", "", "0x1 0x0", ""),
    ],
    ids=lambda value: value[:24],
)
def test_columns(text, flags, pages, notice):
    check(text, flags, pages, notice)


@pytest.mark.parametrize(
    "text",
    [
        "Logical: 4000 Real: 160\nLogical: 700 Real: 444\nLogical: 52 Real: 592\n",
        "1: T4 ifetch 4 @ 0x10 x\n2: T4 read 8 @ 0x7f by PC 0x10\n3: T4 ifetch 4 @ 0x14 x\n",
    ],
)
def test_records_without_a_header_ask_for_a_column(text):
    with pytest.raises(InputError, match="--column"):
        read(text)


def test_what_comes_late_in_a_long_table():
    rows = [f"{t},1,{t % 7},2,R\n" for t in range(30_000)] + ["5,2,0,1,W\n"] + ["6,1,0,1,R\n"] * 9
    text = "t,pid,page,count,op\n" + "".join(rows)
    said = " ".join(read(text).notices)
    assert "line 30,002" in said
    assert "--process-column 2" in said
    trace = read(text, process_column="pid", count_column="count").trace
    assert len(trace) == 60_010
    assert marked(trace).endswith("1:4 1:5 2:0:w" + " 1:0" * 9)


@pytest.mark.parametrize(
    ("text", "flags", "history", "notice"),
    [
        ("100 250", ["--page-size", "100", "--history-pages", "3 2"], "3 2", ""),
        ("100 250", ["--page-size", "100", "--history", "300 200"], "3 2", ""),
        ("100 250", ["--page-size", "100", "--history", "3 2"], "0 0", "--history-pages"),
        ("a000 R\nb000 R\n", ["--history-pages", "0xa 11"], "0xa 0xb", ""),
        ("a000 R\nb000 R\n", ["--history", "1 2"], "0x0 0x0", "--history-pages"),
        ("1 2", ["--history-pages", "3 2"], "3 2", ""),
        ("pid,page\n1,7\n", ["--process-column", "1", "--history", "2:7 1:7"], "2:7 1:7", ""),
    ],
)
def test_histories(text, flags, history, notice):
    for result in both_ways(text, flags):
        said = " ".join(result.notices)
        assert spelled(result.trace, result.trace.history) == history
        assert notice in said and bool(notice) == bool(said)


def test_the_preview_shows_the_lines_chosen(tmp_path):
    (tmp_path / "t").write_bytes(b"pid,page,op\n1,7,R\n2,7,W\n")
    shown = preview(tmp_path / "t", options_from("--lines 3 --process-column 1"))
    assert shown.lines == (("pid,page,op", "header"), ("2,7,W", "page 7, process 2, write"))


@pytest.mark.parametrize(
    ("start", "body", "flags", "cause"),
    [
        (b"", b"READ 0x00007ffc11220f10\n", "", "one by one.*--limit"),
        (b"", b"load 0x00007ffc11220f10\n", "--only instructions --limit 5", "--limit"),
        (b"", b" L 1fff000510,8\n", "--only instructions", "kept 0.*--limit"),
        (b"", b" L 1fff000510,8\n", "--only instructions --limit 5", "kept 0"),
        (b"", b"Page: 7000 7001 7002 7003 7004\n", "", "one by one"),
        (b"", b"7\n", "--only data", "cannot apply"),
        (b"t,page,note\n", b"1,7," + b"x" * 200 + b"\n", "", "MB of text.*--limit"),
        (b"", b"7\n", "--lines 999999999999-", "MB of text"),
    ],
    ids=range(8),
)
def test_an_endless_pipe_is_refused(start, body, flags, cause, monkeypatch):
    monkeypatch.setattr(chunk_sources, "_SLOW_REFERENCES", 1000)
    monkeypatch.setattr(chunk_sources, "_MOST_LEFT_OUT", 50_000)
    monkeypatch.setattr(chunk_sources, "_MOST_PIPED_SLOWLY", 10**6)
    monkeypatch.setattr(chunk_sources, "_MOST_PIPED", 2 * 10**6)
    pipe = Pipe(start, body)
    with pytest.raises(InputError, match=cause):
        finish(read_stream(pipe, options_from(flags)))
    assert pipe.given < 3 * 10**6


def test_a_limit_lifts_the_limits_on_a_pipe(monkeypatch):
    monkeypatch.setattr(chunk_sources, "_SLOW_REFERENCES", 1000)
    monkeypatch.setattr(chunk_sources, "_MOST_PIPED_SLOWLY", 1000)
    monkeypatch.setattr(chunk_sources, "_MOST_PIPED", 1000)
    pipe = Pipe(b"", b"READ 0x00007ffc11220f10\n")
    assert len(finish(read_stream(pipe, options_from("--limit 20000"))).trace) == 20_000


def test_a_folder_is_named_where_opening_it_is_denied(tmp_path, monkeypatch):
    def denied(*arguments):
        raise PermissionError(13, "Permission denied")

    monkeypatch.setattr(type(tmp_path), "open", denied)
    with pytest.raises(InputError, match="is a folder"):
        finish(read_file(tmp_path))


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"]
)
def test_decoding_a_whole_file(encoding):
    assert decode_text("title = Café\r\nb\rc".encode(encoding)) == "title = Café\nb\nc"
