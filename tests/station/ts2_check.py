"""Holds an imported station against its source, using none of the importer's code."""

from itertools import combinations

from interlocking.station.table import derive_table


def faults(data, station):
    """Each source route that is missing, and each two that exclude each other wrongly."""
    items = data["trackItems"]
    table = derive_table(station)
    found, routes = [], {}
    for route_id, route in data["routes"].items():
        path, lie = _walk(items, route)
        chain = _chain(items, route, lie, station, table)
        if chain:
            track = {i for i in path if items[i]["__type__"] != "SignalItem"}
            solid = {i for i in track if items[i].get("realLength", 99) > 5}
            sections = {section for row in chain for section in row.sections}
            crossed = {str(items[i].get("conflictTiId")) for i in track}
            routes[route_id] = set(path), solid, crossed, sections
        else:
            found.append(f"route {route_id} is missing")
    for (one, a), (other, b) in combinations(routes.items(), 2):
        cross = a[2] & b[0] or b[2] & a[0]
        if a[3].isdisjoint(b[3]):
            if cross or a[1] & b[1]:
                found.append(f"routes {one} and {other} meet but share no section")
        elif not cross and a[0].isdisjoint(b[0]):
            found.append(f"routes {one} and {other} run in parallel but share a section")
    return found + [f"section {name} is in parts" for name in _broken_sections(station)]


def _walk(items, route):
    behind, exit = str(route["beginSignal"]), str(route["endSignal"])
    here, path, lie = str(items[behind]["nextTiId"]), [behind], {}
    while here != exit:
        path.append(here)
        toe, normal, reverse = (
            str(items[here].get(key)) for key in ("previousTiId", "nextTiId", "reverseTiId")
        )
        ahead = normal if behind == toe else toe
        if items[here]["__type__"] == "PointsItem":
            if behind == toe and route["directions"].get(here):
                ahead = reverse
            lie[here] = "reverse" if reverse in (behind, ahead) else "normal"
        behind, here = here, ahead
    return [*path, exit], lie


def _chain(items, route, lie, station, table):
    """Rows of one kind that lead from the entry to the exit over just these points."""
    named = {signal.ref: name for name, signal in station.signals.items()}
    exit = str(route["endSignal"])

    def arrived(name):
        if exit in named:
            return name == named[exit]
        return station.ends.get(name) == "buffer" and name.startswith(items[exit]["name"] or exit)

    def search(entry, kind, left):
        for row in table.routes.values():
            if (row.entry, row.kind) == (entry, kind):
                own = {station.points[name].ref: position for name, position in row.points.items()}
                if own.items() <= left.items():
                    rest = {ref: position for ref, position in left.items() if ref not in own}
                    if arrived(row.exit) and not rest:
                        return [row]
                    if onward := search(row.exit, kind, rest):
                        return [row, *onward]
        return []

    entry = named[str(route["beginSignal"])]
    return search(entry, "train", lie) or search(entry, "shunt", lie)


def _broken_sections(station):
    for name, pieces in station.sections.items():
        reached = [pieces[0]]
        for piece in reached:
            reached += [p for p in pieces if p not in reached and set(p.joints) & set(piece.joints)]
        if len(reached) < len(pieces):
            yield name


def ends_reached(station, line_end):
    """Where train routes can take a train that comes in at a line end."""
    table = derive_table(station)
    joint, piece = line_end, station.joints[line_end][0]
    while not ((signal := station.signal_into(joint, piece)) and signal.is_main):
        if not station.is_plain(piece.section):
            return set()
        joint = piece.ways(joint)[0].joint
        piece = station.beyond(joint, piece)
    reached = [signal.name]
    for name in reached:
        rows = (row for row in table.routes.values() if (row.entry, row.kind) == (name, "train"))
        reached += {row.exit for row in rows} - set(reached)
    return set(reached) & set(station.ends)
