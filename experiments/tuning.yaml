# linewright tune experiments/tuning.yaml --out results/tuning
title: Tuning the hybrid GSA
description: Tuned on six invented lines, and tested on ten others.
instances:
  - {generate: {tasks: 80, seed: [1, 2, 3, 4, 5, 6], zoning: 0.1}, cycle_time: 150}
recipes: [hybrid-gsa]
runs: 5
stop: {evaluations: 2000}
tune:
  trials: 24
  runs: 2
  space:
    optimizer.g0: {low: 0.1, high: 100, log: true}
    optimizer.population: auto
    decoder.task_rule: [ebt, max-rpw]
  test:
    - {generate: {tasks: 80, seed: [11, 12, 13, 14, 15, 16, 17, 18, 19, 20], zoning: 0.1}, cycle_time: 150}
