"""A file's bytes as text, however an editor or a spreadsheet saved them."""

import codecs
import re
from pathlib import Path

from isobridge.inputs.archives import enclosing_archive, read_member
from isobridge.inputs.errors import FilePath, InputError, suggest

LARGEST_FILE = 512 * 2**20

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def _as_western(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    stray = error.object[error.start : error.end]
    return stray.decode("cp1252", errors="replace"), error.end


_STRAY_BYTES = "isobridge.western"
codecs.register_error(_STRAY_BYTES, _as_western)


def read_bytes(path: FilePath, largest: int = LARGEST_FILE) -> bytes:
    """The content of a file of at most ``largest`` bytes.

    A path may lead into a ZIP archive: ``download.zip/record.AT2``.
    """
    file = Path(path)
    try:
        if archive := enclosing_archive(file):
            return read_member(archive, file, largest)
        with file.open("rb") as stream:
            # A pipe or a device states no size, so the read is bounded too.
            too_large = file.stat().st_size > largest
            content = b"" if too_large else stream.read(largest + 1)
    except FileNotFoundError:
        raise InputError("no such file", _missing_remedy(file), file=path) from None
    except InputError:
        raise
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or str(error)
        raise InputError(
            f"cannot be read ({cause.lower()})", "Name a readable file.", file=path
        ) from None
    if too_large or len(content) > largest:
        raise InputError(
            f"is larger than the limit of {largest / 2**20:g} MiB",
            "Check that this is the file you meant.",
            file=path,
        )
    return content


def _missing_remedy(file: Path) -> str:
    try:
        hint = suggest(file.name, (each.name for each in file.parent.iterdir()))
    except OSError:
        hint = ""
    return hint if hint.startswith("Did") else "Check the path."


def decode(content: bytes, file: FilePath) -> str:
    """Text with ``\\n`` line ends and no byte-order or end-of-file mark."""
    encoding = _wide_encoding(content)
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise InputError(
                f"is not valid {encoding.upper()}", "Save it as UTF-8.", file=file
            ) from None
        # Digits and units are alike in every legacy code page; only names differ.
        text = content.decode("utf-8", errors=_STRAY_BYTES)
    text = text.lstrip("\ufeff").rstrip("\x1a\x00")
    if "\x00" in text:
        raise InputError(
            "is not a text file", "Save or export it as plain text or CSV.", file=file
        )
    return re.sub(r"\r\r?\n|\r", "\n", text) if "\r" in text else text


def has_legacy_letters(content: bytes) -> bool:
    """Whether `decode` must assume the Western European code page for some letters."""
    as_unicode = content.decode(errors="ignore").encode()
    return not _wide_encoding(content) and len(as_unicode) < len(content)


def _wide_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:400]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > 0.4 * len(start) and min(even, odd) == 0:
        return "utf-16-be" if even else "utf-16-le"
    return None


def read_text(path: FilePath, largest: int = LARGEST_FILE) -> str:
    """The text of a file."""
    return decode(read_bytes(path, largest), path)
