"""The manual as data: its pages, their fenced blocks, their links and their anchors."""

import re
from collections import Counter
from functools import cache
from itertools import pairwise
from typing import NamedTuple
from urllib.parse import unquote, urlsplit

from markdown_it import MarkdownIt

from tests.support import ROOT

README = ROOT / "README.md"
PAGES = [README, *sorted((ROOT / "docs").rglob("*.md"))]


class Block(NamedTuple):
    language: str
    text: str
    line: int

    @property
    def file_name(self):
        """A first line such as `# halt.yaml` asks the reader to save the block."""
        found = re.match(r"(?:# |<!-- )([\w-]+\.\w+)(?: -->)?\n", self.text)
        return found and found[1]


def name_of(page):
    return "README" if page == README else page.relative_to(ROOT / "docs").as_posix()[:-3]


@cache
def _tokens(text):
    return MarkdownIt("commonmark").enable("table").parse(text)


def _read(page):
    return _tokens(page.read_text(encoding="utf-8"))


def blocks(page):
    """An indented block counts too, as one without a language."""
    return [
        Block(token.info.strip(), token.content, token.map[0] + 1)
        for token in _read(page)
        if token.type in ("fence", "code_block")
    ]


def spans(page):
    """The `code` within the text."""
    children = (child for token in _read(page) for child in token.children or ())
    return [child.content for child in children if child.type == "code_inline"]


def anchors(page):
    """As GitHub makes them from the headings."""
    tokens, seen, found = _read(page), Counter(), set()
    for opening, heading in pairwise(tokens):
        if opening.type == "heading_open":
            text = "".join(child.content for child in heading.children)
            slug = re.sub(r"[^\w\- ]", "", text.lower()).replace(" ", "-")
            found.add(f"{slug}-{seen[slug]}" if seen[slug] else slug)
            seen[slug] += 1
    return found


def links(page):
    """The file and the anchor of each link or image that stays within the project."""
    for token in _read(page):
        for child in token.children or ():
            if target := child.attrs.get("href") or child.attrs.get("src"):
                parts = urlsplit(target)
                if not parts.scheme:
                    file = (page.parent / unquote(parts.path)).resolve() if parts.path else page
                    yield file, unquote(parts.fragment)


def dead_links(page):
    return [
        f"{file.name}#{anchor}".rstrip("#")
        for file, anchor in links(page)
        if not file.exists() or (anchor and anchor not in anchors(file))
    ]


def reachable(start):
    found, waiting = {start}, [start]
    while waiting:
        for file, _ in links(waiting.pop()):
            if file.suffix == ".md" and file.exists() and file not in found:
                found.add(file)
                waiting.append(file)
    return found
