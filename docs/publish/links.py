"""Turns the links between the project's files into the site's, and checks the built site's."""

import posixpath
import re
from collections.abc import Callable
from functools import cache
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote, urlsplit

from docs.publish.repository import Repository

# Code and formulas come first, so that what looks like a link inside them is passed over.
_LINK = re.compile(
    r"(?s)(`+).+?\1|\$\$.+?\$\$|\$[^$\n]+\$"
    r"|(?<!!)\[(?P<text>(?:`[^`]*`|[^][])+)\]\((?P<target>[^)\s]+)(?: \"[^\"]*\")?\)"
)
_DEFINITION = re.compile(r"(?m)^\[(\w+)\]: (\S+)$")
#: The progress page needs a kernel, so the page that describes it stands in.
_STAND_INS = {"notebooks/progress.ipynb": "docs/your-work.md", "README.md": "index.md"}


def relinked(text: str, folder: str, new: Callable[[str, str], str | None]) -> str:
    """Markdown from `folder`, with `new(path, anchor)` for each link to a file of the project.

    The path is from the project's root. Where `new` returns None, only the link's words remain.
    """

    def replace(match: re.Match[str]) -> str:
        target = urlsplit(match["target"] or "")
        if not target.path or target.scheme:
            return match[0]
        path = posixpath.normpath(posixpath.join(folder, unquote(target.path)))
        address = new(path, f"#{target.fragment}" * bool(target.fragment))
        return f"[{match['text']}]({address})" if address else match["text"]

    for label, target in _DEFINITION.findall(text):  # a link that is written as [label] alone
        text = re.sub(rf"\[{re.escape(label)}\](?![(:])", f"[{label}]({target})", text)
    return _LINK.sub(replace, _DEFINITION.sub("", text))


def for_site(text: str, folder: str, repository: Repository | None) -> str:
    """Markdown whose links lead to the site's pages, or else to the repository if there is one."""

    def new(path: str, anchor: str) -> str | None:
        page = re.sub(r"\.ipynb$", ".md", _STAND_INS.get(path, path))
        if re.fullmatch(r"(index|(docs|notebooks)/[\w-]+)\.md", page):
            return posixpath.relpath(page, folder or ".") + anchor
        return repository and repository.source(path) + anchor

    return relinked(text, folder, new)


class _Page(HTMLParser):
    def __init__(self, file: Path) -> None:
        super().__init__()
        self.ids: set[str] = {""}
        #: Each address, and whether the browser fetches it without being asked.
        self.addresses: list[tuple[str, bool]] = []
        self.feed(file.read_text("utf-8"))

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        for name, value in attrs:
            if name == "id" and value:
                self.ids.add(value)
            elif name in ("href", "src", "data-opening") and value:
                self.addresses.append((value, tag != "a"))


def broken_links(site: Path) -> list[str]:
    """Each link that leads nowhere, and each thing that a page would fetch from outside."""
    faults, read = [], cache(_Page)
    for file in sorted(site.resolve().rglob("*.html")):
        for address, fetched in read(file).addresses:
            parts = urlsplit(address)
            if parts.scheme or parts.netloc:
                sound = not fetched or parts.scheme == "data"
            else:
                target = (file.parent / unquote(parts.path)).resolve() if parts.path else file
                sound = target.exists() and target.is_relative_to(site.resolve())
                if sound and target.suffix == ".html":
                    sound = unquote(parts.fragment) in read(target).ids
            if not sound:
                faults.append(f"{file.relative_to(site.resolve())}: {address}")
    return faults
