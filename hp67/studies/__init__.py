"""This package runs growth data through the Pauly–Gaschütz cards, and checks published numbers."""
