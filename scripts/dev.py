"""Set up a checkout and run a task in it, with nothing but the standard library.

python3 scripts/dev.py run|setup|test|lint|bench|lowest|docs|lock [ARGUMENTS FOR THE TASK]
"""

from __future__ import annotations

import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
OLDEST_PYTHON = (3, 11)

# Each lock holds the product's packages too, so any one of them is enough to run it.
LOCKS = {
    "run": [],
    "dev": ["--extra", "dev"],
    "bench": ["--extra", "bench"],
    "lowest": ["--resolution", "lowest-direct"],
}
TASKS = {
    "setup": ("run", []),
    "run": ("run", [["plff", "compute", "--year", "2025", "--example"]]),
    "test": ("dev", [["pytest", "-n", "auto"]]),
    "lint": ("dev", [["ruff", "check"], ["ruff", "format", "--check"], ["mypy"], ["lint-imports"]]),
    "docs": ("dev", [["python", "scripts/reference.py"]]),
    "lowest": ("lowest", [["python", "scripts/years_work.py"]]),
    "bench": ("bench", [["python", "-m", "tests.benchmarks.run"]]),
}
SUBSETTER = "libharfbuzz-subset0"  # it makes the PDF sooner, but older releases of Debian and Ubuntu lack it
PANGO = {
    "apt-get": ["install", "-y", "libpango-1.0-0", "libpangoft2-1.0-0"],
    "dnf": ["install", "-y", "pango"],
    "apk": ["add", "pango"],
    "pacman": ["-S", "--noconfirm", "pango"],
    "brew": ["install", "pango"],
}


def say(words: str) -> None:
    print(words, file=sys.stderr, flush=True)


def call(*command: str | Path) -> None:
    if code := subprocess.call(command, cwd=ROOT):
        sys.exit(code)


def succeeds(*command: str | Path) -> bool:
    return subprocess.call(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) == 0


def install(lock_name: str) -> Path:
    """Bring a virtual environment up to date with a lock, unless it already is. Gives its folder of programs."""
    venv = ROOT / (".venv-lowest" if lock_name == "lowest" else ".venv")
    programs = venv / ("Scripts" if os.name == "nt" else "bin")
    lock = ROOT / "requirements" / f"{lock_name}.txt"
    stamp = venv / f"{lock_name}.installed"
    wanted = hashlib.sha256(lock.read_bytes() + (ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    if stamp.exists() and stamp.read_text() == wanted:
        return programs
    say(f"Setting up {venv.name} from requirements/{lock.name}. The first time, this takes a minute or two.")
    has_pip = (venv / "pyvenv.cfg").exists() and shutil.which("pip", path=programs)
    if not has_pip and subprocess.call([sys.executable, "-m", "venv", venv]):
        sys.exit("Python could not make a virtual environment. On Debian or Ubuntu: sudo apt-get install python3-venv")
    pip = [str(programs / "python"), "-m", "pip", "install", "--disable-pip-version-check"]
    fetch(*pip, "--no-deps", "--require-hashes", "-r", lock)
    say("  installing plff itself")
    call(*pip, "--quiet", "--no-deps", "--no-build-isolation", "--editable", ROOT)
    stamp.write_text(wanted)
    return programs


def fetch(*command: str | Path) -> None:
    """Run pip, with a line for each package in place of its own long account. Its errors are left as they are."""
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True, errors="replace") as pip:
        for line in pip.stdout or ():
            if line.startswith("Collecting "):
                say(f"  fetching {line.split()[1]}")
            elif line.startswith("Installing collected"):
                say("  unpacking them")
    if pip.returncode:
        sys.exit(pip.returncode)


def install_pango(programs: Path) -> None:
    """Install Pango if it is missing and we may; otherwise print the line that does."""
    if succeeds(programs / "python", "-c", "import weasyprint"):
        return
    manager = next((name for name in PANGO if shutil.which(name)), None)
    if manager is None or os.name == "nt":
        print("The PDF needs Pango, which is missing. See docs/install.md.", file=sys.stderr)
        return
    line = [manager, *PANGO[manager]]
    sudo = [] if manager == "brew" or os.geteuid() == 0 else ["sudo", "-n"]
    if not sudo or (shutil.which("sudo") and succeeds(*sudo, "true")):
        say("Installing Pango, which the PDF needs.")
        if manager == "apt-get":
            subprocess.call([*sudo, manager, "update", "-qq"])
            if succeeds("apt-cache", "show", SUBSETTER):
                line.append(SUBSETTER)
        if subprocess.call([*sudo, *line]) == 0:
            return
    print("The PDF needs Pango, which is missing. Install it with:\n ", *sudo[:1], *line, file=sys.stderr)


def write_locks() -> None:
    if not shutil.which("uv"):
        sys.exit("Locking needs uv: pip install uv")
    for name, extra in LOCKS.items():
        flags = ["--quiet", "--universal", "--generate-hashes", "--no-header", "--python-version", "3.11"]
        sources = ["pyproject.toml", "requirements/build.in"]
        shared = [] if name in ("run", "lowest") else ["--constraints", "requirements/run.txt"]
        call("uv", "pip", "compile", *sources, *extra, *shared, *flags, "-o", f"requirements/{name}.txt")


def main() -> None:
    task = sys.argv[1] if len(sys.argv) > 1 else ""
    if sys.version_info < OLDEST_PYTHON:
        sys.exit("plff needs Python 3.11 or newer. Name one like this: make run PYTHON=python3.11")
    if task == "lock":
        write_locks()
        return
    if task not in TASKS:
        sys.exit(__doc__)
    lock_name, commands = TASKS[task]
    programs = install(lock_name)
    succeeds(programs / "python", "-m", "compileall", "-q", ROOT / "plff_cli")  # as pip does for an installed package
    if task not in ("lint", "docs"):
        install_pango(programs)
    for program, *arguments in commands:
        say(f"Running {' '.join([program, *arguments])}")
        call(programs / program, *arguments, *sys.argv[2:])


if __name__ == "__main__":
    main()
