"""Runs stk beside tshark on the same inputs, and prints the figures of doc/performance.md."""
import json
import os
import re
import shutil
import statistics
import struct
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

from signalling_load import own_peak_mib, tshark_options, write_signalling

ROOT = Path(__file__).resolve().parents[2]
VECTORS = Path(os.environ.get("STK_SHARED", ROOT.parent / "shared")) / "vectors/ts102384-via-ofono.jsonl"
EXCHANGES = 100_000
LOG_MEGABYTES = 100
GSMTAP_PORT = 4729
LINKTYPE_RAW = 101
DISPLAY_TEXT = "D01A8103012180820281028D0F04546F6F6C6B697420546573742031"
Command = Sequence[str | Path]


def commands(stk: str) -> tuple[list[bytes], str]:
    """The distinct proactive commands to measure with, and where they are from."""
    if VECTORS.exists():
        rows = [json.loads(line) for line in VECTORS.read_bytes().splitlines()]
        source = "the conformance vectors"
    else:
        shown = subprocess.run([stk, "seq", "show", "*"], capture_output=True, check=True).stdout
        rows = [step for line in shown.splitlines() for step in json.loads(line)["steps"]]
        source = "the sequences"
    distinct = {row["hex"] for row in rows if row["kind"] == "command"}
    return [bytes.fromhex(text) for text in sorted(distinct)], source


def fetch_packet(command: bytes) -> bytes:
    fetch = bytes([0x80, 0x12, 0, 0, len(command) % 256])
    gsmtap = bytes([2, 4, 4]) + bytes(13) + fetch + command + b"\x90\0"
    udp = struct.pack(">4H", GSMTAP_PORT, GSMTAP_PORT, 8 + len(gsmtap), 0) + gsmtap
    return struct.pack(">BBHHHBBH", 0x45, 0, 20 + len(udp), 0, 0, 64, 17, 0) + bytes([127, 0, 0, 1] * 2) + udp


def write_capture(path: Path, messages: Sequence[bytes], count: int) -> Path:
    packets = [fetch_packet(message) for message in messages]
    with path.open("wb") as file:
        file.write(struct.pack("<IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 65535, LINKTYPE_RAW))
        for index in range(count):
            packet = packets[index % len(packets)]
            header = struct.pack("<4I", index // 100, index % 100 * 10_000, len(packet), len(packet))
            file.write(header + packet)
    return path


def write_qualcomm_log(path: Path, messages: Sequence[bytes], megabytes: int) -> Path:
    """As QXDM copies it: the runs of each FETCH, amid the modem's other messages."""
    other = "[0x1FEB]  10:00:01.100000  Debug Message  1  mmgsdi.c 1234 H  session 0x12ab34cd, count 12\n"
    line = "[0x19B7]  10:00:01.100000  UIM APDU  1  SLOT_1 Type = {} Data = {{ {}  }}\n" + other
    block = ""
    for message in messages:
        block += line.format("TX", f"80 12 00 00 {len(message) % 256:02X}")
        block += line.format("RX", f"12 {message.hex(' ').upper()} 90 00")
    with path.open("w") as file:
        file.writelines(block for _ in range(megabytes * 10**6 // len(block) + 1))
    return path


def check_status(command: object, status: int) -> int:
    """Status 1 is fine: some vectors are malformed on purpose."""
    if status not in (0, 1):
        sys.exit(f"{command} ended with status {status}")
    return status


def seconds(command: Command, runs: int) -> float:
    """The median wall time of the whole process."""
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        status = subprocess.call(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        times.append(time.perf_counter() - start)
        check_status(command, status)
    return statistics.median(times)


def in_turns(ours: Command, runs: int, theirs: Command, rounds: int) -> tuple[float, float]:
    """Both times, from the round with the median ratio. Turns put the two under the same drift of speed."""
    pairs = [(seconds(ours, runs), seconds(theirs, 1)) for _ in range(rounds)]
    return sorted(pairs, key=lambda pair: pair[1] / pair[0])[rounds // 2]


def side_by_side(ours: Command, theirs: Command) -> tuple[float, float]:
    """CPU seconds for a run of each, while ours repeats for as long as theirs takes.

    A shared machine can change its speed twofold within one long run. This way both feel every change alike.
    """
    def start(command: Command) -> subprocess.Popen[bytes]:
        return subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)

    def cpu_seconds(process: subprocess.Popen[bytes], flags: int) -> float | None:
        ended, status, usage = os.wait4(process.pid, flags)
        if not ended:
            return None
        process.returncode = check_status(process.args, os.waitstatus_to_exitcode(status))
        return usage.ru_utime + usage.ru_stime

    slow, times = start(theirs), []
    while (total := cpu_seconds(slow, os.WNOHANG)) is None:
        times.append(cpu_seconds(start(ours), 0) or 0)
    return statistics.mean(times), total


def peak_mib(command: Command) -> float:
    """Through GNU time, since a child of this script would start with the script's own peak."""
    done = subprocess.run(["time", "-f", "%M", *command], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    return int(done.stderr.split()[-1]) / 1024


def instructions_per_command(stk: str, messages: Sequence[bytes], folder: Path) -> float:
    done = subprocess.run(
        ["valgrind", "--tool=callgrind", "--toggle-collect=cat_decode", f"--callgrind-out-file={folder}/out",
         stk, "decode"],
        input="\n".join(message.hex() for message in messages), capture_output=True, text=True)
    collected = re.search(r"Collected : (\d+)", done.stderr)
    if not collected or done.stdout.count("\n") != len(messages):
        sys.exit(f"callgrind did not run: {done.stderr}")
    return int(collected[1]) / len(messages)


def empty_program(folder: Path) -> Path:
    subprocess.run(["cc", "-O2", "-x", "c", "-o", folder / "empty", "-"], input=b"int main(void) {}",
                   check=True)
    return folder / "empty"


def row(what: str, figure: str, target: str) -> None:
    print(f"{what:<46}{figure:<52}{target}", flush=True)


def rates(ours: float, theirs: float) -> str:
    each = f"{EXCHANGES / ours:,.0f} and {EXCHANGES / theirs:,.0f}"
    return f"{theirs / ours:.0f} times tshark ({each} a second)"


def measure_text_log(stk: str, messages: Sequence[bytes], folder: Path) -> None:
    log = write_qualcomm_log(folder / "qxdm.log", messages, LOG_MEGABYTES)
    # Through a pipe, since grep stops at the first match when its output is /dev/null.
    grep: Command = ["sh", "-c", 'grep -c "X Data" "$0" | cat', log]
    megabytes = log.stat().st_size / 10**6
    ours, theirs = (megabytes / taken for taken in in_turns([stk, "trace", log], 1, grep, 3))
    row(f"trace, a Qualcomm text log of {LOG_MEGABYTES} MB",
        f"{ours:.0f} MB a second; grep -c {theirs:.0f}", "")
    row("  peak memory", f"{peak_mib([stk, 'trace', log]):.1f} MiB", "under 10")


def measure(stk: str, folder: Path) -> None:
    messages, source = commands(stk)
    print(f"{len(messages)} distinct commands from {source}\n")
    row("", "measured", "target")
    capture = write_capture(folder / "many.pcap", messages, EXCHANGES)
    trace: Command = [stk, "trace", capture]
    tshark: Command = ["tshark", "-T", "ek", "-r", capture]
    row(f"trace, {EXCHANGES:,} exchanges to JSON", rates(*side_by_side(trace, tshark)), "80 times")
    row("  by the clock, each alone", rates(*in_turns(trace, 9, tshark, 3)), "")
    row("  peak memory", f"{peak_mib([stk, 'trace', capture]):.1f} MiB", "under 10")
    capture = write_capture(folder / "many.pcap", messages, EXCHANGES * 10)
    row("  at ten times the size", f"{peak_mib([stk, 'trace', capture]):.1f} MiB", "the same")
    measure_text_log(stk, messages, folder)
    capture = write_capture(folder / "one.pcap", [bytes.fromhex(DISPLAY_TEXT)], 1)
    ours, theirs = in_turns([stk, "decode", DISPLAY_TEXT], 21, ["tshark", "-T", "ek", "-r", capture], 9)
    row("decode of one message, whole process",
        f"{theirs / ours:.0f} times tshark ({ours * 1000:.1f} and {theirs * 1000:.0f} ms)", "120 times")
    ours, theirs = in_turns([stk, "decode", DISPLAY_TEXT], 1, [empty_program(folder)], 301)
    row("  beside an empty C program", f"{ours / theirs:.1f} times as long", "at most 2")
    row("decoding a command into the value tree",
        f"{instructions_per_command(stk, messages, folder):,.0f} instructions", "under 4,000")
    count = subprocess.run([stk, "seq", "list"], capture_output=True, check=True).stdout.count(b"\n")
    row(f"run --all, {count} sequences", f"{seconds([stk, 'run', '--all'], 5):.2f} s", "under 2")
    row("ics eval", f"{seconds([stk, 'ics', 'eval', 'smartphone'], 51) * 1000:.1f} ms", "under 20")


def measure_signalling(stk: str, folder: Path) -> None:
    capture = write_signalling(folder / "signalling.pcap", EXCHANGES)
    trace: Command = [stk, "trace", "--network", capture]
    runs = [subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
            for command in (trace, ["tshark", *tshark_options(stk, capture)])]
    ours, theirs = (usage.ru_utime + usage.ru_stime for usage in [os.wait4(run.pid, 0)[2] for run in runs])
    row(f"trace --network, {EXCHANGES:,} packets",
        f"{ours / theirs:.2f} times tshark alone ({ours:.1f} and {theirs:.1f} s)", "at most 1.3")
    row("  peak memory of stk itself", f"{own_peak_mib(trace):.1f} MiB", "")
    write_signalling(capture, EXCHANGES // 10)
    row("  at a tenth of the size", f"{own_peak_mib(trace):.1f} MiB", "the same")


def main(stk: str) -> None:
    missing = [name for name in ("tshark", "valgrind", "time") if not shutil.which(name)]
    if missing:
        sys.exit(f"Missing Debian packages: {' '.join(missing)}. 'make setup-dev' installs them.")
    # All on one core: side_by_side() needs that, and a virtual core that has been idle starts slowly.
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    with tempfile.TemporaryDirectory() as folder:
        measure(stk, Path(folder))
        measure_signalling(stk, Path(folder))


if __name__ == "__main__":
    main(sys.argv[1])
