"""What a campaign is to try, and the file that says so. All of it is checked before work starts."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from interlocking.errors import InputError, Problem, Report, closest, quoted, suggest
from interlocking.station.plan import Station
from interlocking.station.yaml_tree import (
    Mapping,
    Node,
    Scalar,
    Sequence,
    fold_key,
    is_blank,
    parse_yaml,
)
from interlocking.textfile import read_text
from simulator.campaign import MAX_SAMPLE, MAX_SEED
from simulator.campaign.trial import EVERY_FAMILY, FAMILIES
from simulator.engine.architecture import REAL, Architecture, Channels
from simulator.scenario.script import Scenario, load_scenario
from simulator.scenario.steps import Step, parse_step, spelt, words_of

FORMAT = 1
MAX_BYTES = 200_000
MAX_LIVE = 100  # each takes real time
MAX_WORKLOAD = 200
MAX_EXTRA = 1000

# The workload is the fault-free reference, and the campaign alone injects and mends.
_NOT_IN_WORKLOAD = ("fault", "repair", "reset", "reset-controller", "changeover")
_FLAGS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}


@dataclass(frozen=True)
class Plan:
    families: tuple[str, ...] = FAMILIES
    architecture: Architecture = REAL
    seed: int = 0
    # The share of logic and controller faults that are tried again, transient and intermittent.
    timed: float = 0.1
    double: int = 100
    latent_second: int = 60
    common_cause: int = 200
    live: int = 6
    sample: int | None = None  # at most this many faults of each single family
    workload: tuple[Scenario, ...] = ()  # in place of the default one
    extra: tuple[str, ...] = ()  # fault steps of the user's own

    def __post_init__(self) -> None:
        # With two sets, all the families are one more.
        if self.architecture.standby and self.families == FAMILIES:
            object.__setattr__(self, "families", EVERY_FAMILY)


def parse_families(text: str) -> tuple[str, ...]:
    """Names parted by commas, in any order and case."""
    # A space may part two names, or stand for the hyphen within one.
    text = re.sub(r"(?<=latent)[\s_](?=second)|(?<=common)[\s_](?=cause)", "-", text.casefold())
    names = dict.fromkeys(filter(None, re.split(r"[\s,;]+", text)))
    if not names:
        raise _error("no fault family is named", f"Use some of: {', '.join(EVERY_FAMILY)}.")
    known = (*EVERY_FAMILY, "all")
    if unknown := [name for name in names if name not in known]:
        raise InputError(
            *(Problem(f"{quoted(n)} is not a fault family", suggest(n, known)) for n in unknown[:9])
        )
    named = {*names, *(FAMILIES if "all" in names else ())}
    return tuple(family for family in EVERY_FAMILY if family in named)


def load_plan(path: Path, station: Station, vet: Callable[[Step], object] | None = None) -> Plan:
    """`vet` raises `InputError` for an extra step that only the running station can tell wrong."""
    report = Report(str(path))
    root = parse_yaml(read_text(path, max_bytes=MAX_BYTES), report)
    return _Reader(path.parent, station, vet, report).plan(root)


class _Reader:
    def __init__(
        self, folder: Path, station: Station, vet: Callable[[Step], object] | None, report: Report
    ) -> None:
        self._folder, self._station, self._vet, self._report = folder, station, vet, report
        self._in_scenarios: list[Problem] = []
        self._singles: dict[str, Callable[[str], object]] = {
            "format": partial(_whole, low=FORMAT, high=FORMAT),
            "architecture": _channels,
            "self_test": _flag,
            "standby": _flag,
            "seed": partial(_whole, high=MAX_SEED),
            "timed": _share,
            **dict.fromkeys(("double", "latent_second", "common_cause"), _whole),
            "live": partial(_whole, high=MAX_LIVE),
            "sample": lambda text: None if text.casefold() == "all" else _whole(text, low=1),
        }
        self._lists: dict[str, tuple[Callable[[str], object], int]] = {
            "faults": (parse_families, 2 * len(FAMILIES)),
            "workload": (self._scenario, MAX_WORKLOAD),
            "extra": (self._fault, MAX_EXTRA),
        }

    def plan(self, root: Node) -> Plan:
        values: dict[str, Any] = {}
        for key, node in self._by_key(root).items():
            if key in self._lists:
                values[key] = self._list(key, node)
            else:
                values[key] = self._value(key, node, self._singles[key])
        try:
            self._report.raise_if_any()
        except InputError as error:
            raise InputError(*error.problems, *self._in_scenarios) from None
        if self._in_scenarios:
            raise InputError(*self._in_scenarios)
        values.pop("format", None)
        named = {family for some in values.pop("faults", [FAMILIES]) for family in some}
        values["families"] = tuple(family for family in EVERY_FAMILY if family in named)
        values["architecture"] = Architecture(
            values.get("architecture", REAL.channels),
            values.pop("self_test", REAL.self_test),
            values.pop("standby", REAL.standby),
        )
        return Plan(**values)

    def _by_key(self, root: Node) -> dict[str, Node]:
        report, known = self._report, (*self._singles, *self._lists)
        mend = f"A plan has any of the keys {', '.join(known)}; write 'key: value', with a space."
        if not isinstance(root, Mapping):
            cause = "the plan holds nothing" if is_blank(root) else "this is not a campaign plan"
            raise report.fatal(root.line, cause, mend)
        for key, value in root.pairs:
            if fold_key(key.text) in ("tracks", "signals"):
                raise report.fatal(None, "this is a station file, not a campaign plan", mend)
            if fold_key(key.text) == "format" and _is_newer(value):
                cause = f"the plan is in a later format, and this version reads format {FORMAT}"
                raise report.fatal(key.line, cause, "Upgrade interlocking.")
        found: dict[str, Node] = {}
        lines: dict[str, int] = {}
        for key, value in root.pairs:
            word = fold_key(key.text)
            if word not in known:
                meant = "faults" if word in ("family", "families") else closest(word, known)
                hint = suggest(meant or word, known)
                report.add(key.line, f"unknown key {quoted(key.text)}", hint)
            elif word in found:
                cause = f"the key {quoted(key.text)} is repeated; it is first on line {lines[word]}"
                report.add(key.line, cause, "Keep one of them.")
            else:
                # The parser places an empty value on the line of whatever follows it.
                found[word] = Scalar(key.line, "") if is_blank(value) else value
                lines[word] = key.line
        return found

    def _list(self, key: str, node: Node) -> tuple[Any, ...]:
        read, limit = self._lists[key]
        items = node.items if isinstance(node, Sequence) else [node] * (not is_blank(node))
        if len(items) > limit:
            self._report.add(node.line, f"'{key}' is over the limit of {limit:,}", "Shorten it.")
            return ()
        if key == "faults" and not items:
            self._report.add(node.line, "'faults' is empty", "Name a family, or remove the key.")
        return tuple(self._value(key, item, read) for item in items)

    def _value(self, key: str, node: Node, read: Callable[[str], object]) -> object:
        try:
            if not isinstance(node, Scalar):
                form = "a list" if isinstance(node, Sequence) else "a mapping"
                raise _error(f"{form} is out of place", "Give one value, in quotes if it has ': '.")
            if not node.text.strip():
                raise _error("the value is missing", "Give one, or remove the line.")
            return read(node.text.strip())
        except InputError as error:
            for problem in error.problems:
                self._report.add(node.line, f"{key}: {problem.cause}", problem.mend)
            return None

    def _fault(self, text: str) -> str:
        words = words_of(text)
        if not words or words[0].casefold() != "fault":
            mend = "Write one such as 'fault core a halt'; other steps belong in the workload."
            raise _error(f"{quoted(text)} is not a fault step", mend)
        step = parse_step(text, self._station)
        if self._vet:
            self._vet(step)
        return " ".join(map(spelt, words_of(step.text)))

    def _scenario(self, name: str) -> Scenario | None:
        path = self._folder / name.replace("\\", "/")
        try:
            scenario = load_scenario(path, self._station)
        except InputError as error:
            if (whole := error.problems[0]).line is None:
                raise _error(f"{quoted(name)}: {whole.cause}", whole.mend) from error
            self._in_scenarios += error.problems
            return None
        self._in_scenarios += _meddling(scenario)
        return scenario


def _meddling(scenario: Scenario) -> Iterable[Problem]:
    for line, step in scenario.steps:
        if (verb := step.verb.split()[0]) in _NOT_IN_WORKLOAD:
            mend = (
                "Remove it: a workload runs without faults. List faults under the plan's 'extra'."
            )
            yield Problem(f"a workload cannot hold a '{verb}' step", mend, scenario.file, line)


def _is_newer(version: Node) -> bool:
    text = version.text if isinstance(version, Scalar) else ""
    return bool(re.fullmatch(r"[0-9]{1,3}(\.[0-9]+)?", text)) and float(text) > FORMAT


def _whole(text: str, low: int = 0, high: int = MAX_SAMPLE) -> int:
    number = re.fullmatch(r"\+?([0-9]{1,12})(\.0{1,2})?", text)  # "1.000" could be a thousand
    if number and low <= int(number[1]) <= high:
        return int(number[1])
    wanted = str(low) if low == high else f"a whole number from {low} to {high}, in digits alone"
    raise _error(f"cannot be {quoted(text)}", f"Write {wanted}.")


def _share(text: str) -> float:
    if number := re.fullmatch(r"([0-9]{0,9}[.,]?[0-9]{1,20}(?:[eE]-?[0-9]{1,2})?)\s*(%?)", text):
        share = float(number[1].replace(",", ".")) / (100 if number[2] else 1)
        if share <= 1:
            return share
    raise _error(f"cannot be {quoted(text)}", "Write a share from 0 to 1, such as 0.1, or 10%.")


def _flag(text: str) -> bool:
    if text.casefold() not in _FLAGS:
        raise _error(f"cannot be {quoted(text)}", "Write true or false.")
    return _FLAGS[text.casefold()]


def _channels(text: str) -> Channels:
    try:
        return Channels(fold_key(text).replace("_", "-"))
    except ValueError:
        raise _error(f"cannot be {quoted(text)}", suggest(text, Channels)) from None


def _error(cause: str, mend: str) -> InputError:
    return InputError(Problem(cause, mend))
