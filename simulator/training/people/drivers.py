"""Drivers, by radio."""

from __future__ import annotations

from interlocking.errors import twin_hint
from simulator.engine.view import View
from simulator.scenario.steps import Step
from simulator.training.checks import ahead_of, driven
from simulator.training.people.switchboard import (
    DRIVER,
    Job,
    People,
    Switchboard,
    Unheard,
    choice,
    wagons_of,
)
from simulator.training.text import Text

LOCOMOTIVE_M = 20
# How long a driver stands at a signal at stop before calling in.
PATIENCE_S = 90
_CLOSED = ("stop", "dark")

_ASK = Text("Where are you?", "Повідомте, де ви перебуваєте.")
_ORDER = Text(
    "I order you past the signal at stop, at no more than 20 km/h, ready to stop short.",
    "Дозволяю проїхати заборонний сигнал зі швидкістю до 20 км/год, з особливою пильністю.",
)
# What the dispatcher says, and how many seconds pass before the driver acts.
_TOLD = {
    "stop": (Text("Stop, and wait.", "Зупиніться й чекайте."), 2, 4),
    "go": (Text("Go on, by the signals.", "Рухайтеся далі за сигналами."), 2, 4),
    "reverse": (Text("Change ends.", "Змініть кабіну керування."), 8, 12),
    "couple": (Text("Couple to the vehicles ahead.", "Причепіться до вагонів попереду."), 2, 4),
    "uncouple": (Text("Uncouple the locomotive.", "Відчепіть локомотив."), 12, 18),
}
_DONE = {
    "go": Text("Understood, going on by the signals.", "Зрозуміло, рухаюся за сигналами."),
    "reverse": Text("I have changed ends.", "Кабіну змінив, до руху готовий."),
    "couple": Text("Coupled, and the brakes are tested.", "Причепилися, гальма випробувано."),
    "uncouple": Text(
        "Uncoupled, and the wagons are secured.", "Локомотив відчеплено, вагони закріплено."
    ),
    "order": Text(
        "Understood: past the signal at stop, at no more than 20 km/h.",
        "Наказ зрозумів: проїжджаю заборонний сигнал зі швидкістю до 20 км/год.",
    ),
}
_CANNOT = {
    "is moving": Text("I cannot: we are moving.", "Не можу виконати: ми рухаємося."),
    "no vehicles": Text("There is nothing just ahead of me.", "Поблизу попереду вагонів немає."),
    "light": Text("I have no wagons.", "У мене немає вагонів."),
    "": Text("I cannot do that here.", "Тут я цього виконати не можу."),
}
_STANDING_AT = Text(
    "We are standing on {section}, before signal {signal}.",
    "Стоїмо на ділянці {section} перед світлофором {signal}.",
)
_STANDING = Text("We are standing on {section}.", "Стоїмо на ділянці {section}.")
_MOVING = Text(
    "We are on {section}, moving at {speed} km/h.",
    "Рухаємося ділянкою {section} зі швидкістю {speed} км/год.",
)
_STILL_RED = Text("It is at stop. How long will it be?", "Він закритий. Чи довго чекати?")
_DARK = Text("It shows no light at all.", "Він погас.")
_MAY_I = Text(
    "Signal {signal} has cleared, but you told me to wait. May I go on?",
    "Світлофор {signal} відкрився, але ви наказали стояти. Чи можна рушати?",
)
_GONE = Text("We have left your station.", "Ми вже залишили вашу станцію.")


class Drivers(People):
    verbs = ("ask driver", "tell driver")

    def __init__(self, board: Switchboard) -> None:
        super().__init__(board)
        self._calls_s: dict[str, float] = {}  # when each that stands will call in
        self._held: dict[str, bool] = {}  # told to stop; and whether the signal ahead is closed

    def require(self, train: str) -> None:
        """A vehicle with no driver gets the same answer as no train at all."""
        if train not in (trains := driven(self.board.view)):
            raise Unheard(f"no driver of a train {train} answers{twin_hint(train, trains)}")

    def take(self, step: Step) -> None:
        train, *told = step.args
        self.require(train)
        text, low_s, high_s = _TOLD[told[0]] if told else (_ASK, 4, 8)
        self.begin(told[0] if told else "report", (train,), low_s, high_s)
        # A later instruction replaces one that is under way.
        if told:
            lasting = (job for job in self.jobs if job.ticket and job.stage in ("stop", "couple"))
            for job in [job for job in lasting if job.args[0] == train]:
                self.jobs.remove(job)
        self.board.say(DRIVER.fill(train=train), text)

    def ordered(self, train: str) -> None:
        """The field has taken an `authorise`, and the driver reads it back."""
        self._held.pop(train, None)
        self.board.say(DRIVER.fill(train=train), _ORDER)
        self.jobs.append(Job("order", (train,), self.board.later(2, 4)))

    def look(self) -> None:
        super().look()
        self._remind()
        board, now_s = self.board, self.board.logbook.now_s
        timetable = board.view.get("timetable", {}).get("trains", ())
        resting = {train["number"] for train in timetable if train["state"] == "standing"}
        resting -= {train["number"] for train in timetable if train["ready"]}
        self._calls_s = {
            name: self._calls_s.get(name, now_s + PATIENCE_S)
            for name, train in driven(board.view).items()
            if train["stopped"] and name not in resting
        }
        for name in [name for name, due_s in self._calls_s.items() if now_s >= due_s]:
            self._calls_s[name] = float("inf")
            signal = ahead_of(name, self.station, board.view).signal
            if signal and (aspect := board.view["signals"][signal]["aspect"]) in _CLOSED:
                more = _DARK if aspect == "dark" else _STILL_RED
                board.hear(DRIVER.fill(train=name), Text.joined((self._report(name), more)))

    def go_on(self, job: Job) -> bool:
        name = job.args[0]
        train = driven(self.board.view).get(name)
        if train is None:
            answer: Text | None = _GONE
        elif failure := job.failure:
            answer = next(text for cause, text in _CANNOT.items() if cause in failure)
        elif job.stage in _TOLD and job.ticket is None:
            answer = self._carry_out(job, train)
        elif job.stage == "couple" and train["length_m"] == float(job.args[1]):
            answer = None
        elif job.stage == "stop":
            answer = self._report(name) if train["stopped"] else None
            self._held[name] = False
        else:
            answer = _DONE.get(job.stage) or self._report(name)
            if job.stage in ("go", "reverse", "couple"):
                self._held.pop(name, None)
        if answer:
            self.board.hear(DRIVER.fill(train=name), answer)
        return answer is not None

    def menu(self) -> list[View]:
        return [
            {
                "party": DRIVER.fill(train=name).view(),
                "kind": "driver",
                "say": [
                    choice(_ASK, "ask", "driver", name),
                    *(choice(_TOLD[told][0], "tell", "driver", name, told) for told in _TOLD),
                    choice(_ORDER, "authorise", name),
                ],
            }
            for name in driven(self.board.view)
        ]

    def _remind(self) -> None:
        view = self.board.view
        for name in [name for name in self._held if name in view["trains"]]:
            signal = ahead_of(name, self.station, view).signal
            closed = not signal or view["signals"][signal]["aspect"] in _CLOSED
            if self._held[name] and not closed:
                self.board.hear(DRIVER.fill(train=name), _MAY_I.fill(signal=signal))
            self._held[name] = closed

    def _carry_out(self, job: Job, train: View) -> Text | None:
        name, wagons_m = job.args[0], train["length_m"] - LOCOMOTIVE_M
        if job.stage == "uncouple" and wagons_m < 1:
            return _CANNOT["light"]
        words = {
            "stop": ("stop", "train", name),
            "go": ("start", "train", name),
            "reverse": ("reverse", "train", name),
            "couple": ("attach", name),
            "uncouple": ("detach", name, "length", f"{wagons_m:g}", "as", wagons_of(name)),
        }
        job.ticket, job.args = self.board.act(*words[job.stage]), (name, str(train["length_m"]))
        return None

    def _report(self, name: str) -> Text:
        train = self.board.view["trains"][name]
        signal, sections = ahead_of(name, self.station, self.board.view)
        if not train["stopped"]:
            return _MOVING.fill(section=sections[0], speed=max(round(train["speed_kmh"]), 1))
        self.board.assure("standing", name)
        text = _STANDING_AT if signal and len(set(sections)) == 1 else _STANDING
        return text.fill(section=sections[0], signal=signal)
