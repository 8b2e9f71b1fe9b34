"""Makes up TS2 simulations: small ones item by item, and whole termini from a seed."""

import json
import random

PREVIOUS, NEXT, REVERSE = "previousTiId", "nextTiId", "reverseTiId"
ROW = 25

_LAMPS = {
    "RED": "#FF0000",
    "AMBER": "#FFBF00",
    "GREEN": "#00FF00",
    "VIOLET": "#800080",
    "WHITE": "#FFFFFF",
}
# The type names say nothing, so that only the lamps can tell the kind.
MAIN, SHUNT = "TYPE_1", "TYPE_2"
_TYPES = {MAIN: ["GREEN", "AMBER", "WHITE", "RED"], SHUNT: ["WHITE", "VIOLET"]}


class Layout:
    def __init__(self):
        self.items, self.routes, self.trains = {}, {}, []

    def add(self, type_, x, y, **fields):
        item_id = str(len(self.items) + 1)
        blank = {"name": None, PREVIOUS: None, NEXT: None, "conflictTiId": None, "maxSpeed": 0}
        self.items[item_id] = {"__type__": type_, "tiId": item_id, "x": x, "y": y} | blank | fields
        return item_id

    def link(self, one, key, other, other_key):
        self.items[one][key], self.items[other][other_key] = other, one

    def row(self, y=0):
        return Row(self, y)

    def join(self, one, other, length_m=50):
        """A line between the reverse legs of two sets of points."""
        (x, y), (xf, yf) = (
            (item["x"] + item["xr"], item["y"] + item["yr"])
            for item in (self.items[one], self.items[other])
        )
        line = self.add("LineItem", x, y, xf=xf, yf=yf, realLength=length_m)
        self.link(one, REVERSE, line, PREVIOUS)
        self.link(other, REVERSE, line, NEXT)
        return line

    def stub(self, points, length_m=1):
        item = self.items[points]
        x, y = item["x"] + item["xr"], item["y"] + item["yr"]
        far = {"xf": x + item["xr"], "yf": y + item["yr"]}
        line = self.add("LineItem", x, y, realLength=length_m, **far)
        self.link(points, REVERSE, line, PREVIOUS)
        return line

    def route(self, entry, exit, directions=None):
        route_id = str(len(self.routes) + 1)
        self.routes[route_id] = {
            "beginSignal": entry,
            "endSignal": exit,
            "directions": directions or {},
        }
        return route_id

    def data(self):
        aspects = {name: {"shapes": [1, 0], "shapesColors": [c, 0]} for name, c in _LAMPS.items()}
        types = {name: {"states": [{"aspectName": a} for a in s]} for name, s in _TYPES.items()}
        return {
            "__type__": "Simulation",
            "options": {"title": "Made-up Town", "defaultMaxSpeed": 25},
            "trackItems": self.items,
            "routes": self.routes,
            "signalLibrary": {"signalAspects": aspects, "signalTypes": types},
            "trains": self.trains,
        }

    def save(self, folder):
        return save(self.data(), folder)


def save(data, folder):
    path = folder / "layout.json"
    path.write_text(json.dumps(data, indent=1), encoding="utf-8")
    return path


class Row:
    """Lays items from left to right, each linked to the one before."""

    def __init__(self, layout, y):
        self.layout, self.x, self.y = layout, 0, y
        self._last = layout.add("EndItem", 0, y), PREVIOUS

    def _lay(self, item, width, left, right):
        self.layout.link(*self._last, item, left)
        self._last = item, right
        self.x += width
        return item

    def line(self, length_m=100, width=40, type_="LineItem", **fields):
        shape = {"xf": self.x + width, "yf": self.y, "realLength": length_m}
        item = self.layout.add(type_, self.x, self.y, **shape, **fields)
        return self._lay(item, width, PREVIOUS, NEXT)

    def signal(self, facing=">", type_=MAIN, **fields):
        left = facing == "<"
        x = self.x + 10 * left
        item = self.layout.add("SignalItem", x, self.y, signalType=type_, reverse=left, **fields)
        return self._lay(item, 10, *((NEXT, PREVIOUS) if left else (PREVIOUS, NEXT)))

    def points(self, opening="<", down=True, **fields):
        """`<` has its toe on the left."""
        dx = 5 if opening == "<" else -5
        shape = {"xf": -dx, "yf": 0, "xn": dx, "yn": 0, "xr": dx, "yr": 5 if down else -5}
        item = self.layout.add("PointsItem", self.x + 5, self.y, **shape, **fields)
        return self._lay(item, 10, *((PREVIOUS, NEXT) if opening == "<" else (NEXT, PREVIOUS)))

    def end(self):
        return self._lay(self.layout.add("EndItem", self.x, self.y), 0, PREVIOUS, NEXT)


def terminus(seed, points=100, diamonds=20, tracks=10):
    """Platforms on the left, a throat, and open lines on the right, with real files' quirks."""
    return _Terminus(random.Random(seed), tracks).build(points, diamonds)


class _Terminus:
    def __init__(self, dice, tracks):
        self.dice, self.layout = dice, Layout()
        self.rows = [self.layout.row(ROW * number) for number in range(tracks)]
        self.entries, self.diamonds = [], 0

    def build(self, points, diamonds):
        dice = self.dice
        for number, row in enumerate(self.rows):
            row.signal("<", "BUFFER", name=dice.choice([None, str(number)]))
            row.line(250, 120, placeCode="TOWN", trackCode=number + 1)
            self.entries.append(row.signal(">", name=dice.choice([None, "S", str(number)])))
        midway = False
        while self._count() < points or self.diamonds < diamonds:
            features = [self._scissors, self._long_diagonal]
            if self.diamonds >= diamonds or dice.random() < 0.3:
                features = [self._crossover, self._crossover, self._ladder, self._trap]
            dice.choice(features)()
            if not midway and self._count() > points / 2:
                midway = True
                self._signal_bridge()
        for row in self.rows:
            self._pad([row], max(other.x for other in self.rows))
            self.entries.append(row.signal("<"))
            row.line(dice.choice([0, 1, 600]))
            row.signal(">")
            if dice.random() < 0.7:
                row.line(
                    dice.choice([1, 900]), type_=dice.choice(["LineItem", "InvisibleLinkItem"])
                )
            if dice.random() < 0.7:
                row.end()
        for entry in self.entries:
            for _ in range(6):
                self._route(entry)
        self._litter()
        return _with_integer_ids(self.layout.data()) if dice.random() < 0.5 else self.layout.data()

    def _count(self):
        return sum(item["__type__"] == "PointsItem" for item in self.layout.items.values())

    def _pad(self, rows, x):
        for row in rows:
            if row.x < x:
                row.line(self.dice.choice([0, 1, 1, 30, 80, 200]), x - row.x)

    def _pick(self, count):
        first = self.dice.randrange(len(self.rows) - count + 1)
        rows = self.rows[first : first + count][:: self.dice.choice([1, -1])]
        self._pad(rows, max(row.x for row in rows) + self.dice.choice([0, 10]))
        return rows, rows[0].y < rows[1].y

    def _diagonal(self, start, finish, down):
        one = start.points("<", down, name=self.dice.choice([None, "7", "7a"]))
        self._pad([finish], start.x - 10 + abs(finish.y - start.y))
        other = finish.points(">", not down)
        return one, other, self.layout.join(one, other, self.dice.choice([1, 40, 90]))

    def _crossover(self):
        rows, down = self._pick(2)
        one, other, _ = self._diagonal(*rows, down)
        items = self.layout.items
        items[one]["pairedTiId"] = self.dice.choice([other, other, one, "9999", ""])
        items[other]["pairedTiId"] = self.dice.choice([one, None])

    def _ladder(self):
        """The middle row's points stand toe to toe, as in a slip, and are wrongly paired."""
        (top, middle, bottom), down = self._pick(3)
        _, first, _ = self._diagonal(top, middle, down)
        second, _, _ = self._diagonal(middle, bottom, down)
        self.layout.items[first]["pairedTiId"] = second

    def _scissors(self):
        (top, bottom), down = self._pick(2)
        a, b = top.points("<", down), bottom.points("<", not down)
        self._pad([top, bottom], top.x + ROW - 10)
        c, d = top.points(">", down), bottom.points(">", not down)
        one, other = self.layout.join(a, d), self.layout.join(b, c)
        self.layout.items[one]["conflictTiId"] = other
        self.layout.items[other]["conflictTiId"] = self.dice.choice([one, None])
        self.diamonds += 1

    def _long_diagonal(self):
        rows, down = self._pick(self.dice.choice([3, 4]))
        crossed = [row.line(60, ROW * len(rows)) for row in rows[1:-1]]
        *_, diagonal = self._diagonal(rows[0], rows[-1], down)
        if self.dice.random() < 0.3:
            crossed[0] = rows[1].points("<", down)
            self.layout.stub(crossed[0])
        for item in crossed:
            self.layout.items[item]["conflictTiId"] = diagonal
        self.diamonds += len(crossed)

    def _trap(self):
        (row, _), down = self._pick(2)
        self.layout.stub(row.points(self.dice.choice("<>"), down))

    def _signal_bridge(self):
        for row in self.rows:
            for facing in self.dice.choice(["<>", "><", ">", "<", "", ">>"]):
                signal = row.signal(facing, self.dice.choice([MAIN, SHUNT]))
                self.entries += [signal] if self.dice.random() < 0.7 else []
                if self.dice.random() < 0.5:
                    row.line(1, 10)

    def _route(self, entry):
        items, dice = self.layout.items, self.dice
        behind, here, directions = entry, items[entry][NEXT], {}
        while here and items[here]["__type__"] != "EndItem":
            item = items[here]
            facing = item[PREVIOUS] == behind
            ahead = item[NEXT] if facing else item[PREVIOUS]
            if item["__type__"] == "PointsItem" and facing:
                directions[here] = int(dice.random() < 0.25)
                ahead = item[REVERSE] if directions[here] else ahead
            elif item["__type__"] == "PointsItem" and dice.random() < 0.7:
                directions[here] = int(item[REVERSE] == behind)
            elif item["__type__"] == "SignalItem" and facing:
                last = not ahead or item["signalType"] == "BUFFER"
                if last or dice.random() < 0.8:
                    self.layout.route(entry, here, directions)
                    return
            behind, here = here, ahead

    def _litter(self):
        layout = self.layout
        dash = layout.row(-50)
        dash.line(1)
        dash.end()
        layout.add("SignalItem", 0, -70, signalType=MAIN)
        layout.add("Place", 0, -30, name="TOWN", placeCode="TOWN")
        layout.add("PlatformItem", 10, 5, xf=120, yf=20)
        first = layout.routes["1"]
        layout.routes["9000"] = first | {"directions": first["directions"] | {"9999": 1}}


def _with_integer_ids(data):
    keys = (PREVIOUS, NEXT, REVERSE, "tiId", "conflictTiId", "pairedTiId")
    for record in (*data["trackItems"].values(), *data["routes"].values()):
        for key in (*keys, "beginSignal", "endSignal"):
            if record.get(key):
                record[key] = int(record[key])
    return data
