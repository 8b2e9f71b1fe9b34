"""The electronics of the object controllers, as kernels over one record for each.

Every bit of a word is a terminal, so a controller's switches, or its inputs, are all worked at
once. The checks see only what real halves could: poles read back and levels on inputs. The injected
faults act in `_poles` and `_pulses`, and nowhere else.

A kernel leaves `news` on a board whose outputs or findings have changed, for Python to attend to.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from interlocking.jit import kernel
from interlocking.link import wiring
from interlocking.link.telegram import Octets, Received, put
from interlocking.link.wiring import FAULTY, HEALTHY, MOTOR_RUNNING, POWER_CUT

TIMEOUT_MS = 1000
SELF_TEST_MS = 20_000
NEVER_MS = 1 << 62
# Bits of `news`: outputs have changed; so have the findings; and the self-test made those.
SWITCHED, FOUND, BY_SELF_TEST = 1, 2, 4
ATTEND = NOTHING = -1

_NORMAL, _REVERSE = wiring.LIE.values()
_ALL = 0xFFFF

BOARD = np.dtype(
    [
        # As built
        ("halves", np.int64),
        ("terminals", np.int64),  # the bits of an order that are outputs
        ("group_start", np.int64),
        ("group_stop", np.int64),
        ("throw_limit_ms", np.int64),  # 0 unless it works points
        # Each half, as in `terminals.Half`
        ("address", np.int64, 2),
        ("alive", np.int64, 2),
        ("open", np.int64, 2),
        ("shorted", np.int64, 2),
        ("stuck_0", np.int64, 2),
        ("stuck_1", np.int64, 2),
        # Towards the device
        ("contacts", np.int64),
        ("energised", np.int64),
        # What it holds
        ("received", np.int64),  # the order of a valid pair, until the next pass
        ("order", np.int64),
        ("throw", np.int64),
        ("status", np.int64),
        ("healthy", np.bool_),
        ("heard_ms", np.int64),
        ("throw_until_ms", np.int64),
        ("test_at_ms", np.int64),
        # What it has found
        ("bad_poles", np.int64, 2),  # until a reset
        ("bad_inputs", np.int64, 2),  # until they pass a test
        ("partner_lost", np.bool_),
        ("cut", np.bool_),
        ("news", np.int64),
    ],
    align=True,
)
Boards = NDArray[np.void]
Board = Any  # one record


@kernel
def tick(boards: Boards, now_ms: int) -> bool:
    """What controllers do by their own clocks. True if there is news."""
    news = 0
    for board in boards:
        if now_ms - board["heard_ms"] >= TIMEOUT_MS:
            _fall_safe(board)
            if not (board["partner_lost"] or _in_touch(board)):
                board["partner_lost"] = True
                board["news"] |= FOUND
        _work(board, now_ms)
        if now_ms >= board["test_at_ms"] and not board["news"] & FOUND:
            late_ms = (now_ms - board["test_at_ms"]) % SELF_TEST_MS
            board["test_at_ms"] = now_ms - late_ms + SELF_TEST_MS
            if self_test(board):
                board["news"] |= BY_SELF_TEST
                _work(board, now_ms)
        news |= board["news"]
    if news:
        _cut_groups(boards)
    return news != 0


@kernel
def serve(boards: Boards, first: int, orders: Received, now_ms: int, tag: int, out: Octets) -> int:
    """A line's controllers obey their orders and write their statuses. Gives the size written.

    It gives ATTEND if there is news. Call it again afterwards, so that statuses show the effect.
    """
    size = news = 0
    for board in boards[first : first + len(orders)]:
        # Each half takes its channel's telegram at its own address, and they must make a pair.
        index = board["address"][0] - first
        if 0 <= index < len(orders) and orders[index] and board["alive"][0] and _in_touch(board):
            board["heard_ms"] = now_ms
            board["received"] = orders[index] & _ALL
        _work(board, now_ms)
        news |= board["news"]
        for channel in range(2):
            half = min(channel, board["halves"] - 1)
            if board["alive"][half]:
                size = put(out, size, board["address"][half], tag, board["status"], channel)
    if news:
        _cut_groups(boards)
        return ATTEND
    return size


@kernel
def self_test(board: Board) -> bool:
    """Tries every pole both ways and feeds every input the pattern. True if it finds a new fault.

    A pole is closed only while the other is open, and opened for less time than a lamp or a motor
    can notice. Neither can be done without a partner to read it back.
    """
    found = False
    for half in range(board["halves"]):
        if board["alive"][half]:
            found |= _note(board, board["bad_inputs"], half, _ALL ^ _pulses(board, half, _ALL)[0])
            if _watched(board, half):
                terminals = board["terminals"]
                stuck = _poles(board, half, 0) | terminals ^ _poles(board, half, terminals)
                found |= _note(board, board["bad_poles"], half, stuck)
    return found


@kernel
def _work(board: Board, now_ms: int) -> None:
    """One pass of a controller."""
    inputs = _read_inputs(board)
    alive = board["alive"][0] & board["alive"][board["halves"] - 1]
    inputs_valid = not board["bad_inputs"][0] | board["bad_inputs"][1]
    if board["partner_lost"] and _in_touch(board):
        board["partner_lost"] = False
        board["news"] |= FOUND
    running = board["contacts"] & MOTOR_RUNNING and now_ms < board["throw_until_ms"]
    if not (running and alive):
        board["throw"] = 0
    if board["cut"] or not (alive and inputs_valid):
        _fall_safe(board)
    elif board["received"] != NOTHING:
        _obey(board, board["received"], now_ms)
    board["received"] = NOTHING
    _switch(board)
    poles_stuck = board["bad_poles"][0] | board["bad_poles"][1] != 0
    faulty = poles_stuck or board["partner_lost"] or not inputs_valid
    flags = HEALTHY * board["healthy"] | FAULTY * faulty | POWER_CUT * board["cut"]
    board["status"] = inputs | flags


@kernel
def _obey(board: Board, order: int, now_ms: int) -> None:
    if order == 0:
        board["healthy"] = True
    if board["healthy"] and order != board["order"]:
        board["order"] = order
        # A throw that has begun runs to its end or its time limit, whatever is ordered.
        if board["throw_limit_ms"] and order in (_NORMAL, _REVERSE) and not board["throw"]:
            board["throw"], board["throw_until_ms"] = order, now_ms + board["throw_limit_ms"]


@kernel
def _switch(board: Board) -> None:
    """Poles are read back before current can flow, so part of an aspect is never shown."""
    wanted = board["throw"] if board["throw_limit_ms"] else board["order"] & board["terminals"]
    energised = _ALL
    for half in range(board["halves"]):
        closed = _poles(board, half, wanted)
        energised &= closed
        if closed != wanted and _watched(board, half):
            _note(board, board["bad_poles"], half, closed ^ wanted)
    if energised != board["energised"] and not board["cut"]:
        board["energised"] = energised
        board["news"] |= SWITCHED


@kernel
def _read_inputs(board: Board) -> int:
    """The inputs that are validly on.

    One that is steady, or that only the partner sees pulsing, is invalid until it passes a test.
    """
    last = board["halves"] - 1
    of_a, steady_a = _pulses(board, 0, board["contacts"])
    of_b, steady_b = _pulses(board, last, board["contacts"])
    bad = board["bad_inputs"]
    if of_a == of_b and not steady_a | steady_b | bad[0] | bad[1]:
        return of_a
    for half in range(board["halves"]):
        if board["alive"][half]:
            seen, steady = _pulses(board, half, board["contacts"])
            mended = bad[half] & _pulses(board, half, _ALL)[0]
            if mended:
                bad[half] ^= mended
                board["news"] |= FOUND
            _note(board, bad, half, steady | (of_a | of_b) & ~seen)
    return int(of_a & of_b & ~(bad[0] | bad[1]))


@kernel
def _poles(board: Board, half: int, wanted: int) -> int:
    """Those that are closed. Only a running half can keep one so."""
    return int(wanted * board["alive"][half] & ~board["open"][half] | board["shorted"][half])


@kernel
def _pulses(board: Board, half: int, contacts: int) -> tuple[int, int]:
    """Pulses are sent through the contacts: the inputs that follow them, and those on in a gap."""
    in_pulse = contacts & ~board["stuck_0"][half] | board["stuck_1"][half]
    in_gap = board["stuck_1"][half]
    return (in_pulse & ~in_gap) * board["alive"][half], in_gap


@kernel
def _watched(board: Board, half: int) -> bool:
    return bool(board["halves"] == 2 and board["alive"][1 - half])


@kernel
def _in_touch(board: Board) -> bool:
    """No running half misses a partner at its own address."""
    if board["halves"] == 1:
        return True
    alive, address = board["alive"], board["address"]
    return bool(alive[0] == alive[1] and (address[0] == address[1] or not alive[0]))


@kernel
def _note(board: Board, known: NDArray[np.int64], half: int, bits: int) -> bool:
    if not bits & ~known[half]:
        return False
    known[half] |= bits
    board["news"] |= FOUND
    return True


@kernel
def _cut_groups(boards: Boards) -> None:
    """Cuts the power of every group with a stuck switch, before any output reaches a device."""
    for finder in boards:
        if finder["bad_poles"][0] | finder["bad_poles"][1] and not finder["cut"]:
            for address in range(finder["group_start"], finder["group_stop"]):
                board = boards[address]
                board["cut"], board["throw"], board["energised"] = True, 0, 0
                board["news"] |= SWITCHED
                _fall_safe(board)


@kernel
def _fall_safe(board: Board) -> None:
    board["healthy"], board["order"] = False, 0
