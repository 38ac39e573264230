"""Reads a compiled program's variables, line table and source, with pyelftools.

`describe` gives the `ProgramMap` for one run. Import this module only when recording: it is slow.
"""

import os
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from elftools.elf.constants import P_FLAGS
from elftools.elf.elffile import ELFFile

from wstui.model.program import NO_LINE, UNKNOWN, ProgramMap, Region, SourceLine
from wstui.readers.stored_program import LAST_ADDRESS
from wstui.recording.source_files import read_sources

# valgrind gives the main thread no more stack than this.
_LARGEST_STACK = 16 << 20
# These keep the description within what a recording may hold.
_MOST_VARIABLES = 50_000
_MOST_ROWS = 300_000
_MANGLED_PART = re.compile(r"(?:_Z[NZ]*|E|v)*L?(\d+)")


def describe(path: Path, offsets: Mapping[Path, int], stack: int | None) -> ProgramMap:
    """`offsets` says how far each file was moved when it was loaded, and `stack` is in the stack.

    A file that cannot be read gives what was found before the trouble.
    """
    # All other memory was asked for while the program ran.
    areas = [Region("heap", 0, LAST_ADDRESS, False)]
    if stack is not None:
        areas.append(Region("stack", max(0, stack - _LARGEST_STACK), 2 * _LARGEST_STACK, False))
    variables: list[Region] = []
    rows: dict[int, tuple[Path, int] | None] = {}
    for file, offset in offsets.items():
        # A damaged file can make pyelftools raise nearly anything, and must not lose the trace.
        with suppress(Exception), file.open("rb") as stream:
            elf = ELFFile(stream)
            if file != path:
                areas.append(_span(re.split(r"[._-]", file.name)[0], elf, offset))
                continue
            areas += [_span("", elf, offset), _span("code", elf, offset, P_FLAGS.PF_X)]
            variables = _variables(elf, offset)
            rows = _line_rows(elf, offset)

    paths = list(dict.fromkeys(row[0] for row in rows.values() if row))
    index_of = {source: index for index, source in enumerate(paths)}
    table: list[tuple[int, SourceLine]] = []
    for address, row in sorted(rows.items()):
        line = SourceLine(index_of[row[0]], row[1]) if row else NO_LINE
        if line != (table[-1][1] if table else NO_LINE):
            table.append((address, line))
    files = read_sources(paths, path)
    return ProgramMap(_with_distinct_names(areas, variables), files, tuple(table))


def _span(name: str, elf: Any, offset: int, flags: int = 0) -> Region:
    """From the first to the last of the loaded segments that have these flags."""
    segments = [each for each in elf.iter_segments("PT_LOAD") if each["p_flags"] & flags == flags]
    start = min(segment["p_vaddr"] for segment in segments)
    end = max(segment["p_vaddr"] + segment["p_memsz"] for segment in segments)
    return Region(name, start + offset, max(1, end - start), False)


def _variables(elf: Any, offset: int) -> list[Region]:
    """The largest come first, so that a variable inside another is still seen."""
    symbols = (
        symbol for table in elf.iter_sections("SHT_SYMTAB") for symbol in table.iter_symbols()
    )
    found = {
        (symbol["st_size"], symbol["st_value"] + offset): symbol.name
        for symbol in symbols
        if symbol["st_info"]["type"] == "STT_OBJECT"
        and symbol["st_size"]
        and isinstance(symbol["st_shndx"], int)
    }
    largest = sorted(found, key=lambda place: (-place[0], place[1]))[:_MOST_VARIABLES]
    return [Region(plain_name(found[size, start]), start, size, True) for size, start in largest]


def plain_name(symbol: str) -> str:
    """A variable's name in the source. C adds a number to a static local, and C++ mangles."""
    if not symbol.startswith("_Z"):
        return re.sub(r"\.\d+$|@.*", "", symbol)
    parts = []
    place = 0
    while length := _MANGLED_PART.match(symbol, place):
        place = length.end() + int(length[1])
        parts.append(symbol[length.end() : place])
    return "::".join(parts) if parts and symbol[place:] in ("", "E") else symbol


def _with_distinct_names(areas: list[Region], variables: list[Region]) -> tuple[Region, ...]:
    """A variable may be called `heap`, and two functions may each have a static `count`."""
    names = {variable.name for variable in variables}
    areas = [area._replace(name=f"({area.name})") if area.name in names else area for area in areas]
    seen = Counter([UNKNOWN])
    regions = []
    for region in (*areas, *variables):
        seen[region.name] += 1
        if seen[region.name] > 1:
            region = region._replace(name=f"{region.name}#{seen[region.name]}")
        regions.append(region)
    return tuple(regions)


def _line_rows(elf: Any, offset: int) -> dict[int, tuple[Path, int] | None]:
    """The file and line that start at each address, or None where a stretch of code ends."""
    rows: dict[int, tuple[Path, int] | None] = {}
    if not elf.has_dwarf_info(strict=True):
        return rows
    dwarf = elf.get_dwarf_info(relocate_dwarf_sections=False)
    for unit in dwarf.iter_CUs():
        table = dwarf.line_program_for_CU(unit)
        if table is None or len(rows) > _MOST_ROWS:
            continue
        paths = dict(_file_paths(unit, table))
        for sequence in _sequences(table):
            # The linker leaves the rows of a function that it dropped at address 0.
            if sequence[0].address == 0:
                continue
            *states, end = sequence
            for state in states:
                if state.address < end.address:
                    known = state.line and state.file in paths
                    rows[state.address + offset] = (
                        (paths[state.file], state.line) if known else None
                    )
            rows.setdefault(end.address + offset, None)
    return rows


def _sequences(table: Any) -> Iterator[list[Any]]:
    """The rows for each unbroken stretch of code. The last row is just past its end."""
    states = []
    for entry in table.get_entries():
        if entry.state:
            states.append(entry.state)
            if entry.state.end_sequence:
                yield states
                states = []


def _file_paths(unit: Any, table: Any) -> Iterator[tuple[int, Path]]:
    """Before version 5 of DWARF, files and folders count from 1, and folder 0 is implied."""
    compiled_in = unit.get_top_DIE().attributes.get("DW_AT_comp_dir")
    base = compiled_in.value if compiled_in else b""
    is_old = table["version"] < 5
    folders = [base, *table["include_directory"]] if is_old else table["include_directory"]
    for number, entry in enumerate(table["file_entry"], 1 if is_old else 0):
        yield number, Path(*map(os.fsdecode, (base, folders[entry.dir_index], entry.name)))
