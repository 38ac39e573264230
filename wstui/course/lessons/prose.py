"""A lesson's words, with the model's figures in place of `{size}` or `{m(T=5):%}`."""

import re

from wstui.course.quantities.formulas import Named, formula
from wstui.course.values import Value, as_fraction, in_order, show
from wstui.render.numbers import percent
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.util.errors import InputError
from wstui.util.text import count, join_words

# A formula opens on a letter, a bracket, or a number and a sign with a name to come. Other braces
# are left alone: {1 2 6} is a set.
_OPENING = r"[A-Za-z(]|[0-9][0-9.%]* *[-+*/](?=[^{}]*[A-Za-z])"
_PLACEHOLDER = re.compile(r"\{\{|\}\}|\{((?:" + _OPENING + r")[^{}]*?)(?::([^{}:'\"()]*))?\}")


def fill(text: str, scene: Scene, cache: ResultCache) -> str:
    """As one paragraph, however the file lays it out."""

    def figure(match: re.Match[str]) -> str:
        if match[1] is None:
            return match[0][0]
        found = formula(match[1])
        value = found.value(scene, cache)
        if match[2] == "/" and isinstance(value, float):
            t = found.subject(scene, cache).t if isinstance(found, Named) else 1
            length = len(cache.trace(scene.source))
            return as_fraction(value, t if abs(value * t - round(value * t)) < 1e-9 else length)
        return _styled(value, match[2] or "")

    return " ".join(_PLACEHOLDER.sub(figure, text).split())


def _styled(value: Value, style: str) -> str:
    if not style:
        return show(value)
    if isinstance(value, frozenset):
        if style == "list":
            return join_words(in_order(value)) or "none"
        value = len(value)
        if style == "count":
            return show(value)
    if isinstance(value, int | float) and not isinstance(value, bool):
        if style == "%":
            return percent(value) if 0 <= value <= 1 else f"{value:.0%}"
        if re.fullmatch(r"\.[0-9]", style):
            return f"{value:,{style}f}"
        if style == "hex" and isinstance(value, int):
            return hex(value)
        if style.isalpha() and len(style) > 2 and style != "list" and isinstance(value, int):
            return count(value, style)
    raise InputError(f"{show(value)} cannot be written in the style :{style}")
