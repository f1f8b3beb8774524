"""Problems, plans and what can be said about them, in plain Python and NumPy."""
