"""A deck as one web page, for a course's site. It has a picture of each step, and no notes."""

from html import escape

from wstui.render.export.screen import screen_as_svg
from wstui.render.glyphs import ascii_only
from wstui.ui import frame as screen
from wstui.ui.frame import MARGIN, Chrome
from wstui.ui.slides.layout import heading
from wstui.ui.slides.presenter import Presenter
from wstui.util.errors import InputError
from wstui.util.progress import Work
from wstui.util.text import printable

_WIDTH = 80
_HEIGHT = 25
_STYLE = """
body { max-width: 60rem; margin: auto; padding: 1rem; font: 1.1rem/1.5 system-ui, sans-serif }
figure { margin: 0 0 2.5rem; break-inside: avoid }
figcaption { white-space: pre-line }
svg { width: 100%; border-radius: 0.4rem }
summary { cursor: pointer; font-weight: bold }
"""


def slides_page(presenter: Presenter, title: str, warnings: list[str]) -> Work[str]:
    """A poll's answer is hidden until the reader opens it. `warnings` gets any slide's warning."""
    deck = presenter.deck
    if not deck.slides:
        raise InputError("this deck has no slides")
    parts = []
    for index, place in enumerate(deck.places):
        yield index / len(deck.places)
        presenter.go(place)
        if presenter.warning:
            raise InputError(f"slide {heading(deck, place)}: {presenter.warning}")
        presenter.update()
        if presenter.warning:
            warnings.append(f"Slide {heading(deck, place)}: {presenter.warning}")
        step = deck[place]
        if place[1] == 0:
            parts.append(f"<h2>{place[0] + 1}. {_text(deck.slides[place[0]].title)}</h2>")
        question = presenter.question
        words = [step.text or "", step.caption]
        if question:
            words += [question.prompt, *(f"({a}) {text}" for a, text in question.lettered_choices)]
        parts += ["<figure>", _picture(presenter, f"step{index}")]
        if question and question.has_answer:
            presenter.reveal()
            answer = _picture(presenter, f"answer{index}")
            said = _text(f"The answer is {question.displayed_solution}. {question.explanation}")
            parts.append(f"<details><summary>Show the answer</summary>{answer}{said}</details>")
        caption = _text("\n".join(filter(None, words)))
        parts.append(f"<figcaption>{caption}</figcaption></figure>")
    head = (
        '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{_text(title)}</title>\n<style>{_STYLE}</style>\n<h1>{_text(title)}</h1>"
    )
    return "\n".join([head, *parts, "</html>\n"])


def _text(text: str) -> str:
    return "\n".join(escape(printable(line)) for line in text.splitlines())


def _picture(presenter: Presenter, name: str) -> str:
    session = presenter.session
    with ascii_only(False):
        chrome = presenter.decorate_frame(Chrome(audience=True), _WIDTH - 2 * MARGIN, _HEIGHT)
        *lines, _footer = screen.compose(session.scene, session.cache, chrome, _WIDTH, _HEIGHT)
    return screen_as_svg(lines, _WIDTH, name)
