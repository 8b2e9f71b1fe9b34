"""Every link of the manual leads somewhere, and every page can be found."""

from tests.docs.pages import PAGES, README, dead_links, name_of, reachable


def test_every_link_and_anchor_resolves():
    assert {name_of(page): dead for page in PAGES if (dead := dead_links(page))} == {}


def test_every_page_is_reached_from_the_readme():
    assert set(PAGES) - reachable(README) == set()


def test_a_dead_link_a_dead_anchor_and_a_lost_page_are_caught(tmp_path):
    first, second, lost = (tmp_path.resolve() / f"{name}.md" for name in ("a", "b", "lost"))
    first.write_text(
        "# Top\n[1](b.md#the-cores-run) [2](#top) [3](b.md#gone) ![4](gone.png) `[5](code.md)`\n\n"
        "| Page |\n|---|\n| [6](c.md) |\n"
    )
    second.write_text("## The core's `run`\n```sh\n# gone\n```\n")
    lost.write_text("[back](a.md)")
    assert dead_links(first) == ["b.md#gone", "gone.png", "c.md"]
    assert reachable(first) == {first, second}
