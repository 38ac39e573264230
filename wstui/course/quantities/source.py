"""Quantities of a recording's source: which line and which variable make the faults.

They count the whole run unless given a t. The faults are the working set's, as beside the source
in the Step view, or LRU's if `frames` is given. Any other policy can be named with `policy`.
"""

from wstui.course.quantities.query import Coaching, Quantity, Query
from wstui.model.blame import Blame
from wstui.model.program import NO_LINE, Origins
from wstui.policies.analysis.faulting import fault_flags
from wstui.policies.defaults import unmeasured
from wstui.policies.registry import policy_named
from wstui.util.errors import InputError
from wstui.util.text import count, suggestion

_TAKES = "source t T policy frames"


def _origins(query: Query) -> Origins:
    if query.trace.origins is None:
        raise InputError(f"{query.source.title} is not a recording, so it has no source")
    return query.trace.origins


def _blame(query: Query) -> Blame:
    _origins(query)
    trace = query.trace
    policy = policy_named(query.word("policy", "lru" if "frames" in query.given else "ws"))
    settings = unmeasured(trace).changed(window=query.window)
    if policy.fixed_space:
        settings = settings.changed(frames=query.integer("frames"))
    run = (trace, policy, settings, query.gap_index)
    faulted = query.cache.get("Counting faults", fault_flags, *run)
    return Blame.of(trace, faulted[: query.integer("t", len(trace), most=len(trace))])


def _worst_line(query: Query) -> int:
    for row in _blame(query).lines:
        if row.line:
            return row.line
    raise InputError("no line of the source makes a fault")


def _worst_variable(query: Query) -> str:
    for row in _blame(query).variables:
        return row.name
    raise InputError("there are no faults")


def _line_faults(query: Query) -> int:
    line = query.integer("line") if "line" in query.given else _worst_line(query)
    return sum(row.faults for row in _blame(query).lines if row.line == line)


def _variable_faults(query: Query) -> int:
    name = query.word("variable") if "variable" in query.given else _worst_variable(query)
    names = [region.name for region in _origins(query).program.regions]
    if name not in names:
        raise InputError(f"the program has no variable {name!r}{suggestion(name, names)}")
    return dict(_blame(query).variables).get(name, 0)


def _line(query: Query) -> int:
    line = _origins(query).line_at(query.t)
    if line == NO_LINE:
        raise InputError(f"no line of the source is running at t={query.t}")
    return line.number


def _coach_worst_line(query: Query) -> Coaching:
    faults = count(_line_faults(query), "fault")
    total = _blame(query).faults
    return Coaching(
        ("Look for a line in the innermost loop that moves to another page each time it runs.",),
        f"Line {_worst_line(query)} makes {faults}, out of {total:,} in all.",
    )


def _coach_worst_variable(query: Query) -> Coaching:
    faults = count(_variable_faults(query), "fault")
    total = _blame(query).faults
    return Coaching(
        ("An array is stored row by row. Which one does the program not read in that order?",),
        f"The references to {_worst_variable(query)} make {faults}, out of {total:,} in all.",
    )


QUANTITIES = {
    "line": Quantity("source t", _line),
    "variable": Quantity("source t", lambda query: _origins(query).variable_at(query.t)),
    "total_faults": Quantity(_TAKES, lambda query: _blame(query).faults),
    "worst_line": Quantity(_TAKES, _worst_line, _coach_worst_line),
    "worst_variable": Quantity(_TAKES, _worst_variable, _coach_worst_variable),
    "line_faults": Quantity(f"{_TAKES} line", _line_faults),
    "variable_faults": Quantity(f"{_TAKES} variable", _variable_faults),
}
