"""Runs every snippet of the README and the manual, each page in a scratch folder that stands in for the checkout."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import warnings
from pathlib import Path

import halftruth
import pytest
from snippets import PAGES, ROOT, commands_of, matches, snippets_of

PROGRAM = Path(os.environ.get("HALFTRUTH", ROOT / "build" / "halftruth")).resolve()
SNIPPETS = [snippet for page in PAGES for snippet in snippets_of(page)]
ENVIRONMENT = {
    **os.environ,
    "PATH": os.pathsep.join([str(PROGRAM.parent), str(Path(sys.executable).parent), os.environ["PATH"]]),
    "PYTHONPATH": os.pathsep.join([str(ROOT / "bench"), os.environ.get("PYTHONPATH", "")]),
    "MPLBACKEND": "agg",
}


def run(command, folder):
    return subprocess.run(
        command, cwd=folder, env=ENVIRONMENT, input="", stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    )


def succeed(command, folder):
    result = run(command, folder)
    assert result.returncode == 0, result.stdout


def check_make(words, _folder):
    for target in [word for word in words[1:] if "=" not in word and not word.startswith("-")] or ["all"]:
        assert re.search(rf"(?m)^([\w-]+ )*{target}( [\w-]+)*:", (ROOT / "Makefile").read_text()), target


def check_pip(words, _folder):
    for extras in re.findall(r"\[(.*?)\]", " ".join(words)):
        for extra in extras.split(","):
            assert f"\n{extra} = [" in (ROOT / "pyproject.toml").read_text(), extra


def check_cmake(words, _folder):
    for preset in re.findall(r"--preset[ =](\S+)", " ".join(words)):
        assert f'"name": "{preset}"' in (ROOT / "CMakePresets.json").read_text(), preset
    build_files = "".join(
        path.read_text() for glob in ("CMakeLists.txt", "*/CMakeLists.txt", "cmake/*") for path in ROOT.glob(glob)
    )
    for option in re.findall(r"-D(HALFTRUTH_\w+)", " ".join(words)):
        assert option in build_files, option


def check_benchmark(words, folder):
    parse = "import sys; from harness.__main__ import make_parser; make_parser().parse_intermixed_args(sys.argv[1:])"
    succeed([sys.executable, "-c", parse, *words[2:]], folder)


#: Commands that build, install or take long are not run: what they name must exist.
NOT_RUN = {
    r"make\b": check_make,
    r"(python3? -m )?pip\b": check_pip,
    r"(cmake|ctest|cpack)\b": check_cmake,
    r"python3? bench/run\.py": check_benchmark,
}


def check_console(snippet, folder):
    for command, shown in commands_of(snippet.text):
        unprivileged = command.removeprefix("sudo ")
        if check := next((check for start, check in NOT_RUN.items() if re.match(start, unprivileged)), None):
            check(shlex.split(unprivileged, comments=True), folder)
            continue
        assert unprivileged == command, "a snippet that is run must not need root"
        result = run(["bash", "-c", command], folder)
        assert matches(shown, result.stdout), f"$ {command}\n{result.stdout}"
        assert shown or result.returncode == 0, command


def check_problem(snippet, _folder):
    with warnings.catch_warnings():
        warnings.simplefilter("error", halftruth.InputWarning)
        halftruth.parse(snippet.text)


def check_python(snippet, folder):
    (folder / "snippet.py").write_text(snippet.text)
    succeed([sys.executable, "snippet.py"], folder)


def check_compiled(snippet, folder):
    source = f"snippet.{snippet.language}"
    (folder / source).write_text(snippet.text)
    compiler = ["c++", "-std=c++20"] if snippet.language == "cpp" else ["cc", "-std=c99"]
    linking = [f"-L{PROGRAM.parent}", f"-Wl,-rpath,{PROGRAM.parent}", "-lhalftruth"]
    succeed([*compiler, "-Wall", "-Werror", f"-I{ROOT / 'include'}", source, "-o", "snippet", *linking], folder)
    succeed(["./snippet"], folder)


CHECKS = {
    "console": check_console,
    "fz": check_problem,
    "python": check_python,
    "cpp": check_compiled,
    "c": check_compiled,
    "json": lambda snippet, _folder: json.loads(snippet.text),
}


@pytest.fixture(scope="module")
def folders(tmp_path_factory):
    made = {page: tmp_path_factory.mktemp(page.stem) for page in PAGES}
    for folder in made.values():
        shutil.copytree(ROOT / "examples", folder / "examples")
        (folder / "build").symlink_to(PROGRAM.parent)
    return made


@pytest.mark.parametrize("snippet", [snippet for snippet in SNIPPETS if snippet.language in CHECKS], ids=str)
def test_snippet(snippet, folders):
    CHECKS[snippet.language](snippet, folders[snippet.page])


@pytest.mark.parametrize(
    "page", sorted({s.page for s in SNIPPETS if s.language == "pycon"}), ids=lambda page: page.name
)
def test_python_session(page, folders):
    (folders[page] / "session.txt").write_text("\n".join(s.text for s in snippets_of(page) if s.language == "pycon"))
    succeed([sys.executable, "-m", "doctest", "-o", "ELLIPSIS", "session.txt"], folders[page])


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_no_snippet_is_overlooked_and_no_link_is_dead(page):
    text, snippets = page.read_text(encoding="utf-8"), snippets_of(page)
    assert len(re.findall(r"(?m)^ *```", text)) == 2 * len(snippets)
    assert [str(s) for s in snippets if s.language not in (*CHECKS, "pycon", "text")] == []
    links = re.findall(r"\]\((?!\w+:|#)([^)#\s]+)", re.sub(r"(?s)```.*?```|`[^`]*`", "", text))
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_output_must_match_line_by_line():
    assert matches(["SAT", "...", "y = 1"], "SAT\nx = 0\ny = 1\n")
    assert not matches(["SAT"], "UNSAT\n")
    assert not matches(["SAT"], "SAT\nx = 0\n")
    assert not matches([], "error\n")
