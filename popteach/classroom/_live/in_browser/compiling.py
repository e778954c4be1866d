"""Compiles the modules that every start imports. It runs once, while the book is being built."""

import importlib
import marshal
import sys
import zipfile
from importlib.util import MAGIC_NUMBER, source_hash

# Bytecode is twice the size of its source, so a module that few readers import is left as it is.
_AT_THE_START = [
    "piplite",
    "pyodide_kernel",
    "ipywidgets",
    "pandas.io.formats.html",
    "matplotlib.pyplot",
    "matplotlib_inline.backend_inline",
    "popteach.views.cohorts",
    "popteach.exercises.lesson06",
    "popteach.classroom._web.frames",
]
_NO_SOURCE_TO_CHECK = (1).to_bytes(4, "little")  # the flags of a .pyc file: see PEP 552


def write_bytecode(path: str) -> None:
    """A zip in which each module's bytecode has the name of its source in its own archive."""
    for name in _AT_THE_START:
        importlib.import_module(name)
    specs = [getattr(module, "__spec__", None) for module in list(sys.modules.values())]
    loaders = {spec.origin: spec.loader for spec in specs if spec and spec.has_location}
    with zipfile.ZipFile(path, "w") as archive:
        for file, loader in sorted(loaders.items()):
            if file.endswith(".py"):
                source = loader.get_data(file)
                code = marshal.dumps(compile(source, file, "exec", dont_inherit=True))
                root = max((each for each in sys.path if file.startswith(f"{each}/")), key=len)
                header = MAGIC_NUMBER + _NO_SOURCE_TO_CHECK + source_hash(source)
                archive.writestr(file.removeprefix(f"{root}/"), header + code)
