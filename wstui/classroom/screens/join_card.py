"""The card that tells a class how to join. If browsers can join, it has a QR code for phones."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from itertools import zip_longest

import segno
from rich.style import Style

from wstui.classroom.auth import Invitation
from wstui.classroom.screens.poll import poll_on
from wstui.render.layout import rule
from wstui.render.line import Line, beside, wrap
from wstui.render.theme import KEY, STRONG
from wstui.ui.frame import Chrome
from wstui.ui.overlay import Overlay
from wstui.ui.session import Session

_NAME_COLUMN = 10
_GAP = 2
# The top line, the card's rule and the footer.
_OTHER_ROWS = 3
# A camera needs dark on light, whatever the terminal's theme. No theme changes these two colours.
_QR_STYLE = Style(color="color(231)", bgcolor="color(16)")
# The light margin around the code, in its own squares.
_QR_BORDER = 2
# A character holds two squares. It is looked up by whether the upper and the lower are dark.
_QR_BLOCKS = {(0, 0): "█", (0, 1): "▀", (1, 0): "▄", (1, 1): " "}


class JoinCard(Overlay):
    """Any key puts it away. Unless a poll lies under it, the key then does its usual work."""

    def __init__(
        self, session: Session, invitation: Invitation, head_count: Callable[[], str]
    ) -> None:
        super().__init__(session)
        self._invitation = invitation
        self._head_count = head_count

    def type(self, key: str) -> bool:
        self.close()
        could_reveal = poll_on(self.session) is not None and key not in ("q", "ctrl+c")
        return could_reveal or key in ("J", "escape", "enter")

    def decorate_frame(self, chrome: Chrome, width: int, height: int) -> Chrome:
        invitation = self._invitation
        chrome = replace(chrome, hints=[("J", "hide this"), ("Q", "poll"), *chrome.hints])
        lines = [rule(width, f"The classroom is open: {self._head_count()}")]
        if invitation.url:
            return replace(chrome, sheet=lines + self._with_qr_code(width, height), panel=[])
        for name, value in invitation.facts:
            lines += beside([Line(name)], _NAME_COLUMN, wrap(width - _NAME_COLUMN, (value, KEY)))
        return replace(chrome, panel=[*lines, *wrap(width, invitation.advice)])

    def _with_qr_code(self, width: int, height: int) -> list[Line]:
        rows = _qr_rows(self._invitation.link)
        if self.session.ascii:
            note = "ASCII has no blocks to draw a QR code with."
        elif len(rows) > height - _OTHER_ROWS:
            note = f"The QR code needs a terminal of {len(rows) + _OTHER_ROWS} rows."
        else:
            column = width - len(rows[0])
            words = self._words(column - _GAP, "Scan the QR code, or open")
            return beside(words, column, [Line((row, _QR_STYLE)) for row in rows])
        return [*self._words(width, "In a browser, open"), Line(), Line(note)]

    def _words(self, width: int, opening: str) -> list[Line]:
        invitation = self._invitation
        lines = []
        for words, value in [
            (opening, invitation.url),
            ("Or join from a terminal with", invitation.command),
            ("The code is", invitation.shown_code),
        ]:
            lines += [Line(), Line((words, STRONG)), *wrap(width, (value, KEY))]
        lines += [Line(), *wrap(width, invitation.advice)]
        fingerprint = invitation.fingerprint
        if len(fingerprint) > width:
            # It is easier to compare if it is broken after the name of the hash.
            fingerprint = fingerprint.replace(":", ": ")
        return [*lines, Line(), *wrap(width, f"The ssh host key is {fingerprint}")]


@cache
def _qr_rows(link: str) -> list[str]:
    """The light squares are the ones drawn, so that it works on a dark screen with no colour."""
    squares = list(segno.make_qr(link).matrix_iter(border=_QR_BORDER))
    pairs = zip_longest(squares[::2], squares[1::2], fillvalue=[0] * len(squares))
    return ["".join(map(_QR_BLOCKS.__getitem__, zip(*pair, strict=True))) for pair in pairs]
