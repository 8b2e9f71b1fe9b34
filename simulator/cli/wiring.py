"""`interlocking wiring`"""

from __future__ import annotations

import json
from typing import Annotated, Any

import typer

from interlocking.link import wiring
from interlocking.link.topics import ROLES, Topics
from interlocking.link.wiring import Element, Wiring
from interlocking.station.plan import Station
from simulator.cli.options import JsonOption, StationArgument

_EVERY_STATUS = {"power-cut": wiring.POWER_CUT, "faulty": wiring.FAULTY, "healthy": wiring.HEALTHY}


def command(
    station: StationArgument,
    line: Annotated[
        list[int] | None, typer.Option(metavar="N", help="Only this line. Repeatable.")
    ] = None,
    as_json: JsonOption = False,
) -> None:
    """List each controller's address, and the bits of its orders and statuses.

    Example: interlocking wiring central

    Example: interlocking wiring loop --line 0 --json
    """
    from interlocking.station.loader import load_station
    from simulator.engine.live.logins import checked_lines

    plan = load_station(station)
    layout = Wiring(plan)
    numbers = checked_lines(plan, line or range(len(layout.lines)))
    lines = [_line(plan, layout, number) for number in numbers]
    common = _numbered(_EVERY_STATUS)
    if as_json:
        heading = {"format": 1, "name": plan.name, "code": plan.code, "digest": plan.digest}
        print(json.dumps({**heading, "every_status": common, "lines": lines}))
        return
    print(f"{plan.name} (code {plan.code}). Bits count from 0, in channel A's sense.")
    print(f"Every status also has: {_listed(common)}.")
    print(
        "A signal's status has each lamp's bit while it burns, and that bit + 8 while it is sound."
    )
    for one in lines:
        print(f"\nLine {one['number']}: orders on {' and '.join(one['orders'])}")
        print(f"and statuses on {one['statuses']}")
        rows = [("Address", "Kind", "Name", "Order", "Status")] + [
            (str(c["address"]), c["kind"], c["name"], _listed(c["order"]), _listed(c["status"]))
            for c in one["controllers"]
        ]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        for row in rows:
            print("  ".join(map(str.ljust, row, widths)).rstrip())


def _line(station: Station, layout: Wiring, number: int) -> dict[str, Any]:
    topics = Topics(station.code)
    return {
        "number": number,
        "orders": [topics.order(number, role) for role in ROLES],
        "statuses": topics.status(number),
        "controllers": [
            {"address": address, **_controller(station, layout.elements[address])}
            for address in layout.lines[number]
        ],
    }


def _controller(station: Station, element: Element) -> dict[str, Any]:
    from simulator.field.terminals import input_bits, output_bits

    order, status = output_bits(station, element), input_bits(station, element)
    if element.kind == "signal":
        sound = {f"{lamp}-sound": bits & 0xFF00 for lamp, bits in status.items()}
        status = {lamp: bits & 0x00FF for lamp, bits in status.items()} | sound
        status |= {"flash": wiring.FLASHING} if "flash" in order else {}
    elif element.kind == "points":
        status["motor"] = wiring.MOTOR_RUNNING
    return element._asdict() | {"order": _numbered(order), "status": _numbered(status)}


def _numbered(masks: dict[str, int]) -> dict[str, int]:
    return {name: masks[name].bit_length() - 1 for name in sorted(masks, key=masks.__getitem__)}


def _listed(bits: dict[str, int]) -> str:
    named = (f"{bit} {name}" for name, bit in bits.items() if not name.endswith("-sound"))
    return ", ".join(named) or "-"
