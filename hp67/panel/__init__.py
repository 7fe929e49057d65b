"""The front panel draws a workspace in the terminal, with Textual."""
