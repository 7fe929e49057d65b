"""These are hp67's exceptions and warnings. The calculator's own `Error` is a state, and no exception."""


class InputError(ValueError):
    """The input cannot be used. The message names the file, the place and the cure."""


class FileExistsAlready(InputError):
    """A file would be overwritten. Each front end has its own way to allow that, and names it with `advising`."""

    def __init__(self, path: object) -> None:
        super().__init__(path)
        self.path = path

    def advising(self, way: str) -> str:
        return f"{self.path}: exists already. Choose another name, or {way}."

    def __str__(self) -> str:
        return self.advising("pass overwrite=True")


class ProgramError(RuntimeError):
    """A program that was called as a function gave no result, because of an Error, an overflow or the step limit."""

    def __init__(self, reason: str, inputs: dict[str, str], step: int) -> None:
        super().__init__(reason, inputs, step)
        self.reason, self.inputs, self.step = reason, inputs, step

    def __str__(self) -> str:
        given = ", ".join(f"{name} = {value}" for name, value in self.inputs.items())
        return f"For {given}: {self.reason}" if given else self.reason


class InputWarning(UserWarning):
    """The input was used, but its owner should look at it."""


class StepLimitWarning(RuntimeWarning):
    """A program ran for too long after one key press, and was stopped as a key would stop it."""
