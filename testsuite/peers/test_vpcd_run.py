"""`stk run --me vpcd` against `stk me --card pcsc`, through real pcscd, in a namespace of its own."""
import json
import shlex
import subprocess
import unittest

from pcscd import Pcscd
from support import ROOT, STK, json_lines, program

SAMPLE = ["display-text/1.1", "set-up-menu/1.1", "get-input/1.1", "set-up-call/1.1", "send-short-message/1.1",
          "send-ss/1.1", "open-channel/2.1", "sms-pp-download/1.2", "refresh/1.1"]


class VpcdRun(unittest.TestCase):
    def setUp(self):
        self.pcscd = self.enterContext(Pcscd())

    def attended(self, *arguments, me=(), statuses=(0,)):
        operator = shlex.join([STK, "me", "--card", "pcsc", "--operator", *me])
        return json_lines(self.pcscd.stk("run", *arguments, "--me", "vpcd", "--operator", f"exec:{operator}",
                                         statuses=statuses))

    def test_whole_sequences_pass(self):
        results = self.attended(*SAMPLE, statuses=(0, 1, 3))
        self.assertEqual([(result["id"], result.get("failure") or result.get("reason")) for result in results
                          if result["verdict"] != "pass"], [])
        self.assertEqual(len(results), len(SAMPLE))
        self.assertEqual([step["observer"] for step in results[0]["steps"]],
                         ["link", "operator: stk me", "operator: stk me", "link"])

    def test_the_shell_steps_restarts_and_sends(self):
        shown = self.pcscd.stk("shell", "display-text/1.1", "--me", "vpcd", "--operator",
                               f"exec:{shlex.quote(STK)} me --card pcsc --operator",
                               stdin="step\nrestart\ncontinue\nsend more-time\n")
        self.assertRegex(shown, r"(?s)\npass\n.*MORE TIME: ok")

    def test_the_shell_does_not_fail_a_terminal_that_never_came(self):
        shown = self.pcscd.stk("shell", "display-text/1.1", "--me", "vpcd", "--timeout", "0.5",
                               "--boot-timeout", "1", stdin="continue\n", statuses=(3,))
        self.assertIn("inconclusive: the terminal did not start in 1 s", shown)

    def test_the_operator_sees_a_fault(self):
        [result] = self.attended("display-text/1.1", "--timeout", "5", me=["--fault", "text-not-shown"],
                                 statuses=(1,))
        self.assertEqual(result["failure"]["step"], 2)

    def test_a_terminal_that_does_not_wait_for_the_user_does_not_pass(self):
        [result] = self.attended("open-channel/2.7", "--timeout", "5", me=["--fault", "user-not-asked"],
                                 statuses=(1, 3))
        self.assertNotEqual(result["verdict"], "pass")

    def test_channel_data_goes_to_the_server(self):
        names = "receive-data/1.1", "receive-data/1.2"
        results = self.attended(*names, "--bip-server", "4444", me=["--sockets"])
        self.assertEqual(len(results), len(names))
        for result in results:
            self.assertEqual(result["verdict"], "pass")
            data = [step for step in result["steps"] if step["text"].startswith("DATA")]
            self.assertEqual({step.get("observer") for step in data}, {"bip-server"})

    def test_no_socket_is_made_for_another_address(self):
        # The address is the namespace's own, so a socket would reach our server, and the sequence would pass.
        self.pcscd.run(program("ip"), "address", "add", "192.0.2.1/32", "dev", "lo", check=True)
        done = self.pcscd.run(STK, "run", "send-data/1.1", "--bip-server", "192.0.2.1:4444",
                              "--me", f"exec:{shlex.quote(STK)} me --sockets")
        self.assertIn("the channel to 192.0.2.1 gets no socket", done.stderr)
        self.assertRegex(json.loads(done.stdout)["failure"]["expected"], "^DATA")

    def test_the_phone_shows_an_applet(self):
        applet = ROOT / "testsuite/fixtures/live/applet.json"
        with self.pcscd.start(STK, "run", applet, "--me", "vpcd", stdout=subprocess.PIPE) as run:
            self.pcscd.wait_for("card")
            shown = self.pcscd.stk("me", "--card", "pcsc", "--text", stdin="\n7\n25\n\nn\n", statuses=(0, 2))
            self.assertEqual(json.loads(run.stdout.read())["verdict"], "pass")
        for line in ("menu      Bank", "7  Pay", "input     Amount", "text      Paid",
                     "confirm   Call the bank"):
            self.assertIn(line, shown)
