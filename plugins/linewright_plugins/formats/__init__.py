"""Readers of lines and writers of plans."""
