"""Inputs that are easy to misread, and inputs that are too large."""

import csv
import gzip
import io
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.readers.helpers import Pipe, read, spelled, stays
from wstui.readers import builder, chunk_sources, chunks, files, head, vocabulary
from wstui.readers.detect import choose_reader
from wstui.readers.load import read_text
from wstui.readers.options import ReadOptions
from wstui.readers.typed import words as tokens
from wstui.util.errors import InputError
from wstui.util.progress import finish


@pytest.mark.parametrize(
    ("text", "pages", "notice"),
    [
        ("7 ⇨ 0 ➡️ 1", "7 0 1", ""),
        ("7 0 1 # one\n2 0 3 # two", "7 0 1 2 0 3", ""),
        ("1. 7 0 1", "7 0 1", ""),
        ("(a) 7, 0, 1", "7 0 1", ""),
        ("(a) (b) (a)", "a b a", ""),
        ("1) 7 0\n2) 1 4", "7 0 1 4", "--lines 1"),
        ("3 frames: 7 0 1", "7 0 1", ""),
        (" [1] 7 0 1\n [4] 2 0\n", "7 0 1 2 0", "[1]"),
        ("[1] [2] [1]", "1 2 1", ""),
        ("t: 1 2 3\npage: 7 0 1\n", "7 0 1", "another row"),
        ("Time,1,2,3\nPage,7,0,1\n", "7 0 1", "another row"),
        ("| t | 1 | 2 |\n|---|---|---|\n| page | 7 | 0 |", "7 0", "another row"),
        ("T: 1 2 3\nR: 7 0 1", "1 2 3 7 0 1", ""),
        ("7.000000000000000000e+00\n1.200000000000000000e+01\n", "7 12", ""),
        ("7.000000\n12.000000\n", "7 12", ""),
        ("Time: 0 1 2\nRequests: 7 0 1", "7 0 1", "another row"),
        ("12\n" + "7\n" * 12, "12" + " 7" * 12, "--lines 2-"),
        ("00000001\n00000010\n00000011\n00000010\n", "1 10 11 10", "binary"),
        ("reference,page\n1,7\n2,8\n", "7 8", "Column 'page'"),
        ("pfn,vpn\n1,7\n2,8\n", "7 8", "Column 'vpn'"),
        ("Ref #,block\n1,7\n2,8\n3,7\n4,7\n", "1 2 3 4", "--column"),
        ("pid,page\n1,7\n2,7\n", "7 7", "several processes"),
        ("pid,page\n1,7\n1,7\n", "7 7", ""),
        ("1 a000\n4 b000\n2 c000\n", "0xa 0xc", "Dinero"),
        ("1'024 2'048", "1 24 2 48", "write it 1024"),
        ("t,page\n1,7\n2,8\nTotal,15\n", "7 8", "Line 4, 'Total,15'"),
        ("function,page\nmain,7\nsum,8\n", "7 8", ""),
        ('t,"page\nnumber",note\n1,7,"a\n2,9,""b""\n"\n2,8,\n', "7 8", ""),
        ("a000 R\n\ufeffb000 W\n", "0xa 0xb", ""),
        ("0X7F85: W 0XA000\n0X7F86: r 0XB000\n", "0xa 0xb", ""),
        ("\tL\t1010,4\n\tS\t2018,4\n", "0x1 0x2", ""),
        ("W 8192 99999999\nR 4096 99999999\n", "2 1", "--column"),
        ("L 10 4\nS 18 4\n", "0 0", "smaller --page-size"),
        ("0x400123 R 0xa000\n0x400127 W 0xb000\n", "0x400 0x400", "--column"),
        ("I  00401000,2\nR a000\nI  00402000,2\n", "0x401 0x402", "line 2: R a000"),
        ("==7== \nI  00401000,2\n==8== \n", "0x401", "2 processes"),
        ("\1hello\nI  00401000,2\nI  00402000,2\n", "0x401 0x402", "other text"),
        ("R a000000\n" * 12 + "R a000", "0xa000 " * 12 + "0xa", "--limit 12"),
        ("t,page\n" + "1,123456\n" * 12 + "1,12", "123456 " * 12 + "12", "cut off"),
    ],
    ids=lambda value: value[:16],
)
def test_readings(text, pages, notice):
    for reading in (read(text), read_text(text)):
        said = " ".join(reading.notices)
        assert spelled(reading.trace) == pages
        assert notice in said and bool(notice) == bool(said)


def test_thousands_are_doubted_in_addresses_too():
    assert "write it 1024" in read_text("1,024 2,048", ReadOptions(page_size=1024)).notices[0]


def test_numbered_lines_are_parts():
    assert [stay[1] for stay in stays(read_text("a) 7 0\nb) 1 4").trace)] == ["0 7", "1 4"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1 R 0x1000\n2 W 0x2000\n", "--column"),
        ("R 4 3212859348\nW 8 3212859352\n", "--column"),
        ("1 0xa000 W\n4 0xb000 R\n", "--column"),
        ("R:4:b0\nW:8:80\n", "--column"),
        ("l 2 3 4\n", "'l' is a word"),
        ("404: Not Found", "Download"),
        ("address\nabout 4096\n8192\n12288\n", "Line 2"),
        ('t,page,note\n1,7,"a\nb"\n2,x,\n', "Line 4"),
        ('t,page,note\n1,7,"a\n2,8,"b"\n3,9,c\n', "Line 2.*not closed"),
        ('t,page,note\n1,7,a\n2,8,b\n3,9,"c\n4,9,d\n', "Line 4.*not closed"),
        ("7.000\n8.000\n", "'7.000'"),
        ("1.40737e+14\n1.40738e+14\n", "Line 1"),
        ("5\n6\n" * 40_000 + "1e\n", "--input-format hex"),
    ],
    ids=lambda value: value[:16],
)
def test_refusals(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


@given(st.lists(st.tuples(st.text('ab1,"\n ', max_size=6), st.integers(0, 99))), st.data())
def test_what_a_spreadsheet_saves_is_read_wherever_chunks_end(rows, data):
    rows = [("x", 1), ("y", 2), *rows]
    out = io.StringIO()
    csv.writer(out, lineterminator="\n").writerows([("note", "page"), *rows])
    lines = out.getvalue().splitlines(keepends=True)
    cut = data.draw(st.integers(0, len(lines)))
    reader = choose_reader(out.getvalue().split("\n"), ReadOptions())
    for piece in (lines[:cut], lines[cut:]):
        reader.feed("".join(piece).encode())
    assert spelled(finish(reader.result()).trace) == " ".join(str(page) for _, page in rows)
    assert reader.line == len(lines) + 1


@pytest.mark.parametrize("separator", ["→", "–", "，", "-", ";"])
def test_a_very_long_line_is_cut_between_pages(separator):
    pages = 1 + (chunks.LONGEST_LINE + 2 * chunks.CHUNK) // 20
    trace = read(separator.join(["1234567890123456789"] * pages)).trace
    assert (len(trace), trace.page_count) == (pages, 1)


def test_superblocks_are_skipped_in_bulk():
    data = "SB 00401000\nI  00401000,2\nSB 00401000\nSB 00401000\n L 00a00000,8\n" * 9000
    reading = read(data + "oops\n")
    assert (len(reading.trace), reading.skipped_lines) == (18_000, 27_001)
    assert "line 45,001" in reading.notices[0]


BODIES = {
    "names": (b"", b"A bb\nC\n", 3),
    "dashes": (b"", b"1-22-3-4\n5\n", 5),
    "labels": (b"", "A: 1→2 | Part B: 3.0 # a remark\n".encode(), 3),
    "quoted": (b"t,page,note\n", b'"1","7","a,b"\n\n# a remark\n', 1),
    "lackey": (b"", b"SB 00401000\nI  00401000,2\nhello, 7\n S 00403000,4\n", 2),
    "words": (b"", b"READ 0x1000\n", 1),
    "hash-led": (b"", b"# 0 3019b6c8 2\n\n", 1),
}


@pytest.mark.parametrize("opened", [io.BytesIO, Pipe])
@pytest.mark.parametrize(("start", "body", "each"), BODIES.values(), ids=BODIES)
def test_a_census_refuses_early_and_only_what_is_too_long(start, body, each, opened, monkeypatch):
    repeats = 2 * chunks.CHUNK // len(body)
    data = gzip.compress(start + body * repeats)
    monkeypatch.setattr(chunk_sources, "_SLOW_REFERENCES", 0)
    monkeypatch.setattr(builder, "MOST_REFERENCES", repeats * each)
    assert len(finish(files.read_stream(opened(data))).trace) == repeats * each

    monkeypatch.setattr(builder, "MOST_REFERENCES", repeats * each - 1)
    readers = []
    monkeypatch.setattr(
        head, "choose_reader", lambda *given: readers.append(choose_reader(*given)) or readers[0]
    )
    with pytest.raises(InputError, match="--limit"):
        finish(files.read_stream(opened(data)))
    assert readers[0].builder.met < 0.6 * repeats * each


def test_many_names_are_taken_in_bulk_and_sorted_in_piles(monkeypatch):
    monkeypatch.setattr(tokens, "_REMEMBERED", 10)
    monkeypatch.setattr(vocabulary, "_NAMES_A_PILE", 500)
    names = [f"{'Pq'[n % 2]}{n * 7919 % 30_000}" for n in range(30_000)]
    words = names + [name.swapcase() for name in names]
    expected = sorted(names, key=lambda name: (name[0].lower(), int(re.sub(r"\D", "", name))))
    for text in ("\n".join(words), "t,page\n" + "".join(f"1,{word}\n" for word in words)):
        trace = read(text).trace
        assert list(trace.labels) == expected
        assert spelled(trace).split() == names * 2
