"""The Textual front panel, a front end that draws a workspace in the terminal."""
