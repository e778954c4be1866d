"""Adjusts Markdown that was written for Jupyter or a repository, so that MyST reads it alike."""

import posixpath
import re

_SUMMARY = re.compile(r"<summary>\s*(.*?)\s*</summary>\s*", re.DOTALL)
_END_OF_FOLD = re.compile(r"\s*</details>\s*")
_DISPLAYED = re.compile(r"^\$\$([^$]+)\$\$ *$", re.MULTILINE)
_RELATIVE_LINK = re.compile(r"(?<!!)\[([^\]\[]+)\]\((\.\./[^)#\s]*)(#[^)\s]*)?\)")
_IN_THE_BOOK = ("notebooks/", "docs/", "data/")


def fold(summary: str, text: str, kind: str) -> str:
    return f'<details class="{kind}"><summary>{summary}</summary>\n\n{text}\n\n</details>'


def prose(text: str) -> str:
    """Folds and formulas set off by blank lines, without which their maths would stay as text."""
    text = _SUMMARY.sub(_summary, text)
    return _DISPLAYED.sub(_wrappable, _END_OF_FOLD.sub("\n\n</details>\n\n", text))


def _summary(found: re.Match[str]) -> str:
    words = re.sub(r"^(\d+)\.", r"\1\\.", found[1])  # "1. Why?" would become a list
    return f"<summary>\n\n{words}\n\n</summary>\n\n"


def _wrappable(displayed: re.Match[str]) -> str:
    """Formulas that stand side by side, as blocks that a narrow page can set one under another."""
    pieces = [piece.strip() for piece in displayed[1].split(r"\qquad") if piece.strip()]
    if not all(map(_is_whole, pieces)):
        pieces = [displayed[1].strip()]
    blocks = [f"$$\n{piece}\n$$" for piece in pieces]
    return "\n\n".join(["", '<div class="formulas">', *blocks, "</div>", ""])


def _is_whole(tex: str) -> bool:
    pairs = [("{", "}"), (r"\begin", r"\end"), (r"\left", r"\right")]
    return all(tex.count(opening) == tex.count(closing) for opening, closing in pairs)


def document(text: str) -> str:
    """A page of `docs` or `data`. A link to a part of the project that the book lacks is text."""

    def relinked(link: re.Match[str]) -> str:
        target = posixpath.normpath(f"docs/{link[2]}")
        if target in ("README.md", "notebooks"):
            return f"[{link[1]}](../index.md)"
        if target == "data":
            return f"[{link[1]}](../data/README.md)"
        return link[0] if target.startswith(_IN_THE_BOOK) else link[1]

    return _RELATIVE_LINK.sub(relinked, prose(text))
