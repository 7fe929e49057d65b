"""The Textual front panel, on top of the debugger."""
