"""Fast readers agree with careful ones, what is written reads back, and nothing crashes."""

from contextlib import suppress
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.readers.helpers import read, spelled, stays
from wstui.model.locality import Recipe, generate
from wstui.model.trace import Trace
from wstui.readers import digits
from wstui.readers.addresses.lackey import LackeyReader
from wstui.readers.addresses.reader import LayoutReader
from wstui.readers.detect import choose_reader
from wstui.readers.load import read_text
from wstui.readers.numbering import Numbering
from wstui.readers.options import ReadOptions, input_formats
from wstui.readers.preview import preview
from wstui.readers.tables.reader import TableReader
from wstui.readers.typed import reader as typed
from wstui.readers.vocabulary import number_in
from wstui.readers.writing import write_history, write_line, write_text
from wstui.util.errors import InputError
from wstui.util.progress import finish

SHAPES = [
    ("", ["I  {:08x},3", " L {:08x},16", " M {:08x},128"]),
    ("", ["I  {:08x},3", " S {:08x},16"]),
    ("", ["{:08x} R", "{:08X} w"]),
    ("", ["W {}", "R {}"]),
    ("", ["0x{:x},I", "0x{:x},S"]),
    ("", ["l\t0x{:x}\t1", "s\t0x{:x}\t22"]),
    ("", ["2 {:x}", "0 {:x}"]),
    ("", ["0x7f85: W 0x{:x}  8 ", "0x7f86: R 0x{:x} 16 "]),
    ("", ["# 0 {:x} 2", "# 1 {:x} 33"]),
    ("", ["{}"]),
    ("t,page,op\n", ["1,{},W", "1,{},"]),
    ('"t","page"\n', ['"1","{}"', "1,{}"]),
    ("op,address\n", ["I,0x{:x}", '"L",0x{:x}']),
    ("time address\n", ["1 0x{:x}"]),
    ("pid,page,op\n", ["7,{},write", "21,{},instruction"]),
    ("page\tdirty\n", ["{}\t1", "{}\t0"]),
]
numbers = st.integers(0, 63).flatmap(lambda bits: st.integers(0, 2**bits))
slips = st.lists(
    st.tuples(
        st.integers(0, 999), st.integers(0, 1), st.sampled_from(["", *' \t\n,;:#"-.04acxIRz*é\x1c'])
    ),
    max_size=2,
)


def with_slips(text, changes):
    for place, dropped, added in changes:
        place %= len(text) or 1
        text = text[:place] + added + text[place + dropped :]
    return text + "\n"


def outcome(start, chunk):
    reader = choose_reader(start.split("\n"), ReadOptions())
    try:
        reader.feed(start.encode())
        reader.feed(chunk.encode())
        reading = finish(reader.result())
    except InputError as error:
        return str(error)
    trace = reading.trace
    marks = None if trace.instructions is None else trace.instructions.tolist()
    writes = None if trace.writes is None else trace.writes.tolist()
    return (
        spelled(trace),
        trace.addresses,
        marks,
        writes,
        reading.notices,
        reading.skipped_lines,
        stays(trace),
    )


@pytest.mark.parametrize(("header", "forms"), SHAPES, ids=[forms[0] for _, forms in SHAPES])
@given(values=st.lists(numbers, min_size=1, max_size=6), changes=slips)
def test_fast_lines_agree_with_careful_ones(header, forms, values, changes):
    start = header + "".join(forms[n % len(forms)].format(0xABCDE + n) + "\n" for n in range(6))
    clean = "\n".join(forms[n % len(forms)].format(value) for n, value in enumerate(values))
    chunk = with_slips(clean, changes)
    with (
        patch.object(LayoutReader, "read_in_bulk", return_value=False),
        patch.object(LackeyReader, "read_in_bulk", return_value=False),
        patch.object(TableReader, "read_in_bulk", return_value=False),
    ):
        careful = outcome(start, chunk)
    assert outcome(start, chunk) == careful
    reader = choose_reader(start.split("\n"), ReadOptions())
    reader.feed(start.encode())
    assert reader.read_in_bulk(f"{clean}\n".encode())
    assert reader.builder.met == 6 + len(values)


@given(
    st.lists(numbers, min_size=1),
    st.sampled_from(["{}", "0x{:x}", "{}:w"]),
    slips,
    st.integers(0, 9),
)
def test_fast_strings_agree_with_careful_ones(values, form, changes, bar):
    start = "A: " + " ".join(map(form.format, range(9))) + "\n"
    words = [form.format(value) for value in values]
    chunk = with_slips(", ".join(words[:bar]) + " | " + " ".join(words[bar:]), changes)
    careful = outcome(start, chunk)
    with patch.object(typed, "_WORTH_VECTORISING", 0):
        assert outcome(start, chunk) == careful


@given(st.lists(st.lists(st.integers(0, 40) | st.integers(0, 2**64 - 1))))
def test_numbering_is_dense_and_one_to_one(batches):
    numbering = Numbering()
    for batch in batches:
        found = numbering.number(np.array(batch, np.uint64))
        assert numbering.keys[found].tolist() == batch
    assert sorted(numbering.keys.tolist()) == sorted({key for batch in batches for key in batch})


names = st.text(min_size=1, max_size=8).filter(lambda t: t.isprintable() and number_in(t) is None)
labels = st.lists(
    names
    | st.integers(0, 10**22).map(str)
    | st.sampled_from(
        ["123", "11112", "22221", "title", "W1", "2r", "r", "w", "and", "to", "page"]
    ),
    min_size=1,
    max_size=5,
    unique_by=str.casefold,
)


@given(labels, st.data(), st.text(max_size=20).filter(str.isprintable).map(str.strip))
def test_any_labels_read_back(labels, data, title):
    pages = st.lists(st.integers(0, len(labels) - 1), min_size=1, max_size=6)
    references, history = (np.array(data.draw(pages), np.int32) for _ in range(2))
    flags = st.lists(st.booleans(), min_size=len(references), max_size=len(references))
    writes = np.array(data.draw(flags))
    trace = Trace(references, labels, history, title=title, window=7, writes=writes)
    back = read(write_text(trace))
    assert (spelled(back.trace), back.trace.title, back.trace.window) == (spelled(trace), title, 7)
    assert spelled(back.trace, back.trace.history) == spelled(trace, history)
    assert not back.notices
    edited = read_text(write_line(trace), ReadOptions(history=write_history(trace))).trace
    assert spelled(edited) == spelled(trace)
    assert spelled(edited, edited.history) == spelled(trace, history)
    for copy in (back.trace, edited):
        assert np.array_equal(copy.writes, writes) if writes.any() else copy.writes is None


@pytest.mark.parametrize(
    "text",
    ["A: 123, |", "C++: 1 2 | f{x}: 3 4", "| window: 1 2 | title: 3 4", "Phase 1: a b | 2: c a"],
)
def test_any_localities_read_back(text):
    trace = read_text(text).trace
    assert trace.path
    assert write_line(trace) == text
    assert stays(read(write_text(trace)).trace) == stays(trace)


@pytest.mark.parametrize(
    "recipe",
    [Recipe(length=120_000, residence=900), Recipe(length=50, pages=3000, size=1200, residence=30)],
)
def test_a_generated_trace_reads_back(recipe):
    trace = generate(recipe)
    back = read(write_text(trace)).trace
    assert (spelled(back), stays(back)) == (spelled(trace), stays(trace))


FRAGMENTS = [
    *'\n\n\n\r \t,;:|=#{}"-.%*é²٣\0',
    *["1", "07", "0x", "1f", "4096", "9" * 20, "a", "R", "I  ", " L ", "page", "address", "time"],
    *["title:", "window:", "history:", "A = {1}", "A:", "==1== ", "# wstui trace, format 1\n"],
    *["0041f7a0 R\n", "t,page\n", "1,2\n", "2 408ed4\n", "5\n", "%1B", "%FF"],
    *["w", "(W)", ":w", "..", " and ", "'", "&", "\\\\", "$", "Page", "Time: 1 2\n", "(nil)", "\1"],
    *[" frames", "Consider the ", "7 0 1 ", "W2 ", "# wstui trace, format 2\n"],
]
option_sets = st.builds(
    ReadOptions,
    input_format=st.none() | st.sampled_from(input_formats()),
    page_size=st.sampled_from([None, None, None, 1, 100]),
    column=st.sampled_from([None, None, None, None, "2", "page"]),
    history=st.sampled_from([None, None, None, "1", "abc", "9" * 20]),
    skip=st.sampled_from([0, 0, 0, 1, 10**30]),
    limit=st.sampled_from([None, None, 1, 10**30]),
    only=st.sampled_from([None, None, None, None, "data"]),
    lines=st.sampled_from([None, None, None, "2-", "1-2"]),
    process_column=st.sampled_from([None, None, None, None, "1"]),
    count_column=st.sampled_from([None, None, None, None, "1", "3"]),
)
sources = st.one_of(
    st.lists(st.sampled_from(FRAGMENTS), max_size=25).map(lambda parts: "".join(parts).encode()),
    st.tuples(
        st.sampled_from([b"", b"\x1f\x8b\x08", b"BZh91AY&SY", b"\xfd7zXZ\0", b"\xff\xfe"]),
        st.binary(),
    ).map(b"".join),
)


@given(sources, st.just(ReadOptions()) | option_sets)
def test_any_bytes_give_a_trace_or_a_message(tmp_path_factory, data, options):
    path = tmp_path_factory.getbasetemp() / "any-bytes"
    path.write_bytes(data)
    assert preview(path, options).error.isprintable()
    for reader in (
        lambda: read(data, **vars(options)),
        lambda: read_text(data.decode("latin-1"), options),
    ):
        with suppress(InputError):
            trace = reader().trace
            assert all(label.isprintable() and label for label in trace.labels)
            assert 0 <= trace.references.min() <= trace.references.max() < len(trace.labels)
            covered = [t for stay in trace.path for t in range(stay.first, stay.last + 1)]
            assert covered in ([], list(range(1, len(trace) + 1)))


def test_a_control_character_is_not_a_cell():
    refusal = outcome("time address\n1 0xabcde\n2 0xabcde\n", "\x1c 0x29fff49\n")
    assert refusal.startswith("Line 4")


@pytest.mark.parametrize("name", ["title", "T", "history"])
def test_a_write_to_a_page_named_like_a_setting_is_saved(name):
    trace = Trace(np.array([0], np.int32), [name], writes=np.array([True]))
    assert spelled(read(write_text(trace)).trace) == spelled(trace)


@pytest.mark.parametrize("name", ["0W", "W1", "r7", "5_write"])
def test_a_name_in_the_history_is_not_taken_for_a_write(name):
    trace = Trace(np.array([1], np.int32), [name, "0"], np.array([0], np.int32))
    edited = read_text(write_line(trace), ReadOptions(history=write_history(trace))).trace
    assert spelled(edited, edited.history) == name


@given(st.lists(st.text("0123456789" * 5 + "/:af", min_size=1, max_size=19), min_size=1), st.data())
def test_fields_of_any_length_are_parsed_as_int_parses_them(words, data):
    base = data.draw(st.sampled_from([10, 16]))
    width = data.draw(st.integers(1, 19 if base == 10 else 16))
    words = [word[:width] for word in words]
    text = digits.MARGIN + "".join(f"{word}\n" for word in words).encode()
    values = digits.numbers(text, *digits.lines(text), base)
    if set("".join(words)) <= set("0123456789abcdef"[:base]):
        assert values.tolist() == [int(word, base) for word in words]
    else:
        assert values is None
