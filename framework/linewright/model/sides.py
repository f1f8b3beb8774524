"""Sides as numbers. LEFT and RIGHT also index a mated station's two workstations."""

LEFT, RIGHT, BOTH, EITHER = 0, 1, 2, 3
SIDE_CODES = {None: LEFT, "L": LEFT, "R": RIGHT, "B": BOTH, "E": EITHER}
