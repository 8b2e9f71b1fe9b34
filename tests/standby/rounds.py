"""Seeded rounds of failure, repair and rejoin, for the tests and for `make bench`."""

from collections import Counter
from random import Random

from interlocking.link.topics import SETS
from tests.standby.drill import (
    ahead_of_train,
    drill,
    never_stopped,
    no_lock_lost,
    no_signal_dropped,
)

# A core sends at most this many messages in a cycle, beside a frame for each line.
_MESSAGES = 4
SINGLE = {
    "core killed": ("kill",),
    "core faulty": ("fault core {core} flip",),
    "broker lost": ("fault broker {broker} lost",),
    "broker corrupting": ("fault broker {broker} corrupting",),
    "sets parted": ("fault set {set} cut-from peer",),
    "set parted from the field": ("fault set {set} cut-from field",),
    "set parted from all": tuple(
        f"fault set {{set}} cut-from {what}" for what in ("peer", "field", "consoles")
    ),
}
_ANY = (
    *(step for steps in SINGLE.values() for step in steps),
    *["fault set {set} cut-from line {line}"] * 3,
    "fault core {core} stall",
    "fault core {core} supply-dip",
    "fault link bulletins-{core} deletion",
    "fault link bulletins delay 0.3",
    "fault link statuses-{core} deletion",
    "fault link orders delay 0.2",
    "fault line {line} cut",
    "changeover",
)


def single_failures(seed, rounds, lines):
    """No round may drop a signal or lose a lock. Returns how many there were of each kind."""
    random, done = Random(seed), Counter()
    with drill(lines, seed) as stage:
        for _ in range(rounds):
            if not stage.world.trains or not ahead_of_train(stage)[0]:
                _next_train(stage)
            kind = random.choice([*SINGLE, "core killed", "core killed"])
            leader = stage.leader
            victim = leader if random.random() < 0.75 else 3 - leader
            assert stage.view()["routes"]
            for step in SINGLE[kind]:
                _strike(stage, step, victim, random)
            stage.run(random.randint(3, 25))
            mend(stage)
            stage.until_both_ready()
            stage.run(random.randrange(4))
            done[kind] += 1
            done["takeovers"] += stage.leader != leader
    return done


def any_failures(seed, count, lines):
    """Failures pile up. The station may stop, but must stay safe, and work again once mended."""
    random = Random(seed)
    with drill(lines, seed) as stage:
        stage.put_train_on_route()
        stage.take("stop train T")
        stage.watches = [no_lock_lost, _points_stay]
        for _ in range(count):
            if random.random() < 0.3:
                mend(stage)
            else:
                _strike(stage, random.choice(_ANY), random.randint(1, 2), random)
            for _ in range(random.choice((1, 2, 4, 8, 12, 30))):
                if random.random() < 0.2:
                    stage.give("throw 2 reverse")
                stage.advance()
        for _ in range(3):  # a fault that was mended a moment ago may yet latch a set
            mend(stage)
            stage.run(30)
        stage.until_both_ready(100)
        stage.run(15)
        assert all(one["known"] for one in stage.view()["sections"].values())
        return stage.view()["restart_hold"]


def mend(stage):
    for fault in stage.site.faults.register.standing:
        stage.take(fault.repair)
    stage.revive()
    stage.run(12)  # a silence takes 1 s to latch
    if "protective" in stage.duties:
        stage.take("reset mended")


def _next_train(stage):
    stage.watches = [never_stopped]
    if stage.world.trains:
        stage.let_train_leave()
    stage.put_train_on_route()
    stage.watches += [no_lock_lost, no_signal_dropped]


def _strike(stage, step, victim, random):
    core, lines = random.choice(SETS[victim - 1]), len(stage.site.field.lines)
    if step == "kill":
        stage.kill(core, after_messages=random.randint(0, _MESSAGES + lines))
    else:
        names = {"broker": random.randrange(2), "line": random.randrange(lines)}
        stage.give(step.format(core=core, set=victim, **names))


def _points_stay(stage):
    assert stage.site.truth()["points"]["2"] == "normal", "points moved ahead of the train"
