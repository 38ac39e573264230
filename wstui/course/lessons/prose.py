"""A lesson's words, with the model's figures in place of `{size}` or `{m(T=5):%}`.

What follows the colon is a style. docs/lessons.md lists them.
"""

import re

from wstui.course.quantities.formulas import Formula, QuantityCall, parse_formula
from wstui.course.values import Value, as_fraction, in_order, is_fraction_over, show
from wstui.render.numbers import percent
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.util.durations import duration
from wstui.util.errors import InputError
from wstui.util.text import count, join_words

# A formula opens on a letter, a bracket, or a number and a sign with a name to come. Other braces
# are left alone: {1 2 6} is a set.
_OPENING = r"[A-Za-z(]|[0-9][0-9.%]* *[-+*/](?=[^{}]*[A-Za-z])"
_PLACEHOLDER = re.compile(
    r"\{\{|\}\}|\{(?P<formula>(?:" + _OPENING + r")[^{}]*?)(?::(?P<style>[^{}:'\"()]*))?\}"
)
_SHORTEST_NOUN = 3


def fill(text: str, scene: Scene, cache: ResultCache) -> str:
    """As one paragraph, however the file lays it out."""

    def figure(match: re.Match[str]) -> str:
        if match["formula"] is None:
            return match[0][0]  # a doubled brace stands for a single one
        formula = parse_formula(match["formula"])
        value = formula.value(scene, cache)
        if match["style"] == "/" and isinstance(value, float):
            return as_fraction(value, _denominator(value, formula, scene, cache))
        return _in_style(value, match["style"] or "")

    return " ".join(_PLACEHOLDER.sub(figure, text).split())


def _denominator(value: float, formula: Formula, scene: Scene, cache: ResultCache) -> int:
    """The references that a rate was measured over: t, or failing that the whole string."""
    t = formula.query(scene, cache).t if isinstance(formula, QuantityCall) else 1
    return t if is_fraction_over(value, t) else len(cache.trace(scene.source))


def _in_style(value: Value, style: str) -> str:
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
        if style == "ns" and value >= 0:
            return duration(float(f"{value:.3g}"))
        if re.fullmatch(r"\.[0-9]", style):
            return f"{value:,{style}f}"
        if style == "hex" and isinstance(value, int):
            return hex(value)
        is_noun = style.isalpha() and len(style) >= _SHORTEST_NOUN and style != "list"
        if is_noun and isinstance(value, int):
            return count(value, style)
    raise InputError(f"{show(value)} cannot be written in the style :{style}")
