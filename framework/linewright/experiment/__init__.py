"""Experiments: instances × recipes × runs, from one YAML file to a store of results and their statistics.

`spec` is the file, `design` what it expands to, `runner` gets the runs done, `store` keeps them, `results` reads
them back, and `comparison` judges them with `anova` and `rank_tests`. `tuning` searches over recipes.
"""
