"""The classroom's pages, in Chromium."""

import asyncio
import json
import re
import shutil
from contextlib import asynccontextmanager

import pytest
from playwright.async_api import expect

from simulator.workstation.app import STATIC
from tests.release import planted
from tests.release.common import STORED
from tests.training.classroom import lessons
from tests.training.classroom.lessons import school
from tests.workstation.browsing import _SPEAKING, NETWORK_NOTE, Panel, _page
from tests.workstation.test_panel_language import catalogue, slots_of, texts_in

in_chromium = pytest.mark.asyncio(loop_scope="session")


@asynccontextmanager
async def visit(browser, class_, path, locale="en-GB"):
    errors = []
    listeners = {
        "console": lambda message: errors.append(f"{message.text} {message.location}"),
        "pageerror": lambda error: errors.append(error.stack),
    }
    async with _page(browser, _SPEAKING % json.dumps([locale]), listeners) as page:
        await page.goto(class_.address + path)
        yield Panel(page, class_)
    assert [text for text in errors if not NETWORK_NOTE.match(text)] == []


async def run_until(room, condition):
    """Without starving the page's feed."""
    for _ in range(600):
        if condition(room.seats[0].attempt.director.view()):
            return
        room.pace(1)
        await asyncio.sleep(0)
    pytest.fail("it never came")


@pytest.mark.live
@in_chromium
async def test_the_first_exercise_from_briefing_to_debrief(browser, tmp_path):
    async with (
        school(tmp_path, None, seats=1, served=True) as class_,
        visit(browser, class_, f"/?token={class_.token(1)}") as panel,
    ):
        page, room = panel.page, class_.room
        await page.fill("#name", "Olena <b>")
        await page.click("[data-exercise=first-route] button")
        await panel.reads("#briefing", "You are the dispatcher")
        await page.click("#begin")
        await panel.reads("#task-hint", "Click home signal Н")
        await panel.click("signal", "Н")
        assert await panel.answer(panel.click("signal", "Н1")) == 200

        await page.click("#pause")
        await panel.reads("#standstill", "Paused")
        await expect(page.locator("#paused")).to_be_visible()
        await panel.is_in("working")
        await page.click("#standstill button")
        await expect(page.locator("#paused")).to_be_hidden()
        await panel.command("section", "2П", "Inspect section 2П.")
        await run_until(room, lambda view: view["hint"]["step"] == "set Н1 Ясенів")
        await panel.reads("#conversation [data-incoming]", "2П")
        await panel.click("signal", "Н1")
        assert await panel.answer(panel.click("end", "Ясенів")) == 200
        await run_until(room, lambda view: view["over"])

        await panel.reads("#outcome", "you have passed")
        await page.click("#outcome .primary")
        await panel.reads("#summary", "Olena <b>")
        await panel.reads("#summary .ring text", "100")
        await panel.has('#graph [data-train="6001"] polyline', 2)
        moment = page.locator("#timeline li", has_text="is on 1П").locator("a")
        time = await moment.inner_text()
        await page.goto(class_.address + await moment.get_attribute("href"))
        await panel.reads("#clock", time)
        await panel.shows("section", "1П", state="occupied")


@pytest.mark.live
@in_chromium
async def test_the_instructor_injects_a_fault_into_one_of_two_seats(browser, tmp_path):
    async with school(tmp_path, served=True) as class_:
        await class_.get(2, "training/name", {"name": "Тарас"})
        await class_.get(0, "class/clock", {"start": True})
        async with (
            visit(
                browser, class_, f"/static/class.html?token={class_.token(1, 'instructor')}"
            ) as desk,
            visit(browser, class_, f"/?token={class_.token(2)}", "uk-UA") as trainee,
        ):
            await desk.page.uncheck('[data-seat="1"] input')
            await desk.page.click("#show-fault")
            await desk.page.locator("dialog [data-kind=section]", has_text="2П").click()
            await desk.page.get_by_role("button", name="False-occupied").click()
            await desk.reads('[data-seat="2"] .faults', "Section 2П: false-occupied")
            desk.run(5)
            await trainee.reads("#task h2", "Тренування")
            await trainee.shows("section", "2П", state="occupied")
            await desk.has('[data-seat="2"] [data-lit=occupied]', 1)
            await desk.has('[data-seat="1"] [data-lit=occupied]', 0)
            await expect(trainee.page.locator("#tab-instructor")).to_be_hidden()
            assert not (await class_.get(1, "state"))["sections"]["2П"]["occupied"]

            await desk.page.click('[data-seat="2"] .faults button')
            await desk.has(".faults button", 0)
            await desk.page.click("#show-rewind")
            await desk.page.get_by_role("button", name="To the start").click()
            await trainee.reads("#briefing", "Pass the train.")


def test_every_text_has_its_ukrainian():
    pages = ("class.html", "training.html", "debrief.html", "training/*.js")
    source = "".join(path.read_text("utf-8") for name in pages for path in STATIC.glob(name))
    entries = catalogue("frame", "../training/uk")
    wanted = texts_in(source + 't("Planted")') | set(re.findall('data-t="(.+?)"', source))
    assert wanted - entries.keys() == {"Planted"}
    assert [key for key, own in entries.items() if slots_of(key) != slots_of(own)] == []


@pytest.mark.live
@in_chromium
async def test_a_restored_save_tells_where_its_course_changes(browser, tmp_path, monkeypatch):
    told = "на кроці 2 (set Н Н1), час 0:08: команду «set Н-Н1» було прийнято, а тепер відхилено"
    for cache in ("_STATIONS", "_PREPARED"):  # the planted rule must not reach other tests
        monkeypatch.setattr(lessons, cache, {})
    (tmp_path / "saves").mkdir()
    shutil.copy(STORED / "lesson" / "saves" / "head-on.save", tmp_path / "saves")
    with planted.always("signal-blocked", "Н"):
        async with school(tmp_path, None, seats=1, served=True) as class_:
            path = f"/static/class.html?token={class_.token(1, 'instructor')}"
            async with visit(browser, class_, path, "uk-UA") as desk:
                await desk.page.click("#show-saves")
                await desk.page.locator("dialog").get_by_role("button", name="Відновити").click()
                await desk.reads('[data-seat="1"] .news', told)
            async with visit(browser, class_, f"/?token={class_.token(1)}") as trainee:
                await trainee.reads("#task-trouble", "Its course changes at step 2 (set Н Н1)")
