"""A virtual station with the duty officer's aids, and ways to read them."""

from simulator.engine.duty import Duty
from simulator.scenario.steps import parse_step
from tests.stations import plays, virtual


def on_duty(steps="wait 0", name="halt", folder=None):
    stage = virtual(name, duty=True)
    if folder:
        restart_workstation(stage, folder)
    return plays(stage, steps)


def restart_workstation(stage, folder):
    """As after kill -9: nothing is left of the old one but its files."""
    stage.desk.duty = Duty(stage.station, stage.desk.table, stage.console, stage.site, folder)
    stage.run(1)


def seen(stage, key):
    """A part of the dispatcher's view."""
    return stage.desk.view(instructor=False)[key]


def alarms(stage):
    return [(alarm["code"], alarm["name"]) for alarm in seen(stage, "alarms")]


def blocked(stage):
    kinds = ("sections", "points", "signals")
    return {name for kind in kinds for name, one in seen(stage, kind).items() if one["blocked"]}


def answer(stage, line):
    """A step's outcome, with the remarks that go with it."""
    step = parse_step(line, stage.station)
    ticket = stage.desk.take(step)
    while ticket.outcome is None:
        stage.run(1)
    return ticket.outcome._asdict() | stage.desk.remarks(step, ticket)


def advice(stage, line):
    return [one["code"] for one in answer(stage, line)["advice"]]


def refusal(stage, line):
    told = answer(stage, line)
    assert not told["accepted"]
    return told["code"]


class Notebook:
    """A journal that only remembers."""

    trouble = None

    def __init__(self):
        self.notes, self.commands = [], []

    def command(self, step, role, reason, ticket):
        self.commands.append((step.text, role, reason))

    def traffic(self, command, ticket):
        self.commands.append((str(command), "traffic", ""))

    def note(self, kind, text, element="", role=""):
        self.notes.append((kind, text, element, role))
