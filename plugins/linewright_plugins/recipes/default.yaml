description: What runs when no recipe is named.
extends: hybrid-gsa
stop: {seconds: 10}
