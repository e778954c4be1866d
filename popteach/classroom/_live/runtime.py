"""Pyodide's official release: which of its files we use, where they come from, and their hashes.

`pinned.json` holds the hashes of the core. The core has Pyodide's lock, with those of the packages.
"""

import hashlib
import json
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from http.client import HTTPException
from pathlib import Path
from typing import Any
from urllib.request import urlopen

from popteach._core.errors import InputError
from popteach.files._disk.whole_file import write_whole

PINNED = json.loads(Path(__file__).with_name("pinned.json").read_bytes())
VERSION = PINNED["version"]
LOCK = "pyodide-lock.json"
# Pyodide's own loader takes the packages of its npm release from the second address.
CORE_ADDRESS = f"https://cdn.jsdelivr.net/npm/pyodide@{VERSION}/"
PACKAGE_ADDRESS = f"https://cdn.jsdelivr.net/pyodide/v{VERSION}/full/"
WANTED = ["numpy", "pandas", "matplotlib", "scipy", "charset-normalizer"]
WANTED += ["ipython", "micropip"]  # for JupyterLite's kernel

_PATIENCE_SECONDS = 60

Packages = dict[str, dict[str, Any]]


@dataclass(frozen=True)
class Runtime:
    """A folder whose files have been checked, and the part of Pyodide's lock that lists them."""

    folder: Path
    info: dict[str, Any]
    packages: Packages


def from_folder(folder: Path) -> Runtime:
    """Check a folder that someone has filled. It may hold the whole of the release."""
    for name, digest in PINNED["core"].items():
        _check(folder / name, digest)
    runtime = listed_in(folder)
    for package in runtime.packages.values():
        _check(folder / package["file_name"], package["sha256"])
    return runtime


def downloaded(folder: Path) -> Runtime:
    """Fetch whatever `folder` lacks, so that a broken download goes on where it stopped."""
    folder.mkdir(parents=True, exist_ok=True)
    for name, digest in PINNED["core"].items():
        _fetch(CORE_ADDRESS, folder / name, digest)
    runtime = listed_in(folder)
    for package in runtime.packages.values():
        _fetch(PACKAGE_ADDRESS, folder / package["file_name"], package["sha256"])
    return runtime


def download_folder() -> Path:
    from platformdirs import user_cache_path

    return user_cache_path("popteach", appauthor=False) / f"pyodide-{VERSION}"


def listed_in(folder: Path) -> Runtime:
    """What the lock in `folder` says of the packages that we use. This checks nothing."""
    lock = json.loads((folder / LOCK).read_bytes())
    used = with_dependencies(WANTED, lock["packages"])
    return Runtime(folder, lock["info"], {name: lock["packages"][name] for name in used})


def with_dependencies(names: Iterable[str], packages: Packages) -> list[str]:
    found: set[str] = set()
    waiting = list(names)
    while waiting:
        if (name := waiting.pop().lower().replace("_", "-")) not in found:
            found.add(name)
            waiting += packages[name]["depends"]
    return sorted(found)


def is_genuine(name: str, content: bytes, digest: str) -> bool:
    """Pyodide repacks the wheels that are pure Python. Their authors' own will do as well."""
    return hashlib.sha256(content).hexdigest() in (digest, PINNED["same_from_pypi"].get(name))


def _check(file: Path, digest: str) -> None:
    if not file.is_file():
        fault = "is missing"
    elif not is_genuine(file.name, file.read_bytes(), digest):
        fault = "has the wrong hash, so it is damaged or of another version"
    else:
        return
    raise InputError(
        f"{file} {fault}. --runtime takes a folder with the files of Pyodide {VERSION}. Put the "
        "right file there, as docs/book.md explains, or leave --runtime out to download them."
    )


def _fetch(address: str, file: Path, digest: str) -> None:
    if file.is_file() and is_genuine(file.name, file.read_bytes(), digest):
        return
    print(f"Downloading {file.name}", file=sys.stderr)
    remedy = "Check the connection and run the command again, or give the files with --runtime DIR."
    try:
        with urlopen(address + file.name, timeout=_PATIENCE_SECONDS) as response:
            content = response.read()
    except (OSError, HTTPException) as error:
        reason = getattr(error, "reason", error)
        raise InputError(
            f"{address}{file.name} could not be downloaded ({reason}). {remedy}"
        ) from error
    if not is_genuine(file.name, content, digest):
        raise InputError(
            f"{address}{file.name} came with the wrong hash, so it was not kept. {remedy}"
        )
    write_whole(file, content, overwrite=True)
