"""The conformance messages of shared/vectors, through decode, encode and the short form."""
import re
import unittest

from support import ROOT, json_lines, shared, stk, vectors

TEXT_KEYS = {"text", "url", "number", "string", "digits", "language", "apn", "imei", "imeisv"}
# What is wrong with each message that oFono's tests mark as malformed.
DEFECTS = {"display_text_191": "icon_without_text", "setup_idle_mode_text_241": "icon_without_text",
           "run_at_command_251": "icon_without_text", "setup_menu_neg_1": "missing_object",
           "setup_menu_neg_2": "bad_items", "setup_menu_neg_3": "bad_items", "setup_menu_neg_4": "bad_items"}
# Well formed, yet against a rule: the first three test that a terminal refuses an icon without a text.
BREACHES = {"SEND SS 2.4.1": ["icon_without_text"], "send_ss_241": ["icon_without_text"],
            "send_ussd_241": ["icon_without_text"], "refresh_response_311": ["missing_cause"]}


def members(value):
    for key, member in value.items() if isinstance(value, dict) else enumerate(value):
        yield key, member
        if isinstance(member, (dict, list)):
            yield from members(member)


def is_sound(vector):
    return vector.get("well_formed", True) and not vector.get("malformed")


def errors(message):
    return [problem.get("code") for problem in message.get("problems", []) if problem["severity"] == "error"]


class Vectors(unittest.TestCase):
    maxDiff = None

    @classmethod
    def setUpClass(cls):
        cls.vectors = vectors("ts31124") + vectors("ts102384-via-ofono")
        cls.hex = [vector["hex"].upper() for vector in cls.vectors]
        cls.decoded = stk("decode", stdin="\n".join(cls.hex), statuses=(1,))
        cls.pairs = list(zip(cls.vectors, json_lines(cls.decoded), strict=True))
        cls.sound = [(vector, message) for vector, message in cls.pairs if is_sound(vector)]

    def assert_gives_the_bytes(self, lines):
        self.assertEqual(stk("encode", stdin=lines).split(), self.hex)

    def test_kinds_and_qualifiers(self):
        codes = {entry["type"]: int(entry["code"], 16) for entry in json_lines(stk("encode", "--list"))
                 if entry["kind"] == "command"}
        for vector, message in self.pairs:
            with self.subTest(vector["name"]):
                self.assertEqual(message["kind"], vector["kind"])
                if "qualifier" in vector:
                    self.assertEqual(message["objects"][0]["qualifier"], vector["qualifier"])
                    self.assertEqual(codes[message["type"]], vector["type"])

    def test_texts(self):
        missing = []
        for vector, message in self.sound:
            found = {member or "" for key, member in members(message["objects"])
                     if key in TEXT_KEYS and not isinstance(member, int)}
            # oFono spells a dialling pause c.
            found |= {text.replace("p", "c") for text in found if re.fullmatch(r"[0-9*#p]+", text)}
            wanted = [*vector.get("texts", []), vector.get("sms_text"), vector.get("sms_dest")]
            missing += [(vector["name"], text, found) for text in wanted if text and text not in found]
        self.assertEqual(missing, [])

    def test_no_hex_fallback(self):
        for vector, message in self.sound:
            self.assertNotIn("hex", dict(members(message)), vector["name"])

    def test_sound_messages_have_no_errors(self):
        found = {vector["name"]: errors(message) for vector, message in self.sound if errors(message)}
        self.assertEqual(found, BREACHES)

    def test_each_defect_is_named(self):
        for vector, message in self.pairs:
            if not is_sound(vector):
                self.assertIn(DEFECTS.get(vector["name"], "bad_length"), errors(message), vector["name"])

    def test_round_trip(self):
        self.assert_gives_the_bytes(self.decoded)

    def test_short_form(self):
        short = stk("encode", "--short", stdin=self.decoded)
        self.assert_gives_the_bytes(short)
        for message in json_lines(short):
            self.assertNotIn("objects", message)
            self.assertNotIn("hex", dict(members(message)))


class Clauses(unittest.TestCase):
    def test_every_clause_has_its_object(self):
        rows = re.findall(r'X\(\w+, \w+, "(.*?)", "(.*?)"\)', (ROOT / "lib/cat/object_list.h").read_text())
        standards = [("ts102223-v18.2.0.txt", r"^(8\.\d+) +(?!Void|Introduction)\w[^.\n]*$"),
                     ("ts31111-v17.14.0.md", r"^## (8\.\d+a?)\s+(?!Void)\S")]
        for column, (name, heading) in enumerate(standards):
            clauses = set(re.findall(heading, shared(f"standards/{name}").read_text(encoding="utf-8"), re.M))
            self.assertEqual({row[column] for row in rows} - {""}, clauses)
