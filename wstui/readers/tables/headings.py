"""What the heading of a column says that the column holds.

Capitals, spaces, punctuation and anything in brackets do not matter: `Page No. (virtual)` is
read as `pageno`.
"""

import re
from enum import Enum
from functools import lru_cache

_LONGEST_HEADING = 100


class Role(Enum):
    """Each value is a pattern for the headings that mean this role."""

    PAGE = (
        r"(?:virtual|virt|logical|v)?(?:page|pg)s?(?:number|num|no|nr|id|ref|reference|referenced)?"
        r"|vpn|pfn|refs?|references?|referencestring"
    )
    ADDRESS = (
        r"(?:virtual|virt|logical|memory|mem|data|physical|phys|v|p)?(?:addr|address|addresses)"
        r"(?:hex|dec|decimal)?|va|ea"
    )
    PROCESS = r"pid|asid|(?:proc|process|program|task|job)(?:id|no|number|name)?"
    COUNT = (
        r"(?:block|page|sector)?count|len|length|blocks|sectors"
        r"|(?:n|num|numberof)(?:blocks|pages|sectors)"
    )
    SIZE = r"size|bytes"
    OPERATION = r"op|operation|type|kind|access|accesstype|rw|readwrite|mode"
    WRITE_FLAG = r"(?:is)?(?:write|written|store|dirty|modified)(?:bit|flag)?"
    TIME = r"t|ts|time(?:stamp)?(?:s|ms|us|ns)?|step|tick|cycle|clock|seq"
    # Headings that show a row to be a header, though their columns are not used.
    UNUSED = r"index|n|i|tid|pc|ip"


@lru_cache(maxsize=1024)
def role_of(heading: str) -> Role | None:
    plain = _plain(heading)
    return next((role for role in Role if re.fullmatch(role.value, plain)), None)


def names_references(heading: str) -> bool:
    return role_of(heading) in (Role.PAGE, Role.ADDRESS)


def is_second_best(heading: str) -> bool:
    """Beside a plainer heading, these hold the reference's number or what it was translated to."""
    return re.fullmatch(r"refs?|references?|pfn|p(?:hys|addr).*", _plain(heading)) is not None


def is_called(heading: str, name: str) -> bool:
    """Whether `name`, as a user gives it to a flag, means this heading."""
    return heading.casefold() == name.strip().casefold()


def _plain(heading: str) -> str:
    return re.sub(r"\(.*\)|[\W_]", "", heading[:_LONGEST_HEADING].casefold())
