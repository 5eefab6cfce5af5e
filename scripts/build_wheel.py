"""Builds a source archive, and from that a manylinux wheel, into dist/. With --install it also installs the wheel.

It reuses what ccache kept from the build in build/.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
DIST = ROOT / "dist"
SHARED_SETTING = re.compile(
    r"^(CMAKE_(?:C|CXX)_(?:COMPILER|COMPILER_LAUNCHER|FLAGS|FLAGS_RELEASE)|CMAKE_UNITY_BUILD\w*|HALFTRUTH_WERROR):(?!INTERNAL)\w+=(.*)$",
    re.MULTILINE,
)


def build_environment(above_sources: Path) -> dict[str, str]:
    """With the settings of build/, and a build folder as deep as it, the compiler gets the same commands."""
    cache = ROOT / "build" / "CMakeCache.txt"
    settings = dict(SHARED_SETTING.findall(cache.read_text())) if cache.exists() else {}
    if settings:
        settings.setdefault("CMAKE_UNITY_BUILD", "OFF")
    return {
        **os.environ,
        "CCACHE_BASEDIR": str(above_sources),
        "SKBUILD_BUILD_DIR": "build-wheel",
        "SKBUILD_CMAKE_DEFINE": ";".join(f"{name}={value}" for name, value in settings.items()),
    }


def carry_libraries(wheel: Path, folder: Path) -> None:
    """Writes a copy with the libraries that manylinux does not promise, under the oldest tag that it qualifies for."""
    # auditwheel runs patchelf, which is installed beside this interpreter.
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", os.defpath)])
    command = [sys.executable, "-m", "auditwheel", "repair", "--plat=auto", f"--wheel-dir={folder}", str(wheel)]
    subprocess.run(command, env={**os.environ, "PATH": path}, check=True)


def main() -> None:
    shutil.rmtree(DIST, ignore_errors=True)
    pip = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
    archive = "import sys, scikit_build_core.build as backend; backend.build_sdist(sys.argv[1])"
    subprocess.run([sys.executable, "-c", archive, str(DIST)], cwd=ROOT, check=True)
    with tempfile.TemporaryDirectory(prefix="halftruth-wheel-") as scratch:
        # Building from the archive shows that it is complete.
        subprocess.run(["tar", "-xf", *DIST.glob("*.tar.gz"), "-C", scratch], check=True)
        [sources] = Path(scratch).iterdir()
        # Without isolation nanobind stays in one place, so ccache knows it the next time.
        wheel = [*pip, "wheel", "--no-deps", "--no-build-isolation", "--wheel-dir", scratch, str(sources)]
        subprocess.run(wheel, env=build_environment(sources), check=True)
        carry_libraries(next(Path(scratch).glob("*.whl")), DIST)
    if "--install" in sys.argv:
        subprocess.run([*pip, "install", "--force-reinstall", *map(str, DIST.glob("*.whl"))], check=True)


if __name__ == "__main__":
    main()
