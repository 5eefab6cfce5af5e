"""Run as a script, builds the wheel into dist/ and installs it. It reuses what ccache kept from the build in build/."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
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


def main() -> None:
    shutil.rmtree(DIST, ignore_errors=True)
    pip = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
    # Without isolation nanobind stays in one place, so a second build has nothing to compile.
    wheel = [*pip, "wheel", "--no-deps", "--no-build-isolation", "--wheel-dir", str(DIST), str(ROOT)]
    subprocess.run(wheel, env=build_environment(ROOT), check=True)
    subprocess.run([*pip, "install", "--force-reinstall", *map(str, DIST.glob("*.whl"))], check=True)


if __name__ == "__main__":
    main()
