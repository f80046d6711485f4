"""A researcher's own functions: found by name or handed over, sent to workers, and blamed by line."""

from mwmcli.support.own_code.code import Code, OwnCodeError

__all__ = ["Code", "OwnCodeError", "is_own", "own_code"]


def is_own(given: object) -> bool:
    """Whether it stands for a function, and is no name of ours."""
    return isinstance(given, Code) or callable(given) or ":" in str(given)


def own_code(given: object) -> Code:
    """From `FILE.py:NAME`, `module:NAME` or any callable."""
    if isinstance(given, Code):
        return given
    if callable(given):
        from mwmcli.support.own_code.callables import Handed

        return Handed(given)
    from mwmcli.support.own_code.files import named_function

    return named_function(str(given))
