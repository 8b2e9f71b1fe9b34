"""The keys of a timetable and their values, as people write them in English or Ukrainian."""

from __future__ import annotations

import re
import unicodedata

from simulator.scenario.timetable.model import Band

MAX_DELAY_S = 6 * 3600

FILE_KEYS = ("format", "name", "start", "classes", "trains")
STOCK_KEYS = ("length", "speed", "dwell", "turnround", "delay")
CALL_KEYS = ("track", "place", "arrival", "departure", "stop")
TRAIN_KEYS = ("number", "class", *STOCK_KEYS, "entry", "enters", "exit", "becomes")

_HEADINGS = {
    "number": "train, train number, train no, no, nr, №, #, номер, поїзд, потяг, номер поїзда,"
    " № поїзда, номер потяга, № потяга",
    "class": "type, category, train class, train type, клас, категорія, тип, рід поїзда",
    "length": "довжина",
    "speed": "max speed, швидкість",
    "dwell": "стоянка",
    "turnround": "turn round, turnaround, turn around, оборот",
    "delay": "запізнення, затримка",
    "entry": "from, вхід, звідки",
    "enters": "entry time, час входу, поява",
    "exit": "to, вихід, куди",
    "becomes": "forms, next train, стає, наступний поїзд, далі як",
    "track": "platform, колія",
    "place": "station, пункт, станція",
    "arrival": "arr, arrives, arrival time, прибуття, приб, час прибуття",
    "departure": "dep, departs, departure time, відправлення, відпр, час відправлення",
    "stop": "зупинка",
    "format": "формат",
    "start": "початок",
}
_KEY_OF = {word: key for key, words in _HEADINGS.items() for word in (key, *words.split(", "))}
HEADINGS = tuple(_KEY_OF)
_UNIT = re.compile(r"\s*(?:[(\[](.*)[)\]]|,(.*)|[ _](m|s|min|kmh|km/h))$")
_MINUTES = ("min", "mins", "minutes", "хв")
_UNITS = {
    "length": ("m", "м", "metres", "meters"),
    "speed": ("km/h", "kmh", "kph", "км/год", "км/г"),
    **dict.fromkeys(("dwell", "turnround", "delay"), ("s", "sec", "seconds", "с", *_MINUTES)),
}
_YES = ("yes", "y", "true", "1", "x", "+", "так", "істина")
_NO = ("no", "n", "false", "0", "pass", "ні", "хибність")
_AMOUNT = r"-?\d{1,6}(?:[.,]\d{1,2})?"
_BAND = re.compile(
    rf"({_AMOUNT})(?:\s*(?:\.\.\.?|…|-|–)\s*({_AMOUNT}))?\s*([^\W\d]*)\.?(?:\s+({_AMOUNT})\s*%)?"
)

# Length in metres, speed in km/h, and the least stop and turn-round in seconds.
_BUILT_IN = {
    ("express", "швидкий"): (300, 140, 60, 300),
    ("passenger", "пасажирський"): (200, 100, 30, 180),
    ("local", "приміський"): (120, 100, 30, 120),
    ("freight", "вантажний"): (600, 70, 30, 600),
    ("engine", "локомотив"): (20, 80, 10, 30),
}
CLASSES = {
    name: dict(zip(STOCK_KEYS, map(str, figures), strict=False))
    for names, figures in _BUILT_IN.items()
    for name in names
}
DEFAULT_CLASS = "passenger"


def heading(text: str) -> tuple[str, str]:
    """The key that a heading stands for, or else the heading itself; and its unit."""
    text = " ".join(unicodedata.normalize("NFC", text).casefold().split()).rstrip(".:*")
    unit = _UNIT.search(text)
    name = re.sub(r"[_.-]", " ", text[: unit.start()] if unit else text)
    name = " ".join(name.split())
    key = _KEY_OF.get(name, name)
    return key, (unit[unit.lastindex or 0].strip(" .") if unit and key in _UNITS else "")


def amount(text: str, key: str) -> float:
    """In metres, km/h or seconds. Raises ValueError."""
    match = re.fullmatch(rf"({_AMOUNT})0*\s*(\D*?)\.?", re.sub(r"(?<=\d)\s(?=\d{3})", "", text))
    # "1,000" could be one or a thousand.
    if not match or re.search(r"[.,]\d{3}(?!\d)", text):
        raise ValueError(text)
    return _scaled(match[1], match[2], key)


def bands(text: str) -> tuple[Band, ...]:
    """Raises ValueError."""
    found = []
    for part in re.split(r";\s*|,\s+|(?<=%),", text):
        if not (match := _BAND.fullmatch(part.strip())):
            raise ValueError(text)
        least_s, most_s = (round(_scaled(match[n] or match[1], match[3], "delay")) for n in (1, 2))
        weight = _scaled(match[4] or "1", "", "delay")
        if not -MAX_DELAY_S <= least_s <= most_s <= MAX_DELAY_S or weight <= 0:
            raise ValueError(text)
        found.append(Band(least_s, most_s, weight))
    return tuple(found) if any(band.least_s or band.most_s for band in found) else ()


def yes_or_no(text: str) -> bool:
    """Raises ValueError."""
    if text.casefold() not in _YES + _NO:
        raise ValueError(text)
    return text.casefold() in _YES


def _scaled(digits: str, unit: str, key: str) -> float:
    if unit and unit.casefold() not in _UNITS[key]:
        raise ValueError(unit)
    return float(digits.replace(",", ".")) * (60 if unit.casefold() in _MINUTES else 1)
