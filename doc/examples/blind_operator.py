"""An operator for doc/operators.md. It has no eyes and no hands, and says so."""
import json
import sys

for line in sys.stdin:
    question = json.loads(line)
    if "step" in question:
        answer = {"question": question["question"], "step": question["step"], "ok": None, "note": "no camera"}
        print(json.dumps(answer), flush=True)
