"""Listings and card files."""

from hp67.formats.reading import read_card, read_program
from hp67.formats.writing import write_card

__all__ = ["read_card", "read_program", "write_card"]
