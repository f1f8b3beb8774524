from typing import Any

import linewright as lw
from linewright_plugins.objectives.tie_breaks import TIE_BREAKS, TieBreak


class MatedFirst(lw.Objective):
    """The shortest line, and only then the fewest workstations: `W · NM + NS`.

    W is the first power of ten above twice the number of tasks. No count of workstations reaches it, and the
    objective can be read off: 4007 is 4 mated stations and 7 workstations.
    """

    name = "mated-first"

    tie_break: TieBreak = "smoothness"

    def weights(self, line: lw.Line) -> tuple[float, float]:
        return 1, 10 ** len(str(2 * line.size))

    def tie_kernel(self) -> Any:
        return TIE_BREAKS[self.tie_break]
