"""A chart as a list of shapes, so that one layout serves the page, SVG, PNG and PDF. Units are CSS pixels, y down."""

import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal, NamedTuple

WIDTH = 960
INK, MUTED, RULE, PAPER, IDLE = "#1c2733", "#5b6875", "#d5dbe1", "#ffffff", "#f2f4f6"
WAITING, ALERT, TOGETHER = "#d98a00", "#c62f3e", "#17407a"
# Positions take these hues in turn, the left workstation the deeper tint. All are light enough for dark text.
_TINTS = [
    ("#8fbde6", "#c6def3"),
    ("#8fd0b0", "#c7e8d7"),
    ("#c3b0e6", "#e1d7f3"),
    ("#f0b596", "#f8dacb"),
    ("#86ced6", "#c3e7eb"),
    ("#e8a9c3", "#f4d4e1"),
    ("#bfd189", "#dfe8c4"),
]

Point = tuple[float, float]
Anchor = Literal["start", "middle", "end"]


class Shape(NamedTuple):
    """`steps` are SVG's M, L, C and Z with their points. `tip` shows on hover; `tasks` numbers what it depicts."""

    steps: Sequence[tuple[str, Sequence[Point]]]
    fill: str | None = None
    stroke: str | None = None
    width: float = 1
    dashed: bool = False
    tip: str = ""
    tasks: tuple[int, ...] = ()


class Label(NamedTuple):
    """`y` is the middle of the line of text. `upright` text reads from bottom to top."""

    x: float
    y: float
    text: str
    size: float = 11
    anchor: Anchor = "middle"
    colour: str = INK
    bold: bool = False
    upright: bool = False


@dataclass
class Drawing:
    title: str
    height: float = 0
    width: float = WIDTH
    items: list[Shape | Label] = field(default_factory=list)
    top: float = 0

    def add(self, *items: Shape | Label) -> None:
        self.items.extend(items)

    def cut(self, height: float) -> list["Drawing"]:
        """Bands that join up on a screen, and between which a printer can turn the page."""
        bands = [
            Drawing(self.title, min(height, self.height - top), self.width, top=top)
            for top in range(0, int(self.height), int(height))
        ]
        for item in self.items:
            ys = [item.y] if isinstance(item, Label) else [y for _, points in item.steps for _, y in points]
            for band in bands[int(min(ys) // height) : int(max(ys) // height) + 1]:
                band.add(item)
        return bands


def line(*points: Point) -> list[tuple[str, Sequence[Point]]]:
    return [("L" if number else "M", [point]) for number, point in enumerate(points)]


def polygon(*points: Point) -> list[tuple[str, Sequence[Point]]]:
    return [*line(*points), ("Z", [])]


def box(x: float, y: float, width: float, height: float) -> list[tuple[str, Sequence[Point]]]:
    return polygon((x, y), (x + width, y), (x + width, y + height), (x, y + height))


def hatched(x: float, y: float, width: float, height: float, tip: str = "") -> list[Shape]:
    """The mark of waiting time, which survives a black-and-white printer."""
    strokes = []
    for reach in range(3, int(width + height), 6):
        low, high = min(reach, height), max(0, reach - width)
        strokes += line((x + reach - low, y + low), (x + reach - high, y + high))
    ground = Shape(box(x, y, width, height), "#fff6e0", tip=tip)
    return [ground, Shape(strokes, stroke=WAITING, width=0.8)] if strokes else [ground]


def tint(position: int, side: str | None) -> str:
    return _TINTS[(position - 1) % len(_TINTS)][side == "R"]


def ticks(top: Decimal, most: int = 10) -> Iterator[Decimal]:
    """Round values from 0 up to `top`."""
    power = Decimal(10) ** (top / most).adjusted()
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor * most >= top)
    return (step * number for number in range(int(top / step) + 1))


def one_line(text: str) -> str:
    """Users' text without line breaks and control characters, which XML refuses and a terminal obeys."""
    kept = (" " if unicodedata.category(c) in ("Cc", "Cs") or c in "\ufffe\uffff" else c for c in text)
    return " ".join("".join(kept).split())


def text_width(text: str, size: float) -> float:
    """A generous estimate, since the reader's font is not known."""
    return size * sum(_em(character) for character in text)


def _em(character: str) -> float:
    if unicodedata.east_asian_width(character) in "WF" or character in "MWmw@%":
        return 0.98
    if unicodedata.combining(character):
        return 0
    if character in " iljtfrIıİ.,:;'!|()[]-":
        return 0.36
    return 0.72 if character.isupper() else 0.62


def shorten(text: str, size: float, room: float) -> str:
    """As much as fits, with an ellipsis; nothing if that is under three characters."""
    text = one_line(text[:300])
    if text_width(text, size) <= room:
        return text
    used = size
    for count, character in enumerate(text):
        used += size * _em(character)
        if used > room:
            return text[:count].rstrip() + "…" if count >= 3 else ""
    return text


def wrap(text: str, size: float, room: float, most: int) -> list[str]:
    """At most `most` lines, the last cut short."""
    words, lines = one_line(text[:300]).split(), list[str]()
    while words and len(lines) < most - 1:
        count = 1
        while count < len(words) and text_width(" ".join(words[: count + 1]), size) <= room:
            count += 1
        if text_width(words[0], size) > room:
            break
        lines.append(" ".join(words[:count]))
        del words[:count]
    return [*lines, rest] if (rest := shorten(" ".join(words), size, room)) else lines
