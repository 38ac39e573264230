import csv
import io
import re
import shutil
import subprocess
import sys
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from wstui.render.charts.chart import Axis, Chart, Point, Series
from wstui.render.export import TABLE_FORMATS, latex, write_chart, write_table
from wstui.render.export.latex_text import SYMBOLS
from wstui.render.glyphs import ascii_only
from wstui.render.table import Table
from wstui.util.errors import InputError
from wstui.util.text import printable

TRAPS = [
    *"=+-@;,\"'|*_`#$%&~^{}[]<>\\!. \t\r\n1aσ◆页é＝\u202e\ud800",
    *("\x1b[2J", "<b>", "&amp;", "[a](b)", "http://a.bc", "www.a.bc", "1. ", "---", "]]>"),
    *(r"\input{x}", r"\end{document}", "^^5c", "SUM(A1)"),
]
labels = st.lists(st.sampled_from(TRAPS) | st.characters(), min_size=1, max_size=6).map("".join)
SVG = "{http://www.w3.org/2000/svg}"


def table_of(label):
    return Table([label, "n"], [[label, -3]], title=label, notes=[label])


def cells_of(text, **dialect):
    return list(csv.reader(io.StringIO(text), **dialect))


@given(labels, st.sampled_from(TABLE_FORMATS))
def test_no_format_holds_a_control_character(label, format):
    output = write_table(table_of(label), format)
    assert output.endswith("\n")
    assert output.replace("\n", "").isprintable()


@given(labels, st.sampled_from([None, 30]))
def test_text_for_an_ascii_terminal_is_ascii(label, width):
    with ascii_only():
        assert write_table(table_of(label), "text", width).isascii()


def test_text_never_cuts_a_cell_short():
    assert "a" * 64 in write_table(Table(["page", "n"], [["a" * 64, 1]]), "text", 40)


@given(labels, st.sampled_from(",;"))
@example("=1+1", ",")
@example("a;=1+1", ";")
@example("-1+SUM(A1)", ",")
def test_no_label_is_a_formula(label, delimiter):
    rows = cells_of(write_table(Table([label], [[label]]), "csv"), delimiter=delimiter)
    assert len(rows) == 2
    for cell in rows[1]:
        assert not re.match(r"\s*[=+\-@]", cell) or re.fullmatch(r"[+-]|-[0-9.]+", cell)


def test_csv_numbers_are_unrounded_and_stay_numbers():
    rows = [[-3, np.float64(-8 / 17), "a,b"], [np.int64(2), float("nan")]]
    assert cells_of(write_table(Table(["x", "y", "z"], rows, "Title"), "csv")) == [
        ["x", "y", "z"],
        ["-3", repr(-8 / 17), "a,b"],
        ["2", "", ""],
    ]


@given(labels.filter(lambda label: printable(label).strip()))
def test_markdown_shows_a_label_as_it_is(label):
    tokens = MarkdownIt("gfm-like").parse(write_table(table_of(label), "markdown"))
    inlines = [token.children for token in tokens if token.type == "inline"]
    shown = ["".join(child.content for child in children) for children in inlines]
    text = printable(label).strip()
    assert shown == [text, text, "n", text, "-3", text]
    assert [child.type for children in inlines[1:] for child in children] == ["text"] * 5
    assert [token.type for token in tokens if token.level == 0 and token.nesting == 1] == [
        "paragraph_open",
        "table_open",
        "paragraph_open",
    ]


@given(labels)
def test_svg_shows_a_label_as_it_is(label):
    chart = Chart(label, Axis(label), Axis(label), [Series(label, [1], [1])], [Point(1, 1, label)])
    for output, count in ((write_table(table_of(label), "svg"), 2), (write_chart(chart, "svg"), 4)):
        nodes = list(ElementTree.fromstring(output).iter())
        drawing = {"svg", "title", "rect", "line", "text", "path", "g", "clipPath", "circle"}
        assert {node.tag.removeprefix(SVG) for node in nodes} <= drawing
        texts = [node.text for node in nodes if node.tag == SVG + "text"]
        assert texts.count(printable(label)) >= count


@given(labels)
def test_latex_runs_no_command_of_a_label(label):
    def commands(text):
        return set(re.findall(r"\\[a-zA-Z]+", latex.escape(text)))

    output = latex.escape(label)
    assert output.isascii()
    assert not re.search(r"(?<!\\)[%#&~]|\^\^|\\\\", output)
    assert not commands(label) & {r"\input", r"\end"}
    bare = re.sub(r"\\[{}]", "", output)
    assert bare.count("{") == bare.count("}")


def compiled(source, folder):
    """The text of the PDF after one run of pdflatex."""
    (folder / "a.tex").write_text(source, "ascii")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "a.tex"]
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout
    assert "Overfull" not in run.stdout
    assert "Missing character" not in (folder / "a.log").read_text()
    command = ["pdftotext", "-layout", "a.pdf", "-"]
    return subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8").stdout


@pytest.mark.skipif(not (shutil.which("pdflatex") and shutil.which("pdftotext")), reason="no LaTeX")
def test_latex_compiles_whatever_the_table(tmp_path):
    symbols = [*map(chr, range(33, 384)), *map(chr, range(0x391, 0x3CA)), *SYMBOLS]
    tables = [
        Table(["t", *map(str, range(90))], [["page", *"◆o─·✓x" * 15], ["blank"]], label_columns=1),
        Table(["label", "row"], [[text, n] for n, text in enumerate(TRAPS + symbols)], "σ Σ ≤ ≥"),
        Table(["why"], [["a long sentence " * 20]], notes=TRAPS),
        Table(["empty"], []),
    ]
    text = compiled(latex.document("".join(map(latex.fragment, tables))), tmp_path)
    assert r"\end{document}" in text
    assert "[U+9875]" in text
    assert len(re.findall(r"label +row", text)) > 5
    assert "89" in compiled(write_table(tables[0], "latex"), tmp_path)


def test_a_chart_as_csv_has_a_column_for_each_series_that_shares_its_xs():
    lru, opt = Series("lru", [1, 2], [0.5, None]), Series("=opt", np.array([1, 2]), [-1, 2])
    ws = Series("ws", [1.5, 2], [3])

    def written(*series):
        return write_chart(Chart("", Axis("frames"), Axis("faults"), series), "csv")

    assert written(lru, opt) == "frames,lru,'=opt\n1,0.5,-1\n2,,2\n"
    assert written(lru, ws) == "series,frames,faults\nlru,1,0.5\nlru,2,\nws,1.5,3\n"


def test_a_format_that_does_not_apply_is_refused_by_name():
    with pytest.raises(InputError, match="latex: use svg or csv"):
        write_chart(Chart("", Axis(), Axis()), "latex")


@pytest.mark.parametrize("format", ["markdown", "latex", "svg"])
def test_a_table_too_large_for_a_handout_is_refused(format):
    row = ["x"] * 2000
    with pytest.raises(InputError, match=r"2,000 rows and 2,000 columns.*500,000 cells.*csv"):
        write_table(Table(row, [row] * 2000), format)


def test_the_limit_on_cells_is_exact_and_spares_text_and_csv(monkeypatch):
    monkeypatch.setattr("wstui.render.export.MOST_HANDOUT_CELLS", 4)
    assert write_table(Table("ab", [[1, 2]] * 2), "svg")
    larger = Table("ab", [[1, 2]] * 3)
    with pytest.raises(InputError):
        write_table(larger, "svg")
    assert write_table(larger, "csv") == "a,b\n1,2\n1,2\n1,2\n"
    assert write_table(larger, "text").count("1") == 3


def test_writers_are_not_imported_until_used():
    code = "import sys, wstui.render.export; print([m for m in sys.modules if 'export.' in m])"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "[]\n"
