"""What hp67 raises and warns with. The calculator's own `Error` is a state, not an exception."""


class InputError(ValueError):
    """Input that cannot be used. The message names the file, the place and the cure."""


class InputWarning(UserWarning):
    """Input that was used, but that its owner should look at."""


class StepLimitWarning(RuntimeWarning):
    """A program ran for too long after one key press, and was stopped as a key would stop it."""
