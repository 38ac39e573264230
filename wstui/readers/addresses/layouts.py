"""The layouts of trace files that hold one access a line. A new layout is a new row."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import IntEnum


class Access(IntEnum):
    DATA = 1
    INSTRUCTION = 2
    # A line that fits the layout but refers to no page, such as a cache flush.
    OTHER = 3


def _operations(data: str, instructions: str = "", other: str = "") -> dict[str, Access]:
    groups = zip((data, instructions, other), Access, strict=True)
    return {word: access for words, access in groups for word in words.split()}


@dataclass(frozen=True)
class Layout:
    name: str
    example: str
    # Matches a whole line, less the spaces at its ends, with groups `address` and `operation`.
    pattern: str
    # The same for the fast reader, a letter a field: o operation, a address, n number,
    # p program counter and colon, # itself. A final + allows further numbers.
    fields: str
    operations: Mapping[str, Access] = field(default_factory=dict)
    # None where each file has to show its own base.
    base: int | None = 16
    # Whether a trace that has no instruction fetch can be said to be all data.
    tells_kind: bool = True
    # Where other programs write to the same file: finds a reference at the end of their line.
    amid_output: str = ""
    # For a layout that other things can resemble: a further test of a sample's matches.
    convincing: Callable[[list[re.Match[str]]], bool] = bool


def shows_hex(address: str, padding_counts: bool) -> bool:
    padded = padding_counts and len(address) > 1 and address[0] == "0"
    return padded or not address.isdigit()


def mostly_hex(words: list[str]) -> bool:
    """Not names such as A, B1 and face, nor one slip among decimal pages."""
    lettered = [word for word in words if not word.isdigit()]
    if not all(re.fullmatch(_ADDRESS, word) for word in lettered) or len(lettered) * 4 <= len(
        words
    ):
        return False
    return any(word[0].isdigit() or (len(word) > 5 and not word.isalpha()) for word in lettered)


def _has_a_digit(matches: list[re.Match[str]]) -> bool:
    """`A R` and `B W` are names."""
    return any(re.search("[0-9]", match["address"]) for match in matches)


def _later_numbers(matches: list[re.Match[str]]) -> list[str]:
    """The fields that follow the operation and the address."""
    rests = " ".join(match.groupdict().get("rest") or "" for match in matches)
    return re.findall(r"[\w.]+", rests)


def has_rival(matches: list[re.Match[str]]) -> bool:
    """Whether a later field looks as much like an address as the one that the layout takes."""
    longest = max((len(match["address"]) for match in matches), default=0)
    return any(
        len(word) > longest + 1 or (len(word) > 5 and not word.isdigit())
        for word in _later_numbers(matches)
        if "." not in word
    )


def _first_number_is_address(matches: list[re.Match[str]]) -> bool:
    """In `1 R 0x1000` it is a time or a process, and `l 2 3 4` is a slip for 1 2 3 4."""
    addresses = [match["address"] for match in matches]
    if not all(len(word) <= 3 and not shows_hex(word, padding_counts=True) for word in addresses):
        return _has_a_digit(matches)
    later = _later_numbers(matches)
    # In `R 4 b0` it is a size.
    sizes = set(addresses) <= {"1", "2", "4", "8"} and any(len(word) > 1 for word in later)
    return not (sizes or has_rival(matches)) and len(later) < 2 * len(matches)


def _like_dinero(matches: list[re.Match[str]]) -> bool:
    """Short pairs are a typed string, and a first column that never repeats is a time."""
    operations = [match["operation"] for match in matches]
    addresses = [match["address"] for match in matches]
    rests = [(match["rest"] or "").split() for match in matches]
    # In `1 a000 W` the first number is a process.
    if not _has_a_digit(matches) or all(len(rest) == 1 and rest[0] in ACCESSES for rest in rests):
        return False
    if not operations[0].isdigit():
        sized = all(rest and rest[0][0].isdigit() for rest in rests)
        hexadecimal = any(shows_hex(address, padding_counts=True) for address in addresses)
        return sized and (hexadecimal or bool(set(operations) & set("icv")))
    if not all(map(str.isdigit, addresses)):
        return max(map(len, addresses)) >= 3
    plain = not any(rests) and max(map(len, addresses)) >= 4
    repeated = set(operations) <= set("012") and len(set(operations)) < len(operations)
    return plain and (repeated or any(address.startswith("00") for address in addresses))


# A spreadsheet's #REF! only looks like a comment.
LOST_VALUE = re.compile(r"#(?:N/A|[A-Z][A-Z/0]+[!?])")
VALGRIND = re.compile(r"==(?:[\d:.]+\s)?(?P<process>\d+)==(?:\s|$)")
_ADDRESS = r"(?P<address>(?:0[xX])?[0-9a-fA-F]{1,64})"
_GAP = r"(?:[ \t]*+[,;:][ \t]*+|[ \t]++)"
_NUMBERS = rf"(?P<rest>(?:{_GAP}[0-9a-fA-F][0-9a-fA-FxX.]*+)*+)[,; \t]*+(?:#.*)?"
_WORD = r"(?P<operation>[A-Za-z]{1,11})"
ACCESSES = {
    spelling: access
    for word, access in _operations(
        "r w l s m rd wr ld st read write load store modify",
        "i fetch ifetch inst instr instruction",
    ).items()
    for spelling in (word, word.upper(), word.title())
}

LAYOUTS = (
    Layout(
        "lackey",
        " L 1fff000510,8",
        rf"(?P<operation>[ILSM])[ \t]++{_ADDRESS}, *+[0-9]++",
        "oan",
        _operations("L S M", "I"),
        amid_output=r"(?P<operation>I(?=\s\s)|(?<=\s)[LSM])\s\s?(?P<address>[0-9a-f]{8,16}),\d+$",
    ),
    Layout(
        "pin",
        "0x7f85d3b852d3: W 0x7fffc7177908",
        rf"(?:0[xX])?+[0-9a-fA-F]++:[ \t]++(?P<operation>[RWrw])[ \t]++{_ADDRESS}(?:[ \t,;].*)?",
        "poa+",
        _operations("R W r w"),
    ),
    Layout(
        "hash-led",
        "# 0 3019b6c8 2",
        rf"#[ \t]++(?P<operation>[01])[ \t]++{_ADDRESS}[ \t]++[0-9]++",
        "#oan",
        _operations("0 1"),
    ),
    Layout(
        "dinero",
        "2 408ed4",
        rf"(?P<operation>[0-5rwimcv])[ \t]++{_ADDRESS}(?P<rest>[ \t].*)?",
        "oa+",
        _operations("0 1 3 r w m", "2 i", "4 5 c v"),
        convincing=_like_dinero,
    ),
    Layout(
        "operation-address",
        "0041f7a0 R",
        rf"{_ADDRESS}{_GAP}{_WORD}{_NUMBERS}",
        "ao+",
        ACCESSES,
        base=None,
        tells_kind=False,
        convincing=_first_number_is_address,
    ),
    Layout(
        "operation-address",
        "R 0041f7a0",
        rf"{_WORD}{_GAP}{_ADDRESS}{_NUMBERS}",
        "oa+",
        ACCESSES,
        base=None,
        tells_kind=False,
        convincing=_first_number_is_address,
    ),
    Layout(
        "numbers",
        "16916",
        r"(?P<address>(?:0[xX])?[0-9a-fA-F]{1,20})[,; \t]*+(?:#.*)?",
        "a",
        base=None,
        tells_kind=False,
    ),
)


class LineParser:
    """The careful reader of one line, which the fast reader is tested against."""

    def __init__(self, layout: Layout) -> None:
        self._operations = layout.operations
        self._whole = re.compile(layout.pattern).fullmatch
        self._glued = re.compile(layout.amid_output).search if layout.amid_output else None

    def match(self, line: str) -> re.Match[str] | None:
        # Spreadsheets put quotes round anything.
        bare = line.replace('"', "").strip()
        match = self._whole(bare) or (self._glued(bare) if self._glued else None)
        if match and self._operations and match["operation"] not in self._operations:
            return None
        return match

    def access(self, match: re.Match[str]) -> Access:
        return self._operations[match["operation"]] if self._operations else Access.DATA


def is_blank(line: str) -> bool:
    """Also a spreadsheet's empty row."""
    return not line.strip(' \t,;"\xa0\f\ufeff')


def is_remark(line: str) -> bool:
    """A comment, or a mark such as `*`."""
    bare = line.strip(' \t"')
    if bare.startswith("#"):
        return not LOST_VALUE.match(bare)
    return bare.startswith(("//", "```")) or not bare.strip("*,;")
