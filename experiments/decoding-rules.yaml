# Section 3.1 of Wu, Tang and Zhang. As written it runs at 1/500 of their Table 1's time; --scale paper gives all of it.
title: Five decoding rules on P148
description: The paper does not describe its 15 random instances. These were drawn by draw_p148.py.
instances:
  - {file: "benchmark:P148", name: P148-draw-01, cycle_time: 272, zoning: zoning/P148-draw-01.csv}
  - {file: "benchmark:P148", name: P148-draw-02, cycle_time: 232, zoning: zoning/P148-draw-02.csv}
  - {file: "benchmark:P148", name: P148-draw-03, cycle_time: 325, zoning: zoning/P148-draw-03.csv}
  - {file: "benchmark:P148", name: P148-draw-04, cycle_time: 324, zoning: zoning/P148-draw-04.csv}
  - {file: "benchmark:P148", name: P148-draw-05, cycle_time: 334, zoning: zoning/P148-draw-05.csv}
  - {file: "benchmark:P148", name: P148-draw-06, cycle_time: 497, zoning: zoning/P148-draw-06.csv}
  - {file: "benchmark:P148", name: P148-draw-07, cycle_time: 369, zoning: zoning/P148-draw-07.csv}
  - {file: "benchmark:P148", name: P148-draw-08, cycle_time: 320, zoning: zoning/P148-draw-08.csv}
  - {file: "benchmark:P148", name: P148-draw-09, cycle_time: 441, zoning: zoning/P148-draw-09.csv}
  - {file: "benchmark:P148", name: P148-draw-10, cycle_time: 496, zoning: zoning/P148-draw-10.csv}
  - {file: "benchmark:P148", name: P148-draw-11, cycle_time: 435, zoning: zoning/P148-draw-11.csv}
  - {file: "benchmark:P148", name: P148-draw-12, cycle_time: 446, zoning: zoning/P148-draw-12.csv}
  - {file: "benchmark:P148", name: P148-draw-13, cycle_time: 336, zoning: zoning/P148-draw-13.csv}
  - {file: "benchmark:P148", name: P148-draw-14, cycle_time: 258, zoning: zoning/P148-draw-14.csv}
  - {file: "benchmark:P148", name: P148-draw-15, cycle_time: 310, zoning: zoning/P148-draw-15.csv}
recipes:
  hybrid:
    extends: hybrid-gsa
    grid: {decoder.task_rule: [ebt, max-ifol, max-ttst, max-tfol, max-rpw]}
runs: 5
seed: 1
stop: {ms_per_task_squared: 0.02}
scales:
  paper: {runs: 10, stop: {ms_per_task_squared: 10}}
