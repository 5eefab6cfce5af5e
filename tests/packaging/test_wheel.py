import json
import os
import re
import shutil
import subprocess
import sys
import venv
from pathlib import Path
from zipfile import ZipFile

import pytest
from build_wheel import DIST, ROOT, build_environment

# Those of the manylinux list that anything here may use.
SYSTEM_LIBRARIES = r"(ld-linux-[\w-]+|lib(c|m|dl|rt|pthread|gcc_s|stdc\+\+|z))\.so[.\d]+"
SOLVE = "import halftruth; print(halftruth.parse('x & x = 1/2').solve()['x'], halftruth.__file__)"


def output(*command, **options):
    return subprocess.run(list(map(str, command)), check=True, stdout=subprocess.PIPE, text=True, **options).stdout


def install(folder, requirement, environment=None):
    """Into a new virtual environment. It borrows this one's pip, which saves installing another."""
    venv.create(folder, symlinks=True)
    pip = (sys.executable, "-m", "pip", "--python", folder / "bin" / "python", "--disable-pip-version-check")
    output(*pip, "install", "--quiet", requirement, env=environment, cwd=folder)
    return folder


def use(folder, program, *arguments, text=None):
    """As a user with nothing else on the machine would."""
    return output(folder / "bin" / program, *arguments, input=text, cwd=folder, env={"PATH": "/nonexistent"})


def assert_solves(folder):
    value, module = use(folder, "python", "-c", SOLVE).split(maxsplit=1)
    assert value == "3/4"
    assert module.startswith(str(folder))
    assert use(folder, "halftruth", "-", text="x & x = 1/2\n") == "SAT\nx = 3/4\n"


@pytest.fixture(scope="module")
def wheel():
    wheels = list(DIST.glob("halftruth-*.whl"))
    assert len(wheels) == 1, "run `make wheel` first"
    return wheels[0]


@pytest.fixture(scope="module")
def installed(wheel, tmp_path_factory):
    return install(tmp_path_factory.mktemp("environment"), f"{wheel}[yices]")


def test_the_wheel_solves_a_problem(installed, wheel):
    assert_solves(installed)
    assert wheel.name.split("-")[1] in use(installed, "halftruth", "--version").split()


def test_an_engine_from_an_extra_is_found(installed):
    program = (
        "import halftruth as h; print(h.engines()['yices'].place, h.parse('x = 1', engine='yices').solve().status)"
    )
    assert use(installed, "python", "-c", program) == f"{installed}/bin/yices-smt2 SAT\n"
    assert json.loads(use(installed, "halftruth", "--engine=yices", "--json", "-", text="x < 0\n"))["status"] == "unsat"


@pytest.mark.parametrize(("module", "extra"), [("cluster", "cluster"), ("plotting", "plot")])
def test_a_missing_extra_is_named(installed, module, extra):
    program = f"try: import halftruth.{module}\nexcept ImportError as error: print(error)"
    assert f"halftruth[{extra}]" in use(installed, "python", "-c", program)


def test_the_wheel_and_its_source_archive_suit_an_index(wheel):
    assert re.search(r"-manylinux_\d+_\d+_\w+(\.manylinux\w+)*\.whl$", wheel.name)
    assert (DIST / f"halftruth-{wheel.name.split('-')[1]}.tar.gz").is_file()
    with ZipFile(wheel) as archive:
        [metadata] = [archive.read(name).decode() for name in archive.namelist() if name.endswith("/METADATA")]
    assert "import halftruth" in metadata
    assert re.findall(r"\]\((?!https://)[^)]*\)", metadata) == [], "an index cannot follow relative links"


def test_only_manylinux_libraries_are_loaded_from_the_system(installed):
    [module] = installed.rglob("halftruth/_native*.so")
    programs = [path for path in (installed / "bin").glob("halftruth*") if "(NEEDED)" in output("readelf", "-d", path)]
    loaded = {Path(path).resolve() for path in re.findall(r"=> (\S+)", output("ldd", module, *programs))}
    carried = {path for path in loaded if path.is_relative_to(installed.resolve())}
    assert {path.name.partition("-")[0] for path in carried} >= {"libgmp", "libmpfr"}
    assert [path for path in loaded - carried if not re.fullmatch(SYSTEM_LIBRARIES, path.name)] == []


def test_the_wheel_carries_types_and_licences_and_no_headers(wheel):
    names = {name.rpartition("/")[2] for name in ZipFile(wheel).namelist()}
    assert names >= {"py.typed", "_native.pyi", "LICENSE", "NOTICE", "LGPL-3.0.txt", "GPL-3.0.txt", "nanobind.txt"}
    assert not [name for name in names if name.endswith((".hpp", ".h", ".a", ".cmake"))]


@pytest.mark.slow
def test_pip_installs_from_git(tmp_path):
    if not (ROOT / ".git").exists() or not shutil.which("git"):
        pytest.skip("this is not a git checkout")
    environment = {**build_environment(tmp_path), "TMPDIR": os.fspath(tmp_path)}
    assert_solves(install(tmp_path / "environment", f"git+{ROOT.as_uri()}", environment))
