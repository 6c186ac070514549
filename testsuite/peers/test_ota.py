"""Secured packets against the shared vectors, which other programs made, and through real pcscd."""
import json
import tempfile
import unittest
from pathlib import Path

from pcscd import Pcscd
from support import json_lines, stk, vectors

CHECKSUMS = {True: "ok", False: "wrong", None: "none"}


class WithFolder(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def saved(self, name, value):
        (self.folder / name).write_text(json.dumps(value))
        return self.folder / name


class Vectors(WithFolder):
    def each(self, key):
        chosen = [vector for vector in vectors("ota") if key in vector]
        self.assertTrue(chosen)
        for vector in chosen:
            yield vector, self.saved("keys.json", {"kic": vector["kic_key"], "kid": vector["kid_key"]})

    def test_commands_in_both_directions(self):
        for vector, keys in self.each("packet"):
            with self.subTest(vector["name"]):
                order = {key: vector[key] for key in ("spi", "kic", "kid", "tar", "counter")}
                order["data"] = vector["plain"]
                made = json.loads(stk("ota", "encode", "--keys", keys, stdin=json.dumps(order)))
                self.assertEqual(made["packet"], vector["packet"])
                self.assertEqual(made["envelopes"], [vector.get("envelope", made["envelopes"][0])])
                options = [f"--{key}={value}" for key, value in order.items() if key != "data"]
                from_arguments = stk("ota", "encode", "--keys", keys, *options, vector["plain"])
                self.assertEqual(json.loads(from_arguments), made)
                order["checksum"] = "ok" if int(vector["spi"][:2], 16) & 3 else "none"
                for given in (vector["packet"], made["envelopes"][0]):
                    opened = json.loads(stk("ota", "decode", "--keys", keys, given))
                    self.assertEqual({key: opened[key] for key in order}, order)

    def test_responses(self):
        for vector, keys in self.each("response"):
            with self.subTest(vector["name"]):
                expected = dict(vector["response_plain"])
                expected["checksum"] = CHECKSUMS[expected.pop("checksum_ok")]
                options = [word for key in ("spi", "kic", "kid") for word in (f"--{key}", vector[key])]
                for before in [options, [vector["packet"]]] if "packet" in vector else [options]:
                    opened = json_lines(stk("ota", "decode", "--keys", keys, *before, vector["response"],
                                            statuses=(int(expected["checksum"] == "wrong"),)))[-1]
                    self.assertEqual({key: opened[key] for key in expected}, expected)

    def test_the_simulated_card_answers_as_another_card_did(self):
        """It has that card's keys and the two files that the scripts read."""
        for vector, keys in self.each("envelope"):
            with self.subTest(vector["name"]):
                profile = self.saved("card.json", {
                    "files": {"EF.IMSI": {"hex": "080910100000000010"}, "EF.AD": {"hex": "01000803"}},
                    "ota": {"key_sets": {"3": json.loads(keys.read_text())},
                            "applications": {vector["tar"]: {"directory": "ADF.USIM"}}}})
                size = len(vector["response"]) // 2
                replies = json_lines(stk("card", "apdu", "--card", f"sim:{profile}",
                                         f"80C20000{len(vector['envelope']) // 2:02X}{vector['envelope']}",
                                         f"00C00000{size:02X}"))
                ours, theirs = json_lines(stk("ota", "decode", "--keys", keys, vector["packet"],
                                              replies[1]["reply"], vector["response"]))[1:]
                self.assertEqual(ours, theirs)  # The bytes may differ, as padding may have any value.


class ThroughPcscd(WithFolder):
    def test_a_sequence_that_came_over_the_air_passes(self):
        state = self.folder / "card.json"
        stk("card", "apdu", "--state", state)
        keys = self.saved("keys.json", json.loads(state.read_text())["ota"]["key_sets"])
        packets = stk("provision", "call-control/1.5", "--structure=2", "--ota", "--keys", keys, "--spi=1639")
        with Pcscd() as pcscd, pcscd.card("--state", state):
            answers = json_lines(pcscd.stk("ota", "send", "--card", "pcsc", "--keys", keys, stdin=packets))
        self.assertEqual({(answer["status"], answer["via"]) for answer in answers}, {(0, "submit")})
        result = json.loads(stk("run", "call-control/1.5", "--provisioned", state))
        self.assertEqual(result["verdict"], "pass")
