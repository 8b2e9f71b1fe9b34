"""The attendant, who walks out and says what can be seen, and never what is wrong inside."""

from __future__ import annotations

from collections.abc import Iterator

from simulator.engine.view import View
from simulator.scenario.steps import Step
from simulator.supervision.elements import element_named, elements_of, names_of, sections_under
from simulator.training.people.switchboard import ATTENDANT, Job, People, Unheard, choice
from simulator.training.text import Text, element

WALK_S = (25, 35)

_INSPECT = {
    "section": Text("Inspect section {name}.", "Огляньте секцію {name}."),
    "points": Text("Inspect points {name}.", "Огляньте стрілку {name}."),
    "signal": Text("Inspect signal {name}.", "Огляньте світлофор {name}."),
    "crossing": Text("Inspect crossing {name}.", "Огляньте переїзд {name}."),
}
_GUARD = Text(
    "Guard crossing {name}, and stop the road traffic.",
    "Огородіть переїзд {name} і зупиніть автотранспорт.",
)
_GUARDED = Text(
    "Crossing {name} is guarded, and the road traffic is stopped.",
    "Переїзд {name} огороджено, рух автотранспорту зупинено.",
)
_CLEAR = Text("Section {name} is clear of vehicles.", "Секція {name} вільна від рухомого складу.")
_TRAIN = Text("Train {train} is on section {name}.", "На секції {name} перебуває поїзд № {train}.")
_WAGONS = Text(
    "Section {name} is NOT clear: vehicles stand on it.",
    "Секція {name} ЗАЙНЯТА: на ній стоять вагони.",
)
_BLADES = {
    "normal": Text(
        "Points {name} lie normal, with the blade closed.",
        "Стрілка {name} у плюсовому положенні, гостряк прилягає щільно.",
    ),
    "reverse": Text(
        "Points {name} lie reverse, with the blade closed.",
        "Стрілка {name} у мінусовому положенні, гостряк прилягає щільно.",
    ),
    "moving": Text(
        "The blades of points {name} stand open. Nothing may pass.",
        "Гостряки стрілки {name} у середньому положенні. Рух неможливий.",
    ),
}
_SEEN = {
    "down": Text("the barriers are down", "шлагбауми закриті"),
    "up": Text("the barriers are up", "шлагбауми відкриті"),
    "moving": Text("the barriers are halfway", "шлагбауми у проміжному положенні"),
    "stop": Text("it is at stop", "горить заборонний вогонь"),
    "dark": Text("no lamp burns", "не горить жоден вогонь"),
    "open": Text("it is open", "горить дозвільний вогонь"),
}
_AT = Text("I am at {element}: {seen}.", "Я на місці, {element}: {seen}.")


class Attendant(People):
    verbs = ("inspect", "guard")

    def take(self, step: Step) -> None:
        if any(job.args == step.args for job in self.jobs):
            raise Unheard("the attendant is already on the way there")
        self.begin(step.verb, step.args, *WALK_S)
        text = _GUARD if step.verb == "guard" else _INSPECT[step.args[0]]
        self.board.say(ATTENDANT, text.fill(name=step.args[-1]))

    def go_on(self, job: Job) -> bool:
        if job.stage == "guard":
            self.board.assure("guarded", job.args[0])
            self.board.hear(ATTENDANT, _GUARDED.fill(name=job.args[0]))
        else:
            self.board.hear(ATTENDANT, Text.joined(self._seen(*job.args)))
        return True

    def menu(self) -> list[View]:
        say = [choice(_GUARD.fill(name=name), "guard", name) for name in self.station.crossings]
        say += [
            choice(_INSPECT[kind].fill(name=name), "inspect", kind, name)
            for kind, name in elements_of(self.station)
        ]
        return [{"party": ATTENDANT.view(), "kind": "attendant", "say": say}]

    def _seen(self, kind: str, name: str) -> Iterator[Text]:
        board, whole = self.board, element_named(self.station, kind, name)
        if kind in ("signal", "crossing"):
            state = board.view[f"{kind}s"][name]["aspect" if kind == "signal" else "actual"]
            yield _AT.fill(element=element(kind, name), seen=_SEEN.get(state, _SEEN["open"]))
        for points in names_of(self.station, whole) if kind == "points" else ():
            if (blades := board.view["points"][points]["blades"]) != "moving":
                board.assure("lying", points)
            yield _BLADES[blades].fill(name=points)
        for section in sections_under(self.station, whole):
            if not (vehicles := board.vehicles_on(section)):
                board.assure("clear", section)
                yield _CLEAR.fill(name=section)
            for train in vehicles:
                text = _TRAIN if board.view["trains"][train]["driver"] else _WAGONS
                yield text.fill(name=section, train=train)
