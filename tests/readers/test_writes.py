"""Writes are kept from every kind of source, and in what is saved."""

import numpy as np
import pytest

from tests.readers.helpers import both_ways, check, marked, read, spelled, stays
from wstui.model.trace import Trace
from wstui.readers.load import read_bundled, read_pages, read_text
from wstui.readers.writing import write_line, write_text
from wstui.util.errors import InputError
from wstui.util.progress import finish


@pytest.mark.parametrize(
    "text",
    [
        "1:w 2 3:w 1",
        "1:W, 2:R, 3:W, 1:R.",
        "1:write 2:read 3:write 1:read",
        "1w 2 3w 1",
        "1W,2R,3W,1R",
        "1w-2r-3w-1r",
        "W1 2 W3 1",
        "w1 r2 w3 r1",
        "W_1 R_2 W_3 R_1",
        "1(W) 2 3(W) 1",
        "1 (w), 2 (r), 3 (w), 1 (r)",
        "1(W)2(R)3(W)1(R)",
        "1[w] 2[r] 3[w] 1[r]",
        "W(1), R(2), W(3), R(1)",
        "write(1); read(2); write(3); read(1)",
        "W 1 R 2 W 3 R 1",
        "write 1, read 2, write 3, read 1",
        "1 W 2 R 3 W 1 R",
        "1 W, 2, 3 W, 1",
        "W 1, 2, W 3, 1",
        "W:1 R:2 W:3 R:1",
        "1: w, 2: r, 3: w, 1: r",
        "1-W, 2-R, 3-W, 1-R",
        "1/w 2/r 3/w 1/r",
        "(1, W), (2, R), (3, W), (1, R)",
        "[('W', 1), ('R', 2), ('W', 3), ('R', 1)]",
        "['1w', '2r', '3w', '1r']",
        "$1^w, 2^r, 3^{w}, 1$",
        "Reference string: 1w 2r 3w 1r",
        "Reference string W1 R2 W3 R1",
        "Q1: W 1 R 2 W 3 R 1",
        "1w, 2r, 3w and 1r",
        "1w 2\n3w 1\n",
        "1w\n2\n3w\n1\n",
        "1w\n2r\n3w\n1r\n",
        "W1\nR2\nW3\nR1\n",
        "1:w\n2\n3:w\n1\n",
        "1:w\n2:r\n3:w\n1:r\n",
        "1(W)\n2(R)\n3(W)\n1(R)\n",
        "1 W\n2 R\n3 W\n1 R\n",
        "1 W\n2\n3 W\n1\n",
        "W,1\nR,2\nW,3\nR,1\n",
        "W: 1\nR: 2\nW: 3\nR: 1\n",
        "W 1 R 2\nW 3 R 1\n",
        "Page: 1 2 3 1\nOp: W R W R\n",
        "Access,w,r,w,r\nPage,1,2,3,1\n",
        "Page 1 2 3 1\nDirty 1 0 1 0\n",
        "page,op\n1,W\n2,R\n3,W\n1,R\n",
        "page,R/W\n1,write\n2,read\n3,Write\n1,\n",
        "what;page\nstore;1\nload;2\nstore;3\nload;1\n",
        "page,is_write\n1,True\n2,False\n3,True\n1,False\n",
        "t,page,dirty\n1,1,1\n2,2,0\n3,3,1\n4,1,0\n",
        "t,page\n1,1w\n2,2\n3,3:w\n4,R1\n",
        "# wstui trace, format 2\n1:w 2 3:w 1:r\n",
    ],
)
def test_every_way_to_mark_a_write(text):
    check(text, "", "1:w 2 3:w 1")


@pytest.mark.parametrize(
    ("text", "flags", "pages"),
    [
        (" L 1000,4\n S 2000,4\nI  3000,2\n M 1004,4\n", "", "0x1 0x2:w 0x3 0x1:w"),
        ("0x1: R 0xa000\n0x2: W (nil)\n", "", "0xa 0x0:w"),
        ("# 0 3019b6c8 2\n# 1 30000000 12\n", "", "0x3019b 0x30000:w"),
        ("0 a000\n1 b000\n2 c000\n3 d000\n", "", "0xa 0xb:w 0xc 0xd"),
        ("r 100a 4\nw 2000 4\nm 3000 4\ni 4000 4\n", "", "0x1 0x2:w 0x3 0x4"),
        ("a000 R\nb000 W\n", "", "0xa 0xb:w"),
        ("l 0xa000 1\ns 0xb000 1\n", "", "0xa 0xb:w"),
        ("0 r 2\n0 w 5\n", "--column 3", "2 5:w"),
        ("0x1000:w 0x2000 W0x3000", "--page-size 4K", "0x1:w 0x2 0x3:w"),
        ("A:w B C(W) A:r", "", "A:w B C:w A"),
        ("A W B R C R A W", "", "A:w B C A:w"),
        ("12(w)3", "--input-format characters", "1 2:w 3"),
        ("1w 2 3w 4 5w", "--skip 1 --limit 3", "2 3:w 4"),
        ("I  1000,2\n S 2000,4\n L 3000,4\n S 4000,4\n", "--only data --skip 1", "0x3 0x4:w"),
        ("A: 1w 2 | B: 3:w 1", "", "1:w 2 3:w 1"),
        # These only look like marks.
        ("R1 R2 R1", "", "R1 R2 R1"),
        ("W1 X2 R1", "", "W1 X2 R1"),
        ("r w x r", "", "r w x r"),
        ("R: 1 2 W: 3 4", "", "1 2 3 4"),
        ("A:r s | B:x y", "", "r s x y"),
        ("r(t) = 7 0 1", "", "7 0 1"),
        ("W1 R2 1w:w", "--input-format names", "W1 R2 1w:w"),
        ("t,page,w\n1,7,1\n2,7,1\n", "", "7 7"),
        ("page,shirt\n1,S\n2,M\n", "", "1 2"),
    ],
)
def test_writes_in_other_sources(text, flags, pages):
    check(text, flags, pages)


def test_a_string_of_nothing_but_w_may_be_names():
    check("W1 W2 W1", "", "1:w 2:w 1:w", "--input-format names")


@pytest.mark.parametrize(
    "text", ["1 W 2 3", "1w 2x 3", "1 2\x01 3", "# wstui trace, format 1\n1:w"]
)
def test_an_unclear_mark_is_not_a_write(text):
    try:
        assert read_text(text).trace.writes is None
    except InputError as error:
        assert "'" in str(error)


def test_a_source_without_writes_has_none():
    for text in ("1 2 3", "1r 2r", "a000 R\nb000 R\n"):
        assert read(text).trace.writes is None
    assert read("1w 2 3", skip=1).trace.writes is None


def test_marks_in_a_history_are_reads():
    for result in both_ways("1 2 3", ["--history", "4w 5:w W6"]):
        assert spelled(result.trace, result.trace.history) == "4 5 6"
        assert result.trace.writes is None


def test_a_note_is_not_searched_for_marks():
    trace = read_text("title: a:w\nnote: 2(W) is a write\n2(W) 3").trace
    assert (trace.title, trace.note, marked(trace)) == ("a:w", "2(W) is a write", "2:w 3")


def test_a_list_may_mark_writes():
    assert marked(read_pages([1, "2:w", "a:W", "2:r"]).trace) == "1 2:w a:w 2"


def test_only_a_trace_with_writes_is_saved_in_format_2():
    assert write_text(read_text("1 2").trace) == "# wstui trace, format 1\n1 2\n"
    assert write_text(read_text("1w 2").trace) == "# wstui trace, format 2\n1:w 2\n"


def test_saving_and_editing_keep_writes_and_localities():
    trace = read_text("A: 1w 2 | w: W3 1").trace
    assert write_line(trace) == "A: 1:w 2 | w: 3:w 1"
    for text in (write_text(trace), write_line(trace)):
        back = read_text(text).trace
        assert (marked(back), stays(back)) == (marked(trace), stays(trace))


def test_a_long_saved_trace_keeps_writes_that_start_late():
    references = np.arange(200_000, dtype=np.int32) % 50
    writes = (references % 3 == 0) & (np.arange(200_000) > 120_000)
    trace = Trace(references, [str(page) for page in range(50)], writes=writes)
    assert np.array_equal(read(write_text(trace)).trace.writes, writes)


def test_a_bundled_recording_has_its_stores():
    trace = finish(read_bundled("quicksort")).trace
    assert trace.writes.any()
    assert not (trace.writes & trace.instructions).any()
