"""Runs a command while ./modem is a pty on which a modem answers AT+CSIM. Each APDU goes to apdus.log.

usage: mock_modem.py CARD [FAULT] -- COMMAND…

CARD is `2g`, or the profile of a simulated UICC. FAULT is one of FAULTS.
"""
import json
import os
import re
import select
import subprocess
import sys

FAULTS = ("none", "no-card", "no-csim", "no-channels", "pulled-out", "damaged", "forgetful", "short-reads")


class Uicc:
    def __init__(self, profile):
        self.process = subprocess.Popen(["stk", "card", "apdu", "--card", f"sim:{profile}"], text=True,
                                        stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    def exchange(self, apdu):
        print(apdu.hex(), file=self.process.stdin, flush=True)
        return json.loads(self.process.stdout.readline())["reply"]


class Sim:
    """After TS 51.011 clause 9. CHV1 is 1234, and guards all but the MF's files."""
    PARENTS = {"3F00": "3F00", "2FE2": "3F00", "7F20": "3F00", "7F10": "3F00", "6F07": "7F20", "6F30": "7F20",
               "6F3A": "7F10"}
    RECORD_SIZES = {"6F3A": 16}

    def __init__(self):
        self.files = {"2FE2": "98001032547698103214", "6F07": "080910101032547698",
                      "6F30": "FF" * 297 + "00F110", "6F3A": "416C03812143" + "FF" * 26}
        self.directory = self.file = "3F00"
        self.response = ""
        self.attempts = int(os.environ.get("ATTEMPTS", 3))
        self.verified = False

    def select(self, fid):
        near = (self.directory,) if fid in self.files else (self.directory, "3F00")
        if self.PARENTS.get(fid) not in near:
            return "9404"
        self.file = fid
        if fid in self.files:
            size = self.RECORD_SIZES.get(fid, 0)
            self.response = f"0000{len(self.files[fid]) // 2:04X}{fid}040011FF440102{bool(size):02X}{size:02X}"
        else:
            self.directory = fid
            kind = "01" if fid == "3F00" else "02"
            self.response = f"00000000{fid}{kind}00000000000913020204008{self.attempts}8A838A"
        return f"9F{len(self.response) // 2:02X}"

    def verify(self, code):
        self.verified = self.attempts > 0 and code == "31323334FFFFFFFF"
        self.attempts = 3 if self.verified else max(self.attempts - 1, 0)
        return "9000" if self.verified else "9804" if self.attempts else "9840"

    def access(self, ins, p1, p2, length, data):
        if self.directory != "3F00" and not self.verified:
            return "9804"
        contents = self.files[self.file]
        start = 2 * ((p1 - 1) * self.RECORD_SIZES[self.file] if ins in (0xB2, 0xDC) else p1 << 8 | p2)
        end = start + 2 * length
        if end > len(contents):
            return "9402"
        if data:
            self.files[self.file] = contents[:start] + data + contents[end:]
        return ("" if data else contents[start:end]) + "9112"  # A proactive command is always waiting.

    def exchange(self, apdu):
        cla, ins, p1, p2, length = apdu[:5]
        data = apdu[5:].hex().upper()
        if cla != 0xA0:
            return "6E00"
        if ins == 0xA4:
            return "6B00" if p1 or p2 else self.select(data)
        if ins == 0xC0:
            return self.response[:2 * length] + "9000"
        if ins == 0x20:
            return self.verify(data) if p2 == 1 else "6B00"
        return self.access(ins, p1, p2, length, data) if ins in (0xB0, 0xB2, 0xD6, 0xDC) else "6D00"


def answer(card, fault, apdu, count):
    if fault == "no-csim" or (fault == "no-channels" and apdu[1] == 0x70):
        return ["ERROR"]
    if fault == "no-card" or (fault == "pulled-out" and count > 40):
        return ["+CME ERROR: 10" if fault == "no-card" else "+CME ERROR: 13"]
    if fault == "short-reads" and apdu[1] == 0xB0:
        apdu = apdu[:4] + bytes([min(apdu[4], 7)])
    reply = "9000" if fault == "forgetful" and apdu[1] == 0xD6 else card.exchange(apdu)
    return ["+CREG: 1", f'+CSIM: {len(reply) + 2 * (fault == "damaged")},"{reply}"', "OK"]


def serve(port, ended, card, fault):
    received, count = "", 0
    with open("apdus.log", "w") as log:
        while ended not in select.select([port, ended], [], [])[0]:
            *lines, received = (received + os.read(port, 4096).decode()).split("\r")
            for line in lines:
                results = ["OK"]
                if command := re.fullmatch(r'AT\+CSIM=(\d+),"([0-9A-F]+)"', line):
                    assert int(command[1]) == len(command[2])
                    print(command[2], file=log)
                    count += 1
                    results = answer(card, fault, bytes.fromhex(command[2]), count)
                os.write(port, (line + "\r" + "".join(f"\r\n{result}\r\n" for result in results)).encode())


def main(arguments):
    split = arguments.index("--")
    name, fault = (arguments[:split] + ["none"])[:2]
    assert fault in FAULTS
    card = Sim() if name == "2g" else Uicc(name)
    port, device = os.openpty()
    ended, lifeline = os.pipe()
    os.symlink(os.ttyname(device), "modem")
    command = subprocess.Popen(arguments[split + 1:], pass_fds=[lifeline])
    os.close(lifeline)
    serve(port, ended, card, fault)
    os.remove("modem")
    return command.wait()


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
