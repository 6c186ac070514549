"""The applicability tables against the text of the standards, read and evaluated here a second time."""
import json
import random
import re
import unittest

from support import json_lines, shared, stk

STATUS = {"N/A": 0, "O": 1, "M": 2}


def text_of(name):
    return shared(f"standards/{name}.txt").read_text(encoding="utf-8")


def plan(ics, *options):
    return json_lines(stk("ics", "eval", "-", *options, stdin=json.dumps(ics)))


def table_of_31117():
    text = text_of("ts31117-v19.0.0")
    return text[text.index("Table B.1: Applicability of tests"):text.index("\nO.1\t")]


def rows_of_31117():
    """ref -> [first release, condition from Rel-14 on]"""
    rows = {}
    for line in table_of_31117().split("\nNOTE")[0].split("\n"):
        heading = re.match(r"(10\.[\d.]+)\s(?!.*\tRel-)", line)
        row = re.match(r"\t?([\d.]+)\t[^\t]*\tRel-(\d+)\t[^\t]*\t([^\t]*)", line)
        more = re.search(r"\t(C\d{3}[^\t]*)\t", line)
        if heading:
            clause = heading[1]
        elif row:
            last = rows[f"{clause}/{row[1]}"] = [int(row[2]), row[3]]
        elif more:
            last[1] = f"{last[1]} {more[1]}".strip()
    return rows


def status(text, conditions, answers):
    choice = re.fullmatch(r"(?:IF )?(.*) THEN (\S+) ELSE (\S+)", text)
    if choice:
        branch = choice[2] if status(choice[1], conditions, answers) else choice[3]
        return STATUS.get(branch, STATUS["M"])
    if text in conditions:
        return status(conditions[text], conditions, answers)
    text = re.sub(r"C\d{3}", lambda name: str(status(name[0], conditions, answers)), text)
    text = re.sub(r"[AE]\.1/\d+", lambda name: "2" if answers.get(name[0]) else "0", text)
    return eval(text.replace("M", "2").lower(), {"__builtins__": {}})


class Tables(unittest.TestCase):
    def test_31117_has_every_row_as_printed(self):
        got = [(line["ref"], line.get("condition", "")) for line in plan({"release": 19})]
        self.assertEqual(got, [(ref, row[1]) for ref, row in rows_of_31117().items()])

    def test_31117_agrees_for_random_devices(self):
        conditions = dict(re.findall(r"^(C\d{3})\t([^\t]*)", table_of_31117(), re.M))
        rows = rows_of_31117()
        generator = random.Random(1)
        for _ in range(30):
            share = generator.choice([0.5, 0.8, 0.9])
            answers = {f"A.1/{item}": generator.random() < share for item in range(1, 198)}
            release = generator.randint(14, 19)
            for line in plan({"release": release, "options": answers, "profile": "01"}):
                first, condition = rows[line["ref"]]
                if condition:
                    expected = status(condition, conditions, answers) if release >= first else 0
                    self.assertEqual(STATUS[line["status"]], expected, line)

    def test_31124_has_every_numbered_row(self):
        refs = {line["ref"] for line in plan({"release": 6}, "--spec", "31.124")}
        printed = set()
        for name in "bip", "send-ss", "open-channel-e-utran", "call-control-eps-pdn":
            text = text_of(f"ts31124-cr-{name}")
            table = re.split(r"\nC101|\nNOTE: For", text[text.index("Table B.1: Applicability"):])[0]
            table = table.replace("MO SMS Control", "27.22.8 ").replace("27.22.X", "27.22.10")
            table = table.replace("Handling of command number|", "27.22.9|")
            row = r"(27\.22(?:\.\d+)+)|(?<!void)\|(?:R99\d? ?|Rel-\d)[|\n](\d[^|\n]*)"
            for found in re.finditer(row, table):
                if found[1]:
                    clause = found[1]
                    continue
                numbers = re.findall(r"\d+(?:\.\d+[AB]?)?", found[2])
                if " to " in found[2]:
                    major, last = numbers[1].split(".")
                    numbers = [f"{major}.{minor}" for minor in range(1, int(last) + 1)]
                printed.update(f"{clause}/{number}" for number in numbers)
        self.assertEqual(refs, printed | {"27.22.2/1", "27.22.3/1"})
