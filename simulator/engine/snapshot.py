"""A virtual station, kept as it is so that several tests can go on from there."""

from __future__ import annotations

import hashlib
import pickle
from collections.abc import Iterable
from io import BytesIO
from typing import Any, Generic, TypeVar

from interlocking.core.indications import Indications
from interlocking.core.picture import Picture
from interlocking.core.program import Program
from interlocking.link.wiring import Wiring
from interlocking.logic.netlist import Netlist
from interlocking.station.plan import Crossing, Diamond, Points, Signal, Station, Track
from interlocking.station.table import ControlTable, Route
from simulator.engine.faults.wrong_tables import WrongTables
from simulator.field.network import Leg, Network

_Stage = TypeVar("_Stage")
_HASH = type(hashlib.blake2b())
# Nothing changes these once they are built, so every copy can use the same ones.
_SHARED = frozenset(
    (
        *(Station, Track, Points, Diamond, Signal, Crossing, ControlTable, Route),
        *(Program, Netlist, Wiring, Indications, Picture, Network, Leg, WrongTables),
    )
)


class Snapshot(Generic[_Stage]):
    """Unlike `deepcopy`, pickling refuses a closure, which would tie a copy to the original."""

    def __init__(self, stage: _Stage, shared: Iterable[object] = ()) -> None:
        """`stage` is a virtual station, or holds one. Nothing changes what is `shared`."""
        self._shared = set(map(id, shared))
        self._kept: list[Any] = []
        stream = BytesIO()
        pickler = pickle.Pickler(stream, pickle.HIGHEST_PROTOCOL)
        pickler.persistent_id = self._keep  # type: ignore[method-assign]
        pickler.dump(stage)
        self._bytes = stream.getvalue()

    def restore(self) -> _Stage:
        unpickler = pickle.Unpickler(BytesIO(self._bytes))
        unpickler.persistent_load = self._fetch  # type: ignore[method-assign]
        stage: _Stage = unpickler.load()
        return stage

    def _keep(self, obj: Any) -> int | None:
        if type(obj) not in _SHARED and type(obj) is not _HASH and id(obj) not in self._shared:
            return None
        self._kept.append(obj.copy() if type(obj) is _HASH else obj)
        return len(self._kept) - 1

    def _fetch(self, pid: int) -> Any:
        kept = self._kept[pid]
        return kept.copy() if type(kept) is _HASH else kept
