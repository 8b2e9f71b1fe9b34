"""Corners of the rules for routes, each of which a mutant would pass without its test."""

import pytest

from interlocking.logic.variables import Var
from tests.logic.bench import RELEASE, SETTLE, SHORT_DELAY, THROW_LIMIT, TRAIN_DELAY
from tests.logic.stations import BLOCK, CROSSOVER, YARD
from tests.mutation.stations import BUSY_BLOCK, FORKS, Edited

WHOLE = {"HT", "1P", "MAIN"}
LEFT_AHEAD = {"LEAD", "2P", "NECK"}


@pytest.fixture
def cleared(bench):
    bench.clear_signal("set H SM")
    return bench


def pass_a_train(bench, *sections):
    bench.drive_through(*sections)
    bench.vacate(sections[-1])
    bench.run(SETTLE + 3)


def release(bench, section):
    bench.confirm(f"release {section}")
    bench.run(RELEASE + 2)


def delay_of_cancel(bench, signal="H"):
    bench.do(f"cancel {signal}")
    return bench.cycles_until(lambda: not bench.locked())


def test_r2_a_conflict_added_to_the_table_binds_the_channel_that_reads_it(build):
    bench = build(Edited(CROSSOVER, "U-ue", "L-le"))
    bench.do("set L le")
    if bench.channel.netlist.inverted:
        bench.do("set U ue")
    else:
        assert bench.refusal("set U ue") == ("R2", "L")


def test_r2_a_refusal_tells_an_occupied_section_from_one_that_is_settling(bench):
    bench.occupy("MAIN")
    bench.refusal("set H SM")
    assert bench.channel.explain(Var("set", "H-SM")).text == "section MAIN is occupied"


def test_r3_blades_that_arrive_in_the_last_cycle_are_in_time(bench):
    bench.field.jammed = {"1"}
    bench.do("set H SL")
    bench.run(THROW_LIMIT + 1)
    assert bench.driven() == {"1": "reverse"}
    bench.field.lay("1", "reverse")
    bench.run(3)
    assert bench.aspect("H") == "yellow-yellow"


def test_r3_points_that_fail_behind_a_train_do_not_drop_its_route(bench):
    bench.status("healthy", "SM", value=False)
    bench.do("set SM east")
    bench.drive_through("MAIN", "2P", "OUT")
    bench.run(SETTLE + 1)
    bench.field.jammed = {"2"}
    bench.do("throw 2 reverse")
    bench.run(THROW_LIMIT + 2)
    assert bench.remembers("failed", "2") and bench.locked() == {"OUT", "EA"}


def test_r6_a_movement_before_the_white_does_not_spend_it(build):
    bench = build(BLOCK)
    bench.status("sound", "K", "white", value=False)
    bench.do("shunt K stop")
    bench.occupy("1P", "BAY")
    bench.vacate("BAY")
    bench.status("sound", "K", "white", value=True)
    assert bench.aspect("K") == "white"


def test_r7_a_section_that_was_occupied_first_is_no_sequence(cleared):
    cleared.occupy("1P", "HT")
    cleared.vacate("HT")
    cleared.run(SETTLE + 1)
    assert cleared.locked() == WHOLE


def test_r7_nor_is_one_after_a_section_that_nothing_was_seen_to_enter(cleared):
    cleared.cut("HT")
    cleared.status("known", "HT", value=True)
    cleared.drive_through("HT", "1P")
    cleared.run(SETTLE + 1)
    assert cleared.locked() == WHOLE


def test_r7_nor_is_an_only_section_that_turns_occupied_with_its_approach(build):
    bench = build(BLOCK)
    bench.clear_signal("set F G")
    bench.field["clear", "T3", ""] = False
    bench.occupy("T4")
    bench.vacate("T3")
    bench.run(SETTLE)
    assert "T4" in bench.locked()


def test_r7_a_last_section_with_points_waits_for_the_one_before(build):
    bench = build(FORKS)
    bench.clear_signal("set H east")
    bench.drive_through("WA", "1P", "T")
    pass_a_train(bench, "2P")
    assert bench.locked() == {"T", "2P"}


def test_r7_and_for_the_train_itself(build):
    bench = build(FORKS)
    bench.clear_signal("set H east")
    bench.drive_through("WA", "1P", "T")
    release(bench, "T")
    assert bench.locked() == {"2P"}


def test_r7_a_plain_last_section_does_not_follow_an_artificial_release(cleared):
    cleared.drive_through("WA", "HT", "1P")
    cleared.occupy("MAIN")
    release(cleared, "1P")
    cleared.vacate("1P")
    cleared.run(SETTLE + 1)
    assert cleared.locked() == {"MAIN"}


def test_r7_an_earlier_train_releases_nothing_of_a_new_route(cleared):
    pass_a_train(cleared, "WA", "HT", "1P", "MAIN")
    cleared.status("healthy", "H", value=False)
    cleared.do("set H SM")
    cleared.run(3)
    assert cleared.locked() == WHOLE and cleared.shows("whole", "H-SM")


def test_r7_nor_of_one_that_has_cleared_again_by_itself(cleared):
    cleared.do("auto-on H")
    pass_a_train(cleared, "WA", "HT", "1P", "MAIN")
    cleared.do("auto-off H", "close H")
    cleared.run(3)
    assert cleared.locked() == WHOLE


def test_r8_what_is_left_of_a_route_is_cancelled_whatever_stands_behind_it(cleared):
    cleared.drive_through("WA", "HT", "1P")
    cleared.vacate("1P")
    cleared.run(SETTLE)
    cleared.occupy("HT")
    cleared.do("cancel H")
    assert cleared.marked("releasing") == {"1P", "MAIN"} and not cleared.shows("whole", "H-SM")


@pytest.mark.parametrize("train_shows", [True, False])
def test_r8_a_cancel_is_for_the_new_route_and_not_for_the_train_ahead(build, train_shows):
    bench = build(FORKS)
    bench.clear_signal("set H east")
    bench.drive_through("WA", "1P", "T")
    bench.run(SETTLE)
    bench.status("clear", "T", value=not train_shows)
    bench.clear_signal("shunt H K")
    bench.do("cancel H")
    assert bench.marked("releasing") == {"1P", "3P"}


def test_r8_a_train_seen_only_as_the_signal_clears_has_approached(bench):
    bench.occupy("WA")
    bench.do("set H SM")
    assert bench.cycles_until(lambda: bench.aspect("H") != "stop")
    bench.vacate("WA")
    assert delay_of_cancel(bench) == TRAIN_DELAY + 1


def test_r8_one_that_left_before_it_cleared_has_not(bench):
    bench.occupy("WA")
    bench.do("set H SL")
    bench.run(2)
    bench.vacate("WA")
    assert bench.cycles_until(lambda: bench.aspect("H") != "stop") < SETTLE
    assert delay_of_cancel(bench) == SHORT_DELAY + 1


@pytest.mark.parametrize(("clear_for", "delay"), [(1, TRAIN_DELAY), (SETTLE, SHORT_DELAY)])
def test_r8_opening_again_forgets_a_train_only_if_the_approach_has_settled(
    cleared, clear_for, delay
):
    cleared.occupy("WA")
    cleared.vacate("WA")
    cleared.run(clear_for)
    cleared.do("close H", "reopen H")
    cleared.run(2)
    assert delay_of_cancel(cleared) == delay + 1


def test_r8_a_new_route_that_has_not_cleared_is_cancelled_at_once(cleared):
    pass_a_train(cleared, "WA", "HT", "1P", "MAIN")
    cleared.do("set H SM", "cancel H")
    assert not cleared.locked()


def test_r9_a_dark_signal_is_at_stop_even_for_a_diverging_route(bench):
    bench.clear_signal("set H SL", "set D H")
    assert bench.aspect("D") == "flashing-yellow"
    bench.field.dark = {"H"}
    bench.run(2)
    assert bench.aspect("D") == "yellow"


def test_r12_a_signal_that_had_fallen_safe_is_not_called_by_a_train(cleared):
    cleared.do("auto-on H")
    cleared.status("healthy", "H", value=False)
    pass_a_train(cleared, "WA", "HT", "1P", "MAIN")
    cleared.status("healthy", "H", value=True)
    cleared.run(3)
    assert cleared.aspect("H") == "stop"


def test_r12_keeps_a_section_that_would_have_released_in_that_cycle(cleared):
    cleared.drive_through("WA", "HT", "1P")
    cleared.run(SETTLE - 1)
    cleared.do("auto-on H")
    assert cleared.locked() == WHOLE


def test_r12_keeps_a_route_of_one_section(build):
    bench = build(BLOCK)
    bench.clear_signal("set G K")
    bench.do("auto-on G")
    pass_a_train(bench, "T4", "1P")
    assert bench.aspect("G") == "yellow"


def test_r12_ends_with_a_dropped_route(bench):
    bench.field.jammed = {"1"}
    bench.do("set H SL", "auto-on H")
    assert bench.cycles_until(lambda: not bench.locked())
    bench.field.jammed = set()
    bench.clear_signal("set H SL")
    pass_a_train(bench, "WA", "HT", "1P", "LOOP")
    assert bench.aspect("H") == "stop" and not bench.locked()


@pytest.mark.parametrize("asking", [["set H SM", "close H", "reopen H"], ["close H", "set H SM"]])
def test_r12_works_again_at_a_closed_signal_once_it_is_asked_for(bench, asking):
    bench.do(*asking[:-1])
    bench.run(2)
    bench.do(asking[-1], "auto-on H")
    pass_a_train(bench, "WA", "HT", "1P", "MAIN")
    assert bench.aspect("H") == "yellow"


def test_r12_outlasts_the_release_of_a_section_that_another_route_holds(build):
    bench = build(BUSY_BLOCK)
    bench.do("shunt N B2", "close N")
    release(bench, "T2")
    bench.run(3)
    assert bench.aspect("B1") == "green"


@pytest.mark.parametrize("early", [0, 1])
def test_r13_a_route_set_as_an_earlier_release_runs_out_is_not_touched(bench, early):
    bench.do("set H SM", "close H")
    bench.confirm("release MAIN")
    bench.run(RELEASE - 1 - early)
    bench.do("cancel H")
    bench.clear_signal("set H SM")
    assert bench.locked() == WHOLE


def test_r13_a_cancel_that_it_overtakes_does_not_end_the_next_route(cleared):
    cleared.do("close H")
    cleared.confirm("release HT 1P MAIN")
    cleared.run(RELEASE - 10)
    assert delay_of_cancel(cleared) < SHORT_DELAY
    cleared.clear_signal("set H SM")
    cleared.run(SHORT_DELAY)
    assert cleared.aspect("H") == "yellow"


def test_r13_a_movement_into_a_released_section_unlocks_nothing_behind(cleared):
    cleared.do("close H")
    release(cleared, "1P")
    pass_a_train(cleared, "WA", "HT", "1P")
    assert cleared.locked() == {"HT", "MAIN"}


@pytest.fixture
def yard(build):
    return build(YARD)


def go_back(yard):
    yard.clear_signal("shunt M b-stop")
    pass_a_train(yard, "LEAD", "1P", "B")


def test_r22_is_forgotten_with_the_route(yard):
    yard.clear_signal("shunt SA neck")
    yard.drive_through("A", "1P", "LEAD")
    yard.run(SETTLE + 1)
    go_back(yard)
    yard.clear_signal("shunt SA neck")
    assert yard.locked() == {"1P", *LEFT_AHEAD}


def test_r22_another_movement_behind_one_that_went_on_does_not_count(yard):
    yard.clear_signal("shunt SA neck")
    pass_a_train(yard, "A", "1P", "LEAD", "2P")
    go_back(yard)
    assert yard.locked() == {"2P", "NECK"}


def test_r22_nor_does_one_across_a_route_that_nothing_has_entered(yard):
    yard.do("shunt SA neck", "close SA")
    release(yard, "1P")
    go_back(yard)
    assert yard.locked() == LEFT_AHEAD


def test_r22_nor_does_one_that_went_back_earlier(yard):
    yard.clear_signal("shunt M b-stop")
    pass_a_train(yard, "LEAD", "1P")
    release(yard, "1P")
    yard.clear_signal("shunt SA neck")
    pass_a_train(yard, "A", "1P", "LEAD")
    assert yard.locked() == {"B", *LEFT_AHEAD}


def test_the_alarm_of_failed_points_ends_only_when_they_are_in_place(bench):
    bench.field.jammed.add("1")
    bench.do("throw 1 reverse")
    bench.run(THROW_LIMIT + 2)
    bench.do("throw 1 reverse")
    bench.field.lay("1", "normal")
    bench.run()
    assert bench.remembers("failed", "1")
    bench.run(THROW_LIMIT + 2)
    bench.field.lay("1", "normal")
    bench.run()
    assert not bench.remembers("failed", "1")


def test_a_block_signal_goes_back_to_automatic_working_while_its_route_is_still_set(build):
    bench = build(BLOCK)
    bench.run(3)
    bench.do("auto-off B1", "auto-on B1")
    assert bench.remembers("auto", "B1-B2")


def test_r5_reopening_calls_only_the_route_that_is_whole(cleared):
    cleared.do("close H", "reopen H")
    assert cleared.remembers("called", "H-SM") and not cleared.remembers("called", "H-SL")
