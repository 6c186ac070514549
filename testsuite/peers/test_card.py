"""The simulated card against osmo-auc-gen, a real phone's commands, and the standards' printed bytes."""
import json
import random
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

from support import json_lines, program, shared, stk

SELECT_USIM = "00A4040C07A0000000871002"
GSM_CHALLENGE = "008800801110"
TEST_KEY = bytes(range(16)).hex()


def replies(profile, apdus):
    lines = stk("card", "apdu", "--card", f"sim:{profile}", *apdus)
    return [line["reply"] for line in json_lines(lines)]


def auc_gen(*arguments):
    output = subprocess.run([program("osmo-auc-gen"), "-3", *map(str, arguments)], check=True,
                            capture_output=True, text=True).stdout
    return {name: value.upper() for name, value in re.findall(r"^([\w.]+):\t(\S+)$", output, re.MULTILINE)}


def objects(data):
    """The (tag, value) pairs of BER-TLV with short tags and lengths, up to the padding."""
    while data and data[0] != 0xFF:
        yield data[0], data[2:2 + data[1]]
        data = data[2 + data[1]:]


class AccessRules(unittest.TestCase):
    """Follows each file's reference as a terminal does (TS 102 221 9.2.7), and tries what the rule says."""

    def setUp(self):
        self.listed = {line["path"]: line for line in json_lines(stk("ef", "list"))}

    def select(self, path, fid=""):
        parts = path.split("/")
        start = {"ADF.USIM": SELECT_USIM, "ADF.ISIM": SELECT_USIM[:-1] + "4"}.get("".join(parts[1:2]))
        below = ["/".join(parts[:end + 1]) for end in range(2 if start else 1, len(parts))]
        fids = ("7FFF" if start else "") + "".join(self.listed[name]["fid"] for name in below) + fid
        return [start or SELECT_USIM, f"00A4080400{len(fids) // 2:04X}{fids}0100"]

    def rule(self, path):
        fcp = bytes.fromhex(replies("ng-ran-cag", self.select(path))[-1])
        reference = dict(objects(fcp[2:-2]))[0x8B]
        folder = path
        while True:
            folder = folder.rpartition("/")[0]
            read = [*self.select(folder, reference[:2].hex()), f"00B2{reference[2]:02X}04000100"]
            *_, selected, record = replies("ng-ran-cag", self.select(path) + read)
            if selected.endswith("9000"):
                pairs = list(objects(bytes.fromhex(record[:-4])))
                return [(mode[0], condition) for (tag, mode), condition in zip(pairs[::2], pairs[1::2])
                        if tag == 0x80]
            self.assertNotRegex(folder, r"^MF$|ADF\.\w+$", f"{path} names an EF.ARR that is not there")

    def test_each_file_refers_to_a_rule_that_the_card_keeps(self):
        files = [line for line in json_lines(stk("ef", "dump", "--card", "sim:ng-ran-cag"))
                 if line.get("structure") in ("transparent", "linear_fixed")]
        self.assertGreater(len(files), 140)
        for file in files:
            binary = file["structure"] == "transparent"
            tries = ("00B0000001", "00D6000001FF") if binary else ("00B2010401", "00DC010401FF")
            answers = replies("ng-ran-cag", [*self.select(file["path"]), *tries])[-2:]
            rule = self.rule(file["path"])
            for bit, answer in zip((1, 2), answers):
                # PIN1 is disabled, and no other key has been presented.
                allowed = any(mode & bit and (tag == 0x90 or key.startswith(b"\x83\x01\x01"))
                              for mode, (tag, key) in rule)
                self.assertEqual(answer != "6982", allowed, file["path"])


class Authentication(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.profile = Path(folder.name) / "card.json"
        self.random = random.Random(1)

    def block(self):
        return self.random.randbytes(16).hex()

    def answers(self, authentication, exchanges):
        """The response data of each (AUTHENTICATE, expected length)."""
        self.profile.write_text(json.dumps({"base": "default", "authentication": authentication}))
        apdus = [apdu for command, length in exchanges for apdu in (command, f"00C00000{length:02X}")]
        return [reply[:-4] for reply in replies(self.profile, [SELECT_USIM, *apdus])[2::2]]

    @staticmethod
    def challenge(vector):
        return f"008800812210{vector['RAND']}10{vector['AUTN']}"

    @staticmethod
    def success(vector):
        parts = (f"{len(vector[key]) // 2:02X}{vector[key]}" for key in ("RES", "CK", "IK", "Kc"))
        return "DB" + "".join(parts)

    def test_milenage_agrees_in_both_contexts(self):
        for operator_key, option in [("op", "-O"), ("opc", "-o")] * 10:
            k, operator = self.block(), self.block()
            vector = auc_gen("-a", "MILENAGE", "-k", k, option, operator, "-r", self.block(), "-f",
                             self.block()[:4], "-s", self.random.randrange(64, 2 ** 48))
            self.assertEqual(self.answers({"algorithm": "milenage", "k": k, operator_key: operator},
                                          [(self.challenge(vector), 53),
                                           (GSM_CHALLENGE + vector["RAND"], 14)]),
                             [self.success(vector), f"04{vector['SRES']}08{vector['Kc']}"])

    def test_milenage_takes_each_sequence_number_once_and_resynchronises(self):
        k, opc = self.block(), self.block()
        network = ["-a", "MILENAGE", "-k", k, "-o", opc]
        newest, other_slot, stale = (auc_gen(*network, "-r", self.block(), "-s", sqn)
                                     for sqn in (3201, 66, 65))
        answers = self.answers({"algorithm": "milenage", "k": k, "opc": opc},
                               [(self.challenge(newest), 53), (self.challenge(other_slot), 53),
                                (self.challenge(stale), 16), (self.challenge(newest), 16)])
        self.assertEqual(answers[:2], [self.success(newest), self.success(other_slot)])
        for vector, answer in zip((stale, newest), answers[2:]):
            self.assertEqual(answer[:4], "DC0E")
            self.assertEqual(auc_gen(*network, "-r", vector["RAND"], "-A", answer[4:])["SQN.MS"], "3201")

    def test_the_test_algorithm_agrees(self):
        for _ in range(10):
            vector = auc_gen("-a", "XOR", "-k", TEST_KEY, "-r", self.block(), "-f", "8000", "-s",
                             self.random.randrange(64, 2 ** 48))
            self.assertEqual(self.answers({}, [(self.challenge(vector), 61),
                                               (GSM_CHALLENGE + vector["RAND"], 14)]),
                             [self.success(vector), f"04{vector['SRES']}08{vector['Kc']}"])


class RealPhone(unittest.TestCase):
    SENDS_DATA = {0x10, 0x20, 0x2C, 0xA2, 0xA4, 0xD6, 0xDC}
    GSMTAP_HEADER = 16

    def test_no_command_of_a_phone_is_unknown_or_malformed(self):
        payloads = subprocess.run([program("tshark"), "-r", shared("captures/phone-boot-gsmtap.pcapng"), "-T",
                                   "fields", "-e", "udp.payload"], check=True, capture_output=True, text=True)
        sessions = []
        for payload in payloads.stdout.split():
            frame = bytes.fromhex(payload)[self.GSMTAP_HEADER:]
            if frame[0] == 0x3B:
                sessions.append([])
            else:
                sessions[-1].append((frame[:-2] if frame[1] in self.SENDS_DATA else frame[:5]).hex())
        statuses = [reply[-4:] for session in sessions for reply in replies("e-utran", session)]
        self.assertEqual(len(statuses), 932)
        self.assertEqual(set(statuses) & {"6D00", "6E00", "6A86", "6A87", "6881", "6882", "6F00"}, set())


def printed_codings(text):
    """(heading, record, pattern) of each table of bytes; a pattern is a regular expression on bits."""
    heading, record, rows = None, 0, []
    for line in [*text.split("\n"), ""]:
        label, *cells = line.split("\t")
        if re.fullmatch(r"(Byte|Hex|[Bb]inary)?:?", label) and cells:
            rows.append([cell for cell in cells if cell])
            continue
        if rows:
            yield heading, record, pattern_of(rows)
        rows = []
        if found := re.match(r"EF_\{(.*?)\}", line):
            heading, record = found[1], 0
        if found := re.match(r"(?:Coding for record|Record) (\d):", line):
            record = int(found[1])


def pattern_of(rows):
    """Rows of byte numbers and of values take turns. What lies between numbered bytes is left open."""
    pattern, position = "", 1
    for names, values in zip(rows[::2], rows[1::2]):
        if len(names) != len(values):
            values = [value for value in values if not value.startswith("..")]
        for name, value in zip(names, values, strict=True):
            if value.startswith(".."):
                continue
            bits = value.lower().replace(" ", "").replace("x", ".")
            bits = bits.rjust(8, ".") if "." in bits or len(bits) > 2 else f"{int(bits, 16):08b}"
            if not name[1:].isdigit():
                return f"{pattern}({bits})+"
            pattern += "." * 8 * (int(name[1:]) - position) + bits
            position = int(name[1:]) + 1
    return pattern


class PrintedContents(unittest.TestCase):
    FILES = {"LOC": "LOCI", "EPSLOC": "EPSLOCI", "PSIMSC": "PSISMSC", "SMSp": "SMSP", "SMSs": "SMSS",
             "5GS3GPPLOC": "5GS3GPPLOCI"}
    # doc/errata.md: (directory, file, record) -> the byte's number, its printed bits, and ours.
    ERRATA = {("ADF.USIM", "BDN", 2): (7, "00000100", "00000011"),
              ("ADF.ISIM", "SMSS", 0): (1, "11111101", "00000000")}

    def dump(self, profile):
        lines = json_lines(stk("ef", "dump", "--keys", "--card", f"sim:{profile}"))
        return {line["path"]: line for line in lines}

    def check(self, clause, following, directory, profiles, count, errata=None):
        text = shared("standards/ts31117-v19.0.0.txt").read_text(encoding="utf-8")
        text = text[text.rindex(f"\n{clause} "):text.rindex(f"\n{following} ")]
        codings = list(printed_codings(text))
        self.assertEqual(len(codings), count)
        for profile in profiles:
            files = self.dump(profile)
            for heading, record, pattern in codings:
                name = self.FILES.get(heading, heading)
                if erratum := (errata or self.ERRATA).get((directory, name, record)):
                    start = 8 * (erratum[0] - 1)
                    self.assertEqual(pattern[start:start + 8], erratum[1])
                    pattern = pattern[:start] + erratum[2] + pattern[start + 8:]
                file = next(file for path, file in files.items()
                            if path.startswith(f"MF/{directory}/") and path.endswith(f"/EF.{name}"))
                held = bytes.fromhex(file.get("records", [file])[max(record - 1, 0)]["hex"])
                open_end = ".*" if name == "UST" else ""
                with self.subTest(profile=profile, file=name, record=record):
                    self.assertRegex("".join(f"{byte:08b}" for byte in held), f"^{pattern}{open_end}$")

    def test_default_usim(self):
        self.check("4.4.2.2", "4.4.2.3", "ADF.USIM", ["default", "e-utran"], 18)

    def test_telecom(self):
        self.check("4.4.2.3", "4.4.3", "DF.TELECOM", ["default", "ng-ran"], 1)

    def test_isim(self):
        self.check("4.4.3.3", "4.4.3.4", "ADF.ISIM", ["e-utran", "ng-ran", "ng-ran-rel17", "ng-ran-cag"], 12)

    def test_ng_ran(self):
        self.check("4.4.4.2", "4.4.4.3", "ADF.USIM", ["ng-ran"], 5,
                   {("ADF.USIM", "UST", 0): (11, "..01....", "..11....")})

    def test_release_17(self):
        self.check("4.4.4.3", "4.4.4.4", "ADF.USIM", ["ng-ran-rel17"], 1)

    def test_cag(self):
        self.check("4.4.4.4", "4.4.4.5", "ADF.USIM", ["ng-ran-cag"], 3)

    def test_icons(self):
        text = shared("standards/ts51010-4-v17.0.0.txt").read_text(encoding="utf-8")
        text = text[text.index("EFImg (Image, 4F20)"):]
        text = re.sub(r".*ETSI.*", "", text[:text.index("27.22.1 ")]).replace("4°", "4A")
        printed = ["".join(coding.split()) for coding in re.findall(r"Coding: +((?:[0-9A-F]{2}\s+)+)", text)]
        files = self.dump("default")
        graphics = "MF/DF.TELECOM/DF.GRAPHICS/EF."
        self.assertEqual([record["hex"] for record in files[graphics + "IMG"]["records"]],
                         [coding.ljust(40, "F") for coding in printed[:5]])
        self.assertEqual([files[f"{graphics}IIDF{number}"]["hex"] for number in range(1, 6)], printed[5:])
