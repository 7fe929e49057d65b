"""This package reads listings from the text that another OCR program made of a page."""
