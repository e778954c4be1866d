"""Keeps the student's folder last among the places where Python looks for a module.

Pyodide would put it first. JupyterLite's kernel starts with about a hundred imports, and each look
in that folder waits for the page to answer. Only a module of this name runs early enough.
"""

import sys
from typing import SupportsIndex


class _OwnFolderLast(list[str]):
    def insert(self, index: SupportsIndex, folder: str) -> None:
        super().insert(len(self) if folder == "" else index, folder)


if __name__ == "sitecustomize":
    sys.path = _OwnFolderLast(sys.path)
