"""Works the panel in Chromium. `opened` also fails on a console error or a request to elsewhere."""

import re
from contextlib import asynccontextmanager

from playwright.async_api import expect

from simulator.scenario.steps import parse_step
from tests.workstation.harness import TOKENS, terminus, workstation

expect.set_options(timeout=15_000)

# Chromium itself reports each 4xx answer and each connection that fails.
NETWORK_NOTE = re.compile(r"Failed to load resource: .*\b40[019]\b|WebSocket connection to")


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

    async def ask(self, label, title):
        """Presses the button of a critical command, and waits for its confirmation."""
        await self.press(label)
        self.run(2)
        await expect(self.confirmation.get_by_role("heading")).to_have_text(title)

    async def type(self, line):
        await self.page.fill("#line", line)
        return await self.answer(self.page.press("#line", "Enter"))


@asynccontextmanager
async def opened(browser, role="instructor", plan=None):
    async with workstation(plan or terminus()) as station:
        page = await browser.new_page(viewport={"width": 1280, "height": 720})
        errors, addresses = [], []
        page.on("console", lambda message: errors.append(message.text))
        page.on("pageerror", lambda error: errors.append(error.stack))
        page.on("request", lambda request: addresses.append(request.url))
        page.on("websocket", lambda socket: addresses.append(socket.url.replace("ws", "http", 1)))
        panel = Panel(page, station)
        await page.goto(f"{station.address}/" + (f"?token={TOKENS[role]}" if role else ""))
        if role:
            await panel.is_in("working")
        yield panel
        await page.close()
    assert [text for text in errors if not NETWORK_NOTE.match(text)] == []
    assert [url for url in addresses if not url.startswith(f"{station.address}/")] == []
