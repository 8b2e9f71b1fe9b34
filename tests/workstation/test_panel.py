"""The panel in Chromium: routes, trains, the cores and the connection."""

import asyncio
import re

import pytest
from playwright.async_api import expect

from interlocking.station.layout import draw
from interlocking.station.loader import load_station
from simulator.workstation.feed import Feed
from tests.workstation.browsing import opened
from tests.workstation.harness import TOKENS, terminus

pytestmark = [pytest.mark.live, pytest.mark.asyncio(loop_scope="module")]


async def test_two_clicks_set_a_route_and_a_cancel_frees_it(browser):
    async with opened(browser, "dispatcher") as panel:
        await expect(panel.page.locator("#instructor")).to_be_hidden()
        await panel.click("signal", "H")
        await expect(panel.page.locator("[data-exit=train]")).to_have_count(2)
        assert await panel.answer(panel.click("end", "bay")) == 200
        panel.run(10)
        await panel.shows("points", "1", position="moving")
        await panel.shows("signal", "H", aspect="stop")
        panel.run(50)
        await panel.shows("points", "1", position="reverse", locked="true")
        await panel.shows("section", "2P", state="train")
        await expect(panel.element("signal", "H").locator(".lamp.yellow")).to_have_count(2)
        # The toe and the reverse leg are lit, and the normal leg is not.
        lit = await panel.element("section", "1SP").locator(".rail").get_attribute("d")
        for joint, is_lit in {"h": True, "s2": True, "s1": False}.items():
            x, y = draw(panel.station.desk.station).joints[joint]
            assert (f"L{x:g},{y:g}M" in f"{lit}M") is is_lit

        await panel.click("signal", "H")
        await panel.press("Cancel route")
        panel.run(70)
        await panel.shows("signal", "H", aspect="stop")
        await panel.shows("section", "2P", state="free")


async def test_a_shunt_route_is_set_from_the_keyboard(browser):
    async with opened(browser) as panel:
        keyboard = panel.page.keyboard
        await panel.page.focus("#zoom-in")
        await keyboard.press("Tab")
        await keyboard.press("Enter")
        await panel.shows("signal", "H", selected="true")
        await keyboard.press("Escape")
        await expect(panel.page.locator("[data-exit]")).to_have_count(0)
        await keyboard.press("Shift+Enter")
        await keyboard.press("ArrowRight")
        assert await panel.answer(keyboard.press("Enter")) == 200
        panel.run(60)
        await panel.shows("signal", "H", aspect="white")
        await panel.shows("section", "1SP", state="shunt")


async def test_the_command_box_and_a_refusal(browser):
    async with opened(browser) as panel:
        page = panel.page
        assert await panel.type("occupy 1P") == 200
        panel.run(5)
        await panel.shows("section", "1P", state="occupied")
        assert await panel.type("set H main") == 409
        await panel.shows("section", "1P", blamed="true")
        await expect(page.locator("[data-entry=refused]")).to_contain_text(re.compile("R2.*1P"))
        await expect(page.locator("#hint")).to_contain_text("Refused by R2")
        assert await panel.type("set H mian") == 400
        await expect(page.locator("[data-entry=error]")).to_contain_text("'main'")

        for _ in range(3):
            await page.press("#line", "ArrowUp")
        await expect(page.locator("#line")).to_have_value("occupy 1P")
        await expect(page.locator("#usage")).to_contain_text("occupy SECTION")
        await page.fill("#line", "help")
        await page.press("#line", "Enter")
        await expect(page.get_by_role("dialog")).to_contain_text("cancel ENTRY")


async def test_a_fault_in_core_b_latches_and_a_reset_recovers(browser):
    async with opened(browser) as panel:
        await panel.type("set H main")
        panel.run(10)
        await panel.shows("signal", "H", aspect="yellow")
        await panel.press("Flip a bit", "[data-core=b]")
        panel.run(10)
        await expect(panel.page.locator("#banner")).to_contain_text("Repair the core")
        await expect(panel.page.locator("[data-core=a] code").first).to_be_visible()
        await panel.shows("signal", "H", aspect="stop")
        await panel.press("Repair core B")
        panel.run(30)
        await expect(panel.page.locator("#banner")).to_contain_text("Once the cause is removed")
        await panel.is_in("protective")

        await panel.page.fill("#reset-reason", 'board "B" #2 changed')
        await panel.press("Reset")
        panel.run(250)
        await panel.is_in("hold")
        await panel.ask("Resume", "End the restart hold?")
        await panel.press("Confirm")
        panel.run(3)
        await panel.is_in("working")
        await expect(panel.page.locator("#banner")).to_be_hidden()


async def test_the_instructor_starts_a_train_and_breaks_points(browser):
    async with opened(browser) as panel:
        await panel.click("end", "line")
        await panel.press("Start")
        panel.run(20)
        train = panel.element("train", "2001")
        place = await train.get_attribute("transform")
        panel.run(50)
        await expect(train).not_to_have_attribute("transform", place)
        await panel.shows("section", "AP", state="occupied")

        await panel.click("points", "1")
        await panel.press("Lose detection")
        panel.run(5)
        await panel.shows("points", "1", position="unknown", lost="true")
        await panel.press("Repair", "#inspector")
        panel.run(5)
        await panel.shows("points", "1", position="normal")
        await panel.press("Manual")
        await expect(panel.page.locator("#traffic [aria-pressed=true]")).to_have_text("Manual")


async def test_markup_in_names_stays_text(browser):
    title, home, bay = "<h5>Halt</h5>", '<img src="x"> #1', "<i>it's\\</i>"
    plan = terminus(title, home, bay, throat="__proto__", points="<script>")
    async with opened(browser, plan=plan) as panel:
        await expect(panel.page.locator("#station")).to_have_text(title)
        await panel.click("signal", home)
        assert await panel.answer(panel.click("end", bay)) == 200
        panel.run(60)
        await panel.shows("section", "__proto__", state="train")
        await expect(panel.page.locator("[data-route]")).to_contain_text(home)
        await expect(panel.element("signal", home).locator("text")).to_have_text(home)
        assert await panel.type('throw "<script>" normal') == 409
        await expect(panel.page.locator("#log .reason")).to_contain_text("<script>")
        await expect(panel.page.locator("body").locator("h5, img, i, script")).to_have_count(0)


async def test_the_token_is_asked_for_checked_and_kept_out_of_the_address(browser):
    async with opened(browser, role=None) as panel:
        page = panel.page
        await expect(page.locator("#gate")).to_contain_text("needs a token")
        await page.goto(f"{panel.station.address}/?token=wrong")
        await expect(page.locator("#gate")).to_contain_text("not valid")
        assert "token" not in page.url
        await page.fill("#gate-token", TOKENS["technician"])
        await page.press("#gate-token", "Enter")
        await expect(page.locator("#role")).to_have_text("technician")


async def test_a_lost_connection_blanks_the_picture_and_mends_itself(browser):
    async with opened(browser) as panel:
        await panel.station.stop()
        await panel.is_in("offline")
        await panel.shows("section", "1P", state="unknown")
        await panel.shows("signal", "H", aspect="unknown")
        await panel.station.start()
        await panel.shows("section", "1P", state="free")

        await panel.station.stop()
        await panel.station.start({"instructor": "from another run"})
        await expect(panel.page.locator("#gate")).to_be_visible()


async def test_a_feed_that_falls_silent_blanks_the_picture(browser, monkeypatch):
    async def one_message(feed):
        yield feed.frame(0).whole
        await speak.wait()

    speak = asyncio.Event()
    monkeypatch.setattr(Feed, "messages", one_message)
    async with opened(browser, role=None) as panel:
        await panel.page.goto(f"{panel.station.address}/?token={TOKENS['dispatcher']}")
        await expect(panel.page.locator("#log")).to_contain_text(re.compile("Working.*lost"))
        await panel.shows("section", "1P", state="unknown")
        speak.set()


async def test_the_default_station_zooms_pans_and_fits(browser):
    async with opened(browser, plan=load_station("central")) as panel:
        mouse = panel.page.mouse
        place = panel.element("signal", "N1").locator(".head").bounding_box
        fitted = await place()
        await mouse.move(fitted["x"] + 5, fitted["y"] + 5)
        await mouse.wheel(0, -400)
        await expect(panel.page.locator("#overview")).to_be_visible()
        zoomed = await place()
        assert zoomed["width"] > 1.5 * fitted["width"]
        await mouse.down()
        await mouse.move(fitted["x"] - 95, fitted["y"] + 5, steps=2)
        await mouse.up()
        assert (await place())["x"] == pytest.approx(zoomed["x"] - 100, abs=2)
        await expect(panel.page.locator("[data-selected]")).to_have_count(0)
        await panel.page.click("#zoom-fit")
        assert await place() == pytest.approx(fitted, abs=1)
