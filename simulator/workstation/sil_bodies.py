"""The bodies of the SIL page's calls. A design goes both ways with the keys of its model file."""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel, Field

from interlocking.analysis.reader import check_format, validated
from interlocking.analysis.sil import Assessment, Design
from interlocking.errors import InputError, Problem, Report
from interlocking.station import yaml_tree
from simulator.workstation.bodies import Failure

Keys = dict[str, Any]
Place = tuple[str | int, ...]


class CatalogueView(BaseModel):
    parts: list[Keys]
    diagnostics: list[Keys]
    examples: dict[str, Keys] = Field(description="The bundled designs, by name")
    defaults: dict[str, float] = Field(description="What a design may leave out")
    sff_steps: list[float] = Field(description="Where each band of the SFF but the first begins")
    constraints: dict[str, list[list[int]]] = Field(description="SIL by type, band and tolerance")
    limits: dict[int, float] = Field(description="Each SIL needs a rate below its limit")


class Assessed(BaseModel):
    assessment: Assessment
    architectures: list[Assessment] = Field(description="The same channel in each")


class ChoiceView(BaseModel):
    design: Keys
    assessment: Assessment


class Choices(BaseModel):
    choices: list[ChoiceView] = Field(description="One for each architecture, the cheapest first")


class ProblemView(BaseModel):
    cause: str
    mend: str
    at: list[str | int] = Field(description="The keys and indices that lead to it in the design")
    line: int | None = Field(description="In a file that was sent")


class Flawed(Failure):
    problems: list[ProblemView] = Field(default=[], description="Those of the design or the file")


def keys_of(design: Design) -> Keys:
    """Always in the railway's naming, so that a page need know only one."""
    named = design.built_as(design.voting)
    return named.model_dump(mode="json", exclude_unset=True, exclude_none=True)


class Reading:
    """Reads JSON as a model file is read, with a number for each place instead of a line."""

    def __init__(self) -> None:
        self._places: dict[int | None, Place] = {}

    def design(self, body: bytes) -> Design:
        report, root = Report("design"), self._node(decoded(body), ())
        assert isinstance(root, yaml_tree.Mapping)
        for key, value in list(root.pairs):
            if key.text == "format":
                check_format(getattr(value, "text", "?"), key.line, report)
                root.pairs.remove((key, value))
        design = validated(root, Design, report)
        report.raise_if_any()
        assert design is not None
        return design

    def refusal(self, error: InputError) -> Flawed:
        problems = [
            ProblemView(
                cause=one.cause,
                mend=one.mend,
                at=list(self._places.get(one.line, ())),
                line=None if self._places else one.line,
            )
            for one in error.problems
        ]
        return Flawed(reason=problems[0].cause, problems=problems)

    def _node(self, value: object, place: Place) -> yaml_tree.Node:
        if len(place) > yaml_tree.MAX_DEPTH:
            raise InputError(Problem(f"the body nests over {yaml_tree.MAX_DEPTH} levels"))
        self._places[number := len(self._places) + 1] = place
        if isinstance(value, list):
            items = [self._node(item, (*place, at)) for at, item in enumerate(value)]
            return yaml_tree.Sequence(number, items)
        if isinstance(value, Mapping):
            nodes = {key: self._node(each, (*place, key)) for key, each in value.items()}
            pairs = [(yaml_tree.Scalar(node.line, key), node) for key, node in nodes.items()]
            return yaml_tree.Mapping(number, pairs)
        return yaml_tree.Scalar(number, "" if value is None else str(value))


def decoded(body: bytes) -> Keys:
    try:
        keys = json.loads(body, parse_int=str, parse_float=str)
        json.dumps(keys, ensure_ascii=False).encode()  # half a surrogate pair is no text
    except (ValueError, RecursionError):
        keys = None
    if not isinstance(keys, dict):
        raise InputError(Problem("the body must be a JSON object"))
    return keys
