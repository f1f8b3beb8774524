description: Particle swarm optimization, with the decoder of hybrid-gsa and no local search.
extends: gsa
encoding: null
optimizer: pso
stop: {seconds: 10}
