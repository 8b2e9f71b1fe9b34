from interlocking.station.layout import draw
from simulator.training.debrief import debrief_of
from tests.training.lessons import Trainee, lesson

TWO_TRAINS = """
timetable:
  start: 6:00
  trains:
    - {number: 1, entry: Вербівка, enters: 6:00:01, track: 1П, arrival: 6:03, exit: Ясенів}
    - {number: 2, entry: Ясенів, enters: 6:10, track: 2П, arrival: 6:13, exit: Вербівка}
"""


def test_the_graph_follows_a_train_to_where_it_is_at_the_end():
    trainee = Trainee(lesson(TWO_TRAINS)).does("expect train 1 on 1НД within 60; hand-over")
    debrief = debrief_of(trainee.director, draw(trainee.run.exercise.station), 0)
    ran = {train["name"]: train["actual"] for train in debrief["graph"]["trains"]}
    assert [place for _, place in ran["1"]] == ["Вербівка", "1НД"]
    assert (ran["1"][-1][0], ran["2"]) == (debrief["at_s"], [])
    assert debrief["graph"]["places"][:2] == ["Вербівка", "1НД"]
