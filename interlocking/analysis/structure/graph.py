"""A system's blocks and their connections, and the YAML file that gives them."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from pydantic import Field

from interlocking.analysis.reader import Entry, read_model
from interlocking.analysis.values import Name, Names, Text
from interlocking.errors import Problem, quoted, shape, suggest

MAX_BLOCKS = 200
MAX_ARCS = 4000

_Path = tuple[str | int, ...]


class BlockGraph(Entry):
    """`links` work both ways and `arcs` one way. Each sink needs a path from some source."""

    name: Text = ""
    blocks: Names = ()  # if given, no other name may be used
    links: dict[Name, Names] = Field(default_factory=dict)
    arcs: dict[Name, Names] = Field(default_factory=dict)
    sources: Names = ()
    sinks: Names = ()

    def names(self) -> list[str]:
        return list(dict.fromkeys(self.blocks or (name for name, _ in self._mentions())))

    def pairs(self) -> list[tuple[str, str]]:
        """Every arc once. A link is two."""
        both = [(one, other) for one, others in self.links.items() for other in others]
        single = [(one, other) for one, others in self.arcs.items() for other in others]
        return list(dict.fromkeys([*both, *((other, one) for one, other in both), *single]))

    def place_of(self, name: str) -> _Path:
        return next((at for each, at in self._mentions() if each == name), ("blocks",))

    def problems(self) -> Iterator[Problem]:
        names = self.names()
        if len(names) > MAX_BLOCKS or len(self.pairs()) > MAX_ARCS:
            cause = f"the graph is over the limit of {MAX_BLOCKS} blocks or {MAX_ARCS:,} arcs"
            yield self.problem(cause, "Draw like parts as one block.")
            return
        if len(names) < 3:
            mend = "Under 'links', give each block its neighbours, as in 'A: [B, C]'."
            yield self.problem("a graph needs at least three blocks", mend)
        if bool(self.sources) != bool(self.sinks):
            given = "sources" if self.sources else "sinks"
            yield self.problem(f"'{given}' is given alone", "Give sources and sinks.", given)
        ends = [
            (name, (key, at))
            for key, listed in (("sources", self.sources), ("sinks", self.sinks))
            for at, name in enumerate(listed)
        ]
        first: dict[str, str] = {}
        for name, at in (*self._mentions(), *ends):
            if name not in names:
                yield self.problem(f"{quoted(name)} is not a block", suggest(name, names), *at)
            elif not self.blocks and (twin := first.setdefault(shape(name), name)) != name:
                mend = f"{suggest(name, [twin])} If they are two, list all under 'blocks'."
                yield self.problem(f"{quoted(name)} looks like {quoted(twin)}", mend, *at)
        for key, table in (("links", self.links), ("arcs", self.arcs)):
            for name in (name for name, others in table.items() if name in others):
                yield self.problem(f"{quoted(name)} leads to itself", "Leave that out.", key, name)

    def _mentions(self) -> Iterator[tuple[str, _Path]]:
        for key, table in (("links", self.links), ("arcs", self.arcs)):
            for name, others in table.items():
                yield name, (key, name)
                yield from ((other, (key, name, at)) for at, other in enumerate(others))


def read_graph(path: Path) -> BlockGraph:
    graph = read_model(path, BlockGraph, max_bytes=200_000)
    return graph if graph.name else graph.model_copy(update={"name": path.stem})
