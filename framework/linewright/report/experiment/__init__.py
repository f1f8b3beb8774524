"""An experiment's report: the page, its figures, and tables for LaTeX and for spreadsheets."""
