"""Try the advice in a message before it is given.

A message offers options in clauses of one form, `if CONDITION, use OPTIONS`, the likeliest first. The file is
read again under each, just as it is spelled. An offer under which it does not read is dropped, and one that
leads to another question is given together with that question's answers.
"""

import re
from ast import literal_eval
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from mwmcli.errors import InputError
from mwmcli.formats.options import ReadOptions
from mwmcli.support.keywords import QUOTED

_CLAUSE = re.compile(rf"(?:{QUOTED}|[^;]|;(?! ))+")
_OPTION = rf"--(no-)?([a-z]+)(?: ({QUOTED}|[^-\s(]\S*))?"
_OFFER = re.compile(rf" ?if (?P<condition>.+), use (?P<options>(?:{_OPTION} ?)+)(?P<aside>\(.*\))?")
_MOST_TRIES = 20
# How much is read again before advice goes untried. A warning holds up an answer, so it gets less.
REFUSAL_BYTES, WARNING_BYTES = 64 << 20, 2 << 20


@dataclass
class Adviser:
    read: Callable[[ReadOptions], object]
    size: int
    budget: int
    tries: int = 0

    def checked(self, message: str, options: ReadOptions) -> str:
        clauses, is_first = [], True
        for clause in map(str.strip, _CLAUSE.findall(message)):
            if not (offer := _OFFER.fullmatch(clause)):
                clauses.append(clause)
                continue
            working, fault = self._followed(offer, options)
            # Silence about the likeliest reading would send the user on to a wrong one.
            if not working and is_first and offer["options"] in ("--format matrix", "--format points"):
                working = [f"if {offer['condition']}, {fault}"]
            clauses, is_first = clauses + working, False
        return "; ".join(clauses) or message

    def _followed(self, offer: re.Match[str], options: ReadOptions) -> tuple[list[str], str]:
        """The clauses that an offer leads to, and what stands in its way."""
        self.tries += 1
        if self.tries > _MOST_TRIES or self.tries * self.size > self.budget:
            return [offer[0].strip()], ""
        amended = options
        try:
            if (amended := replace(options, **_as_keywords(offer["options"]))) == options:
                return [], ""
            self.read(amended)
        except InputError as error:
            clauses = _CLAUSE.findall(error.message())
            further = filter(None, map(_OFFER.fullmatch, clauses if amended != options else ()))
            found = [clause for more in further for clause in self._followed(more, amended)[0]]
            return [_joined(offer, clause) for clause in found], clauses[0]
        return [offer[0].strip()], ""


def _joined(offer: re.Match[str], clause: str) -> str:
    condition, _, options = clause.removeprefix("if ").rpartition(", use --")
    aside = f" {offer['aside']}" if offer["aside"] else ""
    return f"if {offer['condition']} and {condition}, use {offer['options'].strip()} --{options}{aside}"


def _as_keywords(options: str) -> dict[str, Any]:
    """
    >>> _as_keywords("--no-header --weight 'a b' --decimal ,")
    {'header': False, 'weight': 'a b', 'decimal': ','}
    """
    found = re.findall(_OPTION, options)
    values = (literal_eval(text) if text[:1] in ("'", '"') else text or not no for no, _, text in found)
    return dict(zip((name for _, name, _ in found), values, strict=True))
