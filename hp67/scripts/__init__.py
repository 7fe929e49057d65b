"""Key text, keystroke scripts and their expectations."""
