description: The biased random-key genetic algorithm, with the decoder of hybrid-gsa and no local search.
extends: gsa
encoding: null
optimizer: brkga
stop: {seconds: 10}
