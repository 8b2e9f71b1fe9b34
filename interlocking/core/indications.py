"""Reads the picture out of a core's report."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from interlocking.core.picture import Picture, PointsState, RouteState, SectionState, SignalState
from interlocking.link import wiring
from interlocking.link.wiring import Element, ElementKind, Wiring
from interlocking.logic.variables import Var, Variables
from interlocking.station.plan import Position, RouteKey, Station

_POSITIONS = {bit: position for position, bit in wiring.LIE.items()}


class Indications:
    """A picture is each controller's status word, then the shared stored bits and the outputs."""

    def __init__(self, station: Station, routes: Sequence[RouteKey]) -> None:
        variables = Variables(station, routes)
        self._station, self._routes = station, routes
        self._address = Wiring(station).address
        self._bits = (*variables.stored, *variables.outputs)
        self._bits_from = 4 * len(self._address)
        self.size = self._bits_from + -(-len(self._bits) // 8)

    def decode(self, picture: bytes) -> Picture:
        station = self._station
        words: list[int] = np.frombuffer(picture[: self._bits_from], "<u4").tolist()
        packed = np.frombuffer(picture[self._bits_from :], np.uint8)
        bits = np.unpackbits(packed, count=len(self._bits))
        true: set[tuple[str, str, str]] = {self._bits[at] for at in np.flatnonzero(bits).tolist()}

        def status(kind: ElementKind, name: str) -> int:
            return words[self._address[Element(kind, name)]]

        def section(name: str, word: int) -> SectionState:
            train, shunt = ("train-locked", name, "") in true, ("shunt-locked", name, "") in true
            return SectionState(
                known=word != 0,
                occupied=not word & wiring.CLEAR,
                locked="train" if train else "shunt" if shunt else None,
                releasing=("releasing", name, "") in true,
            )

        def points(name: str, word: int) -> PointsState:
            drive = station.drive_of[name]
            claims = [
                (claim, member.name, "")
                for member in station.drives[drive]
                for claim in ("routed", "guarding")
            ]
            ordered = any(("moving", drive, lie) in true for lie in Position)
            return PointsState(
                known=word != 0,
                position=_POSITIONS.get(word & sum(_POSITIONS)),
                moving=ordered or bool(word & wiring.MOTOR_RUNNING),
                locked=not true.isdisjoint(claims),
                guarding=("guarding", name, "") in true,
                failed=("failed", drive, "") in true,
            )

        def signal(name: str, word: int) -> SignalState:
            lamps = station.signals[name].lamps if word else ()
            failed = tuple(lamp.value for lamp in lamps if not word & wiring.SOUND[lamp])
            return SignalState(word != 0, wiring.aspect_in(word), failed)

        def route(name: str) -> RouteState:
            families = ("whole", "called", "open", "cancelling", "auto")
            return RouteState(*((family, name, "") in true for family in families))

        return Picture(
            restart_hold=Var("restart-hold") in true,
            resume_asked=Var("resume-asked") in true,
            sections={name: section(name, status("section", name)) for name in station.sections},
            points={name: points(name, status("points", name)) for name in station.points},
            signals={name: signal(name, status("signal", name)) for name in station.signals},
            routes={r.name: route(r.name) for r in self._routes if ("active", r.name, "") in true},
        )
