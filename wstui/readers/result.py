"""A trace together with how it was read, so that the user can see a misreading."""

from typing import NamedTuple

import numpy as np

from wstui.model.trace import Trace
from wstui.readers.options import ReadOptions
from wstui.util.text import count


class ReadResult(NamedTuple):
    """What every reader returns."""

    trace: Trace
    # One of options.input_formats().
    format: str
    # Such as "17 references, 6 pages, one per character".
    summary: str
    # Each names a choice that was made, and the flag that makes the other.
    notices: tuple[str, ...] = ()
    skipped_lines: int = 0
    # Such as "line 1: ==6706== Lackey, an example Valgrind tool".
    first_skipped: str = ""


def count_writes(trace: Trace) -> int:
    return 0 if trace.writes is None else int(np.count_nonzero(trace.writes))


def summarise(trace: Trace, options: ReadOptions, how: str = "") -> str:
    """Such as '17 references, 6 pages, one per character'. The reader supplies `how`."""
    pages = count(trace.page_count, "page")
    if trace.page_size:
        pages += f" of {count(trace.page_size, 'byte')}"
    parts = [count(len(trace), "reference"), pages]
    if how:
        parts.append(how)
    if writes := count_writes(trace):
        parts.append(count(writes, "write"))
    if trace.path:
        names = {stay.locality.name for stay in trace.path}
        parts.append(count(len(names), "locality", "localities"))
    if len(trace.history):
        parts.append(f"a history of {len(trace.history):,}")
    if options.lines:
        noun = "line" if options.lines.strip().isdecimal() else "lines"
        parts.append(f"{noun} {options.lines.strip()}")
    if options.only:
        parts.append(f"{options.only} only")
    if options.skip:
        parts.append(f"after skipping {options.skip:,}")
    if options.limit == len(trace):
        parts.append("up to the limit")
    return ", ".join(parts)
