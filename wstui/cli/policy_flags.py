"""The flags that choose policies and set their parameters, for every command that runs one.

Each parameter that a policy declares gets a flag here, so a new one needs no change to a command:

    add_parameter_flags(parser)                     in `add_arguments`
    add_own_parameter_flags(parser, words)          in `add_late_arguments`
    values = given_values(arguments, policies)      in `run`
"""

import argparse
from collections.abc import Collection, Iterable, Sequence
from itertools import pairwise
from typing import Any

from wstui.cli.flags import checked
from wstui.cli.output import notify, with_progress
from wstui.model.index import GapIndex
from wstui.model.trace import Trace
from wstui.policies.defaults import MEASURED, suggested, unmeasured
from wstui.policies.info import PolicyInfo
from wstui.policies.names import names_a_file
from wstui.policies.own.loading import load_policy
from wstui.policies.own.source import PolicySource
from wstui.policies.parameters import SHARED, Parameter, Value, format_value
from wstui.policies.registry import PARAMETERS, POLICIES, policy_named
from wstui.policies.settings import PolicySettings
from wstui.util.errors import InputError
from wstui.util.text import join_words
from wstui.util.units import split_list

ALL = "all"
# In `arguments`, a parameter's name follows this, so that it cannot clash with another flag's.
_PREFIX = "parameter_"


def parse_policy(text: str) -> PolicyInfo:
    """A built-in name, or a file such as `mine.py`, which is run."""
    text = text.strip()
    return load_policy(PolicySource.read(text)) if names_a_file(text) else policy_named(text)


def split_names(text: str) -> list[str]:
    names = [name.strip() for name in split_list(text)]
    if [name.lower() for name in names] == [ALL]:
        return list(POLICIES)
    return names


def parse_policies(text: str) -> list[PolicyInfo]:
    """Names and files with commas between them, or `all`."""
    return list(dict.fromkeys(map(parse_policy, split_names(text))))


def add_policy_flag(parser: argparse.ArgumentParser, default: str, several: bool = False) -> None:
    """`default` says what happens without it."""
    choices = f"{', '.join(POLICIES)}, or a file of your own, such as mine.py"
    parser.add_argument(
        "--policy",
        metavar="LIST" if several else "NAME",
        help=f"{'all, or any' if several else 'one'} of {choices} (default: {default})",
    )


def add_parameter_flags(parser: argparse.ArgumentParser, without: Collection[str] = ()) -> None:
    """A flag for each built-in parameter, other than those that the command adds for itself."""
    group = parser.add_argument_group("the policies' parameters")
    for name, parameter in PARAMETERS.items():
        if name not in without:
            _add_parameter_flag(group, parameter, f"for {takers(name)}: {parameter.help}")


def add_own_parameter_flags(parser: argparse.ArgumentParser, words: Sequence[str]) -> None:
    """A flag for each parameter of the policy files that are named after --policy."""
    for name in policy_files_in(words):
        add_flags_of(parser, parse_policy(name))


def policy_files_in(words: Sequence[str]) -> list[str]:
    """The files that --policy names, found before the command line can be parsed."""
    words = words[: words.index("--")] if "--" in words else words
    texts = [word.removeprefix("--policy=") for word in words if word.startswith("--policy=")]
    texts += [word for flag, word in pairwise(words) if flag == "--policy"]
    return [name for text in texts for name in split_names(text) if names_a_file(name)]


def add_flags_of(parser: argparse.ArgumentParser, policy: PolicyInfo) -> None:
    """A flag for each of a policy's parameters that has none yet."""
    destinations = {action.dest for action in parser._actions}
    for parameter in policy.parameters:
        if parameter.name in SHARED or _PREFIX + parameter.name in destinations:
            continue
        try:
            _add_parameter_flag(parser, parameter, f"for {policy.name}: {parameter.help}")
        except argparse.ArgumentError:
            raise InputError(
                f"{policy.name} has a parameter called {parameter.name}, but {parameter.flag} "
                "already means something else. Give the parameter another name"
            ) from None


def _add_parameter_flag(
    parser: "argparse._ActionsContainer", parameter: Parameter[Any], help: str
) -> None:
    flags = ("-T", "--window") if parameter.name == "window" else (parameter.flag,)
    shared = parameter.name in SHARED
    default = "one that suits the source" if shared else format_value(parameter.default)
    options: dict[str, Any] = {
        "dest": _PREFIX + parameter.name,
        "help": f"{help} (default: {default})".replace("%", "%%"),
    }
    if parameter.default is False:
        options.update(action="store_const", const="yes")
    else:
        options.update(metavar=_metavar(parameter))
        if shared:
            options.update(type=checked(lambda text: _if_allowed(parameter, text)))
    parser.add_argument(*flags, **options)


def _if_allowed(parameter: Parameter[Any], text: str) -> str:
    parameter.parse(text)
    return text


def _metavar(parameter: Parameter[Any]) -> str:
    if isinstance(parameter.default, bool):
        return "yes|no"
    if isinstance(parameter.default, str):
        return "|".join(parameter.choices) or "TEXT"
    if parameter.name in ("m1", "m2"):
        return "RATE"
    return "N" if isinstance(parameter.default, int) else "X"


def takers(name: str) -> str:
    """The built-in policies that have a parameter."""
    if name == "frames":
        return "policies with fixed space"
    return join_words([policy.name for policy in POLICIES.values() if name in policy.takes])


def typed_values(arguments: argparse.Namespace) -> dict[str, str]:
    """The text of each parameter's flag that was given, by the parameter's name."""
    return {
        name.removeprefix(_PREFIX): text
        for name, text in vars(arguments).items()
        if name.startswith(_PREFIX) and text is not None
    }


def given_values(arguments: argparse.Namespace, policies: Iterable[PolicyInfo]) -> dict[str, Value]:
    """The parameters that flags set. Raises InputError for a value that a policy cannot take."""
    taken = [parameter for policy in policies for parameter in policy.parameters]
    values = {}
    for name, text in typed_values(arguments).items():
        parameters = [parameter for parameter in taken if parameter.name == name]
        if not parameters and name in PARAMETERS:
            parameters = [PARAMETERS[name]]
        for parameter in parameters:
            values[name] = parameter.parse(text)
    return values


def unused(names: Iterable[str], policies: Sequence[PolicyInfo]) -> list[str]:
    """Those of the parameters that none of the policies has."""
    return [name for name in names if not any(name in policy.takes for policy in policies)]


def left_out(given: Collection[str], policies: Sequence[PolicyInfo]) -> list[str]:
    """The parameters that will be chosen to suit the trace."""
    missing = [name for name in SHARED if name not in given]
    return [name for name in missing if name not in unused(missing, policies)]


def needs_measuring(left_out: Iterable[str]) -> bool:
    """Whether choosing these parameters takes a gap index, and a pass over the trace."""
    return any(name in MEASURED for name in left_out)


def suited_settings(
    trace: Trace, gap_index: GapIndex | None, left_out: Iterable[str]
) -> PolicySettings:
    """The settings that suit a trace. There must be a gap index if they need measuring."""
    if gap_index and needs_measuring(left_out):
        return with_progress("Measuring", suggested(gap_index))
    return unmeasured(trace)


def as_flags(names: Iterable[str], settings: PolicySettings) -> str:
    """'--frames 3 -T 4'."""
    parameters = [SHARED[name] for name in names]
    return " ".join(f"{each.flag} {format_value(settings.value(each))}" for each in parameters)


def mention_unused(names: Iterable[str], policies: Sequence[PolicyInfo]) -> None:
    for name in unused(names, policies):
        if name in PARAMETERS:
            flag = PARAMETERS[name].flag
            notify(f"{flag} is only for {takers(name)}, so it changes nothing here.")


def mention_reach(m1: float) -> None:
    """A band beyond every rate is one way to hold a controller still, but may be a slip."""
    if m1 > 1:
        notify(f"No rate is above 1, so m1 = {m1:g} never allows more. A percentage needs its %.")
