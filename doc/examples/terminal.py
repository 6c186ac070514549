"""The smallest useful terminal for `stk run --me exec:`. It knows DISPLAY TEXT and nothing else."""
import json
import sys


def send(apdu: str) -> str:
    print(json.dumps({"apdu": apdu}), flush=True)
    return str(json.loads(input())["reply"])


print('{"reach":[]}')
status = send("8010000003010001")
while status.startswith("91"):
    command = bytes.fromhex(send("80120000" + status[2:]))
    details = command[2 + (command[1] == 0x81):][:5]
    status = send("801400000C" + details.hex() + "820282818301" + ("00" if details[3] == 0x21 else "31"))
sys.stdin.read()
