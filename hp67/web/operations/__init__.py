"""The page can ask only for these operations. Each is a function whose annotations say what arguments it takes."""

from collections.abc import Callable

from hp67.web.operations import cards, debugging, editor, keys, scripts, settings, tables

OPERATIONS: dict[str, Callable[..., object]] = {
    name: getattr(module, name)
    for module in (keys, cards, editor, debugging, scripts, tables, settings)
    for name in module.__all__
}
