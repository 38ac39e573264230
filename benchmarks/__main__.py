"""Prints the table in docs/benchmark.md."""

import argparse
import compileall
import warnings
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import wstui
from benchmarks import blame, curve, machine, policies, screen, traces, watch

PARTS = ("screen", "curve", "policies", "machine", "watch", "blame", "classroom")


def rows(arguments: argparse.Namespace, folder: Path) -> Iterator[tuple[str, float, str, str]]:
    parts = arguments.only or PARTS
    files = traces.make(folder, arguments.trace) if {"screen", "curve"} & {*parts} else {}
    longest = {kind: lengths[max(lengths)] for kind, lengths in files.items()}
    if "screen" in parts:
        yield from screen.measure(longest)
    if "curve" in parts:
        for kind, lengths in files.items():
            yield from curve.measure(kind, lengths)
        if not arguments.trace:
            yield from curve.measure_layout(folder / traces.RECORDING, longest["real"])
    if "policies" in parts:
        yield from policies.measure(folder)
    if "machine" in parts:
        yield from machine.measure()
    if "watch" in parts:
        yield from watch.measure()
    if "blame" in parts:
        yield from blame.measure(folder)
    if "classroom" in parts:
        warnings.filterwarnings("ignore", module="asyncssh")
        from benchmarks import classroom

        yield from classroom.measure()
    if "soak" in parts:
        yield from machine.soak(minutes=10)


def is_missed(value: float, target: str) -> bool:
    sign, _, limit = target.partition(" ")
    if sign == "≥":
        return value < float(limit)
    return sign == "≤" and value > float(limit)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks")
    parser.add_argument("--only", nargs="+", choices=(*PARTS, "soak"), help="default: all but soak")
    parser.add_argument("--trace", type=Path, help="a real trace, instead of recording one")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="keep the traces for next time")
    arguments = parser.parse_args()
    # As pip would. An editable install may have no bytecode, which would be timed too.
    compileall.compile_dir(Path(wstui.__file__).parent, quiet=1)
    print("| Measure | Result | Target |\n|---|---|---|")
    with TemporaryDirectory() as scratch:
        folder = arguments.keep or Path(scratch)
        folder.mkdir(exist_ok=True)
        for name, value, unit, target in rows(arguments, folder):
            missed = is_missed(value, target)
            result = f"{value:,.{0 if value >= 100 or not value else 2}f} {unit}"
            print(f"| {name} | {result} | {target}{', **missed**' * missed} |", flush=True)


if __name__ == "__main__":
    main()
