"""Signs, in the edges themselves, that a file was not read as it was meant."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from mwmcli.formats.grid.numerals import TIMESTAMPS
from mwmcli.formats.options import ReadOptions
from mwmcli.formats.source.document import Document
from mwmcli.formats.stated.edges import ENTRIES, Edges, is_mirrored
from mwmcli.model.matrix import MatrixGraph
from mwmcli.support.arrays import Int64s

_NO_EDGES = "the file has no edges"
_UNSEEN = re.compile("[\u00ad\u200b\u200e\u200f\u2060\ufeff]")
_WHOLE_FLOAT = re.compile(r"(\d+)\.0")


def doubts(edges: Edges, options: ReadOptions) -> Iterator[str]:
    if not len(edges):
        yield _NO_EDGES
        return
    if edges.w is not None:
        yield from _odd_weights(edges.w, edges.w.min(), edges.w.max(), edges.weight_source, options)
    if options.duplicates == "sum" and not options.mutual and is_mirrored(edges):
        yield "every edge is listed in both directions, so --duplicates sum doubles its weight"
    if not options.mutual and not edges.both_ways and _is_a_whole_table(edges):
        yield "most nodes are paired with themselves; if the two ends are two groups, use --bipartite"
    if isinstance(names := edges.labels, list) and isinstance(names[0], str):
        if "" in names:
            yield f"{edges.place_of_node(names.index(''))}: an empty name was taken as a node"
        if (mark := _mark_of_one_end(edges, names)) is not None:
            yield f"each name in the second column ends in {mark!r}; if that is no part of it, delete it"
        yield from _twins(names, edges.place_of_node)


def matrix_doubts(graph: MatrixGraph, lines: Sequence[int] | Int64s, document: Document) -> Iterator[str]:
    if not graph.m:
        yield _NO_EDGES
        return
    yield from _odd_weights(graph.cells, graph.survey.least, graph.survey.most, ENTRIES, document.options)
    if isinstance(graph.labels[0], str):
        unit, rows = document.unit, len(graph.cells)
        yield from _twins([*graph.labels], lambda node: f"{unit} {lines[node if node < rows else 0]}")


def _odd_weights(w: Any, least: float, most: float, source: str, options: ReadOptions) -> Iterator[str]:
    """Timestamps; or 9999 an order of magnitude above the rest, which a maximum would seek out."""
    if any(early <= least and most <= late for early, late in TIMESTAMPS):
        yield f"the weights in {source} look like timestamps; see --weight and --unweighted"
    is_nines = least < most and not options.minimize and re.fullmatch("9{3,}", f"{most:.15g}")
    if is_nines and not ((most / 10 < w) & (w < most)).any():
        yield f"{most:.15g} was taken as a weight; if it marks a pair that is not allowed, write -inf for it"


def _twins(names: list[str], place_of_node: Callable[[int], str]) -> Iterator[str]:
    """Two names that differ only in what cannot be seen, or as 7 and 7.0 do."""
    odd = [name for name in names if not name.isascii() or name.endswith(".0")]
    spelled = {name: name for name in names} if odd else {}
    for name in odd:
        whole = _WHOLE_FLOAT.fullmatch(name)
        plain = whole[1] if whole else " ".join(unicodedata.normalize("NFC", _UNSEEN.sub("", name)).split())
        if (other := spelled.setdefault(plain, name)) != name:
            both = " and ".join(ascii(each[:40]) for each in (other, name))
            yield f"{place_of_node(names.index(name))}: {both} were taken as two nodes"
            return


def _mark_of_one_end(edges: Edges, names: list[str]) -> str | None:
    """In `Ann Bob: 5`, the colon would make two nodes of Bob."""
    firsts, seconds = ({names[node][-1:] for node in ends[:100].tolist()} for ends in (edges.u, edges.v))
    return min(seconds) if len(seconds) == 1 and seconds <= set(":=") - firsts else None


def _is_a_whole_table(edges: Edges) -> bool:
    """Workers and jobs that are both numbered from 1 give loops of unequal weights, and no symmetry."""
    if edges.w is None or edges.is_simple:
        return False
    loops = edges.w[edges.u == edges.v]
    return 2 * len(loops) >= len(edges.labels or ()) and len(np.unique(loops)) > 1 and not is_mirrored(edges)
