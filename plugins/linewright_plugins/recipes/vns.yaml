description: Variable neighborhood search alone, from one random order.
extends: hybrid-gsa
optimizer: null
