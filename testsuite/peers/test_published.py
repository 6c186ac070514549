"""Holds the published sequences against the change requests to TS 31.124 that print them.

Every message printed there belongs to the sequence under whose heading it stands. These are the vectors of
ts31124.jsonl, and those that it leaves out because they are printed with dots or a note. Once the misprints
below are put right, a command must be sent byte for byte, and the rest must come from the reference terminal,
whose comprehension bits are its own choice. Where the standard has alternatives, the judge must pass each.
"""
import fnmatch
import json
import re
import tempfile
import unittest
from collections import defaultdict, namedtuple
from pathlib import Path

from support import ROOT, json_lines, shared, stk, vectors
from test_sequence_vectors import without_choices

DOCUMENTS = [f"ts31124-cr-{name}.txt"
             for name in ("bip", "send-ss", "open-channel-e-utran", "call-control-eps-pdn")]
OF_TS_31117 = {"profile-download/1", "terminal-profile/1", "servicing/1"}
FAMILIES = {
    "GET STATUS": "get-channel-status", "EVENT DOWNLOAD - Data": "event-data-available",
    "EVENT DOWNLOAD - Channel": "event-channel-status", "CALL CONTROL": "call-control-eps-pdn",
}
KINDS = {"PROACTIVE COMMAND": "command", "TERMINAL RESPONSE": "response", "ENVELOPE": "envelope"}

# The row of doc/errata.md; the messages; what is printed; what is meant.
MISPRINTS = [
    ("OPEN CHANNEL 2.4.1", "command OPEN CHANNEL 2.4.1", "026F673E", "0272733E"),
    ("OPEN CHANNEL 2.7.1", "command OPEN CHANNEL 2.7.1", "D042810301400182028182",
     "D04B81030140018202818205074F70656E204944"),
    ("OPEN CHANNEL 6.2.1", "command OPEN CHANNEL 6.2.1", "D036", "D03A"),
    ("OPEN CHANNEL 6.2.1", "* OPEN CHANNEL 6.2.1*", "8103014002", "8103014001"),
    ("CLOSE CHANNEL 2.1.1 to 2.10.2 and 5.1.1", "command CLOSE CHANNEL 5.1.1", "D014", "D013"),
    ("CLOSE CHANNEL 2.1.1 to 2.10.2 and 5.1.1", "command CLOSE CHANNEL 2.*", "D01D", "D01B"),
    ("CLOSE CHANNEL 2.1.1 to 2.10.2 and 5.1.1", "command CLOSE CHANNEL 2.*", "D016", "D015"),
    ("RECEIVE DATA 2.1 to 2.10", "response RECEIVE DATA 2.*", "B6C8", "B681C8"),
    ("RECEIVE DATA 2.1 to 2.10", "response RECEIVE DATA 2.[123].1", "B701FF", "B701C8"),
    ("RECEIVE DATA 2.1 to 2.10", "response RECEIVE DATA 2.10.1", "B701FF", "B701C8"),
    ("SEND DATA 1.3.2", "command SEND DATA 1.3.2", "FF0002", "FF000102"),
    ("SEND SS, RELEASE COMPLETE 1.2B and TERMINAL RESPONSE 1.4.1B", "response SEND SS 1.4.1B",
     "0322000AA01E04012130193017", "0311000AA00D04012130083006"),
]
# Responses that a step offers beside the one that the reference terminal chooses.
ALTERNATIVES = {"CLOSE CHANNEL 1.3.1B", "GET STATUS 1.1.1A", "GET STATUS 1.1.1B", "GET STATUS 1.2.1A",
                "OPEN CHANNEL 1.1.1B", "OPEN CHANNEL 6.2.1A", "OPEN CHANNEL 6.2.1B"}
# The responses of SEND SS 2.1 go by the icon and by the long forwarded-to number.
DEVICES = [{"O_longFTN": False, "O_Icon_Rec1_Send_SS": icon} for icon in (True, False)]

Coding = namedtuple("Coding", "test kind name source hex")


def lines_of(document):
    return shared(f"standards/{document}").read_text(encoding="utf-8").split("\n")


def sequence_in(line):
    """The id in the heading of a sequence that is not void."""
    found = re.match(r"Expected sequence (\d+\.\d+[AB]?) \((.*)", line, re.IGNORECASE)
    if not found:
        return None
    named = [family for start, family in FAMILIES.items() if found[2].startswith(start)]
    return f"{named[0] if named else '-'.join(re.findall('[A-Z]+', found[2])[:2]).lower()}/{found[1]}"


def hex_of(rows):
    """Dots count on from one byte to the next. A note becomes '?'."""
    cells = [cell.strip() for row in rows for cell in row.split("|")[1:] if cell.strip()]
    data = []
    for at, cell in enumerate(cells):
        if cell.startswith(".."):
            first, last = int(cells[at - 1], 16), int(cells[at + 1], 16)
            data += [f"{(first + step) % 256:02X}" for step in range(1, (last - first) % 256)]
        else:
            data.append("?" if cell.startswith("Note") else cell)
    return "".join(data)


def printed_codings():
    for document in DOCUMENTS:
        lines, test, message = lines_of(document), None, None
        for at, line in enumerate(lines):
            test = sequence_in(line) or test
            heading = re.match(f"({'|'.join(KINDS)}):? +(.*)", line)
            if heading:
                message = KINDS[heading[1]], heading[2].strip()
            elif line.startswith(("REGISTER", "RELEASE COMPLETE", "CALL CONTROL RESULT")):
                message = None
            elif message and re.match(r"BER-TLV:?\s*\|", line):
                end = next(end for end in range(at + 1, len(lines)) if not lines[end].startswith("|"))
                yield Coding(test.rstrip("AB"), *message, f"{document}:{at + 1}", hex_of(lines[at:end]))


def put_right(coding, used):
    data = coding.hex
    for misprint in MISPRINTS:
        if fnmatch.fnmatchcase(f"{coding.kind} {coding.name}", misprint[1]) and misprint[2] in data:
            data = data.replace(misprint[2], misprint[3], 1)
            used.add(misprint)
    return data


def is_alike(kind, printed, ours):
    """A note stands for one byte, or at the end for further objects."""
    filled = printed.rstrip("?").replace("?", ours[printed.find("?"):][:2])
    if printed.endswith("?"):
        filled += ours[len(filled):] or "00"
    return len(filled) == len(ours) and without_choices(kind, filled) == without_choices(kind, ours)


class Published(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.codings = list(printed_codings())
        cls.ids = [entry["id"] for entry in json_lines(stk("seq", "list"))
                   if entry["provenance"] == "published"]

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.file = Path(folder.name) / "scratch.json"

    def messages_by_test(self):
        results = json_lines(stk("run", *self.ids))
        for options in DEVICES:
            self.file.write_text(json.dumps({"options": options}), encoding="utf-8")
            results += json_lines(stk("run", "send-ss/2.1", "--ics", self.file))
        sent = defaultdict(set)
        for result in results:
            self.assertEqual(result["verdict"], "pass", result["id"])
            for step in result["steps"]:
                if "hex" in step:
                    sent[result["id"].rstrip("AB"), step["kind"]].add(step["hex"])
        return sent

    def verdict_with(self, test, response):
        """That of a recording in which this is the last response."""
        stk("run", test, "--record", self.file)
        events = json_lines(self.file.read_text(encoding="utf-8"))
        last = [event for event in events if event.get("apdu", "").startswith("8014")][-1]
        last["apdu"] = f"80140000{len(response) // 2:02X}{response}"
        self.file.write_text("".join(json.dumps(event) + "\n" for event in events), encoding="utf-8")
        return json.loads(stk("run", test, "--me", f"trace:{self.file}", statuses=(0, 1, 3)))["verdict"]

    def test_the_published_sequences_are_those_printed(self):
        printed = [sequence_in(line) for document in DOCUMENTS for lines in [lines_of(document)]
                   for line, following in zip(lines, lines[1:]) if following.strip() != "TBD"]
        # Condition C169 calls it test A, and the test B that it names is not printed.
        printed = [test + "A" * (test == "open-channel/2.7") for test in printed if test]
        self.assertEqual(len(printed), 90)
        self.assertCountEqual(self.ids, [*printed, *OF_TS_31117])

    def test_every_vector_is_among_the_codings(self):
        codings = {(coding.source, coding.kind, coding.hex) for coding in self.codings}
        self.assertEqual([vector for vector in vectors("ts31124")
                          if (vector["source"], vector["kind"], vector["hex"]) not in codings], [])

    def test_every_coding_is_in_its_sequence(self):
        sent, used = self.messages_by_test(), set()
        for coding in self.codings:
            with self.subTest(coding.name, kind=coding.kind, source=coding.source):
                printed, ours = put_right(coding, used), sent[coding.test, coding.kind]
                if coding.kind == "response" and coding.name in ALTERNATIVES:
                    self.assertEqual(self.verdict_with(coding.test, printed), "pass")
                else:
                    self.assertTrue(any(is_alike(coding.kind, printed, data) for data in ours),
                                    f"{printed} {ours}")
        print(f"published codings: {len(self.codings)}")
        self.assertEqual(used, set(MISPRINTS))

    def test_every_misprint_is_in_the_errata(self):
        errata = (ROOT / "doc/errata.md").read_text(encoding="utf-8")
        for row, *_ in MISPRINTS:
            self.assertIn(f"\n| {row} |", errata)
