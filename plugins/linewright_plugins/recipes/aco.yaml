description: Ant colony optimization, with the decoder of hybrid-gsa and no local search.
extends: gsa
encoding: null
optimizer: aco
stop: {seconds: 10}
