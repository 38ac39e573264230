"""The Memory view's help, and the guide that it shows until the machine has started."""

from wstui.machine.policies import MACHINE_POLICIES
from wstui.render.glyphs import key_names
from wstui.render.line import Line, wrap
from wstui.render.theme import KEY, STRONG

ABOUT = (
    "Programs take turns on one processor and share M frames. One that faults waits for the paging "
    "device while others run. When their working sets do not all fit, they take each other's "
    "pages, everyone waits, and the processor idles: that is thrashing."
)
TERMS = {
    "tick": "The machine's time. A reference takes one tick.",
    "M": "How many frames main memory has.",
    "T": "The window. It counts a program's own references, so it stands still while the program "
    "waits.",
    "traverse": "How many ticks the paging device takes to fetch one page, or to make one swap.",
    "memory": "Each mark in the box is a frame, and names the program whose page is in it. A small "
    "p means that the page is no longer needed, and ! that a needed page has just been replaced.",
    "Σw": "The frames that the active programs need: the sum of their working sets' sizes.",
    "inactive": "The program has been swapped out. It returns when there is room, or in its turn.",
    "held/w": "The frames that a program holds, and the size of its working set. Under an "
    "adaptive policy, w is the space that the policy gives it.",
    "■ · > o": "A page is needed and in memory; needed but out; arriving; held but not needed.",
    "fault rate": "The share of a program's references that faulted, over its last 10 faults.",
    "state": "What the program is doing: running, ready to run, waiting at that place in the "
    "device's queue, or being served by the device.",
    "busy": "The share of recent ticks in which the processor, or the paging device, was working.",
    "thrashing": "Programs keep losing pages that they need, so the device never rests and the "
    "processor has little to do.",
    "strained": "Some working sets do not fit, but the machine as a whole is not thrashing.",
    "references": "How many references a program has made. Beside it is how many of them faulted.",
    "x !": "In a program's own grid, x means that a page of its working set was taken from it, "
    "and ! that the page was fetched again.",
    "spare": "The frame's page has left its program's working set, so it is no longer needed.",
    "pinned": "A page that has been fetched cannot be taken until its reference is made.",
}
PARTS = {
    "terms": "the words of the subject, such as frame and page, in place of everyday ones",
    "policy": "the name of the policy, at the top",
    "clock": "the tick, at the top",
    "size": "the size of memory M, at the top",
    "window": "the window T, at the top",
    "traverse": "the traverse time, at the top",
    "verdict": "the line that says how the machine is doing",
    "reason": "the sentence that says why",
    "demand": "the bar that compares the memory needed with the memory there is",
    "memory": "the picture of memory",
    "work": "the gauge of how much work gets done",
    "disk": "the gauge of the disk, with its queue",
    "programs": "the list of programs",
    "legend": "the key to the list of programs",
    "events": "the sentences on what has just happened",
    "history": "the chart of work done over time",
    "detail": "the selected program's recent references, on a tall screen",
    "guide": "the keys to try, before the machine starts",
}
POLICY_NOTES = {name: policy.summary for name, policy in MACHINE_POLICIES.items()}
# Two keys to a row, each with what it does.
_KEYS = (
    ("space", "run the machine", "→ n", "go by reference, or by fault"),
    ("f", "make it thrash", "a d", "add or remove a program"),
    ("p", "cure it: the next policy", "t", "add the open trace as a program"),
    ("s", "set memory, traverse and T", "m", "other machines: tiny, hog, eager"),
    ("c", "chart work against load", "enter", "look inside a program"),
)
GUIDE_ROWS = len(_KEYS)


def guide(width: int, height: int) -> list[Line]:
    """The keys to try; then, as far as there is room, what this is and the policies."""
    keys = []
    for left_key, left_help, right_key, right_help in _KEYS:
        line = Line((left_key.rjust(5), KEY), "  ", left_help)
        keys.append(line.right(41, (key_names(right_key), KEY)).extend("  ", right_help))
    about = [*wrap(min(width, 100), ABOUT), Line()]
    policies = [Line("The key ", ("p", KEY), " goes through these policies:")]
    policies += [Line((name, STRONG)).at(17, note) for name, note in POLICY_NOTES.items()]
    choices = ([*about, *keys, Line(), *policies], [*about, *keys], keys)
    return next((lines for lines in choices if len(lines) <= height), [])
