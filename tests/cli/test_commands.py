import csv
import subprocess
import sys
from importlib import import_module
from types import SimpleNamespace

import pytest

from tests.driving import run, run_json
from wstui.cli.commands import COMMANDS, Subcommand
from wstui.model.definitions import working_set


def test_info(capsys):
    info = run_json(capsys, "info", "0100, 0200, 0430, 0499", "--page-size", "100")
    wanted = {"references": 4, "pages": 3, "page_size": 100, "skipped_lines": 0}
    assert info.items() >= wanted.items()


def test_notices_go_to_standard_error(capsys):
    _, out, err = run(capsys, "curves", "0172327103", "--format", "csv")
    assert "--input-format" in err
    assert out.startswith("window,mean_size,missing_rate")


def test_grid(capsys):
    grid = run_json(capsys, "grid", "figure-3", "-T", 4, "--from", 14, "--to", 15)
    assert grid["window"] == 4
    assert [list(step.values()) for step in grid["steps"]] == [
        [14, "2", ["1", "2", "4", "6"], 4, True, False, False],
        [15, "6", ["1", "2", "6"], 3, False, True, False],
    ]


def test_a_long_grid_is_whole_across_its_batches(capsys):
    string = [str(t * t % 23) for t in range(2500)]
    words = ("grid", " ".join(string), "-T", 7, "--history", "30 31")
    sets = [working_set(string, t, 7, ["30", "31"]) for t in range(1, 2501)]
    assert [set(step["working_set"]) for step in run_json(capsys, *words)["steps"]] == sets
    rows = csv.DictReader(run(capsys, *words, "--format", "csv")[1].splitlines())
    assert [set(row["working_set"].split()) for row in rows] == sets


def test_curves(capsys):
    curves = run_json(capsys, "curves", "-T", "1-2,9", "figure-3")
    assert curves["references"] == 17
    assert curves["rows"][1:] == [
        {"window": 2, "mean_size": 33 / 17, "missing_rate": 14 / 17},
        {"window": 9, "mean_size": 75 / 17, "missing_rate": 6 / 17},
    ]


def test_without_a_terminal_the_app_prints_the_grid(capsys):
    status, out, _ = run(capsys, "1", "2", "1", "-T", "2", "--ascii")
    assert status == 0
    assert out.isascii()
    assert ["size", "1", "2", "2"] in [row.split() for row in out.splitlines()]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["grid", "figure-3", "-T", "0"], "the window T must be at least 1"),
        (["grid", "figure-3", "-T", "four"], "'four'"),
        (["grid", "figure-3", "--from", "18"], "--from 18"),
        (["grid", "figure-3", "belady"], "one SOURCE"),
        (["curves", "figure-3", "-T", "8-2"], "backwards"),
        (["curves", "figure-3", "-T", "1,000"], "commas"),
        (["--at", "18"], "from 1 to 17"),
        (["gird"], "wstui grid"),
        (["gird", "figure-3"], "wstui grid"),
        (["info", "gcc.trce"], "gcc.trce"),
        (["info", "1 2 3 -1"], "-1"),
        (["info", "1 2 \x1b[2J"], r"\x1b"),
        (["info"], "SOURCE"),
    ],
)
def test_a_mistake_gets_one_line_and_status_2(capsys, words, cause):
    status, out, err = run(capsys, *words)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert cause in err


@pytest.mark.parametrize("name", ["", *COMMANDS])
def test_help_has_examples(capsys, name):
    with pytest.raises(SystemExit):
        run(capsys, *name.split(), "--help")
    module = import_module(f"wstui.cli.{name.replace('-', '_') or 'app'}")
    assert module.EXAMPLES[0] in capsys.readouterr().out
    assert [example for example in module.EXAMPLES if len(f"  {example}") > 80] == []


def test_a_new_command_is_one_row_and_may_have_a_hyphen(capsys, monkeypatch):
    module = SimpleNamespace(
        EXAMPLES=["wstui count-the-letters abc"],
        add_arguments=lambda parser: parser.add_argument("word"),
        run=lambda arguments: len(arguments.word),
    )
    monkeypatch.setitem(sys.modules, "wstui.cli.count_the_letters", module)
    monkeypatch.setitem(COMMANDS, "count-the-letters", Subcommand("count them"))
    assert run(capsys, "count-the-letters", "abc")[0] == 3
    with pytest.raises(SystemExit):
        run(capsys, "--help")
    assert "  count-the-letters  count them\n" in capsys.readouterr().out


def test_a_command_may_add_flags_that_depend_on_what_was_typed(capsys, monkeypatch):
    module = SimpleNamespace(
        EXAMPLES=[],
        add_arguments=lambda parser: parser.add_argument("name"),
        add_late_arguments=lambda parser, words: parser.add_argument(f"--{words[0]}", type=int),
        run=lambda arguments: getattr(arguments, arguments.name),
    )
    monkeypatch.setitem(sys.modules, "wstui.cli.late", module)
    monkeypatch.setitem(COMMANDS, "late", Subcommand(""))
    assert run(capsys, "late", "depth", "--depth", "7")[0] == 7


def test_a_closed_pipe_ends_quietly():
    command = [sys.executable, "-m", "wstui", "grid", "phases"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.read(10)
        process.stdout.close()
        assert process.stderr.read() == b""


@pytest.mark.parametrize(("flags", "title"), [([], "Mean working"), (["--chart", "m"], "Missing")])
def test_either_curve_is_drawn_as_svg(capsys, flags, title):
    status, out, _ = run(capsys, "curves", "phases", "--format", "svg", *flags)
    assert status == 0
    assert title in out


@pytest.mark.parametrize("command", [[], ["grid"]])
def test_the_word_help_is_not_a_string(capsys, command):
    with pytest.raises(SystemExit):
        run(capsys, "help", *command)
    assert capsys.readouterr().out.startswith(" ".join(["usage: wstui", *command, "["]))


@pytest.mark.parametrize("format", ["svg", "latex", "markdown"])
def test_a_grid_too_large_for_a_handout_is_refused_before_it_is_built(capsys, monkeypatch, format):
    monkeypatch.delattr("wstui.cli.grid.grid_table")
    status, out, err = run(capsys, "grid", " ".join(map(str, range(2000))), "--format", format)
    assert (status, out) == (2, "")
    assert "2,002 rows and 2,001 columns" in err and "--from" in err


@pytest.mark.parametrize(
    "words",
    [
        ["generate"],
        ["record", "program.py"],
        ["test-policy", "fifo", "--against", "lru"],
        ["worksheet"],
    ],
)
def test_every_command_refuses_to_replace_a_file_in_the_same_words(capsys, tmp_path, words):
    path = tmp_path / "mine.gift"
    path.write_text("mine")
    status, _, err = run(capsys, *words, "-o", path)
    assert (status, err) == (2, f"wstui: {path} already exists. Add --force to replace it.\n")
    assert path.read_text() == "mine"
