import runpy
from pathlib import Path

import pytest

import linewright as lw
from experiment.helpers import InProcess, run

EXPERIMENTS = Path(__file__).parents[2] / "experiments"


def test_table_1_sets_our_figures_beside_the_papers_and_refuses_an_unfinished_run(data, tmp_path):
    section = runpy.run_path(EXPERIMENTS / "paper_tables.py")["section"]
    instances = [{"file": "benchmark:P65", "zoning": str(EXPERIMENTS / "zoning/P65.csv"), "cycle_time": [326, 381]}]
    source = {"instances": instances, "recipes": ["gsa", "hybrid-gsa"], "runs": 1, "stop": {"evaluations": 5}}
    with pytest.raises(KeyboardInterrupt):
        run(source, tmp_path / "table1", InProcess(limit=3))
    with pytest.raises(SystemExit, match="missing or failed"):
        list(section(tmp_path / "table1"))
    ours = run(source, tmp_path / "table1")[1].instances[1].runs[0][0]
    cell = f"{ours.stations} / {ours.stations}.0 / {ours.stations} ({ours.mated_stations})"
    assert f"| P65-381 | 14 | 15 | 14 | 14 / 14.8 / 15 (7) | {cell} |" in "".join(section(tmp_path / "table1"))


def test_the_p148_instances_are_the_scripts_draws(data):
    draw, line = runpy.run_path(EXPERIMENTS / "draw_p148.py")["draw"], lw.read("benchmark:P148")
    for number in range(1, 16):
        cycle_time, together, apart = draw(line, number)
        name = f"P148-draw-{number:02}"
        shipped = lw.read("benchmark:P148", zoning=EXPERIMENTS / "zoning" / f"{name}.csv")
        assert (list(shipped.together), list(shipped.apart)) == (together, apart)
        assert f"name: {name}, cycle_time: {cycle_time}," in (EXPERIMENTS / "decoding-rules.yaml").read_text()
