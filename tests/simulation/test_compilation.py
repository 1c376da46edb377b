"""Compiled code works even where it cannot be kept."""

import errno
import importlib.util

import pytest
from numba.core import caching

SOURCE = """
from locustlib.simulation.compilation import compiled

@compiled
def double(x):
    return 2 * x
"""


@pytest.fixture
def fresh(tmp_path):
    (path := tmp_path / "doubling.py").write_text(SOURCE)

    def load():
        spec = importlib.util.spec_from_file_location("doubling", path)
        spec.loader.exec_module(module := importlib.util.module_from_spec(spec))
        return module.double

    return load


def failing(code):
    def fail(*_):
        raise OSError(code, errno.errorcode[code])

    return fail


def test_it_is_kept_where_it_can_be(fresh, tmp_path):
    assert fresh()(2) == 4 and list(tmp_path.rglob("*.nbc"))


def test_with_no_folder_to_write_to(fresh, tmp_path, monkeypatch):
    monkeypatch.setattr(caching.tempfile, "TemporaryFile", lambda **_: failing(errno.EROFS)())
    assert fresh()(2) == 4 and not list(tmp_path.rglob("*.nbc"))


@pytest.mark.parametrize(("step", "code"), [("save", errno.ENOSPC), ("load", errno.EIO)])
def test_with_a_full_or_failing_disk(fresh, monkeypatch, step, code):
    monkeypatch.setattr(caching.IndexDataCacheFile, step, failing(code))
    assert fresh()(2) == 4
