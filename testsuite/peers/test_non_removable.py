"""Both flows for a non-removable UICC through real pcscd. No part of stk that runs knows the sequence."""
import tempfile
import unittest
from pathlib import Path

from pcscd import READER, Pcscd
from support import json_lines, program

SEQUENCE = "display-text/1.1"
TERMINALS = {"pass": [], "fail": ["--fault", "wrong-command-number"]}


class NonRemovable(unittest.TestCase):
    def setUp(self):
        self.pcscd = self.enterContext(Pcscd())
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def use_phone(self, options):
        self.pcscd.stk("me", "--card", "pcsc", *options, stdin="\n")

    def verdict(self, *options):
        lines = self.pcscd.stk("run", SEQUENCE, "--observe", "apdu", *options, statuses=(0, 1, 3))
        return json_lines(lines)[0]["verdict"]

    def test_structure_1_is_judged_from_the_log(self):
        script = self.pcscd.stk("provision", SEQUENCE, "--apdu")
        for expected, options in TERMINALS.items():
            log = self.folder / f"{expected}.jsonl"
            with self.subTest(expected), log.open("w") as output:
                with self.pcscd.card("--log", stdout=output):
                    done = self.pcscd.run(program("scriptor"), "-r", READER, stdin=script, check=True)
                    self.assertEqual(done.stdout.count("< 90 00"), len(script.split()))
                    self.use_phone(options)
                self.assertEqual(self.verdict("--me", f"trace:{log}", "--non-removable"), expected)

    def test_structure_2_is_judged_from_the_card(self):
        with self.pcscd.card("--state", self.folder / "card.json"):
            for expected, options in reversed(TERMINALS.items()):
                self.pcscd.stk("provision", SEQUENCE, "--structure", "2", "--card", "pcsc")
                self.use_phone(options)
                self.assertEqual(self.verdict("--me", "card:pcsc"), expected)
            self.use_phone(TERMINALS["fail"])
            self.assertEqual(self.verdict("--me", "card:pcsc"), "inconclusive")


if __name__ == "__main__":
    unittest.main()
