"""The simulated card behind a T=1 ATR, for the virtual reader: data comes at once, and only with an Le."""
import json
import socket
import subprocess
import sys

ATR = bytes.fromhex("3B800181")


def main(stk):
    card = subprocess.Popen([stk, "card", "apdu"], text=True, stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    def exchange(apdu):
        print(apdu.hex(), file=card.stdin, flush=True)
        return bytes.fromhex(json.loads(card.stdout.readline())["reply"])

    def answer(apdu):
        if apdu[1] == 0xC0:
            return b"\x6D\x00"
        reply = exchange(apdu)
        if reply[-2] != 0x61:
            return reply
        return exchange(b"\x00\xC0\x00\x00" + reply[-1:]) if len(apdu) == apdu[4] + 6 else b"\x90\x00"

    reader = socket.create_connection(("127.0.0.1", 35963))
    received = reader.makefile("rb")
    while length := received.read(2):
        reader.setsockopt(socket.IPPROTO_TCP, socket.TCP_QUICKACK, 1)
        request = received.read(int.from_bytes(length, "big"))
        if len(request) > 1 or request == b"\x04":
            reply = answer(request) if len(request) > 1 else ATR
            reader.sendall(len(reply).to_bytes(2, "big") + reply)


if __name__ == "__main__":
    main(sys.argv[1])
