"""Maintenance and route risk over HTTP, and a work order on the maintenance page."""

import pytest
from playwright.async_api import expect

from simulator.workstation.app import STATIC
from simulator.workstation.bodies import Refusal, StateView
from simulator.workstation.duty_bodies import MaintenanceView, RouteRisks
from tests.workstation.browsing import opened
from tests.workstation.harness import client_of, terminus, token, workstation
from tests.workstation.test_panel_language import texts_in

MARKUP = '<img src=x onerror=alert(1)> "oil" # =1+1'


def fits(model, body):
    """The OpenAPI document has all that the body has."""
    return model.model_validate(body).model_dump(mode="json", exclude_unset=True) == body


async def test_each_role_takes_its_part_and_answers_carry_codes():
    async with workstation(terminus(), served=False) as station, client_of(station.app()) as client:

        async def take(role, line):
            return await client.post("/api/commands", json={"line": line}, headers=token(role))

        async def get(path, **query):
            return await client.get(path, params=query, headers=token("dispatcher"))

        request = "work request section 1P by Ann for 5 new bonds"
        assert (await take("dispatcher", request)).status_code == 403
        assert (await take("technician", request)).status_code == 200
        assert (await take("technician", "work consent section 1P")).status_code == 403
        assert (await take("dispatcher", "work consent section 1P")).status_code == 200
        refused = (await take("technician", "work close section 1P")).json()
        assert (refused["code"], refused["params"]["order"]) == ("work.not-testing", 1)
        assert fits(Refusal, refused) and fits(StateView, (await get("/api/state")).json())
        assert fits(MaintenanceView, (await get("/api/maintenance")).json())
        risks = (await get("/api/route-risk", entry="H")).json()
        assert fits(RouteRisks, risks)
        assert {one["name"] for one in risks["routes"] if one["over"]} == {"H-main", "H-main/shunt"}
        assert (await get("/api/route-risk", route="H-mian")).status_code == 400
        assert (await client.get("/api/maintenance")).status_code == 401


def test_every_text_of_the_page_has_its_ukrainian():
    files = [STATIC / "maintenance.html", *(STATIC / "maintenance").glob("*.js")]
    texts = texts_in("".join(path.read_text("utf-8") for path in files))
    catalogue = (STATIC / "maintenance/uk.js").read_text("utf-8")
    assert len(texts) > 60
    assert [t for t in texts if f'  "{t}":' not in catalogue and f"  {t}:" not in catalogue] == []


@pytest.mark.live
@pytest.mark.asyncio(loop_scope="session")
async def test_a_work_order_from_request_to_closing(browser):
    async with opened(browser, "technician") as panel:
        page = panel.page
        await page.get_by_role("link", name="Maintenance").click()
        panel.given("fault points 1 no-detection")
        panel.run(10)
        row = page.locator('#assets [data-element="points 1"]')
        await expect(row).to_contain_text("Failed safe")
        await row.click()
        await page.fill("[name=person]", "Ann Lee")
        await page.fill("[name=task]", MARKUP)
        await panel.press("Ask for consent")
        await panel.reads("#orders", MARKUP)
        await panel.reads("#order", "out of order: points 1 have lost detection")
        await expect(page.get_by_role("button", name="Consent", exact=True)).to_have_count(0)
        panel.given("work consent points 1")
        await panel.press("Mend")
        await panel.press("Begin the test")
        await panel.press("Throw reverse")
        panel.run(45)
        await panel.reads("#checks", "☑ thrown reverse")
        assert await panel.answer(page.get_by_role("button", name="Close the order").click()) == 409
        await panel.reads("#answer", "still to be seen: normal")
        await panel.press("Throw normal")
        panel.run(45)
        await panel.has("#checks [data-seen]", 2)
        await panel.press("Close the order")
        await expect(row).to_contain_text("Normal")
        await panel.reads("#orders", "Closed")
        assert not panel.station.desk.view(False)["points"]["1"]["blocked"]
