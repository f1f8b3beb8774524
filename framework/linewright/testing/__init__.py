"""The conformance suite: tries components on small generated lines, and says what is wrong with them.

def test_my_rule():
    linewright.testing.assert_conforms("my_rule.py")
"""

import os
from collections.abc import Iterable

from linewright.testing.isolation import DEFAULT_TIMEOUT, verdicts
from linewright.testing.verdict import Verdict

__all__ = ["Verdict", "assert_conforms", "check_plugin"]


def check_plugin(
    *plugins: object, timeout: float = DEFAULT_TIMEOUT, samples: Iterable[str | os.PathLike[str]] = ()
) -> list[Verdict]:
    """A verdict on each component and recipe of these plugins.

    A plugin is the path of a Python file, a module, a component's class or instance, or the name of an installed
    component or plugin module. It runs in a process of its own, so one that hangs or crashes only fails its check.
    `timeout` is the seconds that one small step may take, compiling apart. `samples` are files for readers to read.
    """
    return list(verdicts(plugins, timeout, samples))


def assert_conforms(
    *plugins: object, timeout: float = DEFAULT_TIMEOUT, samples: Iterable[str | os.PathLike[str]] = ()
) -> None:
    """`check_plugin` for pytest: raises AssertionError with every fault."""
    __tracebackhide__ = True
    if failed := [str(verdict) for verdict in verdicts(plugins, timeout, samples) if verdict.faults]:
        raise AssertionError("\n".join(failed))
