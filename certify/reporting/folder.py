"""Writing a report into a folder that may hold other things.

report.json lists the files of the report. Only a file on that list is ever replaced, and none is
deleted.
"""

import json
import os
from collections.abc import Iterable, Mapping
from pathlib import Path

from certify.output.files import check_writable, write_whole
from certify.reporting.layout import FORMAT, JSON
from certify.rigor.errors import InputError


def check_folder(folder: Path, names: Iterable[str]) -> None:
    """Refuse a folder in which these files cannot be written, or would replace someone else's."""
    ours = _listed_files(folder)
    for name in names:
        path = folder / name
        if os.path.lexists(path) and (name not in ours or path.is_symlink() or not path.is_file()):
            raise InputError(
                f"{str(path)!r} is not part of an earlier report: move it, or choose another folder"
            )
        # If folders are missing, it is the outermost of them that must be made.
        while not os.path.lexists(path.parent):
            path = path.parent
        if not os.path.isdir(path.parent):
            raise InputError(f"cannot write into {str(path.parent)!r}: it is not a folder")
        check_writable(path)


def write_folder(folder: Path, files: Mapping[str, str | bytes]) -> None:
    """The list goes first, so that the next run knows what an interrupted one left behind."""
    check_folder(folder, files)
    for name in sorted(files, key=lambda name: name != JSON):
        path = folder / name
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"cannot make {str(path.parent)!r}: {error.strerror}") from None
        write_whole(path, files[name])


def _listed_files(folder: Path) -> list[object]:
    if not os.path.isfile(folder / JSON):
        return []
    try:
        earlier = json.loads((folder / JSON).read_bytes())
    except (OSError, ValueError, RecursionError):
        return []
    match earlier:
        case {"format": format, "files": list(names)} if format == FORMAT:
            return names
    return []
