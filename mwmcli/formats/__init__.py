"""Read graph files as people really have them, and write matchings.

A file goes through `source` (unpack, decode), `registry` (which format), one reader (`Document` to
`Edges`) and `reading` (`Edges` to `Graph`, and the summary).
"""

from mwmcli.formats.options import ReadOptions
from mwmcli.formats.reading import Reading, read, read_graph
from mwmcli.formats.registry import FORMATS
from mwmcli.formats.writing import edge_list_text, write_matching

__all__ = ["FORMATS", "ReadOptions", "Reading", "edge_list_text", "read", "read_graph", "write_matching"]
