"""The named recipes: one YAML file each."""

from pathlib import Path

import linewright as lw


@lw.hookimpl
def linewright_recipes() -> dict[str, Path]:
    return {path.stem: path for path in sorted(Path(__file__).parent.glob("*.yaml"))}
