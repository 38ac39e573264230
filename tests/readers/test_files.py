import bz2
import gzip
import lzma
from collections import OrderedDict

import pytest

from tests.cases import public_traces
from tests.readers.helpers import Pipe, read, spelled
from wstui.readers import builder
from wstui.readers.files import read_file, read_stream
from wstui.readers.load import read_text
from wstui.readers.options import ReadOptions, parse_page_size
from wstui.readers.preview import preview
from wstui.util.errors import InputError
from wstui.util.progress import finish

LACKEY = (
    "==7== Lackey, an example Valgrind tool\n--7-- warning\nSB 00401000\nI  00401000,2\n"
    "I am 3, really\n M 1fff000ffe,8\nno line endI  00402000,3\nagain S 00403000,4\n==7== \n"
)


def lru_faults(references, frames):
    held, faults = OrderedDict(), 0
    for page in references.tolist():
        faults += held.pop(page, True)
        held[page] = False
        if len(held) > frames:
            held.popitem(last=False)
    return faults


@pytest.mark.parametrize("case", public_traces())
def test_published_traces(case):
    flags = dict(zip(case["flags"][::2], case["flags"][1::2], strict=True))
    size = parse_page_size(flags["--page-size"]) if "--page-size" in flags else None
    options = ReadOptions(page_size=size, column=flags.get("--column"))
    trace = finish(read_file(case["path"], options)).trace
    assert (len(trace), trace.page_count) == (case["references"], case["pages"])
    assert lru_faults(trace.references, 64) == case["faults"]["lru"]["64"]


@pytest.mark.parametrize(
    ("text", "layout", "pages", "skipped"),
    [
        (LACKEY, "lackey", "0x401 0x1fff000 0x402 0x403", 5),
        (" L 1010,4 \n S 2018,4", "lackey", "0x1 0x2", 0),
        ("0001000 R\n0010000 W\n", "operation-address", "0x1 0x10", 0),
        ("W 8192\nR 40960\n", "operation-address", "2 10", 0),
        ("l 0x1000 99999\ns 0x2000 1\n", "operation-address", "0x1 0x2", 0),
        ("0x4008f4,I\n0xfff00056e,S\n", "operation-address", "0x400 0xfff000", 0),
        ("READ 0XA000\nwrite 0xb000 # note\n", "operation-address", "0xa 0xb", 0),
        ("Run of gcc\n\nR a000\n// half\nW b0c0\n", "operation-address", "0xa 0xb", 2),
        (
            "ffffffffffffffff R\n7fffffffffffffff W\n",
            "operation-address",
            f"0x{'f' * 13} 0x7{'f' * 12}",
            0,
        ),
        ("0041f7a0 R\n0042f7a0 W\n0043f7a0 R\n0044", "operation-address", "0x41f 0x42f 0x43f", 1),
        ("2 408ed4\n4 0\n0 10019d94 a comment\n5 1000\n3 2000\n", "dinero", "0x408 0x10019 0x2", 2),
        ("r 1000 4\nc 0 0\ni 2000 4\nv 3000 4\n", "dinero", "0x1 0x2", 2),
        ("0 10000\n1 20000\n0 10000\n", "dinero", "0x10 0x20 0x10", 0),
        ("#\n0x7f85: W 0xa000  8  0x5\n0x7f86: R 0xb000\n#eof\n", "pin", "0xa 0xb", 2),
        ("0x7f85: W 0xa000; TID: 7\n0x7f86: R 0xb000; TID: 8\n", "pin", "0xa 0xb", 0),
        ("store 0xa000 2 c77e\nload 0xb000 2\n", "operation-address", "0xa 0xb", 0),
        ("# 0 3019b6c8 2\n# 1 30000000 12\n", "hash-led", "0x3019b 0x30000", 0),
        ("5\n*\n07\n5\n", "numbers", "5 7 5", 1),
        ("# 0 1 2\n5\n7\n5\n", "numbers", "5 7 5", 1),
        ("0x1000\n0x2fff\n", "numbers", "0x1 0x2", 0),
        ("0041f7a0\n00420000\n", "numbers", "0x41f 0x420", 0),
        ("0x1\n0x2\n0x1\n", "numbers", "0x1 0x2 0x1", 0),
        (f"{2**64 - 1}\n{2**64 - 2}\n", "numbers", f"{2**64 - 1} {2**64 - 2}", 0),
        ("time,page\n1,7\n2,0\n", "csv", "7 0", 0),
        ("time,page\n1,7,\n2,0,\n", "csv", "7 0", 0),
        ("time,page,\n1,7\n2,0\n", "csv", "7 0", 0),
        ('Week 3;;\n;;\nTime;Page No.;Note\n1;7;"a;b"\n;;\n2;7.0;\n', "csv", "7 7", 1),
        ("sep=,\nt,page\n1,7\nt,page\n2,8\n", "csv", "7 8", 1),
        ("# time page\n1 7\n2 8\n", "csv", "7 8", 0),
        ("| t | page |\n|---|---|\n| 1 | 7 |\n| 2 | 8 |\n", "csv", "7 8", 1),
        ("op\taddress\nR\t0001000\nW\t0010000\n", "csv", "0x1 0x10", 0),
        ("address\n4096\n8192\n", "csv", "1 2", 0),
        ("t,page\n#VALUE!,7\n2,8\n", "csv", "7 8", 0),
        ("t,page\n1,/a b\n2,=cmd\n3,/A B\n", "csv", "/a b =cmd /a b", 0),
        ("t,page\n1,A\n2,b\n3,a\n", "csv", "A b A", 0),
    ],
)
def test_layouts(text, layout, pages, skipped):
    for reading in (read(text), read_text(text), read(text, input_format=layout)):
        assert (reading.format, spelled(reading.trace)) == (layout, pages)
        assert reading.skipped_lines == skipped


@pytest.mark.parametrize(
    ("text", "options", "pages"),
    [
        ("W 8192\nR 1000\n", {"input_format": "hex"}, "0x8 0x1"),
        ("0008192 W\n0001000 R\n", {"input_format": "decimal"}, "2 0"),
        ("3 W\n4 R\n", {"input_format": "pages"}, "3 4"),
        ("0 10000\n0 20000\n", {"input_format": "pages"}, "0 10000 0 20000"),
        ("0100\n0299\n", {"page_size": 100}, "1 2"),
        ("a,lbn\n1,7\n2,8\n", {"column": "LBN"}, "7 8"),
        ("a,page\n1,7\n2,8\n", {"column": "1"}, "1 2"),
        ("R:4:b0\nW:4:80\n", {"column": "3", "page_size": 16, "input_format": "hex"}, "0xb 0x8"),
        ("1  7\n2  8\n", {"column": "2"}, "7 8"),
        ("page,address\n1,700\n2,800\n", {"page_size": 100}, "7 8"),
        ("op,addr\nI,a000\nL,b000\n", {"only": "data"}, "0xb"),
        (LACKEY, {"only": "data"}, "0x1fff000 0x403"),
        (LACKEY, {"only": "instructions", "skip": 1}, "0x402"),
        (LACKEY, {"skip": 1, "limit": 2}, "0x1fff000 0x402"),
        ("a000 R\nb000 R\nc000 W\noops\n", {"limit": 2}, "0xa 0xb"),
    ],
)
def test_flags(text, options, pages):
    assert spelled(read(text, **options).trace) == pages


def test_what_comes_with_the_references():
    reading = read(LACKEY, history="0x5000")
    trace = reading.trace
    assert trace.instructions.tolist() == [True, False, True, False]
    assert trace.addresses == (0x401000, 0x1FFF000FFE, 0x402000, 0x403000)
    assert (trace.page_size, spelled(trace, trace.history)) == (4096, "0x5")
    assert reading.first_skipped == "line 1: ==7== Lackey, an example Valgrind tool"
    assert read("a000 R\nb000 W\n").trace.instructions is None


@pytest.mark.parametrize(
    ("data", "options", "cause"),
    [
        ("a000 R\nb000 W\nc0z0 R\n", {}, "Line 3: 'c0z0 R'"),
        ("a0z0 R\nb000 W\nc000 R\n", {}, "Line 1: 'a0z0 R'"),
        ("a000 R\nb000 W\nc000 R d000 W\n", {}, "Line 3"),
        (f"a000 R\n1{'0' * 16} W\n", {}, "Line 2.*64 bits"),
        ("a000 R\nb000 W\n", {"only": "data"}, "--only"),
        ("0x1: R 0xa000\n", {"only": "instructions"}, "--only"),
        ("a000 R\nb000 W\n", {"input_format": "pin"}, "Line 1.*pin"),
        ("==7== Lackey\n==7== Exit code: 0\n", {}, "--trace-mem=yes"),
        ("5\n6\n7\n5\n6\n1e\n5\n", {}, "Line 6: '1e'"),
        ("5\n6\n#N/A\n5\n", {}, "Line 3"),
        ("5\n6\n-1\n5\n", {}, "Line 3: '-1'"),
        ("a,b\n1,7\n2,8\n", {}, "--column: a or b"),
        ("a,b\n1,7\n2,8\n", {"column": "c"}, "no column 'c'"),
        ("".join(f"{t} {t % 3}\n" for t in range(40)), {}, "--column"),
        ("".join(f"{t % 5},{t % 3},9\n" for t in range(40)), {}, "--column"),
        ("".join(f"{t * 3} 1 {t % 7} {t % 3} {t % 5}\n" for t in range(40)), {}, "--column"),
        ("t,page\n1,7\n2,\n", {}, "Line 3.*nothing in column page"),
        ("t,page\n1,7\n2,1,200\n3,7\n4,7\n", {}, "Line 3.*3 columns"),
        ('t,page\n1,"1,200"\n2,"1,300"\n', {}, "Line 2: '1,200'"),
        ("t,page\n1,7\n2,8\n3,two\n", {}, "Line 4: 'two'"),
        ("", {}, "empty"),
        (b"\xef\xbb\xbf \n", {}, "empty"),
        ("version https://git-lfs.github.com/spec/v1\nsize 12\n", {}, "Git LFS"),
        (bytes(range(256)), {}, "binary"),
        (b"\x7fELF\2\1", {}, "wstui record"),
        (gzip.compress(b"1 2 3" * 99)[:-9], {}, "stops short"),
        (gzip.compress(b"1 2 3")[:-8] + bytes(8), {}, "damaged"),
        ("# wstui recording, format 3\nI  00401000,2\n", {}, "Update wstui"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_refusals(data, options, cause):
    with pytest.raises(InputError, match=cause):
        read(data, **options)


def test_what_cannot_be_opened(tmp_path):
    with pytest.raises(InputError, match="folder"):
        finish(read_file(tmp_path))
    with pytest.raises(InputError, match="no file"):
        finish(read_file(tmp_path / "absent"))


@pytest.mark.parametrize("pack", [bytes, gzip.compress, bz2.compress, lzma.compress])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_encodings_from_a_trickling_pipe(pack, encoding, line_end):
    text = "title: Café\n" + "\n" * 600 + "1 2\n-3"
    data = text.replace("\n", line_end)
    trace = finish(read_stream(Pipe(pack(data[:-2].encode(encoding)), most=7))).trace
    assert (trace.title, spelled(trace)) == ("Café", "1 2")
    with pytest.raises(InputError, match="Line 603"):
        finish(read_stream(Pipe(pack(data.encode(encoding)), most=7)))


def test_the_base_is_decided_for_the_whole_file():
    data = b"10001000 R\n" * 30_000 + b"1000a000 W\n"
    assert read(data).trace.labels == ("0x10001", "0x1000a")
    with pytest.raises(InputError, match=r"Line 30,001.*--input-format hex"):
        finish(read_stream(Pipe(data)))


@pytest.mark.parametrize(("separator", "width"), [(", ", 400_000), (" ", 20), (",", 8), ("\n", 1)])
def test_a_long_typed_string(separator, width):
    pages = [str(n * n * n % 1009) for n in range(max(width, 50_000))]
    rows = (separator.join(pages[n : n + width]) for n in range(0, len(pages), width))
    assert spelled(read("\n".join(rows)).trace) == " ".join(pages)


@pytest.mark.parametrize(
    ("start", "body", "cause"),
    [
        (b"", b"7", "runs on"),
        (b"1 2 # ", b"3 ", "runs on"),
        (b"a000 R\nb000 R\n", b"0", "runs on"),
        (b"", b"\n", "held none"),
        (b"1 2 3 4 5\n", b" ", "held only 5 references"),
        (b"I  00401000,2\n", b"==7== " + b"x" * 999 + b"\n", "held only 1 reference"),
        (b"", b"|", "labels and bars"),
        (b"", b"7\n", "more than 300,000 references.*--limit"),
        (b"", b"7 ", "more than 300,000 references.*--limit"),
    ],
    ids=range(9),
)
def test_endless_input_is_refused(start, body, cause, monkeypatch):
    monkeypatch.setattr(builder, "MOST_REFERENCES", 300_000)
    monkeypatch.setattr("wstui.readers.files._SPARE_BYTES", 2 << 20)
    monkeypatch.setattr("wstui.readers.typed.reader._MOST_PARTS", 1000)
    pipe = Pipe(start, body)
    with pytest.raises(InputError, match=cause):
        finish(read_stream(pipe))
    assert pipe.given < 4 << 20


def test_too_many_pages(monkeypatch):
    monkeypatch.setattr(builder, "MOST_PAGES", 100)
    text = "\n".join(map(str, range(101)))
    with pytest.raises(InputError, match=r"pages.*--limit"):
        read(text)
    assert read(text, limit=100).trace.page_count == 100


@pytest.mark.parametrize("body", [b"a000 R\n", b"1 2 3 4 5 6 7 1 2 3 1 "])
def test_a_limit_ends_the_reading(body):
    assert len(finish(read_stream(Pipe(b"", body), ReadOptions(limit=5))).trace) == 5


def test_progress_rises(tmp_path):
    (tmp_path / "t").write_bytes(b"a000 R\n" * 100_000)
    shares = []
    finish(read_file(tmp_path / "t"), shares.append)
    assert len(shares) > 3 and shares == sorted(shares) and shares[-1] == 1


@pytest.mark.parametrize(
    ("text", "how", "columns", "error"),
    [
        (
            "==7== \x1b[2J\nI  0041f000,2\n\n",
            ["skipped", "page 0x41f, instruction", "blank"],
            (),
            "",
        ),
        ("t,page\n1,7\n", ["header", "page 7"], ("t", "page"), ""),
        ("a,b\n1,7\n2,8\n", ["", "", ""], ("a", "b"), "--column"),
        ("a000 R\nb000 R\n?\n", ["page 0xa", "page 0xb", "refused"], (), "Line 3"),
        (
            "window: 2\nA: 1 02 | B: 3 3\n4 x\n5",
            ["header", "pages 1 2 3 3", "refused", ""],
            (),
            "'x'",
        ),
        ("", [], (), "empty"),
    ],
)
def test_preview(tmp_path, text, how, columns, error):
    (tmp_path / "t").write_text(text)
    shown = preview(tmp_path / "t")
    assert ([note for _, note in shown.lines], shown.columns) == (how, columns)
    assert all(line.isprintable() for line, _ in shown.lines)
    assert error in shown.error and bool(error) == bool(shown.error)
