"""SIL choices over HTTP, and on their page."""

import asyncio
import json
import re
import threading
from dataclasses import asdict

import pytest
from playwright.async_api import expect

from interlocking.analysis import bundled, sil
from interlocking.analysis.reader import parse_model
from simulator.workstation import sil as calls
from simulator.workstation.access import Guard
from simulator.workstation.app import STATIC, bare_app
from tests.workstation.browsing import opened
from tests.workstation.harness import TOKENS, client_of, token
from tests.workstation.test_panel_language import texts_in, with_english

PATH = bundled.locate("sil", "signal-controller")
SMALL = {"architecture": "2oo2", "target": 3, "components": [{"part": "clock"}]}
MARKUP = "<img src=x onerror=alert(1)>: #1"


@pytest.fixture
def client():
    return client_of(bare_app(calls.sil_router(Guard(TOKENS))), "technician")


def as_json(assessment):
    return json.loads(json.dumps(asdict(assessment)))


async def test_the_calls_answer_as_the_functions_do(client):
    design = sil.read_design(PATH)
    keys = (await client.post("/api/sil/read", json={"text": PATH.read_text("utf-8")})).json()
    assert keys == (await client.get("/api/sil/catalogue")).json()["examples"][PATH.stem]
    assert (await client.post("/api/sil/assess", json=keys | {"format": 1})).json() == {
        "assessment": as_json(sil.assess(design)),
        "architectures": list(map(as_json, sil.compare(design))),
    }
    choices = (await client.post("/api/sil/cheapest", json=keys)).json()["choices"]
    expected = sil.cheapest(design, 3)
    assert [one["assessment"] for one in choices] == [as_json(one.assessment) for one in expected]
    saved = await client.post("/api/sil/file", json=choices[0]["design"])
    assert parse_model(saved.text, sil.Design) == expected[0].design


async def test_the_calls_are_not_the_dispatchers(client):
    answers = [await client.post("/api/sil/assess", json=SMALL, headers=token(r)) for r in TOKENS]
    assert [answer.status_code for answer in answers] == [403, 200, 200]


async def test_a_problem_says_where_it_is(client):
    async def places(call, body):
        answer = await client.post(f"/api/sil/{call}", json=body)
        assert answer.status_code == 400
        return [one["line"] or one["at"] for one in answer.json()["problems"]]

    bad = SMALL | {"beta": "101 %", "components": [{"part": "clock", "rate": -1}]}
    assert await places("assess", bad) == [["components", 0, "rate"], ["beta"]]
    unknown = SMALL | {"components": [{"part": "clock", "diagnostics": ["watchdog", "dog"]}]}
    assert await places("cheapest", unknown) == [["components", 0, "diagnostics", 1]]
    assert await places("file", SMALL | {"format": 2}) == [["format"]]
    assert await places("cheapest", SMALL | {"target": None}) == [[]]
    assert await places("read", {"text": "architecture: 2oo2\ncomponents: {name: x}"}) == [2]


async def test_what_is_no_design_is_refused(client):
    deep = b'{"a":' * 20 + b"1" + b"}" * 20
    for body in (b"", b"[]", b"\xff", b"[" * 9000, deep, b'{"\\ud800": 1}', b'{"beta": NaN}'):
        for call in ("assess", "read"):
            assert (await client.post(f"/api/sil/{call}", content=body)).status_code == 400
    assert (await client.post("/api/sil/assess", json={"name": "x" * 20_000})).status_code == 413


async def test_a_long_search_is_stopped(client, monkeypatch):
    monkeypatch.setattr(calls, "MAX_STEPS", 3)
    answer = await client.post("/api/sil/cheapest", json=SMALL)
    assert (answer.status_code, answer.json()["reason"][-16:]) == (400, "limit of 3 steps")


async def test_the_event_loop_runs_during_a_sum_and_few_may_wait(client, monkeypatch):
    released = threading.Event()
    monkeypatch.setattr(sil, "compare", lambda _: [] if released.wait(10) else None)
    count = calls.MAX_WAITING + 1
    asked = [asyncio.create_task(client.post("/api/sil/assess", json=SMALL)) for _ in range(count)]
    done, waiting = await asyncio.wait(asked, return_when=asyncio.FIRST_COMPLETED)
    released.set()
    assert [task.result().status_code for task in done] == [429]
    assert {answer.status_code for answer in await asyncio.gather(*waiting)} == {200}


def test_every_text_of_the_page_and_of_the_catalogue_has_its_ukrainian():
    files = [STATIC / "sil.html", *(STATIC / "sil").glob("*.js")]
    texts = texts_in("".join(path.read_text("utf-8") for path in files))
    known = sil.catalogue()
    modes = [mode for part in known.parts for mode in part.modes]
    texts |= {one.name for one in (*known.parts, *known.diagnostics, *modes)}
    keys = re.findall(r'^  "?(.+?)"?:(?: "|$)', (STATIC / "sil/uk.js").read_text("utf-8"), re.M)
    assert len(texts) > 120 and texts - set(keys) == set()


@pytest.mark.live
@pytest.mark.asyncio(loop_scope="session")
async def test_a_design_from_first_choice_to_its_file(browser):
    async with opened(browser, "technician", language="uk") as panel:
        page = panel.page
        await page.get_by_role("link", name="SIL").click()
        await panel.reads("#sil strong", "SIL 4")
        await page.get_by_label("контроль напруги").press("Space")
        await panel.reads("#sff strong", "89,32")
        await panel.reads("#sil", "SIL 2мети SIL 4 не досягнуто")
        await page.press('[data-architecture="3oo3"]', "Enter")
        await panel.reads("#constraints [aria-current]", "SIL 3")

        await page.fill("#components-0-rate", "-1")
        await expect(page.locator("#components-0-rate")).to_have_attribute("aria-invalid", "true")
        await panel.has("[data-stale]", 1)
        assert with_english([(await page.inner_text("#problems")).replace("5e-7", "")]) == []
        await page.fill("#components-0-rate", "2,5e-7")
        await page.fill("#components-0-name", MARKUP)
        await page.click("#search button")
        await panel.reads("#choices li:first-child", MARKUP)
        await page.click("#choices li:first-child button")
        await panel.reads("#sil strong", "SIL 4")

        async with page.expect_download() as download:
            await page.click("#save")
        design = sil.read_design(await (await download.value).path())
        assert (design.components[0].name, design.components[0].rate) == (MARKUP, 2.5e-7)
        assert sil.assess(design) == sil.cheapest(design, 4)[0].assessment
        await page.set_input_files("#file", PATH)
        await panel.reads("#sff strong", "98,77")
        await page.click("#undo")
        await expect(page.locator("#components-0-name")).to_have_value(MARKUP)
