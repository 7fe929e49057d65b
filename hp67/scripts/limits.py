"""One key press may run a program only so far. Everything that runs programs holds them to these limits."""

# This many steps take the real machine more than a day.
MAX_STEPS = 2_000_000
# One key press may print or show this many lines. A loop over PRINT REG would otherwise fill the memory.
MAX_LINES = 1_000_000
# The limits are checked after this many steps. That is also as far as Ctrl-C has to go back.
RUN_SLICE = 5000


def limit_passed(steps: int, lines: int, max_steps: int) -> str | None:
    """Names the limit that one key press has reached with that many steps and lines of output, if it has."""
    if steps >= max_steps:
        return f"the limit of {max_steps:,} steps for one key press"
    if lines > MAX_LINES:
        return f"the limit of {MAX_LINES:,} lines of output for one key press"
    return None
