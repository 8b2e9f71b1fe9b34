"""The facts of a run, told for the debrief."""

from __future__ import annotations

from typing import NamedTuple

from simulator.training.logbook import Fact
from simulator.training.rules import HAZARDS_UK
from simulator.training.text import Text

ENDINGS = {
    "done": Text("The exercise is complete.", "Вправу завершено."),
    "time": Text("The time is up.", "Час вичерпано."),
    "hazard": Text("The exercise was stopped by a hazard.", "Вправу зупинено через небезпеку."),
    "handed-over": Text("The duty was handed over.", "Чергування здано."),
}
_REFUSED = Text("{line}: refused, {reason}", "{line}: відмова ({rule})")
_HEARD = Text("{party}: {text}", "{party}: {text}")
_SAID = Text("You → {party}: {text}", "Ви → {party}: {text}")
_ALARM = Text("Alarm {number}: {text}", "Тривога № {number} {name}")
_MET = Text("Met: {text}", "Виконано: {text}")
_MISSED = Text("Not met: {text}", "Не виконано: {text}")
_ARRIVED = Text("Train {train} is on {used}", "Поїзд № {train} на колії {used}")
_LEFT = Text("Train {number} has left for {left_by}", "Поїзд № {number} вирушив на {left_by}")


class Entry(NamedTuple):
    at_s: float
    kind: str
    text: Text


def hazard_text(fact: Fact) -> Text:
    return Text(fact.data["text"], HAZARDS_UK[fact.data["kind"]].format(*fact.data["elements"]))


def entry_of(fact: Fact) -> Entry | None:
    data = fact.data
    match fact.what:
        case "step" | "planted":
            kind, text = "step" if fact.what == "step" else "fault", Text.same(data["line"])
            if refusal := data["refusal"]:
                kind = "refusal" if fact.what == "step" else kind
                text = _REFUSED.fill(line=text, rule=refusal[0], reason=refusal[1])
        case "talk":
            form = _HEARD if data["incoming"] else _SAID
            kind, text = "talk", form.fill(party=Text(*data["party"]), text=Text(*data["text"]))
        case "alarm":
            kind, text = "alarm", _ALARM.fill(**data)
        case "hazard":
            kind, text = "hazard", hazard_text(fact)
        case "objective":
            form = _MET if data["met"] else _MISSED
            kind, text = "objective", form.fill(text=Text(*data["text"]))
        case "arrived":
            kind, text = "train", _ARRIVED.fill(**data)
        case "journey" if data["left_by"]:
            kind, text = "train", _LEFT.fill(**data)
        case "end":
            kind, text = "end", ENDINGS[data["ending"]]
        case _:
            return None
    return Entry(fact.at_s, kind, text)
