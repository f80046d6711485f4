"""The table of formats, and telling a file's format from its content."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from mwmcli.errors import InputError
from mwmcli.formats import (
    dimacs,
    edge_list,
    gml,
    graphml,
    json_edges,
    matrix_market,
    metis,
    networkx_list,
    pajek,
)
from mwmcli.formats.document import Document
from mwmcli.formats.edges import Edges


@dataclass(frozen=True)
class Format:
    title: str
    read: Callable[[Document], Edges]
    recognizes: Callable[[Document], bool] = lambda document: False


FORMATS = {  # tried in this order; a file that none recognizes is an edge list
    "graphml": Format("GraphML", graphml.read_graphml, graphml.looks_like_xml),
    "json": Format("JSON", json_edges.read_json, json_edges.looks_like_json),
    "mtx": Format("Matrix Market", matrix_market.read_matrix_market, matrix_market.looks_like_matrix_market),
    "gml": Format("GML", gml.read_gml, gml.looks_like_gml),
    "pajek": Format("Pajek", pajek.read_pajek, pajek.looks_like_pajek),
    "dimacs": Format("DIMACS", dimacs.read_dimacs, dimacs.looks_like_dimacs),
    "networkx": Format(
        "a NetworkX edge list", networkx_list.read_networkx, networkx_list.looks_like_networkx
    ),
    "metis": Format("METIS", metis.read_metis, metis.looks_like_metis),
    "edgelist": Format("an edge list", edge_list.read_edge_list),
    "csv": Format("an edge list", edge_list.read_csv),
}

# Each of these would pass for an edge list.
_LOOKALIKES = {
    rb'\s*(?:strict\s+)?(?:di)?graph(?:\s+\w+|\s+"[^"]*")?\s*\{(?![\'}])': "a Graphviz file; export GraphML",
    rb"version https://git-lfs\S+\s+oid ": "a Git LFS pointer; fetch the file itself with `git lfs pull`",
    rb"(?i)nodedef>": "a GDF file; export GraphML or an edge list",
    rb"(?i)dl[\s,]+n\s*=": "a UCINET file; export Pajek or an edge list",
}


def choose_format(document: Document) -> Format:
    name = document.options.format
    if name == "edgelist" and FORMATS["networkx"].recognizes(document):
        return FORMATS["networkx"]
    if name is not None:
        return FORMATS[name]
    for signature, kind in _LOOKALIKES.items():
        if re.match(signature, document.data):
            raise InputError(f"this is {kind}")
    return next((form for form in FORMATS.values() if form.recognizes(document)), FORMATS["edgelist"])
