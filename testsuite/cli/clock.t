## Polls are measured against the interval that the terminal stated, not the one asked for
$ stk run poll-interval/1.1 --record r.jsonl | jq -r .verdict
pass
$ judge() { sed -E "$1" r.jsonl | { stk run poll-interval/1.1 --me trace:- || true; } | jq -c '[.verdict, .failure.expected // .reason]'; }
> judge '/"8014/s/84020114/8402010F/'
> judge '/"8014/s/84020114/84020128/'
> judge '/"8014/s/84020114/84020005/'
> judge '/"t":60\./d'
> judge '/"t":120\./d; /"t":100\./d'
["fail","a poll at least every 15 s"]
["pass",null]
["inconclusive","step 3 is too short to measure a poll interval of 300 s"]
["fail","a poll at least every 20 s"]
["fail","a poll at least every 20 s"]

## A timer's value is held against the time that has passed
# Five minutes less one: 00:04:00, with swapped digits.
$ stk run timer-management/1.1 --record r.jsonl | jq -r .verdict
pass
$ judge() { sed "s/A503004000/A503$1/" r.jsonl | { stk run timer-management/1.1 --me trace:- || true; } | jq -c '[.verdict, .failure.field]'; }
> judge 003095; judge 004010; judge 003065; judge 004040; judge 005000
["pass",null]
["pass",null]
["fail","timer_value"]
["fail","timer_value"]
["fail","timer_value"]

## Steps about time that would check nothing are refused
$ try() { echo "{\"steps\": [{\"command\": \"MORE TIME\"}, $1]}" > s.json; stk run s.json 2>&1 >/dev/null; }
> try '{"polls": 30}'
> try '{"polls": "as_stated", "for": 60}'
> try '{"response": "ok", "counts": "down"}'
> true
...polls: it needs 'for', and either seconds or "as_stated" with 'since'
...polls: it needs 'for', and either seconds or "as_stated" with 'since'
...'counts' takes "up" or "down", beside a message with a timer value

## After 93 00 a timer's envelope may come again as it was, but not with less time
$ stk run timer-expiration/2.2 --record r.jsonl > /dev/null
$ for value in 000003 000002; do
>   sed -E "s/A503(000053|000004)/A503$value/" r.jsonl | stk run timer-expiration/2.2 --me trace:- | jq -r .verdict
> done
pass
fail
? 1
