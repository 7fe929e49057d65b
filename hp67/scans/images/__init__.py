"""Listings read from page images and PDFs. Only this folder needs the `scan` extra."""
