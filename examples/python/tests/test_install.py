import os
import subprocess
import sys
import tarfile
import tempfile
import unittest
from pathlib import Path

PROJECT = Path(__file__).resolve().parent.parent


class InstallTest(unittest.TestCase):
    def test_pip_installs_it_offline_and_it_finds_its_checkout(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            pip = [sys.executable, "-m", "pip", "install", "-q", "--no-index", "--target", folder]
            subprocess.run([*pip, PROJECT], check=True, capture_output=True)
            code = "import setlist.process as p; print(p.__file__, *p.launch_command(), sep='\\n')"
            # -S leaves only the standard library.
            printed = subprocess.check_output(
                [sys.executable, "-S", "-c", code],
                cwd=folder,
                env=os.environ | {"SETLIST_LAUNCHER": "", "PYTHONPATH": ""},
                text=True,
            ).splitlines()

            self.assertTrue(Path(folder, "setlist/process.py").samefile(printed[0]))
            self.assertTrue(Path(folder, "setlist/py.typed").exists())
            self.assertEqual(printed[1:], [str(PROJECT.parent.parent / "setlist")])

    def test_the_source_archive_has_what_a_build_needs(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            code = f"import build_backend; build_backend.build_sdist({folder!r})"
            subprocess.run([sys.executable, "-c", code], cwd=PROJECT, check=True)
            with tarfile.open(next(Path(folder).iterdir())) as archive:
                names = {name.partition("/")[2] for name in archive.getnames()}
        needed = {"PKG-INFO", "pyproject.toml", "build_backend.py", "setlist/env.py"}
        self.assertLessEqual(needed, names)
