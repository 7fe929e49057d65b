"""This package loads and saves cards. Each file format has a module of its own."""

from hp67.cards.loading import parse_program, read_card, read_program
from hp67.cards.proofreading import Proofreading, proofread, proofread_text
from hp67.cards.saving import write_card

__all__ = ["Proofreading", "parse_program", "proofread", "proofread_text", "read_card", "read_program", "write_card"]
