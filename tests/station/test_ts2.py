"""What each feature and quirk of a TS2 file becomes."""

import pytest

from interlocking.station.drawing import TRACK_SPACING
from interlocking.station.table import derive_table
from interlocking.station.ts2 import import_ts2
from tests.station.ts2_builder import MAIN, SHUNT, Layout
from tests.station.ts2_check import ends_reached


@pytest.fixture
def layout():
    return Layout()


@pytest.fixture
def run(layout, tmp_path):
    """Imports the layout as it then is: its station, its table's rows and its notes."""

    def run():
        imported = import_ts2(layout.save(tmp_path))
        return imported.station, derive_table(imported.station).routes, " ".join(imported.notes)

    return run


def line_with(layout, *signals, y=0):
    """Signals given as (name, facing, type), 500 m apart."""
    row, ids = layout.row(y), []
    for name, facing, type_ in signals:
        row.line(500)
        ids.append(row.signal(facing, type_, name=name))
    row.line(500)
    row.end()
    return ids


def double_line(layout):
    """A to B and C to D, with a crossover from the first line to the second."""
    ids = {}
    for y, (entry, points, exit) in ((0, "APB"), (20, "CQD")):
        row = layout.row(y)
        row.line(500)
        ids[entry] = row.signal(name=entry)
        row.line(1, 10 + y)
        ids[points] = row.points("<" if points == "P" else ">", points == "P", name=points)
        row.line(400, 80 - y)
        ids[exit] = row.signal(name=exit)
        row.line(500)
    ids["diagonal"] = layout.join(ids["P"], ids["Q"])
    for entry, exit, directions in (("A", "B", {}), ("C", "D", {}), ("A", "D", {ids["P"]: 1})):
        layout.route(ids[entry], ids[exit], directions)
    return ids


def test_lines_past_a_crossover_are_free_of_each_other(layout, run):
    ids = double_line(layout)
    layout.items[ids["diagonal"]]["maxSpeed"] = 8.33
    station, rows, _ = run()
    assert rows["A-B"].sections == ("PP", "TB")
    assert rows["A-B"].conflicts == ("A-D",)
    assert rows["A-D"].points == {"P": "reverse", "Q": "reverse"}
    assert station.signals["A"].at == station.points["P"].toe
    assert (station.speed_kmh, station.points["P"].reverse_speed_kmh) == (90, 30)
    assert station.points["P"].ref == ids["P"]


def test_the_drawing_is_kept_and_scaled(layout, run):
    double_line(layout)
    layout.add("TextItem", 0, -20, name='a: "b" #1')
    layout.add("PlatformItem", 0, 5, xf=40, yf=15)
    station, _, _ = run()
    (px, py), (qx, qy) = station.diagram["P"], station.diagram["Q"]
    assert qx - px == qy - py == TRACK_SPACING
    assert [label.text for label in station.labels] == ['a: "b" #1']
    assert [corner[1] - py for corner in station.platforms[0].corners] == [15, 45]


def test_a_pairing_given_one_way_holds_for_both(layout, run):
    ids = double_line(layout)
    layout.items[ids["Q"]]["pairedTiId"] = ids["P"]
    assert run()[0].points["P"].paired == "Q"


def test_a_pairing_that_a_route_splits_is_dropped_with_a_note(layout, run):
    row = layout.row()
    row.line()
    entry = row.signal(name="A")
    first, second = row.points(name="P"), row.points(name="Q")
    layout.stub(first)
    end = layout.add("SignalItem", 100, 20, signalType="BUFFER", name="Z")
    layout.link(layout.stub(second, 90), "nextTiId", end, "previousTiId")
    layout.items[first]["pairedTiId"] = second
    layout.route(entry, end, {second: 1})
    station, rows, notes = run()
    assert rows["A-Z"].points == {"P": "normal", "Q": "reverse"}
    assert "route 1 needs them in different positions" in notes
    stubs = [end for end in station.ends if end.startswith("stub")]
    assert {station.ends[stub] for stub in stubs} == {"buffer"}
    assert {station.joints[stub][0].section for stub in stubs} == {"PP-Q"}


@pytest.mark.parametrize(
    ("key", "note"), [("pairedTiId", "is not other points"), ("conflictTiId", "is not other track")]
)
def test_a_dangling_pairing_or_conflict_is_noted(layout, run, key, note):
    layout.items[double_line(layout)["P"]][key] = "404"
    assert f"404 {note}" in run()[2]


def test_a_conflict_between_lines_that_do_not_meet_still_holds(layout, run):
    ids = double_line(layout)
    one, other = (layout.items[ids[name]]["previousTiId"] for name in "BD")
    layout.items[one]["conflictTiId"] = other
    _, rows, notes = run()
    assert "C-D" in rows["A-B"].conflicts
    assert "drawn in two parts" in notes


@pytest.mark.parametrize(
    ("length_m", "diamonds", "note"), [(50, 1, "diamonds"), (900, 0, "flyovers")]
)
def test_an_undeclared_crossing_is_judged_by_its_length(layout, run, length_m, diamonds, note):
    corners = []
    for y in (0, 30):
        row = layout.row(y)
        row.line()
        row.signal()
        corners.append(row.points("<", y == 0))
        row.line(40, 20)
        corners.append(row.points(">", y == 0))
        row.line()
    layout.join(corners[0], corners[3], length_m)
    layout.join(corners[2], corners[1], length_m)
    station, _, notes = run()
    assert len(station.diamonds) == diamonds
    assert f"taken as {note}" in notes


def test_routes_that_lead_nowhere_or_list_other_points_are_noted(layout, run):
    ids = double_line(layout)
    layout.route(ids["C"], ids["B"])
    layout.routes["1"]["directions"] = {ids["Q"]: 0}
    layout.routes["2"]["directions"] = {ids["Q"]: 1}
    _, rows, notes = run()
    assert rows["C-D"].points == {"Q": "normal"}
    assert "Route 1 lists points off its path" in notes
    assert "Route 2 lists trailing points set against it" in notes
    assert "Route 4 is left out" in notes


def test_train_routes_pass_shunt_signals_and_split_at_main_ones(layout, run):
    a, _, _, d = line_with(
        layout, ("A", ">", MAIN), ("B", ">", SHUNT), ("C", ">", MAIN), ("D", ">", MAIN)
    )
    layout.route(a, d)
    station, rows, _ = run()
    assert list(rows) == ["A-C", "B-C/shunt", "C-D", "D-east1"]
    assert not station.signals["B"].is_main
    assert [name for name, signal in station.signals.items() if signal.automatic] == ["C", "D"]


def test_a_route_to_a_shunt_signal_is_a_shunt_and_trains_still_get_through(layout, run):
    a, b, c = line_with(layout, ("A", ">", MAIN), ("B", ">", SHUNT), ("C", ">", MAIN))
    layout.route(a, b)
    layout.route(b, c)
    station, rows, _ = run()
    assert station.signals["A"].shunt
    assert {"A-B/shunt", "B-C/shunt"} <= rows.keys()
    assert ends_reached(station, "west1") == {"east1"}


@pytest.mark.parametrize(("type_", "main"), [("XX_GROUND_DISC", False), ("XX_HOME", True)])
def test_a_type_that_the_library_lacks_is_judged_by_its_name(layout, run, type_, main):
    line_with(layout, ("A", ">", MAIN), ("B", ">", type_), ("C", ">", MAIN))
    station, _, notes = run()
    assert station.signals["B"].is_main is main
    assert type_ in notes


def test_no_signal_is_automatic_on_a_line_used_both_ways(layout, run):
    line_with(layout, ("A", "<", MAIN), ("B", ">", MAIN))
    station, rows, _ = run()
    assert [row.conflicts for row in rows.values()] == [(), ()]
    assert not any(signal.automatic for signal in station.signals.values())


@pytest.mark.parametrize("facing", "<>")
def test_the_track_ends_at_a_buffer_whichever_way_it_faces(layout, run, facing):
    layout.route(*line_with(layout, ("A", ">", MAIN), ("Z", facing, "BUFFER")))
    station, rows, notes = run()
    assert station.ends == {"west1": "line", "Z": "buffer"}
    assert list(rows) == ["A-Z"]
    assert "500 m of line beyond" in notes


def test_a_buffer_with_live_track_beyond_never_clears(layout, run):
    a, z, _ = line_with(layout, ("A", ">", MAIN), ("Z", ">", "BUFFER"), ("B", "<", MAIN))
    layout.route(a, z)
    _, rows, notes = run()
    assert list(rows) == ["A-Z", "B-west1"]
    assert "track in use beyond it" in notes


def test_a_route_to_the_back_of_a_signal_runs_on(layout, run):
    a, b, _ = line_with(layout, ("A", ">", MAIN), ("B", "<", MAIN), ("C", ">", MAIN))
    layout.route(a, b)
    _, rows, notes = run()
    assert "A-C" in rows
    assert "runs on to C" in notes


def test_a_signal_right_at_a_line_end_gets_track_beyond_it(layout, run):
    row = layout.row()
    row.line()
    entry = row.signal(name="A")
    row.line()
    layout.route(entry, row.signal(name="B"))
    row.end()
    station, rows, _ = run()
    assert list(rows) == ["A-B", "B-east1"]
    assert station.joints["east1"][0].length_m == 200


@pytest.mark.parametrize("facings", ["<>", "><"])
def test_opposing_signals_that_stand_together_share_a_joint(layout, run, facings):
    row = layout.row()
    row.line(500)
    row.signal(facings[0], name=facings[0])
    row.line(1)
    row.signal(facings[1], name=facings[1])
    row.line(500)
    station, rows, _ = run()
    assert station.signals["<"].at == station.signals[">"].at
    assert set(rows) == {"<-west1", ">-east1"}


@pytest.mark.parametrize(
    ("length_m", "long_routes", "stated", "excluded"),
    [(200, True, True, True), (200, False, False, False), (600, True, False, True)],
)
def test_a_single_line_keeps_opposing_trains_out_if_the_source_did(
    layout, run, length_m, long_routes, stated, excluded
):
    row, ids = layout.row(), {}
    row.line(500)
    ids["A"] = row.signal(name="A")
    layout.stub(row.points(">"), 100)
    for name, facing in {"w": "<", "m": ">", "n": "<", "e": ">"}.items():
        row.line(length_m)
        ids[name] = row.signal(facing, name=name)
    row.line(length_m)
    layout.stub(row.points("<"), 100)
    ids["B"] = row.signal("<", name="B")
    row.line(500)
    row.end()
    for entry, exit in ("Ae", "Bw") if long_routes else ("Am", "me", "Bn", "nw"):
        layout.route(ids[entry], ids[exit])
    station, rows, notes = run()
    assert any(track.single_line for track in station.tracks) == ("single_line" in notes) == stated
    assert ("B-n" in rows["A-m"].conflicts) == excluded


def test_names_come_out_unique_and_stay_text(layout, run):
    names = ["NO", "no", None, "01", "Ч 1", "{a: [b]}", "x\ny", 70, "j1", "west1"]
    ids = line_with(layout, *((name, ">", MAIN) for name in names))
    station, _, _ = run()
    assert list(station.signals) == [
        *("NO", f"no.{ids[1]}", ids[2], "01", "Ч_1", "{a:_[b]}", "x_y", "70", "j1", "west1")
    ]
    assert station.signals.keys().isdisjoint(station.joints)
    assert [signal.ref for signal in station.signals.values()] == ids


def test_a_conflict_along_one_line_is_dropped_with_a_note(layout, run):
    signal = layout.items[line_with(layout, ("A", ">", MAIN))[0]]
    layout.items[signal["previousTiId"]]["conflictTiId"] = signal["nextTiId"]
    station, _, notes = run()
    assert not station.diamonds
    assert "as one leads to the other" in notes
