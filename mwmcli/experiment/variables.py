"""What a notebook or a script calls an object, so that advice in Python can be pasted."""

import sys
from collections.abc import Iterator
from types import ModuleType


def expression_for(thing: object) -> str | None:
    """A global variable, or else an item of one, or a name in a module that is imported."""
    variables = {
        name: value
        for name, value in vars(sys.modules["__main__"]).items()
        if not name.startswith("_") and name != "Out"  # IPython's history
    }
    plain = (name for name, value in variables.items() if value is thing)
    inside = (name + part for name, value in variables.items() for part in _ways_to(thing, value))
    return next(plain, None) or next(inside, None)


def _ways_to(thing: object, holder: object) -> Iterator[str]:
    if isinstance(holder, ModuleType):
        yield from (f".{name}" for name, value in vars(holder).items() if value is thing)
    elif isinstance(holder, dict | list | tuple):
        items = holder.items() if isinstance(holder, dict) else enumerate(holder)
        yield from (f"[{key!r}]" for key, value in items if value is thing)
