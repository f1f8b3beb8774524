# linewright run experiments/first.yaml --out results/first
title: A first experiment
description: Three searches on twelve invented lines, each with the same number of evaluations.
instances:
  - {file: "example:truck", cycle_time: [200, 240, 280]}
  - {generate: {tasks: 80, seed: [1, 2, 3], zoning: 0.1}, cycle_time: [120, 150, 180]}
recipes:
  gsa: gsa
  hybrid: {extends: hybrid-gsa, grid: {decoder.task_rule: [ebt, max-rpw]}}
runs: 5
seed: 1
stop: {evaluations: 3000}
