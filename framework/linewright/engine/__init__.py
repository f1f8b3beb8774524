"""Components, recipes and the run that joins them."""
