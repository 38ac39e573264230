"""Helpers for writing messages: plurals, lists and suggestions, and users' text made safe."""

from collections.abc import Iterable, Sequence


def printable(text: str) -> str:
    r"""Text that a terminal will show and not obey: a control character is spelled, as `\x1b`."""
    if text.isprintable():
        return text
    return "".join(map(_printable_character, text))


def _printable_character(character: str) -> str:
    return character if character.isprintable() else ascii(character).strip("'")


def quoted(text: str, most: int = 60) -> str:
    """The user's text for a message: short, and safe to print."""
    ending = "..." if len(text) > most else ""
    return f"'{printable(text[:most])}{ending}'"


def count(number: int, noun: str, plural: str = "") -> str:
    """'1 page', '2,852 pages'. Give `plural` if it is not the noun with an s."""
    if number != 1:
        noun = plural or noun + "s"
    return f"{number:,} {noun}"


def join_words(items: Sequence[str], conjunction: str = "and", most: int = 0) -> str:
    """'1, 2 and 6'. With more than `most` items, '1, 2 and 4 more'."""
    if most and len(items) > most:
        shown = items[: most - 1]
        items = [*shown, f"{len(items) - len(shown):,} more"]
    if len(items) < 2:
        return "".join(items)
    return f"{', '.join(items[:-1])} {conjunction} {items[-1]}"


def suggestion(word: str, known: Iterable[str]) -> str:
    """'; did you mean ...?' if a known word is close to this one, and otherwise ''."""
    from difflib import get_close_matches  # slow to import, and needed only after a mistake

    close = get_close_matches(word, list(known), n=1)
    return f"; did you mean {close[0]}?" if close else ""


def sentence(message: str) -> str:
    """A message with a capital and a full stop. A leading symbol, such as t, keeps its case."""
    first = message.split(" ", 1)[0]
    is_word = first.isalpha() and (len(first) > 1 or first == "a")
    if is_word and first.islower():
        message = message[0].upper() + message[1:]
    return message if message.endswith((".", "?", "!")) else message + "."
