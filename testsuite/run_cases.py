"""Runs black-box cases: the .t files of testsuite/cli, and the `console` blocks of the manual.

    ## A title starts a case, which gets an empty folder of its own
    # a comment
    $ a command for bash, with stk on the PATH and $FIXTURES set
    > its next line
    a line of its standard output, in which ... stands for any text
    ...
    ! a line of its standard error
    ? its exit status, when that is not 0

A line that is only ... stands for any number of lines. In the manual, a page is one case, both outputs
are shown together, and the exit status is not checked.
"""
import os
import re
import signal
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

TIME_LIMIT = 300
SANITIZER_STATUS = 99
CASES_PER_PROCESSOR = 2  # Many wait on the real clock.


@dataclass
class Command:
    place: str
    script: str
    stdout: list[str] = field(default_factory=list)
    stderr: list[str] = field(default_factory=list)
    status: int = 0


@dataclass
class Case:
    title: str
    manual: bool
    commands: list[Command] = field(default_factory=list)


def read_cases(path: Path) -> list[Case]:
    manual = path.suffix == ".md"
    cases = [Case(path.name, manual)]
    active = not manual
    for number, line in enumerate(path.read_text(encoding="utf-8").split("\n"), 1):
        commands = cases[-1].commands
        if manual and line.startswith("```"):
            active = line == "```console"
        elif not active or (not manual and line.startswith("# ")):
            continue
        elif not manual and line.startswith("## "):
            cases.append(Case(line[3:], manual))
        elif line.startswith("$ "):
            commands.append(Command(f"{path}:{number}", line[2:]))
        elif not commands:
            if line:
                sys.exit(f"{path}:{number}: output without a command")
        elif (line == ">" or line.startswith("> ")) and not commands[-1].stdout:
            commands[-1].script += "\n" + line[2:]
        elif not manual and line.startswith("! "):
            commands[-1].stderr.append(line[2:])
        elif not manual and line.startswith("? "):
            commands[-1].status = int(line[2:])
        else:
            commands[-1].stdout.append(line)
    return [case for case in cases if case.commands]


def matches(expected: list[str], got: str) -> bool:
    wanted = "\n".join(expected).rstrip("\n")
    pattern = "".join(
        r"(?:.*\n)*?" if line == "..." else ".*".join(map(re.escape, line.split("..."))) + r"\n"
        for line in wanted.split("\n") if wanted)
    got = got.rstrip("\n")
    return re.fullmatch(pattern, got + "\n" if got else "") is not None


def run_command(command: Command, manual: bool, folder: str, environment: dict[str, str]) -> str:
    """Returns what went wrong, or nothing."""
    with subprocess.Popen(
            ["bash", "-o", "pipefail", "-c", command.script], cwd=folder, env=environment,
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, encoding="utf-8", errors="replace",
            stderr=subprocess.STDOUT if manual else subprocess.PIPE, start_new_session=True) as process:
        try:
            stdout, stderr = process.communicate(timeout=TIME_LIMIT)
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGKILL)
            return f"still running after {TIME_LIMIT} s"
    wrong = [
        f"--- expected {name}\n" + "\n".join(expected) + f"\n--- got\n{got[:4000]}"
        for name, expected, got in (("output", command.stdout, stdout),
                                    ("errors", command.stderr, stderr or ""))
        if not matches(expected, got)]
    if process.returncode not in ((0, 1, 2, 3) if manual else (command.status,)):
        wrong.append(f"--- exit status {process.returncode}, expected {command.status}")
    return "\n".join(wrong)


def run_case(case: Case, environment: dict[str, str]) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        for command in case.commands:
            wrong = run_command(command, case.manual, folder, environment | {"HOME": folder})
            if wrong:
                print(f"FAIL {command.place}: {case.title}\n$ {command.script}\n{wrong}\n", flush=True)
                return False
    return True


def main(program: str, *paths: str) -> int:
    here = Path(__file__).resolve().parent
    environment = os.environ | {
        # With this very Python, since a version manager's wrapper takes half a second to find it.
        "PATH": f"{Path(program).resolve().parent}:{Path(sys.executable).parent}:{os.environ['PATH']}",
        "FIXTURES": str(here / "fixtures"),
        "SOURCE": str(here.parent),
        "LC_ALL": "C.UTF-8",
        "ASAN_OPTIONS": f"exitcode={SANITIZER_STATUS}",
        "UBSAN_OPTIONS": f"exitcode={SANITIZER_STATUS}",
    }
    cases = [case for path in paths for case in read_cases(Path(path))]
    with ThreadPoolExecutor(CASES_PER_PROCESSOR * len(os.sched_getaffinity(0))) as pool:
        results = list(pool.map(lambda case: run_case(case, environment), cases))
    print(f"cases: {results.count(True)} passed, {results.count(False)} failed")
    return 0 if results and all(results) else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
