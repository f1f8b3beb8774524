description: The bees algorithm, with the decoder of hybrid-gsa and no local search.
extends: gsa
encoding: null
optimizer: bees
stop: {seconds: 10}
