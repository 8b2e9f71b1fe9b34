"""The dispatchers of the neighbouring stations, who offer and accept trains."""

from __future__ import annotations

from interlocking.errors import twin_hint
from simulator.engine.view import View
from simulator.scenario.steps import Step
from simulator.training.checks import driven
from simulator.training.exercise import Exercise
from simulator.training.people.switchboard import (
    NEIGHBOUR,
    Job,
    People,
    Switchboard,
    Unheard,
    choice,
)
from simulator.training.text import Text

# A train is offered this long before it is due, and again this long after no answer or a refusal.
NOTICE_S = 60
AGAIN_S = 60

_OFFER = Text("Can I send you train {train}?", "Чи можу відправити поїзд № {train}?")
_ACCEPT = Text("I accept train {train}.", "Чекаю на поїзд № {train}.")
_DECLINE = Text("I cannot take train {train} yet.", "Поїзд № {train} поки прийняти не можу.")
_SENDING = Text("Understood, I am sending train {train}.", "Зрозуміло, відправляю поїзд № {train}.")
_LINE_TAKEN = Text(
    "No: the line is taken by train {other}. Ask again when it is clear.",
    "Ні, перегін зайнятий поїздом № {other}. Запитайте, коли звільниться.",
)
_UNOFFERED = Text(
    "You have sent me train {train} without asking!",
    "Ви відправили поїзд № {train} без моєї згоди!",
)


class Neighbours(People):
    verbs = ("offer", "accept", "decline")

    def __init__(self, board: Switchboard, exercise: Exercise) -> None:
        super().__init__(board)
        self._ends = exercise.telephone
        trains = exercise.timetable.firsts_from(exercise.start_s) if exercise.timetable else ()
        # Each of these maps a train to its line end.
        self._held = {one.number: str(one.entry) for one in trains if one.entry in self._ends}
        self.offers: dict[str, str] = {}
        self._coming: dict[str, str] = {}
        self._agreed: dict[str, str] = {}
        self._leaving: dict[str, str] = {}
        self._offer_s: dict[str, float] = {}  # not before
        for train in self._held:
            board.act("timetable", "hold", train)

    def take(self, step: Step) -> None:
        train = step.args[0]
        if step.verb == "offer":
            end, text = step.args[1], _OFFER
            if train not in (ours := self._ours()):
                raise Unheard(f"there is no train {train} to offer{twin_hint(train, ours)}")
            self.begin("answer", step.args, 5, 10)
        elif train not in self.offers:
            raise Unheard(f"nobody is offering train {train}{twin_hint(train, self.offers)}")
        elif step.verb == "accept":
            self.begin("send", (train, self.offers[train]), 2, 4)
            del self._held[train]
            end, text = self.offers.pop(train), _ACCEPT
            self._coming[train] = end
        else:
            end, text = self.offers.pop(train), _DECLINE
            self._offer_s[train] = self.board.logbook.now_s + AGAIN_S
        self.board.say(NEIGHBOUR.fill(end=end), text.fill(train=train))

    def look(self) -> None:
        super().look()
        if timetable := self.board.view.get("timetable"):
            self._make_offers(timetable)
        for name, train in self.board.view["trains"].items():
            end = train["head"]["leave"]
            if end in self._ends and self._leaving.get(name) != end:
                self._leaving[name], agreed = end, self._agreed.pop(name, None) == end
                self.board.logbook.note("sent", train=name, end=end, agreed=agreed)
                if not agreed:
                    self.board.hear(NEIGHBOUR.fill(end=end), _UNOFFERED.fill(train=name))

    def go_on(self, job: Job) -> bool:
        train, end = job.args
        if job.stage == "send":
            self.board.act("timetable", "release", train)
            text = _SENDING.fill(train=train)
        elif other := self._against(train, end):
            text = _LINE_TAKEN.fill(other=other)
        else:
            self._agreed[train], text = end, _ACCEPT.fill(train=train)
        self.board.hear(NEIGHBOUR.fill(end=end), text)
        return True

    def menu(self) -> list[View]:
        ours = [train for train in self._ours() if train not in self._leaving]
        return [
            {"party": NEIGHBOUR.fill(end=end).view(), "kind": "neighbour", "say": say}
            for end in self._ends
            if (say := self._choices(end, ours))
        ]

    def _choices(self, end: str, ours: list[str]) -> list[View]:
        answers = [
            choice(text.fill(train=train), verb, train)
            for train in self.offers
            if self.offers[train] == end
            for verb, text in (("accept", _ACCEPT), ("decline", _DECLINE))
        ]
        unagreed = (train for train in ours if self._agreed.get(train) != end)
        return answers + [choice(_OFFER.fill(train=n), "offer", n, "to", end) for n in unagreed]

    def _ours(self) -> list[str]:
        """Those in the station, and those on their way to it."""
        trains = self.board.view.get("timetable", {}).get("trains", ())
        near = (one["number"] for one in trains if one["state"] in ("expected", "waiting"))
        coming = (train for train in near if train not in self._held)
        return list(dict.fromkeys((*driven(self.board.view), *coming)))

    def _make_offers(self, timetable: View) -> None:
        now_s = self.board.logbook.now_s
        for train in [one for one in self._held if timetable["states"][one] == "cancelled"]:
            del self._held[train]
            self.offers.pop(train, None)
        for one in timetable["trains"]:
            train = one["number"]
            is_near = train in self._held and timetable["now_s"] >= one["due_s"] - NOTICE_S
            if is_near and now_s >= self._offer_s.get(train, 0):
                end = self.offers[train] = self._held[train]
                self._offer_s[train] = now_s + AGAIN_S
                self.board.hear(NEIGHBOUR.fill(end=end), _OFFER.fill(train=train))

    def _against(self, train: str, end: str) -> str | None:
        """The train that has been accepted from that end, and is not yet off the line."""
        section = self.station.joints[end][0].section
        states = self.board.view.get("timetable", {}).get("states", {})
        for other in (one for one in self._coming if self._coming[one] == end and one != train):
            outside = states[other] in ("expected", "waiting")
            if outside or (other in self.board.vehicles_on(section) and other not in self._leaving):
                return other
        return None
