"""From bytes as they were saved to chunks of whole lines in UTF-8, with plain line ends.

`chunks` unpacks and decodes a stream, and refuses one that is not text. `LineSelection` applies
--lines. `decode_text` decodes a whole small file, such as a lesson or a deck, in the same way.
"""

import bz2
import codecs
import gzip
import io
import lzma
import re
import zlib
from collections.abc import Callable, Iterator
from itertools import chain, repeat, takewhile
from typing import Any, BinaryIO

from wstui.readers.options import parse_lines
from wstui.util.errors import InputError
from wstui.util.text import count

CHUNK = 1 << 17
LONGEST_LINE = 1 << 20

_UNPACKERS: dict[bytes, Callable[[Any], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9](1AY&SY|\x17rE8P)": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}
_MOST_LAYERS = 2
# Enough of the start of a file to tell what kind it is.
_SIGNATURE = 512
_NOT_TRACES = {
    rb"version https://git-lfs": "a Git LFS pointer, not the trace itself. Run: git lfs pull",
    rb"PK\x03\x04": "a zip archive or a workbook. Unpack it, or save the sheet as CSV",
    rb"\xd0\xcf\x11\xe0": "a binary Office file. Save it as CSV or as plain text",
    rb"\x28\xb5\x2f\xfd": "compressed with zstd. Pipe it in: zstdcat FILE | wstui -",
    rb"(?s).{257}ustar[\0 ]": "a tar archive. Unpack it first",
    rb"\x7fELF": "a binary program. To trace it, run: wstui record -- PROGRAM",
    rb"%PDF-": "a PDF, which is a binary file. Copy the string out of it",
    rb"40[34]: [A-Z][a-z]+( Found)?\s*$": "a server's error message. Download the file again",
    rb"\{\\rtf": "rich text. Save it as plain text",
    rb"(?i)\s*<(!doctype|html)": "a web page. Download the raw file instead",
}
_ENCODINGS = {
    rb"\xff\xfe\0\0|\0\0\xfe\xff": "utf-32",
    rb"\xff\xfe|\xfe\xff": "utf-16",
    rb"([\t-~]\0){2}": "utf-16-le",
    rb"(\0[\t-~]){2}": "utf-16-be",
}
_CONTINUATION_BYTES = bytes(range(0x80, 0xC0))
_CONTROL = re.compile(rb"[\0-\x06\x0e-\x19\x1c-\x1f]")
_LACKEY = re.compile(rb"\A==|\nI  [0-9a-f]{8,},[0-9]+\r?\n")


class _Peekable(io.RawIOBase):
    """A stream whose start can be looked at and still be read, even from a pipe."""

    def __init__(self, stream: BinaryIO) -> None:
        self._stream = stream
        self.start = b""
        while len(self.start) < _SIGNATURE and (more := stream.read(_SIGNATURE)):
            self.start += more
        self._unread = self.start

    def read(self, size: int = CHUNK) -> bytes:
        if not self._unread:
            return self._stream.read(size)
        data = self._unread[:size]
        self._unread = self._unread[size:]
        return data


def chunks(stream: BinaryIO) -> Iterator[bytes]:
    """Only the last chunk, or a piece of a very long line, ends without a line end."""
    try:
        yield from _whole_lines(_plain_line_ends(_in_utf8(_unpacked(stream))))
    except EOFError:
        raise InputError("The compressed data stops short. Was the download cut off?") from None
    except (zlib.error, lzma.LZMAError, gzip.BadGzipFile) as error:
        raise InputError(f"The compressed data is damaged: {error}.") from None
    except OSError as error:
        raise InputError(f"Reading failed: {error.strerror or 'the data is damaged'}.") from None


def decode_text(data: bytes) -> str:
    """A whole file as text with plain line ends, from any encoding that a trace may be in."""
    encoding = _wide_encoding(data)
    if encoding:
        data = data.decode(encoding, errors="replace").encode()
    text = text_of(data.removeprefix(codecs.BOM_UTF8))
    return text.replace("\r\n", "\n").replace("\r", "\n")


class LineSelection:
    """Cuts chunks down to the range that --lines gives, if it gives one."""

    def __init__(self, lines: str | None) -> None:
        self._lines = lines
        # Line 1, which may be a header even when it is not selected.
        self.top_line = b""

    def of(self, whole: Iterator[bytes]) -> Iterator[bytes]:
        return self._selected(whole, self._lines) if self._lines else whole

    def _selected(self, whole: Iterator[bytes], lines: str) -> Iterator[bytes]:
        first, last = parse_lines(lines)
        line = 1
        has_text = False
        chunk = b"\n"
        for chunk in whole:
            if line == 1:
                self.top_line = chunk.partition(b"\n")[0]
            line_ends = chunk.count(b"\n")
            start = _start_of_line(chunk, first - line, line_ends)
            end = None if last is None else _start_of_line(chunk, last + 1 - line, line_ends)
            line += line_ends
            if selected := chunk[start:end]:
                has_text = has_text or not selected.isspace()
                yield selected
            if last is not None and line > last:
                break
        if has_text:
            return
        total = line - 1 if chunk.endswith(b"\n") else line
        reason = f"the source has {count(total, 'line')}" if total < first else "it is blank there"
        raise InputError(f"--lines {lines} leaves nothing to read: {reason}.")


def _start_of_line(chunk: bytes, index: int, line_ends: int) -> int:
    """Where a line of the chunk starts, counting from 0."""
    if index <= 0:
        return 0
    if index > line_ends:
        return len(chunk)
    return len(chunk) - len(chunk.split(b"\n", index)[-1])


def _wide_encoding(start: bytes) -> str | None:
    """UTF-16 or UTF-32, if the first bytes of a file show it."""
    return next((name for sign, name in _ENCODINGS.items() if re.match(sign, start)), None)


def text_of(data: bytes) -> str:
    """What is not UTF-8 most likely came from Windows."""
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")


def _unpacked(stream: BinaryIO) -> _Peekable:
    for _ in range(_MOST_LAYERS + 1):
        source = _Peekable(stream)
        unpack = next((f for sign, f in _UNPACKERS.items() if re.match(sign, source.start)), None)
        if unpack is None:
            return source
        stream = unpack(source)
    raise InputError("This file is compressed many times over. Unpack it first.")


def _in_utf8(source: _Peekable) -> Iterator[bytes]:
    for sign, kind in _NOT_TRACES.items():
        if re.match(sign, source.start):
            raise InputError(f"This is {kind}.")
    # The start, which may be read line by line, is kept short. Longer chunks suit numpy better.
    sizes = chain([CHUNK, CHUNK], repeat(2 * CHUNK))
    blocks: Iterator[bytes] = takewhile(bool, map(source.read, sizes))
    if encoding := _wide_encoding(source.start):
        blocks = (text.encode() for text in codecs.iterdecode(blocks, encoding, "replace"))
    first = next(blocks, b"").removeprefix(codecs.BOM_UTF8)
    # A traced program may print anything into valgrind's log.
    if _CONTROL.search(first) and not _LACKEY.search(first):
        raise InputError("This is a binary file. wstui reads traces that are text.")
    return chain([first], blocks)


def _plain_line_ends(blocks: Iterator[bytes]) -> Iterator[bytes]:
    after_return = False
    for block in blocks:
        if after_return:
            block = block.removeprefix(b"\n")
        after_return = block.endswith(b"\r")
        if b"\r" in block:
            block = block.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        yield block


def _whole_lines(blocks: Iterator[bytes]) -> Iterator[bytes]:
    rest = b""
    for block in blocks:
        rest += block
        cut = rest.rfind(b"\n") + 1
        if not cut and len(rest) > LONGEST_LINE + CHUNK:
            cut = _between_pages(rest)
        if cut:
            yield _without_byte_order_marks(rest[:cut])
            rest = rest[cut:]
    # DOS marked the end of a file.
    if rest := rest.removesuffix(b"\x1a"):
        yield _without_byte_order_marks(rest)


def _without_byte_order_marks(lines: bytes) -> bytes:
    """Files that were joined end to end each bring their byte-order mark."""
    return lines.replace(b"\n" + codecs.BOM_UTF8, b"\n") if 0xEF in lines else lines


def _between_pages(line: bytes) -> int:
    """Where to cut a string typed on one line. Failing a separator, between any characters."""
    for separator in (b"|", b",", b" "):
        cut = line.rfind(separator, LONGEST_LINE)
        if cut > 0:
            # A bar starts the next part, so it goes with what follows.
            return cut if separator == b"|" else cut + 1
    tail = line[LONGEST_LINE:].decode(errors="ignore")
    others = (mark for mark in reversed(tail) if not (mark.isalnum() or mark in "_%.+=:()"))
    if mark := next(others, "").encode():
        return line.rfind(mark) + len(mark)
    if line[-1:].isascii():
        return len(line)
    # The last character may be incomplete, so cut before its first byte.
    return len(line.rstrip(_CONTINUATION_BYTES)) - 1
