"""All that is read out of the stored files."""

import json
from dataclasses import asdict

from interlocking.core.latch import FileStore
from interlocking.station.loader import load_station
from interlocking.station.table import derive_table
from interlocking.station.table_file import load_table
from simulator.engine.duty import Duty
from simulator.engine.view import shown
from simulator.engine.virtual import VirtualStation
from simulator.scenario.timetable import load_timetable
from simulator.supervision.archive.search import Query, every
from simulator.supervision.replay.player import Player
from simulator.training.records import Records
from tests.release.common import GIVEN, STORED, plain
from tests.stations import plays

TIMETABLES = {"loop": "loop.yaml", "junction": "junction.yaml", "central": "central.csv"}


def station_files():
    paths = (*GIVEN.glob("stations/*"), *STORED.glob("stations/*"), GIVEN / "halt.yaml")
    return {path.stem: path for path in sorted(paths)}


def station(path):
    """An archive of format 1 can be read only while its station has these routes, in this order."""
    plan = load_station(path)
    paths = derive_table(plan).paths.items()
    routes = [[name, way.kind, way.entry, way.exit, way.sections] for name, way in paths]
    return plain({"digest": plan.digest, "routes": routes})


def table(name):
    """The columns that every row states in the file."""
    plan = load_station(STORED / "stations" / "loop.yaml")
    rows = load_table(STORED / name, plan, derive_table(plan)).routes
    return plain({name: asdict(row) for name, row in rows.items()}) | {"order": list(rows)}


def timetable(name):
    plan = load_station(STORED / "stations" / f"{name}.yaml")
    book = load_timetable(str(STORED / "timetables" / TIMETABLES[name]), plan, derive_table(plan))
    return {"start_s": book.start_s, "trains": list(book.services)}


def events(archive):
    return [{**row, "time": None} for row in every(archive, Query())]


def moments(archive, every_ms=700):
    """The instructor's panel, from the beginning of a replay to its end."""
    player, found = Player(archive), []
    for at_ms in range(player.from_ms, player.to_ms, every_ms):
        player.seek(at_ms)
        picture, view, missing = player.moment(instructor=True)
        found.append({**view, **shown(player.scene.station, picture), "missing": missing})
    return plain(found)


def restarted(folder):
    """The station on a state folder: as it starts, and after a reset."""
    plan = load_station(GIVEN / "halt.yaml")
    routes, stores = derive_table(plan), {r: FileStore(folder / f"core-{r}.json") for r in "ab"}
    since_ms = json.loads((folder / "maintenance.json").read_bytes())["since_ms"]
    stage = VirtualStation(plan, routes, stores=stores, duty=True, epoch_ms=since_ms + 60_000)
    stage.desk.duty = Duty(plan, routes, stage.console, stage.site, folder)
    stage.run(5)
    latched = plain(stage.view())
    view = plain(plays(stage, "reset it is mended; expect state working within 3; wait 1").view())
    return {
        "latched": {key: latched[key] for key in ("state", "cause")},
        "differing": latched["cores"]["a"]["differing"],
        **{key: view[key] for key in ("state", "restart_hold", "work_orders", "conditions")},
        "critical": view["critical"],
        "blocked": {
            kind: {name: one["blocked"] for name, one in view[kind].items()}
            for kind in ("signals", "points", "sections")
        },
    }


def debriefs(lesson):
    records = Records(lesson / "records.sqlite")
    return plain({one.attempt: records.debrief(one.attempt) for one in records.results()})
