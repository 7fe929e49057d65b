"""Growth data through the Pauly–Gaschütz cards, and the ledger of published numbers."""
