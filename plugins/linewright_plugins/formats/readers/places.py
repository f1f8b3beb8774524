"""Places on the line as people write them: the positions `1-3;5` and the workstation `3L`."""

import re
from collections.abc import Callable

from linewright import InputError
from linewright.formats import MAX_POSITION
from linewright_plugins.formats.readers.faults import quoted
from linewright_plugins.formats.readers.limits import MAX_CELLS

_LABEL = r"(?:(?:workstation|station|position|pos|st|ws|ms|s)[\s._#-]*)?"
_WORKSTATION = re.compile(rf"{_LABEL}(\d{{1,9}})[\s_/.-]*\(?(\D*?)\)?", re.IGNORECASE)
_SIDE_FIRST = re.compile(r"([^\W\d]+)[\s_/.-]*(\d{1,9})")


class Positions:
    """Parses the positions of one file's tasks, and refuses ranges that add up to more than memory should hold."""

    def __init__(self) -> None:
        self._budget = MAX_CELLS

    def __call__(self, text: str) -> tuple[int, ...]:
        found: set[int] = set()
        closed_up = re.sub(r" ?(?:[-–—~]|\.\.|\bto\b) ?", "-", " ".join(text.split()))
        for part in filter(None, re.split(r"[ ,;/|]+", closed_up)):
            span = re.fullmatch(r"(\d{1,9})(?:-(\d{1,9}))?", part)
            allowed = range(int(span[1]), int(span[2] or span[1]) + 1) if span else range(0)
            if not allowed or allowed[0] < 1 or allowed[-1] > MAX_POSITION:
                raise InputError(f"positions count from 1 to {MAX_POSITION:,}, as in 2, 1-3 or 2;5, not {quoted(text)}")
            self._budget -= len(allowed)
            if self._budget < 0:
                raise InputError(f"the tasks list more than {MAX_CELLS:,} positions in all, which is the limit")
            found.update(allowed)
        return tuple(sorted(found))


def parse_workstation(text: str, side_of: Callable[[str], str | None]) -> tuple[int, str | None]:
    """The position, and the side if one is written."""
    position, word = "0", ""
    text = " ".join(text.split())
    if match := _WORKSTATION.fullmatch(text[:100]):
        position, word = match.groups()
    elif match := _SIDE_FIRST.fullmatch(text[:100]):
        word, position = match.groups()
    side = side_of(word) if word else None
    if not 1 <= int(position) <= MAX_POSITION or (word and side not in ("L", "R", "B")):
        raise InputError(f"a workstation is written as 3L, 3R or, on a one-sided line, 3, not {quoted(text)}")
    return int(position), side
