"""`start.py`, with no network. The environments are real; pip is a stand-in but for one test."""

import ast
import os
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tools import commands
from tools.environment import Environment, SetupError

ROOT = Path(__file__).parent.parent
FAKE_PIP = """
import os, pathlib, sys

with open("pip-calls", "a", encoding="utf-8") as calls:
    print(sys.argv[-1], file=calls)
trouble = os.environ.get("TROUBLE")
if trouble == "offline":
    sys.exit("WARNING: Retrying after connection broken by 'NewConnectionError'")
print("Installing collected packages: mcdm-teach")
pathlib.Path(__file__).with_name("mcdm_teach.py").touch()
if trouble == "disk full":
    sys.exit("ERROR: No space left on device")
"""


class QuickEnvironment(Environment):
    def _run(self, title, command):
        if "venv" not in command:
            return super()._run(title, command)
        made = super()._run(title, [*command, "--without-pip"])
        (self.packages / "pip.py").write_text(FAKE_PIP, encoding="utf-8")
        return made

    @property
    def packages(self):
        return next(self.folder.rglob("site-packages"))


@pytest.fixture
def checkout(tmp_path):
    folder = tmp_path / "my cöurse"
    shutil.copytree(ROOT / "tools", folder / "tools")
    for name in ("start.py", "pyproject.toml"):
        shutil.copy(ROOT / name, folder)
    return folder


def prepare(checkout, extra="", trouble=""):
    environment = QuickEnvironment(checkout)
    environment.variables["TROUBLE"] = trouble
    environment.prepare(extra)
    return environment


def installs(checkout):
    return (checkout / "pip-calls").read_text(encoding="utf-8").split()


def change_dependencies(checkout):
    (checkout / "pyproject.toml").write_text("# changed", encoding="utf-8")


def test_first_run_shows_progress_and_second_installs_nothing(checkout, capsys):
    prepare(checkout)
    assert "Installing" in capsys.readouterr().out
    prepare(checkout)
    assert capsys.readouterr().out == ""
    assert installs(checkout) == ["."]


def test_extras_are_added_once_and_kept_through_an_update(checkout):
    for extra in ("", "instructor", "", "test", "instructor"):
        prepare(checkout, extra)
    change_dependencies(checkout)
    prepare(checkout)
    assert installs(checkout) == [".", ".[instructor]", ".[test]", ".[test]"]


def test_install_that_stopped_halfway_is_made_anew(checkout):
    leftover = prepare(checkout).packages / "half_a_package.py"
    leftover.touch()
    with pytest.raises(SetupError, match="No space left on device"):
        prepare(checkout, "test", trouble="disk full")
    prepare(checkout)
    assert installs(checkout) == [".", ".[test]", "."]
    assert not leftover.exists()


def test_moved_folder_is_installed_again(checkout):
    prepare(checkout)
    moved = checkout.rename(checkout.with_name("moved"))
    prepare(moved)
    assert installs(moved) == [".", "."]


@pytest.mark.parametrize(
    "damage", [lambda env: env.python.unlink(), lambda env: env.record.write_bytes(b"{")]
)
def test_damaged_environment_is_made_anew(checkout, damage):
    damage(prepare(checkout))
    prepare(checkout)
    assert installs(checkout) == [".", "."]


def test_users_own_environment_keeps_its_packages(checkout):
    environment = prepare(checkout)
    environment.record.unlink()
    (environment.packages / "theirs.py").touch()
    assert (prepare(checkout).packages / "theirs.py").exists()


def test_working_install_survives_being_offline(checkout, capsys):
    prepare(checkout)
    with pytest.raises(SetupError, match="no internet connection"):
        prepare(checkout, "instructor", trouble="offline")
    change_dependencies(checkout)
    prepare(checkout, trouble="offline")
    assert "those installed will be used" in capsys.readouterr().out
    prepare(checkout)
    assert installs(checkout) == [".", ".[instructor]", ".", "."]


def test_second_start_leaves_a_running_install_alone(checkout):
    with Environment(checkout)._alone(), pytest.raises(SetupError, match="another window"):
        prepare(checkout)


def test_missing_venv_module_gets_a_plain_message(checkout):
    class DebianEnvironment(Environment):
        def _run(self, title, command):
            return super()._run(title, [sys.executable, "-c", "exit('ensurepip is not available')"])

    with pytest.raises(SetupError, match=r"apt install python3\.\d+-venv"):
        DebianEnvironment(checkout).prepare("")


def test_no_network_gets_a_plain_message_from_real_pip(checkout):
    no_index = {"PIP_NO_INDEX": "1", "PIP_FIND_LINKS": str(checkout), "PIP_CONFIG_FILE": os.devnull}
    # With -S, nothing but the standard library can be imported.
    command = [sys.executable, "-S", checkout / "start.py"]
    done = subprocess.run(command, env=os.environ | no_index, capture_output=True)
    assert done.returncode == 1
    assert b"no internet connection" in done.stderr
    assert b"Traceback" not in done.stderr


def test_old_python_gets_a_plain_message(monkeypatch):
    syntax = ast.walk(ast.parse((ROOT / "start.py").read_text(encoding="utf-8")))
    unknown_to_python_2 = (ast.JoinedStr, ast.AnnAssign, ast.NamedExpr, ast.Starred, ast.arg)
    assert not any(isinstance(node, unknown_to_python_2) for node in syntax)
    with monkeypatch.context() as patch, pytest.raises(SystemExit, match=r"needs Python 3\.11 or newer"):
        patch.setattr(sys, "version_info", (3, 10, 13))
        runpy.run_path(str(ROOT / "start.py"), run_name="__main__")


@pytest.mark.parametrize(
    ("arguments", "extra", "module"),
    [
        ([], "", ["mcdm_teach", "lab", str(commands.ROOT)]),
        (["--port", "9000"], "", ["mcdm_teach", "lab", str(commands.ROOT), "--port", "9000"]),
        (
            ["lecture", "--no-browser"],
            "instructor",
            ["mcdm_teach", "lab", str(commands.ROOT), "--no-browser"],
        ),
        (
            ["grade", "in.zip", "--out", "a b"],
            "instructor",
            ["mcdm_teach", "grade", "in.zip", "--out", "a b"],
        ),
    ],
)
def test_each_command_gets_its_extra_and_its_options(monkeypatch, arguments, extra, module):
    seen = []
    monkeypatch.setattr(Environment, "prepare", lambda _, extra: seen.append(extra))
    monkeypatch.setattr(commands, "hand_over", lambda _, module: seen.append(module))
    commands.main(arguments, usage="")
    assert seen == [extra, module]


def test_mistyped_command_shows_the_usage(capsys):
    assert commands.main(["tset"], usage="the usage") == 2
    assert 'no command "tset".\n\nthe usage' in capsys.readouterr().err


def test_one_failed_check_fails_the_run_and_the_rest_still_run(checkout, capfd):
    environment = prepare(checkout)
    assert commands.run_checks(environment, [["platform"]]) == 0
    assert commands.run_checks(environment, [["no_such_linter"], ["calendar", "1999"]]) == 1
    output = capfd.readouterr().out
    assert "January" in output
    assert output.splitlines()[-1] == "FAILED: no_such_linter"
