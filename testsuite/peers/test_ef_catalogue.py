"""The catalogue against the standards' own tables, and the URSP codec against Wireshark."""
import re
import subprocess
import tempfile
import unittest

from support import json_lines, program, shared, stk

STRUCTURES = {"transparent": "transparent", "linear fixed": "linear_fixed", "cyclic": "cyclic",
              "ber-tlv": "ber_tlv"}
CONDITIONS = {"ALW": "always", "ALWAYS": "always", "NEV": "never", "CHV1": "pin", "CHV2": "pin2"}
HEAD = re.compile(r"Identifier: *['\"]([0-9A-F]{2}) ?([0-9A-FX]{2})['\"]"
                  r"[ |]*Structure: *(\w+(?:[ -][a-zA-Z]+)?)")


def tables(name, heading):
    """Each file's table, with the number of the heading above it."""
    text = shared(f"standards/{name}").read_text(encoding="utf-8")
    parts = re.split(heading, text, flags=re.MULTILINE)
    for clause, body in zip(parts[1::2], parts[2::2]):
        for head in HEAD.finditer(body):
            yield clause, head[1] + head[2], STRUCTURES[head[3].lower()], body[head.end():head.end() + 900]


class Catalogue(unittest.TestCase):
    def check(self, standard, name, heading, least, leave_out=()):
        rows = json_lines(stk("ef", "list"))
        found = [table for table in tables(name, heading) if not table[0].startswith(leave_out)]
        self.assertGreaterEqual(len(found), least)
        for clause, fid, structure, table in found:
            with self.subTest(clause=clause, fid=fid):
                fitting = [row for row in rows if row["clause"] == f"{standard} {clause}"
                           and (row["fid"] == fid or "X" in fid and row.get("fid_varies"))]
                self.assertTrue(fitting)
                row = fitting[0]
                self.assertEqual(row["structure"], structure)
                if sfi := re.search(r"SFI ?: *['‘]([0-9A-F]{2})", table):
                    self.assertEqual(row["sfi"], int(sfi[1], 16))
                if size := re.search(r"(?:size|length) ?: *(\d+) bytes?\s", table, re.IGNORECASE):
                    self.assertEqual(row.get("min_size", row["size"]), int(size[1]))
                for command in ("READ", "UPDATE"):
                    allowed = re.search(command + r" +([A-Z0-9/]+)", table)[1].split("/")
                    self.assertIn(row["access"][command.lower()],
                                  [CONDITIONS.get(c, c.lower()) for c in allowed])

    def test_ts_31_102(self):
        self.check("TS 31.102", "ts31102-v17.16.0.md", r"^(?:#+ )?([4L](?:\.\d+)+a?)\s+(?:EF|eF|LSA)", 215)

    def test_ts_102_221(self):
        self.check("TS 102 221", "ts102221-v18.2.0.txt", r"^(13(?:\.\d+)+) +EF", 6)

    def test_ts_51_011(self):
        # Our rows for DF.GRAPHICS cite TS 31.102, and the annexes after clause 10.7 are about TIA networks.
        self.check("TS 51.011", "ts51011-v4.15.0.txt", r"^ *(10(?:\.\d+)+) +[A-Z]", 75, ("10.6", "10.7"))


class Wireshark(unittest.TestCase):
    def test_reads_our_route_selection_rule(self):
        value = """{"policies": {"plmn": "001-01", "rules": {"precedence": 7, "traffic": [
            {"type": "dnn", "dnn": "ims"}, {"type": "protocol", "protocol": 17}], "routes": {"precedence": 3,
            "components": [{"type": "ssc_mode", "ssc_mode": 2}, {"type": "s_nssai", "sst": 1, "sd": "000005"},
                           {"type": "dnn", "dnn": "internet"},
                           {"type": "session_type", "session_type": "ipv6"}]}}}}"""
        contents = bytes.fromhex(stk("ef", "encode", "ursp", value))

        def sized(data):
            return len(data).to_bytes(2, "big") + data

        # TS 24.501: a DL NAS TRANSPORT with a MANAGE UE POLICY COMMAND of one URSP part.
        plmn, rules = contents[2:5], contents[6:]
        command = b"\x01\x01" + sized(sized(plmn + sized(b"\x00\x01" + sized(b"\x01" + rules))))
        message = b"\x7E\x00\x68\x05" + sized(command)
        with tempfile.NamedTemporaryFile(suffix=".pcap") as capture:
            subprocess.run([program("text2pcap"), "-q", "-P", "nas-5gs", "-", capture.name], check=True,
                           input=f"0000 {message.hex(' ')}\n", text=True, capture_output=True)
            shown = subprocess.run([program("tshark"), "-V", "-r", capture.name], check=True, text=True,
                                   capture_output=True).stdout
        self.assertNotIn("Malformed", shown)
        for part in ("Precedence: 7", "DNN: ims", "UDP (17)", "Precedence: 3", "SSC mode 2", "(SD): 5",
                     "DNN: internet", "Ipv6 (2)"):
            self.assertIn(part.lower(), shown.lower())
