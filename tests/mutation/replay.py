"""The lock-step test as a killer: its random walks, made once and replayed to each mutant."""

from tests.logic.bench import CHANNELS, Design
from tests.logic.lockstep import Walk, brisk
from tests.logic.stations import FEATURED, SMALL, station_of
from tests.mutation.tape import Recorded, Tape

# The station, seed and cycles of each walk in tests/logic/test_agreement.py.
WALKS = tuple(
    (text, seed, 6000 if name in FEATURED else 2000)
    for seed, (name, text) in enumerate(SMALL.items())
)


class Replay:
    def __init__(self, walks=WALKS):
        self._tapes, self.stations = {}, [text for text, _, _ in walks]
        for text, seed, cycles in walks:
            design = Design(brisk(station_of(text)))
            walk = Walk(design, seed)
            for name in CHANNELS:
                tape = self._tapes[text, name] = Tape(design.logic[name].netlist)
                setattr(walk.pair, name, Recorded(design, name, True, tape))
            walk.run(cycles)

    def mismatches(self, text, channel, netlist):
        """The sound channels agreed throughout, so to differ from one is to differ from both."""
        tape = self._tapes.get((text, channel))
        return tape is not None and bool(tape.differences(netlist).any())
