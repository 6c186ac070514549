"""Real pcscd with a virtual reader, in a private network and mount namespace.

vpcd listens on every address, and pcscd's socket has a fixed path; the namespace keeps both to the test.

    with Pcscd() as pcscd, pcscd.card():
        pcscd.stk("ef", "dump", "--card", "pcsc")
"""
import contextlib
import os
import subprocess
import tempfile
from pathlib import Path

from support import STK, json_lines, program, unavailable, wait_until

READER = "Virtual PCD 00 00"
DRIVER = Path("/usr/lib/pcsc/drivers/serial/libifdvpcd.so")


@contextlib.contextmanager
def running(command, **options):
    """A process that does not outlast the block."""
    with subprocess.Popen(command, encoding="utf-8", **options) as process:
        try:
            yield process
        finally:
            process.kill()


class Namespace(contextlib.ExitStack):
    """Has loopback and an empty /run, so no pcscd."""

    def __enter__(self):
        super().__enter__()
        try:
            self.set_up()
        except BaseException:
            self.close()
            raise
        return self

    def set_up(self):
        script = f"{program('ip')} link set lo up && mount -t tmpfs none /run && echo ready && exec cat"
        self.holder = self.enter_context(running(
            [program("unshare"), "-rnm" if os.geteuid() else "-nm", "sh", "-c", script],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE))
        if self.holder.stdout.readline() != "ready\n":
            unavailable("the right to make a namespace")

    def command(self, *words):
        user = ["-U", "--preserve-credentials"] if os.geteuid() else []
        return [program("nsenter"), "-t", str(self.holder.pid), *user, "-n", "-m", f"--wd={os.getcwd()}",
                *map(str, words)]

    def run(self, *words, stdin="", **options):
        return subprocess.run(self.command(*words), input=stdin, capture_output=True, encoding="utf-8",
                              timeout=600, **options)

    def start(self, *words, **options):
        return running(self.command(*words), **options)

    def stk(self, *arguments, stdin="", statuses=(0,)):
        done = self.run(STK, *arguments, stdin=stdin)
        assert done.returncode in statuses, f"stk {arguments} ended with {done.returncode}: {done.stderr}"
        return done.stdout


class Pcscd(Namespace):
    def __init__(self, with_reader=True):
        super().__init__()
        self.with_reader = with_reader

    def set_up(self):
        super().set_up()
        folder = Path(self.enter_context(tempfile.TemporaryDirectory()))
        if self.with_reader:
            driver = DRIVER if DRIVER.exists() else unavailable("vsmartcard-vpcd")
            (folder / "vpcd").write_text(
                f'FRIENDLYNAME "Virtual PCD"\nDEVICENAME /dev/null:35963\nLIBPATH {driver}\n')
        self.log = Path(self.enter_context(tempfile.TemporaryDirectory())) / "log"
        with self.log.open("w") as log:
            self.enter_context(self.start(program("pcscd"), "-f", "--info", "-c", folder, stdout=log))
        wait_until(lambda: "pcscd is not running" not in self.run(STK, "card", "readers").stderr, "pcscd")
        if self.with_reader:
            self.wait_for("empty")

    def wait_for(self, state):
        def reached():
            readers = json_lines(self.stk("card", "readers", statuses=(0, 2)))
            return any(reader["name"] == READER and reader["state"] == state for reader in readers)
        wait_until(reached, f"the reader's state '{state}'")

    @contextlib.contextmanager
    def holding(self, *words, **options):
        """Runs a program that is a card, and waits until it is in the reader."""
        with self.start(*words, stderr=subprocess.DEVNULL, **options) as process:
            self.wait_for("card")
            yield process
        self.wait_for("empty")
        # A failed APDU marks the reader as empty too, but pcscd misses a new card until it has looked itself.
        wait_until(self.has_seen_removal, "pcscd to see the empty reader")

    def has_seen_removal(self):
        log = self.log.read_text(errors="replace")
        return log.rfind("Card Removed") > log.rfind("Card inserted")

    def card(self, *arguments, **options):
        return self.holding(STK, "card", "serve", *arguments, **options)
