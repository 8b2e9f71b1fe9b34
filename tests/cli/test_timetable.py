import json
from pathlib import Path

from tests.cli.in_process import cli_fixture  # noqa: F401
from tests.station.ts2_builder import Layout, save
from tests.stations import HALT


def branch():
    """A line from the left through a halt to a terminus, and a shuttle that turns there."""
    layout = Layout()
    row = layout.row()
    outer = row.line(600, placeCode="JN", trackCode="1")
    home = row.signal(">", name="H")
    row.line(400, placeCode="HALT", trackCode="1")
    row.signal("<", name="S")
    row.line(200, placeCode="END", trackCode="1")
    layout.route(home, row.signal(">", "BUFFER"))
    row.end()

    def line(place, arrival, departure):
        times = {"scheduledArrivalTime": arrival, "scheduledDepartureTime": departure}
        return {"placeCode": place, "trackCode": "1", "mustStop": True, **times}

    def train(service, kind="DMU", item=outer):
        head = {"trackItem": item, "previousTI": layout.items[item]["previousTiId"]}
        keys = {"serviceCode": service, "trainTypeCode": kind, "trainHead": head}
        return {
            **keys,
            "appearTime": "23:57:00",
            "initialSpeed": 10,
            "initialDelay": "[(0, 9, 100)]",
        }

    down = [line("HALT", "23:58:30", "23:59:00"), line("END", "00:01:00", "")]
    up = [line("END", "", "00:05:00"), line("FAR", "", ""), line("HALT", "00:04:00", "00:07:00")]
    turn = [{"actionCode": "SET_SERVICE", "actionParam": "up"}, {"actionCode": "REVERSE"}]
    return layout.data() | {
        "trainTypes": {"DMU": {"length": 50, "maxSpeed": 25}, "odd": {"length": "long"}},
        "services": {
            "down": {"lines": down, "postActions": turn},
            "up": {"lines": up},
            "spare": {"lines": [line("END", "noon", "")]},
        },
        "trains": [train("down"), train("up", "odd")],
    }


def test_import_writes_a_timetable_and_says_what_it_left_out(cli):
    save(branch(), Path())
    status, out, _ = cli("import layout.json -o b.yaml --json")
    assert (status, json.loads(out)["timetable"]) == (0, "b.timetable.yaml")
    assert json.loads(out)["timetable_notes"] == [
        "Service spare is left out: 'lines.0.scheduledArrivalTime' cannot be read.",
        "Train type odd is left out: 'length' cannot be read.",
        "Train up is left out: there is no train type 'odd'.",
        "Calls at places that have no track are left out: FAR.",
        "Train up loses its time 00:04:00 at HALT: out of order.",
    ]
    down, up = json.loads(cli("check b.yaml --timetable b.timetable.yaml --json")[1])["timetable"][
        "trains"
    ]
    assert (down["entry"], down["becomes"], up["exit"]) == ("west1", "up", "west1")
    assert (down["length_m"], down["speed_kmh"], down["delay"]) == (50, 90, [[0, 9, 100]])
    assert [(call["track"], call["departure_s"]) for call in up["calls"]] == [
        ("END-1", 86_700),
        ("HALT-1", 86_820),
    ]


def test_a_train_that_passes_a_place_as_it_appears_is_not_late_there(cli):
    data = branch()
    passing = {"placeCode": "JN", "trackCode": "1", "scheduledDepartureTime": "23:57:00"}
    data["services"]["down"]["lines"].insert(0, passing)
    save(data, Path())
    cli("import layout.json -o b.yaml")
    checked = json.loads(cli("check b.yaml --timetable b.timetable.yaml --json")[1])["timetable"]
    down = checked["trains"][0]
    assert (down["enters_s"], down["calls"][0]["departure_s"]) == (86_220, None)
    assert (down["calls"][0]["track"], checked["warnings"]) == ("JN-1", [])


def test_import_keeps_a_timetable_that_is_there(cli):
    save(branch(), Path())
    mine = Path("b.timetable.yaml")
    mine.write_text("mine")
    status, _, error = cli("import layout.json -o b.yaml")
    assert (status, mine.read_text(), Path("b.yaml").exists()) == (2, "mine", False)
    assert "b.timetable.yaml: a different file is already here" in error
    assert (cli("import layout.json -o b.yaml --no-timetable")[0], mine.read_text()) == (0, "mine")
    assert cli("import layout.json -o b.yaml --force")[0] == 0
    assert "trains:" in mine.read_text()


def test_simulate_reports_the_times(cli):
    Path("h.yaml").write_text(HALT)
    Path("t.csv").write_text("number,entry,enters,exit\n7,west,6:00,east\n")
    Path("s").write_text("expect train 7 moving within 2\nwait 80")
    status, out, _ = cli("simulate h.yaml s --timetable t.csv --start 6:00 --ars --json")
    times = json.loads(out)["scenarios"][0]["timetable"]
    assert (status, times["on_time"], times["runs"][0]["left_by"]) == (0, 1, "east")


def test_bad_options_are_refused_before_anything_starts(cli):
    Path("t.csv").write_text("number,entry,track,arrival\n7,Вербівка,9П,6:00\n", "utf-8")
    for options, told in {
        "--timetable t.csv": "t.csv:2: '9П' is not a track",
        "--ars": "--ars needs a timetable",
        "--timetable loop --start 6:75": "'6:75' is not a time",
        "--timetable loop --start 9:00": "no train of the timetable enters from 09:00",
    }.items():
        status, _, error = cli(f"run loop {options}")
        assert (status, told in error) == (2, True), error
