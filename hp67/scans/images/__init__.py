"""This package reads listings from page images and PDFs. Only it needs the `scan` extra."""
