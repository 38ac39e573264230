"""How much of the host a class may use. docs/classroom.md states these."""

from dataclasses import dataclass

MINUTE, HOUR, MEGABYTE = 60, 3600, 1 << 20


@dataclass(frozen=True)
class Limits:
    guests: int = 500
    # Connections without a seat, such as those still typing the code. The oldest makes way.
    arrivals: int = 500
    arrival_seconds: float = 2 * MINUTE
    sessions_a_connection: int = 4
    tries_a_connection: int = 6
    wrong_code_seconds: float = 1
    wrong_codes_a_second: float = 20
    # A guest who presses no key, and whose lecturer does nothing either.
    idle_seconds: float = 4 * HOUR
    input_bytes_a_second: int = 16_384
    # A larger terminal is drawn at this size.
    width: int = 240
    height: int = 70

    copies: int = 100
    copy_idle_seconds: float = 1 * HOUR
    copy_bytes: int = 1024 * MEGABYTE
    copy_processor_seconds: int = 30 * MINUTE
    # References of the lecturer's files: in one copy, and in all of them together.
    copy_references: int = 20_000_000
    references: int = 300_000_000
