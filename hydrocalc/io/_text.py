"""A user's file: its size limit, encoding and damage, quoting it in a message, and writing it whole."""

import codecs
import re
import unicodedata
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from hydrocalc.errors import InputError

_MARKED_ENCODINGS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
# What cp1252 makes of a file that is partly UTF-8, or in another alphabet's code page.
_GARBLED = re.compile("[ÂÃ][\xa0-\xbf]|[\xc0-\xff]{4}")
# Some programs fill a file's last block with NULs. After a line that is not whole, they mean lost data.
_PADDING = re.compile(r"(?<=[\n\r\]\x1a])\x00+\Z")
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f]")


def quoted(value: object) -> str:
    """A user's value as it goes into a message: one short line."""
    text = str(value)
    return repr(text if len(text) <= 40 else text[:39] + "…")


def read_bytes(path: Path, limit_mb: int) -> bytes:
    """The content of a regular file of at most `limit_mb` megabytes."""
    try:
        if not path.is_file():
            problem = "expected a file, found a folder or a device" if path.exists() else "no such file"
            raise InputError(f"{path}: {problem}")
        if path.stat().st_size > limit_mb * 1_000_000:
            raise InputError(f"{path.name}: the file is larger than the limit of {limit_mb} MB")
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror})") from None


def write_whole(path: Path, content: bytes) -> None:
    """So that a half-written file is never kept."""
    partial = path.with_name(f".{path.name}.partial")
    try:
        partial.write_bytes(content)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


@contextmanager
def refusing_damage(message: str) -> Iterator[None]:
    """A damaged file can raise nearly anything in zipfile, zlib, an XML parser or the library that reads it."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles, tags and extensions that hold no data
            yield
    except InputError:
        raise
    except Exception:
        raise InputError(message) from None


def composed(text: str) -> str:
    """With composed accents and plain spaces, so that names which look the same are the same."""
    return unicodedata.normalize("NFC", text.replace("\u00a0", " "))


def decode(content: bytes, name: str) -> str:
    """Text in UTF-8, UTF-16, UTF-32 or cp1252, `composed` and with plain line ends."""
    for encoding in _likely_encodings(content):
        try:
            text = _unpadded(content.decode(encoding))
        except UnicodeDecodeError:
            continue
        if not _CONTROL.search(text) and not (encoding == "cp1252" and _GARBLED.search(text)):
            return composed(text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n"))
    raise InputError(f"{name}: not text, or in a mixed or unknown encoding; save it as UTF-8")


def _unpadded(text: str) -> str:
    if text.endswith("\0"):
        text = _PADDING.sub("", text)
    return text.rstrip("\x1a")  # DOS end-of-file mark


def _likely_encodings(content: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKED_ENCODINGS:
        if content.startswith(mark):
            return (encoding,)
    start = content[:400].rstrip(b"\0")
    even, odd = start[::2], start[1::2]
    if odd.count(0) > len(odd) / 2:
        return ("utf-16-le",)
    if even.count(0) > len(even) / 2:
        return ("utf-16-be",)
    return ("utf-8", "cp1252")
