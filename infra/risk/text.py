"""A text file, gzipped or not and in any encoding, as blocks of whole lines of UTF-8."""

import codecs
import gzip
import zipfile
import zlib
from collections.abc import Iterator
from io import BufferedReader
from pathlib import Path
from typing import cast

from infra.risk.options import Fault

# A file, or a file in a ZIP.
Source = Path | zipfile.Path

BLOCK_BYTES = 16 << 20
TOP_BYTES = 1 << 16
MAX_LINE_BYTES = 1 << 20

# UTF-32 comes first, since its mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


def _as_western(error: UnicodeError) -> tuple[str, int]:
    # Such bytes can only be in names. A wrong guess gives an unknown member, not a wrong figure.
    if not isinstance(error, UnicodeDecodeError):
        raise error
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("backstop-western", _as_western)


def _encoding(start: bytes, given: str | None) -> str:
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    if given:
        return codecs.lookup(given).name
    for encoding, high_bytes in (("utf-16-le", start[1:64:2]), ("utf-16-be", start[0:64:2])):
        if high_bytes.count(0) > len(high_bytes) // 2:
            return encoding
    return "utf-8"


def _utf8(path: Source, given: str | None, size: int) -> Iterator[bytes]:
    with cast(BufferedReader, path.open("rb")) as stored:
        is_gzip = stored.peek(2).startswith(b"\x1f\x8b")
        file = gzip.GzipFile(fileobj=stored) if is_gzip else stored
        encoding = _encoding(file.peek(64), given)
        errors = "backstop-western" if encoding == "utf-8" else "strict"
        decoder = codecs.getincrementaldecoder(encoding)(errors)
        while block := file.read(size):
            if encoding == "utf-8" and not decoder.getstate()[0] and block.isascii():
                yield block
            else:
                yield decoder.decode(block).replace("\ufeff", "").encode()
        yield decoder.decode(b"", final=True).encode()


def blocks(path: Source, encoding: str | None, size: int) -> Iterator[bytes]:
    """Each block ends at the end of a line, and no line ends with a bare carriage return."""
    rest = b""
    try:
        for block in _utf8(path, encoding, size):
            # A last carriage return may be half of a line end.
            end = max(block.rfind(b"\n"), block.rfind(b"\r", 0, -1)) + 1
            if end:
                yield _with_line_feeds(b"".join((rest, memoryview(block)[:end])))
                rest = b""
            rest += block[end:]
            if len(rest) > MAX_LINE_BYTES:
                raise Fault(f"a line is longer than {MAX_LINE_BYTES:,} bytes; is this a table?")
    except (EOFError, zlib.error, gzip.BadGzipFile, zipfile.BadZipFile) as error:
        kind = "gzip" if isinstance(path, Path) else "ZIP"
        raise Fault(f"the {kind} file is damaged or cut short ({error})") from None
    except UnicodeError as error:
        raise Fault(f"the text cannot be decoded ({error}); set `encoding`") from None
    if rest:
        yield _with_line_feeds(rest + b"\n")


def _with_line_feeds(block: bytes) -> bytes:
    if b"\r" in block and block.count(b"\r") != block.count(b"\r\n"):
        return block.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return block
