"""Types and texts against Wireshark's etsi_cat dissector, which reads the vectors as GSMTAP."""
import json
import struct
import subprocess
import unittest

from support import json_lines, pcap, program, stk, vectors

GSMTAP_PORT = 4729
LINKTYPE_IPV4 = 228
PREFIX = "etsi_cat.comp_tlv."
TEXT_FIELDS = {"text": ("text_string",), "alpha_id.string": ("alpha_identifier",),
               "item.string": ("item",)}
FIELDS = ["cmd_type", "cmd_nr", "item.id", *TEXT_FIELDS]
INSTRUCTIONS = {"command": 0x12, "response": 0x14, "envelope": 0xC2}


def packet(vector):
    data = bytes.fromhex(vector["hex"])
    apdu = bytes([0x80, INSTRUCTIONS[vector["kind"]], 0, 0, len(data) % 256]) + data + b"\x90\x00"
    gsmtap = bytes([2, 4, 4]).ljust(16, b"\0") + apdu
    udp = struct.pack(">4H", GSMTAP_PORT, GSMTAP_PORT, 8 + len(gsmtap), 0) + gsmtap
    loopback = bytes([127, 0, 0, 1])
    return struct.pack(">2B3H2BH", 0x45, 0, 20 + len(udp), 0, 0, 64, 17, 0) + loopback * 2 + udp


def dissect(messages):
    capture = pcap(LINKTYPE_IPV4, map(packet, messages))
    fields = [word for field in FIELDS for word in ("-e", PREFIX + field)]
    done = subprocess.run([program("tshark"), "-n", "-r", "-", "-T", "json", *fields], input=capture,
                          capture_output=True, check=True)
    return [{key.removeprefix(PREFIX): value for key, value in frame["_source"]["layers"].items()}
            for frame in json.loads(done.stdout.decode(errors="replace"), strict=False)]


def type_names():
    values = subprocess.run([program("tshark"), "-G", "values"], capture_output=True, check=True).stdout
    lines = values.decode(errors="replace").split("\n")
    rows = (line.split("\t") for line in lines if PREFIX + "cmd_type" in line)
    return {int(row[2], 0): row[3] for row in rows}


def objects(message, names):
    return [item for item in message["objects"] if item["name"] in names]


def garbled(item):
    """For UCS2 forms 81 and 82 (TS 102 221 annex A), tshark 4.0 repeats the first character."""
    return item["text"][0] * len(item["text"]) if item.get("coding") in ("ucs2_81", "ucs2_82") else None


def is_yes_or_no(vector):
    """This answer to GET INKEY is 00 or 01, which tshark shows as ASCII (TS 102 223 clause 6.8.5)."""
    data = bytes.fromhex(vector["hex"])
    return vector["kind"] == "response" and data[3] == 0x22 and data[4] & 0x04


class TsharkTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        chosen = [vector for vector in vectors("ts102384-via-ofono") + vectors("ts31124")
                  if vector.get("well_formed", True) and vector["kind"] in INSTRUCTIONS]
        lines = "\n".join(vector["hex"] for vector in chosen)
        ours = json_lines(stk("decode", stdin=lines, statuses=(0, 1)))
        cls.rows = list(zip(chosen, ours, dissect(chosen), strict=True))

    def test_types(self):
        names = type_names()
        compared = 0
        for vector, ours, theirs in self.rows:
            if vector["kind"] != "envelope":
                with self.subTest(vector["name"]):
                    self.assertEqual(ours["type"], names[int(theirs["cmd_type"][0], 0)])
                    details = objects(ours, ["command_details"])[0]
                    self.assertEqual(details["number"], int(theirs["cmd_nr"][0], 0))
                    self.assertEqual([item["id"] for item in objects(ours, ["item"]) if "id" in item],
                                     [int(number, 0) for number in theirs.get("item.id", [])])
                    compared += 1
        self.assertGreater(compared, 900)

    def test_texts(self):
        compared = 0
        for vector, ours, theirs in self.rows:
            if is_yes_or_no(vector):
                continue
            for field, names in TEXT_FIELDS.items():
                found = [item for item in objects(ours, names) if item.get("text")]
                with self.subTest(vector["name"], field=field):
                    for item, text in zip(found, filter(None, theirs.get(field, [])), strict=True):
                        self.assertIn(text, (item["text"], garbled(item)))
                        compared += text == item["text"]
        self.assertGreater(compared, 900)
