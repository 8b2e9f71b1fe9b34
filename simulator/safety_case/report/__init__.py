"""A safety case as files: the page, and its worksheet and trees for `interlocking analyse`."""

from __future__ import annotations

import json
from pathlib import Path

from interlocking.analysis import fmeca, fta
from interlocking.folder import replace_files
from simulator.safety_case.case import SafetyCase
from simulator.safety_case.export import as_json
from simulator.safety_case.folder import OUTDATED, REPORT, SUMMARY, WORKSHEET, tree_file
from simulator.safety_case.report.page import to_html
from simulator.safety_case.verdict import Verdict

__all__ = ["to_html", "write_case"]


def write_case(folder: Path, case: SafetyCase, verdict: Verdict) -> None:
    """Replaces an earlier case's files, and leaves all others alone."""
    files = {tree_file(rank): fta.to_yaml(each.tree) for rank, each in enumerate(case.routes, 1)}
    if ranking := case.worksheet.ranking:
        files[WORKSHEET] = fmeca.to_csv(ranking)
    files[SUMMARY] = json.dumps(as_json(case, verdict), indent=1, ensure_ascii=False) + "\n"
    files[REPORT] = to_html(case, verdict)
    replace_files(folder, files, OUTDATED)
