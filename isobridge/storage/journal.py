"""A CSV file that grows, and can be cut back to its last good row after a crash."""

import csv
import io
import os
import zlib
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path


@dataclass
class Journal:
    """How many bytes of the file are known to be good, and their CRC-32."""

    size: int = 0
    checksum: int = 0

    def append(self, path: Path, rows: Iterable[Iterable[object]]) -> None:
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows(rows)
        content = text.getvalue().encode(errors="backslashreplace")
        if not content:
            return
        with path.open("ab") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        self.size += len(content)
        self.checksum = zlib.crc32(content, self.checksum)

    def begins(self, path: Path) -> bool:
        if not self.size or not path.is_file() or path.stat().st_size < self.size:
            return False
        checksum = 0
        with path.open("rb") as stream:
            for start in range(0, self.size, 2**20):
                piece = stream.read(min(2**20, self.size - start))
                checksum = zlib.crc32(piece, checksum)
        return checksum == self.checksum

    def is_all_of(self, path: Path) -> bool:
        return self.begins(path) and path.stat().st_size == self.size
