"""The relaxation of `blossom-bp`: damped messages, which go on from where the last round left them.

Messages that compete for a node raise its price by their difference at each step, so a near tie takes
long to settle. Two things shorten that, and neither moves the solution. A clip on beliefs ends the rise
early. Heat, a noise that fades, takes the prices most of the way in long steps.
"""

from collections.abc import Iterator

from mwmcli.model.parameters import Parameters
from mwmcli.paper.contraction.network import Network
from mwmcli.paper.contraction.odd_cycles import odd_components
from mwmcli.paper.contraction.relaxation import Answer, Contracted, Perturbed
from mwmcli.paper.relaxation import HALF
from mwmcli.support.random_bits import Stream

KEPT = 0.3
"""The share of a message's old value in its new one."""

# In multiples of the perturbed's noise.
_TOLERANCE = 2.0**-22
_LEAST_CLIP = 2.0**-12
_LEAST_HEAT = 2.0**-16
_CLIP_AFTER_HEAT = 16

_FLOAT_ERROR = 2.0**-50
_UNDAMPED_PASSES = 8  # they settle what is far from any odd cycle, each message in one step
_PASSES_PER_CLIP, _CLIP_CUT = 32, 8
_PASSES_PER_HEAT, _HEAT_CUT = 200, 4
_TOLERANCE_IN_HEAT = 2.0**-6
_ITERATIONS_BEFORE_HEAT = 300


class Propagation:
    def __init__(self, perturbed: Perturbed, parameters: Parameters) -> None:
        self._problem = perturbed
        self._network = Network(perturbed, parameters.sweeps)
        self._largest = float(perturbed.w_2x.max(initial=2))
        self._tolerance = _TOLERANCE * perturbed.noise_scale
        self._heat = Stream(f"blossom heat {parameters.seed}")

    def __call__(self, contracted: Contracted) -> Answer:
        network = self._network
        network.start_round(contracted)
        # Where weights are too large for floats to resolve the noise, only heat brings the bases near.
        resolved = self._largest * _FLOAT_ERROR <= self._tolerance
        settled = resolved and self._settle(self._largest, _ITERATIONS_BEFORE_HEAT)
        patience = 1
        while not settled and not network.at_cap:
            self._anneal(patience)
            clip = _CLIP_AFTER_HEAT * self._problem.noise_scale
            settled = self._settle(clip, 2 * network.iterations + _ITERATIONS_BEFORE_HEAT)
            patience *= 2
        x_4x, torn = network.beliefs()
        x_4x[odd_components(self._problem, contracted.head, torn).edges] = HALF
        return Answer(x_4x, network.updates, hit_cap=not settled)

    def _settle(self, widest_clip: float, iterations: float) -> bool:
        """Narrow the clip, ever more slowly, until no message moves or the round has had its iterations."""
        network, passes = self._network, _PASSES_PER_CLIP
        network.run(_UNDAMPED_PASSES, 0.0, widest_clip, self._tolerance)
        while True:
            for clip in _falling(widest_clip, _CLIP_CUT, _LEAST_CLIP * self._problem.noise_scale):
                if network.settled or network.at_cap or network.iterations > iterations:
                    return network.settled
                network.run(passes, KEPT, clip, self._tolerance)
            passes *= 2

    def _anneal(self, patience: int) -> None:
        """Settle roughly under less and less heat, and end with none."""
        network, noise = self._network, self._problem.w_noise
        for heat in _falling(self._largest / _HEAT_CUT, _HEAT_CUT, _LEAST_HEAT * self._problem.noise_scale):
            if network.at_cap:
                break
            network.reweigh(noise + heat * (self._heat.fractions(len(noise)) - 0.5))
            network.run(patience * _PASSES_PER_HEAT, KEPT, heat, _TOLERANCE_IN_HEAT * heat / patience)
        network.reweigh(noise)


def _falling(value: float, cut: float, least: float) -> Iterator[float]:
    while value >= least:
        yield value
        value /= cut
