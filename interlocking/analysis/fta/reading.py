"""Reads a fault tree from its files, in YAML or Open-PSA XML, and follows their transfers."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from interlocking.analysis.fta.checks import Findings, mend_for_unknown
from interlocking.analysis.fta.copies import originals, written_out
from interlocking.analysis.fta.draft import Draft, Mention
from interlocking.analysis.fta.mef import Mef
from interlocking.analysis.fta.tree import FaultTree
from interlocking.analysis.fta.xml_tree import parse_xml
from interlocking.analysis.fta.yaml_form import TreeFile, TreeKeys
from interlocking.analysis.reader import MAX_BYTES, parse_model
from interlocking.errors import InputError, Problem, quoted, some
from interlocking.textfile import read_text

MAX_XML_BYTES = 30_000_000
MAX_FILES = 200


def read_tree(
    path: Path, *more: Path, top: str | None = None, mission_time_h: float | None = None
) -> FaultTree:
    """Several files make one model. By default its top is the gate that no other takes.

    Raises InputError, with the file and the line of each problem.
    """
    draft = gather(path, more=more, mission_time_h=mission_time_h)
    return with_top(draft, top)


def gather(
    path: Path,
    keys: TreeKeys | None = None,
    *,
    more: Sequence[Path] = (),
    mission_time_h: float | None = None,
) -> Draft:
    """`keys` are those of the file at `path`, where that has been read already."""
    draft = Draft(Findings(str(path)), mission_time_h)
    mef, seen = Mef(draft), set[str]()
    draft.transfers += [(each, Mention(str(each), None, None)) for each in (path, *more)]
    for file, mention in draft.transfers:  # which grows meanwhile
        if mention.file is not None and not os.path.isfile(file):  # noqa: PTH113 (it never raises)
            cause = f"there is no file {quoted(mention.text)} to transfer from"
            draft.findings.about(mention, cause, "Give its path from the folder of this file.")
            continue
        if (real := os.path.realpath(file)) in seen:
            continue
        seen.add(real)
        if len(seen) > MAX_FILES:
            cause = f"the model is over the limit of {MAX_FILES} files"
            raise draft.findings.fatal(None, cause, "Join some of them.")
        if (read := keys if keys and file is path else _read(file, mef)) is not None:
            read.add_to(draft)
            if mission_time_h is None:
                _agree_on_time(read, draft)
    mef.finish()
    draft.findings.raise_if_any()
    draft.name = draft.name or path.stem
    return draft


def with_top(draft: Draft, top: str | None = None) -> FaultTree:
    root = draft.top if top is None else Mention(top, None, None)
    if root is None:
        plain = originals(draft.tree(), draft.findings)
        root = Mention(_only_top(plain, draft.findings), None, None)
    return replace(with_roots(draft, [root]), top=root.text)


def with_roots(draft: Draft, roots: Sequence[Mention]) -> FaultTree:
    """Checked, with its copies written out. It has no top."""
    tree, findings = draft.tree(), draft.findings
    for each in (*roots, *draft.shared):
        if each.text not in tree.gates and each.text not in tree.events:
            mend = mend_for_unknown(each.text, tree, findings)
            findings.about(each, f"{quoted(each.text)} is not defined", mend)
    originals(tree, findings)
    shared = {each.text for each in draft.shared}
    return written_out(tree, [each.text for each in roots], shared, findings)


def _read(path: Path, mef: Mef) -> TreeKeys | None:
    text = read_text(path, max_bytes=MAX_XML_BYTES)
    if text.lstrip().startswith("<") or path.suffix.casefold() == ".xml":
        mef.add(parse_xml(text, str(path)))
        return None
    if len(text) > MAX_BYTES:
        cause = f"the file is over the limit of {MAX_BYTES:,} bytes for YAML"
        raise InputError(Problem(cause, "Split it, or use Open-PSA XML.", str(path)))
    return parse_model(text, TreeFile, str(path))


def _agree_on_time(keys: TreeKeys, draft: Draft) -> None:
    draft.mission_time_h = draft.mission_time_h or keys.mission_time
    if keys.mission_time not in (None, draft.mission_time_h):
        cause = (
            f"the mission time is {keys.mission_time:g} h, and before {draft.mission_time_h:g} h"
        )
        mend = "Make them the same, or give this file's events a 'time' of their own."
        draft.findings.about(keys.mention("", "mission_time"), cause, mend)


def _only_top(tree: FaultTree, findings: Findings) -> str:
    taken = {name for gate in tree.gates.values() for name in gate.inputs}
    tops = [name for name in tree.gates if name not in taken]
    if not tops:
        raise findings.fatal(None, "there is no gate", "Define at least the top gate.")
    if len(tops) > 1:
        cause = f"there are {len(tops)} top gates: {some(tops)}"
        mend = "Choose one with --top, or join them under one gate."
        findings.about(tree.gates[tops[1]], cause, mend)
        findings.raise_if_any()
    return tops[0]
