"""The command line."""

from linewright.cli.app import main

__all__ = ["main"]
