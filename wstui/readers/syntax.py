"""What means the same in every kind of source: blank lines, comments and the version line.

Also `LineError`, with which a reader says where a mistake is.
"""

import re
from typing import NamedTuple

from wstui.util.errors import InputError

# The newest format of each kind of file that wstui saves.
NEWEST_FORMAT = {"trace": 2, "recording": 2}
# A spreadsheet's #REF! only looks like a comment.
SPREADSHEET_ERROR = re.compile(r"#(?:N/A|[A-Z][A-Z/0]+[!?])")
_VERSION_LINE = re.compile(r"\s*# wstui (trace|recording), format ([0-9]{1,9})")


class LineError(InputError):
    """A mistake in one line of a source."""

    line = 1


def at_line(line: int, error: object) -> LineError:
    located = LineError(f"Line {line:,}: {error}")
    located.line = line
    return located


class Version(NamedTuple):
    # "trace" or "recording".
    kind: str
    number: int


def version_line(kind: str, number: int) -> str:
    """The first line of a file that wstui saves."""
    return f"# wstui {kind}, format {number}"


def saved_version(text: str) -> Version | None:
    """What the first line says, if wstui saved this text. Refuses a format that is too new."""
    match = _VERSION_LINE.match(text)
    if match is None:
        return None
    version = Version(match[1], int(match[2]))
    newest = NEWEST_FORMAT[version.kind]
    if version.number > newest:
        raise InputError(
            f"This trace is in format {version.number}, and this wstui reads up to format "
            f"{newest}. Update wstui to open it."
        )
    return version


def is_saved_trace(text: str) -> bool:
    version = saved_version(text)
    return version is not None and version.kind == "trace"


def is_blank(line: str) -> bool:
    """An empty line, or a spreadsheet's empty row."""
    return not line.strip(' \t,;"\xa0\f\ufeff')


def is_comment(line: str) -> bool:
    """A comment, or a line with only a mark such as `*`."""
    bare = line.strip(' \t"')
    if bare.startswith("#"):
        return not SPREADSHEET_ERROR.match(bare)
    return bare.startswith(("//", "```")) or not bare.strip("*,;")


def line_ends(text: str) -> str:
    """What is left in place of text that is taken out, so that later lines keep their numbers."""
    return "\n" * text.count("\n")


def line_range(first: int, last: int | None) -> str:
    """The flag that reads these lines. With no `last`, it reads to the end."""
    if first == last:
        return f"--lines {first}"
    return f"--lines {first}-{last or ''}"
