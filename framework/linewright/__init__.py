"""Balances assembly lines. What is public is here and in `benchmarks`, `formats`, `kernel`, `report` and `testing`.

Names load on first use, so that the command line starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from linewright._api import *  # noqa: F403
else:

    def __getattr__(name: str) -> Any:
        if name == "__version__":
            return import_module("importlib.metadata").version("linewright")
        if name in ("benchmarks", "formats", "kernel", "report", "testing"):
            return import_module(f"linewright.{name}")
        if name == "__all__" or (not name.startswith("_") and name not in _PRIVATE):
            api = import_module("linewright._api")
            if name == "__all__" or name in api.__all__:
                return getattr(api, name)
        raise AttributeError(f"module 'linewright' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return import_module("linewright._api").__all__


_PRIVATE = ("cli", "engine", "examples", "experiment", "model")
