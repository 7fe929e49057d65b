"""What the library raises and warns with. Where a message names an option, `--age-unit` is `age_unit=` in Python."""


class GrowthError(ValueError):
    """Data or settings that cannot be used. The message names the place and the cure."""


class GrowthWarning(UserWarning):
    """Data that were used, but that their owner should look at."""
