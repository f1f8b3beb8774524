description: A genetic algorithm on permutations, with the decoder of hybrid-gsa and no local search.
extends: gsa
encoding: null
optimizer: ga
stop: {seconds: 10}
