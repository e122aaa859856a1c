import errno
import os
import stat

import pytest
from conftest import posix_only

from nashsweep import InputError
from nashsweep.files import whole_file


def write(path, data, overwrite=True):
    with whole_file(path, overwrite) as file:
        file.write(data)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_nothing_is_overwritten_unasked(tmp_path):
    with pytest.raises(InputError, match="already exists"), whole_file(tmp_path / "out", False):
        write(tmp_path / "out", b"came meanwhile", overwrite=False)
    with pytest.raises(InputError, match="already exists"):
        write(tmp_path / "out", b"new", overwrite=False)
    assert contents(tmp_path) == {"out": b"came meanwhile"}


@pytest.mark.parametrize(
    ("failure", "raised"),
    [(OSError(errno.ENOSPC, "No space"), InputError), (KeyboardInterrupt(), KeyboardInterrupt)],
)
def test_a_failed_write_leaves_the_old_file_alone(tmp_path, failure, raised):
    write(tmp_path / "out", b"old")
    with pytest.raises(raised), whole_file(tmp_path / "out", True) as file:
        file.write(b"half")
        raise failure
    assert contents(tmp_path) == {"out": b"old"}


@pytest.mark.parametrize("name", ["", "/", "missing/out", "file/out", "x" * 300])
def test_a_bad_place_is_a_clear_error(tmp_path, name):
    write(tmp_path / "file", b"old")
    with pytest.raises(InputError, match="cannot write"):
        write(tmp_path / name, b"new")
    assert contents(tmp_path) == {"file": b"old"}


@posix_only
def test_a_new_file_follows_the_umask_and_an_old_one_keeps_its_mode_and_links(tmp_path):
    target, link, before = tmp_path / "out", tmp_path / "link", os.umask(0o027)
    try:
        write(target, b"old")
    finally:
        os.umask(before)
    assert stat.S_IMODE(target.stat().st_mode) == 0o640
    target.chmod(0o604)
    link.symlink_to(target)
    write(link, b"new")
    assert link.is_symlink() and target.read_bytes() == b"new"
    assert stat.S_IMODE(target.stat().st_mode) == 0o604
