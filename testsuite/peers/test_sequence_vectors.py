"""Compares the messages of each run with oFono's vectors of the same number.

A vector named 5.1.2 belongs to sequence 5.1 of its family. One of that sequence's variants must send it, if
it is a command, or get it from the reference terminal. Commands must be equal byte for byte; in what the
terminal sends, the comprehension bits are its own choice. Each difference needs a reason in
differences/FAMILY.json, under the vector's name or a glob, and a reason for what does not differ is an error.
STK_FAMILIES narrows the test to some families. test_published.py does the like for TS 31.124.
"""
import fnmatch
import json
import os
import re
import unittest
from collections import defaultdict
from pathlib import Path

from support import json_lines, stk, vectors

FAMILIES = {
    "setup-menu": "set-up-menu", "setup-call": "set-up-call", "setup-event-list": "set-up-event-list",
    "setup-idle-mode-text": "set-up-idle-mode-text", "send-sms": "send-short-message",
    "provide-local-info": "provide-local-information", "timer-mgmt": "timer-management",
    "sms-pp-data-download": "sms-pp-download", "cbs-pp-data-download": "cell-broadcast-download",
    "menu-selection": "set-up-menu",
}


def family_of(words):
    name = re.sub(r"[ _-]+", "-", words.lower()).replace("event-download-", "event-")
    name = name.removesuffix("-response")
    return FAMILIES.get(name, name)


def numbers_in(digits):
    """oFono leaves the dots out, so 8101 is 8.10.1 or 81.0.1, and 1011 is 10.1.1 or 1.01.1."""
    cuts = [(i, j) for i in (1, 2) for j in range(i + 1, len(digits))]
    return [f"{digits[:i]}.{digits[i:j]}" for i, j in cuts if digits[i] != "0" and digits[j] != "0"]


def numbered_vectors():
    """Yields each as its name, kind, bytes, and the tests that it may belong to."""
    for vector in vectors("ts102384-via-ofono"):
        for name in [vector["name"], *vector.get("aliases", [])]:
            found = re.fullmatch(r"(.*)_(\d+)[a-z]*", name)
            if found and not found[1].endswith("_neg"):
                family = family_of(found[1])
                yield name, vector, [f"{family}/{number}" for number in numbers_in(found[2])]


def without_choices(kind, data):
    """Clears the comprehension bit of each object that a terminal sends, but for the command details."""
    if kind == "command":
        return data
    data = bytearray.fromhex(data)
    at = 5 if kind == "response" else 2 + (data[1] == 0x81)
    while at + 1 < len(data):
        data[at] &= 0x7F
        at += 1 + (data[at + 1] == 0x81)
        at += 1 + data[min(at, len(data) - 1)]
    return data.hex().upper()


def messages_by_test():
    sent = defaultdict(set)
    for result in json_lines(stk("run", "--all", statuses=(0, 1, 2, 3))):
        messages = {(step["kind"], without_choices(step["kind"], step["hex"])) for step in result["steps"]
                    if step["kind"] in ("command", "response", "envelope") and "hex" in step}
        if result["provenance"] != "derived":
            sent[result["id"].rstrip("ABCDEF")] |= messages
        else:
            sent["derived " + result["id"].rstrip("ABCDEF")] |= messages
    return sent


class SequenceVectors(unittest.TestCase):
    def test_each_difference_is_explained(self):
        only = os.environ.get("STK_FAMILIES", "").split()
        reasons = {(path.stem, glob): reason
                   for path in Path(__file__).with_name("differences").glob("*.json")
                   for glob, reason in json.loads(path.read_text(encoding="utf-8")).items()}
        sent = messages_by_test()
        wrong, used, counts = [], set(), defaultdict(int)
        for name, vector, tests in numbered_vectors():
            derived = [sent.get(f"derived {test}", ()) for test in tests]
            tests, family = [test for test in tests if test in sent], tests[0].split("/")[0] if tests else ""
            if only and family not in only:
                continue
            kind = vector["kind"]
            explained = {key for key in reasons if key[0] == family and fnmatch.fnmatchcase(name, key[1])}
            if any((kind, without_choices(kind, vector["hex"])) in messages for messages in derived):
                counts["the same, in a derived sequence"] += 1
            elif not tests:
                counts["without such a sequence"] += 1
            elif any((kind, without_choices(kind, vector["hex"])) in sent[test] for test in tests):
                counts["the same"] += 1
            elif explained:
                counts["explained"] += 1
                used |= explained
            else:
                ours = sorted((data for other, data in sent[tests[0]] if other == kind),
                              key=lambda data: -len(os.path.commonprefix([data, vector["hex"]])))
                wrong.append(f"{family}: {name}\n  vector {vector['hex']}\n"
                             f"  ours   {ours[0] if ours else 'none'}")
        wrong += [f"{family}: '{glob}' explains no difference" for family, glob in reasons.keys() - used
                  if not only or family in only]
        print(f"vectors: {dict(counts)}")
        if wrong:
            self.fail("\n" + "\n".join(wrong))
        self.assertGreater(counts["the same"], 0)
