"""What hp67 raises and warns with. The calculator's own `Error` is a state, not an exception."""


class InputError(ValueError):
    """Input that cannot be used. The message names the file, the place and the cure."""


class InputWarning(UserWarning):
    """Input that was used, but that its owner should look at."""
