import pytest

from hp67 import InputError
from hp67.files import printable, read_bytes, write_all, write_whole


def test_the_size_limit(tmp_path):
    path = tmp_path / "big"
    path.write_bytes(bytes(1_000_000))
    assert len(read_bytes(path)) == 1_000_000
    path.write_bytes(bytes(1_000_001))
    with pytest.raises(InputError, match=r"big: .*1 MB"):
        read_bytes(path)


def test_nothing_is_replaced_unless_everything_can_be(tmp_path):
    old = tmp_path / "side-1"
    old.write_bytes(b"old")
    with pytest.raises(InputError, match="side-2: cannot be written"):
        write_all({old: b"new", tmp_path / "absent" / "side-2": b"new"})
    assert (old.read_bytes(), list(tmp_path.iterdir())) == (b"old", [old])


def test_a_replaced_file_keeps_its_permissions(tmp_path):
    path = tmp_path / "private"
    path.touch(0o600)
    write_whole(path, b"new")
    assert (path.read_bytes(), path.stat().st_mode & 0o777) == (b"new", 0o600)


def test_no_control_character_reaches_a_terminal():
    assert printable("a\x1b[2Jb\u202e\x9b→") == "a\ufffd[2Jb\ufffd\ufffd→"


def test_a_read_only_file_is_neither_replaced_nor_removed(tmp_path):
    path = tmp_path / "kept"
    path.write_bytes(b"old")
    path.chmod(0o444)
    for files, superseded in (({path: b"new"}, []), ({tmp_path / "other": b"new"}, [path])):
        with pytest.raises(InputError, match="kept: is read-only"):
            write_all(files, superseded)
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (b"old", [path])
