"""The small charts under the grid: s(T) and m(T) up to t, with a bar for each T.

Their scales do not depend on t, so that only the bars move as the string plays.
"""

from collections.abc import Sequence

from wstui.model.windows import SHORT_TRACE, round_numbers
from wstui.render.charts.sparklines import sparkline_rows
from wstui.render.line import Line, beside, first_that_fits
from wstui.render.theme import FAINT, KEY, PLAIN, STRONG, hue
from wstui.state.cache import ResultCache
from wstui.state.queries.curves import live_curves
from wstui.state.scene import Scene

LEAST_ROWS = 3
_WIDEST_BAR = 5
# A short string has a bar for each T up to this, while the window is among them.
_USUAL_WINDOWS = 20
# The axis goes this far even for the shortest string.
_SHORTEST_AXIS = 10
# Ways to space T along a long string's axis, as leading digits. The best fit is taken.
_SPACINGS = (
    (10, 12, 15, 20, 25, 30, 40, 50, 60, 80),
    (10, 15, 20, 30, 50, 70),
    (10, 20, 30, 50),
    (10, 20, 50),
    (10, 30),
)


def sparklines(scene: Scene, cache: ResultCache, width: int, height: int) -> list[Line]:
    trace = cache.trace(scene.source)
    half = (width - 2) // 2
    pages = cache.gap_index(scene.source).page_count
    gutter = max(len(str(pages)), 2) + 1
    windows = _windows(len(trace), scene.window, half - gutter)
    curves = live_curves(scene.source, cache, scene.window).at(scene.t).only(windows)
    here = windows.index(scene.window)
    top = min(pages, windows[-1])
    size = curves.mean_size.tolist()
    rate = curves.missing_rate.tolist()
    # Two decimals would show a real trace's rate as nothing.
    finer = f" (1 in {1 / rate[here]:,.0f})" if 0 < rate[here] < 0.1 else ""
    return beside(
        [
            _title("mean size", "s", f"s({scene.window})={size[here]:.2f}", half),
            *bars_over_windows(size, top, windows, here, gutter, half, height - 2),
        ],
        width - half,
        [
            _title("missing rate", "m", f"m({scene.window})={rate[here]:.2f}{finer}", half),
            *bars_over_windows(rate, 1, windows, here, gutter, half, height - 2),
        ],
    )


def _windows(length: int, window: int, room: int) -> list[int]:
    """Every T for a short string, else round ones in growing steps; the current T among them."""
    for most in (min(_USUAL_WINDOWS, room // 2), room):
        last = min(max(length, _SHORTEST_AXIS), most)
        if length <= SHORT_TRACE and window <= last:
            return list(range(1, last + 1))
    choices = [list(round_numbers(max(length, _SHORTEST_AXIS), tenths)) for tenths in _SPACINGS]
    windows = max(choices, key=lambda choice: _bar_pitch(len(choice), room - 1) * len(choice))
    if window > windows[-1]:
        return [*windows, window]
    nearest = min(windows, key=lambda other: abs(other - window))
    return [window if other == nearest else other for other in windows]


def _bar_pitch(bars: int, room: int) -> int:
    return min(_WIDEST_BAR, room // bars)


def _title(name: str, symbol: str, value: str, width: int) -> Line:
    titles = (f"{name} {symbol}(T)   ", f"{name}  ", "")
    return first_that_fits(width, *(Line(title, (value, STRONG)) for title in titles))


def bars_over_windows(
    values: Sequence[float],
    top: int,
    windows: Sequence[int],
    here: int,
    gutter: int,
    width: int,
    height: int,
) -> list[Line]:
    """A bar for each window, from 0 to `top`, over an axis. The bar at `here` stands out."""
    pitch = _bar_pitch(len(windows), width - gutter)
    gap = " " if pitch > 2 else ""
    scale = {height - 1: "0", 0: str(top)}
    lines = []
    for row, glyphs in enumerate(sparkline_rows(values, top, height)):
        bars = [glyph * (pitch - len(gap)) + gap for glyph in glyphs]
        lines.append(
            Line(scale.get(row, "").rjust(gutter - 1), ("┤" if row in scale else "│", FAINT))
            .add("".join(bars[:here]), hue(3))
            .add(bars[here], KEY)
            .add("".join(bars[here + 1 :]), hue(3))
        )
    return [*lines, _axis(windows, here, gutter, pitch)]


def _axis(windows: Sequence[int], here: int, gutter: int, pitch: int) -> Line:
    """The current T under a caret, and the ends and round values where they have room."""
    last = len(windows) - 1
    if windows[-1] == len(windows):
        # Every T has a bar.
        round_ones = [index for index, window in enumerate(windows) if window % 5 == 0]
    else:
        round_ones = [index for index, window in enumerate(windows) if _is_power_of_ten(window)]
    # By the column where each starts.
    labels: dict[int, str] = {}
    end = len(windows) * pitch
    for index in (here, 0, last, *round_ones):
        text = f"^{windows[index]}" if index == here else _brief(windows[index])
        start = index * pitch
        if index == here and start + len(text) > end:
            text = f"{windows[index]}^"
            start += 1 - len(text)
        start = min(start, end - len(text))
        if all(start > at + len(other) or at > start + len(text) for at, other in labels.items()):
            labels[start] = text
    line = Line("T".rjust(gutter - 1), " ")
    for start, text in sorted(labels.items()):
        line.at(gutter + start, (text, KEY if "^" in text else PLAIN))
    return line


def _is_power_of_ten(number: int) -> bool:
    return str(number).rstrip("0") == "1"


def _brief(number: int) -> str:
    """2k for 2000, and 5M for 5,000,000."""
    for suffix, unit in (("M", 10**6), ("k", 1000)):
        if number % unit == 0:
            return f"{number // unit}{suffix}"
    return str(number)
