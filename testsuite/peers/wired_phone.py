"""wired_phone.py STK FOLDER: a phone that is wired to the virtual reader, and the operator beside it.

Like SIMtrace2's card emulation, it opens the card once, and connects again only to reset it. It stays on
from one sequence to the next, and restarts at SIGUSR1 or when the operator is asked to. The phone is
`stk me`. FOLDER gets our process id in `pid`, and a line in `log` for each opening and each start-up.
"""
import ctypes
import json
import os
import select
import signal
import subprocess
import sys
import time
from pathlib import Path

READER = b"Virtual PCD 00 00"
SCOPE_SYSTEM, SHARE_SHARED, PROTOCOL_T0, RESET_CARD = 2, 2, 1, 1
BOOT_SECONDS = float(os.environ.get("BOOT_SECONDS", 0))
Word = ctypes.c_ulong


class Card:
    def __init__(self):
        self.library = ctypes.CDLL("libpcsclite.so.1")
        self.handle, self.protocol, context = ctypes.c_long(), Word(), ctypes.c_long()
        self.call("EstablishContext", Word(SCOPE_SYSTEM), None, None, ctypes.byref(context))
        deadline = time.monotonic() + 60
        while self.library.SCardConnect(context, READER, Word(SHARE_SHARED), Word(PROTOCOL_T0),
                                        ctypes.byref(self.handle), ctypes.byref(self.protocol)):
            assert time.monotonic() < deadline, "no card came"
            time.sleep(0.05)

    def call(self, name, *arguments):
        status = getattr(self.library, f"SCard{name}")(*arguments)
        assert not status, f"SCard{name}: {status & 0xFFFFFFFF:08X}"

    def reset(self):
        self.call("Reconnect", self.handle, Word(SHARE_SHARED), Word(PROTOCOL_T0), Word(RESET_CARD),
                  ctypes.byref(self.protocol))
        return "3B00"

    def transmit(self, apdu):
        command, reply, size = bytes.fromhex(apdu), ctypes.create_string_buffer(258), Word(258)
        header = (Word * 2)(PROTOCOL_T0, 2 * ctypes.sizeof(Word))
        self.call("Transmit", self.handle, header, command, Word(len(command)), None, reply,
                  ctypes.byref(size))
        return reply.raw[:size.value].hex()


class Bench:
    def __init__(self, stk, folder):
        self.stk, self.folder = stk, Path(folder)
        self.card = self.phone = self.cell = None
        self.fresh = True
        self.options, self.boots_at = {}, None
        signal.signal(signal.SIGUSR1, lambda *_: self.switch_off_and_on())
        (self.folder / "pid").write_text(str(os.getpid()))

    def note(self, word):
        with (self.folder / "log").open("a") as log:
            print(word, file=log)

    def switch_off_and_on(self):
        self.boots_at = time.monotonic() + BOOT_SECONDS

    def switch_off(self):
        if self.phone:
            self.phone.kill()
            self.phone.communicate()

    def boot(self):
        self.switch_off()
        if not self.card:
            self.card = Card()
            self.note("opened")
        self.boots_at = None
        self.phone = subprocess.Popen([self.stk, "me"], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                      bufsize=0, env={**os.environ, "STK_OPTIONS": json.dumps(self.options)})
        self.note("started")
        if self.cell:
            self.tell({"network": self.cell})

    def tell(self, line):
        self.phone.stdin.write(json.dumps(line).encode() + b"\n")

    def serve_phone(self):
        line = json.loads(self.phone.stdout.readline())
        if "reset" in line or "apdu" in line:
            self.tell({"reply": self.card.reset() if "reset" in line else self.card.transmit(line["apdu"])})

    def take(self, line):
        if "start" in line:
            self.options, self.fresh = line["start"]["options"], "shared" not in line["start"]
            self.cell = None
        if "question" not in line:
            return
        if line["detail"].get("action") == "restart":
            self.switch_off_and_on()
        elif self.fresh and line["step"] == 1 and line["detail"].get("message") == "CELL":
            self.cell = line["detail"]
        elif not line.get("past"):
            self.tell({line["from"]: line["detail"]})
        print(json.dumps({"question": line["question"], "step": line["step"], "ok": True}), flush=True)

    def run(self):
        questions = open(0, "rb", buffering=0)
        while True:
            sources = [questions, self.phone.stdout] if self.phone else [questions]
            ready = select.select(sources, [], [], 0.01)[0]
            if questions in ready:
                line = questions.readline()
                if not line:
                    return
                self.take(json.loads(line))
            elif self.boots_at and time.monotonic() >= self.boots_at:
                self.boot()
            elif ready:
                self.serve_phone()


if __name__ == "__main__":
    bench = Bench(*sys.argv[1:])
    try:
        bench.run()
    except (AssertionError, BrokenPipeError) as failure:
        # At the end of the run the card goes first.
        bench.note(f"lost: {failure}")
    finally:
        bench.switch_off()
