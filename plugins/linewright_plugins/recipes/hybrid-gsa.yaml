description: The hybrid of Wu, Tang and Zhang. Gravitational search, with VNS on every agent.
encoding: random-keys
decoder: {name: station, side_rule: earliest, task_rule: ebt, merge_last: true}
objective: {name: stations, station_weight: 1, mated_weight: 2, tie_break: smoothness}
optimizer: {name: gsa, population: 50, g0: 10, alpha: 1}
local_search: {name: vns, neighborhoods: [swap, multi-swap, backward-insert, forward-insert]}
stop: {ms_per_task_squared: 10}
