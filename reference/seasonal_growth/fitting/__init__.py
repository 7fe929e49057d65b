"""These modules fit by least squares on length, with no starting values.

`limits` says where each parameter may lie. `problems` solves for the parameters that enter linearly, `search` finds
the rest, `statistics` and `notes` describe the result, and `least_squares` puts these together as one of `results`.
`resampling` repeats a fit, and `groups` compares several. `unused_columns` warns of what a fit ignored.
"""
