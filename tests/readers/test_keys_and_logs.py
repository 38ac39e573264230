"""What an engineer brings: the keys of a cache, and logs with named fields."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.readers.helpers import check, read, spelled
from wstui.readers.load import read_named, read_text
from wstui.readers.options import ReadOptions
from wstui.readers.writing import write_text
from wstui.util.errors import InputError
from wstui.util.progress import finish


def table_of(keys):
    return "time,key\n" + "".join(f"{time},{key}\n" for time, key in enumerate(keys))


@pytest.mark.parametrize("repeats", [1, 20_000])
def test_keys_that_differ_in_capitals_are_merged_with_a_notice_or_kept_apart(repeats):
    text = table_of(["aB", "Ab", "zz"] * repeats)
    merged = read(text, column="key")
    assert merged.trace.labels == ("aB", "zz")
    assert "use --input-format names" in merged.notices[0]
    apart = read(text, column="key", input_format="names")
    assert spelled(apart.trace).split() == ["aB", "Ab_2", "zz"] * repeats
    assert not apart.notices


@given(st.lists(st.text("aA_207", min_size=1, max_size=4), min_size=2, max_size=30))
def test_as_names_two_cells_are_one_page_only_if_they_are_equal(keys):
    trace = read(table_of(keys), column="key", input_format="names").trace
    for pages in (
        trace.references.tolist(),
        read_text(write_text(trace)).trace.references.tolist(),
    ):
        assert list(map(pages.index, pages)) == list(map(keys.index, keys))


def test_the_notice_for_a_long_list_says_how_to_keep_capitals_apart():
    text = "aB\nAb\nzz\n" * 20
    assert "--column 1 --input-format names" in read(text).notices[-1]
    assert read(text, column="1", input_format="names").trace.page_count == 3


@pytest.mark.parametrize(
    ("form", "notice"),
    [
        *(
            (form, "")
            for form in ("user:{}", "/img/{}.png", "u{}@host", "USER#{}", "{{u{}}}.cart", "12/0/{}")
        ),
        *(
            (form, "--input-format pages")
            for form in ("user-{}", "{}fcd-95d5-65ef", "2020-01-{:02}")
        ),
    ],
)
def test_a_key_on_each_line_is_one_page(form, notice):
    keys = [form.format(number) for number in (4, 13, 4, 2, 13, 7)]
    check("\n".join(keys), "", " ".join(keys), notice)
    check("\n".join(keys), "--input-format names", " ".join(keys))


def test_a_heading_above_the_keys_is_not_one_of_them():
    check("cache_key\n" + "ab:1\nab:2\n" * 3, "", " ".join(["ab:1", "ab:2"] * 3))


def test_network_addresses_are_names_only_if_the_flag_says_so():
    text = "10.0.0.1\n10.0.0.2\n" * 3
    with pytest.raises(InputError, match="--input-format names"):
        read(text)
    check(text, "--input-format names", " ".join(text.split()))


@pytest.mark.parametrize("line", ["7-0-1", "A-B-C", "7#first"])
def test_typed_lines_are_not_keys(line):
    assert "-" not in spelled(read(f"{line}\n" * 6).trace).replace("#", "-")


def test_long_keys_that_differ_only_at_the_end_stay_apart():
    trace = read(table_of("/" + "a" * 100 + end for end in "121"), column="key").trace
    assert trace.page_count == 2
    assert trace.references[0] == trace.references[2]


def test_a_column_that_is_asked_for_chooses_the_separator():
    text = "".join(f"8,0 1 {n} Q R {n * 8} + 8\n" for n in range(4))
    assert spelled(read(text, column="6").trace) == "0 8 16 24"


def test_with_no_header_the_choice_of_columns_shows_a_row():
    with pytest.raises(InputError, match="'GET' in 2 and '/a' in 3"):
        read("1 GET /a\n2 GET /b\n3 GET /a\n" * 9)


def test_a_write_mark_on_each_line_does_not_make_a_key():
    check("main:w\nsort:r\nmain:w\nsort:w\nmain:r\n", "", "main:w sort main:w sort:w main")


LOG = "".join(f"12:00:0{n} INFO addr=0x7f{n % 2}008 size=8\n" for n in range(6))


@pytest.mark.parametrize("flags", ["", "--input-format hex", "--page-size 4096"])
def test_a_fields_name_is_no_part_of_its_value(flags):
    check(LOG, f"--column 3 {flags}", " ".join(["0x7f0", "0x7f1"] * 3))


@pytest.mark.parametrize("options", [{"input_format": "hex"}, {"page_size": 4096}])
def test_words_cannot_be_addresses(options):
    with pytest.raises(InputError, match="Column 2 holds words such as 'INFO'"):
        read(LOG, column="2", **options)


def test_accesses_longer_than_a_page_get_a_notice():
    text = "address,size\n0x0,8192\n0x10000,8192\n"
    check(text, "", "0x0 0x10", "--count-column 2")
    check(text, "--count-column 2", "0x0 0x1 0x10 0x11")
    check(text.replace("8192", "8"), "", "0x0 0x10")


def test_source_code_that_cannot_be_read_points_to_record(tmp_path):
    path = tmp_path / "job.py"
    path.write_text("import time\ntime.sleep(1)\n")
    with pytest.raises(InputError, match="with wstui record"):
        finish(read_named(str(path), ReadOptions()))


def test_a_lone_word_may_be_a_mistyped_file():
    assert "no file 'access_log'" in finish(read_named("access_log", ReadOptions())).notices[0]
    assert not finish(read_named("A", ReadOptions())).notices


def test_a_padded_time_does_not_hide_that_others_run_backwards():
    rows = [f"{time},7\n" for time in range(100_000)]
    rows[90_000:90_002] = ["90000 ,7\n", "5,7\n"]
    assert "Time runs backwards at line 90,003" in read("t,page\n" + "".join(rows)).notices[0]
