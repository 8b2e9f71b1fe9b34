import pytest
from playwright.async_api import expect

from simulator.scenario.timetable import parse_timetable
from tests.workstation.browsing import opened

pytestmark = [pytest.mark.live, pytest.mark.asyncio(loop_scope="session")]

TRAINS = "number,entry,enters,track,arrival,delay\n<b>7,line,6:00,1P,6:02,\n9,line,6:10,2P,6:12,400"


async def test_the_pane_shows_what_is_due_and_hands_signals_over(browser):
    async with opened(browser, "dispatcher") as panel:
        await expect(panel.page.locator("#timetable")).to_be_hidden()
        desk = panel.station.desk
        panel.station.virtual.site.work(parse_timetable(TRAINS, desk.station, desk.table), 0, 21600)
        panel.run(20)
        await panel.reads("#timetable-time", "06:00:02")
        await panel.reads('[data-run="<b>7"]', "nearing H")
        await panel.reads('[data-run="9"]', "+6")
        await panel.press("Hand over all")
        panel.run(1)
        await panel.shows("signal", "H", ars="true")
        await panel.command("signal", "H", "Take back from automatic route setting")
        panel.run(1)
        await panel.reads("#ars", "setting:S1, S2")
        await panel.lacks("signal", "H", "ars")
