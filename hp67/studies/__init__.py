"""This module has growth data through the Pauly–Gaschütz cards, and the ledger of published numbers."""
