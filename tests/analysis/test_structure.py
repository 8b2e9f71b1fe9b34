import json

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from interlocking.analysis.bundled import examples
from interlocking.analysis.structure import BlockGraph, measure, read_graph
from tests.analysis.refusals import refusal, saved
from tests.cli.in_process import cli_fixture  # noqa: F401


def from_file(folder, text):
    return measure(read_graph(saved(folder, text)))


def test_the_reference_values():
    result = measure(read_graph(examples("structure")["reference"]))
    assert (result.block_count, result.arc_count, result.cycles) == (13, 40, 28)
    indices = (result.redundancy, result.compactness, result.centralisation)
    assert indices == pytest.approx((0.1944, 0.8985, 0.5423), abs=5e-5)
    assert (result.most_loaded, result.single_points) == (("8", "9"), ("5",))
    assert result.single_links == (("2", "5"),)


def test_a_star_is_wholly_centralised_and_a_ring_not_at_all(tmp_path):
    star = from_file(tmp_path, "LINKS: {N: [NO, 01, 1e3]}")
    assert [block.name for block in star.blocks] == ["N", "NO", "01", "1e3"]
    assert star.centralisation == pytest.approx(1)
    ring = from_file(tmp_path, "links: {a: b, b: c, c: d, d: a}")
    assert (ring.centralisation, ring.single_points, ring.single_links) == (0, (), ())


def test_a_pair_with_no_path_counts_as_far_apart(tmp_path):
    result = from_file(tmp_path, "arcs: {a: b, b: c}")
    assert result.unreachable_pairs == 3
    assert [block.distance_sum for block in result.blocks] == [3, 4, 6]


def paths(graph):
    return {(start, end) for start in graph for end in nx.descendants(graph, start)}


@settings(max_examples=25)
@given(st.lists(st.permutations("abcdef").map(lambda names: tuple(names[:2])), max_size=10))
def test_single_points_and_links_are_those_whose_removal_breaks_a_path(extra):
    graph = nx.DiGraph([*nx.utils.pairwise("abcdef"), *extra])
    result = measure(BlockGraph(arcs={name: list(graph[name]) for name in graph}))
    whole = paths(graph)
    for block in result.blocks:
        others = {pair for pair in whole if block.name not in pair}
        assert block.paths_broken == len(
            others - paths(nx.restricted_view(graph, [block.name], []))
        )
    single = {
        frozenset(arc)
        for arc in graph.edges
        if paths(nx.restricted_view(graph, [], [arc, arc[::-1]])) != whole
    }
    assert sorted(map(sorted, result.single_links)) == sorted(map(sorted, single))


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("blocks: [one, two, ten]\nlinks:\n  one: [two, tenn]", 3, "Did you mean 'ten'?"),
        ("links:\n  A: [B, C]\n  а: [C]", 3, "looks like 'A'"),
        ("links:\n  a: [b, c]\n  c: c", 3, "leads to itself"),
        ("links:\n  a: [b, c]\n  d: e", 3, "nothing joins 'd', 'e'"),
        ("links: {a: b}", 1, "at least three"),
        ("links: {a: [b, c]}\nsinks: a", 2, "given alone"),
        ("arcs: {a: [b, c]}\nsources: b\nsinks: c", 3, "no source reaches 'c'"),
        pytest.param(f"links: {{a: {list(range(200))}}}", 1, "limit of 200 blocks", id="large"),
    ],
)
def test_a_bad_graph_is_refused(tmp_path, text, line, words):
    found, message = refusal(from_file, tmp_path, text)
    assert found == line
    assert words in message


def test_only_standby_on_two_brokers_has_no_single_point(cli):
    out = cli("analyse structure one-set standby two-brokers throats zones --json")[1]
    models = json.loads(out)["models"]
    assert [each["single_points"] for each in models[:3]] == [["Broker", "Set"], ["Broker"], []]
    assert [each["worst_loss"] for each in models] == [1, 1, 0, 0.5, 0.25]


def test_the_tables_and_the_figure(cli, tmp_path):
    assert "Single links    2 to 5" in cli("analyse structure reference")[1]
    assert "50 % of sinks" in cli("analyse structure one-set throats --figure f.svg")[1]
    assert "West throat" in (tmp_path / "f.svg").read_text()
