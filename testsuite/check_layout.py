"""Holds the rules of doc/architecture.md: what each folder may use, and what lib/ may not do."""
import re
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
MAY_USE = {
    "base": [],
    "coding": ["base"],
    "cat": ["coding"],
    "ef": ["coding"],
    "ics": ["cat", "document"],
    "ota": ["cat", "ef"],
    "card": ["ota"],
    "event": ["cat"],
    "link": ["event", "card"],
    "trace": ["link"],
    "me": ["link"],
    "network": ["link"],
    "document": ["link"],
    "seq": ["ics", "network", "document"],
}
INCLUDE = r'#\s*include\s*(?:"|<(?=lib/|cmd/))([^">]+)'
OWN_FILES = "its own files"
PRINTS_OR_EXITS = {
    "stdout", "stderr", "printf", "__printf_chk", "vprintf", "puts", "putchar", "perror", "exit", "abort",
    "err", "errx", "warn", "warnx", "__assert_fail",
}


def reachable(folder: str) -> set[str]:
    return {folder}.union(*(reachable(used) for used in MAY_USE[folder]))


def wrong_includes() -> Iterator[str]:
    for path in sorted((ROOT / "lib").rglob("*.[ch]")):
        name = path.relative_to(ROOT)
        folder = name.parts[1]
        if folder not in MAY_USE:
            yield f"{name}: lib/{folder} is not in the layout"
            continue
        text = path.read_text(encoding="utf-8")
        for include in re.findall(INCLUDE, text):
            parts = include.split("/")
            if parts[0] != "lib" or ".." in parts or parts[1] not in reachable(folder):
                yield f"{name}: may not include {include}"
        if folder == "me" and ("lib/base/data.h" in text or "data_files" in text):
            yield f"{name}: the reference terminal may not read data/, where the sequences are"


def circles(root: Path) -> Iterator[str]:
    """In each folder, its subfolders, and its own files as one more part, must have an order."""
    uses: dict[Path, dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
    for path in sorted([*root.glob("lib/**/*.[ch]"), *root.glob("cmd/**/*.[ch]")]):
        own = (*path.relative_to(root).parent.parts, OWN_FILES)
        for include in re.findall(INCLUDE, path.read_text(encoding="utf-8")):
            other = (*Path(include).parent.parts, OWN_FILES)
            depth = next((i for i, (a, b) in enumerate(zip(own, other)) if a != b), None)
            if depth is not None:
                uses[Path(*own[:depth])][own[depth]].add(other[depth])
    for folder, parts in sorted(uses.items()):
        try:
            TopologicalSorter({part: sorted(used) for part, used in parts.items()}).prepare()
        except CycleError as error:
            yield f"{folder}: a circle: {' -> '.join(reversed(error.args[1]))}"


def wrong_symbols(archive: str) -> Iterator[str]:
    table = subprocess.run(["objdump", "-t", archive], check=True, capture_output=True, text=True).stdout
    member = ""
    for line in table.splitlines():
        words = line.split()
        if "file format" in line:
            member = words[0]
        elif "*UND*" in words and words[-1] in PRINTS_OR_EXITS:
            yield f"{member} lib/ never prints or exits, but uses {words[-1]}"
        elif re.search(r" O (\.bss|\.data(?!\.rel\.ro))", line) and "__compound_literal" not in line:
            yield f"{member} lib/ has no mutable globals, but has {words[-1]}"


def main(archive: str) -> int:
    checks = [list(wrong_includes()), list(circles(ROOT)), list(wrong_symbols(archive))]
    for faults in checks:
        print(*faults, sep="\n", end="\n" if faults else "")
    failed = sum(map(bool, checks))
    print(f"layout: {len(checks) - failed} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
