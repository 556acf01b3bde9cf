"""``python start.py`` opens the workbook. ``python start.py test`` runs its tests.

Either one first installs what it needs into ``.venv``, unless that is already done.
"""

import hashlib
import os
import subprocess
import sys
import venv
from contextlib import suppress
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
COMMANDS = ("start", "build", "assign", "grade", "mark", "export", "example")


def install(extras: str) -> None:
    stamp = ENVIRONMENT / "installed.txt"
    # The folder is part of the stamp, since an editable install breaks when the checkout moves.
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    if PYTHON.exists() and stamp.exists() and stamp.read_text().startswith(wanted + extras):
        return
    print("Installing the workbook into .venv. This needs the network and takes a few minutes.", flush=True)
    if not PYTHON.exists() or subprocess.call([PYTHON, "-m", "pip", "--version"], stdout=subprocess.DEVNULL):
        try:
            venv.create(ENVIRONMENT, with_pip=True, clear=True, symlinks=os.name != "nt")
        except (OSError, subprocess.CalledProcessError) as error:
            sys.exit(f"Could not make .venv: {error}\nOn Debian or Ubuntu, install python3-venv first.")
    if subprocess.call([PYTHON, "-m", "pip", "install", "--quiet", "--editable", f".{extras}"], cwd=ROOT):
        sys.exit("The installation failed; pip says why above. Check the network, then run this again.")
    stamp.write_text(wanted + extras)


def run(*arguments: str) -> None:
    command = [str(PYTHON), "-m", *arguments]
    if os.name != "nt":
        os.execv(PYTHON, command)
    child = subprocess.Popen(command)
    while True:
        with suppress(KeyboardInterrupt):  # The child gets Ctrl+C too, and decides when to stop.
            sys.exit(child.wait())


def main(arguments: "list[str]") -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"The workbook needs Python 3.11 or later. This is {sys.version.split()[0]}.")
    if arguments[:1] == ["test"]:
        install("[test,lint]")
        os.chdir(ROOT)
        run("pytest", *(arguments[1:] or ["--numprocesses=auto", "--maxprocesses=4"]))
    install("")
    if arguments and arguments[0] in COMMANDS:
        run("epiworkbook", *arguments)
    if Path.cwd() != ROOT and all(word.startswith("-") or word.isdigit() for word in arguments):
        os.chdir(ROOT)  # With no folder named, the work folder is always the same one.
    run("epiworkbook", "start", *arguments)


if __name__ == "__main__":
    main(sys.argv[1:])
