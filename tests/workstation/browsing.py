"""Works the panel in Chromium. `opened` also fails on a console error or a request to elsewhere."""

import json
import re
from collections import defaultdict
from contextlib import asynccontextmanager

from playwright.async_api import expect

from simulator.scenario.steps import parse_step
from tests.workstation.harness import TOKENS, terminus, workstation

expect.set_options(timeout=15_000)

# Chromium itself reports each 4xx answer and each connection that fails.
NETWORK_NOTE = re.compile(r"Failed to load resource: .*\b40[019]\b|WebSocket connection to")
_SPEAKING = "Object.defineProperty(navigator, 'languages', { value: %s })"
# A new page costs seconds, so pages are used again. Each station's port is an origin of its own.
_idle_pages = defaultdict(list)


class Panel:
    def __init__(self, page, station):
        self.page, self.station, self.run = page, station, station.run
        self.confirmation = page.get_by_role("alertdialog")

    def element(self, kind, name):
        escaped = re.sub(r'["\\]', r"\\\g<0>", name)
        return self.page.locator(f'[data-{kind}="{escaped}"]')

    def given(self, *lines):
        """Takes steps as from another seat, and lets their effect show."""
        desk = self.station.desk
        for line in lines:
            ticket = desk.take(parse_step(line, desk.station))
            self.run(5)
            assert ticket.outcome.accepted, ticket.outcome

    async def click(self, kind, name, *keys):
        await self.element(kind, name).locator(".halo").click(force=True, modifiers=keys)

    async def menu(self, kind, name):
        await self.element(kind, name).locator(".halo").click(force=True, button="right")
        return self.page.get_by_role("menu")

    async def choose(self, kind, name, label):
        """Picks a command from an element's context menu."""
        menu = await self.menu(kind, name)
        await menu.get_by_role("menuitem", name=label, exact=True).click()

    async def command(self, kind, name, label):
        assert await self.answer(self.choose(kind, name, label)) == 200

    async def fill(self, **values):
        """Completes the step that the open dialog asks about, and sends it."""
        for slot, value in values.items():
            await self.page.fill(f"#prompt [name={slot}]", value)
        return await self.answer(self.page.click("#prompt-send"))

    async def reads(self, selector, text):
        await expect(self.page.locator(selector)).to_contain_text(text)

    async def has(self, selector, count):
        await expect(self.page.locator(selector)).to_have_count(count)

    async def shows(self, kind, name, **data):
        for key, value in data.items():
            await expect(self.element(kind, name)).to_have_attribute(f"data-{key}", value)

    async def lacks(self, kind, name, key):
        await expect(self.element(kind, name)).not_to_have_attribute(f"data-{key}", re.compile(""))

    async def is_in(self, condition):
        await expect(self.page.locator("body")).to_have_attribute("data-condition", condition)

    async def answer(self, action):
        """The status of the command that an action sends."""
        async with self.page.expect_response("**/api/commands") as response:
            await action
        return (await response.value).status

    async def press(self, label, within="body"):
        button = self.page.locator(within).get_by_role("button", name=label, exact=True)
        assert await self.answer(button.click()) == 200

    async def confirm(self, title, reason="seen to be safe"):
        self.run(2)
        await expect(self.confirmation.get_by_role("heading")).to_have_text(title)
        await self.page.fill("#confirmation-reason", reason)
        await self.press("Confirm")
        self.run(3)

    async def type(self, line):
        await self.page.fill("#line", line)
        return await self.answer(self.page.press("#line", "Enter"))


@asynccontextmanager
async def _page(browser, script, listeners):
    idle = _idle_pages[browser]
    page = idle.pop() if idle else await browser.new_page(viewport={"width": 1366, "height": 768})
    page.set_default_timeout(15_000)
    for event, listener in listeners.items():
        page.on(event, listener)
    session = await page.context.new_cdp_session(page)  # the script goes when this does
    await session.send("Page.enable")
    await session.send("Page.addScriptToEvaluateOnNewDocument", {"source": script})
    try:
        yield page
    except BaseException:
        await page.close()
        raise
    for event, listener in listeners.items():
        page.remove_listener(event, listener)
    await page.evaluate("localStorage.clear(); sessionStorage.clear()")
    await session.detach()
    await page.goto("about:blank")
    idle.append(page)


@asynccontextmanager
async def opened(browser, role="instructor", plan=None, language="en-GB", script="", **options):
    """`script` runs before the page's own, and `options` are the workstation's."""
    errors, addresses = [], []
    listeners = {
        "console": lambda message: errors.append(message.text),
        "pageerror": lambda error: errors.append(error.stack),
        "request": lambda request: addresses.append(request.url),
        "websocket": lambda socket: addresses.append(socket.url.replace("ws", "http", 1)),
    }
    async with (
        workstation(plan or terminus(), **options) as station,
        _page(browser, f"{_SPEAKING % json.dumps([language])};{script}", listeners) as page,
    ):
        panel = Panel(page, station)
        await page.goto(f"{station.address}/" + (f"?token={TOKENS[role]}" if role else ""))
        if role:
            await panel.is_in("working")
        yield panel
    assert [text for text in errors if not NETWORK_NOTE.match(text)] == []
    assert [url for url in addresses if not url.startswith(f"{station.address}/")] == []
