import subprocess
import sys

import pytest
from conftest import posix_only

from nashsweep import files

KILLED = """
import os, sys
from nashsweep import files
if sys.argv[2] == "named":
    files._nameless = lambda folder: None
with files.whole_file(sys.argv[1], True) as file:
    file.write(b"half")
    os.kill(os.getpid(), 9)
"""


@posix_only
@pytest.mark.parametrize("kind", ["named", "default"])
def test_a_killed_run_leaves_no_draft_for_good(tmp_path, monkeypatch, kind):
    target = tmp_path / "proof[1]"
    assert subprocess.run([sys.executable, "-c", KILLED, target, kind]).returncode == -9
    assert not target.exists() and (kind == "default" or any(tmp_path.iterdir()))
    monkeypatch.setattr(files, "_FRESH_SECONDS", -1)
    with files.whole_file(target, False) as file:
        file.write(b"whole")
    assert list(tmp_path.iterdir()) == [target] and target.read_bytes() == b"whole"


def test_a_living_draft_is_left_alone(tmp_path, monkeypatch):
    monkeypatch.setattr(files, "_nameless", lambda folder: None)
    monkeypatch.setattr(files, "_FRESH_SECONDS", -1)
    with files.whole_file(tmp_path / "out", True) as slow:
        slow.write(b"slow")
        with files.whole_file(tmp_path / "out", True) as quick:
            quick.write(b"quick")
    assert (tmp_path / "out").read_bytes() == b"slow"
