import errno
import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

from wstui.util.errors import InputError
from wstui.util.storage import AlreadyExistsError, save_text, saving


def test_a_failed_save_leaves_the_old_file_and_no_other(tmp_path):
    path = tmp_path / "deck"
    save_text(path, "old")
    with pytest.raises(KeyboardInterrupt), saving(path, overwrite=True) as file:
        file.write(b"half")
        raise KeyboardInterrupt
    assert [(each, each.read_text()) for each in tmp_path.iterdir()] == [(path, "old")]


def test_a_file_that_appears_meanwhile_is_not_overwritten(tmp_path):
    with pytest.raises(AlreadyExistsError), saving(tmp_path / "deck"):
        (tmp_path / "deck").write_text("theirs")
    assert (tmp_path / "deck").read_text() == "theirs"


def test_a_missing_folder_is_named(tmp_path):
    with pytest.raises(InputError, match=r"cannot save .*nowhere"):
        save_text(tmp_path / "nowhere" / "deck", "text")


DRAFT = ".wstui-0123456789ab.part"
DRAFT_OF_VERSION_1 = ".0123456789ab.part"
SLOW_SAVE = """
import pathlib, sys
from wstui.util.storage import saving
with saving(pathlib.Path(sys.argv[1])) as file:
    file.write(b"slow")
    print("begun", flush=True)
    sys.stdin.read()
"""


def names_in(folder):
    return {path.name for path in folder.iterdir()}


def make_old(path):
    two_days_ago = time.time() - 2 * 24 * 60 * 60
    os.utime(path, (two_days_ago, two_days_ago))


@pytest.fixture
def slow_save(tmp_path):
    """Another process, in the middle of saving the file `slow`."""
    command = [sys.executable, "-c", SLOW_SAVE, tmp_path / "slow"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        assert process.stdout.readline().strip() == b"begun"
        yield process


def test_the_draft_of_a_killed_save_is_cleared_by_the_next(tmp_path, slow_save):
    slow_save.kill()
    slow_save.wait()
    (draft,) = tmp_path.iterdir()
    if sys.platform == "win32":
        make_old(draft)
    save_text(tmp_path / "deck", "text")
    assert names_in(tmp_path) == {"deck"}


def test_a_save_in_progress_is_left_alone_however_old(tmp_path, slow_save):
    make_old(*tmp_path.iterdir())
    save_text(tmp_path / "deck", "text")
    slow_save.stdin.close()
    assert slow_save.wait() == 0
    assert (tmp_path / "slow").read_text() == "slow"


def test_a_draft_is_safe_between_being_closed_and_being_renamed(tmp_path, monkeypatch):
    def replace_after_another_save(draft, target):
        monkeypatch.undo()
        save_text(tmp_path / "other", "text")
        draft.replace(target)

    monkeypatch.setattr(Path, "replace", replace_after_another_save)
    save_text(tmp_path / "deck", "text")
    assert names_in(tmp_path) == {"deck", "other"}


@pytest.mark.posix
def test_a_draft_that_is_cleared_before_it_is_locked_is_begun_again(tmp_path, monkeypatch):
    import fcntl

    def lock_after_another_save(*arguments):
        monkeypatch.undo()
        save_text(tmp_path / "other", "text")
        fcntl.flock(*arguments)

    monkeypatch.setattr(fcntl, "flock", lock_after_another_save)
    save_text(tmp_path / "deck", "text")
    assert names_in(tmp_path) == {"deck", "other"}


def test_files_that_are_not_drafts_are_never_cleared(tmp_path):
    theirs = {"film.mp4.part", ".notes.part", "0123456789ab.part", ".wstui-mine.part", DRAFT + "2"}
    for name in theirs:
        (tmp_path / name).write_text("mine")
    (tmp_path / DRAFT).mkdir()
    for path in tmp_path.iterdir():
        make_old(path)
    save_text(tmp_path / "deck", "text")
    assert names_in(tmp_path) == {*theirs, DRAFT, "deck"}


@pytest.mark.posix
def test_a_link_or_a_pipe_named_like_a_draft_is_left_alone(tmp_path):
    (tmp_path / "mine").write_text("mine")
    (tmp_path / DRAFT).symlink_to("mine")
    os.mkfifo(tmp_path / DRAFT_OF_VERSION_1)
    make_old(tmp_path / DRAFT_OF_VERSION_1)
    save_text(tmp_path / "deck", "text")
    assert names_in(tmp_path) == {"mine", DRAFT, DRAFT_OF_VERSION_1, "deck"}


def assert_cleared_only_when_old(draft):
    draft.write_text("half")
    save_text(draft.with_name("first"), "text")
    assert draft.exists()
    make_old(draft)
    save_text(draft.with_name("second"), "text")
    assert not draft.exists()


def test_a_draft_of_version_1_is_cleared_only_when_old(tmp_path):
    assert_cleared_only_when_old(tmp_path / DRAFT_OF_VERSION_1)


@pytest.mark.posix
def test_without_locks_a_draft_is_cleared_only_when_old(tmp_path, monkeypatch):
    def no_locks(*arguments):
        raise OSError(errno.ENOLCK, "No locks available")

    monkeypatch.setattr("fcntl.flock", no_locks)
    assert_cleared_only_when_old(tmp_path / DRAFT)


@pytest.mark.posix
def test_a_write_that_fails_names_the_cause_and_leaves_no_draft(tmp_path):
    command = ["sh", "-c", 'ulimit -f 1; "$0" -m wstui generate --length 1k -o "$1"']
    result = subprocess.run([*command, sys.executable, tmp_path / "made"], capture_output=True)
    assert result.returncode == 2
    assert b"File too large" in result.stderr
    assert names_in(tmp_path) == set()
