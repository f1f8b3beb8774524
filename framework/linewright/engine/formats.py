"""The kinds of component that read lines and write plans."""

from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import ClassVar

from linewright.engine.component import Component
from linewright.engine.result import Result
from linewright.model.problem import Problem


@dataclass(frozen=True)
class ReadOptions:
    """What the user said about how to read a file."""

    sheet: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    arcs: Path | None = None
    zoning: Path | None = None


class Reader(Component):
    """Turns a file into a problem. It is chosen by the file's suffix."""

    kind = "reader"
    suffixes: ClassVar[tuple[str, ...]]

    @abstractmethod
    def read(self, path: Path, options: ReadOptions) -> Problem:
        """Raises InputError, naming the place, for a file it cannot read."""


class Writer(Component):
    """Turns a result into the bytes of a file. It is chosen by the file's suffix."""

    kind = "writer"
    suffixes: ClassVar[tuple[str, ...]]

    @abstractmethod
    def render(self, result: Result, suffix: str) -> bytes:
        """The engine writes these bytes atomically."""
