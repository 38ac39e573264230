"""The ring panel: a clock policy's frames in a circle, with the hand in the middle."""

from collections.abc import Iterator
from math import cos, pi, sin

from rich.style import Style

from wstui.policies.registry import POLICIES
from wstui.render.charts.canvas import CellGrid
from wstui.render.charts.chart import Chart
from wstui.render.glyphs import ABSENT
from wstui.render.line import Line, beside, joined, key_for, wrap
from wstui.render.speech import spoken
from wstui.render.table import Table
from wstui.render.theme import FAINT, KEY, PLAIN, STRONG, hue
from wstui.state.cache import ResultCache
from wstui.state.queries.policies import policy_of, replay_of, settings_in
from wstui.state.scene import Scene
from wstui.util.text import count
from wstui.views.base import Area
from wstui.views.panels import Panel, paragraph
from wstui.views.parts import part_item, part_rows
from wstui.views.policies import cells, prose, tables
from wstui.views.policies.columns import STRING_PARTS, ShortLabels, columns_for, names_in
from wstui.views.policies.queries import unused_by
from wstui.views.policies.sweep import SweepMoment, moment

_SENTENCE_ROWS = 2
_TALLEST = 31
# A character is about twice as tall as it is wide, and a little more looks rounder.
_STRETCH = 2.4
_DOTS = 90
_ARROWS = "▲▶▼◀"
_LEAST_LIST_WIDTH = 30
_LEAST_RING_WIDTH = 22


def _shown(frames: int, hand: int, most: int) -> list[int]:
    """The frames on the ring: all of them, or else a stretch that the hand is in."""
    if frames <= most:
        return list(range(frames))
    jump = max(1, most - 3)
    first = hand // jump * jump - 1
    return [(first + place) % frames for place in range(most - 1)]


def _label(now: SweepMoment | None, number: int, names: ShortLabels) -> tuple[str, Style]:
    if now is None or number >= len(now.frames):
        return f"[{ABSENT}]", FAINT
    frame = now.frames[number]
    marks = (cells.BIT if frame.referenced else "") + (cells.DIRTY if frame.dirty else "")
    return f"[{names[frame.page].text}{marks}]", hue(frame.page) + STRONG


def _ring(
    now: SweepMoment | None,
    shown: list[int],
    frames: int,
    names: ShortLabels,
    width: int,
    height: int,
) -> list[Line]:
    canvas = CellGrid(width, height)
    radius_y = (height - 1) // 2
    radius_x = min(_STRETCH * radius_y, (width - names.width - 4) // 2)

    def put(x: float, y: float, text: str, style: Style) -> None:
        """Centre some text on a point, measured from the middle of the ring."""
        length = Line(text).width
        column = max(0, min(width // 2 + round(x) - length // 2, width - length))
        canvas.write(column, height // 2 + round(y), text, style)

    def point(turn: float, reach: float = 1) -> tuple[float, float]:
        """Clockwise from the top."""
        return reach * radius_x * sin(2 * pi * turn), -reach * radius_y * cos(2 * pi * turn)

    dots = min(_DOTS, 8 * radius_y)
    for dot in range(dots):
        put(*point(dot / dots), "·", FAINT)

    places = len(shown) if len(shown) == frames else len(shown) + 1
    hand_turn = shown.index(now.hand if now else 0) / places
    # The tip stops a row short of a frame that is above or below, and a label's width from others.
    upright = abs(cos(2 * pi * hand_turn)) > 0.5
    tip = max(0, 1 - (1 / radius_y if upright else (names.width + 5) / 2 / radius_x))
    x, y = point(hand_turn, tip)
    length = max(1, round(max(abs(x) / 2, abs(y))))
    for part in range(length):
        put(x * part / length, y * part / length, "•", KEY)
    put(x, y, _ARROWS[round(4 * hand_turn) % 4], KEY)

    for place, number in enumerate(shown):
        put(*point(place / places), *_label(now, number, names))
    if places > len(shown):
        put(*point(len(shown) / places), f" {frames - len(shown):,} more ", PLAIN)
    return [canvas.line(row).at(width) for row in range(height)]


def _list(
    scene: Scene, now: SweepMoment | None, shown: list[int], names: ShortLabels
) -> list[Line]:
    """The same frames as a list, with what the policy knows about each."""
    gutter = len(f"  frame {max(shown) + 1}")
    lines = []
    for number in shown:
        at_hand = number == (now.hand if now else 0)
        line = Line((f"{cells.HAND} " if at_hand else "  ", KEY), f"frame {number + 1}")
        line.at(gutter + 1, _label(now, number, names))
        if now and number < len(now.frames) and "explanation" not in scene.hidden:
            note = now.frames[number].note.removesuffix(", at hand")
            line.at(gutter + names.width + 6, *part_item(scene, "notes", note))
        lines.append(line)
    return part_rows(scene, "list", lines)


def draw(scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
    policy = policy_of(cache, scene.policies.front)
    settings = settings_in(scene, cache)
    has_writes = cache.trace(scene.source).writes is not None
    names = names_in(scene, cache)
    now = moment(scene, cache)
    columns = columns_for(scene, cache, area, len("reference "), 0, int(has_writes), None)
    top = columns.string_rows(scene)

    sentence = now.sentence if now and scene.shows_explanation else ""
    bottom = paragraph(area.width, _SENTENCE_ROWS, (sentence, STRONG))
    bottom = part_rows(scene, "explanation", bottom)
    if not area.compact:
        top.append(Line())
    if not area.compact or scene.asks_for("rule"):
        rule = f"The rule: {policy.rule[0].lower()}{policy.rule[1:]}"
        bottom += part_rows(scene, "rule", wrap(area.width, rule))

    height = min(_TALLEST, area.height - len(top) - len(bottom))
    height = max(3, height if height % 2 else height - 1)
    meanings = {cells.HAND: "hand", cells.BIT: "use bit set"}
    if has_writes:
        meanings[cells.DIRTY] = "dirty"
    title = Line((policy.described(settings), STRONG))
    legend = part_item(scene, "legend", joined(key_for(meanings, {cells.HAND: KEY})))
    most_on_the_ring = height - 1 if names.width <= 3 else height // 2 + 1
    most = max(2, min(height - 1 - len(legend), most_on_the_ring))
    shown = _shown(settings.frames, now.hand if now else 0, most)
    listed = [title, *_list(scene, now, shown, names)]
    # Right under the frames, the legend's hand would pass for one more of them.
    if legend and len(listed) + 4 <= height:
        listed.append(Line())
    listed += legend
    if now and scene.shows_totals and len(listed) + 2 <= height:
        counts = count(now.step.totals.faults, "fault")
        if has_writes:
            counts += f", {count(now.step.totals.write_backs, 'write-back')}"
        listed += [Line(), *part_item(scene, "faults", f"So far: {counts}")]

    # The longest note of the run sets the list's width, so that the ring stays still.
    row_width = (
        len(f"  frame {settings.frames} [*+] ")
        + names.width
        + replay_of(scene, cache).note_width
        + 2
    )
    list_width = max(_LEAST_LIST_WIDTH, row_width, *(line.width for line in (title, *legend)))
    ring_width = min(area.width - list_width - 2, round(_STRETCH * height) + names.width + 8)
    ring_width = max(_LEAST_RING_WIDTH, ring_width)
    ring = _ring(now, shown, settings.frames, names, ring_width, height)
    ring = part_rows(scene, "ring", ring)
    lines = [*top, *beside(ring, ring_width + 2 if ring else 0, listed[:height]), *bottom]
    return [line.cropped(area.width) for line in lines[: area.height]]


def describe(scene: Scene, cache: ResultCache) -> Iterator[str]:
    now = moment(scene, cache)
    if now is None or now.sentence == now.step.reason:
        yield from prose.latest_columns(scene, cache)
    else:
        yield f"{spoken(now.sentence)} The hand is at frame {now.hand + 1}."


def exports(scene: Scene, cache: ResultCache) -> list[Table | Chart]:
    return [tables.exported(scene, cache, scene.policies.front)]


PANEL = Panel(
    draw=draw,
    describe=describe,
    describe_details=prose.earlier_columns,
    exports=exports,
    first_terms=("ring", "R, M", *(name for name in POLICIES if POLICIES[name].has_ring)),
    parts={
        **STRING_PARTS,
        "ring": "the frames in a circle, with the hand",
        "list": "the same frames as a list",
        "notes": "what the policy knows of each page, beside its frame",
        "faults": "the count of faults",
        "rule": "the policy's rule",
    },
    unused=lambda scene: unused_by([scene.policies.front]),
)
