"""Listings read from the text that another OCR program made of a page."""
