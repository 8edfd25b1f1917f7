"""Choosing a place for each annotation of a view."""
