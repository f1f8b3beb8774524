description: Iterated greedy search alone, from one random order.
extends: vns
encoding: null
local_search: iterated-greedy
stop: {seconds: 10}
