description: Harmony search, with the decoder of hybrid-gsa and no local search.
extends: gsa
encoding: null
optimizer: harmony
stop: {seconds: 10}
