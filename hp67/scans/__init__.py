"""Listings recovered from scanned pages: find the columns, read each step, then settle its number."""
