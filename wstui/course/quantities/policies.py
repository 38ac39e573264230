"""What any policy does to one program, and the ways in which people get it wrong."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from wstui.course.quantities.query import Coaching, Quantity, Query
from wstui.course.quantities.windows import FIRST_USES, LEFT_OUT, first_uses, set_slips
from wstui.course.question import Slip
from wstui.course.values import Pages, Value, show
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

# A formula can set each parameter, and read it. It calls the window T.
_PARAMETERS = [name for name in PARAMETERS if name != "window"]
TAKES = " ".join(["source t policy T", *_PARAMETERS])
# Further mistakes about what is held, which people make only with a particular policy.
_CONTENTS_SLIPS = {"ws": set_slips}


def asked_policy(query: Query) -> PolicyInfo:
    return policy_of(query.cache, query.word("policy", query.scene.policies.front))


def _settings(query: Query) -> PolicySettings:
    scene = replace(query.scene, source=query.source, window=query.window)
    shown = settings_in(scene, query.cache)
    if asked_policy(query).isolated:
        shown = settings_for(scene, query.cache, asked_policy(query))
    values = {name: _parameter(query, name) for name in _PARAMETERS if name in query.given}
    return shown.changed(**values)


def _parameter(query: Query, name: str) -> object:
    value = query.given[name]
    # Arithmetic in a formula may give a whole number as a float.
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return PARAMETERS[name].checked(value)


def _replay(query: Query) -> PolicyReplay:
    policy = asked_policy(query)
    taken = policy.only(_settings(query))
    return query.cache.get(
        f"Running {policy.title}", PolicyReplay.build, query.gap_index, policy, taken
    )


def current_step(query: Query) -> PolicyStep:
    return steps_of(query.cache, _replay(query), query.t, query.t)[0]


def _contents(query: Query) -> Pages:
    return query.labels(current_step(query).held)


def _rivals(query: Query) -> list[Query]:
    """The same question under each policy that might be taken for this one."""
    own = asked_policy(query)
    if len(query.trace) > SHORT_TRACE:
        return []
    others = [policy for policy in STANDARD if policy is not own and not policy.controller]
    return [
        query.using(policy=policy.name)
        for policy in others
        if policy.fixed_space == own.fixed_space
    ]


def _rival_victims(query: Query) -> Iterator[tuple[str, int, tuple[Mark, ...]]]:
    """What LRU, FIFO and OPT would take from the memory as it stands: name, page and marks."""
    step = current_step(query)
    t = query.t
    held = list({*step.held, *step.evicted} - {step.page})

    ages = query.gap_index.ages(t - 1)
    least_recent = max(held, key=lambda page: ages[page])
    yield "lru", least_recent, (Mark(t - int(ages[least_recent])),)

    recent_steps = steps_of(query.cache, _replay(query), max(1, t - SHORT_TRACE), t)
    loaded_at = {earlier.page: earlier.t for earlier in recent_steps if earlier.fault}
    loaded_long_ago = [page for page in held if page not in loaded_at]
    if len(loaded_long_ago) <= 1:
        oldest = min(held, key=lambda page: loaded_at.get(page, 0))
        yield "fifo", oldest, (Mark(loaded_at.get(oldest, 0)),)

    if t + SHORT_TRACE >= len(query.trace):
        future = query.trace.references[t:].tolist()
        next_use = {page: future.index(page) if page in future else NEVER for page in held}
        furthest = max(next_use.values())
        yield from (("opt", page, ()) for page in held if next_use[page] == furthest)


def _wrong_victims(query: Query) -> Iterator[tuple[int, Slip]]:
    """Each page that another policy's rule would replace, with the slip of choosing it."""
    own = asked_policy(query)
    if not (own.fixed_space and current_step(query).evicted):
        return
    for name, page, marks in _rival_victims(query):
        if name != own.name:
            title = POLICIES[name].title
            reply = (
                f"That removes page {query.trace.labels[page]}, as {title} would. {rule_of(query)}"
            )
            yield page, Slip(f"{title}'s victim", query.labels([page]), reply, marks)


def rule_of(query: Query) -> str:
    """The policy's rule, as a whole sentence."""
    title = asked_policy(query).title
    first, _, rest = asked_policy(query).rule.partition(" ")
    if first.istitle() and first.endswith("s"):
        # The rule begins with a verb, and so needs a subject.
        subject = title if title.isupper() else f"The {title.lower()} policy"
        return f"{subject} {first.lower()} {rest}"
    return f"{title}'s rule: {first.lower() if first.istitle() else first} {rest}"


def _coach_victim(query: Query) -> Coaching:
    step = current_step(query)
    return Coaching(
        (rule_of(query),),
        step.reason,
        tuple(slip for _, slip in _wrong_victims(query)),
        tuple(query.labels([page]) for page in step.tied),
    )


def _coach_contents(query: Query) -> Coaching:
    step = current_step(query)
    everything = query.labels([*step.held, *step.evicted])
    slips = [
        replace(slip, value=everything - query.labels([page]))
        for page, slip in _wrong_victims(query)
    ]
    if own_slips := _CONTENTS_SLIPS.get(asked_policy(query).name):
        slips += own_slips(query)
    if step.fault:
        reply = "You left out the reference being made now: its page is brought in."
        before = everything - query.labels([step.page])
        slips.append(Slip(LEFT_OUT, before, reply, (Mark(query.t),)))
    slips.append(Slip("nothing removed", everything, f"A page has to leave. {rule_of(query)}"))
    return Coaching(
        (rule_of(query), f"Page {query.label} is {'not' if step.fault else 'already'} in memory."),
        step.reason,
        tuple(slips),
        tuple(everything - query.labels([page]) for page in step.tied),
    )


def _coach_fault(query: Query) -> Coaching:
    reply = f"Look at what is in memory just before page {query.label} is used."
    wrong = Slip("", not current_step(query).fault, reply, (Mark(query.t),))
    return Coaching(
        ("A reference faults if its page is not held.",), current_step(query).reason, (wrong,)
    )


def _replacements(query: Query) -> int:
    replacements = current_step(query).totals.replacements
    if replacements is None:
        name = asked_policy(query).name
        raise InputError(f"{name} has no fixed frames, so it counts no replacements")
    return replacements


def _rival_counts(query: Query, total: Callable[[Query], int]) -> list[Slip]:
    slips = []
    for rival in _rivals(query):
        whose = f"{asked_policy(rival).title}'s count"
        slips.append(Slip(whose, total(rival), f"That is {whose}."))
    return slips


def _faults(query: Query) -> int:
    return current_step(query).totals.faults


def _coach_faults(query: Query) -> Coaching:
    totals = current_step(query).totals
    slips = []
    title = asked_policy(query).title
    explanation = f"{title} has {count(totals.faults, 'fault')}, first uses included."
    if totals.replacements is not None:
        reply = "That is the number of replacements. Filling an empty frame is a fault too."
        slips.append(Slip("replacements instead of faults", totals.replacements, reply))
    slips.append(Slip(FIRST_USES, totals.faults - first_uses(query), "First uses are faults too."))
    slips += _rival_counts(query, _faults)
    slips.append(
        Slip("hits instead of faults", query.t - totals.faults, "That is the number of hits.")
    )
    clues = (rule_of(query), "Every first use is a fault.")
    return Coaching(clues, explanation, tuple(slips), working=_faults_so_far(query))


def _faults_so_far(query: Query) -> tuple[str, ...]:
    return tuple(
        f"After time {part.t}, memory holds {show(_contents(part))}, with "
        f"{count(_faults(part), 'fault')} so far. Go on from there."
        for part in query.part_way()
    )


def _coach_replacements(query: Query) -> Coaching:
    reply = "That is the number of faults. One that finds an empty frame replaces nothing."
    slip = Slip("faults instead of replacements", _faults(query), reply)
    slips = (slip, *_rival_counts(query, _replacements))
    return Coaching((rule_of(query),), slips=slips, working=_faults_so_far(query))


def _step_field(name: str, lacking: str) -> Quantity:
    """A field of the policy's step that only some policies have."""

    def value(query: Query) -> Value:
        field: frozenset[int] | float | None = getattr(current_step(query), name)
        if field is None:
            raise InputError(f"{asked_policy(query).name} has no {lacking} at t={query.t}")
        return query.labels(field) if isinstance(field, frozenset) else field

    return Quantity(TAKES, value, lambda query: Coaching((rule_of(query),)))


def _parameter_value(name: str) -> Quantity:
    return Quantity("", lambda query: _settings(query).value(PARAMETERS[name]))


QUANTITIES = {
    # A quantity below takes the place of a parameter with its name, as `bits` does.
    **{name: _parameter_value(name) for name in _PARAMETERS},
    "policy": Quantity("", lambda query: asked_policy(query).name),
    "contents": Quantity(TAKES, _contents, _coach_contents),
    "held": Quantity(TAKES, lambda query: len(current_step(query).held)),
    "fault": Quantity(TAKES, lambda query: current_step(query).fault, _coach_fault),
    "victim": Quantity(
        TAKES, lambda query: query.labels(current_step(query).evicted), _coach_victim
    ),
    "faults": Quantity(TAKES, _faults, _coach_faults),
    "replacements": Quantity(TAKES, _replacements, _coach_replacements),
    "fault_rate": Quantity(TAKES, lambda query: _faults(query) / query.t),
    "mean_held": Quantity(TAKES, lambda query: current_step(query).totals.mean_size),
    "bits": _step_field("bits", "use bits"),
    "reading": _step_field("reading", "reading of the use bits"),
    "allowance": _step_field("allowance", "controller"),
    "rate": _step_field("rate", "measured rate"),
}
