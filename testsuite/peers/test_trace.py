"""stk trace on a real capture, and tshark on the captures that we write."""
import json
import re
import signal
import socket
import subprocess
import tempfile
import unittest
from pathlib import Path

from support import ROOT, STK, json_lines, own_address, program, shared, stk

CAPTURE = "captures/phone-boot-gsmtap.pcapng"
# TS 31.102 4.4.2.1: EF.PBR gives these files their identifiers.
PHONEBOOK_TAGS = {"C0": "ADN", "C1": "IAP", "C2": "EXT1", "C3": "SNE", "C4": "ANR", "C5": "PBC", "C6": "GRP",
                  "C7": "AAS", "C8": "GAS", "C9": "UID", "CA": "EMAIL", "CB": "CCP1"}


def output(*command, stdin=None):
    return subprocess.run(list(map(str, command)), input=stdin, capture_output=True, check=True,
                          timeout=600).stdout


def tshark(capture, *fields):
    text = output(program("tshark"), "-r", "-", "-o", "ip.check_checksum:TRUE", "-T", "fields",
                  *(f"-e{field}" for field in fields), stdin=capture)
    return [line.split("\t") for line in text.decode().splitlines()]


class RealCapture(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.capture = shared(CAPTURE).read_bytes()
        cls.lines = json_lines(stk("trace", shared(CAPTURE)))

    def test_resets_profiles_and_imsi(self):
        self.assertEqual(sum("reset" in line for line in self.lines), 25)
        self.assertEqual(sum(line.get("message", {}).get("kind") == "profile" for line in self.lines), 25)
        reads = [line for line in self.lines
                 if line["name"] == "READ BINARY" and line["file"] == "MF/ADF.USIM/EF.IMSI"]
        self.assertEqual({line["reply"] for line in reads}, {"0899100700004076439000"})
        self.assertEqual({line["value"]["imsi"] for line in reads}, {"901700000046734"})

    def test_no_identity_survives_redaction_in_any_coding(self):
        def swapped(digits):
            digits += "F" * (len(digits) % 2)
            return "".join(digits[at + 1] + digits[at] for at in range(0, len(digits), 2))

        def codings(digits):
            return [digits, swapped(digits), swapped("9" + digits)[2:], digits.encode().hex().upper(),
                    digits.encode("utf-16-be").hex().upper()]

        # The end of the IMSI and of the ICCID, the number in EF.MSISDN, and the service centre.
        identities = ["0000046734", "1000000465008", "491234567890", "0015555"]
        original = json.dumps(self.lines)
        for form in "--json", "--text":
            redacted = output(STK, "trace", "--redact", "--secrets", form, shared(CAPTURE)).decode()
            for digits in identities:
                self.assertTrue(any(coded[:-2] in original for coded in codings(digits)), digits)
                self.assertEqual([coded for coded in codings(digits) if coded[:-2] in redacted], [], digits)

    def test_redaction_keeps_every_exchange_and_its_status(self):
        def outline(lines):
            return [(line["t"], line["name"], line.get("file"), line.get("reply", "")[-4:]) for line in lines]

        again = output(STK, "trace", stdin=output(STK, "trace", "--redact", shared(CAPTURE)))
        self.assertEqual(outline(map(json.loads, again.splitlines())), outline(self.lines))

    def test_the_commands_are_those_that_tshark_sees(self):
        rows = tshark(self.capture, "udp.payload", "frame.time_epoch", "gsm_sim.apdu.ins")
        theirs = [(float(time), int(ins, 16)) for payload, time, ins in rows if payload[24:26] == "00"]
        self.assertEqual(len(theirs), 932)
        theirs = [row for row in theirs if row[1] != 0xC0]
        ours = [(line["t"], int(line["apdu"][2:4], 16)) for line in self.lines if "apdu" in line]
        self.assertEqual([row[1] for row in ours], [row[1] for row in theirs])
        self.assertLess(max(abs(a[0] - b[0]) for a, b in zip(ours, theirs)), 0.001)

    def test_each_selected_file_has_the_identifier_that_the_card_gave(self):
        fids = {row["path"]: row["fid"] for row in json_lines(stk("ef", "list")) if "fid" in row}
        checked = 0
        for line in self.lines:
            reply = line.get("reply", "")
            if line["name"] == "READ RECORD" and line["file"].endswith("/EF.PBR"):
                folder = line["file"].removesuffix("PBR")
                fids.update((folder + PHONEBOOK_TAGS[tag], fid)
                            for tag, fid in re.findall("(C[0-9AB])0[23](4F..)", reply))
            if line["name"] == "SELECT" and reply.startswith("62") and "/EF." in line["file"]:
                self.assertIn("8302" + fids[line["file"]], reply)
                checked += 1
        self.assertGreater(checked, 100)

    def test_classic_pcap_from_a_pipe(self):
        classic = output(program("tshark"), "-r", "-", "-F", "nsecpcap", "-w", "-", stdin=self.capture)
        self.assertEqual(json_lines(output(STK, "trace", stdin=classic).decode()), self.lines)

    def test_live(self):
        host, port = own_address().split(":")
        with subprocess.Popen([STK, "trace", f"udp:{host}:{port}"], stdout=subprocess.PIPE,
                              stderr=subprocess.PIPE) as listener, \
                socket.socket(type=socket.SOCK_DGRAM) as sender:
            try:
                self.assertIn(b"listening", listener.stderr.readline())
                for payload, in tshark(self.capture, "udp.payload")[:6]:
                    sender.sendto(bytes.fromhex(payload), (host, int(port)))
                lines = [json.loads(listener.stdout.readline()) for _ in range(4)]
                listener.send_signal(signal.SIGINT)
                self.assertEqual(listener.wait(60), 0)
            finally:
                listener.kill()
        self.assertEqual([dict(line, t=0) for line in lines], [dict(line, t=0) for line in self.lines[:4]])


class OurCaptures(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.writer = Path(folder.name) / "write_pcap"
        output(program("cc"), "-I", ROOT, "-o", cls.writer, ROOT / "testsuite/peers/write_pcap.c",
               ROOT / "build/libstk.a", "-ljansson", "-lpcap")

    def dissect(self, log, *fields):
        capture = output(self.writer, stdin=log.read_bytes())
        rows = tshark(capture, "_ws.malformed", "ip.checksum.status", *fields)
        self.assertEqual({tuple(row[:2]) for row in rows}, {("", "1")})
        return [row[2:] for row in rows]

    def test_toolkit_traffic(self):
        rows = self.dissect(ROOT / "testsuite/fixtures/trace/qxdm.txt", "gsm_sim.apdu.ins", "gsm_sim.apdu.sw",
                            "etsi_cat.comp_tlv.text")
        self.assertEqual(rows[1:], [["0x12", "0x9000", "Hi"], ["0xa4", "0x610a", ""], ["0xc0", "0x9000", ""],
                                    ["0x14", "0x9000", ""], ["0xb0", "0x9000", ""]])

    def test_the_real_capture_written_again(self):
        fields = "gsm_sim.apdu.ins", "gsm_sim.apdu.sw"
        original = shared(CAPTURE)
        self.assertEqual(self.dissect(original, *fields), tshark(original.read_bytes(), *fields))
