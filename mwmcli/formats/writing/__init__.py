"""Write a matching or a graph in the format that a file's name asks for."""

from mwmcli.formats.writing.saving import check_output_path, write_graph, write_matching
from mwmcli.formats.writing.text import Row, edge_list_text

__all__ = ["Row", "check_output_path", "edge_list_text", "write_graph", "write_matching"]
