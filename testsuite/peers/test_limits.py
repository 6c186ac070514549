"""The limits of doc/limits.md, in bounded memory and processor time; closed pipes and full disks."""
import json
import os
import resource
import subprocess
import tempfile
import unittest
from pathlib import Path
from threading import Thread

from support import STK, stk

MIB = 1 << 20
MEMORY, PROCESSOR_SECONDS, PATIENCE = 512 * MIB, 10, 120
MORE_TIME = "D009810301020082028182"
EXCHANGE = '{"apdu":"80F2000C00","reply":"9000"}\n'
STEPS = [{"command": {"type": "MORE TIME"}}, {"response": "ok"}]
LOAD_PROFILE = "card apdu --card sim:./f 00A4000C023F00"
JUDGE = "run more-time/1.1 --me trace:f"


def lines(values):
    return "".join(json.dumps(value) + "\n" for value in values)


def results(ids):
    return lines({"id": name, "verdict": "pass", "provenance": "custom"} for name in ids)


def files(count, size):
    return lines({"path": f"MF/EF.X{i}", "fid": f"{0x8000 + i:X}", "structure": "transparent", "size": size}
                 for i in range(count))


def explosion(leaf):
    """Ten to the twelfth of them."""
    definitions = {f"d{i}": [f"$d{i - 1}"] * 10 for i in range(1, 13)}
    wide = {f"k{i}": 1 for i in range(1000)}
    return {"define": {"d0": leaf, "wide": wide, **definitions}, "steps": [{"display": "$d12"}]}


def numbered(count):
    return {"number": "${n}", "each": [{"n": n} for n in range(count)], "steps": STEPS}


# The arguments, the file f, the exit status and what is said.
PAST = [
    ("decode f", "0" * (MIB + 1), 1, "f:1: the line is over the limit of 1 MiB"),
    ("decode /dev/zero", "", 2, "has not ended after 16 MiB"),
    ("trace /dev/zero", "", 2, "has not ended after 16 MiB"),
    ("decode --binary /dev/zero", "", 2, "over the limit of 16 MiB"),
    ("ics eval /dev/zero", "", 2, "over the limit of 16 MiB"),
    ("card apdu --card sim:/dev/zero 00A4000C", "", 2, "over the limit of 16 MiB"),
    ("encode f", "[\n" + ('"' + "a" * 1000 + '",\n') * 17000, 2, "a JSON value over the limit of 16 MiB"),
    ("encode f", "[" * 65 + "]" * 65, 1, "deeper than the limit of 64 levels"),
    ("encode f", "[" * 100000, 1, "deeper than the limit of 64 levels"),
    ("encode f", "[\n" + ("{}," * 100 + "\n") * 50000 + "{}]", 1, "over the limit of 1000000 values"),
    ("encode f", {f"k{i}": 1 for i in range(5001)}, 1, "over the limit of 5000 keys"),
    ("decode --text --as response f", "8100" * 250000, 1, "over the limit of 2048 bytes"),
    ("ef decode ust", "FF" * 500000, 1, "over the limit of 65535 bytes"),
    (LOAD_PROFILE, files(4096, 1), 2, "at most 4096 files"),
    (LOAD_PROFILE, files(513, 65535), 2, "over the limit of 32 MiB"),
    (LOAD_PROFILE, {"base": "./f"}, 2, "more than 16 deep"),
    ("ics eval f", "Item,Support\n" + "A.1/6,Y\n" * 50000, 2, "over the limit of 100000 cells"),
    ("run ./f", {"requires": "A.1/1 AND " * 200 + "A.1/1", "steps": STEPS}, 2, "more than 400 words"),
    ("seq list ./f", numbered(5001), 2, "over the limit of 5000 sequences"),
    ("run ./f", {"steps": STEPS * 2001}, 2, "over the limit of 4000 steps"),
    ("run ./f", {"steps": [{"repeat": 4001, "steps": STEPS}]}, 2, "from 0 to 4000"),
    ("run ./f", {"define": {"a": ["$a"]}, "steps": [{"display": "$a"}]}, 2, "deeper than 100 levels"),
    ("run ./f", explosion(1), 2, "over the limit of 500000 values"),
    ("run ./f", explosion({"$count": 4096}), 2, "over the limit of 500000 values"),
    ("run ./f", explosion({"$like": "wide"}), 2, "over the limit of 500000 values"),
    ("run ./f", explosion("${none}" + "a" * 100000), 2, "over the limit of 500000 values"),
    ("run ./f", {"define": {"a": "a" * 4096}, "title": "${a}${a}", "steps": STEPS}, 2, "limit of 4096 bytes"),
    ("run ./f", {"steps": [STEPS[0], {"response": {"result": {"$one_of": ["ok"] * 257}}}]}, 2,
     "256 alternatives"),
    ("run ./f", {"steps": [{"wait": 604801}]}, 2, "604800"),
    (JUDGE, '{"t":1}\n' * 2000001, 2, "over the limit of 2000000 events"),
    ("report f", results(f"a/{i}" for i in range(5001)), 2, "f:5001: the report is over the limit"),
    ("report f", results(["a/1"] * 100001), 2, "f:100001: the report is over the limit"),
    ("run more-time/1.1 --me exec:./f", "#!/bin/sh\nexec cat /dev/zero", 2, "a message of over 256 KiB"),
]

# The most costly input that we know of within each limit: the arguments, the file and the exit status.
INSIDE = [
    ("decode f", "D009 x " * (MIB // 7), 1),
    ("decode f", "81 03\n" * 200000, 1),
    ("decode --text --as response f", "8100" * 1024, 1),
    ("encode f", "[\n" + ("[]," * 100 + "\n") * 4999 + "[]]", 0),
    ("encode f", "[" + "\n" * (8 * MIB) + "]", 0),
    ("encode f", {"type": "SELECT ITEM", "items": [{"id": 1, "text": "a"}] * 40000}, 1),
    ("ef decode --text ust", "FF" * 65535, 0),
    ("ef decode --text dir", "00" * 65535, 1),
    (LOAD_PROFILE, files(3500, 8000), 0),
    ("ics eval f", "Item,Support\nA.1/6,Y\n" + ",,,,,,,\n" * MIB, 0),
    ("ics eval f", "Item,Support\nA.1/6,Y\n" + "note,\n" * 99000, 0),
    ("seq list ./f", numbered(5000), 0),
    ("run ./f", {"steps": STEPS * 1999}, 0),
    (JUDGE, EXCHANGE * 200000, 3),
    ("report --html f", results(f"family-{i}/1" for i in range(5000)), 0),
    ("report f", results(["a/1"] * 100000), 0),
]

# The arguments, and input that gives some output.
STREAMING = [
    ("decode", MORE_TIME + "\n"),
    ("encode", '{"type":"MORE TIME"}\n'),
    ("ef decode imsi", "080910101032547698\n"),
    ("ef encode imsi", '{"imsi":"001010123456789"}\n'),
    ("card apdu", "00A4000C023F00\n"),
    ("trace", EXCHANGE),
    ("run -", "more-time/1.1\n"),
]


class Case(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def limited(self, arguments, contents="", memory=MEMORY, file_size=resource.RLIM_INFINITY,
                stdout=subprocess.PIPE):
        def set_limits():
            resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
            resource.setrlimit(resource.RLIMIT_CPU, (PROCESSOR_SECONDS, PROCESSOR_SECONDS))
            resource.setrlimit(resource.RLIMIT_FSIZE, (file_size, file_size))

        path = self.folder / "f"
        path.write_text(contents if isinstance(contents, str) else json.dumps(contents))
        path.chmod(0o700)
        with path.open() as stdin:
            return subprocess.run([STK, *arguments.split()], stdin=stdin, stdout=stdout, cwd=self.folder,
                                  stderr=subprocess.PIPE, preexec_fn=set_limits, text=True, timeout=PATIENCE)


class Limits(Case):
    def test_past_a_limit_there_is_a_short_refusal(self):
        for row, (arguments, contents, status, words) in enumerate(PAST):
            with self.subTest(row=row, arguments=arguments, words=words):
                done = self.limited(arguments, contents)
                self.assertEqual(done.returncode, status, done.stderr)
                self.assertTrue(words in done.stderr or words in done.stdout, done.stderr[:700])
                self.assertLessEqual(done.stderr.count("\n"), 2)

    def test_just_inside_a_limit_nothing_is_slow_or_large(self):
        for row, (arguments, contents, status) in enumerate(INSIDE):
            with self.subTest(row=row, arguments=arguments):
                done = self.limited(arguments, contents, stdout=subprocess.DEVNULL)
                self.assertEqual(done.returncode, status, done.stderr[:700])

    def test_lack_of_memory_is_not_called_bad_json(self):
        done = self.limited("encode f", "[\n" + ("{}," * 100 + "\n") * 4999 + "{}]", memory=64 * MIB)
        self.assertEqual((done.returncode, done.stderr), (2, "stk: out of memory\n"))

    def test_a_long_stream_takes_no_more_memory(self):
        for arguments, text in STREAMING:
            with self.subTest(arguments=arguments):
                count = 1000 if arguments == "run -" else 200000
                done = self.limited(arguments, text * count, memory=64 * MIB, stdout=subprocess.DEVNULL)
                self.assertEqual((done.returncode, done.stderr), (0, ""))


class Outputs(Case):
    def start(self, arguments, stdin=subprocess.PIPE):
        process = subprocess.Popen([STK, *arguments.split()], stdin=stdin, stdout=subprocess.PIPE,
                                   stderr=subprocess.PIPE, bufsize=0)
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process

    def assert_ends_quietly(self, process, status):
        self.assertTrue(process.stdout.readline())
        process.stdout.close()
        self.assertEqual((process.wait(PATIENCE), process.stderr.read()), (status, b""))

    def test_a_closed_pipe_ends_the_wait_for_input(self):
        for arguments, text in STREAMING:
            with self.subTest(arguments=arguments):
                process = self.start(arguments)
                process.stdin.write((text * 2 + text[:7]).encode())
                self.assert_ends_quietly(process, 3 if arguments == "run -" else 0)

    def test_a_closed_pipe_ends_the_wait_for_a_packet(self):
        capture = self.folder / "run.pcap"
        stk("run", "more-time/1.1", "--pcap", capture)
        process = self.start("trace")
        process.stdin.write(capture.read_bytes()[:-3])
        self.assert_ends_quietly(process, 0)

    def test_a_closed_pipe_ends_endless_input(self):
        def feed(pipe, text):
            try:
                while True:
                    pipe.write(text)
            except (BrokenPipeError, ValueError):
                return

        for arguments, text in STREAMING + [("shell", "help\n")]:
            with self.subTest(arguments=arguments):
                process = self.start(arguments)
                Thread(target=feed, args=(process.stdin, text.encode() * 20), daemon=True).start()
                self.assert_ends_quietly(process, 3 if arguments in ("run -", "shell") else 0)

    def test_a_run_that_is_cut_short_is_no_pass(self):
        self.assert_ends_quietly(self.start("run --all"), 3)

    def test_input_may_be_non_blocking(self):
        reading, writing = os.pipe()
        os.set_blocking(reading, False)
        process = self.start("decode", stdin=reading)
        os.close(reading)
        for _ in range(20):
            os.write(writing, MORE_TIME.encode() + b"\n")
            self.assertIn(b"MORE TIME", process.stdout.readline())
        os.close(writing)
        self.assertEqual((process.wait(PATIENCE), process.stderr.read()), (0, b""))

    def test_a_full_disk_is_an_error(self):
        others = [("seq list", ""), ("ef dump imsi", ""), ("ics eval reference", ""),
                  ("report", results(["a/1"])), ("shell", "help\n")]
        for arguments, text in STREAMING + others:
            with self.subTest(arguments=arguments), open("/dev/full", "w") as full:
                done = self.limited(arguments, text, stdout=full)
                self.assertEqual(done.returncode, 2)
                self.assertRegex(done.stderr, r"\A.*write the output: No space left on device\n\Z")

    def test_a_file_that_cannot_be_completed_leaves_the_old_one(self):
        cases = [("run more-time/1.1 --record old", ""), ("run more-time/1.1 --pcap old", ""),
                 ("report --output old", results(["a/1"])),
                 ("card apdu --state old", "0020000A0831313131FFFFFFFF\n"),
                 ("shell", "load more-time/1.1\ncontinue\nsave old\n")]
        old = self.folder / "old"
        for arguments, text in cases:
            with self.subTest(arguments=arguments):
                old.write_text('{"base":"default"}')
                done = self.limited(arguments, text, file_size=100)
                self.assertIn(done.returncode, (1, 2))
                self.assertIn("cannot write old: File too large", done.stderr)
                self.assertEqual(old.read_text(), '{"base":"default"}')
                self.assertEqual(sorted(os.listdir(self.folder)), ["f", "old"])
