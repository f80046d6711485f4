"""Keep different nodes from looking like one, and one node from passing for two."""

import re
import unicodedata
from collections import Counter
from collections.abc import Mapping, Sequence

from mwmcli.formats.source.document import Document
from mwmcli.support.wording import shown

_UNSEEN = re.compile("[\u00ad\u200b\u200e\u200f\u2060\ufeff]")
_WHOLE_FLOAT = re.compile(r"(\d+)\.0")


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


def twins(names: Sequence[str]) -> tuple[str, str] | None:
    """Two names that differ only in what cannot be seen, or as 7 and 7.0 do."""
    odd = [name for name in names if not name.isascii() or name.endswith(".0")]
    if not odd:
        return None
    spelled = {name: name for name in names}
    for name in odd:
        whole = _WHOLE_FLOAT.fullmatch(name)
        plain = whole[1] if whole else " ".join(unicodedata.normalize("NFC", _UNSEEN.sub("", name)).split())
        if (other := spelled.setdefault(plain, name)) != name:
            return other, name
    return None
