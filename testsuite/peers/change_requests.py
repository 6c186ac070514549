"""The change requests to TS 31.124, which the shared material has as text, as paragraphs and tables again."""
import re
import runpy
from pathlib import Path
from types import SimpleNamespace

from support import ROOT, shared

documents = SimpleNamespace(**runpy.run_path(str(ROOT / "testsuite/fixtures/import/documents.py")))
NAMES = ("bip", "send-ss", "open-channel-e-utran", "call-control-eps-pdn")
STEP = re.compile(r"(\d+[a-z]?|)\|")
AFTER_STEPS = re.compile(r"Expected [sS]equence|27\.22|\[\.\.|Step\|")


def cells_of(text):
    """The text has a line break both inside a cell and, before a comment, between two."""
    cells = text.split("|")
    if len(cells) == 3:
        cells[2:] = re.split(r"\n(?=\[|For default)", cells[2], maxsplit=1)
    return [cell.strip() for cell in cells[:3] + [" ".join(cells[3:])]]


def ends_steps(lines, at):
    return AFTER_STEPS.match(lines[at]) or any(line.startswith("Logically") for line in lines[at + 1:at + 2])


def take_steps(lines, at):
    rows = []
    while at < len(lines) and not ends_steps(lines, at):
        if STEP.match(lines[at]):
            rows.append(lines[at])
        else:
            rows[-1] += "\n" + lines[at]
        at += 1
    return [cells_of(row) for row in rows], at


def blocks_of(name):
    text = shared(f"standards/ts31124-cr-{name}.txt").read_text(encoding="utf-8")
    text = text.replace("|Step|Direction", "\nStep|Direction")
    text = re.sub(r"(?m)^(27\.22[\w.]*) *\n(?=[A-Z])", "\\1\t", text)
    lines = [line for line in text.replace("->", "→").split("\n") if line.strip()]
    blocks, at = [], 0
    while at < len(lines):
        line, at = lines[at], at + 1
        if line.startswith("Step|"):
            rows, at = take_steps(lines, at)
            blocks.append([cells_of(line)] + rows)
        elif re.match(r"(BER-TLV:*|Coding:?|)\s*\|\s*(\w\w|Note ?\d|\.\.+)\s*(\||$)", line):
            if isinstance(blocks[-1], str):
                blocks.append([])
            blocks[-1].append(line.split("|"))
        elif re.fullmatch(r"\w+\|.*\|O_\w+", line):
            blocks.append(line.replace("|", "\t"))
        else:
            blocks += filter(str.strip, line.split("|"))
    return blocks


def write_documents(folder, plain=False):
    paths = [Path(folder) / f"{name}.docx" for name in NAMES]
    for name, path in zip(NAMES, paths):
        documents.write_docx(path, blocks_of(name), plain)
    return paths
