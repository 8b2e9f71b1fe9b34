"""A small station with a controller of each kind, and a way to work them with no cores."""

from collections import Counter

import numpy as np

from interlocking.link import telegram
from interlocking.link.frame import Framer, Stamp
from interlocking.link.topics import Topics
from interlocking.link.wiring import Element, Wiring
from interlocking.station.loader import parse_station
from simulator.field.field import Field
from simulator.field.terminals import inputs_of, outputs_of
from simulator.field.world import World

FORK = parse_station("""
format: 1
name: Fork
code: 7
timings: {barriers: 1, throw: 1}
tracks:
  - {section: IN, ends: [west, a], length: 300}
  - {section: MAIN, ends: [b, east], length: 300}
  - {section: SIDE, ends: [c, stop], length: 300}
points:
  - {name: 1, section: P, toe: a, normal: b, reverse: c}
signals:
  - {name: A, at: a, into: P, call_on: true}
  - {name: S, at: c, into: P, kind: shunt}
ends: {west: line, east: line, stop: buffer}
crossings: [{name: LC, sections: [MAIN]}]
single_lines: [west]
""")
A, S = Element("signal", "A"), Element("signal", "S")
POINTS, MAIN = Element("points", "1"), Element("section", "MAIN")
WEST, LC = Element("end", "west"), Element("crossing", "LC")


def single_faults(station):
    layout = Wiring(station)
    for element, address in layout.address.items():
        for half in "ab":
            for output in outputs_of(station, element):
                yield from ((element, (half, "switch", output, x)) for x in ("open", "shorted"))
            for name in inputs_of(station, element):
                yield from ((element, (half, "input", name, x)) for x in ("stuck-0", "stuck-1"))
            yield element, (half, "dead")
            yield element, (half, "address", str((address + 1) % len(layout.elements)))


class Rack:
    """Sends the standing orders over the wire, and keeps the statuses that make a valid pair."""

    def __init__(self, station=FORK, roles="ab", **options):
        self.world, self.layout, self.roles = World(station), Wiring(station), roles
        self.field = Field(station, self.world, **options)
        self.controllers = self.field.controllers
        self.orders = np.zeros(len(self.layout.elements), np.uint16)
        self.cycle, self.statuses = 0, {}
        self._topics, self._framer = Topics(station.code), Framer(station.code)
        self.run()

    def order(self, element, word, cycles=1):
        self.orders[self.layout.address[element]] = word
        self.run(cycles)

    def fault(self, element, *faults):
        self.controllers.set_faults(element, [tuple(fault.split()) for fault in faults])

    def run(self, cycles=1):
        for _ in range(cycles):
            self.cycle += 1
            self.field.tick(self.cycle * 100)
            self.statuses = {}
            for number, line in enumerate(self.layout.lines):
                self._exchange(number, line)

    def found(self):
        return [(each.element, each.defence, each.text) for each in self.controllers.findings]

    def _exchange(self, number, line):
        for role in self.roles:
            body = telegram.pack(line, self.orders, telegram.ORDER, self.cycle, role)
            frame = self._framer.frame(Stamp(1, self.cycle), body)
            self.field.receive(self._topics.order(number, role), frame, self.cycle * 100)
        while self.field.outbox:
            _, body = self._framer.unframe(self.field.outbox.pop()[1])
            words = telegram.unpack(line, body, telegram.STATUS, self.cycle, Counter()).tolist()
            pairs = zip(self.layout.elements[line.start : line.stop], words, strict=True)
            self.statuses |= {element: word & 0xFFFF for element, word in pairs if word}
