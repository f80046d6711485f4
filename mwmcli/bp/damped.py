from collections.abc import Sequence
from typing import NamedTuple
import numpy as np
from mwmcli.bp.cycle_factor import cycle_messages
from mwmcli.bp.transform import Model, Transformation
from mwmcli.bp.max_product import propagate
from mwmcli.bp.threads import Team
from mwmcli.jit import kernel, subroutine
from mwmcli.relaxation import Estimate
P=dict(sync=0,warm=0,keep=.3,settle=1e-11,zero=1e-8,pre=0); STAT=[0,0]

class Damped:
    def __init__(self, graph, settings):
        self.t=Transformation(graph); self.cap=settings.sweeps; self.g=graph
        self.model=m=self.t.extend(())
        S=len(m.slots)
        self.ends=np.argsort(m.slots['edge'],kind='stable').reshape(-1,2)
        self.mirror=np.empty(S,np.int64); self.mirror[self.ends[:,0]]=self.ends[:,1]; self.mirror[self.ends[:,1]]=self.ends[:,0]
        self.prices=np.zeros(S,np.int64); self.stale=np.ones(graph.n,np.bool_)
        self.scale=max(2**50//max(1,int(abs(self.t.w_2x).max(initial=1))),1) if 0 else 1
        self.W=int(abs(self.t.w_2x).max(initial=1)); self.first=True
    def __call__(self, cycles):
        m=self.t.extend(cycles); g=self.g; S=len(m.slots); K=len(m.spoke_nodes)
        nb=m.slots['neighbour']
        sp=np.flatnonzero(nb>=g.n); spoke_slot=np.empty(K,np.int64); spoke_slot[nb[sp]-g.n]=sp
        self.mirror[spoke_slot]=S+np.arange(K)
        old=len(self.prices)-S
        self.prices=np.concatenate([self.prices,np.zeros(K-old,np.int64)]); self.stale=np.concatenate([self.stale,np.ones(K-old,np.bool_)])
        self.stale[m.spoke_nodes]=True
        owner=np.repeat(np.arange(g.n),np.diff(m.starts))
        dead=np.flatnonzero(nb==owner); self.mirror[dead]=dead; self.prices[dead]=0
        if not P['warm'] or self.first:
            self.prices[:]=0; self.stale[:]=True
            if P['pre']:
                o=propagate(m,P['pre'],Team(1,0)).offers
                for r in o:
                    e=r[nb]; self.prices[:S]+=np.where(e['bidder']==owner,e['second'],e['best'])//2
                    e=r[m.spoke_nodes]; self.prices[S:]+=np.where(e['bidder']==g.n+np.arange(K),e['second'],e['best'])//2
        self.first=False
        sc=np.empty((2,K),np.int64)
        t=run(m,self.mirror,spoke_slot,self.prices,self.prices.copy() if P['sync'] else self.prices,self.stale,sc[0],sc[1],np.empty((K,4),np.int64),self.cap,max(int(self.W*P['settle']),2),1-P['keep'],P['sync'])
        STAT[0]+=t; STAT[1]+=1
        z=self.W*P['zero']
        y=lambda b:(1+(b>z)-(b<-z)).astype(np.int8)
        return Estimate(self.t.to_x_4x(y(self.t.w_2x-self.prices[self.ends].sum(1)),y(m.spoke_weights-self.prices[S:]-self.prices[spoke_slot])),t>=self.cap)

@kernel
def run(m,mirror,spoke_slot,prices,src,stale,a,b,prefix,cap,tol,step,sync):
    n=len(m.starts)-1; S=len(m.slots); slots=m.slots
    for t in range(cap):
        moved=0
        if sync:
            for i in range(len(prices)): src[i]=prices[i]
        for node in range(n):
            if not (stale[node] or sync): continue
            stale[node]=False
            best,second=0,0
            for i in range(m.starts[node],m.starts[node+1]):
                o=slots[i].weight-src[i]
                second=max(second,min(best,o)); best=max(best,o)
            for i in range(m.starts[node],m.starts[node+1]):
                gap=(second if slots[i].weight-src[i]==best else best)-prices[mirror[i]]
                if abs(gap)>tol and mirror[i]!=i:
                    prices[mirror[i]]+=int(gap*step); stale[node]=True; stale[slots[i].neighbour]=True; moved+=1
        for c in range(len(m.cycle_starts)-1):
            f,s=m.cycle_starts[c],m.cycle_starts[c+1]
            for k in range(f,s): a[k]=m.spoke_weights[k]-src[S+k]
            cycle_messages(a,f,s,prefix,b)
            for k in range(f,s):
                gap=-b[k]-prices[spoke_slot[k]]
                if abs(gap)>tol:
                    prices[spoke_slot[k]]+=int(gap*step); stale[m.spoke_nodes[k]]=True; moved+=1
        if not moved: return t
    return cap
