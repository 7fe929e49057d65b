"""This package recovers listings from scanned pages. It finds the columns, reads each step, and settles its number."""
