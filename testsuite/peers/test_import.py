"""stk seq import on real documents, and the built-in sequences against what it reads from them.

imported/ lists where the built-in sequences differ from their sources on the card interface: each row has a
reason, or names its row in doc/errata.md.
"""
import json
import os
import re
import resource
import subprocess
import sys
import tempfile
import unittest
from concurrent.futures import ThreadPoolExecutor
from fnmatch import fnmatch
from pathlib import Path

import history
import test_ofono
from change_requests import NAMES, write_documents
from support import ROOT, STK, json_lines, program, shared, stk, vectors

TOOLKIT = {"command", "response", "envelope", "reply"}
OFONO_SAMPLE = ["display-text/1.1", "get-inkey/1.1", "get-input/1.3", "select-item/1.1", "set-up-menu/1.1",
                "send-short-message/1.1", "send-ussd/1.1", "set-up-call/1.2"]
FAULTS = [("text-not-shown", "display-text/1.1"), ("long-text-cut", "display-text/3.1"),
          ("default-text-ignored", "get-input/5.1"), ("item-position-sent", "select-item/1.2"),
          ("menu-not-removed", "set-up-menu/1.1"), ("sms-not-packed", "send-short-message/1.2"),
          ("ussd-recoded", "send-ussd/1.2"), ("timer-value-lags", "timer-management/1.1")]
temporary = tempfile.TemporaryDirectory()
FOLDER = Path(temporary.name)
SIBLING = FOLDER / "sibling"
imported = {}


def setUpModule():
    program("pdftotext")
    unittest.addModuleCleanup(temporary.cleanup)
    imported.update(history.import_sources(FOLDER))


def ids(status):
    return [line["id"] for line in imported["sibling"] if line["status"] == status]


def run(names, *options):
    return json_lines(stk("run", "--catalogue", SIBLING, *names, *options, statuses=(0, 1, 3)))


def processor_time(*command):
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(command, check=True, capture_output=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def numbers_within(value):
    """Those of every `source_step` in a sequence's file."""
    if isinstance(value, list):
        return set().union(*map(numbers_within, value))
    if not isinstance(value, dict):
        return set()
    numbers = numbers_within(list(value.values()))
    for first, last in re.findall(r"(\w+)(?:-(\d+))?", value.get("source_step", "")):
        numbers |= {str(number) for number in range(int(first), int(last) + 1)} if last else {first}
    return numbers


class Sibling(unittest.TestCase):
    def test_at_least_290_are_complete_and_the_others_say_why(self):
        print(f"\nimport: {len(ids('complete'))} complete, {len(ids('partial'))} partial", file=sys.stderr)
        self.assertGreaterEqual(len(ids("complete")), 290)
        for line in imported["sibling"]:
            self.assertEqual(bool(line["problems"]), line["status"] == "partial", line)
            self.assertTrue(all(problem["page"] for problem in line["problems"]), line)

    def test_no_step_is_dropped(self):
        """Against pdftotext's own layout, which the importer does not use."""
        text = subprocess.check_output(["pdftotext", "-layout", shared(history.PDF), "-"], text=True)
        tests = re.split(r"(?m)^\s*Expected [Ss]equence ?\d", text)[1:]
        self.assertEqual(len(tests), len(imported["sibling"]))
        for test, line in zip(tests, imported["sibling"]):
            printed = set(re.findall(r"(?m)^ +(\d+[ab]?) +(?:ME|SIM2?|SS|USER|[Uu]ser) ?(?:→|->|⇔)", test))
            kept = numbers_within(json.loads(Path(line["file"]).read_text())) if line["file"] else set()
            self.assertEqual(printed - kept, set(), line["id"])

    def test_most_commands_are_among_those_that_ofono_has_from_ts_102_384(self):
        known = {vector["hex"].upper() for vector in vectors("ts102384-via-ofono")}
        families = ("display-text", "get-inkey", "get-input", "select-item", "set-up-menu", "send-ussd")
        names = [name for name in ids("complete") if name.startswith(families)]
        shown = json_lines(stk("seq", "show", "--catalogue", SIBLING, *names))
        commands = {step["hex"] for one in shown for step in one["steps"] if step["kind"] == "command"}
        print(f"\nimport: oFono has {len(commands & known)} of {len(commands)} commands", file=sys.stderr)
        self.assertGreater(len(commands & known), 0.9 * len(commands))

    def test_at_least_200_pass_on_the_reference_terminal_and_none_fails(self):
        results = run(ids("complete") + ids("partial"))
        passed = {result["id"] for result in results if result["verdict"] == "pass"}
        print(f"\nimport: {len(passed)} pass on the reference terminal", file=sys.stderr)
        self.assertGreaterEqual(len(passed), 200)
        self.assertEqual([result["id"] for result in results if result["verdict"] == "fail"], [])
        self.assertEqual(passed & set(ids("partial")), set())

    def test_a_faulty_terminal_fails(self):
        for fault, name in FAULTS:
            with self.subTest(fault):
                self.assertEqual(run([name], "--me", f"ref:fault={fault}")[0]["verdict"], "fail")

    def test_it_takes_at_most_three_times_what_pdftotext_takes(self):
        own = processor_time(STK, "seq", "import", shared(history.PDF), "--output", FOLDER / "again")
        alone = processor_time("pdftotext", "-bbox-layout", shared(history.PDF), os.devnull)
        print(f"\nimport: {own:.2f} s, pdftotext {alone:.2f} s", file=sys.stderr)
        self.assertLess(own, 3 * alone)

    def test_ofono_passes(self):
        """A sample; with STK_ALL set, all that need no operator but the agent."""
        test_ofono.setUpModule()
        names = OFONO_SAMPLE
        if os.environ.get("STK_ALL"):
            results = run(test_ofono.EXPECTATIONS["run"], "--ics", test_ofono.ICS)
            names = [result["id"] for result in results
                     if (result["provenance"], result["verdict"]) == ("imported", "pass")
                     and not result["id"].startswith(("timer", "poll"))]
        with ThreadPoolExecutor(len(OFONO_SAMPLE)) as pool:
            results = list(pool.map(lambda name: test_ofono.run(name, "--catalogue", SIBLING), names))
        others = [f"{result['id']} {test_ofono.outcome(result)}" for result in results
                  if result["verdict"] != "pass"]
        print(f"\nimport: oFono passes {len(names) - len(others)} of {len(names)}", file=sys.stderr)
        self.assertGreaterEqual(len(names) - len(others), min(100, len(names)), others)


class OtherDocuments(unittest.TestCase):
    def refusal(self, name):
        command = [STK, "seq", "import", shared(f"standards/originals/{name}"), "--output", FOLDER / "none"]
        done = subprocess.run(command, capture_output=True, text=True)
        self.assertEqual((done.returncode, (FOLDER / "none").exists()), (2, False))
        return done.stderr

    def test_a_version_that_points_to_the_next_release(self):
        self.assertIn("download the newest release", self.refusal("31124-h50.docx"))

    def test_a_standard_without_tests(self):
        self.assertIn("give TS 31.124", self.refusal("31111-he0.docx"))

    def test_the_change_requests_import_alike_as_pdf(self):
        def files(folder):
            texts = {path.name: json.dumps(json.loads(path.read_text())) for path in folder.glob("*.json")}
            return {name: re.sub(r" \((page|clause) [\w.]+\)", "", text) for name, text in texts.items()}
        profile = f"-env:UserInstallation={(FOLDER / 'profile').as_uri()}"
        subprocess.run([program("soffice"), profile, "--headless", "--convert-to", "pdf", "--outdir", FOLDER,
                        *write_documents(FOLDER)], check=True, capture_output=True)
        for name in NAMES:
            with self.subTest(name):
                stk("seq", "import", FOLDER / f"{name}.pdf", "--output", FOLDER / f"{name}-pdf")
                self.assertTrue(files(FOLDER / name))
                self.assertEqual(files(FOLDER / f"{name}-pdf"), files(FOLDER / name))


class BuiltIn(unittest.TestCase):
    def check_differences(self, provenance, names, fewest):
        rows = json.loads((ROOT / f"testsuite/peers/imported/{provenance}.json").read_text(encoding="utf-8"))
        diffs = [diff for name in names for diff in json_lines(stk("seq", "diff", FOLDER / name))
                 if history.follows(diff, name)]
        found = {(diff["id"], difference["field"]) for diff in diffs for difference in diff["differences"]
                 if difference["kind"] in TOOLKIT}
        self.assertGreaterEqual(len(diffs), fewest)
        errata = (ROOT / "doc/errata.md").read_text(encoding="utf-8")
        explained = set()
        for row in rows:
            own = {(test, field) for test, field in found
                   if field in row["fields"] and any(fnmatch(test, glob) for glob in row["tests"])}
            self.assertTrue(own, f"no difference is left for {row}")
            self.assertTrue(row.get("reason") or f"\n| {row['erratum']} |" in errata, row)
            explained |= own
        self.assertEqual(sorted(found - explained), [])

    def test_the_adapted_sequences_agree_with_the_sibling(self):
        self.check_differences("adapted", ["sibling"], 280)

    def test_the_published_sequences_agree_with_the_change_requests(self):
        self.check_differences("published", NAMES, 85)

    def test_the_step_numbers_are_those_of_the_sources(self):
        paths = (ROOT / "data/history/steps").glob("*.json")
        stored = {path.stem: json.loads(path.read_text()) for path in paths}
        self.assertEqual(stored, history.step_numbers(FOLDER), "run testsuite/peers/history.py")

    def test_the_changes_are_those_of_the_change_history(self):
        self.assertEqual(json.loads((ROOT / "data/history/changes.json").read_text()), history.changes())

    def test_edition_14_sends_the_commands_of_v14(self):
        for vector in vectors("later-editions"):
            steps = json_lines(stk("seq", "show", "--edition", "14", vector["id"]))[0]["steps"]
            self.assertEqual(next(step["hex"] for step in steps if step["kind"] == "command"), vector["hex"])
