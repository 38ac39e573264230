import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from wstui.render.line import plain_text
from wstui.render.table import Table, columns_of, rounded, table_lines

GRID = Table(
    ["t", *map(str, range(1, 31))],
    [["reference", *range(101, 131)], ["page 1", *"◆──o·" * 6]],
    label_columns=1,
)


def test_numbers_line_up_on_the_right_and_words_on_the_left():
    rows = [["lru", 7, 2.5], ["页", np.int64(1200), np.float64(31.126)], ["opt", None]]
    table = Table(["policy", "faults", "size"], rows, "Totals", ["A note."], rules=[2])
    assert plain_text(table_lines(table, 80)).splitlines() == [
        "Totals",
        "policy  faults   size",
        "─────────────────────",
        "lru          7   2.50",
        "页        1200  31.13",
        "─────────────────────",
        "opt",
        "A note.",
    ]


def test_rates_keep_four_places_and_small_ones_keep_their_digits():
    [column] = columns_of(Table(["m"], [[1.0], [8 / 17], [0.00012], [3e-7], [0.0], [float("nan")]]))
    assert column.texts[1:] == ["1.0000", "0.4706", "0.00012", "3.0e-07", "0.0000", ""]


@given(st.floats(-1e9, 1e9), st.sampled_from([0, 2, 4]))
def test_only_zero_prints_as_zero(value, places):
    assert (float(rounded(value, places)) == 0) == (value == 0)


@pytest.mark.parametrize("width", [20, 41, 80])
def test_a_wide_grid_goes_on_in_blocks_that_repeat_the_labels(width):
    lines = table_lines(GRID, width)
    assert max(line.width for line in lines) <= width
    rows = [line.text.split()[1:] for line in lines if line.text.startswith("reference")]
    assert len(rows) > 1
    assert [cell for row in rows for cell in row] == [str(page) for page in range(101, 131)]


def test_a_grid_that_just_fits_is_not_broken():
    assert len(table_lines(GRID, 9 + 30 * 4)) == 4
    assert len(table_lines(GRID, 9 + 30 * 4 - 1)) == 9


def test_only_a_grid_with_something_to_fill_in_has_blanks():
    header = ["t", "1", "2"]
    assert Table(header, [["r", 7, 0], ["frame", 7, None]], label_columns=1).has_blanks
    assert not Table(header, [["r", 7, 0], ["a", 0, 0], ["b", "", 0]], label_columns=1).has_blanks
    assert not Table(header, [["r"]]).has_blanks


def test_a_cell_without_a_heading_is_not_dropped_quietly():
    with pytest.raises(ValueError, match="longer than the header"):
        table_lines(Table(["a"], [[1, 2]]), 80)
