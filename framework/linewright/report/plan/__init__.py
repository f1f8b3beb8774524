"""What a line planner sees of a plan: figures, charts and the page."""
