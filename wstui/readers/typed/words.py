"""The words of a typed string, and the page that each one means."""

import re
from urllib.parse import unquote

import numpy as np

from wstui.readers.digits import listed_numbers
from wstui.readers.numbering import Keys
from wstui.readers.options import LONGEST_LABEL, quoted
from wstui.readers.vocabulary import Vocabulary, check_address, number_in
from wstui.util.errors import InputError
from wstui.util.text import printable

_DASHES = "\\-‐‑‒–—―−－\xad"
_INVISIBLE = "\u200b\u200e\u200f\u202a-\u202e\u2060-\u2069\ufe0f\ufeff"
_IGNORED = "\\[\\](){}<>⟨⟩（）【】「」'\"`‘’“”„«»" + _INVISIBLE
# Slides draw arrows and bullets in Symbol and Wingdings, which are copied as private characters.
_ARROWS = "→⇒⇨⇾⇢↦⟶⟹⟼➔➙➛➜➝➞➟➡➢➤⭢►▶🡪🡺\uf0ae\uf0de\uf0e0\uf0e8"
_BULLETS = "•◦▪■●·\uf0a7\uf0b7\uf0d8"
_SEPARATORS = f"\\s,;，、；،؛…⋯{_ARROWS}{_BULLETS}"
_PLAIN = re.compile(r"[\w\s,]*")
_NEGATIVE = re.compile(rf"(?<![^\s,;，、；\[({{'\"])[{_DASHES}]\d+")
_BREAK = re.compile(rf"(?:==?>|[{_SEPARATORS}{_DASHES}{_IGNORED}])++")
# Windows debuggers write a long address as 00007ff6`12345678.
_HALVES = re.compile(r"(?<=[0-9a-fA-F]{8})`(?=[0-9a-fA-F]{8}\b)")
_ELLIPSIS = re.compile(r"\.(?: ?\.)++")
_FULL_STOP = re.compile(rf"[.。](?=[{_IGNORED}]*[^\S\n]*$)", re.MULTILINE)
# Any other character in a name is written as in a URL: a/b is a%2Fb.
_NAME = re.compile(r"(?:[\w\u0300-\u036f]|%[0-9A-F]{2})+")
_PLAIN_NAMES = re.compile(rf"(?:[A-Za-z_]\w{{0,{LONGEST_LABEL - 1}}}+ )++", re.ASCII)
_REMEMBERED = 20_000


def split(text: str) -> list[str]:
    if _PLAIN.fullmatch(text):
        return text.replace(",", " ").split()
    if negative := _NEGATIVE.search(text):
        raise InputError(f"{quoted(negative[0])} is negative, and pages are numbered from 0.")
    text = _HALVES.sub("", text) if "`" in text else text
    text = _FULL_STOP.sub(" ", _ELLIPSIS.sub(" ", text))
    return _BREAK.sub(" ", text).split()


def looks_unbroken(words: list[str]) -> bool:
    """Whether a whole string is runs of one-character pages, as the paper prints its own."""
    if not all(word.isalnum() and not word.lower().startswith("0x") for word in words):
        return False
    if len(words) == 1:
        return len(words[0]) >= 3
    return (
        2 <= len(set(words)) == len(words) <= 4
        and min(map(len, words)) >= 5
        and len(set("".join(words).casefold())) <= 7
    )


class Speller(dict[str, int]):
    """From a word to its key. It is a dict so that a word met before costs one look-up."""

    def __init__(self, vocabulary: Vocabulary, base: int, addresses: bool, may_mix: bool) -> None:
        self.vocabulary = vocabulary
        self.addresses = addresses
        self.base = base
        self.may_mix = may_mix
        self.first_number = self.first_name = ""

    def spell(self, words: list[str]) -> Keys:
        # With so many different words, remembering each is slower than taking them in bulk.
        if len(self) > _REMEMBERED:
            keys = self._in_bulk(words)
            if keys is not None:
                return keys
            self.clear()
        return np.fromiter(map(self.__getitem__, words), np.uint64, len(words))

    def _in_bulk(self, words: list[str]) -> Keys | None:
        if self.base != 10:
            return None
        if self.first_name:
            plain = _PLAIN_NAMES.fullmatch(" ".join([*words, ""]))
            return self.vocabulary.ascii_names(words) if plain else None
        numeric = self.first_number or self.addresses
        found = listed_numbers(" ".join(words).encode(errors="replace"), prefixed=False)
        return found[0] if found and numeric else None

    def __missing__(self, word: str) -> int:
        number = number_in(word, self.base)
        if number is not None and (self.base == 16 or word[1:2] in ("x", "X")):
            self.vocabulary.in_hex = True
        if self.addresses:
            key = self._address(number, word)
        elif number is None:
            key = self._name(word)
        else:
            self.first_number = self.first_number or word
            key = self.vocabulary.number(number)
        if self.first_name and self.first_number and not self.may_mix:
            leads = word == self.first_number and len(self.first_name) > 1
            raise InputError(
                f"{quoted(self.first_name)} is a word among numbers such as "
                f"{quoted(self.first_number)}. {'A title ends in a colon. ' * leads}"
                "Pages are all numbers or all names, unless you give --input-format names."
            )
        self[word] = key
        return key

    def _address(self, number: int | None, word: str) -> int:
        if number is None and number_in(word, 16) is not None:
            raise InputError(
                f"{quoted(word)} is not a decimal address. For hex, write 0x in front "
                "or give --input-format hex."
            )
        return check_address(number, word)

    def _name(self, word: str) -> int:
        if not _NAME.fullmatch(word):
            raise InputError(f"{quoted(word)} is not a page: a page is a whole number or a name.")
        name = printable(unquote(word))
        if name == word:
            self.first_name = self.first_name or word
        number = number_in(name)
        self.vocabulary.in_hex |= number is not None and name.startswith("0x")
        return self.vocabulary.name(name) if number is None else self.vocabulary.number(number)


def history_keys(text: str, speller: Speller, per_character: bool, source: str) -> Keys:
    """A history is written as the references are: in addresses if they are."""
    try:
        words = split(text)
        return speller.spell(list("".join(words)) if per_character else words)
    except InputError as error:
        raise InputError(f"{source}: {error}") from None
