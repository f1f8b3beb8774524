from typing import Annotated, NamedTuple

from pydantic import Field

import linewright as lw
from linewright.kernel import Random, below, kernel

# The parameter of a component that picks one neighborhood at random.
Moves = Annotated[tuple[lw.Neighborhood, ...], Field(min_length=1)]


class Places(NamedTuple):
    early: int
    late: int


@kernel
def two_places(size: int, random: Random) -> Places:
    """Two different indices, each pair as likely as any other. With one task, both are 0."""
    if size < 2:
        return Places(0, 0)
    first, second = below(random, size), below(random, size - 1)
    second += second >= first
    return Places(min(first, second), max(first, second))
