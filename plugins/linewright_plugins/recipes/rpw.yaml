description: One pass by ranked positional weight (Helgeson and Birnie, 1961), whatever the budget and the seed.
decoder: {name: station, side_rule: least-loaded, task_rule: max-rpw}
optimizer: single-pass
