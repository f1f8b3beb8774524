description: Simulated annealing alone, from one random order.
extends: vns
encoding: null
local_search: annealing
stop: {seconds: 10}
