"""The layouts of trace files that hold one access on each line.

To add a layout, add a row to `LAYOUTS`. Detection, --input-format and the app's list of layouts
all follow from that row. docs/examples/new_layout.py is a worked example.
"""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import IntEnum
from typing import TypeAlias

Matches: TypeAlias = list[re.Match[str]]

# How C's printf shows address 0.
NULL_POINTER = "(nil)"
# The group that a layout's pattern needs.
ADDRESS = r"(?P<address>(?:0[xX])?[0-9a-fA-F]{1,64}|\(nil\))"
VALGRIND_MESSAGE = re.compile(r"==(?:[\d:.]+\s)?(?P<process>\d+)==(?:\s|$)")

_GAP = r"(?:[ \t]*+[,;:][ \t]*+|[ \t]++)"
_LATER_NUMBERS = rf"(?P<rest>(?:{_GAP}[0-9a-fA-F][0-9a-fA-FxX.]*+)*+)[,; \t]*+(?:#.*)?"
_OPERATION = r"(?P<operation>[A-Za-z]{1,11})"
# A decimal number with no more digits than this is more likely to be a page than an address.
_DIGITS_OF_A_PAGE = 3
# A word of hex digits that is longer than this is not likely to be a name.
_LONGEST_HEX_NAME = 5


class Access(IntEnum):
    """What a line does to its address."""

    READ = 1
    WRITE = 2
    FETCH = 3
    # A line that fits the layout but refers to no page, such as a cache flush.
    OTHER = 4


def operations(reads: str, writes: str, fetches: str = "", other: str = "") -> dict[str, Access]:
    """A layout's table of operations. Each argument is words with spaces between them."""
    groups = {Access.READ: reads, Access.WRITE: writes, Access.FETCH: fetches, Access.OTHER: other}
    return {word: access for access, words in groups.items() for word in words.split()}


def _no_notice(matches: Matches) -> str:
    return ""


@dataclass(frozen=True)
class Layout:
    """One way to write an access on a line. Only the first three fields are required."""

    # What --input-format calls it. Rows may share a name.
    name: str
    # A typical line, which messages show.
    example: str
    # Matches a whole line, less the spaces at its ends. It has the group `address`, and also
    # `operation` if the layout has operations.
    pattern: str
    operations: Mapping[str, Access] = field(default_factory=dict)
    # The same line for the bulk reader, with a letter for each field: o operation, a address,
    # n number, p program counter and colon, # itself. Further fields must be numbers.
    # Without this, the file is read line by line.
    bulk_fields: str = ""
    # The base of the addresses, or None where each file has to show its own.
    base: int | None = 16
    # Whether a trace that has no instruction fetch can be said to be all data.
    marks_fetches: bool = True
    # Whether the same lines could be a typed string, as --input-format pages says they are.
    could_be_typed: bool = False
    # Where other programs write to the same file: finds a reference at the end of their line.
    amid_output: str = ""
    # For a layout that other files resemble: a further test of the first lines that match.
    convincing: Callable[[Matches], bool] = bool
    # A notice, if the first lines could be meant another way, and otherwise "".
    notice: Callable[[Matches], str] = _no_notice


# The operations that traces and tables spell in words, in any of the usual capitals.
OPERATION_WORDS = {
    spelling: access
    for word, access in operations(
        reads="r l rd ld read load",
        writes="w s m wr st write store modify",
        fetches="i fetch ifetch inst instr instruction",
    ).items()
    for spelling in (word, word.upper(), word.title())
}


def shows_hex(address: str, padding_counts: bool) -> bool:
    """Whether a number has a letter in it or, if `padding_counts`, a leading zero."""
    padded = padding_counts and len(address) > 1 and address[0] == "0"
    return padded or not address.isdigit()


def mostly_hex(words: list[str]) -> bool:
    """Not names such as A, B1 and face, nor one slip among decimal pages."""
    lettered = [word for word in words if not word.isdigit()]
    if len(lettered) * 4 <= len(words):
        return False
    if not all(re.fullmatch(ADDRESS, word) for word in lettered):
        return False
    return any(word[0].isdigit() or _is_long_and_mixed(word) for word in lettered)


def _is_long_and_mixed(word: str) -> bool:
    return len(word) > _LONGEST_HEX_NAME and not word.isalpha()


def are_page_numbers(matches: Matches) -> bool:
    """Whether lines such as `W 3` hold a small number and nothing more."""
    return _all_small(matches) and not _later_numbers(matches)


def _all_small(matches: Matches) -> bool:
    return all(
        len(word) <= _DIGITS_OF_A_PAGE and not shows_hex(word, padding_counts=True)
        for word in _addresses(matches)
    )


def _addresses(matches: Matches) -> list[str]:
    return [match["address"] for match in matches]


def _has_a_digit(matches: Matches) -> bool:
    """`A R` and `B W` are names."""
    return any(re.search("[0-9]", address) for address in _addresses(matches))


def _later_numbers(matches: Matches) -> list[str]:
    """The fields that follow the operation and the address."""
    rests = " ".join(match.groupdict().get("rest") or "" for match in matches)
    return re.findall(r"[\w.]+", rests)


def _has_rival(matches: Matches) -> bool:
    """Whether a later field looks as much like an address as the one that the layout takes."""
    longest = max(map(len, _addresses(matches)), default=0)
    later = [word for word in _later_numbers(matches) if "." not in word]
    if any(len(word) > longest + 1 for word in later):
        return True
    return any(len(word) > _LONGEST_HEX_NAME and not word.isdigit() for word in later)


def _rival_notice(matches: Matches) -> str:
    if _has_rival(matches) or (_all_small(matches) and _later_numbers(matches)):
        return "The first number on each line was read. To choose the columns, use --column."
    return ""


def _first_number_is_address(matches: Matches) -> bool:
    """In `1 R 0x1000` it is a time or a process, and `l 2 3 4` is a slip for 1 2 3 4."""
    if not _all_small(matches):
        return _has_a_digit(matches)
    later = _later_numbers(matches)
    # In `R 4 b0` it is a size.
    if set(_addresses(matches)) <= {"1", "2", "4", "8"} and any(len(word) > 1 for word in later):
        return False
    return not _has_rival(matches) and len(later) < 2 * len(matches)


def _like_dinero(matches: Matches) -> bool:
    """Short pairs are a typed string, and a first column that never repeats is a time."""
    labels = [match["operation"] for match in matches]
    addresses = _addresses(matches)
    rests = [(match["rest"] or "").split() for match in matches]
    # In `1 a000 W` the first number is a process.
    ends_in_operation = all(len(rest) == 1 and rest[0] in OPERATION_WORDS for rest in rests)
    if ends_in_operation or not _has_a_digit(matches):
        return False
    if not labels[0].isdigit():
        sized = all(rest and rest[0][0].isdigit() for rest in rests)
        hexadecimal = any(shows_hex(address, padding_counts=True) for address in addresses)
        return sized and (hexadecimal or not set(labels).isdisjoint("icv"))
    longest = max(map(len, addresses))
    if not all(map(str.isdigit, addresses)):
        return longest >= _DIGITS_OF_A_PAGE
    if any(rests) or longest <= _DIGITS_OF_A_PAGE:
        return False
    repeated = set(labels) <= set("012") and len(set(labels)) < len(labels)
    return repeated or any(address.startswith("00") for address in addresses)


def _dinero_notice(matches: Matches) -> str:
    labels = {match["operation"] for match in matches}
    # A trace with no reads is unlikely, so these may be the numbers of processes.
    like_processes = labels.isdisjoint("0r") and not labels.isdisjoint("1345")
    hexadecimal = any(shows_hex(address, padding_counts=True) for address in _addresses(matches))
    if hexadecimal and not like_processes:
        return ""
    return (
        "This was read as a Dinero trace, which has an operation and a hex address on each line. "
        "If it is a table, use --column 2, and --process-column 1 if column 1 holds processes."
    )


# The first layout that fits a file is the one that reads it.
LAYOUTS = [
    Layout(
        "lackey",
        " L 1fff000510,8",
        rf"(?P<operation>[ILSM])[ \t]++{ADDRESS}, *+[0-9]++",
        operations(reads="L", writes="S M", fetches="I"),
        bulk_fields="oan",
        amid_output=r"(?P<operation>I(?=\s\s)|(?<=\s)[LSM])\s\s?(?P<address>[0-9a-f]{8,16}),\d+$",
    ),
    Layout(
        "pin",
        "0x7f85d3b852d3: W 0x7fffc7177908",
        rf"(?:(?:0[xX])?+[0-9a-fA-F]++|\(nil\)):[ \t]++(?P<operation>[RWrw])[ \t]++{ADDRESS}"
        r"(?:[ \t,;].*)?",
        operations(reads="R r", writes="W w"),
        bulk_fields="poa",
    ),
    Layout(
        "hash-led",
        "# 0 3019b6c8 2",
        rf"#[ \t]++(?P<operation>[01])[ \t]++{ADDRESS}[ \t]++[0-9]++",
        operations(reads="0", writes="1"),
        bulk_fields="#oan",
        could_be_typed=True,
    ),
    Layout(
        "dinero",
        "2 408ed4",
        rf"(?P<operation>[0-5rwimcv])[ \t]++{ADDRESS}(?P<rest>[ \t].*)?",
        operations(reads="0 3 r m", writes="1 w", fetches="2 i", other="4 5 c v"),
        bulk_fields="oa",
        could_be_typed=True,
        convincing=_like_dinero,
        notice=_dinero_notice,
    ),
    Layout(
        "operation-address",
        "0041f7a0 R",
        rf"{ADDRESS}{_GAP}{_OPERATION}{_LATER_NUMBERS}",
        OPERATION_WORDS,
        bulk_fields="ao",
        base=None,
        marks_fetches=False,
        convincing=_first_number_is_address,
        notice=_rival_notice,
    ),
    Layout(
        "operation-address",
        "R 0041f7a0",
        rf"{_OPERATION}{_GAP}{ADDRESS}{_LATER_NUMBERS}",
        OPERATION_WORDS,
        bulk_fields="oa",
        base=None,
        marks_fetches=False,
        convincing=_first_number_is_address,
        notice=_rival_notice,
    ),
    Layout(
        "numbers",
        "16916",
        r"(?P<address>(?:0[xX])?[0-9a-fA-F]{1,20}|\(nil\))[,; \t]*+(?:#.*)?",
        bulk_fields="a",
        base=None,
        marks_fetches=False,
    ),
]


class LineParser:
    """Matches one line against a layout. The bulk reader is tested against this."""

    def __init__(self, layout: Layout) -> None:
        self._operations = layout.operations
        self._whole_line = re.compile(layout.pattern)
        self._end_of_line = re.compile(layout.amid_output) if layout.amid_output else None

    def match(self, line: str) -> re.Match[str] | None:
        # Spreadsheets put quotes round anything.
        bare = line.replace('"', "").strip()
        match = self._whole_line.fullmatch(bare)
        if match is None and self._end_of_line:
            match = self._end_of_line.search(bare)
        if match and self._operations and match["operation"] not in self._operations:
            return None
        return match

    def access(self, match: re.Match[str]) -> Access:
        return self._operations[match["operation"]] if self._operations else Access.READ
