"""Public helpers for those who write readers and writers."""

from linewright.model.errors import listing, suggest
from linewright.model.problem import MAX_PAIRS, MAX_POSITION, MAX_TASKS
from linewright.model.times import exact, plain, show

__all__ = ["MAX_PAIRS", "MAX_POSITION", "MAX_TASKS", "exact", "listing", "plain", "show", "suggest"]
