"""The panel in Chromium: critical commands, and the rules from R13 on."""

import pytest
from playwright.async_api import expect

from tests.workstation.browsing import opened
from tests.workstation.harness import halt

pytestmark = [pytest.mark.live, pytest.mark.asyncio(loop_scope="module")]

ROAD = "Mill Lane"


async def test_a_call_on_shows_every_risk_before_it_is_confirmed(browser):
    async with opened(browser, "dispatcher", halt()) as panel:
        panel.given('occupy "2 P"', "fault points 1 no-detection")
        await panel.click("signal", "H")
        await panel.ask("Call on…", "Call a train on past signal H?")
        risks = panel.confirmation.get_by_role("listitem")
        for text in ("2 P shows occupied", "1 are not detected", "2 are not locked", ROAD):
            await expect(risks.filter(has_text=text)).to_be_in_viewport(ratio=1)
        for element in (("section", "2 P"), ("points", "1"), ("points", "2"), ("crossing", ROAD)):
            await panel.shows(*element, risk="true")
        await panel.lacks("section", "1P", "risk")
        panel.given("occupy 1P")
        await expect(risks.filter(has_text="1P shows occupied")).to_be_visible()
        await panel.shows("signal", "H", aspect="stop")

        await panel.press("Confirm")
        panel.run(5)
        await expect(panel.element("signal", "H").locator(".red, .white.flashing")).to_have_count(2)
        await expect(panel.confirmation).to_be_hidden()
        await expect(panel.page.locator("[data-risk]")).to_have_count(0)
        await panel.press("Close")
        panel.run(5)
        await panel.shows("signal", "H", aspect="stop")
        await panel.page.keyboard.press("Escape")
        await expect(panel.page.locator("[data-route]")).to_contain_text("path still locked")


async def test_a_confirmation_opens_for_any_sender_and_can_lapse_or_be_dismissed(browser):
    async with opened(browser, "dispatcher", halt()) as panel:
        seconds, log = panel.confirmation.get_by_role("timer"), panel.page.locator("#log")
        panel.given("force 1 reverse")
        await expect(panel.confirmation).to_contain_text("Force points 1 reverse?")
        await expect(seconds).to_have_text("10 s left")
        panel.run(40)
        await expect(seconds).to_have_text("6 s left")
        panel.run(65)
        await expect(log).to_contain_text("Not confirmed in time: force 1 reverse")
        await expect(panel.confirmation).to_be_hidden()
        assert await panel.type("confirm") == 409

        await panel.type("force 1 reverse")
        panel.run(2)
        await panel.page.click("#dismiss")
        await expect(panel.confirmation).to_be_hidden()
        await panel.type("force 1 reverse")
        await expect(panel.confirmation).to_be_visible()
        panel.given("call-on H")
        await expect(panel.confirmation).to_contain_text("signal H?")
        await panel.shows("points", "1", position="normal")


async def test_blocking_and_local_control(browser):
    async with opened(browser, plan=halt()) as panel:
        for element in (("signal", "H"), ("points", "1"), ("section", "1P")):
            await panel.click(*element)
            await panel.press("Block")
            panel.run(2)
            await expect(panel.page.locator("#diagram .badge.blocked:visible")).to_have_count(1)
            await panel.shows(*element, blocked="true")
            await panel.press("Unblock")
            panel.run(2)
            await panel.lacks(*element, "blocked")

        await panel.click("area", "yard")
        await panel.press("Give to the shunter")
        panel.run(2)
        await expect(panel.element("area", "yard")).to_contain_text("yard: local")
        await panel.click("points", "2")
        await panel.press("Reverse −")
        panel.run(50)
        await panel.shows("points", "2", position="reverse", local="true")
        await panel.press("Take back")
        panel.run(2)
        await panel.lacks("points", "2", "local")


async def test_a_variant_is_chosen_and_two_of_its_sections_are_released(browser):
    async with opened(browser, "dispatcher", halt()) as panel:
        await panel.click("signal", "H")
        await panel.click("signal", "X", "ControlOrMeta")
        await panel.press("via 1− 2−")
        panel.run(70)
        await panel.shows("section", "2 P", state="train")
        await panel.shows("section", "OP", state="overlap")

        panel.given("close H", "occupy XP")
        await panel.click("section", "XP")
        await panel.click("section", "2 P", "Shift")
        await panel.ask("Release all 2…", "Release sections 2 P and XP?")
        await expect(panel.confirmation).to_contain_text("after 3 s")
        await panel.shows("section", "XP", risk="true")
        await panel.press("Confirm")
        panel.run(3)
        await expect(panel.page.locator("#diagram .badge.freeing:visible")).to_have_count(2)
        panel.run(35)
        await panel.shows("section", "2 P", state="free")
        await panel.shows("section", "1SP", state="train")


async def test_a_crossing_is_closed_and_opened(browser):
    async with opened(browser, plan=halt()) as panel:
        await panel.shows("crossing", ROAD, barriers="up")
        await panel.click("crossing", ROAD)
        await panel.press("Close")
        panel.run(8)
        await panel.shows("crossing", ROAD, barriers="moving", shut="true")
        panel.given("occupy HP")
        panel.run(25)
        await panel.shows("crossing", ROAD, barriers="down")
        await panel.ask("Open…", f"Open crossing {ROAD} to the road?")
        await panel.shows("section", "HP", risk="true")
        await panel.press("Confirm")
        panel.run(30)
        await panel.shows("crossing", ROAD, barriers="up")
        await expect(panel.element("crossing", ROAD)).to_contain_text("forced open")


async def test_the_instructor_works_the_neighbour_and_a_train(browser, monkeypatch):
    async with opened(browser, plan=halt()) as panel:
        await panel.click("end", "line")
        await panel.press("Offer a train")
        panel.run(8)
        await panel.shows("end", "line", line="given")
        panel.given("train T at stop length 60 speed 40")
        await panel.element("train", "T").click()
        await panel.press("Stop")
        panel.run(20)
        await panel.press("Detach")
        await panel.shows("train", "2001", driverless="true")
        await panel.press("Start")

        monkeypatch.setattr(panel.station.desk._outside, "truth", lambda: None)
        await expect(panel.page.locator("#field-silent")).to_be_visible()
        await expect(panel.page.locator("#tally")).to_be_hidden()
