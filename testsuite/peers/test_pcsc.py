"""The card and the file tools through real pcscd."""
import json
import subprocess
import sys
import tempfile
import time
import unittest
from pathlib import Path

from pcscd import READER, Namespace, Pcscd, wait_until
from support import ROOT, STK, json_lines, program, stk

READ_IMSI = ["00A4040C07A0000000871002", "00A4000C026F07", "00B0000009"]
IMSI = "080910101032547698"


class WithoutReader(unittest.TestCase):
    def complaint(self, namespace):
        done = namespace.run(STK, "ef", "dump", "--card", "pcsc")
        self.assertEqual((done.returncode, done.stdout), (2, ""))
        return done.stderr

    def test_no_pcscd(self):
        with Namespace() as namespace:
            self.assertIn("pcscd is not running", self.complaint(namespace))
            self.assertIn("no virtual reader", namespace.run(STK, "card", "serve").stderr)

    def test_no_reader(self):
        with Pcscd(with_reader=False) as pcscd:
            self.assertIn("no card reader is connected", self.complaint(pcscd))


class WithReader(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.pcscd = cls.enterClassContext(Pcscd())

    def complaint(self, card):
        done = self.pcscd.run(STK, "card", "apdu", "--card", card, READ_IMSI[0])
        self.assertEqual(done.returncode, 2)
        return done.stderr

    def client(self):
        """A session that has begun, and waits for more APDUs."""
        process = self.enterContext(self.pcscd.start(
            STK, "card", "apdu", "--card", "pcsc",
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE))
        print(READ_IMSI[0], file=process.stdin, flush=True)
        self.assertEqual(json.loads(process.stdout.readline())["reply"], "9000")
        return process

    def test_no_card(self):
        self.assertIn("there is no card in any reader", self.complaint("pcsc"))
        self.assertIn(f"{READER}: there is no card in the reader", self.complaint("pcsc:0"))
        self.assertIn("2 readers match", self.complaint("pcsc:virtual"))
        self.assertIn("there is no reader 'Omnikey'", self.complaint("pcsc:Omnikey"))

    def test_busy_and_pulled_out(self):
        with self.pcscd.card():
            client = self.client()
            self.assertIn("the reader is busy", self.complaint(f"pcsc:{READER}"))
        _, complaint = client.communicate(READ_IMSI[1] + "\n")
        self.assertEqual(client.returncode, 2)
        self.assertIn("the card was pulled out", complaint)

    def test_scriptor_reads_the_card(self):
        with self.pcscd.card():
            done = self.pcscd.run(program("scriptor"), "-r", READER, stdin="\n".join(READ_IMSI) + "\n")
        self.assertIn(bytes.fromhex(IMSI + "9000").hex(" ").upper(), done.stdout)

    def test_dump_equals_that_of_the_simulated_card(self):
        with self.pcscd.card():
            dump = self.pcscd.stk("ef", "dump", "--card", "pcsc")
            self.pcscd.stk("ef", "verify", "default", "--card", "pcsc", "--adm", "file:-", stdin="55555555")
        self.assertGreater(len(json_lines(dump)), 50)
        self.assertEqual(dump, stk("ef", "dump", "--card", "sim"))

    def test_dump_over_t1(self):
        with self.pcscd.holding(sys.executable, ROOT / "testsuite/peers/t1_card.py", STK):
            dump = self.pcscd.stk("ef", "dump", "--card", "pcsc")
        self.assertEqual(dump, stk("ef", "dump"))

    def test_apdu_rate(self):
        """The best of several rounds, as the machine may be busy."""
        count, rate = 3000, 0
        script = "\n".join(READ_IMSI + READ_IMSI[2:] * count) + "\n"
        with self.pcscd.card():
            for _ in range(10):
                start = time.monotonic()
                output = self.pcscd.stk("card", "apdu", "--card", "pcsc", stdin=script)
                rate = max(rate, count / (time.monotonic() - start))
                self.assertEqual(output.count(IMSI + "9000"), count + 1)
                if rate > 2000:
                    break
        print(f"{rate:.0f} APDUs a second", end=" ", file=sys.stderr)
        self.assertGreater(rate, 2000)

    def test_killing_the_card_leaves_its_state_whole(self):
        state = Path(self.enterContext(tempfile.TemporaryDirectory())) / "state.json"
        select_loci = "00A4000C026F7E\n"
        for turn in range(3):
            writes = [f"{turn:02X}{number:06X}" for number in range(2000)]
            with self.pcscd.card("--state", state) as card:
                client = self.client()
                unwritten = state.stat().st_mtime_ns
                client.stdin.write(select_loci + "".join(f"00D6000004{data}\n" for data in writes))
                client.stdin.flush()
                for _ in range(1 + 3 * turn):
                    wait_until(lambda: state.stat().st_mtime_ns != unwritten, "a write")
                    unwritten = state.stat().st_mtime_ns
                card.kill()
                confirmed = len(json_lines(client.communicate()[0])) - 1
            self.assertLess(confirmed, len(writes))
            tmsi = json.loads(stk("ef", "dump", "--state", state, "LOCI"))["hex"][:8]
            self.assertIn(tmsi, writes[max(confirmed - 1, 0):confirmed + 1])
