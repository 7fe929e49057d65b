"""This is the table of file formats. A new one needs a module with a `FORMAT`, and a place here."""

from hp67.cards import crd, dat, hp67card, hpp, listing, nonpareil, panamatik, t67
from hp67.cards.file_format import FileFormat

# A file is of the first that recognises it, so those with a signature come before those known by their shape.
FILE_FORMATS: tuple[FileFormat, ...] = tuple(
    module.FORMAT for module in (hp67card, hpp, nonpareil, panamatik, t67, crd, dat, listing)
)
# Of two files that differ only in these, a name without a suffix means the earlier. Panamatik's files may end in .hp.
CARD_SUFFIXES = (
    *(module.FORMAT.suffix for module in (listing, hp67card, panamatik)),
    ".hp",
    *(module.FORMAT.suffix for module in (crd, hpp, nonpareil, dat, t67)),
)
