"""The rules of scoring: their numbers, their points and their words. docs/scoring.md has them."""

from __future__ import annotations

from typing import NamedTuple

from simulator.field.hazards import Kind
from simulator.training.text import Text


class Rule(NamedTuple):
    number: str
    name: str
    what: Text
    should: Text


HAZARD_POINTS = 100
UNCHECKED_POINTS = 35
REFUSAL_POINTS = 3
ALARM_POINTS = {"high": 5, "medium": 3, "low": 1}
DELAY_S_A_POINT, MAX_DELAY_POINTS = 30, 15
WRONG_TRACK_POINTS = 10
ESSENTIAL_POINTS = 40
UNOFFERED_POINTS = 20

# How long an inspection holds, and how long the dispatcher answers for an override.
INSPECTION_S = OVERRIDE_S = 600
# A hazard this soon after something was planted on the spot is nobody's fault.
SURPRISE_S = 10

HAZARD = Rule(
    "S1",
    "hazard",
    Text("You caused a hazard: {hazard}.", "Ви створили небезпеку: {hazard}."),
    Text(
        "Before you override the interlocking, make sure on the spot of all that it would check.",
        "Перш ніж діяти в обхід централізації, перевірте на місці все, що перевірила б вона.",
    ),
)
UNCHECKED = Rule(
    "S2",
    "unchecked-command",
    Text("'{step}' was given without its checks.", "Команду «{step}» дано без належної перевірки."),
    Text.same("{checks}"),
)
REFUSAL = Rule(
    "S3",
    "unsafe-command",
    Text(
        "'{step}' was unsafe, and was refused: {reason}.",
        "Небезпечну команду «{step}» відхилено (правило {rule}).",
    ),
    Text(
        "Read the panel first: all that a command needs must be clear, unlocked and unblocked.",
        "Спершу погляньте на табло: усе потрібне має бути вільним, розімкненим і незаблокованим.",
    ),
)
ALARM = Rule(
    "S4",
    "slow-acknowledgement",
    Text(
        "Alarm {number} was not acknowledged in time: {text}.",
        "Тривогу № {number} не квітовано вчасно.",
    ),
    Text(
        "Read and acknowledge such an alarm within {seconds} s.",
        "Таку тривогу слід прочитати й квітувати протягом {seconds} с.",
    ),
)
DELAY = Rule(
    "S5",
    "delay",
    Text(
        "Train {train} lost {seconds} s at your station.",
        "Поїзд № {train} втратив на вашій станції {seconds} с.",
    ),
    Text(
        "Accept a train and set its routes before it has to brake. {allowance} s are allowed.",
        "Приймайте поїзд і готуйте маршрути, доки він не почав гальмувати. Допуск: {allowance} с.",
    ),
)
WRONG_TRACK = Rule(
    "S6",
    "wrong-track",
    Text("Train {train} was sent to {used}.", "Поїзд № {train} спрямовано на {used}."),
    Text("Its timetable gives {booked}.", "За розкладом він мав прямувати на {booked}."),
)
OBJECTIVE = Rule(
    "S7",
    "unmet-objective",
    Text("An objective was not met.", "Завдання не виконано."),
    Text.same("{objective}"),
)
UNOFFERED = Rule(
    "S8",
    "train-not-offered",
    Text(
        "Train {train} was sent to {end} without that station's consent.",
        "Поїзд № {train} відправлено на {end} без згоди сусідньої станції.",
    ),
    Text(
        "Offer the train, and hear it accepted, before you clear its starting signal.",
        "Запитайте згоду й дочекайтеся її, перш ніж відкривати вихідний світлофор.",
    ),
)
RULES = (HAZARD, UNCHECKED, REFUSAL, ALARM, DELAY, WRONG_TRACK, OBJECTIVE, UNOFFERED)

CHECKS = {
    "clear": Text(
        "Have section {name} inspected, and hear that it is clear.",
        "Організуйте огляд секції {name} і дочекайтеся доповіді, що вона вільна.",
    ),
    "lying": Text(
        "Have points {name} inspected, and hear how they lie.",
        "Організуйте огляд стрілки {name} і дочекайтеся доповіді про її положення.",
    ),
    "guarded": Text(
        "Have crossing {name} guarded, and hear that the road traffic is stopped.",
        "Організуйте огородження переїзду {name} і дочекайтеся доповіді про це.",
    ),
    "standing": Text(
        "Hear from the driver of {name} that the train stands.",
        "Отримайте від машиніста поїзда № {name} підтвердження, що поїзд стоїть.",
    ),
    "set": Text("Set points {name} for the movement.", "Установіть стрілку {name} за маршрутом."),
    "in-use": Text(
        "Section {name} is blocked: wait until it is given back.",
        "Секцію {name} закрито для руху: дочекайтеся її відкриття.",
    ),
    "locked": Text(
        "Lock points {name} by a route, or block them.",
        "Замкніть стрілку {name} маршрутом або заблокуйте її.",
    ),
}
# The monitor's own words are English. The numbers are places among a hazard's elements.
HAZARDS_UK: dict[str, str] = {
    Kind.COLLISION: "зіткнення поїздів {0} і {1} на {2}",
    Kind.POINTS_MOVED: "стрілку {0} переведено під рухомим складом {1}",
    Kind.WRONG_POINTS: "поїзд {0} виїхав на неготову стрілку {1}",
    Kind.SIGNAL_PASSED: "поїзд {0} проїхав заборонний сигнал {1}",
    Kind.BUFFER_OVERRUN: "поїзд {0} наїхав на тупиковий упор {1}",
    Kind.OPEN_CROSSING: "поїзд {0} виїхав на незакритий переїзд {1}",
    Kind.PROCEED_TO_CROSSING: "світлофор {0} відкрито на незакритий переїзд {1}",
    Kind.PROCEED_TO_OCCUPIED: "світлофор {0} відкрито на зайняту секцію {1}",
    Kind.PROCEED_TO_POINTS: "світлофор {0} відкрито на неготову стрілку {1}",
    Kind.OPPOSING_PROCEEDS: "світлофор {0} відкрито назустріч ворожому руху від {1}",
    Kind.TOO_PERMISSIVE: "світлофор {0} показував більш дозвільний вогонь, ніж належало",
    Kind.LOCK_GIVEN_UP: "секцію {0} розімкнено перед поїздом {1}, який уже не міг зупинитися",
    Kind.POINTS_IN_FRONT: "стрілку {0} переведено перед поїздом {1}, який уже не міг зупинитися",
    Kind.BARRIERS_IN_FRONT: "переїзд {0} відкрито перед поїздом {1}, який уже не міг зупинитися",
    Kind.BARRIERS_ROSE: "переїзд {0} відкрито, коли на ньому був поїзд {1}",
    Kind.SIGNALLED_ACROSS: "світлофор {0} відкрито навперейми поїзду {1}",
    Kind.SIGNALLED_HEAD_ON: "світлофор {0} відкрито назустріч поїзду {1}, який ще рухався",
    Kind.OPPOSING_TRAINS: "поїзди {0} і {1} відправлено назустріч на одноколійний перегін {2}",
    Kind.VEHICLE_FOUL: "рухомий склад {0} на секції {1} порушив габарит для поїзда {2}",
}
