"""The public benchmarks. Their best known values and our zoning pairs ship here; the task graphs do not."""

from linewright.benchmarks.catalogue import Case, cases, suites
from linewright.benchmarks.lookup import find

__all__ = ["Case", "cases", "find", "suites"]
