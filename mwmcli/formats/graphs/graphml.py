"""GraphML."""

import re
from dataclasses import replace

from mwmcli.formats.graphs.attributed import AttributedEdges
from mwmcli.formats.graphs.xml_reader import Element, XmlReader, root_tag
from mwmcli.formats.source.document import Document
from mwmcli.formats.stated.edges import Edges
from mwmcli.formats.stated.labels import labels_or_ids
from mwmcli.support.wording import fault

_SERIAL_ID = re.compile(r"n\d+")


def looks_like_xml(document: Document) -> bool:
    return root_tag(document) is not None


def read_graphml(document: Document) -> Edges:
    reader = _Reader(document)
    reader.parse()
    edges, ids = reader.edges.finish(), list(reader.edges.node_of)
    # igraph calls its nodes n0, n1, ... and keeps their names apart. Any other ids were chosen by someone.
    if reader.names and all(map(_SERIAL_ID.fullmatch, ids)):
        return replace(edges, labels=labels_or_ids(document, ids, reader.names))
    return edges


class _Reader(XmlReader):
    root = "graphml"

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.edges = AttributedEdges(document)
        self.names: dict[int, str] = {}
        self._key_names: dict[str, str] = {}
        self._defaults: dict[str, str] = {}
        self._edge_data: dict[str, str] = {}

    def start(self, parent: Element, element: Element) -> None:
        match parent.tag, element.tag:
            case "graphml", "key":
                key = element.required("id")
                self._key_names[key] = element.attributes.get("attr.name", key)
            case "graph", "node":
                self.edges.add_node(element.required("id"))
            case "graph", "edge":
                self._edge_data = dict(self._defaults)
                if "weight" in element.attributes:
                    self._edge_data["weight"] = element.attributes["weight"]
            case "graph", "hyperedge":
                raise fault(element.line, "a hyperedge cannot be part of a matching")

    def end(self, parent: Element, element: Element, text: str) -> None:
        match parent.tag, element.tag:
            case "key", "default" if parent.attributes.get("for", "all") in ("edge", "all"):
                self._defaults[self._name(parent.required("id"))] = text
            case "node", "data" if self._name(element.attributes.get("key", "")) == "name":
                self.names[self.edges.add_node(parent.required("id"))] = text
            case "edge", "data":
                self._edge_data[self._name(element.required("key"))] = text
            case "graph", "edge":
                ends = element.required("source"), element.required("target")
                kind = element.attributes.get("directed", parent.attributes.get("edgedefault"))
                self.edges.add_edge(element.line, *ends, self._edge_data, kind in ("false", "undirected"))

    def _name(self, key: str) -> str:
        return self._key_names.get(key, key)
