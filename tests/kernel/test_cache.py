"""Each run is a new process with its own cache folder, and reports what it returned and whether it compiled."""

import os
import subprocess
import sys

import pytest

import linewright as lw
from linewright.kernel import Ints, kernel

MAIN = """
import logging
import helper
from linewright.kernel import kernel

@kernel
def outer(value: int) -> int:
    return helper.inner(value) + 1

logging.getLogger("linewright").addHandler(logging.StreamHandler())
logging.getLogger("linewright").setLevel(logging.INFO)
print(outer(10))
"""
HELPER = """
from linewright.kernel import kernel
FACTOR = {factor}

@kernel
def inner(value: int) -> int:
    return value {operator} FACTOR
"""


@pytest.fixture
def project(tmp_path):
    (tmp_path / "main.py").write_text(MAIN)
    (tmp_path / "helper.py").write_text(HELPER.format(factor=2, operator="*"))
    return tmp_path


def start(project, cache="cache"):
    environment = {**os.environ, "LINEWRIGHT_CACHE": str(project / cache), "PYTHONDONTWRITEBYTECODE": "1"}
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    return subprocess.Popen([sys.executable, "main.py"], cwd=project, env=environment, **pipes)


def finish(process):
    out, err = process.communicate()
    assert process.returncode == 0, err
    return int(out), err.count("Compiling")


def test_a_second_start_compiles_nothing_and_an_edit_never_runs_stale_code(project):
    assert finish(start(project)) == (21, 1)
    assert finish(start(project)) == (21, 0)
    (project / "helper.py").write_text(HELPER.format(factor=3, operator="*"))
    assert finish(start(project)) == (31, 1)
    (project / "helper.py").write_text(HELPER.format(factor=3, operator="-"))
    assert finish(start(project)) == (8, 1)


def test_two_first_runs_leave_a_sound_cache_and_a_damaged_one_is_rebuilt(project):
    assert [finish(process)[0] for process in [start(project), start(project)]] == [21, 21]
    assert finish(start(project)) == (21, 0)
    for entry in (project / "cache").glob("kernels/*/*"):
        content = bytearray(entry.read_bytes())
        content[len(content) // 2] ^= 0xFF
        entry.write_bytes(content)
    assert finish(start(project)) == (21, 1)
    assert finish(start(project)) == (21, 0)


def test_with_no_writable_folder_it_runs_uncached(project):
    assert finish(start(project, cache="main.py/impossible")) == (21, 1)


def test_an_edited_plugin_takes_effect_in_the_same_process(tmp_path):
    source = """
import linewright as lw
from linewright.kernel import Sides, kernel

@kernel
def always(sides: Sides) -> int:
    return {side}

class Always(lw.SideRule):
    name = "always"
    compiled = always

@lw.hookimpl
def linewright_side_rules():
    return [Always]
"""
    problem = lw.Problem([lw.Task("a", 1, "E")], cycle_time=1)
    for side, letter in enumerate("LR"):
        (tmp_path / "rule.py").write_text(source.format(side=side))
        lw.register(tmp_path / "rule.py")
        result = lw.solve(problem, "gsa", overrides={"decoder.side_rule": "always"})
        assert result.plan.assignments[0].side == letter


def test_a_kernel_may_allocate():
    import numpy as np

    @kernel
    def middle(values: Ints) -> int:
        return np.sort(values)[len(values) // 2]

    assert middle(np.array([9, 1, 5])) == 5


def test_a_missing_annotation_is_named():
    with pytest.raises(lw.PluginError, match="annotation for: value, return"):
        kernel(lambda value: value)(1)
