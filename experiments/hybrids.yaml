# Every optimizer alone and with two local searches, and every local searcher alone, at equal time.
# As written it takes about four minutes on two idle cores. --scale smoke only shows that it runs.
title: The hybrids at equal time
description: >-
  Zoned type I cases and type II cases on which the methods end with different objectives. All recipes share the
  decoder of hybrid-gsa. The zoning sets are this project's own.
instances:  # with 31 recipes, a difference can be significant only over 15 instances or more
  - {file: "benchmark:P65-heavy", cycle_time: [381, 435]}
  - {file: "benchmark:P65-light", cycle_time: 326}
  - {file: "benchmark:P148-heavy", cycle_time: 204}
  - {file: "benchmark:P205-heavy", cycle_time: 1510}
  - {file: "benchmark:P205-light", cycle_time: [1322, 1510, 1699]}
  - {file: "benchmark:P65", mated_stations: [6, 7, 8]}
  - {file: "benchmark:P148", mated_stations: [11, 12]}
  - {file: "benchmark:P205", mated_stations: [7, 8, 9, 10, 11]}
recipes:
  population:
    extends: random
    grid:
      optimizer: [random, gsa, aco, bees, harmony, brkga, pso, ga]
      local_search: [null, vns, {name: annealing, agents: 1}]  # gsa with vns is hybrid-gsa
  vns: vns
  lahc: lahc
  annealing: annealing
  iterated-greedy: iterated-greedy
  front-loading:
    objective: {tie_break: front-loading}
    grid: {extends: [hybrid-gsa, ga, annealing]}
runs: 2
seed: 1
stop: {seconds: 0.4}
scales:
  smoke: {runs: 1, stop: {seconds: 0.01}}
  long: {runs: 10, stop: {seconds: 10}}
