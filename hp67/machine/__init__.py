"""This package is the calculator: state, instructions, keyboards, display, printer and card reader. It does no I/O."""
