"""Whatever an exercise says, it says in both languages."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple


class Text(NamedTuple):
    en: str
    uk: str

    @classmethod
    def same(cls, name: str) -> Text:
        return cls(name, name)

    @classmethod
    def joined(cls, texts: Iterable[Text]) -> Text:
        parts = list(texts)
        return cls(" ".join(part.en for part in parts), " ".join(part.uk for part in parts))

    def fill(self, **params: object) -> Text:
        """A parameter that is itself a text goes in by language."""
        en = {key: one.en if isinstance(one, Text) else one for key, one in params.items()}
        uk = {key: one.uk if isinstance(one, Text) else one for key, one in params.items()}
        return Text(self.en.format_map(en), self.uk.format_map(uk))

    def view(self) -> dict[str, str]:
        return self._asdict()


ELEMENTS = {
    "section": Text("section {name}", "секція {name}"),
    "points": Text("points {name}", "стрілка {name}"),
    "signal": Text("signal {name}", "світлофор {name}"),
    "crossing": Text("crossing {name}", "переїзд {name}"),
}


def element(kind: str, name: str) -> Text:
    """The Ukrainian is in the nominative, so phrases set it apart with a colon."""
    return ELEMENTS[kind].fill(name=name)
