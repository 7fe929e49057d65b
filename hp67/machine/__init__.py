"""The calculator itself: state, instructions, keyboards, display, printer and card reader. It does no I/O."""
