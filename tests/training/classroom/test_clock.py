"""The classroom's clock, and what happens to a class when one seat or the disk fails."""

from itertools import count

from tests.training.classroom.lessons import classroom, run, take


def cycles(room):
    return [seat.attempt.cycle for seat in room.seats]


def test_each_seat_keeps_its_own_speed_and_waits_for_its_trainee(tmp_path):
    with classroom(tmp_path, seats=3) as room:
        room.seats[1].place.speed = 5
        tickets = [take(room, "set Н Н1", seat) for seat in (1, 2)]
        assert take(room, "fault section 2П false-occupied", 3).outcome.accepted
        run(room, 1)
        assert cycles(room) == [10, 50, 0]
        assert all(ticket.outcome.accepted for ticket in tickets)
        assert len({id(seat.attempt.run.stage.programs) for seat in room.seats}) == 1

        ticket = take(room, "close Н")
        room.seats[0].place.paused = True
        run(room, 2)
        assert ticket.outcome.accepted, "a step given just before the pause is answered"
        assert cycles(room)[0] < 15
        assert take(room, "open Н").outcome.reason == "the exercise is paused"


def test_a_confirmation_is_given_real_time(tmp_path):
    with classroom(tmp_path) as room:
        take(room, "call-on Н")
        run(room, 1)
        room.seats[0].place.speed = 20
        run(room, 1)
        assert cycles(room) == [20]


def test_a_machine_that_cannot_keep_up_says_so_and_favours_the_slow_seat(tmp_path):
    with classroom(tmp_path, seats=2) as room:
        room.seats[1].place.speed = 20
        for seat in room.seats:
            seat.waiting = False
        for _ in range(3):
            assert room.pace(1, slice_s=20, clock_s=count().__next__)
        assert cycles(room) == [30, 60]
        assert [seat.reached for seat in room.seats] == [None, 1.3]


def test_a_failing_seat_stops_alone(tmp_path):
    with classroom(tmp_path, seats=2) as room:
        for seat in room.seats:
            seat.waiting = False
        room.seats[0].attempt.run.director = None
        run(room, 1)
        assert [seat.phase for seat in room.seats] == ["failed", "running"]
        assert "an error in the program" in room.seats[0].trouble


def test_a_failing_disk_refuses_steps_and_loses_no_result(tmp_path):
    with classroom(tmp_path) as room:
        seat, away = room.seats[0], tmp_path / "away"
        steps = (seat.attempt.folder / "steps.save").rename(away)
        assert "cannot be saved" in take(room, "set Н Н1").outcome.reason
        steps.rename(seat.attempt.folder / "steps.save")
        take(room, "hand-over")
        room.records.path.rename(away)
        run(room, 1)
        assert not seat.recorded
        assert "cannot use the training records" in seat.trouble
        away.replace(room.records.path)
        run(room, 2)
        assert (seat.trouble, len(room.records.results())) == (None, 1)
        assert seat.attempt.desk.view(False)["routes"] == {}
