"""The cells of the frames-by-time table, and the table itself for commands and handouts."""

from collections.abc import Sequence

from wstui.model.trace import Page, Trace
from wstui.policies.info import PolicyInfo
from wstui.policies.steps import PolicyStep
from wstui.policies.totals import Totals
from wstui.render.glyphs import ABSENT, ENTERED
from wstui.render.table import Cell, Table

FAULT = "F"
BIT = "*"
HAND = "▶"
DIRTY = "+"
WRITE_BACK = "W"
TICK = "│"
LEGEND = {ENTERED: "just loaded", BIT: "use bit set", HAND: "clock's hand", DIRTY: "dirty"}

# Each total's name on the screen, and its attribute in Totals.
_TOTALS = {
    "faults": "faults",
    "write-backs": "write_backs",
    "replacements": "replacements",
    "mean size": "mean_size",
    "space-time": "space_time",
}
_MOST_NAMED = 3


def total_names(has_writes: bool) -> list[str]:
    """The totals that there are, the most important first."""
    return [name for name in _TOTALS if has_writes or name != "write-backs"]


def total_named(totals: Totals, name: str) -> int | float | None:
    """None for a total that the policy does not have."""
    value: int | float | None = getattr(totals, _TOTALS[name])
    return value


def summed_up(totals: Totals, names: Sequence[str]) -> dict[str, str]:
    """The text of each of some totals that the policy has."""
    texts = {}
    for name in names:
        value = total_named(totals, name)
        if value is not None:
            texts[name] = f"{value:.2f}" if isinstance(value, float) else str(value)
    return texts


def stack(step: PolicyStep) -> tuple[Page, ...]:
    """The pages held, starting with the one that the policy would keep longest."""
    return step.held[::-1]


def rows_of(step: PolicyStep, stacked: bool) -> Sequence[Page | None]:
    return stack(step) if stacked else step.slots


def marks(step: PolicyStep, row: int, page: Page | None, stacked: bool) -> tuple[str, str]:
    """What stands before a cell's page, and what stands after it."""
    before = ""
    if step.fault and page == step.page:
        before = ENTERED
    frame = step.slots.index(page) if stacked and page is not None else row
    if frame == step.hand and (page is not None or not stacked):
        before = HAND

    after = ""
    if step.bits and page in step.bits:
        after += BIT
    if page in step.dirty:
        after += DIRTY
    return before, after


def glyphs_of(policy: PolicyInfo, has_writes: bool) -> list[str]:
    """The marks that only some tables have."""
    shown = {BIT: policy.shows_use_bits, HAND: policy.shows_hand, DIRTY: has_writes}
    return [glyph for glyph, is_shown in shown.items() if is_shown]


def steps_table(steps: Sequence[PolicyStep], trace: Trace, stacked: bool = False) -> Table:
    totals = steps[-1].totals
    has_writes = trace.writes is not None
    references = [trace.labels[step.page] + (":w" if step.write else "") for step in steps]
    frames = _frame_rows(steps, trace.labels, stacked)
    outcomes = _outcome_rows(steps, trace.labels, has_writes)
    notes = _note_rows(steps) if totals.policy.prints_notes else []

    glyphs = glyphs_of(totals.policy, has_writes)
    legend = [f"{FAULT} fault", *(f"{glyph} {LEGEND[glyph]}" for glyph in glyphs)]
    texts = summed_up(totals, total_names(has_writes))
    numbers = ", ".join(f"{name} {text}" for name, text in texts.items())
    rules = [1, 1 + len(frames)]
    if notes:
        rules.append(rules[-1] + len(outcomes))
    return Table(
        ["t", *(str(step.t) for step in steps)],
        [["reference", *references], *frames, *outcomes, *notes],
        title=totals.title,
        notes=[", ".join(legend), f"Up to t={totals.references}: {numbers}"],
        rules=tuple(rules),
        label_columns=1,
    )


def _frame_rows(
    steps: Sequence[PolicyStep], labels: Sequence[str], stacked: bool
) -> list[list[Cell]]:
    totals = steps[-1].totals
    columns = [rows_of(step, stacked) for step in steps]
    height = max(map(len, columns))
    if totals.policy.fixed_space:
        height = max(height, min(totals.settings.frames, len(labels)))
    rows = []
    for number in range(height):
        row: list[Cell] = [f"{'place' if stacked else 'frame'} {number + 1}"]
        for step, pages in zip(steps, columns, strict=True):
            page = pages[number] if number < len(pages) else None
            before, after = marks(step, number, page, stacked)
            label = ABSENT if page is None else labels[page]
            row.append((HAND if before == HAND else "") + label + after)
        rows.append(row)
    return rows


def _outcome_rows(
    steps: Sequence[PolicyStep], labels: Sequence[str], has_writes: bool
) -> list[list[Cell]]:
    policy = steps[-1].totals.policy
    rows: list[list[Cell]] = [
        ["fault", *(FAULT if step.fault else ABSENT for step in steps)],
        ["leaves", *(_named(step.evicted, labels) for step in steps)],
    ]
    if has_writes:
        rows.append(["written back", *(_named(step.written_back, labels) for step in steps)])
    if "period" in policy.takes:
        rows.append(["tick", *("tick" if step.ticked else ABSENT for step in steps)])
    if policy.controller:
        rows.append([policy.controller.steered, *(step.allowance for step in steps)])
    return rows


def _note_rows(steps: Sequence[PolicyStep]) -> list[list[Cell]]:
    """What the policy says of each frame at each step."""
    rows: list[list[Cell]] = []
    for number in range(max(len(step.slots) for step in steps)):
        pages = [step.slots[number] if number < len(step.slots) else None for step in steps]
        notes = [
            ABSENT if page is None else step.notes[page]
            for step, page in zip(steps, pages, strict=True)
        ]
        rows.append([f"note {number + 1}", *notes])
    return rows


def _named(pages: Sequence[Page], labels: Sequence[str]) -> str:
    if len(pages) > _MOST_NAMED:
        return f"({len(pages)})"
    return ",".join(labels[page] for page in pages) or ABSENT
