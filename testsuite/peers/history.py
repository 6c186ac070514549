"""Works out data/history from the shared material.

Run it to write those files again; test_import.py holds them to it.
"""
import csv
import json
import re
import tempfile
from collections import defaultdict

from change_requests import NAMES, write_documents
from support import ROOT, json_lines, shared, stk

PDF = "standards/originals/ts_15101004v170000p.pdf"
CLAUSE = r"27\.22(?:\.\d+)+"
BIP = [f"27.22.4.{number}" for number in range(27, 32)] + ["27.22.7.10", "27.22.7.11"]
# What a title without a clause may call a family, beside the name of its command.
OTHER_NAMES = {r"\bBIP\b|Bearer Independent": BIP, "EPS PDN": ["27.22.10"], r"\bPLI\b": ["27.22.4.15"],
               "SMS-PP data download": ["27.22.5.1"], "SMS-CB data download": ["27.22.5.2"]}


def clauses_by_name():
    families = json.loads((ROOT / "data/import/outline.json").read_text(encoding="utf-8"))["families"]
    names = {r"\b" + family.replace("-", " ?") + r"\b": [clause] for clause, family in families.items()
             if clause.startswith("27.22.4.") or clause == "27.22.8"}
    return {**names, **OTHER_NAMES}


def numbers_in(text):
    found = re.search(r"seq[a-z.]*[ _]*((?:\d+[._]\d+ ?[AB]?|,| |&|/|and|to|seq\.?)+)", text, re.IGNORECASE)
    numbers = []
    for before, group, number in re.findall(r"(to\D*)?(\d+)[._](\d+)", found[1] if found else ""):
        first = int(numbers[-1].split(".")[1]) + 1 if before and numbers else int(number)
        numbers += [f"{group}.{each}" for each in range(first, int(number) + 1)]
    return numbers


def tests_named(title, names):
    """Each as a clause, or as a clause, a slash and a sequence's number."""
    clauses, texts = re.findall(CLAUSE, title), re.split(CLAUSE, title)[1:]
    if not clauses:
        clauses = [clause for name, own in names.items() if re.search(name, title, re.IGNORECASE)
                   for clause in own]
        texts = [title] * len(clauses)
    return list(dict.fromkeys(f"{clause}/{number}".rstrip("/") for clause, text in zip(clauses, texts)
                              for number in numbers_in(text) or [""]))


def changes():
    with shared("standards/ts31124-v17.5.0-change-history.tsv").open(encoding="utf-8") as table:
        rows = list(csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE))
    names = clauses_by_name()
    found = ({"cr": row["cr"], "version": row["new_version"], "names": tests_named(row["subject"], names)}
             for row in rows if row["cr"].isdigit())
    return [change for change in found if change["names"]]


def import_sources(folder):
    """The folders of what the adapted and the published sequences follow, each with its lines of output."""
    inputs = {"sibling": shared(PDF), **dict(zip(NAMES, write_documents(folder)))}
    return {name: json_lines(stk("seq", "import", path, "--output", f"{folder}/{name}"))
            for name, path in inputs.items()}


def follows(diff, name):
    if name == "sibling":
        return diff.get("provenance") == "adapted" and "51.010-4" in diff["source"]
    return diff.get("provenance") == "published" and "31.124" in diff["source"]


def step_numbers(folder):
    """By family, id and kind of step, the numbers in order; empty where the source has none."""
    families = defaultdict(dict)
    for name in ("sibling", *NAMES):
        for diff in json_lines(stk("seq", "diff", f"{folder}/{name}")):
            # TS 51.010-4 has other subjects under these numbers.
            if not follows(diff, name) or diff["id"].startswith("call-control/4."):
                continue
            numbers = {pair["built_in_step"]: pair.get("source_step", "") for pair in diff["pairs"]}
            kinds = defaultdict(list)
            for step, kind in enumerate(diff["built_in_steps"], 1):
                kinds[kind].append(numbers.get(step, ""))
            kinds = {kind: own for kind, own in kinds.items() if any(own)}
            if kinds:
                families[diff["id"].split("/")[0]].setdefault(diff["built_in"], kinds)
    return families


def lines(opening, items, closing):
    return opening + "\n" + ",\n".join(f"  {item}" for item in items) + "\n" + closing + "\n"


if __name__ == "__main__":
    (ROOT / "data/history/changes.json").write_text(lines("[", map(json.dumps, changes()), "]"))
    with tempfile.TemporaryDirectory() as temporary:
        import_sources(temporary)
        for family, tests in step_numbers(temporary).items():
            (ROOT / f"data/history/steps/{family}.json").write_text(
                lines("{", (f'"{test}": {json.dumps(kinds)}' for test, kinds in tests.items()), "}"))
