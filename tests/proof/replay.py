import numpy as np

from interlocking.logic import channel_a, channel_b


def replayed(netlist, trace):
    """For each cycle of a trace on a core's own evaluator: what is true or running after it."""
    evaluator = (channel_b if netlist.inverted else channel_a).Evaluator(netlist)
    evaluator.restart(trace.clean)
    variables, flip = netlist.variables, int(netlist.inverted)
    evaluator.stored[[netlist.stored.index(var) for var in trace.kept]] = 1 ^ flip
    vectors = np.zeros(netlist.first_gate, np.uint64)
    names = (*netlist.stored, *variables.timers, *variables.outputs)
    literals = np.concatenate([netlist.next_stored, netlist.timer_inputs, netlist.outputs])
    history = []
    for cycles, true in trace.spells:
        inputs = np.array([(var in true) ^ flip for var in variables.inputs], np.uint8)
        for _ in range(cycles):
            evaluator.step(inputs, vectors)
            values = (evaluator.words[literals >> 1] & 1).astype(np.int32) ^ literals & 1 ^ flip
            history.append({names[index] for index in np.flatnonzero(values)})
    return history
