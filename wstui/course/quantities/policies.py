"""What any policy does to one program, and the ways in which people get it wrong."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import cast

from wstui.course.quantities.windows import FIRST_USES, LEFT_OUT, set_slips
from wstui.course.question import Slip
from wstui.course.subject import Coaching, Quantity, Subject
from wstui.course.values import Pages, Value
from wstui.model.gaps import NEVER
from wstui.model.windows import SHORT_TRACE
from wstui.policies.info import PolicyInfo
from wstui.policies.registry import PARAMETERS, POLICIES, STANDARD
from wstui.policies.replay import PolicyReplay
from wstui.policies.settings import PolicySettings
from wstui.policies.steps import PolicyStep
from wstui.state.queries.policies import policy_of, settings_for, settings_in, steps_of
from wstui.state.scene import Mark
from wstui.util.errors import InputError
from wstui.util.text import count

# A formula can set each parameter that is a number. It calls the window T.
_PARAMETERS = [
    name
    for name, parameter in PARAMETERS.items()
    if name != "window" and not isinstance(parameter.default, bool | str)
]
_TAKES = " ".join(["source t policy T", *_PARAMETERS])


def kind(it: Subject) -> PolicyInfo:
    return policy_of(it.cache, it.word("policy", it.scene.policies.front))


def settings(it: Subject) -> PolicySettings:
    scene = replace(it.scene, source=it.source, window=it.window)
    shown = settings_in(scene, it.cache)
    if kind(it).isolated:
        shown = settings_for(scene, it.cache, kind(it))
    values = {name: _parameter(it, name) for name in _PARAMETERS if name in it.given}
    return shown.changed(**values)


def _parameter(it: Subject, name: str) -> object:
    value = it.given[name]
    # Arithmetic in a formula may give a whole number as a float.
    whole = isinstance(value, float) and value.is_integer()
    return PARAMETERS[name].checked(int(cast(float, value)) if whole else value)


def _replay(it: Subject) -> PolicyReplay:
    row = kind(it)
    taken = row.only(settings(it))
    return it.cache.get(f"Running {row.title}", PolicyReplay.build, it.gap_index, row, taken)


def column(it: Subject) -> PolicyStep:
    return steps_of(it.cache, _replay(it), it.t, it.t)[0]


def _contents(it: Subject) -> Pages:
    return it.labels(column(it).held)


def _rivals(it: Subject) -> list[Subject]:
    """The same question under each policy that might be taken for this one."""
    own = kind(it)
    if len(it.trace) > SHORT_TRACE:
        return []
    others = [row for row in STANDARD if row is not own and not row.controller]
    return [it.but(policy=row.name) for row in others if row.fixed_space == own.fixed_space]


def _wrong_victims(it: Subject) -> Iterator[tuple[int, Slip]]:
    """The page that each other rule would take from the memory as it stands."""
    own, now, t = kind(it), column(it), it.t
    if not (own.fixed_space and now.evicted):
        return
    held = list({*now.held, *now.evicted} - {now.page})
    ages, coming = it.gap_index.ages(t - 1), it.trace.references[t : t + SHORT_TRACE].tolist()
    lru = max(held, key=lambda page: ages[page])
    picks: list[tuple[str, int, tuple[Mark, ...]]] = [("lru", lru, (Mark(t - int(ages[lru])),))]
    loads = {
        c.page: c.t for c in steps_of(it.cache, _replay(it), max(1, t - SHORT_TRACE), t) if c.fault
    }
    unknown = [page for page in held if page not in loads]
    if len(unknown) <= 1:
        fifo = min(held, key=lambda page: loads.get(page, 0))
        picks.append(("fifo", fifo, (Mark(loads.get(fifo, 0)),)))
    if t + SHORT_TRACE >= len(it.trace):
        due = {page: coming.index(page) if page in coming else NEVER for page in held}
        picks += [("opt", page, ()) for page in held if due[page] == max(due.values())]
    for name, page, marks in picks:
        if name != own.name:
            whose = f"{POLICIES[name].title}'s victim"
            reply = f"Page {it.trace.labels[page]} is {whose}. {_rule(it)}"
            yield page, Slip(whose, it.labels([page]), reply, marks)


def _rule(it: Subject) -> str:
    title, (first, _, rest) = kind(it).title, kind(it).rule.partition(" ")
    if first.istitle() and first.endswith("s"):
        # The rule begins with a verb, and so needs a subject.
        subject = title if title.isupper() else f"The {title.lower()} policy"
        return f"{subject} {first.lower()} {rest}"
    return f"{title}'s rule: {first.lower() if first.istitle() else first} {rest}"


def _coach_victim(it: Subject) -> Coaching:
    now = column(it)
    return Coaching(
        (_rule(it),),
        now.reason,
        tuple(slip for _, slip in _wrong_victims(it)),
        tuple(it.labels([page]) for page in now.tied),
    )


def _coach_contents(it: Subject) -> Coaching:
    now = column(it)
    everything = it.labels([*now.held, *now.evicted])
    slips = [replace(s, value=everything - it.labels([page])) for page, s in _wrong_victims(it)]
    if kind(it).name == "ws":
        slips += set_slips(it)
    if now.fault:
        reply = "You left out the reference being made now: its page is brought in."
        before = everything - it.labels([now.page])
        slips.append(Slip(LEFT_OUT, before, reply, (Mark(it.t),)))
    slips.append(Slip("nothing removed", everything, f"A page has to leave. {_rule(it)}"))
    return Coaching(
        (_rule(it), f"Page {it.label} is {'not' if now.fault else 'already'} in memory."),
        now.reason,
        tuple(slips),
        tuple(everything - it.labels([page]) for page in now.tied),
    )


def _coach_fault(it: Subject) -> Coaching:
    reply = f"Look at what is in memory just before page {it.label} is used."
    wrong = Slip("", not column(it).fault, reply, (Mark(it.t),))
    return Coaching(("A reference faults if its page is not held.",), column(it).reason, (wrong,))


def _replacements(it: Subject) -> int:
    replacements = column(it).totals.replacements
    if replacements is None:
        raise InputError(f"{kind(it).name} has no fixed frames, so it counts no replacements")
    return replacements


def _rival_counts(it: Subject, total: Callable[[Subject], int]) -> list[Slip]:
    return [
        Slip(f"{kind(rival).title}'s count", total(rival), f"That is {kind(rival).title}'s count.")
        for rival in _rivals(it)
    ]


def _faults(it: Subject) -> int:
    return column(it).totals.faults


def _coach_faults(it: Subject) -> Coaching:
    totals, slips = column(it).totals, []
    first = it.gap_index.size(it.t, NEVER) - it.gap_index.size(0, NEVER)
    explanation = f"{kind(it).title} has {count(totals.faults, 'fault')}, first uses included."
    if totals.replacements is not None:
        reply = "You counted replacements. Filling an empty frame is a fault too."
        slips.append(Slip("replacements instead of faults", totals.replacements, reply))
    slips.append(Slip(FIRST_USES, totals.faults - first, "First uses are faults too."))
    slips += _rival_counts(it, _faults)
    slips.append(Slip("hits instead of faults", it.t - totals.faults, "You counted the hits."))
    return Coaching((_rule(it), "Every first use is a fault."), explanation, tuple(slips))


def _coach_replacements(it: Subject) -> Coaching:
    reply = "You counted faults. One that finds an empty frame replaces nothing."
    slip = Slip("faults instead of replacements", _faults(it), reply)
    return Coaching((_rule(it),), slips=(slip, *_rival_counts(it, _replacements)))


def _state(name: str, lacking: str) -> Quantity:
    """A field of the policy's step that only some policies have."""

    def value(it: Subject) -> Value:
        found: frozenset[int] | float | None = getattr(column(it), name)
        if found is None:
            raise InputError(f"{kind(it).name} has no {lacking} at t={it.t}")
        return it.labels(found) if isinstance(found, frozenset) else found

    return Quantity(_TAKES, value, lambda it: Coaching((_rule(it),)))


QUANTITIES = {
    "policy": Quantity("", lambda it: kind(it).name),
    "frames": Quantity("", lambda it: settings(it).frames),
    "m1": Quantity("", lambda it: settings(it).m1),
    "m2": Quantity("", lambda it: settings(it).m2),
    "contents": Quantity(_TAKES, _contents, _coach_contents),
    "held": Quantity(_TAKES, lambda it: len(column(it).held)),
    "fault": Quantity(_TAKES, lambda it: column(it).fault, _coach_fault),
    "victim": Quantity(_TAKES, lambda it: it.labels(column(it).evicted), _coach_victim),
    "faults": Quantity(_TAKES, _faults, _coach_faults),
    "replacements": Quantity(_TAKES, _replacements, _coach_replacements),
    "fault_rate": Quantity(_TAKES, lambda it: _faults(it) / it.t),
    "mean_held": Quantity(_TAKES, lambda it: column(it).totals.mean_size),
    "bits": _state("bits", "use bits"),
    "reading": _state("reading", "reading of the use bits"),
    "allowance": _state("allowance", "controller"),
    "rate": _state("rate", "measured rate"),
}
