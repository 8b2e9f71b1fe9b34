"""What all the people share: the telephone, the clock, and the way to the field."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import deque
from dataclasses import dataclass
from random import Random

from interlocking.core.commands import Ticket
from interlocking.station.plan import Station
from simulator.engine.desk import Desk
from simulator.engine.view import View
from simulator.scenario.steps import Step, parse_step, spelt
from simulator.training.checks import Assurance, Need
from simulator.training.logbook import Logbook
from simulator.training.text import Text

CONTROL = Text("Train controller", "Поїзний диспетчер")
TECHNICIAN = Text("Technician", "Електромеханік")
ATTENDANT = Text("Attendant", "Сигналіст")
DRIVER = Text("Driver of {train}", "Машиніст поїзда {train}")
NEIGHBOUR = Text("Station {end}", "Станція {end}")

_SHOWN = 100
_MAX_JOBS = 20


class Unheard(Exception):
    """There is nobody to say it to."""


def party_named(words: str, station: Station) -> Text:
    first, _, train = words.partition(" ")
    if words in station.line_ends:
        return NEIGHBOUR.fill(end=words)
    if first.casefold() == "driver" and train:
        return DRIVER.fill(train=train.strip())
    return {"control": CONTROL, "technician": TECHNICIAN, "attendant": ATTENDANT}[words.casefold()]


def wagons_of(train: str) -> str:
    """What the wagons of an uncoupled train are called. A name has at most 40 characters."""
    return f"{train[:30]}-wagons"


def line_of(*words: str) -> str:
    return " ".join(map(spelt, words))


def choice(label: Text, *words: str) -> View:
    return {"step": line_of(*words), "label": label.view()}


class Switchboard:
    def __init__(self, desk: Desk, logbook: Logbook, seed: int) -> None:
        self.desk, self.station, self.logbook = desk, desk.station, logbook
        self.view: View = {}  # the instructor's, at most a second old
        self.conversation: deque[View] = deque(maxlen=_SHOWN)
        self.acting = False  # one of the people is taking a step
        self._random = Random(f"people {seed}")
        self._assured: dict[Need, str] = {}  # with how the blades lay

    def later(self, low_s: float, high_s: float) -> float:
        return self.logbook.now_s + self._random.uniform(low_s, high_s)

    def say(self, party: Text, text: Text) -> None:
        """The dispatcher speaks."""
        self._record(party, text, incoming=False)

    def hear(self, party: Text, text: Text) -> None:
        self._record(party, text, incoming=True)

    def act(self, *words: str) -> Ticket:
        self.acting = True
        try:
            return self.desk.take(parse_step(line_of(*words), self.station))
        finally:
            self.acting = False

    def assure(self, need: Assurance, name: str) -> None:
        self._assured[need, name] = self.view["points"][name]["blades"] if need == "lying" else ""
        self.logbook.note("assured", need=need, name=name)

    def vehicles_on(self, section: str) -> list[str]:
        return [name for name, one in self.view["trains"].items() if section in one["sections"]]

    def look(self, view: View) -> None:
        self.view = view
        for (need, name), lie in list(self._assured.items()):
            if not self._is_still(need, name, lie):
                del self._assured[need, name]
                self.logbook.note("lapsed", need=need, name=name)

    def _is_still(self, need: Assurance, name: str, lie: str) -> bool:
        match need:
            case "clear":
                return not self.vehicles_on(name)
            case "lying":
                return bool(self.view["points"][name]["blades"] == lie)
            case "standing":
                return bool(self.view["trains"].get(name, {}).get("stopped"))
        return True

    def _record(self, party: Text, text: Text, incoming: bool) -> None:
        number = self.conversation[-1]["number"] + 1 if self.conversation else 1
        said = {"party": party.view(), "incoming": incoming, "text": text.view()}
        self.conversation.append({"number": number, "at_s": self.logbook.now_s, **said})
        self.logbook.note("talk", party=list(party), incoming=incoming, text=list(text))


@dataclass(eq=False)
class Job:
    """Something that a person is about. It goes on at `due_s`, or when `ticket` is answered."""

    stage: str
    args: tuple[str, ...]
    due_s: float
    ticket: Ticket | None = None
    asked: bool = True  # the dispatcher is waiting to hear
    tries: int = 0

    @property
    def failure(self) -> str | None:
        outcome = self.ticket and self.ticket.outcome
        return None if not outcome or outcome.accepted else outcome.reason


class People(ABC):
    """All those of one trade."""

    verbs: tuple[str, ...]

    def __init__(self, board: Switchboard) -> None:
        self.board, self.station = board, board.station
        self.jobs: list[Job] = []

    @property
    def waiting(self) -> int:
        return sum(job.asked for job in self.jobs)

    def look(self) -> None:
        now_s = self.board.logbook.now_s
        for job in self.jobs[:]:
            is_due = now_s >= job.due_s and not (job.ticket and job.ticket.outcome is None)
            if is_due and self.go_on(job):
                self.jobs.remove(job)

    def begin(self, stage: str, args: tuple[str, ...], low_s: float, high_s: float) -> None:
        if len(self.jobs) >= _MAX_JOBS:
            raise Unheard("too many calls are waiting for an answer")
        self.jobs.append(Job(stage, args, self.board.later(low_s, high_s)))

    @abstractmethod
    def take(self, step: Step) -> None:
        """Raises Unheard."""

    @abstractmethod
    def go_on(self, job: Job) -> bool:
        """Says whether the job is over."""

    @abstractmethod
    def menu(self) -> list[View]:
        """What can be said now. It goes by nothing that the dispatcher cannot know."""
