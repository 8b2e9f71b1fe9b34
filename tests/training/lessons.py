"""Small exercises, and a trainee who takes steps in them."""

from simulator.scenario.steps import parse_step
from simulator.training.grading import parse_actions, take
from simulator.training.loader import BUNDLED, parse_exercise
from simulator.training.run import Run
from tests.stations import compiled

HEAD = "format: 1\ntitle: Test\nbriefing: Work it.\nstation: {station}\ntime_limit: 30 min\n"
NEVER = "objectives: [{text: Stay, met: did undescribe}]\n"
PROGRAMS = {"Роз'їзд Калиновий": "loop", "Junction": "junction"}


def lesson(body="", station="loop", events=()):
    """`events` are steps for the start. Unless it has objectives, it does not end by itself."""
    text = HEAD.format(station=station) + body + ("" if "objectives:" in body else "\n" + NEVER)
    if events:
        text += f"\nevents: [{{do: [{', '.join(events)}]}}]"
    return parse_exercise(text, "lesson.yaml", BUNDLED)


def programs_for(exercise):
    return compiled(PROGRAMS[exercise.station.name])[2]


class Trainee:
    def __init__(self, exercise, seed=0):
        self.run = Run(exercise, seed, programs_for(exercise))
        self.director = self.run.director

    def does(self, steps):
        """Steps parted by semicolons."""
        for _, step in parse_actions(steps.replace(";", "\n"), self.run.exercise.station).steps:
            take(self.run, step)
        return self

    def tries(self, line, role=None):
        ticket = self.run.desk.take(parse_step(line, self.run.exercise.station), role)
        self.run.advance()
        while ticket.outcome is None:
            self.run.advance()
        return ticket.outcome

    def asks(self, line):
        return self.does(f"{line}; expect answer within 90").heard[-1]

    @property
    def heard(self):
        said = self.director.view()["conversation"]
        return [one["text"]["en"] for one in said if one["incoming"]]

    @property
    def can_say(self):
        return [one["step"] for party in self.director.menu() for one in party["say"]]

    @property
    def findings(self):
        return self.director.result().findings

    @property
    def deductions(self):
        return [(finding.rule.number, finding.points) for finding in self.findings]
