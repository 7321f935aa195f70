"""Builds the package (PEP 517) with the standard library, so that pip needs no network."""

import base64
import hashlib
import io
import tarfile
import zipfile
from pathlib import Path

RELEASE = "setlist-0.1.0"
METADATA = b"""Metadata-Version: 2.1
Name: setlist
Version: 0.1.0
Summary: Tests a policy written in Python against a Setlist server
License: Apache-2.0
Requires-Python: >=3.10
Provides-Extra: gym
Requires-Dist: gymnasium>=1.0; extra == "gym"
"""
WHEEL = b"Wheel-Version: 1.0\nGenerator: setlist\nRoot-Is-Purelib: true\nTag: py3-none-any\n"


def build_wheel(
    wheel_directory: str, config_settings: object = None, metadata_directory: object = None
) -> str:
    files = {path.as_posix(): path.read_bytes() for path in _sources()}
    files[f"{RELEASE}.dist-info/METADATA"] = METADATA
    files[f"{RELEASE}.dist-info/WHEEL"] = WHEEL
    record = f"{RELEASE}.dist-info/RECORD"
    lines = [f"{name},sha256={_digest(data)},{len(data)}\n" for name, data in files.items()]
    files[record] = "".join([*lines, f"{record},,\n"]).encode()
    wheel = Path(wheel_directory, f"{RELEASE}-py3-none-any.whl")
    with zipfile.ZipFile(wheel, "w") as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return wheel.name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    sdist = Path(sdist_directory, f"{RELEASE}.tar.gz")
    with tarfile.open(sdist, "w:gz") as archive:
        for path in [*_sources(), Path("pyproject.toml"), Path("build_backend.py")]:
            archive.add(path, f"{RELEASE}/{path.as_posix()}")
        info = tarfile.TarInfo(f"{RELEASE}/PKG-INFO")
        info.size = len(METADATA)
        archive.addfile(info, io.BytesIO(METADATA))
    return sdist.name


def _sources() -> list[Path]:
    return [*sorted(Path("setlist").glob("*.py")), Path("setlist/py.typed")]


def _digest(data: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")
