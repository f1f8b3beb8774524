# The calibration that Wu, Tang and Zhang mention and do not describe. They chose G0 10, alpha 1 and population 50.
# --scale paper gives each run the time of their Table 1.
title: Calibration of G0, alpha and population
description: A full factorial design around the paper's choice, on the P205 rows of Table 1.
instances:
  - file: "benchmark:P205"
    zoning: zoning/P205.csv
    cycle_time: [1133, 1322, 1510, 1699, 1888, 2077, 2266, 2454, 2643, 2832]
recipes:
  hybrid:
    extends: hybrid-gsa
    grid:
      optimizer.g0: [1, 10, 100]
      optimizer.alpha: [0.1, 1, 20]
      optimizer.population: [20, 50, 100]
runs: 2
seed: 1
stop: {evaluations: 8000}
scales:
  paper: {runs: 10, stop: {ms_per_task_squared: 10}}
