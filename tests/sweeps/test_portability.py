"""What Windows and some cluster file systems ask of a sweep, imitated."""

import errno
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import Mock

import pytest

from certify import sweep
from certify.sweeps import executors


@pytest.mark.parametrize(("platform", "started"), [("win32", 61), ("linux", 200)])
def test_windows_gets_no_more_workers_than_it_takes(monkeypatch, platform, started):
    pool = Mock()
    monkeypatch.setattr(executors, "_Pool", pool)
    monkeypatch.setattr(executors, "sys", SimpleNamespace(platform=platform))
    monkeypatch.setattr(executors, "available_cores", lambda: 200)
    for jobs in None, "200":
        with executors.workers(jobs, None):
            assert pool.call_args.args[0] == started


def test_a_locked_file_is_read_through_its_own_descriptor(tmp_path, monkeypatch):
    path, modes, open_path = tmp_path / "sweep.jsonl", [], Path.open
    first = sweep("spectrum", 1, levels=1, output=path)

    def recorded(self, mode="r", *args, **kwargs):
        modes.append(mode)
        return open_path(self, mode, *args, **kwargs)

    monkeypatch.setattr(Path, "open", recorded)
    assert sweep("spectrum", [1, 2], levels=1, output=path)[:1] == first
    assert modes == ["a+b"]
    assert list(tmp_path.iterdir()) == [path]


def test_a_file_system_without_locks_still_takes_a_sweep(tmp_path, monkeypatch):
    lock = Mock(side_effect=OSError(errno.ENOLCK, "No locks available"))
    monkeypatch.setattr("filelock.lock_descriptor", lock)
    assert len(sweep("spectrum", 1, levels=1, output=tmp_path / "sweep.jsonl")) == 1
    assert lock.called
