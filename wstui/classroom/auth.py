"""Getting into a classroom: the code, and the limits on those who have not yet got in.

Whoever connects becomes a `Visitor`, by `room.lobby.enter`. Once `check_code` has said yes, the
visitor may join the room through a `Connection`.
"""

import asyncio
import secrets
import time
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from urllib.parse import quote

from wstui.classroom.limits import Limits
from wstui.classroom.polls import Voter
from wstui.gradebook.store import random_code
from wstui.util.errors import InputError

_CODE_LENGTH = 8
_MAX_CODE_LENGTH = 64
# The user name in the join command. Any other does as well.
USUAL_NAME = "guest"


@dataclass(frozen=True)
class Invitation:
    """What the lecturer shows to tell students how to join."""

    command: str
    code: str
    fingerprint: str
    loopback: bool
    # The address of the page for browsers, if there is one.
    url: str = ""
    # The port that the page is served on, which a proxy's address does not tell.
    web_port: int | None = None
    # With a roster each student has a code of their own, and `code` may be empty.
    has_roster: bool = False

    @property
    def shown_code(self) -> str:
        return "(your personal one)" if self.has_roster else self.code

    @property
    def link(self) -> str:
        """An address that joins at once. A browser sends the part after the # to no server."""
        return self.url if self.has_roster else f"{self.url}#{quote(self.code, safe='')}"

    @property
    def facts(self) -> list[tuple[str, str]]:
        by_ssh = [("join", self.command), ("code", self.shown_code), ("host key", self.fingerprint)]
        if not self.url:
            return by_ssh
        return [("browser", self.url), ("web port", str(self.web_port)), *by_ssh]

    @property
    def advice(self) -> str:
        advice = "The code is the password."
        if self.has_roster:
            advice += " Your answers are recorded."
        return f"{advice} Only this machine can join: see --listen." if self.loopback else advice


class Code:
    """The password. A right one costs nothing, so a class behind one address is never shut out."""

    def __init__(self, text: str | None, personal: Mapping[str, Voter] | None = None) -> None:
        """With no text, the class's code is a random one. `personal` has each student's own."""
        self._personal = personal or {}
        self.has_roster = bool(personal)
        if text is None:
            text = random_code(_CODE_LENGTH)
        if not (0 < len(text) <= _MAX_CODE_LENGTH and text.isprintable() and text == text.strip()):
            raise InputError(
                f"--code must be 1 to {_MAX_CODE_LENGTH} printable characters, "
                "with no space at either end"
            )
        self.text = normalized(text)
        self._turn = asyncio.Lock()
        self._next_turn = 0.0

    def student_with(self, guess: str) -> Voter | None:
        """Phones begin a word with a capital, so a personal code may have one."""
        return self._personal.get(normalized(guess).strip().lower())

    async def check(self, guess: str, pause: float) -> bool:
        """Guesses take turns, with a pause after a wrong one: many connections gain nothing."""
        typed = normalized(guess).strip().encode("utf-8", "surrogatepass")
        async with self._turn:
            await asyncio.sleep(self._next_turn - time.monotonic())
            right = secrets.compare_digest(typed, self.text.encode())
            right = right or self.student_with(guess) is not None
            if not right:
                self._next_turn = time.monotonic() + pause
            return right


def normalized(text: str) -> str:
    """SSH normalises a password in this way, so every other way of joining does too."""
    return unicodedata.normalize("NFKC", text)


class Lobby:
    """The visitors who are not in the room. There are only so many, each for only so long."""

    def __init__(self, code: Code, limits: Limits) -> None:
        self.code = code
        self.limits = limits
        # The oldest first, each with the timer that will dismiss it.
        self._waiting: dict[Visitor, asyncio.TimerHandle] = {}

    def enter(self, disconnect: Callable[[str], None]) -> "Visitor":
        """Take someone who has just connected. `disconnect` must end that, giving a reason."""
        visitor = Visitor(self, disconnect)
        self.add(visitor)
        return visitor

    def add(self, visitor: "Visitor") -> None:
        if visitor in self._waiting:
            return
        if len(self._waiting) >= self.limits.arrivals:
            oldest = next(iter(self._waiting))
            oldest.dismiss("Too many are joining at once. Please try again.")
        self._waiting[visitor] = asyncio.get_running_loop().call_later(
            self.limits.arrival_seconds, visitor.dismiss, "That took too long. Please try again."
        )

    def remove(self, visitor: "Visitor") -> None:
        if timer := self._waiting.pop(visitor, None):
            timer.cancel()

    def close(self) -> None:
        for visitor in list(self._waiting):
            visitor.dismiss("The class has ended.")


class Visitor:
    """Someone who has connected. SSH lets one visitor have several terminals, and so guests."""

    def __init__(self, lobby: Lobby, disconnect: Callable[[str], None]) -> None:
        self._lobby = lobby
        self._disconnect = disconnect
        self._tries = 0
        self.gone = False
        # How many of the room's guests came in through this visit.
        self.guests = 0
        # None until the right code has been given.
        self.voter: Voter | None = None

    async def check_code(self, guess: str, name: str, address: str) -> bool:
        """Whether a code is right. A wrong one is slow to answer, and too many end the visit."""
        limits = self._lobby.limits
        self._tries += 1
        if self._tries > limits.tries_per_visitor:
            self.dismiss("Too many wrong codes. Check the code, and try again.")
            return False
        right = await self._lobby.code.check(guess, 1 / limits.wrong_codes_per_second)
        if not right:
            await asyncio.sleep(self._tries * limits.wrong_code_seconds)
        elif self.voter is None:
            self.voter = self._lobby.code.student_with(guess) or Voter(name, address)
        return right

    def update_waiting(self) -> None:
        """A visitor with no guest in the room is back in the lobby, and may not stay for long."""
        if self.gone or self.guests:
            self._lobby.remove(self)
        else:
            self._lobby.add(self)

    def dismiss(self, reason: str) -> None:
        if not self.gone:
            self.leave()
            self._disconnect(reason)

    def leave(self) -> None:
        """Call this when the visitor has disconnected."""
        self.gone = True
        self._lobby.remove(self)
