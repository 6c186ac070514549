"""Debian's ofonod as the terminal, with the agent in ofono/ as its operator.

ofono/expectations.json names the sequences that are run, and gives the reason for each that does not pass.
Its `shows` must be in what stk says of the sequence; with `sometimes`, oFono passes or not by chance.
"""
import json
import shlex
import subprocess
import sys
import tempfile
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from ofono.displays import UNTOLD, matches
from support import STK, json_lines, own_address, program, stk, unavailable

FOLDER = Path(__file__).with_name("ofono")
ICS = FOLDER / "ics.json"
EXPECTATIONS = json.loads((FOLDER / "expectations.json").read_text(encoding="utf-8"))
PYTHON = "/usr/bin/python3"  # Debian's, which has its D-Bus modules.
AT_ONCE = 10  # They mostly sleep.
SLOW_FAMILIES = ("timer", "play-tone", "send-dtmf", "set-up-call")
KEPT_ALIVE = ("get-inkey", "get-input", "select-item", "set-up-menu", "set-up-idle-mode-text",
              "send-short-message")
# These wait for no response, or take oFono's toolkit away with a REFRESH until it is restarted.
SLOW_OR_FATAL = ("get-inkey/2.1", "get-inkey/8.1", "select-item/8.1", "set-up-idle-mode-text/1.5",
                 "set-up-idle-mode-text/1.6")
TIMEOUT = 30  # Longer than oFono shows a text.


def setUpModule():
    program("ofonod")
    program("dbus-daemon")
    if subprocess.run([program(PYTHON), "-c", "import dbus, gi"], capture_output=True).returncode:
        unavailable("python3-dbus or python3-gi")


def run(sequence, *options):
    """The result of one sequence, with an ofonod of its own."""
    return run_together([sequence], *options)[0]


def run_together(sequences, *options, script=None):
    address = own_address()
    agent = shlex.join([PYTHON, "-B", str(FOLDER / "agent.py"), program("ofonod"), address])
    done = subprocess.run([STK, "shell" if script else "run", *sequences, "--json", "--ics", ICS,
                           "--timeout", str(TIMEOUT), "--me", f"at:{address}", "--operator", f"exec:{agent}",
                           *options],
                          input=script, capture_output=True, encoding="utf-8", errors="replace", timeout=600)
    if done.returncode not in (0, 1, 3):
        return [{"id": name, "verdict": "error", "reason": done.stderr[-2000:]} for name in sequences]
    return json_lines(done.stdout)


def outcome(result):
    """One line with the verdict and all that stk says about it."""
    failure = result.get("failure")
    if failure:
        return "fail: {field}: expected {expected}, got {got}".format(**failure)
    return f"{result['verdict']}: {result.get('reason', '')}"


def applicable(names):
    """Whether a sequence applies depends on the ICS alone, so the reference terminal can tell."""
    results = json_lines(stk("run", *names, "--ics", ICS, statuses=(0, 1, 3)))
    return [result["id"] for result in results if result["verdict"] != "skipped"]


class Catalogue(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.causes = {name: cause for cause in EXPECTATIONS["not_passed"] for name in cause["sequences"]}
        cls.names = applicable(EXPECTATIONS["run"])
        # The long ones first, so that the others fill the time.
        names = sorted((name for name in cls.names if name not in EXPECTATIONS["left_out"]),
                       key=lambda name: not name.startswith(SLOW_FAMILIES))
        with ThreadPoolExecutor(AT_ONCE) as pool:
            together = [name for name in names if name.startswith(KEPT_ALIVE) and name not in SLOW_OR_FATAL]
            cls.kept_alive = pool.submit(run_together, together, "--share-sessions")
            cls.results = dict(zip(names, pool.map(run, names)))
        # A loaded machine can make oFono miss a time limit. It cannot excuse a wrong pass.
        surprises = [name for name in names
                     if not cls.is_expected(name) and cls.results[name]["verdict"] != "pass"]
        for name in surprises[:AT_ONCE]:
            first, cls.results[name] = cls.results[name], run(name)
            print(f"\noFono: {name} was run again, alone.\n  first: {outcome(first)}\n"
                  f"  then:  {outcome(cls.results[name])}", file=sys.stderr)

    @classmethod
    def is_expected(cls, name):
        result, cause = cls.results[name], cls.causes.get(name, {"verdict": "pass", "shows": ""})
        if cause.get("sometimes") and result["verdict"] == "pass":
            return True
        return result["verdict"] == cause["verdict"] and cause["shows"] in outcome(result)

    def test_every_verdict_is_the_expected_one(self):
        surprises = [f"{name}  {outcome(result)}" for name, result in self.results.items()
                     if not self.is_expected(name)]
        self.assertFalse(surprises, "\n" + "\n".join(surprises))

    def test_one_ofonod_gives_the_verdicts_of_fresh_ones(self):
        shared = self.kept_alive.result()
        self.assertGreaterEqual(sum("session" in result for result in shared), 100)
        self.assertEqual({result["id"]: result["verdict"] for result in shared},
                         {result["id"]: self.results[result["id"]]["verdict"] for result in shared})

    def test_the_expectations_name_only_sequences_that_apply(self):
        self.assertEqual({*self.causes, *EXPECTATIONS["left_out"]} - set(self.names), set())

    def test_at_least_150_pass_in_full(self):
        passed = [result for name, result in self.results.items()
                  if result["verdict"] == "pass" and name not in self.causes]
        print(f"\noFono passes {len(passed)} of {len(self.results)} sequences", file=sys.stderr)
        self.assertGreaterEqual(len(passed), 150)
        self.assertEqual([result["id"] for result in passed if "observe" in result], [])

    def test_the_agent_speaks_for_the_display_and_the_modem_for_the_network(self):
        steps = self.results["send-short-message/1.1"]["steps"]
        self.assertEqual([(step["kind"], step["observer"]) for step in steps],
                         [("command", "link"), ("display", "operator: oFono agent"), ("network", "link"),
                          ("network", "link"), ("response", "link")])


class Verdicts(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def run_steps(self, *steps):
        path = self.folder / "mine.json"
        path.write_text(json.dumps({"title": "Mine", "steps": steps}))
        return run(path)

    def test_open_channel_fails_with_the_true_result(self):
        """The ICS that claims no channels would have it skipped."""
        result = run("open-channel/2.2", "--ics", "reference")
        self.assertEqual(result["verdict"], "fail")
        self.assertRegex(result["failure"]["got"], r"type not understood \(0x31\)")

    def test_the_agent_says_no_to_another_text_icon_or_style(self):
        for shown in ("Goodbye", {"text": "Hello", "icon": 1}, {"text": "Hello", "style": {"bold": True}}):
            with self.subTest(shown):
                result = self.run_steps({"command": {"type": "DISPLAY TEXT", "text": "Hello"}},
                                        {"display": shown}, {"user": "clear"}, {"response": "ok"})
                self.assertEqual((result["verdict"], result["failure"]["step"]), ("fail", 2))
                self.assertIn('"text": "Hello"', result["failure"]["got"])

    def test_the_agent_sees_what_must_not_be_shown(self):
        command = {"type": "DISPLAY TEXT", "text": "Hello", "immediate_response": True}
        result = self.run_steps({"never": {"display": "Hello"},
                                 "steps": [{"command": command}, {"response": "ok"}]})
        self.assertIn('"text": "Hello"', result["failure"]["got"])

    def test_the_modem_sees_another_short_message(self):
        command = {"type": "SEND SHORT MESSAGE", "tpdu": {"destination": "+123", "text": "Hello"}}
        result = self.run_steps({"command": command},
                                {"network": {"expect": "SMS-SUBMIT", "text": "Goodbye"}})
        self.assertEqual((result["failure"]["field"], result["failure"]["got"]), ("text", '"Hello"'))

    def test_what_the_modem_cannot_see_is_not_passed(self):
        command = {"type": "SEND SHORT MESSAGE", "tpdu": {"destination": "+123", "text": "Hello"}}
        result = self.run_steps({"command": command}, {"network": {"expect": "SMS-SUBMIT", "over": "ims"}},
                                {"wait": 2}, {"network": {"send": "RP-ACK"}}, {"response": "ok"})
        self.assertEqual(outcome(result), "inconclusive: nobody observed step 2")

    def test_the_shell_steps_restarts_and_sends(self):
        recording = self.folder / "shell.jsonl"
        script = ("step\nrestart\ncontinue\nload send-short-message/1.1\ncontinue\n"
                  f"send more-time\nsave {recording}\n")
        results = run_together(["display-text/1.1"], script=script)
        self.assertEqual([outcome(result) for result in results], ["pass: ", "pass: "])
        self.assertIn("810301020082028281830100", recording.read_text())

    def test_a_recording_gives_the_same_verdict(self):
        recording = self.folder / "run.jsonl"
        for name, verdict in (("send-ussd/1.1", "pass"), ("send-short-message/8.1", "inconclusive")):
            with self.subTest(name):
                self.assertEqual(run(name, "--ics", "reference", "--record", recording)["verdict"], verdict)
                replayed = stk("run", name, "--ics", "reference", "--me", f"trace:{recording}",
                               statuses=(0, 3))
                self.assertEqual(json_lines(replayed)[0]["verdict"], verdict)


class Patterns(unittest.TestCase):
    def test_the_agent_keeps_the_rules_of_the_manual(self):
        shown = {"text": "Hello", "icon": 1, "items": [{"text": "One"}, {"text": "Two"}], "help": UNTOLD}
        for pattern, answer in (
                ({"text": "Hello", "style": None}, True), ({"text": None}, False), ({"icon": True}, False),
                ({"style": {"bold": None}}, True), ({"style": {"bold": True}}, False),
                ({"icon": {"$any": True}}, True), ({"style": {"$any": True}}, False),
                ({"text": {"$not": {"$contains": "ell"}}}, False), ({"icon": {"$one_of": [None, 1]}}, True),
                ({"icon": {"$range": [1, 2]}}, True), ({"icon": {"$range": [2, 3]}}, False),
                ({"items": [{"text": "One"}]}, False), ({"items": [{"text": "Two"}, {"text": "One"}]}, False),
                ({"items": {"$contains": {"text": "Two"}}}, True),
                ({"help": True}, None), ({"help": {"$not": True}}, None), ({"help": True, "icon": 2}, False)):
            with self.subTest(pattern):
                self.assertIs(matches(pattern, shown), answer)
