description: Random orders. The baseline that any optimizer should beat.
extends: gsa
encoding: null
optimizer: random
stop: {seconds: 10}
