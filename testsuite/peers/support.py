"""What the tests against outside programs and the shared material have in common."""
import json
import os
import shutil
import struct
import subprocess
import sys
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
STK = str(ROOT / "stk")
SHARED = Path(os.environ.get("STK_SHARED", ROOT.parent / "shared"))
sys.path.append(str(ROOT / "testsuite/fixtures"))
from loopback import own_address, wait_until  # noqa: E402, F401


def unavailable(what):
    """A missing peer skips the test, except in CI, where it fails it."""
    if os.environ.get("CI"):
        raise AssertionError(f"{what} is missing")
    raise unittest.SkipTest(f"{what} is missing")


def shared(name):
    """The material is not part of the project, so a clone may lack it all. It may not lack a part."""
    if not SHARED.is_dir():
        raise unittest.SkipTest(f"the standards and vectors are not in {SHARED}")
    path = SHARED / name
    return path if path.exists() else unavailable(path)


def program(name):
    return shutil.which(name, path=os.environ["PATH"] + ":/usr/sbin:/sbin") or unavailable(name)


def json_lines(text):
    return [json.loads(line) for line in text.split("\n") if line]


def vectors(name):
    return json_lines(shared(f"vectors/{name}.jsonl").read_text(encoding="utf-8"))


def pcap(link_type, packets):
    header = struct.pack("<I2H4I", 0xA1B2C3D4, 2, 4, 0, 0, 0xFFFF, link_type)
    records = (struct.pack("<4I", 0, 0, len(packet), len(packet)) + packet for packet in packets)
    return header + b"".join(records)


def stk(*arguments, stdin="", statuses=(0,), timeout=600):
    done = subprocess.run([STK, *map(str, arguments)], input=stdin, capture_output=True, encoding="utf-8",
                          timeout=timeout)
    assert done.returncode in statuses, f"stk {arguments} ended with {done.returncode}: {done.stderr}"
    return done.stdout
