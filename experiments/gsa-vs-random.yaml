# Does gravity help? The rows of Table 1, with the same decoder and the same number of evaluations for each search.
# --scale paper gives each the paper's time instead.
title: GSA against random sampling
description: Three searches that share one decoder and one budget.
instances:
  - {file: "benchmark:P65", zoning: zoning/P65.csv, cycle_time: [326, 381, 435, 490, 544]}
  - {file: "benchmark:P148", zoning: zoning/P148.csv, cycle_time: [204, 255, 306, 357, 408, 459, 510]}
  - file: "benchmark:P205"
    zoning: zoning/P205.csv
    cycle_time: [1133, 1322, 1510, 1699, 1888, 2077, 2266, 2454, 2643, 2832]
recipes: [random, gsa, hybrid-gsa]
runs: 5
seed: 1
stop: {evaluations: 10000}
scales:
  paper: {runs: 10, stop: {ms_per_task_squared: 10}}
