"""Zip files of the project: the workbook to download, and what its wheels are made from."""

import io
import zipfile
from collections.abc import Mapping
from importlib import metadata
from pathlib import Path, PurePosixPath

import popteach
from popteach.files._disk.bundled import bundled_folder

_PACKAGE = Path(popteach.__file__).parent
_TO_START = ["start.py", "pyproject.toml", "environment.yml", "README.md", "LICENSE"]


def workbook_zip() -> bytes:
    """One folder, laid out as the project is, in which `python start.py` opens the lessons."""
    files = package_files()
    for name in ("data", "notebooks", "docs"):
        files |= files_under(bundled_folder(name), name)
    contents = {name: file.read_bytes() for name, file in files.items()}
    contents |= {name: _beside_the_package(name) for name in _TO_START}
    return zipped({f"popteach/{name}": content for name, content in contents.items()})


def package_files() -> dict[str, Path]:
    files = files_under(_PACKAGE, "popteach")
    return {name: file for name, file in files.items() if "/_bundled/" not in name}


def files_under(folder: Path, prefix: str) -> dict[str, Path]:
    """Each file by the name it will have. Caches, checkpoints and the like stay behind."""
    return {
        str(PurePosixPath(prefix, *parts)): file
        for file in folder.rglob("*")
        for parts in [file.relative_to(folder).parts]
        if file.is_file() and not any(part.startswith((".", "__pycache__")) for part in parts)
    }


def zipped(contents: Mapping[str, bytes]) -> bytes:
    """The same contents give the same bytes, so that browsers keep what they have."""
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w") as archive:
        for name in sorted(contents):
            entry = zipfile.ZipInfo(name, date_time=(2020, 1, 1, 0, 0, 0))
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, contents[name], zipfile.ZIP_DEFLATED)
    return saved.getvalue()


def unzipped(archive: bytes) -> dict[str, bytes]:
    with zipfile.ZipFile(io.BytesIO(archive)) as opened:
        return {each.filename: opened.read(each) for each in opened.infolist()}


def _beside_the_package(name: str) -> bytes:
    """A wheel carries these among its metadata: see pyproject.toml."""
    if not (_PACKAGE / "_bundled").is_dir():
        return (_PACKAGE.parent / name).read_bytes()
    files = metadata.files("popteach") or []
    return next(file for file in files if file.match(f"extra_metadata/{name}")).read_binary()
