"""`make wheel-check`: builds the wheel, installs it outside the checkout, and uses it.

The dependencies are borrowed from this environment, which keeps it to about a minute.
"""

import os
import shutil
import site
import subprocess
import sys
import tempfile
import venv
import zipfile
from pathlib import Path

HERE = Path(__file__).parent
ROOT = HERE.parent.parent
PACKAGES = ("interlocking", "simulator", "station_configs")
PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]


def build(folder):
    subprocess.run([*PIP, "wheel", "--no-deps", "--wheel-dir", folder, ROOT], check=True)
    [wheel] = folder.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        packed = {name for name in archive.namelist() if ".dist-info/" not in name}
    files = (path for package in PACKAGES for path in (ROOT / package).rglob("*"))
    wanted = {
        path.relative_to(ROOT).as_posix()
        for path in files
        if path.is_file() and "__pycache__" not in path.parts and not path.name.startswith(".")
    }
    if packed != wanted:
        sys.exit(f"the wheel and the packages differ in: {', '.join(sorted(packed ^ wanted))}")
    return wheel


def install(wheel, folder):
    venv.create(folder, symlinks=True)
    python = folder / "bin" / "python"
    subprocess.run([*PIP, "--python", python, "install", "--no-deps", wheel], check=True)
    # The .pth files of these folders are not read, so the editable checkout stays out of sight.
    [packages] = folder.glob("lib/python*/site-packages")
    (packages / "borrowed.pth").write_text("\n".join(site.getsitepackages()), encoding="utf-8")
    subprocess.run(["chmod", "-R", "a-w", folder], check=True)
    return python


def unprivileged(python, home):
    """What to put before a command, so that it cannot write to a read-only folder."""
    if os.geteuid():
        return []
    # Through `env`, since setpriv still has root's rights as it starts its own command.
    nobody = ["setpriv", "--reuid=65534", "--regid=65534", "--clear-groups", "env"]
    if not subprocess.run([*nobody, python, "-c", "import numba"], capture_output=True).returncode:
        os.chown(home, 65534, 65534)
        return nobody
    print("This Python is root's own, so the user is root without its privileges.", flush=True)
    return ["setpriv", "--bounding-set=-all", "--inh-caps=-all"]


def main():
    with tempfile.TemporaryDirectory(prefix="interlocking-wheel-") as place:
        folder, home = Path(place), Path(place, "home")
        folder.chmod(0o755)
        home.mkdir()
        python = install(build(folder), folder / "env")
        shutil.copytree(HERE, folder / "check", ignore=shutil.ignore_patterns("__*"))
        command = [*unprivileged(python, home), python, folder / "check" / "first_use.py"]
        environment = {"HOME": str(home), "PATH": os.defpath}
        sys.exit(subprocess.run(command, cwd=home, env=environment).returncode)


if __name__ == "__main__":
    main()
