"""The exact solver from end to end, on bare arrays."""

import logging
import os, time
import numpy as np

from mwmcli.adjacency import adjacency
from mwmcli.arrays import Int32s, Int64s
from mwmcli.exact.certificate import Certificate, verify
from mwmcli.exact.search import keep_unfinished, search_from, unfold
from mwmcli.exact.start import start
from mwmcli.exact.state import NONE, Search, new_search

_WORK_SLICE = 2_000_000
P = dict(sweeps=0, patience=2**60, growth=8, shuffle=0, log=0)

def certified_matching(n: int, u: Int32s, v: Int32s, w: Int64s) -> Int64s:
    matching, proof = primal_dual(n, u, v, w)
    verify(n, u, v, w, matching, proof)
    return matching


def primal_dual(n: int, u: Int32s, v: Int32s, w: Int64s) -> tuple[Int64s, Certificate]:
    t0=time.process_time()
    search = new_search(adjacency(n, u, v, w), event_capacity=2 * len(u) + n)
    t1=time.process_time()
    roots = start(search, P['sweeps'])
    t2=time.process_time(); r0=len(roots)
    if P['shuffle']: np.random.default_rng(0).shuffle(roots)
    patience = P['patience']
    while len(roots):
        search.registers["next_root"] = 0
        while not search_from(search, roots, patience, _WORK_SLICE):
            pass
        roots = roots[: keep_unfinished(search, roots)]
        patience = min(patience * P['growth'], 2**60)
    t3=time.process_time()
    P['last']=f"adj {t1-t0:.3f} start {t2-t1:.3f} roots {r0} search {t3-t2:.3f} work/m {search.registers['work'][0]/max(1,len(u)):.1f}"
    innermost = np.full(n, NONE, dtype=np.int32)
    parent, dual_2x = np.empty(n // 2, dtype=np.int32), np.empty(n // 2, dtype=np.int64)
    search.registers["clock"] = 0
    count = unfold(search, innermost, parent, dual_2x)
    nodes = search.nodes
    proof = Certificate(nodes["dual"] + nodes["offset"], innermost, parent[:count], dual_2x[:count])
    return np.flatnonzero(nodes["mate"].copy()[u] == v), proof
