"""Make a checkout's virtual environment, and keep it current. Standard library only."""

import hashlib
import json
import os
import re
import shutil
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

# Each holds those before it.
EXTRAS = ["", "instructor", "test"]
# pip changes nothing until it has everything downloaded, and has printed this.
PIP_WRITES = "Installing collected packages"
PIP_OFFLINE = re.compile(
    r"NewConnectionError|NameResolutionError|ConnectTimeout|ProxyError|Read timed out|Connection broken"
    r"|Failed to establish|No matching distribution found for hatchling"
)
NO_NETWORK = """The packages could not be downloaded: there seems to be no internet connection.
Connect, and run the same command again. Once installed, the course works offline.
Behind a proxy, set HTTPS_PROXY first."""
NO_VENV = """This Python cannot make a virtual environment, because its venv module is missing or incomplete.
On Debian or Ubuntu, run `sudo apt install python{0}.{1}-venv`, then the same command again."""


class SetupError(Exception):
    """The message says what went wrong, and what to do."""


class NoNetwork(SetupError):
    pass


class Environment:
    """The `.venv` of the checkout at `root`.

    A record inside it says what was installed, and for which folder. While an install is changing files
    the record names no folder, so one that was cut short is never taken for finished.
    """

    def __init__(self, root: Path) -> None:
        self.root = root
        self.folder = root / ".venv"
        self.python = self.folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
        self.record = self.folder / "start.json"
        self.lock = self.folder / "start.lock"
        self.log = self.folder / "start.log"
        # The first two would bring another Python's packages in, and PIP_USER would put ours outside.
        self.variables = {
            **{name: value for name, value in os.environ.items() if name not in ("PYTHONPATH", "PYTHONHOME")},
            "PIP_USER": "0",
            "PATH": f"{self.python.parent}{os.pathsep}{os.environ.get('PATH', os.defpath)}",
        }

    def command(self, *module: str) -> list[str]:
        # With -P, a file such as random.py in the user's folder cannot stand in for a library.
        return [str(self.python), "-P", "-m", *module]

    def prepare(self, extra: str) -> None:
        """Install the project with this extra, unless that has been done."""
        project = hashlib.sha256((self.root / "pyproject.toml").read_bytes()).hexdigest()
        record = self._read_record()
        sound = record["folder"] == str(self.root) and self._has("pip")
        installed = record.get("extra", "") if sound else ""
        usable = sound and EXTRAS.index(installed) >= EXTRAS.index(extra) and self._has("mcdm_teach")
        if usable and record.get("project") == project:
            return
        extra = max(extra, installed, key=EXTRAS.index)
        with self._alone():
            if not sound:
                self._create()
                record = {"folder": str(self.root)}
            try:
                self._install(extra, before=record)
            except NoNetwork:
                if not usable:
                    raise
                print("There is no connection to update the packages, so those installed will be used.")
                return
            self._write_record({"folder": str(self.root), "project": project, "extra": extra})
            # matplotlib lists the fonts on first use, and would say so in the middle of a lesson.
            self._run("Preparing the figures", self.command("matplotlib.font_manager"))

    def _read_record(self) -> dict[str, str]:
        try:
            return json.loads(self.record.read_text(encoding="utf-8"))
        except FileNotFoundError:
            # A .venv that the user or their editor made is added to, if it works.
            return {"folder": str(self.root)}
        except ValueError:
            return {"folder": ""}

    def _write_record(self, record: dict[str, str]) -> None:
        self.record.write_text(json.dumps(record), encoding="utf-8")

    def _has(self, module: str) -> bool:
        probe = f"import importlib.util, sys; sys.exit(not importlib.util.find_spec({module!r}))"
        try:
            command = [str(self.python), "-P", "-c", probe]
            return subprocess.run(command, env=self.variables, capture_output=True).returncode == 0
        except OSError:
            return False

    @contextmanager
    def _alone(self) -> Iterator[None]:
        """A second start would take this one's install for an interrupted one, and delete it."""
        self.folder.mkdir(exist_ok=True)
        with self.lock.open("wb") as lock:
            try:
                if sys.platform == "win32":
                    import msvcrt

                    msvcrt.locking(lock.fileno(), msvcrt.LK_NBLCK, 1)
                else:
                    import fcntl

                    fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except (BlockingIOError, PermissionError):
                raise SetupError("The course is being installed in another window. Wait for that.") from None
            except OSError:
                pass  # Some network drives have no locks.
            yield

    def _create(self) -> None:
        self._write_record({"folder": ""})
        if self.folder.is_symlink():
            raise SetupError(f"{self.folder} links to an environment that cannot be used. Remove the link.")
        for entry in set(self.folder.iterdir()) - {self.record, self.lock}:
            if entry.is_dir() and not entry.is_symlink():
                shutil.rmtree(entry)
            else:
                entry.unlink()
        # sys.executable may be the one that was just deleted.
        python = getattr(sys, "_base_executable", sys.executable)
        if not self._run("Making a virtual environment in .venv", [python, "-Im", "venv", str(self.folder)]):
            if re.search("ensurepip|No module named", self._output()):
                raise SetupError(NO_VENV.format(*sys.version_info))
            raise self._failure()

    def _install(self, extra: str, before: dict[str, str]) -> None:
        print("Installing the course. This needs the internet, and takes a few minutes the first time.")
        pip = ["pip", "install", "--disable-pip-version-check", "--no-input", "--retries=2"]
        self._write_record({"folder": ""})
        try:
            done = self._run("Installing", self.command(*pip, "-e", f".[{extra}]" if extra else "."))
        finally:
            if PIP_WRITES not in self._output():
                self._write_record(before)
        if not done:
            offline = PIP_OFFLINE.search(self._output()) and PIP_WRITES not in self._output()
            raise NoNetwork(f"{NO_NETWORK}\nDetails are in {self.log}") if offline else self._failure()

    def _run(self, title: str, command: list[str]) -> bool:
        """Run a command with its output in the log, and one line of progress on the screen."""
        print(f"{title} ...", flush=True)
        variables = self.variables | {"PYTHONUNBUFFERED": "1", "PIP_QUIET": "0"}
        on_screen, started = sys.stdout.isatty(), time.monotonic()
        width = shutil.get_terminal_size().columns - 1
        with (
            self.log.open("wb") as log,
            subprocess.Popen(command, cwd=self.root, env=variables, stdout=log, stderr=log) as process,
        ):
            try:
                while _still_running(process, seconds=0.5 if on_screen else 10):
                    line = f"  {time.monotonic() - started:3.0f} s  {self._activity()}"[:width]
                    print(f"\r{line:{width}}" if on_screen else f"{line}\n", end="", flush=True)
            finally:
                process.kill()
                if on_screen:
                    print(f"\r{'':{width}}\r", end="", flush=True)
        return process.returncode == 0

    def _output(self) -> str:
        return self.log.read_text(encoding="utf-8", errors="replace") if self.log.exists() else ""

    def _activity(self) -> str:
        output = self._output()
        if PIP_WRITES in output:
            return "unpacking the packages, which is the longest part"
        packages = re.findall(r"^Collecting ([\w.-]+)", output, flags=re.MULTILINE | re.ASCII)
        return f"fetching package {len(packages)}: {packages[-1]}" if packages else ""

    def _failure(self) -> SetupError:
        ending = "\n".join(self._output().splitlines()[-12:])
        return SetupError(f"{ending}\n\nThe set-up failed, as shown above. All its output is in {self.log}")


def _still_running(process: subprocess.Popen[bytes], seconds: float) -> bool:
    try:
        process.wait(seconds)
    except subprocess.TimeoutExpired:
        return True
    return False
