"""Both sets on the panel and on the technician's page, in Chromium."""

import re

import pytest
from playwright.async_api import expect

from simulator.engine.architecture import Architecture
from simulator.scenario.grammar import STANDBY_VERBS
from simulator.workstation.bodies import StateView
from tests.workstation.browsing import opened
from tests.workstation.harness import client_of, terminus, workstation

pytestmark = pytest.mark.asyncio(loop_scope="session")

STANDBY = Architecture(standby=True)


@pytest.mark.parametrize("standby", [False, True])
async def test_only_a_station_with_standby_is_offered_its_steps(standby):
    architecture = Architecture(standby=standby)
    async with workstation(terminus(), served=False, architecture=architecture) as station:
        client = client_of(station.app(), "instructor")
        steps = (await client.get("/api/station")).json()["steps"]
        state = (await client.get("/api/state")).json()
        second = await client.get("/api/technician/values?set=2")
    described = StateView.model_validate(state).model_dump(exclude_unset=True)
    for key in ("cores", "sets", "brokers"):
        assert described.get(key) == state.get(key)
    assert second.status_code == (200 if standby else 404)
    assert sum(step["usage"].startswith(STANDBY_VERBS) for step in steps) == 4 * standby
    choices = {word for step in steps for token in step["tokens"] for word in token.split("|")}
    assert len(choices & {"a2", "both2", "bulletins", "exchange-b2"}) == 4 * standby


@pytest.mark.live
async def test_a_latched_set_is_reset_and_takes_over_while_a_signal_stays_open(browser):
    async with opened(browser, architecture=STANDBY) as panel:
        page = panel.page
        duties = page.locator("[data-duty]")
        panel.given("set H main", "fault core b2 flip", "fault broker 1 lost")
        await expect(duties).to_have_text(["leading", "protective"])
        await panel.has("#core-cards .core", 4)
        await page.locator("#diagram").dispatch_event("contextmenu")
        await expect(page.locator("#menu [data-step=changeover]")).to_be_visible()
        await page.keyboard.press("Escape")

        await page.get_by_role("link", name="Diagnostics").click()
        await panel.reads("#sets", "Lost for: field, A, B, A2, B2")
        await expect(page.locator("#changeover")).to_be_disabled()
        await expect(page.locator("#latch th")).to_have_text([re.compile("differed"), "A2", "B2"])
        await page.locator("#latch button").first.click()
        await panel.reads("[data-channel=b]", "not what its equation gave")

        panel.given("repair core b2")
        await page.fill("#reset-reason", "board replaced")
        assert await panel.answer(page.click("#reset-button")) == 200
        panel.run(12)
        await panel.reads("#procedure [data-stage=now]", ["Rejoin"])
        panel.run(20)
        assert await panel.answer(page.click("#changeover")) == 200
        panel.run(40)
        await expect(duties).to_have_text(["standby", "leading"])
        await expect(page.locator("#sets tr").nth(1)).to_contain_text("Holds line 0")
        await page.get_by_role("tab", name="Error counters").click()
        await panel.reads("#lines", "Status errors in core A2")
        assert panel.station.virtual.view()["signals"]["H"]["aspect"] == "yellow"
