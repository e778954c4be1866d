"""Writes the folder that the browser loads Python from, with a lock that lists just what is in it.

The lock has three things that Pyodide's has not: each package's `size`, the `core` files' sizes,
and which of those is Python's standard `library`.
"""

import hashlib
import io
import json
import zipfile
from collections.abc import Iterable
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path
from typing import Any, NamedTuple

import popteach
from popteach.classroom._book.archives import unzipped, zipped
from popteach.classroom._live.bytecode import compiled, with_bytecode
from popteach.classroom._live.runtime import LOCK, PINNED, Runtime, with_dependencies
from popteach.classroom._live.wheels import empty_wheel, installed_wheel, popteach_wheel

# Each with what it needs. ipywidgets must match the extension that JupyterLite takes from here too.
_INSTALLED = {
    "comm": [],
    "et-xmlfile": [],
    "ipython-pygments-lexers": ["pygments"],
    "ipywidgets": ["comm", "ipython", "traitlets"],
    "openpyxl": ["et-xmlfile"],
    "xlsxwriter": [],
}
_KERNEL = {"ipykernel": [], "piplite": ["micropip"], "pyodide-kernel": ["comm", "ipython"]}
_LIBRARY = "python_stdlib.zip"
_CUSTOMIZE = Path(__file__).with_name("in_browser") / "sitecustomize.py"


@dataclass(frozen=True)
class PythonFolder:
    path: Path
    lock: dict[str, Any]

    def needed_for(self, modules: Iterable[str]) -> list[str]:
        """The packages that popteach and these imports need, with all that those need."""
        packages, imported = self.lock["packages"], {"popteach", *modules}
        holders = [name for name, each in packages.items() if imported & set(each["imports"])]
        return with_dependencies(holders, packages)

    def download_size(self, packages: Iterable[str]) -> int:
        """In bytes, with Python itself."""
        sizes = [self.lock["packages"][name]["size"] for name in packages]
        return sum([*self.lock["core"].values(), *sizes])


class _Package(NamedTuple):
    version: str
    depends: list[str]
    wheel: bytes
    tags: str = "py3-none-any"


def write_python(runtime: Runtime, kernel_wheels: Path, folder: Path) -> PythonFolder:
    folder.mkdir(parents=True)
    packages = _packages(runtime, kernel_wheels)
    bytecode = compiled(runtime.folder, [each.wheel for each in packages.values()])
    # Ours stays as source, for a student to read.
    bytecode = {name: code for name, code in bytecode.items() if not name.startswith("popteach")}

    # With the hash in its name, a newer build's file is never mistaken for a cached one.
    core = {name: (runtime.folder / name).read_bytes() for name in PINNED["core"] if name != LOCK}
    library = unzipped(core.pop(_LIBRARY)) | {_CUSTOMIZE.name: _CUSTOMIZE.read_bytes()}
    packed = with_bytecode(zipped(library), bytecode)
    library_name = _LIBRARY.replace(".", f"-{_digest(packed)[:10]}.")
    core[library_name] = packed
    for name, content in core.items():
        (folder / name).write_bytes(content)
    lock = {
        "info": runtime.info,
        "core": {name: len(content) for name, content in core.items()},
        "library": library_name,
        "packages": {
            name: _written(name, each._replace(wheel=with_bytecode(each.wheel, bytecode)), folder)
            for name, each in packages.items()
        },
    }
    (folder / LOCK).write_text(json.dumps(lock), "utf-8")
    return PythonFolder(folder, lock)


def _packages(runtime: Runtime, kernel_wheels: Path) -> dict[str, _Package]:
    packages = {}
    for name, each in runtime.packages.items():
        file = runtime.folder / each["file_name"]
        tags = "-".join(file.stem.split("-")[-3:])
        packages[name] = _Package(each["version"], list(each["depends"]), file.read_bytes(), tags)
    for name, depends in _INSTALLED.items():
        packages[name] = _Package(metadata.version(name), depends, installed_wheel(name))
    for name, depends in _KERNEL.items():
        file = next(kernel_wheels.glob(f"{name.replace('-', '_')}-*.whl"))
        packages[name] = _Package(file.name.split("-")[1], depends, file.read_bytes())
    # The kernel insists on this name. Jedi is slow to start, and IPython completes without it.
    packages["jedi"] = _Package("0", [], empty_wheel("jedi"))
    needs = ["numpy", "pandas", "matplotlib"]
    packages["popteach"] = _Package(popteach.__version__, needs, popteach_wheel())
    packages["ipython"].depends.append("ipython-pygments-lexers")
    for name in ("fonttools", "contourpy"):  # for PDFs and contours: fetched if they are imported
        packages["matplotlib"].depends.remove(name)
    del packages["pytz"]  # Pyodide lists it, but these versions of the two do not need it
    for name in ("pandas", "matplotlib"):
        packages[name].depends.remove("pytz")
    return packages


def _written(name: str, package: _Package, folder: Path) -> dict[str, Any]:
    """Write a wheel, and return its entry in the lock."""
    digest = _digest(package.wheel)
    file = f"{name.replace('-', '_')}-{package.version}-0{digest[:10]}-{package.tags}.whl"
    (folder / file).write_bytes(package.wheel)
    return {
        "name": name,
        "version": package.version,
        "file_name": file,
        "sha256": digest,
        "size": len(package.wheel),
        "depends": [each.replace("_", "-") for each in package.depends],
        "imports": _modules_in(package.wheel),
        "install_dir": "site",
        "package_type": "package",
        "unvendored_tests": False,
    }


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _modules_in(wheel: bytes) -> list[str]:
    files = zipfile.ZipFile(io.BytesIO(wheel)).namelist()
    modules = [file for file in files if file.endswith((".py", ".pyc"))]
    tops = {file.partition("/")[0].removesuffix(".py").removesuffix(".pyc") for file in modules}
    return sorted(filter(str.isidentifier, tops))
