"""Chains as matrices, solved with sums and products of positive numbers alone.

Nothing is subtracted, so a probability of 1e-40 is as accurate as one of 0.5. A library's linear
solver and matrix exponential are accurate only beside the largest entry.

`flow[i, j]` is the rate from i to j, or the probability of that step. Its diagonal is zero.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

_EPSILON = 2.0**-54
_HALVINGS = 5  # the shortest step sees 1/32 of a jump, or less


class Ending(NamedTuple):
    """Where a chain leaves some states for good."""

    entered: Array  # the probability that it does so at each state
    mean_time: float


def closed_classes(flow: Array) -> list[list[int]]:
    """The sets of states that reach each other and are never left."""
    import networkx as nx

    graph = nx.DiGraph()
    graph.add_nodes_from(range(len(flow)))
    graph.add_edges_from(np.argwhere(flow).tolist())
    return sorted(map(sorted, nx.attracting_components(graph)))


def stationary(flow: Array) -> Array:
    """Of an irreducible chain, by the elimination of Grassmann, Taksar and Heyman."""
    flow, size = flow.copy(), len(flow)
    leaving = np.ones(size)
    for last in range(size - 1, 0, -1):
        leaving[last] = flow[last, :last].sum()
        flow[:last, :last] += np.outer(flow[:last, last], flow[last, :last] / leaving[last])
    shares = np.zeros(size)
    shares[0] = 1
    for state in range(1, size):
        shares[state] = shares[:state] @ flow[:state, state] / leaving[state]
        shares /= shares.sum()  # or a long chain would overflow
    return shares


def ending(flow: Array, start: Array, ends: Sequence[int]) -> Ending:
    """Every other state must lead to one of the `ends`. Those states are eliminated in turn."""
    order = [*ends, *sorted(set(range(len(flow))) - set(ends))]
    # Row 0 is the start, and column 0 the time spent.
    work = np.zeros((len(order) + 1, len(order) + 1))
    work[0, 1:], work[1:, 1:] = start[order], flow[np.ix_(order, order)]
    work[1:, 0] = 1
    for last in range(len(order), len(ends), -1):
        onward = work[last, :last] / work[last, 1:last].sum()
        work[:last, :last] += np.outer(work[:last, last], onward)
    entered = np.zeros(len(flow))
    entered[list(ends)] = work[0, 1 : len(ends) + 1]
    return Ending(entered, float(work[0, 0]))


def transient(flow: Array, start: Array, times: Sequence[float]) -> Array:
    """A row of probabilities for each time: the series of a short step, then its squares."""
    rows = np.tile(start, (len(times), 1))
    if not times or not flow.any():
        return rows
    step = 2.0 ** -(math.frexp(flow.sum(axis=1).max())[1] + _HALVINGS)
    counts, rests = zip(*(divmod(time, step) for time in times), strict=True)
    rows = _series(rows, flow, np.array(rests)[:, None])
    return stepped(_series(np.eye(len(flow)), flow, step), rows, list(map(int, counts)))


def stepped(matrix: Array, rows: Array, counts: Sequence[int]) -> Array:
    """Each row after its own number of steps."""
    rows = rows.copy()
    for bit in range(max(counts, default=0).bit_length()):
        if bit:
            matrix = _scaled(matrix @ matrix)
        due = [index for index, count in enumerate(counts) if count >> bit & 1]
        rows[due] = rows[due] @ matrix
    return _scaled(rows)


def _series(rows: Array, flow: Array, time: Array | float) -> Array:
    """Uniformisation. It goes on until even the least entry has settled."""
    leaving = flow.sum(axis=1)
    shifted = flow + np.diag(2 * leaving.max() - leaving)
    total, term, order = rows.copy(), rows, 0
    while (term > _EPSILON * total).any():
        order += 1
        term = term @ shifted * (time / order)
        total += term
    return _scaled(total)


def _scaled(rows: Array) -> Array:
    """Rounding would leak probability, and each squaring would double the leak."""
    return rows / rows.sum(axis=1, keepdims=True)  # type: ignore[no-any-return]
