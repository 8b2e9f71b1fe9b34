"""The technician's page, the archive's page and the replay, in Chromium."""

import asyncio
import csv
import re

import pytest
from playwright.async_api import expect

from simulator.supervision.replay.player import Player
from simulator.workstation.app import STATIC
from simulator.workstation.replay import create_replay_app
from tests.workstation.browsing import opened
from tests.workstation.harness import TOKENS, terminus
from tests.workstation.test_panel_language import texts_in

pytestmark = [pytest.mark.live, pytest.mark.asyncio(loop_scope="session")]

MARKUP = "=<img src=x onerror=alert(1)>"


async def test_a_latch_is_explained_and_reset_and_the_reason_stays_text(browser, tmp_path):
    plan = terminus(title=MARKUP, home="<b>H")
    async with opened(browser, "technician", plan, archive=tmp_path / "a") as panel:
        page = panel.page
        await page.get_by_role("link", name="Diagnostics").click()
        await page.get_by_role("tab", name="Telegrams").click()
        await page.fill("#telegram-filter", "<b>")
        await expect(page.locator("#telegram-rows")).to_contain_text("No such telegram")
        panel.run(2)
        await expect(page.locator("#telegram-rows tbody tr").first).to_contain_text("signal <b>H")

        panel.given("fault core b flip")
        panel.run(5)
        await expect(page.locator("#latch")).to_contain_text("The states of cores A and B differ")
        await expect(page.locator("#latch tbody td")).to_have_text(["open(<b>H-bay)", "0", "1"])
        await page.locator("#latch button").click()
        await expect(page.locator("[data-channel=a]")).to_contain_text("open(<b>H-bay) = 0")
        await expect(page.locator("[data-channel=b]")).to_contain_text("not what its equation gave")
        await expect(page.locator("#provenance")).to_contain_text("frozen")
        operand = page.locator("[data-channel=a] .tree button").first
        name = (await operand.text_content()).removeprefix("not ")
        await operand.click()
        await expect(page.locator("#variable-name")).to_have_text(name)

        await page.fill("#reset-reason", MARKUP)
        assert await panel.answer(page.click("#reset-button")) == 409
        await expect(page.locator("#reset-answer")).to_contain_text("core B needs repair")
        panel.given("repair core b")
        assert await panel.answer(page.click("#reset-button")) == 200
        panel.run(20)
        await expect(page.locator("#procedure [data-stage=now]")).to_contain_text(["178 s left"])

        panel.given("fault controller signal S1 a switch yellow shorted")
        panel.run(210)
        panel.given("repair controller signal S1")
        faulty = page.locator("#cut tr", has_text="controller faulty")
        assert await panel.answer(faulty.get_by_role("button").click()) == 200
        panel.run(10)
        await expect(page.locator("#cut")).to_have_text("None.")

        await page.get_by_role("link", name="Archive").click()
        await page.get_by_label("Words to find").fill("ONERROR accepted")
        await expect(page.locator("#events td:nth-child(6)")).to_have_text([MARKUP])
        async with page.expect_download() as download:
            await page.get_by_role("button", name="Export CSV").click()
        text = (await (await download.value).path()).read_text("utf-8-sig")
        assert [row["reason"] for row in csv.DictReader(text.splitlines())] == [f"'{MARKUP}"]


async def test_a_replay_is_marked_and_is_sought_played_and_linked(browser, tmp_path):
    async with opened(browser, None, archive=tmp_path / "a") as panel:
        page, station = panel.page, panel.station
        panel.run(50)
        panel.given("set H main")
        panel.run(100)
        panel.given("cancel H")
        panel.run(100)
        await asyncio.wrap_future(station.desk.journal.flush())
        await station.stop()
        station.app = lambda tokens: create_replay_app(Player(station.archive), tokens)
        await station.start()

        await page.goto(f"{station.address}/?token={TOKENS['dispatcher']}")
        await expect(page.locator("#replay-bar")).to_contain_text("A recording")
        await panel.shows("signal", "H", aspect="stop")
        await page.get_by_role("button", name="+10 s").click()
        await panel.shows("signal", "H", aspect="yellow")
        commands = page.locator("#log code")
        await expect(commands).to_have_text(["set H main"])
        await page.get_by_role("button", name="Link to this moment").click()
        await expect(page).to_have_url(re.compile(r"\?at=\d+$"))
        await page.get_by_label("Speed of the replay").select_option("60")
        await page.get_by_role("button", name="Play", exact=True).click()
        await panel.shows("section", "1P", state="free")
        await expect(commands).to_have_text(["set H main", "cancel H"])
        await page.get_by_label("Position in the archive").press("Home")
        await expect(commands).to_have_count(0)

        await page.get_by_role("link", name="Archive").click()
        await page.locator("#events tr", has_text="input").first.get_by_role("link").click()
        await panel.shows("signal", "H", aspect="stop")
        await panel.shows("section", "1P", releasing="true")


@pytest.mark.parametrize(
    ("sources", "catalogue"),
    [
        (("technician.html", "technician/*.js"), "technician/uk.js"),
        (("archive.html", "archive/*.js", "replay_log.js"), "archive/uk.js"),
        (("replay.js",), "replay.js"),
    ],
)
async def test_every_text_has_its_ukrainian(sources, catalogue):
    source = "".join(path.read_text("utf-8") for one in sources for path in STATIC.glob(one))
    own = (STATIC / catalogue).read_text("utf-8") + (STATIC / "uk/frame.js").read_text("utf-8")
    keys = {quoted or bare for quoted, bare in re.findall(r'^  (?:"(.+?)"|(\w+)):\s', own, re.M)}
    assert len(texts_in(source)) > 10
    assert texts_in(source) - keys == set()
