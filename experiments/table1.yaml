# Table 1 of Wu, Tang and Zhang. As written it runs at 1/400 of the paper's time; --scale paper gives all of it.
# To use other zoning sets, replace zoning/P65.csv, zoning/P148.csv and zoning/P205.csv.
title: "Table 1: GSA, hybrid GSA and the default"
description: >-
  The graphs and cycle times are the paper's. The zoning is that of the files in experiments/zoning, which as
  shipped was drawn for linewright and is not the paper's.
instances:
  - {file: "benchmark:P65", zoning: zoning/P65.csv, cycle_time: [326, 381, 435, 490, 544]}
  - {file: "benchmark:P148", zoning: zoning/P148.csv, cycle_time: [204, 255, 306, 357, 408, 459, 510]}
  - file: "benchmark:P205"
    zoning: zoning/P205.csv
    cycle_time: [1133, 1322, 1510, 1699, 1888, 2077, 2266, 2454, 2643, 2832]
recipes: [gsa, hybrid-gsa, default]
runs: 5
seed: 1
stop: {ms_per_task_squared: 0.025}
scales:
  paper: {runs: 10, stop: {ms_per_task_squared: 10}}
  heavy-zoning: {instances: [{suite: zoned, only: "*-heavy-*"}]}
