"""The former name of `typed_lines`."""

from hp67.scripts.typed_lines import TypedLines as Typist

__all__ = ["Typist"]
