"""Other people's text: its layouts, and the heuristics that find a listing in it and doubt what they found."""
