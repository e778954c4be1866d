"""Builds JupyterLite, with the lessons as the student's folder."""

import hashlib
import json
import os
import shutil
import subprocess
import sys
from importlib import metadata
from pathlib import Path
from typing import Any

import nbformat

from popteach._core.errors import InputError
from popteach.classroom._book.archives import files_under
from popteach.classroom._live.python_folder import PythonFolder
from popteach.classroom._live.runtime import LOCK
from popteach.classroom._live.wheels import STARTUP_FILE
from popteach.files._disk.bundled import bundled_folder

_STATIC = Path(__file__).with_name("static")
_LAB_SETTINGS = Path(__file__).parents[1] / "_lab/config/labconfig/default_setting_overrides.json"
_KERNEL_PLUGIN = "@jupyterlite/pyodide-kernel-extension"
_EXTENSIONS = {
    _KERNEL_PLUGIN: "jupyterlite-pyodide-kernel",
    "@jupyter-widgets/jupyterlab-manager": "jupyterlab_widgets",
}
# The kernel looks for most of these by name. Anything else is fetched when it is first imported.
_PRELOADED = ["micropip", "piplite", "ipykernel", "comm", "pyodide-kernel", "jedi", "ipython"]
_PRELOADED += ["ipywidgets", "popteach"]
_AUTOSAVE_SECONDS = 2


def kernel_wheels() -> Path:
    return _extension(_KERNEL_PLUGIN) / "static/pypi"


def build_lite(scratch: Path, folder: Path) -> None:
    """`scratch` is a new folder for what JupyterLite reads, and for its own records."""
    _write_lessons(scratch / "files")
    for name in _EXTENSIONS:
        shutil.copytree(_extension(name), scratch / "chosen" / name)
    options = ["--apps=lab", "--no-sourcemaps", "--no-unused-shared-packages"]
    options += ["--ignore-sys-prefix", "--contents=files", f"--output-dir={folder}"]
    options += [f"--FederatedExtensionAddon.extra_labextensions_path={scratch / 'chosen'}"]
    lite = subprocess.run(
        [sys.executable, "-X", "utf8", "-m", "jupyterlite_core", "build", *options],
        cwd=scratch,
        env={name: value for name, value in os.environ.items() if "JUPYTERLITE" not in name},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    )
    if lite.returncode:
        ending = "\n".join(lite.stdout.splitlines()[-20:])
        raise InputError(f"JupyterLite could not be built. Its last words were:\n{ending}")


def configure(folder: Path, python: PythonFolder) -> None:
    """Point the kernel at our own Python, and add `lab.js` to the page."""
    address = f"./{python.path.relative_to(folder).as_posix()}"
    edition = hashlib.sha256((python.path / LOCK).read_bytes()).hexdigest()[:10]
    version = ".".join(python.lock["info"]["python"].split(".")[:2])
    settings = json.loads((folder / "jupyter-lite.json").read_bytes())
    page = settings["jupyter-config-data"]
    page |= {"appName": "popteach", "exposeAppInBrowser": True, "settingsOverrides": _overrides()}
    # The layout is forgotten, or every lesson that was ever opened would start its Python again.
    page |= {"enableMemoryStorage": True, "workspacesStorageDrivers": ["memoryStorageDriver"]}
    page["litePluginSettings"] = {
        f"{_KERNEL_PLUGIN}:kernel": {
            "pyodideUrl": f"{address}/pyodide.mjs",
            "disablePyPIFallback": True,
            "loadPyodideOptions": {
                "lockFileURL": f"{address}/{LOCK}?v={edition}",
                "stdLibURL": f"{address}/{python.lock['library']}",
                "packages": _PRELOADED,
                "env": {"PYTHONSTARTUP": f"/lib/python{version}/site-packages/{STARTUP_FILE}"},
            },
        }
    }
    (folder / "jupyter-lite.json").write_text(json.dumps(settings, indent=1), "utf-8")
    shutil.copyfile(_STATIC / "lab.js", folder / "lab/popteach.js")
    shutil.copyfile(_STATIC / "elsewhere.html", folder / "lab/elsewhere.html")
    index = folder / "lab/index.html"
    script = '<script src="popteach.js"></script>\n'
    index.write_text(index.read_text("utf-8").replace("<script", f"{script}<script", 1), "utf-8")


def _extension(name: str) -> Path:
    files = metadata.distribution(_EXTENSIONS[name]).files or []
    ending = f"share/jupyter/labextensions/{name}/package.json"
    return next(Path(str(f.locate())).resolve().parent for f in files if f.match(ending))


def _overrides() -> dict[str, Any]:
    """Those of `popteach lab`, and saving so often that a reload loses nothing."""
    overrides = json.loads(_LAB_SETTINGS.read_bytes())
    overrides.setdefault("@jupyterlab/docmanager-extension:plugin", {}).update(
        autosaveInterval=_AUTOSAVE_SECONDS
    )
    return overrides


def _write_lessons(folder: Path) -> None:
    for name, file in files_under(bundled_folder("notebooks"), ".").items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        content = file.read_bytes()
        (folder / name).write_bytes(_for_lite(content) if file.suffix == ".ipynb" else content)


def _for_lite(saved: bytes) -> bytes:
    # Reading joins each output's lines, and JupyterLite's table of contents fails on a list.
    notebook = nbformat.reads(saved.decode(), as_version=4)
    notebook.metadata["kernelspec"] = {
        "name": "python",
        "display_name": "Python (Pyodide)",
        "language": "python",
    }
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.metadata["trusted"] = True  # or the saved tables lose their styling
    return json.dumps(notebook).encode()
