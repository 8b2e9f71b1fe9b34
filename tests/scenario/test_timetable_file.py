import codecs
import pickle

import pytest

from interlocking.errors import InputError
from interlocking.station.loader import bundled_stations, load_station, parse_station
from interlocking.station.table import derive_table
from simulator.scenario.timetable import clock, load_timetable, parse_timetable, time_of_day
from tests.stations import HALT

LOOP = load_station("loop")
ON_LOOP = LOOP, derive_table(LOOP)

CLEAN = """\
format: 1
trains:
  - {number: 6001, class: local, entry: Вербівка, track: 2П, arrival: 23:50, becomes: 6002}
  - {number: 6002, class: local, departure: 0:05, exit: Вербівка}
  - {number: 2002, length: 650.5, entry: Ясенів, track: 1П, arrival: 23:58, departure: 0:02,
     exit: Вербівка, delay: 0..120}
  - {number: 101, entry: Вербівка, track: 1П, departure: 0:15, exit: Ясенів}
"""
SHEET = """\
number,class,length,entry,track,arrival,departure,exit,becomes,delay
6001,local,,Вербівка,2П,23:50,,,6002,
6002,local,,,,,0:05,Вербівка,,
2002,,650.5,Ясенів,1П,23:58,0:02,Вербівка,,0..120
101,,,Вербівка,1П,,0:15,Ясенів,,
"""
UKRAINIAN = """\
Розклад руху поїздів;;;;;;;;;;
;;;;;;;;;;
№ поїзда;Клас;Довжина, м;Звідки;Колія;Приб.;Відпр.;Куди;Далі як;Запізнення (хв);Примітка
6 001;local;;Вербівка; 2П ;23:50:00;;;6002;;"кінцева; оборот"
6002;local;;;;;00:05:00;Вербівка;;;
2002;;650,5;Ясенів;1П;23:58:00;24:02:00;Вербівка;;0..2;
;;;;;;;;;;
101;;;Вербівка;1П;—;00:15:00;Ясенів;;;
Разом: 4;;;;;;;;;;
""".replace("\n", "\r\n")


def problems(text, on=ON_LOOP):
    with pytest.raises(InputError) as error:
        parse_timetable(text, *on, "t")
    return [str(problem) for problem in error.value.problems]


def trains(*lines):
    return "format: 1\ntrains:\n" + "".join(f"  - {{{line}}}\n" for line in lines)


@pytest.mark.parametrize(
    "data",
    [
        SHEET.encode(),
        codecs.BOM_UTF8 + SHEET.replace(",", ";").encode(),
        SHEET.replace(",", "\t").encode("utf-16"),
        f"sep=,\n{SHEET}".replace("23:50", "11:50 PM").replace("0:15", "0.0104166667").encode(),
        SHEET.replace("23:58", "1899-12-30 23:58:00").replace("arrival", "Arrival time").encode(),
        UKRAINIAN.encode("cp1251"),
        UKRAINIAN.encode("utf-8-sig"),
    ],
    ids=range(7),
)
def test_a_spreadsheet_reads_the_same_as_a_clean_file(data, tmp_path):
    (tmp_path / "t.csv").write_bytes(data)
    assert load_timetable(tmp_path / "t.csv", *ON_LOOP) == parse_timetable(CLEAN, *ON_LOOP)


def test_times_after_midnight_are_tomorrows_in_any_order():
    header, *rows = SHEET.splitlines()
    timetable = parse_timetable("\n".join([header, *reversed(rows)]), *ON_LOOP)
    assert list(timetable.services) == ["6001", "6002", "2002", "101"]
    assert timetable.services["101"].calls[0].departure_s == 24 * 3600 + 15 * 60
    assert clock(timetable.start_s) == "23:46:00"
    assert timetable.on_its_day(time_of_day("0:10")) == 24 * 3600 + 600


def test_a_morning_and_an_evening_train_run_on_one_day():
    train = "number: {0}, entry: Вербівка, enters: {0}:00, exit: Ясенів"
    timetable = parse_timetable(trains(train.format(20), train.format(5)), *ON_LOOP)
    assert [service.enters_s / 3600 for service in timetable.services.values()] == [5, 20]


def test_a_train_has_a_row_for_each_call():
    junction = load_station("junction")
    text = (
        "train;from;track;arr;dep;to\n7;west-1;1P;6:05;6:06;east-1\n;;1JP;;6:08;\n7;;CHDA;6:10;;\n"
    )
    calls = parse_timetable(text, junction, derive_table(junction)).services["7"].calls
    assert [(call.track, call.stops) for call in calls] == [
        ("1P", True),
        ("1JP", False),
        ("CHDA", True),
    ]


def test_all_errors_are_named_with_their_lines():
    assert problems(
        "Title\nnumber;entry;track;arrival;departure;exit\n"
        "1;Вербівка;7П;6:05;6:06;Ясенів\n"
        "2;Вербівка;1П;6:65;;Ясенів\n"
        "3;Вербівка;1П;6:15;6:10;Ясенів\n"
        "4;Ч1;2П;6:20;6:21;Ясенів\n"
        "5;Вербівка;1П;25:00;;Ясенів\n"
        "5;Ясенів;1П;6:30;;Ясенів\n"
    ) == [
        "t:3: '7П' is not a track of this station. Use one of: 1НД, НП, 1П, ЧП, 1ЧД, 1СП, 2П, 2СП.",
        "t:4: '6:65' is not a time. Write it as 6:05 or 06:05:00.",
        "t:5: train 3 departs at 06:10:00, but its time before that is 06:15:00."
        " Put its times in order.",
        "t:6: train 4 cannot reach 2П from Ч1. Routes lead to НП.",
        "t:7: '25:00' is not a time. Hours past 23 are for a timetable that runs overnight.",
        "t:8: 'entry' is 'Ясенів' here, but 'Вербівка' on line 7."
        " Give it once; two trains need two numbers.",
    ]


THROUGH = "entry: Вербівка, track: 1П, arrival: 6:00"


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("format: 2\ntrains: []", "has format '2', and this version reads 1. Upgrade"),
        ("format: 1\ntrains: []", "there are no trains"),
        ("a;b\n1;2", "there is no header row"),
        ("number,entry,track,arival\n1,Н1,1П,6:00", "Did you mean 'arrival'?"),
        (SHEET.replace("length", "length (km)"), "t:4: '650.5 km' is not a length"),
        (trains(f"number: 1, {THROUGH}, trak: 1"), "t:3: unknown key 'trak'"),
        (trains(f"number: 1, {THROUGH}, class: expres"), "Did you mean 'express'?"),
        (trains(f"number: 1, {THROUGH}, delay: 9..1"), "'9..1' is not a value for 'delay'"),
        (trains(*[f"number: 1, {THROUGH}"] * 2), "t:4: train 1 is already on line 3"),
        (trains(f"number: 1, {THROUGH}, becomes: 2"), "'2' is no train of this timetable"),
        (trains("number: 1, track: 1П, becomes: 1"), "formed from itself"),
        (trains("number: 1, entry: Вербівка, exit: Ясенів"), "train 1 has no time"),
        (trains("number: 1, entry: Вербівка, enters: 6:00"), "neither an exit nor a track"),
        (trains("number: 1, entry: Вербівка, track: НП, arrival: 6:00"), "no route ends there"),
        (trains(f"number: 1, {THROUGH}, length: 900, exit: Вербівка"), "too long to reverse"),
        (trains("number: 1, entry: Н1, departure: 6:00, length: 4000"), "no room at signal Н1"),
        ("format: 1\n" + "#" * 1_000_000, "over the limit"),
    ],
    ids=lambda text: text[-25:],
)
def test_a_fault_is_named(text, told):
    (only,) = problems(text)
    assert told in only


def test_what_can_run_but_not_as_booked_is_a_warning():
    halt = parse_station(HALT)
    text = trains(
        "number: 1, length: 400, entry: west, enters: 6:00, track: MAIN, arrival: 6:00:05,"
        " departure: 6:10, exit: east",
        "number: 2, entry: east, track: MAIN, arrival: 6:05, departure: 6:06, exit: west",
    )
    assert parse_timetable(text, halt, derive_table(halt)).warnings == (
        "line 3: train 1 is longer than MAIN (294 m)",
        "line 3: train 1 needs 38 s more to reach MAIN",
        "line 4: trains 1 and 2 are both on MAIN at 06:05:00",
    )


def test_a_warning_that_many_trains_share_is_told_once():
    halt = parse_station(HALT)
    train = "number: {0}, length: 400, entry: west, track: MAIN, arrival: {0}:00, exit: east"
    text = trains(*map(train.format, range(6, 14)))
    assert parse_timetable(text, halt, derive_table(halt)).warnings == (
        "line 3: train 6 is longer than MAIN (294 m);"
        " there are 7 more like it, on lines 4, 5, 6 and 4 more",
    )


def test_delays_follow_the_seed_and_their_bands():
    text = trains(f"number: 1, {THROUGH}, delay: '0 75%, 2..3 min 25%'")
    service = parse_timetable(text, *ON_LOOP).services["1"]
    delays = [service.drawn_delay_s(seed) for seed in range(200)]
    assert delays == [pickle.loads(pickle.dumps(service)).drawn_delay_s(n) for n in range(200)]
    assert 130 < delays.count(0) < 170
    assert all(120 <= delay <= 180 for delay in delays if delay)


@pytest.mark.parametrize("name", bundled_stations())
def test_each_bundled_station_has_a_timetable(name):
    station = load_station(name)
    timetable = load_timetable(name, station, derive_table(station))
    assert len(timetable.services) >= 10
    assert timetable.warnings == ()
