"""The panel in Chromium. Opening a page is the slow part, so each test is a stretch of a shift."""

import asyncio
import re
from typing import get_args

import pytest
from playwright.async_api import expect

from interlocking.station.layout import draw
from simulator.scenario.grammar import GRAMMAR, STANDBY_VERBS
from simulator.scenario.steps import parse_step
from simulator.supervision.maintenance.records import Stage
from simulator.workstation.feed import Feed
from tests.commissioning.works import branch
from tests.workstation.browsing import opened
from tests.workstation.harness import TOKENS, halt, terminus
from tests.workstation.test_panel_language import bundled, sentences, with_english

pytestmark = [pytest.mark.live, pytest.mark.asyncio(loop_scope="session")]

ROAD = "Mill Lane"
COUNT_TONES = """
    window.tones = 0;
    const start = OscillatorNode.prototype.start;
    OscillatorNode.prototype.start = function (when) { window.tones += 1; start.call(this, when); };
"""
# For each menu: every item's letter, and its step or the forms that its dialog offers.
READ_MENUS = """(selectors) => {
    window.asked ??= new Set();
    return selectors.map((selector) => {
        const target = document.querySelector(selector);
        const open = () => {
            target.dispatchEvent(new MouseEvent("contextmenu", { bubbles: true }));
            return [...document.querySelectorAll("#menu:not([hidden]) [role=menuitem]")];
        };
        document.body.dispatchEvent(new PointerEvent("pointerdown", { bubbles: true }));
        return open().map((item, index) => {
            const { step } = item.dataset;
            let usages = [];
            const label = item.firstChild.textContent;
            if (!step && label.endsWith("…") && !asked.has(selector + label)) {
                asked.add(selector + label);
                open()[index].click();
                usages = [...document.querySelector("#prompt-form").options].map((o) => o.value);
                document.querySelector("#prompt").close();
            }
            const key = item.getAttribute("aria-keyshortcuts");
            return { label, key, step, usages };
        });
    });
}"""


async def test_a_train_is_received_after_a_refusal(browser):
    async with opened(browser, "dispatcher") as panel:
        page, keyboard = panel.page, panel.page.keyboard
        await expect(page.locator("#tab-instructor")).to_be_hidden()
        await expect(page.get_by_role("link", name="Diagnostics")).to_have_count(0)
        panel.given("block section 1P", "train 2104 at line length 100 speed 60")
        await panel.shows("section", "1P", blocked="true")
        await panel.click("signal", "H")
        await panel.has("[data-exit=train]", 2)
        assert await panel.answer(panel.click("end", "main")) == 409
        await panel.shows("section", "1P", blamed="true")
        await panel.reads("#hint", "Refused by R16: section 1P is blocked")

        await panel.click("signal", "H")
        assert await panel.answer(panel.click("end", "bay")) == 200
        panel.run(10)
        await panel.shows("points", "1", position="moving")
        await panel.shows("signal", "H", aspect="stop")
        panel.run(50)
        await panel.shows("points", "1", position="reverse", locked="true")
        await expect(panel.element("signal", "H").locator(".lamp.yellow")).to_have_count(2)
        # The toe and the reverse leg are lit, and the normal leg is not.
        lit = await panel.element("section", "1SP").locator(".rail").get_attribute("d")
        for joint, is_lit in {"h": True, "s2": True, "s1": False}.items():
            x, y = draw(panel.station.desk.station).joints[joint]
            assert (f"L{x:g},{y:g}M" in f"{lit}M") is is_lit

        await panel.reads('[data-notices="section AP"]', "2104")
        await panel.command("signal", "H", "Cancel route")
        panel.run(2)
        await panel.reads('[data-notices="signal H"] [data-countdown=cancel]', "3:00")
        await panel.command("signal", "H", "Open")
        panel.run(1000)
        await panel.reads('[data-notices="section 2P"]', "2104")
        await panel.shows("section", "1SP", state="free")
        await panel.shows("signal", "H", aspect="stop")

        # The keyboard alone: find, a menu's letter, a shunt route, and the command box.
        await panel.command("section", "1P", "Unblock")
        await keyboard.type("f1\nm")
        assert await panel.answer(keyboard.press("n")) == 200
        panel.run(50)
        await panel.shows("points", "1", position="normal")
        await keyboard.type("fh\nms")
        await panel.has("[data-exit=shunt]", 2)
        await keyboard.type("fmain\n")
        assert await panel.answer(keyboard.press("Enter")) == 200
        panel.run(5)
        await panel.shows("section", "1SP", state="shunt")
        await keyboard.type("/canc")
        await keyboard.press("Tab")
        await expect(page.locator("#line")).to_have_value("cancel ")
        assert await panel.type("set H mian") == 400
        await panel.reads("[data-entry=error]", "'main'")
        await keyboard.press("ArrowUp")
        await panel.reads("#usage", "set ENTRY EXIT")


async def test_critical_commands_show_risks_ask_a_reason_and_are_counted(browser):
    async with opened(browser, "dispatcher", halt()) as panel:
        page, seconds = panel.page, panel.confirmation.get_by_role("timer")
        panel.given("force 1 reverse")
        await expect(panel.confirmation).to_contain_text("Force points 1 reverse?")
        await expect(seconds).to_have_text("10 s left")
        panel.run(40)
        await expect(seconds).to_have_text("6 s left")
        await page.fill("#confirmation-reason", "half typ")
        panel.run(65)
        await panel.reads("#log", "Not confirmed in time: force 1 reverse")
        await panel.press("Ask again")
        await expect(seconds).to_have_text("10 s left")
        await expect(page.locator("#confirmation-reason")).to_have_value("half typ")
        await page.click("#dismiss")
        await expect(panel.confirmation).to_be_hidden()

        await panel.click("signal", "H")
        await panel.click("signal", "X", "ControlOrMeta")
        await panel.press("via 1− 2−")
        panel.run(70)
        await panel.shows("section", "OP", state="overlap")
        panel.given("close H", "occupy XP")
        await panel.click("section", "XP")
        await panel.click("section", "2 P", "Shift")
        await panel.press("Release all 2…")
        await panel.confirm("Release sections 2 P and XP?", '=1+1 "seen"')
        await panel.has("#diagram [data-countdown=release]", 2)
        panel.run(35)
        await panel.shows("section", "2 P", state="free")
        await panel.shows("section", "1SP", state="train")

        panel.given("fault points 1 no-detection")
        await panel.command("signal", "H", "Call on…")
        panel.run(2)
        risks = panel.confirmation.get_by_role("listitem")
        for text in ("XP shows occupied", "1 are not detected"):
            await expect(risks.filter(has_text=text)).to_be_in_viewport(ratio=1)
        await panel.shows("section", "XP", risk="true")
        await panel.lacks("section", "1P", "risk")
        panel.given("occupy 1P")
        await expect(risks.filter(has_text="1P shows occupied")).to_be_visible()
        await page.click("#confirm")
        await panel.has("#confirmation-reason:invalid:focus", 1)
        await panel.shows("signal", "H", aspect="stop")
        await panel.confirm("Call a train on past signal H?")
        await expect(panel.element("signal", "H").locator(".red, .white.flashing")).to_have_count(2)
        await panel.has("[data-risk]", 0)
        for verb, count in {"call-on": "0001", "release": "0001", "force": "0000"}.items():
            await panel.reads(f"[data-counter={verb}]", count)
        await panel.reads("#counters", '=1+1 "seen"')


async def test_directions_running_in_served_overlaps_and_signals_that_wait(browser):
    async with opened(browser, "dispatcher", branch()[0]) as panel:
        await panel.shows("direction", "L1", way="none")
        panel.given("set D east", "set A1 north", "set A A1")
        await expect(panel.element("direction", "L1").locator("path:visible")).to_have_count(3)
        await panel.click("section", "L1")
        await panel.reads("#inspector", "towards east")
        await panel.has('[data-notices="signal A1"] :is(.awaiting, .serving)', 2)
        await panel.reads("[data-route=A1-north]", "waiting for a train to come near, serves as")
        panel.given("close A1", "occupy W", "occupy WP", "vacate W", "occupy MAIN", "vacate WP")
        panel.run(20)
        await panel.reads('[data-notices="section MAIN"] [data-countdown=running-in]', "0:3")
        await panel.click("signal", "A1")
        await panel.reads("#inspector", "served by the onward route")
        await panel.reads("#inspector", "MAIN, WP, W, WEST; a cancel then takes 0:04")


async def test_alarms_sound_and_escalate_and_work_needs_consent(browser):
    async with opened(browser, "dispatcher", script=COUNT_TONES) as panel:
        page = panel.page
        panel.given("fault signal H lamp-out red")
        panel.run(20)
        await panel.reads("[data-alarm][data-priority=high]", "Signal H is dark")
        await panel.reads("[data-threat=H]", "One event from a hazard")
        await panel.has('[data-notices="signal H"] .alarm', 1)
        await page.keyboard.press("x")  # any key or click lets a page sound
        await page.wait_for_function("() => tones > 0")
        await page.click("#sound")
        await panel.reads("#sound", "Muted")
        tones = await page.evaluate("tones")
        await expect(page.locator("#escalation")).to_be_hidden()
        panel.run(650)
        await expect(page.locator("#escalation")).to_be_visible()
        assert await page.evaluate("tones") == tones
        assert await panel.answer(page.keyboard.press("a")) == 200
        await expect(page.locator("#escalation")).to_be_hidden()
        await panel.has("[data-alarm][data-acknowledged]", 1)
        await panel.has('[data-notices="signal H"] .defect', 1)

        panel.given("work request section 2P by Koval for 20 new bonds")
        await panel.has('[data-notices="section 2P"] .requested', 1)
        await panel.reads("[data-order]", "Koval: new bonds")
        await panel.press("Consent")
        panel.run(5)
        await panel.shows("section", "2P", blocked="true", upkeep="planned")
        await panel.choose("section", "2P", "Extend…")
        assert await panel.fill(MINUTES="soon") == 400
        await panel.reads("#prompt-error", "'soon' is not a number")
        assert await panel.fill(MINUTES="15") == 200


async def test_long_routes_risk_and_moving_about_in_ukrainian(browser):
    async with opened(browser, "dispatcher", bundled()[0], "uk-UA") as panel:
        page, mouse = panel.page, panel.page.mouse
        await panel.click("signal", "N")
        await panel.shows("end", "east-1", exit="train", long="true")
        assert await panel.answer(panel.click("end", "east-1")) == 200
        panel.run(15)
        await panel.shows("signal", "N", aspect="green")
        assert await panel.type("throw 3 reverse") == 409
        await panel.reads("#hint", re.compile("Відмовлено за R3: стрілка .* замкнена"))

        panel.given("age section 2P by 3650", "report section 2P unplanned bonds")
        await panel.click("signal", "CH")
        await panel.shows("signal", "CH2", risky="true")
        await panel.click("signal", "CH2")
        await panel.reads("#risk-warning", "Секція 2P")
        await panel.shows("section", "2P", state="free")
        assert await panel.answer(page.click("#risk-warning .primary")) == 200
        await panel.shows("section", "4P", state="train")

        english = [*sentences(), "section 1P has turned to jelly"]
        own = await page.evaluate(
            """async (all) => all.map((await import("/static/frame/language.js")).said)""", english
        )
        assert with_english(own) == english[-1:]
        archived = [
            f"work order 7 on points 1 is {one} (Олена, 30 min: огляд)" for one in get_args(Stage)
        ]
        archived += ["block-section 2P: work order 7: огляд", "unblock-points 1"]
        own = await page.evaluate(
            """async (all) => {
                const { addSentences, said } = await import("/static/frame/language.js");
                addSentences((await import("/static/archive/uk.js")).SENTENCES);
                return all.map(said);
            }""",
            archived,
        )
        assert with_english(own) == []

        place = panel.element("signal", "N1").locator(".head").bounding_box
        fitted = await place()
        await mouse.move(fitted["x"] + 5, fitted["y"] + 5)
        await mouse.wheel(0, -400)
        await expect(page.locator("#overview")).to_be_visible()
        zoomed = await place()
        assert zoomed["width"] > 1.5 * fitted["width"]
        await mouse.down()
        await mouse.move(fitted["x"] - 95, fitted["y"] + 5, steps=2)
        await mouse.up()
        assert (await place())["x"] == pytest.approx(zoomed["x"] - 100, abs=2)
        await panel.has("[data-selected]", 0)

        # The choice beats the browser's language, and the messages and the view outlast it.
        await page.get_by_role("button", name="ENG").click()
        await panel.reads("[data-entry=refused]", "are locked")
        assert (await place())["width"] == pytest.approx(zoomed["width"], abs=1)


async def test_every_command_is_on_a_menu_and_the_instructor_works_the_field(browser, monkeypatch):
    async with opened(browser, plan=halt()) as panel:
        page = panel.page
        targets = ["#diagram", "[data-signal=H]", "[data-points='1']", "[data-section=HP]"]
        menus = await page.evaluate(READ_MENUS, targets)
        await panel.command("end", "line", "Offer a train")
        await panel.choose("end", "stop", "Start a train…")
        assert await panel.fill() == 200
        await panel.choose("points", "1", "Other fault…")
        await page.select_option("#prompt-form", label="Stop one half of a controller")
        assert await panel.fill(**{"for": "5", "every": "9"}) == 200
        await panel.reads("#faults", "Controller points 1: a dead for 5 every 9")
        await panel.press("Repair", "#faults")
        await panel.command("crossing", ROAD, "Close")
        panel.given("stop train 2001", "local yard on", "occupy 1P", "fault points 1 jammed")
        panel.given("block signal H", "block points 1", "block section HP")
        panel.given(
            "work request signal H by Koval for 5 lamps",
            "work request signal X by Koval for 5 lamps",
        )
        panel.given("fault signal H lamp-out red", "work consent signal H")
        await panel.shows("end", "line", line="given")
        await panel.shows("crossing", ROAD, barriers="down", shut="true")
        await panel.shows("points", "2", local="true")
        await panel.shows("signal", "H", upkeep="planned")
        targets += ["[data-signal=X]", "[data-points='2']", "[data-section='1P']", "[data-train]"]
        targets += ["[data-crossing]", "[data-area]", "[data-end=line]"]
        menus += await page.evaluate(READ_MENUS, targets)
        await page.keyboard.press("Escape")

        for items in menus:
            letters = [item["key"] for item in items if item["key"]]
            assert len(letters) == len(set(letters)), items
        listed = [item for items in menus for item in items if item["label"] != "Any command…"]
        lettered = [item for item in listed if item["key"]]
        forms = [form for form in GRAMMAR if form.role != "script"]
        assert unoffered(forms, listed) == [one.usage for one in forms if one.verb in STANDBY_VERBS]
        forms = [form for form in forms if form.verb not in STANDBY_VERBS]
        assert unoffered([form for form in forms if form.role == "dispatcher"], lettered) == []
        spoilt = [item for item in listed if item["key"] != "X"]
        assert unoffered(forms, spoilt) == ["cancel ENTRY"]

        await panel.element("train", "2001").click(force=True)
        await page.get_by_role("button", name="Detach…").click()
        assert await panel.fill() == 200
        await panel.shows("train", "2002", driverless="true")
        monkeypatch.setattr(panel.station.desk._outside, "truth", lambda: None)
        await expect(page.locator("#field-silent")).to_be_visible()


def unoffered(forms, items):
    """The forms that no item sends or asks about. `set` and `shunt` come of picking an exit."""
    verbs = {parse_step(line, halt()).verb for line in {item.get("step") for item in items} if line}
    verbs |= {"set", "shunt"}
    usages = {usage for item in items for usage in item["usages"]}
    return [form.usage for form in forms if form.verb not in verbs and form.usage not in usages]


async def test_a_latch_and_a_stale_feed_blank_the_picture(browser, monkeypatch):
    async def messages(feed):
        async for message in real(feed):
            await speaking.wait()
            yield message

    real, speaking = Feed.messages, asyncio.Event()
    speaking.set()
    monkeypatch.setattr(Feed, "messages", messages)
    async with opened(browser) as panel:
        page = panel.page
        panel.given("set H main")
        await panel.shows("signal", "H", aspect="yellow")
        speaking.clear()
        await panel.is_in("offline")
        await panel.shows("section", "1P", state="unknown")
        await panel.shows("signal", "H", aspect="unknown")
        speaking.set()
        await panel.shows("section", "1P", state="train")

        await page.click("#tab-cores")
        await panel.press("Flip a bit", "[data-core=b]")
        panel.run(10)
        await panel.shows("section", "1P", state="unknown")
        await panel.shows("signal", "H", aspect="stop")
        await expect(page.locator("[data-core=a] code").first).to_be_visible()
        await panel.press("Repair core B")
        await panel.reads("#banner", "Once the cause is removed")
        await page.fill("#reset-reason", 'board "B" #2 changed')
        await panel.press("Reset")
        panel.run(250)
        await panel.is_in("hold")
        await panel.press("Resume…")
        await panel.confirm("End the restart hold?")
        await panel.is_in("working")

        await panel.station.stop()
        await panel.is_in("offline")
        await panel.station.start()
        await panel.shows("section", "1P", state="free")
        await panel.station.stop()
        await panel.station.start({"instructor": "from another run"})
        await panel.reads("#gate", "not valid")


async def test_a_token_is_needed_and_markup_stays_text(browser):
    title, home, bay = "<h5>Halt</h5>", '<img src="x"> #1', "<i>it's\\</i>"
    plan = terminus(title, home, bay, throat="__proto__", points="<script>")
    async with opened(browser, None, plan, "uk") as panel:
        page = panel.page
        await panel.reads("#gate", "потрібен токен")
        await page.goto(f"{panel.station.address}/?token={TOKENS['instructor']}")
        await panel.is_in("working")
        assert "token" not in page.url
        await expect(page.locator("#station")).to_have_text(title)
        await panel.click("signal", home)
        assert await panel.answer(panel.click("end", bay)) == 200
        panel.run(60)
        await panel.shows("section", "__proto__", state="train")
        await panel.reads("[data-route]", home)
        await expect(panel.element("signal", home).locator("text")).to_have_text(home)
        assert await panel.type('throw "<script>" normal') == 409
        await panel.reads("#log .reason", "стрілка <script> замкнена")
        panel.given("occupy 1P", "describe 1P as <u>{a}$&", "fault points <script> no-detection")
        panel.given("work request section 1P by <u>Koval for 5 <i>bonds")
        panel.run(20)
        await panel.reads("[data-number]", "<u>{a}$&")
        await panel.reads("#alarm-list", "Стрілка <script> втратила контроль")
        await expect(await panel.menu("signal", home)).to_contain_text(home)
        await panel.has("body :is(h5, img, i, u, script)", 0)
