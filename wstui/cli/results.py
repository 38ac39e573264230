"""`wstui results`: what the students of a class with a roster did."""

import argparse
from contextlib import closing
from pathlib import Path

from wstui.cli.flags import add_output
from wstui.cli.output import add_format, emit, notify, save_output
from wstui.gradebook.report import ClassReport
from wstui.gradebook.store import Store
from wstui.render.export import write_table
from wstui.render.glyphs import ascii_only
from wstui.util.errors import InputError
from wstui.util.text import count

EXAMPLES = (
    "wstui results class                 who did what, and the commonest slips",
    "wstui results class -o marks.csv    a row for each student, for a gradebook",
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("folder", type=Path, metavar="FOLDER", help="the one that was given to serve --results")
    add_output(parser, "write the gradebook to this CSV file")
    add_format(parser, "text", "json", "csv", "markdown")


def run(arguments: argparse.Namespace) -> int:
    with closing(Store(arguments.folder)) as store:
        report = ClassReport(store)
        if arguments.output and arguments.output.resolve() == store.path.resolve():
            raise InputError(f"{store.path} holds the results, so choose another name for -o")
    if arguments.output:
        return _save(arguments, report)
    data = {
        "students": [summary._asdict() for summary in report.summaries],
        "slips": [slip._asdict() for slip in report.slips],
    }
    if arguments.format in ("json", "csv"):
        return emit(arguments, data, report.gradebook)
    emit(arguments, data, report.students_table)
    if report.slips:
        print()
        emit(arguments, data, report.slips_table)
    return 0


def _save(arguments: argparse.Namespace, report: ClassReport) -> int:
    if arguments.format not in ("text", "csv"):
        raise InputError(f"-o writes CSV. For {arguments.format}, leave -o out and redirect it")
    with ascii_only(arguments.ascii):
        text = write_table(report.gradebook(), "csv")
    # Without the mark of UTF-8, Excel would garble any name with an accent.
    save_output(arguments, text if text.isascii() else "\ufeff" + text)
    notify(f"Wrote {count(len(report.summaries), 'student')} to {arguments.output}.")
    return 0
