"""`wstui info`: how a source is read, so that a misreading can be seen before it matters."""

import argparse

from wstui.cli.output import add_format, emit
from wstui.cli.source import add_source, read_source
from wstui.model.windows import default_window
from wstui.readers.result import count_writes
from wstui.render.table import Cell, Table

EXAMPLES = ("wstui info 0172327103", "wstui info run.csv --column address --page-size 4K")
_PAGES_SHOWN = 8


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_source(parser)
    add_format(parser, "text", "json", "csv", "markdown", "latex")


def run(arguments: argparse.Namespace) -> int:
    result = read_source(arguments)
    trace = result.trace
    first_pages = [trace.labels[page] for page in trace.references[:_PAGES_SHOWN]]
    facts: dict[str, Cell] = {
        "format": result.format,
        "references": len(trace),
        "pages": trace.page_count,
        "page_size": trace.page_size,
        "skipped_lines": result.skipped_lines,
        "first_skipped": result.first_skipped or None,
        "title": trace.title or None,
        "window": default_window(trace),
        "history": len(trace.history),
        "localities": len({stay.locality.name for stay in trace.path}),
        "writes": count_writes(trace),
    }

    def table() -> Table:
        if arguments.format == "csv":
            return Table(list(facts), [list(facts.values())])
        rows = [[name.replace("_", " "), str(value)] for name, value in facts.items() if value]
        ending = " ..." if len(trace) > _PAGES_SHOWN else ""
        rows.append(["begins", " ".join(first_pages) + ending])
        return Table(["read as", result.summary], rows, notes=[trace.note] if trace.note else [])

    extras = {"summary": result.summary, "first_pages": first_pages, "notices": result.notices}
    return emit(arguments, {**facts, **extras}, table)
