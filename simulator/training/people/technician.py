"""The signal technician, who works by the book: a work order, consent, the mend and its test."""

from __future__ import annotations

from interlocking.link.wiring import Element
from simulator.engine.view import View
from simulator.scenario.steps import Step, words_of
from simulator.supervision.elements import element_named, names_of
from simulator.training.people.switchboard import (
    TECHNICIAN,
    Job,
    People,
    Switchboard,
    Unheard,
    choice,
)
from simulator.training.text import Text, element

REPAIR_MINUTES = 3
# The work itself takes this share of the time that was asked for.
WORK_SHARE = 0.25
AGAIN_S = 60  # planned work that was declined is asked for again
_TRIES = 20  # a second apart, at one step of a test
_IN_THE_CORES = ("core", "logic", "table", "link", "broker")

_REPAIR = Text("Please repair {element}.", "Усуньте несправність: {element}.")
_RESET = Text("Please repair and reset the cores.", "Відновіть і перезапустіть ядра.")
_REPORT = Text(
    "For the fault log: a failure of {element}.", "Запис у журналі огляду: {element}, відмова."
)
_UNLOGGED = Text(
    "The fault log has nothing on {element}. Enter it first.",
    "У журналі огляду немає запису: {element}. Спершу зробіть запис.",
)
_ON_IT = Text("There is already a work order on {element}.", "Наряд уже відкрито: {element}.")
_REQUEST = Text(
    "I am at {element}. May I take it out of use for {minutes} min?",
    "Я на місці: {element}. Прошу згоди на вимкнення на {minutes} хв.",
)
_BEGUN = Text("Thank you. I am starting on {element}.", "Згоду отримав, починаю роботу: {element}.")
_CALLED_OFF = Text(
    "Understood, I leave {element} alone for now.", "Зрозуміло, роботу відкладаю: {element}."
)
_WORK_BARRIERS = Text(
    "For the test, please close crossing {name} and then open it.",
    "Для перевірки закрийте переїзд {name}, а потім відкрийте його.",
)
_GIVEN_BACK = Text(
    "The work on {element} is done and tested. It is yours again.",
    "Роботу закінчено, дію перевірено: {element}. Можна користуватися.",
)
_GIVEN_UP = Text(
    "I cannot finish the test of {element}, and have given the work up.",
    "Не можу завершити перевірку, роботу припинено: {element}.",
)
_WORKING = Text(
    "The cores are not in the protective state: there is nothing to reset.",
    "Ядра не в захисному стані, перезапуск не потрібен.",
)
_RESTARTED = Text(
    "The cores are repaired and reset. Make sure that everything stands before you resume.",
    "Ядра відновлено й перезапущено. Перш ніж зняти витримку, переконайтеся, що всі поїзди стоять.",
)
_NO_RESET = Text("The cores will not restart.", "Перезапустити ядра не вдається.")


class Technician(People):
    verbs = ("ask repair", "ask reset")

    def __init__(self, board: Switchboard) -> None:
        super().__init__(board)
        self._logged: dict[Element, None] = {}
        self._tests: dict[Job, list[tuple[str, ...]]] = {}  # the steps still to take
        self._planned: dict[Job, tuple[str, ...]] = {}  # who, for how long, and what

    def take(self, step: Step) -> None:
        args = tuple(element_named(self.station, *step.args)) if step.args else ()
        if any(job.args == args for job in self.jobs):
            raise Unheard("the technician is already seeing to that")
        if args:
            self.begin("request", args, 15, 25)
        else:
            self.begin("diagnose", args, 25, 35)
        self.board.say(TECHNICIAN, _REPAIR.fill(element=element(*args)) if args else _RESET)

    def logged(self, kind: str, name: str) -> None:
        """The dispatcher has made an entry in the fault log."""
        self._logged[element_named(self.station, kind, name)] = None
        self.board.say(TECHNICIAN, _REPORT.fill(element=element(kind, name)))

    def adopt(self, kind: str, name: str, person: str, minutes: str, task: str) -> None:
        """The exercise or the instructor has made a request in the technician's name."""
        args = tuple(element_named(self.station, kind, name))
        self.jobs.append(job := Job("ask", args, self.board.logbook.now_s, asked=False))
        self._planned[job] = ("by", person, "for", minutes, task)

    def go_on(self, job: Job) -> bool:
        answer, over = self._on_site(job) if job.args else self._in_the_relay_room(job)
        if answer and job.args:
            about = {"element": element(*job.args), "name": job.args[1]}
            minutes = (self._order(job) or {}).get("minutes", 0)
            answer = answer.fill(**about, minutes=f"{minutes:g}")
        if answer:
            self.board.hear(TECHNICIAN, answer)
        if over:
            self._tests.pop(job, None)
            self._planned.pop(job, None)
        return over

    def menu(self) -> list[View]:
        view, busy = self.board.view, [job.args for job in self.jobs]
        shown = [(one["kind"], one["name"]) for one in (*view["alarms"], *view["conditions"])]
        failed = dict.fromkeys(
            element_named(self.station, kind, name)
            for kind, name in shown
            if kind in ("section", "points", "signal", "crossing")
        )
        say = [
            choice(_REPORT.fill(element=element(*one)), "report", *one, "unplanned", "failed")
            for one in failed
            if one not in self._logged and one not in busy
        ]
        say += [
            choice(_REPAIR.fill(element=element(*one)), "ask", "repair", *one)
            for one in self._logged
            if one not in busy
        ]
        if view["state"] == "protective" and () not in busy:
            say.append(choice(_RESET, "ask", "reset"))
        return [{"party": TECHNICIAN.view(), "kind": "technician", "say": say}] if say else []

    def _order(self, job: Job) -> View | None:
        orders = self.board.view["work_orders"]
        return next((one for one in orders if (one["kind"], one["name"]) == job.args), None)

    def _in_the_relay_room(self, job: Job) -> tuple[Text | None, bool]:
        board = self.board
        if job.stage == "restart":
            job.tries += 1
            if board.view["state"] == "working":
                return _RESTARTED, True
            if board.view["state"] == "protective" and (job.failure or job.ticket is None):
                job.ticket = board.act("reset", "repaired and tested")
            return (_NO_RESET, True) if job.tries > _TRIES else (None, False)
        if board.view["state"] != "protective":
            return _WORKING, True
        for fault in board.view["faults"]:
            if fault["kind"] in _IN_THE_CORES:
                board.act(*words_of(fault["repair"]))
        job.stage, job.due_s = "restart", board.later(3, 5)
        return None, False

    def _on_site(self, job: Job) -> tuple[Text | None, bool]:
        """What is said, and whether the job is over. It is the same with a fault or with none."""
        board, order = self.board, self._order(job)
        if job.stage == "request":
            if order or not (job.args in self._logged or job in self._planned):
                return _ON_IT if order else _UNLOGGED, True
            who = self._planned.get(job, ("by", "technician", "for", str(REPAIR_MINUTES), "repair"))
            job.stage, job.ticket = "ask", board.act("work", "request", *job.args, *who)
        elif order is None:
            if job.stage != "test":
                job.stage, job.due_s = "request", board.later(AGAIN_S, AGAIN_S)
                return _CALLED_OFF, job not in self._planned
            self._logged.pop(element_named(self.station, *job.args), None)
            return _GIVEN_BACK, True
        elif job.stage == "ask":
            job.stage, job.asked = "consent", False
            return _REQUEST, False
        elif job.stage == "consent" and order["stage"] != "requested":
            work_s = 60 * order["minutes"] * WORK_SHARE
            job.stage, job.due_s, job.ticket = "test", board.later(work_s, work_s * 1.1), None
            self._tests[job] = self._steps_for(*job.args)
            return _BEGUN, False
        elif job.stage == "test":
            return self._test(job, order)
        return None, False

    def _steps_for(self, kind: str, name: str) -> list[tuple[str, ...]]:
        # Points are left as they were found.
        was_reverse = kind == "points" and self.board.view["points"][name]["blades"] == "reverse"
        trials = {
            "points": [("throw", name, lie) for lie in ("reverse", "normal")],
            "section": [("shunt", name, "on"), ("shunt", name, "off")],
            "signal": [("lamps", name, "out"), ("lamps", name, "in")],
            "crossing": [],
        }[kind][:: -1 if was_reverse else 1]
        return [("mend", kind, name), ("test", kind, name), *trials, ("close", kind, name)]

    def _test(self, job: Job, order: View) -> tuple[Text | None, bool]:
        steps, (kind, name) = self._tests[job], job.args
        job.tries += bool(job.failure)
        done = steps.pop(0)[0] if job.ticket and not job.failure and len(steps) > 1 else None
        job.ticket = None
        if job.tries > _TRIES:
            self.board.act("work", "withdraw", kind, name)
            return _GIVEN_UP, True
        if done:
            job.tries = 0
        if done == "mend":
            self._mend_controllers(kind, name)
        if kind == "crossing" and steps[0][0] == "close" and not all(order["checks"].values()):
            return _WORK_BARRIERS if done else None, False
        job.ticket = self.board.act("work", *steps[0])
        return None, False

    def _mend_controllers(self, kind: str, name: str) -> None:
        for one in names_of(self.station, element_named(self.station, kind, name)):
            faults = (fault for fault in self.board.view["faults"] if fault["kind"] == "controller")
            if any(fault["name"] == f"{kind} {one}" for fault in faults):
                self.board.act("repair", "controller", kind, one)
                self.board.act("reset-controller", kind, one)
