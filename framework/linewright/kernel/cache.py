"""Compiled kernels on disk.

numba's own cache watches only the file that defines a function, so it runs old code after a helper in another file
changes. Here a kernel's key covers its bytecode and everything that it names. Each entry is one file, replaced
atomically and guarded by a checksum, so that two first runs cannot harm each other and damage means recompiling.
"""

import os
import pickle
import shutil
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from hashlib import sha256
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any, get_type_hints

import numpy as np
from platformdirs import user_cache_path

from linewright.model.storage import write_atomically

KEEP_DAYS = 30
_CHECKSUM_BYTES = 32


class KernelCache:
    """Stands in for the cache object of one numba dispatcher."""

    cache_path = None

    def __init__(self, key: str, on_miss: Callable[[], None]) -> None:
        self._key, self._on_miss = key, on_miss

    def load_overload(self, signature: Any, context: Any) -> Any:
        from numba.core.compiler import CompileResult

        context.refresh()
        with suppress(OSError, ImportError, AttributeError):
            path = folder() / self._key
            content = path.read_bytes()
            checksum, payload = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
            if sha256(payload).digest() == checksum:
                with suppress(OSError):
                    path.touch()
                return CompileResult._rebuild(context, *pickle.loads(payload))
        self._on_miss()
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        from numba.core.serialize import dumps

        if result.library.has_dynamic_globals:
            return
        payload = dumps(result._reduce())
        with suppress(OSError):  # with no writable folder, run uncached
            folder().mkdir(parents=True, exist_ok=True)
            write_atomically(folder() / self._key, sha256(payload).digest() + payload)
            _prune()


def folder() -> Path:
    root = os.environ.get("LINEWRIGHT_CACHE") or user_cache_path("linewright", appauthor=False)
    return Path(root) / "kernels" / _toolchain()


def is_first_run() -> bool:
    return not folder().is_dir()


@cache
def _toolchain() -> str:
    """A digest of all that shapes machine code, apart from the kernel itself."""
    import llvmlite
    import numba
    from numba.core.registry import cpu_target

    facts = (sys.version, numba.__version__, llvmlite.__version__, np.__version__)
    options = (numba.config.BOUNDSCHECK, int(numba.config.OPT), cpu_target.target_context.codegen().magic_tuple())
    here = Path(__file__).parent
    sources = [(here / name).read_bytes() for name in ("cache.py", "compiling.py", "calls.py")]
    return sha256(repr((facts, options, sources)).encode()).hexdigest()[:16]


@cache
def _prune() -> None:
    """Removes entries that no run has loaded for KEEP_DAYS."""
    oldest = time.time() - KEEP_DAYS * 86_400
    for toolchain in folder().parent.iterdir():
        for entry in toolchain.iterdir():
            if entry.stat().st_mtime < oldest:
                entry.unlink()
        if toolchain.stat().st_mtime < oldest and not any(toolchain.iterdir()):
            shutil.rmtree(toolchain)


def fingerprint(function: Any) -> str:
    """A digest of a function's code and annotations, and of every global, attribute and cell that it names."""
    return sha256("\n".join(_describe(function, (), frozenset())).encode()).hexdigest()[:20]


def _describe(value: Any, names: tuple[str, ...], seen: frozenset[int]) -> Iterator[str]:
    """`names` are those that the enclosing code uses, and so the attributes of a module that may matter."""
    if id(value) in seen:
        return
    seen |= {id(value)}
    if isinstance(value, ModuleType):
        yield value.__name__
        if value.__name__.partition(".")[0] not in ("numpy", "numba", "math"):
            for name in names:
                if hasattr(value, name):
                    yield from _describe(getattr(value, name), names, seen)
    elif hasattr(value, "python") and hasattr(type(value), "fingerprint"):
        yield value.fingerprint
    elif hasattr(value, "py_func"):
        yield from _describe(value.py_func, names, seen)
    elif isinstance(value, FunctionType):
        yield from _describe_function(value, seen)
    elif isinstance(value, CodeType):
        yield f"{value.co_code.hex()} {value.co_names} {value.co_varnames}"
        yield from _describe(value.co_consts, names, seen)
    elif isinstance(value, type):
        yield _describe_class(value)
    elif isinstance(value, np.ndarray):
        yield f"{value.dtype} {value.shape} {sha256(value.tobytes()).hexdigest()}"
    elif isinstance(value, tuple):
        yield f"{type(value).__name__} of {len(value)}"
        for item in value:
            yield from _describe(item, names, seen)
    elif isinstance(value, frozenset):
        yield repr(sorted(map(repr, value)))
    elif hasattr(value, "_defn"):  # a numba intrinsic
        yield from _describe(value._defn.__code__, names, seen)
    else:
        yield repr(value)


def _describe_function(function: FunctionType, seen: frozenset[int]) -> Iterator[str]:
    yield f"{function.__module__}.{function.__qualname__}"
    names = tuple(_names_in(function.__code__))
    named = [function.__globals__[name] for name in names if name in function.__globals__]
    cells = [cell.cell_contents for cell in function.__closure__ or ()]
    hints = get_type_hints(function, include_extras=True).values()
    yield from _describe((function.__code__, function.__defaults__, *named, *cells, *hints), names, seen)


@cache
def _describe_class(kind: type) -> str:
    hints = get_type_hints(kind, include_extras=True) if issubclass(kind, tuple) else {}
    fields = {name: _describe_class(hint) if isinstance(hint, type) else repr(hint) for name, hint in hints.items()}
    members = getattr(kind, "__members__", "")
    return f"{kind.__module__}.{kind.__qualname__} {fields} {members}"


def _names_in(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names_in(constant)
