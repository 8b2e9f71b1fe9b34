import shutil
from dataclasses import replace

import pytest

from interlocking.core.commands import Command, Outcome
from interlocking.station.table import derive_table
from simulator.engine.recording import archived
from simulator.engine.virtual import VirtualStation
from simulator.scenario.steps import parse_step
from simulator.supervision.replay.player import Player
from simulator.supervision.replay.verify import verify
from tests.stations import compiled, plays, virtual
from tests.supervision.archives import change_block, events, record, sql
from tests.workstation.harness import terminus


@pytest.fixture(scope="module")
def recorded(tmp_path_factory):
    stage = virtual()
    before = stage.cycles
    return record(tmp_path_factory.mktemp("shift") / "a", stage=stage), stage.cycles - before


@pytest.fixture
def shift(recorded, tmp_path):
    return shutil.copy(recorded[0], tmp_path / "a")


def test_every_cycle_is_confirmed(recorded):
    verdict = verify(recorded[0])
    assert (verdict.verified, verdict.cycles, verdict.gaps) == (True, recorded[1], [])


def flip(field, at, bit=1):
    def change(block):
        cycle = next(one for one in block.cycles[1:] if getattr(one, field))
        octets = bytearray(getattr(cycle, field))
        octets[at] ^= bit
        setattr(cycle, field, bytes(octets))

    return change


def executed(**changes):
    def change(block):
        first = next(cycle for cycle in block.cycles if cycle.executed)
        first.executed = first.executed.model_copy(update=changes)

    return change


def another_memory(block):
    memory = next(cycle.memories[1] for cycle in block.cycles if cycle.memories)
    memory.counts = b"\x01" + memory.counts[1:]


@pytest.mark.parametrize(
    ("number", "change", "named"),
    [
        (0, flip("orders", 0, 4), "channel A gives other orders: signal A: stop"),
        (0, flip("picture", 4 * 8), "channel A gives another digest"),
        (0, flip("picture", 4 * 16, 0x80), "another value of restart-hold"),
        (0, executed(outcome=Outcome(False, "R2", "no")), "but channel A gives accepted"),
        (0, executed(command=Command("set", "A-A1")), "channel A gives"),
        (0, executed(command=Command("fly")), "no command 'fly'"),
        (1, another_memory, "channel B does not come to the recorded state"),
        (1, lambda block: setattr(block.cycles[3], "picture", b"x"), "does not fit"),
    ],
)
def test_a_tampered_cycle_is_named_and_the_rest_is_verified(shift, recorded, number, change, named):
    change_block(shift, number, change)
    verdict = verify(shift)
    assert not verdict.verified
    assert named in verdict.differences[0].text
    assert 100 < verdict.cycles < recorded[1]


@pytest.mark.parametrize(
    ("statement", "named"),
    [
        (
            "UPDATE events SET text = 'section E: clear' WHERE text = 'section E: occupied'",
            "but the cycles give 'section E: occupied'",
        ),
        ("UPDATE events SET role = 'technician' WHERE text = 'cancel A'", "changed: 'cancel A'"),
        ("DELETE FROM events WHERE text = 'cancel A'", "was recorded with"),
        ("UPDATE blocks SET data = 'rubbish' WHERE number = 1", "block 2 is damaged"),
        ("DELETE FROM blocks WHERE number = 1", "belong to no block"),
        ("UPDATE plans SET station = replace(station, '300', '301')", "station and table"),
        ("DELETE FROM runs", "its run"),
    ],
)
def test_a_tampered_row_is_named(shift, statement, named):
    sql(shift, statement)
    verdict = verify(shift)
    assert not verdict.verified
    assert named in verdict.differences[0].text


def test_lost_reports_are_a_gap_and_verification_resumes(tmp_path):
    stage, lost = virtual(), range(31, 33)
    stage.network.tap = lambda topic, payload: (
        [] if topic.endswith("b/report") and stage.cycles in lost else [(topic, payload)]
    )
    verdict = verify(record(tmp_path / "a", "set A A2; wait 3", stage))
    [gap] = verdict.gaps
    assert verdict.verified
    assert len(lost) <= gap.cycles < len(lost) + 5
    assert verdict.cycles + gap.cycles == stage.cycles - 20


def test_a_reset_is_no_gap_but_reports_lost_before_the_trip_are(tmp_path):
    stage = virtual()
    steps = "fault core a flip; wait 1; repair core a; reset why; expect state working within 3"
    with archived(stage, tmp_path / "a"):
        plays(stage, f"set A A1; wait 1; {steps}; wait 1")
        stage.desk.journal.flush()
        verdict = verify(tmp_path / "a")  # while it is still being written
        assert (verdict.verified, verdict.gaps) == (True, [])
        stage.network.tap = lambda topic, payload: [] if "report" in topic else [(topic, payload)]
        stage.run(4)
        stage.site.act("fault core", ("a", "flip"))
        stage.run(1)
        stage.network.tap = None
        stage.run(2)
    assert [(gap.text, gap.cycles) for gap in verify(tmp_path / "a").gaps] == [
        ("reports were lost before a trip", 4)
    ]


def test_a_restarted_workstation_and_the_retention_leave_gaps(shift):
    sql(shift, "DELETE FROM events WHERE block = 1")
    sql(shift, "DELETE FROM blocks WHERE id = 1")
    sql(shift, "UPDATE runs SET ended = 0")
    before = verify(shift).cycles
    verdict = verify(record(shift, "wait 1"))
    assert (verdict.verified, verdict.cycles) == (True, before + 10)
    assert ["retention" in gap.text for gap in verdict.gaps] == [True, False]
    assert "abruptly" in verdict.gaps[1].text


def test_an_edited_table_is_the_one_that_is_verified(tmp_path):
    station, table, _ = compiled()
    row = replace(table.routes["A-A1"], sections=("WP",))
    stage = VirtualStation(station, replace(table, routes={**table.routes, "A-A1": row}))
    assert verify(record(tmp_path / "a", "set B B2; wait 1", stage)).verified


def test_an_archive_without_cycles_is_not_verified(tmp_path):
    assert not verify(record(tmp_path / "a", "wait 0")).verified


def test_seeking_gives_the_picture_that_the_cores_had(tmp_path):
    stage, pictures = virtual(), []
    with archived(stage, tmp_path / "a"):
        for line in ("set A A2", "cancel A"):
            stage.desk.take(parse_step(line, stage.station))
            for _ in range(70):
                stage.advance()
                pictures.append(stage.console.picture)
    player = Player(tmp_path / "a")
    for number in reversed(range(len(pictures))):
        player.seek(player.from_ms + 100 * (number + 1))
        assert player.moment(False).picture == pictures[number]
    assert "trains" in player.moment(True).view
    assert "trains" not in player.moment(False).view


def test_playing_keeps_its_speed_shows_a_gap_and_stops_at_another_station(shift):
    sql(shift, "DELETE FROM blocks WHERE number = 1")
    other = terminus()
    record(shift, "wait 3", VirtualStation(other, derive_table(other)))
    now_s = 0
    player = Player(shift, lambda: now_s)

    def after(seconds):
        nonlocal now_s
        now_s += seconds
        player.advance()
        return (player.at_ms - player.from_ms) / 1000, player.moment(False).missing

    assert player.moment(False).picture
    player.seek(0)
    assert after(5) == (0, None)
    player.play(True, 2)
    assert after(3) == (6, None)
    assert after(3) == (12, "nothing was recorded at this time")
    assert after(1) == (20, None)
    after(2)
    assert (player.playing, player.scene.station.name) == (False, "Terminus")
    assert verify(shift).cycles > 100
    assert events(shift, "signal H")
