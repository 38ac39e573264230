"""`wstui info`: how a source is read."""

import argparse

from wstui.cli.output import add_format, emit
from wstui.cli.source import add_source, read_source
from wstui.model.windows import default_window
from wstui.render.table import Cell, Table

EXAMPLES = ("wstui info 0172327103", "wstui info run.csv --column address --page-size 4K")
_FIRST = 8


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_source(parser)
    add_format(parser, "text", "json", "csv", "markdown", "latex")


def run(arguments: argparse.Namespace) -> int:
    reading = read_source(arguments)
    trace = reading.trace
    first_pages = [trace.labels[page] for page in trace.references[:_FIRST]]
    facts: dict[str, Cell] = {
        "format": reading.format,
        "references": len(trace),
        "pages": trace.page_count,
        "page_size": trace.page_size,
        "skipped_lines": reading.skipped_lines,
        "first_skipped": reading.first_skipped or None,
        "title": trace.title or None,
        "window": default_window(trace),
        "history": len(trace.history),
        "localities": len({stay.locality.name for stay in trace.path}),
    }

    def table() -> Table:
        if arguments.format == "csv":
            return Table(list(facts), [list(facts.values())])
        rows = [[name.replace("_", " "), str(value)] for name, value in facts.items() if value]
        rows.append(["begins", " ".join(first_pages) + " ..." * (len(trace) > _FIRST)])
        return Table(["read as", reading.summary], rows, notes=[trace.note] if trace.note else [])

    extras = {"summary": reading.summary, "first_pages": first_pages, "notices": reading.notices}
    return emit(arguments, {**facts, **extras}, table)
