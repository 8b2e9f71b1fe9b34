import pytest

from tests.stations import plays, virtual

RESET = "fault core a flip; wait 1; repair core a; reset why; expect state working within 3"


@pytest.mark.parametrize(
    ("steps", "kind", "name", "total_s"),
    [
        ("set A A1; wait 1; cancel A", "cancel", "A-A1", 6),
        ("set A A1; wait 1; occupy W; cancel A", "cancel", "A-A1", 180),
        ("set A A1; wait 1; close A; release MAIN", "confirm", "", 10),
        ("set A A1; wait 1; close A; release MAIN; confirm", "release", "MAIN", 180),
        ("call-on A; confirm", "call-on", "A", 60),
        ("call-on A; confirm; wait 1; cancel A", "call-cancel", "A", 6),
        (RESET, "restart-hold", "", 180),
    ],
)
def test_a_timed_release_counts_down(steps, kind, name, total_s):
    stage = plays(virtual(), f"{steps}; wait 2.5")
    assert stage.console.picture.countdowns == ((kind, name, total_s - 2, total_s),)


def test_a_countdown_ends_with_its_release_and_the_picture_is_decoded_only_on_a_change():
    stage, pictures = plays(virtual(), "set A A1; wait 1; cancel A; wait 0.5"), []
    while stage.console.picture.sections["WP"].locked:
        pictures.append(stage.console.picture)
        stage.advance()
    distinct = {id(picture): picture.countdowns[0].left_s for picture in pictures}
    assert list(distinct.values()) == [6, 5, 4, 3, 2, 1, 0]
    assert pictures[0].sections is pictures[-1].sections
    assert stage.console.picture.countdowns == ()


def test_a_faulty_controller_and_its_group_are_in_the_picture():
    stage = plays(virtual(), "fault controller signal A a switch green shorted; wait 21")
    assert stage.console.picture.faulty == (("signal", "A"),)
    assert ("signal", "A") in stage.console.picture.power_cut
