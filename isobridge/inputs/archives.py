"""ZIP archives read as folders, in memory: nothing is ever unpacked to disk."""

import lzma
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath

from isobridge.inputs.errors import InputError

LARGEST_ARCHIVE = 4 * 2**30

_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    OSError,
    RuntimeError,
    UnicodeError,
)


def is_archive(path: Path) -> bool:
    """Whether ``path`` is a file that is named as a ZIP archive."""
    return path.suffix.lower() == ".zip" and path.is_file()


def enclosing_archive(path: Path) -> Path | None:
    """The archive that ``path`` leads into, if any."""
    return next(filter(is_archive, path.parents), None)


def list_members(archive: Path) -> list[Path]:
    """The path of each file in an archive."""
    with _opened(archive) as opened:
        members = _members(opened)
    if sum(each.file_size for each in members.values()) > LARGEST_ARCHIVE:
        raise InputError(
            f"unpacks to more than the limit of {LARGEST_ARCHIVE / 2**30:g} GiB",
            "Check that this is the file you meant.",
            file=archive,
        )
    return [archive / name for name in members]


def read_member(archive: Path, path: Path, largest: int) -> bytes:
    """The content of the file at ``path``, which lies inside ``archive``."""
    with _opened(archive) as opened:
        member = _members(opened).get(path.relative_to(archive).as_posix())
        if member is None:
            raise InputError("no such file", "Check the archive's content.", file=path)
        if member.file_size > largest:
            raise InputError(
                f"is larger than the limit of {largest / 2**20:g} MiB",
                "Check that this is the file you meant.",
                file=path,
            )
        with opened.open(member) as stream:
            return stream.read(largest + 1)


def _members(opened: zipfile.ZipFile) -> dict[str, zipfile.ZipInfo]:
    members = {}
    for member in opened.infolist():
        name = PurePosixPath(member.filename.replace("\\", "/"))
        is_folder = not name.parts or member.is_dir()
        if not (is_folder or name.is_absolute() or ".." in name.parts):
            members[name.as_posix()] = member
    return members


@contextmanager
def _opened(archive: Path) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(archive) as opened:
            yield opened
    except _DAMAGE as error:
        raise InputError(
            f"cannot be read as a ZIP archive ({error})",
            "Download it again, or unpack it and name the folder.",
            file=archive,
        ) from None
