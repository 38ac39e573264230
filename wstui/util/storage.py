"""Saving a file so that a crash leaves the old contents or the new, and never a part."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from wstui.util.errors import InputError


class AlreadyExistsError(InputError):
    """Saving would overwrite a file, and nobody has said that it may."""


@contextmanager
def saving(path: Path, overwrite: bool = False, mode: int = 0o666) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` once the block has ended well."""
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
        draft = target.with_name(f".{os.urandom(6).hex()}.part")
        try:
            with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            _refuse_to_overwrite(path, overwrite)
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot save {path}: {error.strerror or error}") from error


def save_text(path: Path, text: str, overwrite: bool = False) -> None:
    with saving(path, overwrite) as file:
        file.write(text.encode("utf-8", "backslashreplace"))


def _refuse_to_overwrite(path: Path, overwrite: bool) -> None:
    if not overwrite and path.exists():
        raise AlreadyExistsError(f"{path} already exists")
