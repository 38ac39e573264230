"""How much of the host a class may use, however its guests join. docs/classroom.md states these."""

from dataclasses import dataclass

MINUTE = 60
HOUR = 60 * MINUTE
MEGABYTE = 1 << 20


@dataclass(frozen=True)
class Limits:
    guests: int = 500
    # Visitors who are not in the room, such as those still typing the code. The oldest makes way.
    arrivals: int = 500
    arrival_seconds: float = 2 * MINUTE
    connections_per_visitor: int = 4
    tries_per_visitor: int = 6
    # Each of a visitor's wrong codes is answered this much later than the last.
    wrong_code_seconds: float = 1
    wrong_codes_per_second: float = 20
    # For a guest who presses no key, and whose lecturer does nothing either.
    idle_seconds: float = 4 * HOUR
    # How long a place is kept for a browser that has lost its link, as a sleeping phone does.
    away_seconds: float = 2 * HOUR
    message_bytes: int = 16_384
    input_bytes_per_second: int = 16_384
    # A larger terminal is drawn at this size.
    width: int = 240
    height: int = 70

    own_sessions: int = 200
    # These four are for one own session.
    session_idle_seconds: float = 1 * HOUR
    session_bytes: int = 1024 * MEGABYTE
    session_processor_seconds: int = 30 * MINUTE
    session_references: int = 20_000_000
    # References of the lecturer's files in all the own sessions together.
    references: int = 300_000_000
