"""Places on the line as people write them: the positions `1-3;5` and the workstation `3L`."""

import re
from collections.abc import Callable

from linewright import InputError
from linewright.formats import MAX_POSITION
from linewright_plugins.formats.readers.faults import quoted

_LABEL = r"(?:(?:workstation|station|position|pos|st|ws|ms|s)[\s._#-]*)?"
_WORKSTATION = re.compile(rf"{_LABEL}(\d{{1,9}})[\s_/.-]*\(?(\D*?)\)?", re.IGNORECASE)
_SIDE_FIRST = re.compile(r"([^\W\d]+)[\s_/.-]*(\d{1,9})")


def parse_positions(text: str) -> tuple[int, ...]:
    found: set[int] = set()
    closed_up = re.sub(r" ?(?:[-–—~]|\.\.|\bto\b) ?", "-", " ".join(text.split()))
    for part in dict.fromkeys(filter(None, re.split(r"[ ,;/|]+", closed_up))):
        span = re.fullmatch(r"(\d{1,9})(?:-(\d{1,9}))?", part)
        if not span or not 1 <= int(span[1]) <= int(span[2] or span[1]) <= MAX_POSITION:
            raise InputError(f"positions count from 1 to {MAX_POSITION:,}, as in 2, 1-3 or 2;5, not {quoted(text)}")
        found.update(range(int(span[1]), int(span[2] or span[1]) + 1))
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
