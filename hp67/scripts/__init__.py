"""This package reads and plays key text, keystroke scripts and their expectations."""
