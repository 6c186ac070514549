"""Campaigns on one phone: through real pcscd with a card that stays, and across SIGKILL."""
import random
import shlex
import signal
import subprocess
import sys
import tempfile
import time
import unittest
from pathlib import Path

from pcscd import Pcscd
from support import STK, json_lines, stk, wait_until

PHONE = Path(__file__).with_name("wired_phone.py")
BY_PROFILE = {
    "default": ["more-time/1.1", "display-text/1.1", "display-text/1.3", "display-text/1.4", "get-inkey/1.1",
                "get-inkey/1.2", "get-inkey/1.3", "get-inkey/1.4", "get-input/1.1", "get-input/1.2",
                "get-input/1.3", "select-item/1.1", "select-item/1.2", "set-up-menu/1.2",
                "set-up-idle-mode-text/1.1", "timer-management/1.4", "timer-management/1.5",
                "send-short-message/1.1", "send-short-message/1.2", "send-ss/1.1A", "send-ussd/1.1",
                "open-channel/2.1", "open-channel/2.2", "close-channel/1.1", "language-notification/1.1"],
    "e-utran": ["provide-local-information/1.14", "send-short-message/8.1"],
    "ng-ran": ["provide-local-information/1.23", "open-channel/8.2", "close-channel/4.1"],
}
THIRTY = [name for names in BY_PROFILE.values() for name in names]


class Case(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))


class KeptCard(Case):
    def setUp(self):
        super().setUp()
        self.pcscd = self.enterContext(Pcscd())
        pid = shlex.quote(str(self.folder / "pid"))
        self.restart = ["--restart", f"until [ -s {pid} ]; do sleep 0.05; done; kill -USR1 $(cat {pid})"]

    def campaign(self, *arguments, boot_seconds=0, statuses=(0,), script=None):
        operator = shlex.join(["env", f"BOOT_SECONDS={boot_seconds}", sys.executable, "-B", str(PHONE), STK,
                               str(self.folder)])
        return json_lines(self.pcscd.stk("shell" if script else "run", *arguments, "--json", "--me", "vpcd",
                                         "--observe", "apdu", "--operator", f"exec:{operator}",
                                         stdin=script or "", statuses=statuses))

    def count(self, word):
        return (self.folder / "log").read_text().split().count(word)

    def assert_all_pass(self, results, count):
        self.assertEqual([(result["id"], result.get("failure") or result.get("reason") or result["attempts"])
                          for result in results if result["verdict"] != "pass" or "attempts" in result], [])
        self.assertEqual(len(results), count)

    def test_thirty_sequences_of_three_profiles_on_a_card_that_is_opened_once(self):
        shown = json_lines(stk("seq", "show", *THIRTY))
        self.assertEqual({sequence["card"] for sequence in shown}, set(BY_PROFILE))
        self.assert_all_pass(self.campaign(*THIRTY, *self.restart, statuses=(0, 1, 3)), 30)
        self.assertEqual((self.count("opened"), self.count("started")), (1, 30))

    def test_the_operator_restarts_it_between_shared_sessions(self):
        results = self.campaign(*THIRTY, "--share-sessions", statuses=(0, 1, 3))
        self.assert_all_pass(results, 30)
        fresh = [result for result in results if "session" not in result]
        self.assertEqual((self.count("opened"), self.count("started")), (1, len(fresh)))
        self.assertEqual(len(fresh), len(BY_PROFILE))

    def test_a_start_up_has_its_own_time(self):
        results = self.campaign("more-time/1.1", "--timeout", "3", *self.restart, boot_seconds=4)
        self.assert_all_pass(results, 1)

    def test_a_phone_that_does_not_start_is_not_failed(self):
        [result] = self.campaign("more-time/1.1", "--boot-timeout", "0.5", *self.restart, boot_seconds=600,
                                 statuses=(3,))
        self.assertEqual(result["reason"], "the terminal did not start in 0.5 s")

    def test_the_shell_restarts_the_phone_on_one_card(self):
        script = "step\nrestart\ncontinue\nload open-channel/8.2\ncontinue\n"
        self.assert_all_pass(self.campaign("display-text/1.1", *self.restart, script=script), 2)
        self.assertEqual((self.count("opened"), self.count("started")), (1, 3))

    def test_the_shell_starts_the_phone_for_a_command_of_its_own(self):
        recording = self.folder / "r.jsonl"
        self.campaign(*self.restart, script=f"send more-time\nsave {recording}\n")
        self.assertIn("810301020082028281830100", recording.read_text())

    def test_stk_me_shares_sessions_with_whole_verdicts(self):
        operator = shlex.join([STK, "me", "--card", "pcsc", "--operator"])
        names = [*BY_PROFILE["default"][:6], "set-up-menu/1.2", "open-channel/2.2", "open-channel/8.2"]
        results = json_lines(self.pcscd.stk("run", *names, "--me", "vpcd", "--share-sessions",
                                            "--operator", f"exec:{operator}", statuses=(0, 1, 3)))
        self.assert_all_pass(results, len(names))
        self.assertEqual(sum("session" in result for result in results), len(names) - 2)


class Resuming(Case):
    """A fault gives the results some variety."""

    @staticmethod
    def verdicts(path):
        return [(result["id"], result["verdict"], result.get("failure"))
                for result in json_lines(path.read_text())]

    def test_ten_kills_lose_nothing(self):
        for options in ([], ["--share-sessions"]):
            with self.subTest(options):
                whole, broken = (self.folder / f"{name}{len(options)}" for name in ("whole", "broken"))
                command = [STK, "run", "--all", "--me", "ref:fault=text-truncated", *options, "--resume"]
                self.assertEqual(subprocess.run([*command, whole], stdout=subprocess.DEVNULL).returncode, 1)
                moments = random.Random(1)
                for size in sorted(moments.sample(range(whole.stat().st_size * 9 // 10), 10)):
                    self.kill_at([*command, broken], broken, size, moments.random() / 1000)
                self.assertLess(broken.stat().st_size, whole.stat().st_size)
                self.assertEqual(subprocess.run([*command, broken], stdout=subprocess.DEVNULL).returncode, 1)
                self.assertEqual(self.verdicts(broken), self.verdicts(whole))

    @staticmethod
    def kill_at(command, path, size, delay):
        """The run is paced by its output, which we read only until the file has that size."""
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as run:
            while run.stdout.readline() and path.stat().st_size < size:
                continue
            time.sleep(delay)
            run.kill()

    def test_a_run_outlasts_a_hang_up_under_nohup(self):
        results, names = self.folder / "results", ["more-time/1.1", "display-text/1.1", "get-inkey/1.1"]
        with subprocess.Popen(["nohup", STK, "run", *names, "--me", f"exec:{shlex.quote(STK)} me",
                               "--keep-card", "--resume", results], stdout=subprocess.DEVNULL,
                              stderr=subprocess.PIPE, encoding="utf-8") as run:
            wait_until(lambda: results.exists() and results.stat().st_size, "the first result")
            run.send_signal(signal.SIGHUP)
            self.assertRegex(run.stderr.read(), r"3 of 3: get-inkey/1.1  \(1 left, about \d+ s\)")
        self.assertEqual([result["verdict"] for result in json_lines(results.read_text())], ["pass"] * 3)
