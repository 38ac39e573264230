"""A trace together with how it was read, so that the user can see a misreading."""

from dataclasses import dataclass

from wstui.model.trace import Trace


@dataclass(frozen=True)
class ReadResult:
    trace: Trace
    # One of options.INPUT_FORMATS.
    format: str
    # Such as "17 references, 6 pages, one per character".
    summary: str
    # Each names a choice that was made, and the flag that makes the other.
    notices: tuple[str, ...] = ()
    skipped_lines: int = 0
    # Such as "line 1: ==6706== Lackey, an example Valgrind tool".
    first_skipped: str = ""
