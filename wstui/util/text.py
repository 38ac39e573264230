"""Small pieces of English, and users' text made safe to print."""

from collections.abc import Iterable, Sequence


def printable(text: str) -> str:
    """Text with nothing that a terminal would obey: such characters are spelled as escapes."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def count(number: int, noun: str, plural: str = "") -> str:
    """'1 page', '2,852 pages'."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def join_words(items: Sequence[str], conjunction: str = "and", most: int = 0) -> str:
    """'1, 2 and 6'; past `most` items, '1, 2 and 4 more'."""
    if most and len(items) > most:
        items = [*items[: most - 1], f"{len(items) - most + 1:,} more"]
    if len(items) < 2:
        return "".join(items)
    return f"{', '.join(items[:-1])} {conjunction} {items[-1]}"


def suggestion(word: str, known: Iterable[str]) -> str:
    """'; did you mean ...?' for a near miss, else nothing."""
    from difflib import get_close_matches

    return "".join(f"; did you mean {near}?" for near in get_close_matches(word, list(known), 1))


def sentence(message: str) -> str:
    """A message with a capital and a full stop. A symbol or a name that leads keeps its case."""
    word = message.split(" ", 1)[0]
    if word.isalpha() and word.islower() and (len(word) > 1 or word == "a"):
        message = message[0].upper() + message[1:]
    return message if message.endswith((".", "?", "!")) else message + "."
