"""The table of file formats. A new one is a module with a `FORMAT`, and its place here."""

from hp67.cards import crd, dat, hp67card, hpp, listing, nonpareil, panamatik, t67
from hp67.cards.file_format import FileFormat

# A file is of the first that recognises it, so those with a signature come before those known by their shape.
FILE_FORMATS: tuple[FileFormat, ...] = tuple(
    module.FORMAT for module in (hp67card, hpp, nonpareil, panamatik, t67, crd, dat, listing)
)
