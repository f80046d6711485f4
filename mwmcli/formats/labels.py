"""Choose between the ids and the labels of nodes, in the formats that have both."""

from collections import Counter
from collections.abc import Mapping, Sequence

from mwmcli.formats.document import Document
from mwmcli.formats.wording import shown


def labels_or_ids(document: Document, ids: Sequence[str], labels: Mapping[int, str]) -> Sequence[str]:
    """Name the nodes by their labels, unless two nodes would then look like one."""
    if not labels:
        return ids
    names = [labels.get(node) or node_id for node, node_id in enumerate(ids)]
    name, count = Counter(names).most_common(1)[0]
    if count == 1:
        return names
    document.warnings.append(f"{count:,} nodes have the label {shown(name)}, so all nodes go by their ids")
    return ids
