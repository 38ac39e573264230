"""The cells of the frames-by-time table, and the table itself for commands and handouts."""

from collections.abc import Sequence

from wstui.model.gaps import NEVER
from wstui.model.trace import Page
from wstui.policies.run import Totals
from wstui.policies.settings import PolicySettings
from wstui.policies.steps import PolicyStep
from wstui.policies.table import POLICIES
from wstui.render.glyphs import ABSENT, ENTERED
from wstui.render.table import Cell, Table
from wstui.util.text import count

FAULT, BIT, HAND = "F", "*", "▶"
LEGEND = {ENTERED: "just loaded", BIT: "use bit set", HAND: "clock's hand"}
WITH_BITS = ("clock", "use-bit")


def described(name: str, settings: PolicySettings, band: bool = True) -> str:
    """'LRU, 3 frames', 'Working set, T=4'."""
    kind = POLICIES[name]
    words = [kind.title]
    words.append(count(settings.frames, "frame") if kind.fixed_space else f"T={settings.window}")
    if kind.adaptive and band:
        words.append(f"band {settings.m2:g}..{settings.m1:g}")
    if name == "clock" and not settings.load_bit:
        words.append("load bit 0")
    return ", ".join(words)


def allowance(name: str, amount: int) -> str:
    """What a controller allows: 'T=6', '3 frames'."""
    return f"T={amount}" if name == "adaptive-window" else count(amount, "frame")


def summed_up(totals: Totals) -> list[tuple[str, str]]:
    """The totals, each with its name."""
    replaced = [] if totals.replacements is None else [("replacements", f"{totals.replacements}")]
    return [
        ("faults", f"{totals.faults}"),
        *replaced,
        ("mean size", f"{totals.mean_size:.2f}"),
        ("space-time", f"{totals.space_time}"),
    ]


def stack(column: PolicyStep) -> tuple[Page, ...]:
    """The pages held, those that the rule would keep longest first."""
    held = column.state.held
    if column.totals.policy in ("opt", "vmin"):
        return tuple(sorted(held, key=held.__getitem__, reverse=True))[::-1]
    return tuple(held)[::-1]


def rows_of(column: PolicyStep, stacked: bool) -> Sequence[Page | None]:
    return stack(column) if stacked else column.slots


def marks(column: PolicyStep, row: int, page: Page | None, stacked: bool) -> tuple[str, str]:
    """What stands before a cell's page, and what stands after it."""
    at_hand = page is not None and page == column.state.hand if stacked else row == column.hand
    loaded = column.fault and page == column.page
    before = HAND if at_hand else ENTERED if loaded else ""
    return before, BIT if page in (column.state.bits or ()) else ""


def note(column: PolicyStep, page: Page, place: int) -> str:
    """What the rule knows about a page, which is `place` from the top of the stack."""
    name, value, size = column.totals.policy, column.state.held[page], len(column.state.held)
    if name in ("opt", "vmin"):
        return "never again" if value == NEVER else f"next at {value}"
    if name == "clock":
        return f"bit {value}" + ", at hand" * (page == column.state.hand)
    if name == "use-bit":
        return "bit 1" if page in (column.state.bits or ()) else "last reading"
    if name in ("lru", "adaptive-lru"):
        return "stack " + ("top" if place == 1 else "bottom" if place == size else str(place))
    if not (remembers := POLICIES[name].remembers):
        return ""
    return "from history" if value < 1 else f"{remembers} at {value}"


def steps_table(
    columns: Sequence[PolicyStep], labels: Sequence[str], stacked: bool = False
) -> Table:
    totals = columns[-1].totals
    kind, held = POLICIES[totals.policy], [rows_of(column, stacked) for column in columns]
    height = max(map(len, held))
    if kind.fixed_space:
        height = max(height, min(totals.settings.frames, len(labels)))
    body: list[list[Cell]] = []
    for row in range(height):
        body.append([f"{'place' if stacked else 'frame'} {row + 1}"])
        for column, pages in zip(columns, held, strict=True):
            page = pages[row] if row < len(pages) else None
            before, after = marks(column, row, page, stacked)
            label = ABSENT if page is None else labels[page]
            body[-1].append((before if before == HAND else "") + label + after)
    below: list[list[Cell]] = [["fault", *(FAULT if c.fault else ABSENT for c in columns)]]
    below.append(["leaves", *(_leaving(column, labels) for column in columns)])
    if kind.adaptive:
        steered = "window" if kind.name == "adaptive-window" else "frames"
        below.append([steered, *(column.state.allowance for column in columns)])
    legend = [f"{FAULT} fault", *(f"{glyph} {LEGEND[glyph]}" for glyph in glyphs_of(kind.name))]
    numbers = ", ".join(f"{name} {value}" for name, value in summed_up(totals))
    return Table(
        ["t", *(str(column.t) for column in columns)],
        [["reference", *(labels[column.page] for column in columns)], *body, *below],
        title=described(totals.policy, totals.settings),
        notes=[", ".join(legend), f"Up to t={totals.references}: {numbers}"],
        rules=(1, 1 + height),
        label_columns=1,
    )


def glyphs_of(name: str) -> list[str]:
    """The marks that only some policies have."""
    return [BIT] * (name in WITH_BITS) + [HAND] * (name == "clock")


def _leaving(column: PolicyStep, labels: Sequence[str]) -> str:
    if len(column.evicted) > 3:
        return f"({len(column.evicted)})"
    return ",".join(labels[page] for page in column.evicted) or ABSENT
