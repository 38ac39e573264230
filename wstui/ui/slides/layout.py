"""The parts of a slide: the panel under its picture, or the sheet of a slide that is only text."""

from collections.abc import Sequence

from wstui.decks.deck import Deck, Place
from wstui.render.layout import rule
from wstui.render.line import Line, padded, wrap, wrap_lines
from wstui.render.theme import KEY

_CAPTION_ROWS = 6
_WIDEST_TEXT = 72


def heading(deck: Deck, place: Place) -> str:
    number, step = place
    slide = deck.slides[number]
    title = f"{number + 1}/{len(deck.slides)}  {slide.title}".strip()
    return f"{title}  ({step + 1} of {len(slide.steps)})" if len(slide.steps) > 1 else title


def cut_to(rows: int, lines: list[Line]) -> list[Line]:
    """If some lines must be left out, the last row says so."""
    if len(lines) <= rows:
        return lines
    return [*lines[: max(0, rows - 1)], Line("(The rest of this text does not fit.)")]


def caption_lines(caption: str, width: int) -> list[Line]:
    return cut_to(_CAPTION_ROWS, wrap_lines(width, caption))


def caption_panel(deck: Deck, place: Place, width: int, poll: Sequence[Line]) -> list[Line]:
    """The heading, the caption, and then the lines of the step's poll, if it has one."""
    number, step = place
    captions = [caption_lines(each.caption, width) for each in deck.slides[number].steps]
    # The slide's longest caption sets the height, so that the view holds still between steps.
    lines = padded([*captions[step], *poll], max(map(len, captions)))
    return [rule(width, heading(deck, place)), *lines]


def text_sheet(title: str, text: str, width: int, rows: int) -> list[Line]:
    """The title and the text in the middle of the screen. They may need more than `rows`."""
    lines = wrap(min(width, _WIDEST_TEXT), (title, KEY)) if title else []
    if title and text:
        lines.append(Line())
    lines += wrap_lines(min(width, _WIDEST_TEXT), text)
    left = (width - max((line.width for line in lines), default=0)) // 2
    top = max(0, (rows - len(lines)) // 2)
    return [*padded([], top), *(Line().at(left, line) for line in lines)] or [Line()]
