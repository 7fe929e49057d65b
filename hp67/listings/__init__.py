"""Listings: their grammar and vocabulary, and reading, writing and proofreading them."""
