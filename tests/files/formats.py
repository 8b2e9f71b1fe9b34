"""A small sample of every format that people write, with its reader.

In a sample, every word in lower-case Latin letters is a key or a keyword, and no name is.
"""

import json
import re
from collections.abc import Callable
from dataclasses import dataclass, fields, is_dataclass, replace

from pydantic import BaseModel

from interlocking.analysis import reader, rows
from interlocking.analysis.ageing.file import read_system
from interlocking.analysis.crc.code import parse_polynomial
from interlocking.analysis.crc.file import Link
from interlocking.analysis.eta.file import read_event_tree
from interlocking.analysis.fmeca.matrix import read_matrix
from interlocking.analysis.fmeca.worksheet import read_worksheet
from interlocking.analysis.fta.reading import MAX_XML_BYTES, read_tree
from interlocking.analysis.markov import read_chain, solve
from interlocking.analysis.sample.observations import read_observations
from interlocking.analysis.sil.assessment import assess
from interlocking.analysis.sil.design import read_design
from interlocking.analysis.stpa.model import read_structure
from interlocking.analysis.stpa.study import study
from interlocking.analysis.structure.graph import read_graph
from interlocking.station import loader, table_file
from interlocking.station.table import derive_table
from interlocking.station.table_csv import to_csv
from interlocking.station.table_json import to_json
from interlocking.station.ts2 import import_ts2, source
from simulator.campaign import plan
from simulator.safety_case import assumptions
from simulator.scenario import script
from simulator.scenario.steps import Step, parse_step
from simulator.scenario.timetable import load_timetable
from simulator.scenario.timetable import loader as timetables
from simulator.supervision.risk import figures
from simulator.training import loader as exercises
from simulator.training.exercise import Exercise
from simulator.training.grading import load_actions
from tests.station.ts2_builder import Layout

# YAML would make these two falses, two numbers, a date and 365 seconds.
AWKWARD = ("N", "NO", "01", "1e3", "1-3", "6:05")
CYRILLIC, LATIN = "Схід", "Cхід"

STATION_TEXT = """\
format: 1
name: Роз'їзд
code: 7
tracks:
  - {section: 1e3, ends: [Схід, A], length: 900}
  - {section: 1-3, ends: [B, D], length: 600}
  - {section: 6:05, ends: [C, E], length: 610}
points:
  - {name: 01, section: Стрілка, toe: A, normal: B, reverse: C}
signals:
  - {name: N, at: A, into: Стрілка, kind: main, call_on: true}
  - {name: NO, at: B, into: Стрілка}
  - {name: Вихідний, at: C, into: Стрілка}
ends: {Схід: line, D: buffer, E: buffer}
single_lines: [Схід]
"""
STATION = loader.parse_station(STATION_TEXT)
TABLE = derive_table(STATION)

_STEPS = """\
set NO Схід
throw 01 reverse
expect signal N stop within 5
block section 1e3
block section 1-3
block section 6:05
"""
_TIMETABLE = """\
format: 1
trains:
  - {number: 01, class: Local, entry: Схід, track: 6:05, arrival: 6:05, stop: yes}
  - {number: N, class: Local, entry: Схід, track: 1-3, arrival: 6:15, becomes: NO}
  - {number: NO, class: Local, departure: 6:25, exit: Схід}
  - {number: 1e3, class: Local, entry: Схід, track: 1-3, arrival: 6:45}
"""
_TIMETABLE_CSV = """\
number,class,entry,track,arrival,departure,exit,becomes,stop
01,Local,Схід,6:05,6:05,,,,yes
N,Local,Схід,1-3,6:15,,,NO,
NO,Local,,,,6:25,Схід,,
1e3,Local,Схід,1-3,6:45,,,,
"""
_EXERCISE = """\
format: 1
title: {en: NO, uk: Ніч}
station: 1.Station
briefing: >-
  Два
  рядки
time_limit: 10 min
allowance: 1,5 min
ars: true
telephone: Схід
events:
  - {name: 01, at: 6:05, do: fault section 1e3 false-occupied, from: technician, say: N}
objectives:
  - text: 6:05
    met: [not event 01, did block section 1-3, section 1-3 clear]
hints:
  - {text: 1-3, step: close N}
"""
_PLAN = """\
format: 1
faults: [logic, common-cause]
architecture: 2oo2-identical
self_test: no
sample: all
extra:
  - fault section Стрілка false-occupied for 0.3
"""
_RELIABILITY = """\
format: 1
unit: Гривня
elements:
  signal: {N: 1e-5, NO: 2e-5}
  points: {01: 1e-4}
  section: {1e3: 1e-5, 1-3: 2e-5, 6:05: 3e-5}
routes: {NO-Схід: 5}
"""
_EVENTS = "{N: 0.1, NO: 0.2, 01: 0.3, 1e3: 0.4, 1-3: 0.5, 6:05: 0.6, Схід: 0.7}"
_GATES = "gates:\n  Top: {or: [N, NO, 01, 1e3, 1-3, 6:05, Схід]}\n"
_FAULT_TREE = f"format: 1\nmission_time: 1 year\nevents: {_EVENTS}\n{_GATES}"
_EVENT_TREE = f"""\
format: 1
initiator: Start
frequency: 2 per year
forks:
  Fork: {{failure: Top, works: Good, fails: Bad}}
outcomes: {{Good: {{consequence: 0}}, Bad: {{consequence: 1}}}}
events: {_EVENTS}
{_GATES}"""
_AGEING = "format: 1\nmission_time: 1 year\ntarget: 2e-8\nyears: 30\ncomponents:\n" + (
    "".join(f"  {name}: {{rate: 1e-7, growth: 0.03}}\n" for name in (*AWKWARD, CYRILLIC)) + _GATES
)
_OPEN_PSA = (
    '<opsa-mef>\n<define-fault-tree name="Tree">\n'
    + "".join(
        f'<define-basic-event name="{name}" role="private">\n'
        '<label>Два\nрядки</label><float value="0.1"/></define-basic-event>\n'
        for name in (*AWKWARD, CYRILLIC)
    )
    + '<define-gate name="Top"><atleast min="2">\n'
    + "".join(f'<event name="{name}" type="basic-event"/>\n' for name in (*AWKWARD, CYRILLIC))
    + "</atleast></define-gate>\n</define-fault-tree>\n</opsa-mef>\n"
)
_MARKOV = """\
format: 1
time: discrete
rows:
  N: [0.4, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1]
  NO: [1, 0, 0, 0, 0, 0, 0]
  01: [1, 0, 0, 0, 0, 0, 0]
  1e3: [1, 0, 0, 0, 0, 0, 0]
  1-3: [1, 0, 0, 0, 0, 0, 0]
  6:05: [1, 0, 0, 0, 0, 0, 0]
  Схід: [1, 0, 0, 0, 0, 0, 0]
start: Схід
"""
_SIL = "format: 1\nname: Канал\narchitecture: 1oo2\nnaming: iec\ncomponents:\n" + "".join(
    f"  - {{name: {name}, type: b, rate: 5e-7, safe: 50 %, diagnostics: [medium]}}\n"
    for name in AWKWARD
)
_STRUCTURE = """\
format: 1
links:
  N: [NO, 01, 1e3, 1-3, 6:05, Схід]
sources: [N]
sinks: [Схід]
"""
_STPA = """\
format: 1
losses: {01: N}
hazards:
  1e3: {text: NO, losses: [01]}
controllers: [1-3]
processes: [Схід]
actions:
  - {name: 6:05, from: 1-3, to: Схід, hazards: [1e3], not given: {when: Always}}
"""
_MATRIX = """\
format: 1
severities:
  - {name: N, also: [01]}
  - {name: NO, also: [1e3], dangerous: true}
risks: [1-3, Схід]
frequencies:
  - {name: 6:05, from: 0, risks: [1-3, Схід]}
"""
_WORKSHEET = "element,mode,effect,severity,rate,alpha,beta,time\n" + "".join(
    f"{name},Обрив,Stop,Marginal,200 fit,1,1,8760\n" for name in AWKWARD
)
_SAMPLE = "station,tested,defective\n" + "".join(f"{n},120,2\n" for n in (*AWKWARD, CYRILLIC))
_CODE = "format: 1\nname: Телеграма\npoly: 0x1ab\nbits: 48\nber: 1e-3\n"


def _assumptions():
    text = assumptions._bundled()
    text = re.sub(r"(?m) *#.*|^source:.*|^other_targets:\n(?: .*\n)*", "", text)
    targets = ", ".join(f"{name}: 1e-9" for name in AWKWARD)
    return f"{text}source: Довідник\nother_targets: {{{targets}}}\n"


def _ts2():
    layout = Layout()
    row = layout.row()
    signals = []
    for name in (*AWKWARD, CYRILLIC):
        row.line()
        signals.append(row.signal(name=name))
    row.line()
    row.end()
    layout.route(*signals[:2])
    data = layout.data() | {"options": {"title": "Town", "defaultMaxSpeed": 25}}
    return json.dumps(data, indent=1, ensure_ascii=False)


@dataclass(frozen=True)
class Format:
    file: str
    text: str
    read: Callable
    max_bytes: int = reader.MAX_BYTES
    names: tuple[str, ...] = AWKWARD
    looked_up: str | None = CYRILLIC  # a name, whose last mention in the text refers to it
    keywords: str = r"(?<![\w'])(?!1e3)(?:\d?[a-z_][a-z_\d-]*|0x\w+)(?![\w])"

    def shouted(self):
        return re.sub(self.keywords, lambda word: word[0].upper(), self.text)


def _table(path):
    return table_file.load_table(path, STATION, TABLE)


def _timetable(path):
    return load_timetable(path, STATION, TABLE)


def _exercise(path):
    path.with_name("1.Station").write_text(STATION_TEXT, encoding="utf-8")
    read = exercises.load_exercise(path)
    return replace(read, hints=[(hint.text, parse_step(hint.step, STATION)) for hint in read.hints])


def _plan(path):
    read = plan.load_plan(path, STATION)
    return replace(read, extra=[parse_step(line, STATION) for line in read.extra])


def _code(path):
    link = reader.read_model(path, Link)
    return link.model_copy(update={"poly": parse_polynomial(link.poly, link.degree)})


def _graph(path):
    graph = read_graph(path)
    reader.refuse(graph.problems())
    return graph


def _chain(path):
    solve(chain := read_chain(path))  # which looks the states up
    return chain


FORMATS = (
    Format("station.yaml", STATION_TEXT, loader.load_station, loader.MAX_BYTES),
    Format("table.json", to_json(STATION, TABLE), _table, table_file.MAX_BYTES, looked_up='"Схід'),
    Format("table.csv", to_csv(TABLE).lstrip("\ufeff"), _table, table_file.MAX_BYTES),
    Format(
        "ts2.json",
        _ts2(),
        lambda path: import_ts2(path).station,
        source.MAX_BYTES,
        looked_up=None,
        keywords=r'"[a-z_]\w*":|"\w+Item"',
    ),
    Format("steps.scenario", _STEPS, lambda p: script.load_scenario(p, STATION), script.MAX_BYTES),
    Format("steps.solution", _STEPS, lambda path: load_actions(path, STATION), script.MAX_BYTES),
    Format("timetable.yaml", _TIMETABLE, _timetable, timetables.MAX_BYTES),
    Format("timetable.csv", _TIMETABLE_CSV, _timetable, timetables.MAX_BYTES),
    Format("exercise.yaml", _EXERCISE, _exercise, exercises.MAX_BYTES),
    Format("plan.yaml", _PLAN, _plan, plan.MAX_BYTES, (), "Стрілка"),
    Format(
        "reliability.yaml",
        _RELIABILITY,
        lambda path: figures.load_figures(path, STATION, TABLE),
        figures.MAX_BYTES,
    ),
    Format(
        "assumptions.yaml",
        _assumptions(),
        assumptions.read_assumptions,
        assumptions.MAX_BYTES,
        looked_up=None,
    ),
    Format("fta.yaml", _FAULT_TREE, read_tree),
    Format("fta.xml", _OPEN_PSA, read_tree, MAX_XML_BYTES),
    Format("eta.yaml", _EVENT_TREE, read_event_tree),
    Format("ageing.yaml", _AGEING, read_system),
    Format("markov.yaml", _MARKOV, _chain),
    Format("sil.yaml", _SIL, lambda path: assess(read_design(path)), looked_up=None),
    Format("structure.yaml", _STRUCTURE, _graph, 200_000),
    Format("stpa.yaml", _STPA, lambda path: study(read_structure(path)), 300_000),
    Format("matrix.yaml", _MATRIX, read_matrix, 100_000, looked_up=None),
    Format("crc.yaml", _CODE, _code, names=(), looked_up=None),
    Format("fmeca.csv", _WORKSHEET, read_worksheet, rows.MAX_BYTES, looked_up=None),
    Format("sample.csv", _SAMPLE, read_observations, rows.MAX_BYTES, looked_up=None),
)


def meaning(value):
    """What was read, as plain lists, without the spelling that is kept only to be shown."""
    if isinstance(value, BaseModel):
        return meaning(vars(value))
    if is_dataclass(value):
        shown = "text" if isinstance(value, Step | Exercise) else None
        return [meaning(getattr(value, each.name)) for each in fields(value) if each.name != shown]
    if isinstance(value, dict):
        return meaning(list(value.items()))
    if isinstance(value, list | tuple):
        return [meaning(item) for item in value]
    return value
