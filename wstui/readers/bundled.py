"""The strings and traces that come with wstui, listed in traces/index.json.

`examples` is that list, and `load.read_bundled` reads one of them by its name. Each is NAME.txt or
NAME.trace.xz in that folder.
"""

import json
from functools import cache
from pathlib import Path
from typing import Literal, NamedTuple

from wstui.util.errors import InputError

_INDEX_VERSION = 1


class Example(NamedTuple):
    """One entry of the list."""

    name: str
    title: str
    # What to notice, at this window.
    note: str
    window: int
    group: str
    # Small pages let a short recording show what a long one would.
    page_size: int | None = None


def bundled_folder(kind: Literal["traces", "lessons"]) -> Path:
    """Inside the package in a wheel, and beside it in a checkout."""
    package = Path(__file__).parents[1]
    packed = package / "bundled" / kind
    return packed if packed.is_dir() else package.parent / kind


@cache
def is_recording(name: str) -> bool:
    return (bundled_folder("traces") / f"{name}.trace.xz").exists()


@cache
def examples() -> tuple[Example, ...]:
    index = json.loads((bundled_folder("traces") / "index.json").read_text(encoding="utf-8"))
    if index["version"] > _INDEX_VERSION:
        raise InputError("The list of bundled traces is newer than this wstui. Install it again.")
    return tuple(Example(**entry) for entry in index["examples"])
