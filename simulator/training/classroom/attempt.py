"""One go at an exercise, in a folder of its own: the station, the steps and the archive."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import ExitStack, closing
from pathlib import Path

from interlocking.core.commands import Outcome, Ticket
from interlocking.core.console import Console
from interlocking.station.plan import CYCLE_MS
from simulator.engine.desk import Desk
from simulator.engine.recording import recording, traced
from simulator.engine.snapshot import Snapshot
from simulator.scenario.steps import Step, parse_step
from simulator.supervision.archive.database import FILE_NAME
from simulator.supervision.archive.records import BLOCK_MS
from simulator.training.classroom.course import Course, course_of
from simulator.training.classroom.library import Prepared
from simulator.training.classroom.save import SUFFIX, GrowingSave, Mark, Save, Taken
from simulator.training.classroom.tape import Tape, wind_back
from simulator.training.director import Director
from simulator.training.run import Run

STEPS_FILE = f"steps{SUFFIX}"
DIVERGED = "the replay differs from the saved run: the station or the program has changed"

_BLOCK_CYCLES = BLOCK_MS // CYCLE_MS
_SNAPSHOT_CYCLES = 6 * _BLOCK_CYCLES
# Each is about a megabyte on a station of middling size.
_SNAPSHOTS_KEPT = 8


class Attempt(ABC):
    desk: Desk
    console: Console
    director: Director
    can_stand_still = True  # once it has taken a step

    def __init__(self, folder: Path, prepared: Prepared, save: Save) -> None:
        self.folder, self.key = folder, folder.name
        self.exercise, self.plan, self.drawing, _ = prepared
        self.archive = folder / FILE_NAME
        self.log = GrowingSave(folder / STEPS_FILE, save.under(self.plan.equations or b""))
        self.ready = False
        self.trouble: str | None = None
        self.course: Course | None = None  # only if its save was made under other rules
        self._unanswered: list[Ticket] = []
        self._handed_over = False
        self._recording = ExitStack()

    @property
    @abstractmethod
    def cycle(self) -> int: ...

    @abstractmethod
    def advance(self) -> None:
        """One cycle of the exercise."""

    @abstractmethod
    def load(self) -> bool:
        """Does a little towards being ready, and says whether there is more to do at once."""

    @property
    def loaded(self) -> float:
        """How far it is on the way to being ready, from 0 to 1."""
        return float(self.ready)

    @property
    def owes_answers(self) -> bool:
        self._unanswered = [ticket for ticket in self._unanswered if ticket.outcome is None]
        return bool(self._unanswered) or (self._handed_over and not self.director.over)

    def clock_ms(self) -> int:
        return self.log.heading.epoch_ms + self.cycle * CYCLE_MS

    def take(self, step: Step, role: str, reason: str = "") -> Ticket:
        """A step that cannot be written down is not taken, or a replay would go another way."""
        fields = {"cycle": self.cycle, "role": role, "step": step.text, "reason": reason}
        try:
            self.log.add(Taken.model_validate(fields))
        except OSError as error:
            return Ticket(Outcome(False, "seat", f"the step cannot be saved: {error.strerror}"))
        self._unanswered.append(ticket := self.desk.take(step, role, reason))
        self._handed_over |= step.verb == "hand-over"
        return ticket

    @abstractmethod
    def mark(self) -> None:
        """Notes on disk how far it has come."""

    def stop_recording(self) -> None:
        self._recording.close()

    def close(self) -> None:
        self.stop_recording()
        for ticket in self._unanswered:
            ticket.outcome = ticket.outcome or Outcome(False, "seat", "the exercise is over")

    def _record(self, tape: Tape) -> None:
        self._recording.enter_context(closing(tape))
        self._recording.enter_context(
            recording(self.desk, self.console, tape, self.clock_ms, BLOCK_MS)
        )


class VirtualAttempt(Attempt):
    def __init__(
        self, folder: Path, prepared: Prepared, save: Save, earlier: VirtualAttempt | None = None
    ) -> None:
        """`earlier` went the same way up to the save, and lends its archive and snapshots."""
        super().__init__(folder, prepared, save)
        self._goal, self._marked = save, save.cycle
        snapshots = earlier._snapshots if earlier else {}
        self._snapshots: dict[int, Snapshot[Run]] = {
            cycle: snapshot for cycle, snapshot in snapshots.items() if cycle <= save.cycle
        }
        source = earlier.archive if earlier else None
        self._kept = wind_back(self.archive, self.plan, save.cycle // _BLOCK_CYCLES, source)
        self._taped = Tape.first_block(self._kept) * _BLOCK_CYCLES
        if start := max((cycle for cycle in self._snapshots if cycle <= self._taped), default=0):
            self.run = run = self._snapshots[start].restore()
        else:
            heading = save.heading
            self.run = run = Run(self.exercise, heading.seed, prepared.programs, heading.epoch_ms)
        self.desk, self.console, self.director = run.desk, run.stage.console, run.director
        # From the first, so that the cores' reports are the same bytes whenever recording begins.
        self._recording.enter_context(traced(run.stage))
        self._record_if_due()
        self.course = course_of(save, self.plan, run)
        self._loading = self._replay(start)
        self.load()

    @property
    def cycle(self) -> int:
        return self.run.cycle

    @property
    def loaded(self) -> float:
        return self.cycle / self._goal.cycle if self._goal.cycle else super().loaded

    def clock_ms(self) -> int:
        # In mid-cycle too, where the archive reads it.
        return self.run.stage.clock_ms()

    def load(self) -> bool:
        self.ready = next(self._loading, True)
        return not self.ready

    def advance(self) -> None:
        self.run.advance()
        if self.course:
            self.course.follow(loading=not self.ready)
        if self.cycle % _SNAPSHOT_CYCLES == 0:
            self._snapshots[self.cycle] = Snapshot(self.run, [self.exercise])
            if len(self._snapshots) > _SNAPSHOTS_KEPT:
                # The older they are, the further apart they may lie.
                cycles = [0, *sorted(self._snapshots)]
                spans = zip(cycles, cycles[1:], cycles[2:], strict=False)
                dense = min(spans, key=lambda at: (at[2] - at[0]) / (self.cycle - at[0]))
                del self._snapshots[dense[1]]

    def mark(self) -> None:
        if self.ready and self.cycle != self._marked:
            self.log.add(Mark(cycle=self.cycle, digest=self.run.digest()))
            self._marked = self.cycle

    def saved(self) -> Save:
        save = self.log.save
        return Save(save.heading, (*save.entries, Mark(cycle=self.cycle, digest=self.run.digest())))

    def _record_if_due(self) -> None:
        if self.cycle == self._taped:
            self._record(Tape(self.archive, self.plan, self._kept))

    def _replay(self, start: int) -> Iterator[bool]:
        for entry in self._goal.entries:
            if entry.cycle < start:
                continue
            while self.cycle < entry.cycle:
                self.advance()
                self._record_if_due()
                yield False
            if isinstance(entry, Taken):
                step = parse_step(entry.step, self.desk.station)
                ticket = self.desk.take(step, entry.role, entry.reason)
                if self.course:
                    self.course.taken(entry, ticket)
            elif entry.digest and not self.course and entry.digest != self.run.digest():
                self.trouble = DIVERGED
