description: Gravitational search with the decoder of Wu, Tang and Zhang, and no local search.
extends: hybrid-gsa
local_search: null
