"""Seasonal growth curves for fish, in numpy and scipy."""
