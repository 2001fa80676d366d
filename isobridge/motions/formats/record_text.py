"""What the readers share: finding header values, and taking counted numbers."""

import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from isobridge.inputs.arrays import Floats
from isobridge.inputs.errors import InputError
from isobridge.inputs.numbers import Numbers, parse_number, read_numbers
from isobridge.motions.ground_motion import MOST_POINTS

HEADER_LENGTH = 2**15
UNCORRECTED = "the record is uncorrected, so its long periods may be wrong"

_TRAILER = re.compile(r"[\W_]*(?:(?:end|eof)\b.*)?", re.IGNORECASE)
_LONGEST_ROW = 16
# Time and three components, each of the most points, under a short numeric header.
_MOST_VALUES = 4 * MOST_POINTS + 1000
# Every other line may be empty.
_MOST_LINES = 2 * MOST_POINTS + 1000
_NUMERIC_HEADER_LENGTH = 2000


class NotAnAccelerogramError(InputError):
    """A file that is sound, but holds something other than accelerations."""


@dataclass(frozen=True)
class StatedChannel:
    """A channel in its file's own units. What the file leaves unsaid is None.

    ``recording`` is alike for the channels of one instrument in one earthquake.
    """

    values: Floats
    time_step: float | None
    units: str | None
    orientation: str = ""
    recording: str = ""
    peak: float | None = None
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class RecordText:
    """The text of a record file, or of one channel in it."""

    text: str
    file: str
    first_line: int = 1

    @cached_property
    def head(self) -> str:
        """The start of the text, to a little beyond the last words of any header."""
        words = self.text[:HEADER_LENGTH].rstrip("0123456789+-.,;eE \t\n")
        return self.text[: len(words) + _NUMERIC_HEADER_LENGTH]

    def search(self, pattern: str) -> re.Match[str] | None:
        """The first match in the header; case is ignored, and ^ starts a line."""
        return re.search(pattern, self.head, re.IGNORECASE | re.MULTILINE)

    def require(self, pattern: str, what: str) -> re.Match[str]:
        """As `search`, for something that the format must have."""
        if found := self.search(pattern):
            return found
        raise self.error(
            f"the header does not give {what}",
            "The file is damaged or cut short: get it again.",
        )

    def field(self, pattern: str) -> str:
        """The first group of a match, or "" if there is none."""
        found = self.search(pattern)
        return " ".join(found[1].split()) if found else ""

    def number(self, pattern: str) -> float | None:
        """The number in the first group of a match, if there is one."""
        found = self.search(pattern)
        if not found:
            return None
        try:
            return parse_number(found[1], decimal_comma=True)
        except InputError as error:
            raise error.at(self.file, self.line_at(found.start())) from None

    def line_at(self, position: int) -> int:
        """The number in the file of the line that holds ``position``."""
        return self.first_line + self.text.count("\n", 0, position)

    def below(self, found: re.Match[str]) -> "RecordText":
        """The lines after the one on which a match ends."""
        return self.part(self.text.find("\n", found.end()) + 1 or len(self.text))

    def above(self, pattern: str) -> "RecordText":
        """The lines before the first that holds ``pattern``, or else all."""
        found = re.search(pattern, self.text, re.IGNORECASE)
        if not found:
            return self
        return self.part(0, self.text.rfind("\n", 0, found.start()) + 1)

    def part(self, start: int, end: int | None = None) -> "RecordText":
        """A slice that keeps its line numbers."""
        return RecordText(self.text[start:end], self.file, self.line_at(start))

    def sections(self, pattern: str) -> list["RecordText"]:
        """The parts that each begin with a line that starts with ``pattern``."""
        found = re.finditer(f"^{pattern}", self.text, re.IGNORECASE | re.MULTILINE)
        starts = [each.start() for each in found]
        parts, line = [], self.line_at(starts[0]) if starts else 0
        for start, end in zip(starts, [*starts[1:], None], strict=False):
            parts.append(RecordText(self.text[start:end], self.file, line))
            line += parts[-1].text.count("\n")
        return parts

    def numbers(self, width: int | None = None) -> Numbers:
        """All the numbers, down to a closing line such as "*** End Data ***"."""
        if (lines := self.text.count("\n")) > _MOST_LINES:
            raise self.error(
                f"has {lines:,} lines, and the limit is {MOST_POINTS:,} points",
                "Cut the record to the part that you need.",
            )
        end = len(self.text)
        while end > 0:
            start = self.text.rfind("\n", 0, end) + 1
            if not _TRAILER.fullmatch(self.text, start, end):
                break
            end = max(start - 1, 0)
        self._check_last_value()
        return read_numbers(
            self.text[:end], self.file, self.first_line, width, _MOST_VALUES
        )

    def series(
        self, count: float | None, width: int | None = None
    ) -> tuple[Floats, tuple[str, ...]]:
        """The ``count`` values of one channel, read row by row, and any warning."""
        self.check_limit(count)
        return self.counted(self.numbers(width), count)

    def counted(
        self, numbers: Numbers, count: float | None
    ) -> tuple[Floats, tuple[str, ...]]:
        """The values, which must be as many as the header states."""
        values = numbers.values
        if (empty := np.isnan(values)).any():
            line = int(numbers.lines[empty.argmax()])
            raise self.error("a value is missing", "Fill in the empty cell.", line)
        if count is None:
            return values, ()
        self.check_limit(count)
        stated = round(count)
        counts = (
            f"the header states {stated:,} values, but the file has {len(values):,}"
        )
        line = int(numbers.lines[-1]) if len(values) else self.first_line
        if len(values) < stated:
            raise self.error(counts, "The file is cut short: get it again.", line)
        if not values[stated:].any():
            return values[:stated], ()
        if len(values) - stated > _LONGEST_ROW:
            raise self.error(counts, "Correct the header, or get the file again.", line)
        return values[:stated], (f"{counts}; the rest are left out",)

    def check_limit(self, count: float | None) -> None:
        """Refuse a channel that has too many points to analyse."""
        if count and count > MOST_POINTS:
            raise self.error(
                f"has {count:,.0f} points, and the limit is {MOST_POINTS:,}",
                "Cut the record to the part that you need.",
            )

    def error(self, cause: str, remedy: str, line: int | None = None) -> InputError:
        """An error in this file."""
        return InputError(cause, remedy, file=self.file, line=line)

    def holds(self, content: str) -> NotAnAccelerogramError:
        """The error for a file of velocities, displacements, spectra or counts."""
        return NotAnAccelerogramError(
            f"holds {content}, not an acceleration history",
            "Use the record's corrected acceleration file.",
            file=self.file,
        )

    def check_quantity(self, description: str) -> None:
        """Refuse a file whose own ``description`` is not of accelerations."""
        for word, content in (
            ("spectr|fourier", "a spectrum"),
            ("count", "raw counts without a scale"),
            ("^(?!.*acc).*vel", "velocity"),
            ("^(?!.*acc).*disp", "displacement"),
        ):
            if re.search(word, description, re.IGNORECASE):
                raise self.holds(content)

    def _check_last_value(self) -> None:
        """A cut through the last exponent leaves a valid, but huge, number."""
        *before, last = self.text[-200:].split()[-5:] or [""]
        whole = re.compile(r".*\d[ED][-+]\d\d", re.IGNORECASE)
        if (
            len(before) == 4
            and all(map(whole.fullmatch, before))
            and self.text.endswith(last)
            and re.fullmatch(r"-?\d*\.\d+([ED][-+]?\d?)?", last, re.IGNORECASE)
            and last.strip("-0.")
        ):
            raise self.error(
                f"the file ends in the middle of the value '{last}'",
                "The file is cut short: get it again.",
                self.line_at(len(self.text)),
            )
