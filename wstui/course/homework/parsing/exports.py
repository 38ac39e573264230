"""Turns wstui's exports as JSON, LaTeX and SVG back into text with tabs between the cells.

The other formats are text already. A LaTeX table that was written by hand is read too.
"""

import html
import json
import re
from collections.abc import Iterator
from typing import Any

from wstui.course.homework.answers import Problem
from wstui.render.export.latex_text import SYMBOLS
from wstui.render.glyphs import KEPT
from wstui.util.errors import InputError

_FROM_LATEX = {command: glyph for glyph, command in SYMBOLS.items()} | {r"${\bullet}$": "•"}
_LATEX_SYMBOL = re.compile("|".join(map(re.escape, sorted(_FROM_LATEX, key=len, reverse=True))))
_LATEX_TABLE = re.compile(r"\\begin\{(?:tabular|longtable|array)\}(?:\[\w\])?")
_LATEX_TITLE = re.compile(r"\\medskip\\textbf\{(.*)\}\\par")
_SVG_ELEMENT = re.compile(r"<(text|line) ([^<>]*)>(?:([^<>]*)</text>)?")
# A cell's text sits this far below the middle of its row.
_SVG_BASELINE = 4.5


def as_plain_text(problem: Problem, text: str) -> str:
    """Any other text is returned as it is. Raises InputError for an export that has no answer."""
    if re.match(r'\s*\[?\s*\{\s*"', text):
        return _from_json(problem, text)
    if _LATEX_TABLE.search(text):
        return "\n".join(_from_latex(text))
    if re.match(r"\s*(?:<\?xml[^<>]*>\s*)?<svg", text):
        return "\n".join(_from_svg(text))
    return text


def _from_json(problem: Problem, text: str) -> str:
    try:
        data = json.loads(text)
        if isinstance(data, dict) and "rows" in data:
            data = _own_row(problem, data["rows"])
        if isinstance(data, dict) and "steps" not in data:
            return f"{data['faults']:d} faults, {data.get('write_backs', 0):d} write-backs"
        steps = data["steps"] if isinstance(data, dict) else data
        return "\n".join(["t\treference\tset\tfault\tsize", *map(_json_step, steps)])
    except InputError:
        raise
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise InputError(
            "the answer looks like JSON, but not like what `grid` or `faults` writes"
        ) from None


def _own_row(problem: Problem, rows: list[dict[str, Any]]) -> dict[str, Any]:
    """Of several runs, the one that has this problem's policy and settings."""
    if len(rows) == 1:
        return rows[0]
    wanted = {"policy": problem.policy.name, **problem.policy.values(problem.settings)}
    for row in rows:
        if wanted.items() <= row.items():
            return row
    raise InputError(f"the answer has several runs, and none of them is {problem.title}")


def _json_step(step: dict[str, Any]) -> str:
    held = step["frames"] if "frames" in step else step["working_set"]
    pages = " ".join(str(page) for page in held if page is not None)
    fault = step.get("fault", step.get("missing"))
    mark = {True: "F", False: "H", None: ""}[fault]
    return f"{step['t']}\t{step.get('page', '')}\t{{{pages}}}\t{mark}\t{step.get('size', '')}"


def _from_latex(text: str) -> Iterator[str]:
    text = re.sub(r"(?<!\\)%.*", "", text)
    before, *tables = _LATEX_TABLE.split(text)
    for table in tables:
        yield from map(_latex_cell, _LATEX_TITLE.findall(before))
        yield ""
        body, _, before = _after_first_group(table).partition(r"\end{")
        for row in body.split(r"\\"):
            if "&" in row:
                yield "\t".join(map(_latex_cell, re.split(r"(?<!\\)&", row)))
        yield ""


def _after_first_group(text: str) -> str:
    """What follows a table's {l|cc}, which may have braces inside it."""
    depth = 0
    for place, character in enumerate(text):
        if character == "{":
            depth += 1
        elif character == "}":
            depth -= 1
            if depth == 0:
                return text[place + 1 :]
    return ""


def _latex_cell(cell: str) -> str:
    cell = _LATEX_SYMBOL.sub(lambda match: _FROM_LATEX[match[0]], cell)
    cell = re.sub(r"\\(?:cline|cellcolor|color|textcolor)\{[^{}]*\}", "", cell)
    cell = re.sub(r"\\(?:times|ast|star)\b", "x", cell).replace(r"\checkmark", "✓")
    return " ".join(re.sub(r"\\[a-zA-Z]+|[${}\\]", "", cell).split())


def _from_svg(text: str) -> Iterator[str]:
    """The picture has no rows, only things at places. Those at one height make a row."""
    rows: dict[int, dict[float, str]] = {}
    kept: list[tuple[float, int]] = []
    try:
        for tag, attributes, words in _SVG_ELEMENT.findall(text):
            at = dict(re.findall(r'(\w+)="([^"]*)"', attributes))
            if tag == "text":
                height = round(float(at["y"]) - _SVG_BASELINE)
                rows.setdefault(height, {})[float(at["x"])] = html.unescape(words)
            elif at["y1"] == at["y2"]:
                kept.append(((float(at["x1"]) + float(at["x2"])) / 2, round(float(at["y1"]))))
    except (ValueError, KeyError, OverflowError):
        raise InputError("the answer is a picture, but not one of wstui's tables") from None
    # A page that is kept is drawn as a line through the middle of its row.
    for x, height in kept:
        if height in rows:
            rows[height][x] = KEPT
    heading: dict[float, str] = {}
    for height in sorted(rows):
        row = rows[height]
        if row[min(row)] in ("t", "policy") or len(row) == 1:
            heading = row
            yield ""
        # An empty cell is not drawn, so the heading says where the columns are.
        cells = [row.get(x, "") for x in sorted({*heading, *row})]
        yield "\t".join(cells)
