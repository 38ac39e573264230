"""Saves a file so that a crash leaves the old contents or the new, and never half of each.

Use `save_text(path, text)`, or `with saving(path) as file:` for bytes. The contents go first to a
hidden draft beside the file, `.wstui-….part`, which is renamed once it is complete. A process that
is killed leaves its draft behind, so each save also clears the abandoned drafts in its folder.
"""

import os
import re
import shutil
import stat
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from wstui.util.errors import InputError

if sys.platform != "win32":
    import fcntl

_DRAFT_NAME = re.compile(r"\.wstui-[0-9a-f]{12}\.part")
# Version 1.0 named its drafts like this, and did not lock them.
_UNLOCKED_DRAFT_NAME = re.compile(r"\.[0-9a-f]{12}\.part")
# Where no lock can show that a draft is in use, it is kept until it has been idle for this long.
_ABANDONED_AFTER_SECONDS = 24 * 60 * 60


class AlreadyExistsError(InputError):
    """Saving would overwrite a file, and the user has not agreed to that."""


def save_text(path: Path, text: str, overwrite: bool = False) -> None:
    """Save text as UTF-8. It raises the same errors as `saving`."""
    with saving(path, overwrite) as file:
        file.write(text.encode("utf-8", "backslashreplace"))


@contextmanager
def saving(path: Path, overwrite: bool = False, mode: int = 0o666) -> Iterator[BinaryIO]:
    """Give a file that takes the place of `path` if the block ends without an error.

    `mode` is the permissions of a new file; one that is replaced keeps its own. Raises
    `AlreadyExistsError` if `path` exists and `overwrite` is false, and `InputError` if it cannot
    be written.
    """
    try:
        if path.is_dir():
            raise InputError(f"cannot save {path}: it is a folder")
        if path.exists() and not path.is_file():
            # A device or a pipe is written to, never replaced.
            with path.open("wb") as file:
                yield file
            return
        _refuse_to_overwrite(path, overwrite)
        target = Path(os.path.realpath(path))
        _clear_abandoned_drafts(target.parent)
        with _new_draft(target.parent, mode) as (draft, file):
            with file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            _refuse_to_overwrite(path, overwrite)
            # Windows has only a read-only flag to copy, which would stop a draft being deleted.
            if target.exists() and sys.platform != "win32":
                shutil.copymode(target, draft)
            draft.replace(target)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot save {path}: {error.strerror or error}") from error


def _refuse_to_overwrite(path: Path, overwrite: bool) -> None:
    if not overwrite and path.exists():
        raise AlreadyExistsError(f"{path} already exists")


@contextmanager
def _new_draft(folder: Path, mode: int) -> Iterator[tuple[Path, BinaryIO]]:
    """An empty draft, open for writing. It is locked until the block ends, and then removed."""
    while True:
        draft = folder / f".wstui-{os.urandom(6).hex()}.part"
        with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            try:
                with _locked(file):
                    # Another save may have cleared it in the moment before it was locked.
                    if draft.exists():
                        yield draft, file
                        return
            finally:
                file.close()  # Windows cannot delete an open file
                draft.unlink(missing_ok=True)


@contextmanager
def _locked(file: BinaryIO) -> Iterator[None]:
    """Mark a draft as in use, even once it is closed. The lock ends if the process dies."""
    if sys.platform == "win32":
        yield
        return
    descriptor = os.dup(file.fileno())
    try:
        with suppress(OSError):  # some file systems have no locks
            fcntl.flock(descriptor, fcntl.LOCK_EX)
        yield
    finally:
        os.close(descriptor)


def _clear_abandoned_drafts(folder: Path) -> None:
    """This is only tidying, so no failure here may stop a save."""
    try:
        names = os.listdir(folder)  # noqa: PTH208 (quicker in a large folder)
    except OSError:
        return
    for name in names:
        if _DRAFT_NAME.fullmatch(name) or _UNLOCKED_DRAFT_NAME.fullmatch(name):
            with suppress(OSError):
                _remove_if_abandoned(folder / name)


def _remove_if_abandoned(draft: Path) -> None:
    status = draft.lstat()
    if not stat.S_ISREG(status.st_mode):
        return
    long_idle = time.time() - status.st_mtime > _ABANDONED_AFTER_SECONDS
    if sys.platform == "win32":
        # Windows itself refuses to delete a draft that is still open.
        if long_idle:
            draft.unlink()
        return
    if status.st_uid != os.getuid():
        return
    with draft.open("r+b") as file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            return  # a save is in progress
        except OSError:
            abandoned = long_idle  # this file system has no locks
        else:
            abandoned = long_idle or bool(_DRAFT_NAME.fullmatch(draft.name))
        if abandoned:
            draft.unlink()
