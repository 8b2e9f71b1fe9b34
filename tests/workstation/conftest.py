import pytest_asyncio
from playwright.async_api import async_playwright

from tests.support import program


@pytest_asyncio.fixture(scope="module", loop_scope="module")
async def browser():
    path = program("chromium", "chromium-browser", "google-chrome")
    async with async_playwright() as playwright:
        yield await playwright.chromium.launch(executable_path=path)
