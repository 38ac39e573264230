"""`wstui worksheet`: homework with different numbers for each student, on paper or as a bank."""

import argparse
import os
import secrets
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple, TypeAlias

from wstui.cli.flags import a_whole, add_output, checked
from wstui.cli.output import exists_error, notify, with_progress
from wstui.course.practice.topics import WORKSHEET_TOPICS, topics_named
from wstui.course.worksheets import gift, qti
from wstui.course.worksheets.bank import Group, question_groups
from wstui.course.worksheets.printed import DEFAULT_TITLE, STYLES, answer_sheet, question_sheet
from wstui.course.worksheets.sheets import Sheet, answer_key, make_sheets
from wstui.render.export import SUFFIXES, write_table
from wstui.util.errors import InputError
from wstui.util.storage import saving
from wstui.util.text import count, printable

EXAMPLES = (
    'wstui worksheet --secret --variants 30 --title "Homework 3"',
    "wstui worksheet --secret --variants 20 --topic lru,fifo,clock --format gift",
    "wstui worksheet --seed 7 --variants 4 --questions 6 --format latex",
)
_PRINTERS = {"questions": question_sheet, "answers": answer_sheet}
# Eighteen digits are far too many to guess by trying them all.
_SECRET_SEEDS = range(10**17, 10**18)
_LONGEST_TITLE = 120

# What to write in a file, once the questions have been set.
Contents: TypeAlias = Callable[[Sequence[Sheet]], bytes]


class _BankFormat(NamedTuple):
    write: Callable[[str, Sequence[Group]], bytes]
    suffix: str
    imported_by: str


_BANKS = {
    "gift": _BankFormat(gift.write_bank, ".gift", "Moodle"),
    "qti": _BankFormat(qti.write_bank, ".zip", "Canvas"),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    seeds = parser.add_mutually_exclusive_group()
    seeds.add_argument(
        "--secret",
        action="store_true",
        help="draw a seed that nobody can guess, and keep it only with the answers",
    )
    seeds.add_argument(
        "--seed",
        type=a_whole("the seed", 0),
        metavar="N",
        help="the same seed gives the same questions (default: 1)",
    )
    add = parser.add_argument
    add(
        "--variants",
        type=a_whole("variants", 1, 500),
        default=1,
        metavar="N",
        help="how many different sheets (default: 1)",
    )
    add(
        "--questions",
        type=a_whole("questions", 1, 50),
        default=8,
        metavar="N",
        help="how many questions each sheet has (default: 8)",
    )
    add(
        "--topic",
        type=checked(lambda text: topics_named(text, WORKSHEET_TOPICS)),
        default=WORKSHEET_TOPICS,
        metavar="LIST",
        help="any of those in wstui practice --list (default: all, meaning the first "
        f"{len(WORKSHEET_TOPICS)})",
    )
    add(
        "--title",
        type=checked(_title),
        default=DEFAULT_TITLE,
        help="the heading of each sheet (default: %(default)s)",
    )
    add(
        "--format",
        choices=[*STYLES, *_BANKS],
        help="gift is a question bank for Moodle, and qti for Canvas (default: markdown and latex)",
    )
    add_output(
        parser,
        "where to write them; a bank may be a .gift or .zip file instead "
        "(default: worksheet-SEED, or worksheet-secret)",
        metavar="FOLDER",
    )


def _title(text: str) -> str:
    title = " ".join(text.split())
    if not 0 < len(title) <= _LONGEST_TITLE:
        raise InputError(f"the title must have 1 to {_LONGEST_TITLE} characters, not {len(title)}")
    return printable(title)


def run(arguments: argparse.Namespace) -> int:
    seed = 1 if arguments.seed is None else arguments.seed
    output: Path = arguments.output or Path(f"worksheet-{'secret' if arguments.secret else seed}")
    if arguments.secret:
        seed = secrets.choice(_SECRET_SEEDS)
    if output == Path("-"):
        raise InputError("a worksheet is written to files, so -o needs a folder")

    format = arguments.format or _bank_format_of(output)
    files = _files(output, format, arguments)
    is_one_file = output in files
    seed_file = Path(f"{output}.seed.txt") if is_one_file else output / "answers" / "seed.txt"
    if arguments.secret:
        # First, so that no sheet is ever written whose seed is lost.
        files = {seed_file: lambda _: f"{seed}\n".encode(), **files}
    existing = next(filter(os.path.lexists, files), None)
    if existing and not arguments.force:
        raise exists_error(existing)

    work = make_sheets(seed, arguments.variants, arguments.topic, arguments.questions)
    sheets = with_progress("Setting questions", work)
    for path, contents in files.items():
        _save(path, contents(sheets), arguments.force, private=path == seed_file)

    print(printable(_summary(output, format, arguments)))
    if not is_one_file and format not in _BANKS:
        _warn_of_older_sheets(output, files)
    if arguments.secret:
        notify(f"The secret seed is in {seed_file}. Keep it with the answers.")
    else:
        notify(
            "Anyone who guesses the seed can regenerate these answers with wstui. "
            "--secret draws a seed that cannot be guessed."
        )
    return 0


def _bank_format_of(output: Path) -> str | None:
    suffix = output.suffix.lower()
    return next((name for name, bank in _BANKS.items() if bank.suffix == suffix), None)


def _bank_file(output: Path, format: str) -> Path:
    named = _bank_format_of(output)
    if named and named != format:
        raise InputError(f"a {format} bank is a {_BANKS[format].suffix} file, not {output.name}")
    return output if named else output / f"bank{_BANKS[format].suffix}"


def _files(output: Path, format: str | None, arguments: argparse.Namespace) -> dict[Path, Contents]:
    files: dict[Path, Contents] = {}
    if format in _BANKS:
        files[_bank_file(output, format)] = partial(_bank, format, arguments.title)
    else:
        for style in [format] if format else STYLES:
            for kind in _PRINTERS:
                for variant in range(1, arguments.variants + 1):
                    path = output / kind / f"{kind}-{variant:03}{SUFFIXES[style]}"
                    files[path] = partial(_printed, kind, style, arguments.title, variant)
    if output not in files:
        files[output / "answers" / "key.csv"] = _key
    return files


def _bank(format: str, title: str, sheets: Sequence[Sheet]) -> bytes:
    return _BANKS[format].write(title, question_groups(sheets))


def _printed(kind: str, style: str, title: str, variant: int, sheets: Sequence[Sheet]) -> bytes:
    return _PRINTERS[kind](sheets[variant - 1], STYLES[style], title).encode()


def _key(sheets: Sequence[Sheet]) -> bytes:
    return write_table(answer_key(sheets), "csv").encode()


def _save(path: Path, contents: bytes, overwrite: bool, private: bool) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make {path.parent}: {error.strerror}") from error
    with saving(path, overwrite, mode=0o600 if private else 0o666) as file:
        file.write(contents)


def _summary(output: Path, format: str | None, arguments: argparse.Namespace) -> str:
    questions = count(arguments.questions, "question")
    if format in _BANKS:
        return (
            f"Wrote {questions}, each in {count(arguments.variants, 'variant')}, to "
            f"{_bank_file(output, format)}. Import it into {_BANKS[format].imported_by}. "
            "It holds the answers, so do not hand it out."
        )
    return (
        f"Wrote {count(arguments.variants, 'sheet')} of {questions} in {output / 'questions'}, "
        f"and the worked answers in {output / 'answers'}."
    )


def _warn_of_older_sheets(folder: Path, written: Iterable[Path]) -> None:
    older = sorted(set(folder.glob("questions/questions-*")) - set(written))
    if older:
        notify(
            f"{older[0].parent} also has {count(len(older), 'file')} from an earlier run, such as "
            f"{older[0].name}. The new key.csv may not fit those."
        )
