"""This package imports other people's text. Its heuristics find a listing there, and doubt what they found."""
