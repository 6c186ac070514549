"""A long capture of one subscriber, and the tshark command that stk reads it with."""
import os
import re
import subprocess
import sys
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parent.parent / "peers"))
import signalling as s  # noqa: E402


def packets() -> Iterator[bytes]:
    """Half is S1AP, and half is channel data inside GTP."""
    link = s.Association()
    yield link.carry(s.UP, s.attach_request("001010123456789"), initial=True)
    while True:
        yield link.carry(s.UP, s.pdn_request("TestGp.rs"))
        yield link.carry(s.DOWN, s.default_bearer("TestGp.rs"))
        yield link.carry(s.UP, s.protected("6200C2"))
        for _ in range(2):
            yield s.gtp(s.UP, s.udp(s.PHONE, "1.1.1.1", (5000, 44444), bytes(range(200))))
            yield s.gtp(s.DOWN, s.udp("1.1.1.1", s.PHONE, (44444, 5000), bytes(range(200))))
        yield link.carry(s.UP, s.protected("0203D206"))


def write_signalling(path: Path, count: int) -> Path:
    s.write(path, s.RAW_IP, ((i / 100, packet) for i, packet in enumerate(islice(packets(), count))))
    return path


def tshark_options(stk: str, capture: Path) -> list[str]:
    """From a stand-in for tshark, which notes its arguments."""
    stand_in = capture.parent / "stand-in" / "tshark"
    stand_in.parent.mkdir()
    stand_in.write_text('#!/bin/sh\nprintf "%s\\n" "$@" >"$0.arguments"\n')
    stand_in.chmod(0o755)
    subprocess.run([stk, "trace", "--network", capture], env={**os.environ, "PATH": str(stand_in.parent)},
                   capture_output=True, check=False)
    options = stand_in.with_suffix(".arguments").read_text().splitlines()
    options[options.index("-r") + 1] = str(capture)
    return options


def own_peak_mib(command: Sequence[str | Path]) -> float:
    """GNU time would give tshark's peak. stk writes once tshark has ended, and then waits for us to read."""
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        peak = 0
        while process.stdout and process.stdout.read(1 << 16):
            found = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())
            peak = int(found[1]) if found else peak
    return peak / 1024
