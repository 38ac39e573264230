"""--m1 and --m2, the controllers' band."""

import argparse

from wstui.cli.flags import a_real
from wstui.cli.output import notify


def add_band(parser: argparse.ArgumentParser, m1: str, m2: str) -> None:
    """`m1` and `m2` say what each is when it is left out."""
    for name, about in (
        ("m1", f"above this rate an adaptive policy allows more (default: {m1})"),
        ("m2", f"below this it allows less (default: {m2})"),
    ):
        parser.add_argument(f"--{name}", type=a_real(name), metavar="RATE", help=about)


def mention_reach(m1: float) -> None:
    """A band beyond every rate is one way to hold a controller still, but may be a slip."""
    if m1 > 1:
        notify(f"No rate is above 1, so m1 = {m1:g} never allows more. A percentage needs its %.")
