"""`wstui worksheet`: a question sheet for each student, with its worked answers in another file."""

import argparse
import os
from pathlib import Path

from wstui.cli.flags import a_whole, checked
from wstui.cli.output import with_progress
from wstui.course.practice.topics import TOPICS, topics_named
from wstui.course.practice.worksheets import STYLES, answer_sheet, make_sheets, question_sheet
from wstui.render.export import SUFFIXES
from wstui.util.errors import InputError
from wstui.util.storage import save_text
from wstui.util.text import count, printable

EXAMPLES = (
    "wstui worksheet --seed 7 --variants 30",
    "wstui worksheet --seed 7 --variants 4 --topic lru,fifo,clock --questions 6 --format latex",
)
_WRITERS = {"questions": question_sheet, "answers": answer_sheet}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--seed", type=a_whole("the seed", 0), default=1, metavar="N", help="default: 1")
    add("--variants", type=a_whole("variants", 1, 500), default=1, metavar="K", help="students")
    add("--questions", type=a_whole("questions", 1, 50), default=8, metavar="N", help="default: 8")
    add(
        "--topic",
        type=checked(topics_named),
        default=TOPICS,
        metavar="LIST",
        help="any that wstui practice --list names (default: all)",
    )
    add("--format", choices=list(STYLES), help="default: both")
    add("-o", "--output", type=Path, metavar="FOLDER", help="default: worksheet-SEED")
    add("--force", action="store_true", help="overwrite files that are there")


def run(arguments: argparse.Namespace) -> int:
    folder: Path = arguments.output or Path(f"worksheet-{arguments.seed}")
    if folder == Path("-"):
        raise InputError("sheets and answers are separate files, so -o needs a folder")
    formats = [arguments.format] if arguments.format else list(STYLES)
    files = {
        folder / kind / f"{kind}-{variant:03}{SUFFIXES[format]}": (kind, variant, format)
        for kind in _WRITERS
        for variant in range(1, arguments.variants + 1)
        for format in formats
    }
    existing = next(filter(os.path.lexists, files), None)
    if existing and not arguments.force:
        raise InputError(f"{existing} already exists: give another -o, or --force to overwrite it")
    work = make_sheets(arguments.seed, arguments.variants, arguments.topic, arguments.questions)
    sheets = with_progress("Setting questions", work)
    for kind in _WRITERS:
        try:
            (folder / kind).mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"cannot make {folder / kind}: {error.strerror}") from error
    for path, (kind, variant, format) in files.items():
        save_text(path, _WRITERS[kind](sheets[variant - 1], STYLES[format]), arguments.force)
    what = f"{count(arguments.variants, 'sheet')} of {count(arguments.questions, 'question')}"
    where = f"{folder / 'questions'}, and the worked answers in {folder / 'answers'}"
    print(printable(f"Wrote {what} in {where}."))
    return 0
