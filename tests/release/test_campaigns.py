"""A stored campaign is reported whole, and never gains results of other equations."""

import json
import shutil
from types import SimpleNamespace

import pytest

from simulator.campaign.store import open_store
from tests.release import planted
from tests.release.common import STORED, broken, recorded
from tests.release.uses.commands import CAMPAIGN, SAFETY_CASE, run, use

SMALL = "campaign fork.yaml --plan plan.yaml --faults core --jobs 1 -o new"


def stored(folder):
    with open_store(folder) as store:
        return store.heading, store.digest()


@pytest.mark.parametrize("version", ["0.1.0", "9.0"])
def test_an_old_campaign_is_reported_whole(folder, monkeypatch, version):
    monkeypatch.setattr("importlib.metadata.version", lambda _: version)
    then, now = STORED / "campaign", folder / "campaign"
    shutil.rmtree(now / "findings")
    for name in ("results.csv", "results.json", "junit.xml", "report.html"):
        (now / name).unlink()
    status, _, err = run(f"{CAMPAIGN} -o campaign --resume", folder)
    assert status == 1 and "under other equations" in err
    findings = [path.relative_to(then) for path in then.glob("findings/*")]
    for name in ("results.sqlite", "results.csv", "junit.xml", *findings):
        assert (now / name).read_bytes() == (then / name).read_bytes(), name
    assert broken(*(json.loads((at / "results.json").read_bytes()) for at in (then, now))) == []
    assert stored(now)[1] in (now / "report.html").read_text("utf-8")


def test_an_old_finding_is_printed_as_it_was_kept(folder):
    finding = min(STORED.glob("campaign/findings/*-dangerous.scenario"))
    line = f"{CAMPAIGN} -o campaign --scenario"
    assert run(f"{line} {finding.name.split('-')[0]}", folder)[:2] == (
        0,
        finding.read_text("utf-8"),
    )
    status, _, err = run(f"{line} 0", folder)
    assert status == 2 and "cannot be repeated" in err


@pytest.mark.parametrize("options", ["-o unfinished", "-o campaign --resume --live"])
def test_an_old_campaign_gains_no_result(folder, options):
    before = stored(place := folder / options.split()[1])
    status, _, err = run(f"{CAMPAIGN} {options}", folder)
    assert status == 2 and "under other equations" in err and "--force" in err
    assert stored(place) == before


def test_a_safety_case_rests_on_an_old_campaign_and_says_that_it_is_of_other_equations(folder):
    assert broken(recorded("commands")[SAFETY_CASE], use(SAFETY_CASE, folder)) == []
    answer = json.loads((folder / "case" / "safety-case.json").read_bytes())
    assert any("under other equations" in text for text in answer["reservations"])


def test_a_new_campaign_is_resumed_only_under_its_own_equations_and_lengths(folder):
    assert run(SMALL, folder)[0] == 0
    heading, digest = stored(folder / "new")
    with open_store(folder / "new") as store:
        store.heading = heading._replace(finished=False)
    (station := folder / "fork.yaml").write_text((text := station.read_text()).replace("60", "61"))
    status, _, err = run(SMALL, folder)
    assert status == 2 and "another station" in err
    station.write_text(text)
    with planted.never("light", "A", "yellow"), pytest.MonkeyPatch.context() as patch:
        patch.setattr("simulator.campaign.workers._kept", SimpleNamespace())  # compiled logic
        status, _, err = run(SMALL, folder)
    assert status == 2 and "cannot be resumed" in err
    status, _, err = run(SMALL, folder)
    assert (status, "Resuming" in err, stored(folder / "new")[1]) == (0, True, digest)
