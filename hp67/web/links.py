"""A link ends in a calculator's state, which is compressed and written in the base64 that addresses allow."""

import base64
import re
import zlib

from hp67.errors import InputError

# A full card with a comment on every step packs into about a fifth of this.
MAX_LINK_CHARACTERS = 32_000
MAX_UNPACKED_BYTES = 200_000
_LIMITS = f"A link may have {MAX_LINK_CHARACTERS:,} characters, which unpack to {MAX_UNPACKED_BYTES:,} bytes at most."


def pack_link(state: str) -> str:
    data = state.encode()
    code = base64.urlsafe_b64encode(zlib.compress(data, 9)).decode().rstrip("=")
    if len(code) > MAX_LINK_CHARACTERS or len(data) > MAX_UNPACKED_BYTES:
        raise InputError(f"This card's comments are too long for a link. {_LIMITS} Save a copy of the page instead.")
    return code


def unpack_link(code: str) -> str:
    too_long = InputError(f"This link is too long, and was not opened. {_LIMITS}")
    damaged = InputError("This link is damaged or cut short, and was not opened. Copy the whole of it again.")
    if len(code) > MAX_LINK_CHARACTERS:
        raise too_long
    if not re.fullmatch("[A-Za-z0-9_-]+", code):
        raise damaged
    unpacker = zlib.decompressobj()
    try:
        data = unpacker.decompress(base64.urlsafe_b64decode(code + "=="), MAX_UNPACKED_BYTES + 1)
    except (ValueError, zlib.error):
        raise damaged from None
    if len(data) > MAX_UNPACKED_BYTES:
        raise too_long
    if not unpacker.eof:
        raise damaged
    return data.decode(errors="replace")
