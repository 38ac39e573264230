import csv
from pkgutil import resolve_name

import pytest

from tests.driving import press, session_on
from wstui.render.line import wrap
from wstui.state.scene import VIEW_NAMES
from wstui.ui import keymap
from wstui.ui.dialogs.help import _HELP_WIDTH


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_the_grid_follows_an_edit_before_it_is_accepted():
    session = session_on()
    assert "t=1/3" in press(session, "e 'type:7 8 7'")
    assert "t=1/17" in press(session, "escape")


def test_appending_keeps_the_place_and_the_localities():
    screen = press(session_on(), "right*13 + e 'type: 5 5' enter")
    assert "t=14/19   T=5   locality C = {1 2 5 6}" in screen


def test_a_bad_string_is_named_and_changes_nothing():
    session = session_on()
    before = session.scene
    assert "'O'" in press(session, "e 'type:1 2 O 4 5' enter")
    assert "> 1 2 O 4 5" in press(session)
    assert session.scene == before


def test_a_box_takes_the_keys_that_are_commands_elsewhere():
    session = session_on()
    assert "{e o q}" in press(session, "e 'type:q e o' enter end")
    assert not session.closed


def test_pasted_lines_keep_their_title_and_comments():
    session = session_on()
    press(session, "e")
    session.paste("Homework 3\r\n1 2 3 1 # again\r\n")
    assert "t=1/4" in press(session, "enter")


def test_an_ambiguous_string_gets_a_notice_and_can_be_read_the_other_way():
    session = session_on()
    assert "one per character" in press(session, "e type:0172327103 enter")
    assert "t=1/1 " in press(session, "i tab right enter")


def test_opening_an_example():
    screen = press(session_on(), "o type:belady enter")
    assert "t=1/12" in screen
    assert "FIFO makes 9 faults" in screen


def test_the_reading_fields_wait_until_they_are_wanted():
    session = session_on()
    assert "page size" not in press(session, "o down")
    assert "page size" in press(session, "tab")
    assert "skip [2]" in press(session, "tab*4 type:2 shift+tab*5")
    assert "page size" in press(session_on(), "o type:run")


def test_the_preview_follows_the_page_size(folder):
    (folder / "run.trace").write_text("0041f7a0 R\n0041e7a0 W\n0041f7a8 R\n")
    session = session_on()
    assert "0041e7a0 W → page 0x41e" in press(session, "o type:run.t")
    assert "0041e7a0 W → page 0x41, write" in press(session, "tab*3 type:64K")
    assert "3 references, 1 page " in press(session, "enter")


def test_a_table_can_be_given_its_column(folder):
    (folder / "t.csv").write_text("a,b\n1,5\n2,5\n3,6\n")
    session = session_on()
    assert "--column" in press(session, "o type:t.csv enter")
    assert session.scene.source.title == "figure-3"
    assert "3 references, 2 pages" in press(session, "tab*2 b enter")


def test_a_folder_is_entered(folder):
    (folder / "week5").mkdir()
    (folder / "week5" / "[bold]x").write_text("1 2 1")
    assert "[bold]x" in press(session_on(), "o type:week5 enter enter").splitlines()[0]


def test_a_mistyped_name_is_not_read_as_a_string():
    session = session_on("1 2")
    assert "Did you mean 'figure-3'" in press(session, "o type:figur-3 enter")
    assert session.scene.source.value == "1 2"


def test_a_guest_can_neither_list_nor_read_nor_write_files(folder):
    (folder / "secret.txt").write_text("1 2 3")
    session = session_on(guest=True)
    assert "secret" not in press(session, "o pagedown*9")
    assert "cannot be opened" in press(session, "type:secret.txt enter")
    assert "Export" not in press(session, "escape x")


def test_an_export_asks_before_it_overwrites(folder):
    (folder / "grid.csv").write_text("mine")
    session = session_on()
    script = "x 'type:table csv' enter type:grid.csv enter"
    assert "Overwrite it?" in press(session, script)
    press(session, "n")
    assert (folder / "grid.csv").read_text() == "mine"
    assert "Saved grid.csv" in press(session, script + " y")
    rows = list(csv.reader((folder / "grid.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert rows[-1] == ["size", *"12333344433334333"]


def test_settings_change_the_view_above_them():
    session = session_on()
    assert "T=7" in press(session, "s 7 enter")
    assert "at least 1, not 0" in press(session, "0 enter")
    assert session.scene.window == 7


def test_the_palette_runs_a_command_by_name():
    assert "t=17/17" in press(session_on(), ": 'type:to the end' enter")


@pytest.mark.parametrize("view", VIEW_NAMES)
@pytest.mark.parametrize("key", ["?", ":"])
def test_every_command_can_be_found(view, key):
    session = session_on(view=view)
    wanted = [command.help for command in session.commands() if ":" not in command.keys]
    pages = press(session, key) + "".join(press(session, "pagedown") for _ in range(8))
    # The help breaks a long description over two rows.
    parts = [line.text for help in wanted for line in wrap(_HELP_WIDTH, help)]
    assert [part for part in parts if part not in pages] == []


def test_the_projector_shows_the_last_key():
    assert press(session_on(), "P right").endswith("[ → ] step forward")


def test_a_small_terminal_gets_a_polite_note():
    assert "too small" in press(session_on(size=(60, 20)))


@pytest.mark.parametrize("size", [(80, 23), (120, 40)])
def test_a_short_list_sits_under_the_view_and_takes_a_click(size):
    session = session_on(view="memory", size=size)
    rows = press(session, "m").splitlines()
    assert "global-lru" in rows[1]
    (y,) = [y for y, row in enumerate(rows) if "One hog" in row]
    session.click(5, y)
    assert session.scene.memory.preset == "hog"


def test_home_and_end_reach_the_ends_of_the_help():
    session = session_on()
    first = press(session, "?")
    assert "more below" in first
    assert "more below" not in press(session, "end")
    assert press(session, "home") == first


@pytest.mark.parametrize("script", ["e 'type:1 2 1' enter", "o type:belady enter"])
def test_a_string_opened_beside_the_machine_says_how_to_run_it(script):
    assert "Press t to run this string as a program." in press(session_on(view="memory"), script)
    assert "Press t" not in press(session_on(), script)


@pytest.mark.parametrize(
    ("typed", "first"),
    [
        ("prjmd", "projector mode"),
        ("projecter", "projector mode"),
        ("setings", "settings"),
        ("stpfwd", "step forward"),
        ("glosary", "glossary"),
        ("exprot", "export"),
        ("zzzz", "Nothing here matches"),
    ],
)
def test_the_palette_matches_fuzzily(typed, first):
    assert first in press(session_on(), f": type:{typed}").splitlines()[3]


def test_open_does_not_take_a_string_for_an_abbreviation():
    assert "read as typed" in press(session_on(), "o type:bldy")


def test_every_dialog_key_finds_its_function():
    for key in (*keymap._DIALOG_KEYS, *keymap._FILE_KEYS):
        assert callable(resolve_name(key.function))


def test_a_folder_is_called_a_folder(folder):
    (folder / "week5").mkdir()
    assert "week5 is a folder" in press(session_on(), "x enter type:week5 enter")


def test_completion_knows_the_separators_of_windows(folder, monkeypatch):
    (folder / "week5" / "more").mkdir(parents=True)
    (folder / "week5" / "run.txt").touch()
    files = session_on().files
    monkeypatch.setattr("wstui.ui.files._SEPARATORS", "\\/")
    monkeypatch.setattr(files, "path", lambda text: folder / text.replace("\\", "/"))
    assert files.starting_with("week5\\") == ["week5\\more\\", "week5\\run.txt"]
    assert files.starting_with("week5\\r") == ["week5\\run.txt"]
    assert files.starting_with("week5/m") == ["week5/more/"]


@pytest.mark.parametrize("script", ["L", "L enter", "L r"])
def test_the_help_key_is_answered_on_every_screen(script):
    session = session_on(guest=True)
    before = press(session, script)
    assert press(session, "?") != before


def test_where_q_cannot_quit_it_says_what_does():
    session = session_on()
    assert "ctrl+c to quit" in press(session, "L p down enter escape q")
    assert not session.closed
