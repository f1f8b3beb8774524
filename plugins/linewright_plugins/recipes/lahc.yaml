description: Late acceptance hill climbing alone, from one random order.
extends: vns
encoding: null
local_search: lahc
stop: {seconds: 10}
