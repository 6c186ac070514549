## Mistakes are named by file, step and key, in every sequence and variant
$ cat > a.json <<'END'
> {"sequences": [
>   {"number": "1", "steps": [{"command": "MORE TIME"}, {"response": "ok", "witin": 5}]},
>   {"number": "2", "variants": {"A": {"result": "ok"}, "B": {"result": "okk"}},
>    "steps": [{"command": "MORE TIME"}, {"response": "$result"}]}]}
> END
$ stk seq check --text a.json
error: a.json: a/1: step 2: unknown key 'witin'; did you mean 'within'?
...
error: a.json: a/2B: step 2: response: ...okk...
? 1

## A mistake is found however deep in conditions, and a combination that cannot be is left alone
$ cat > a.json <<'END'
> {"steps": [
>   {"if": "O_TCP", "wait": 1},
>   {"if": "O_UDP", "wait": 1, "else": {"wait": {"$if": "O_TCP", "then": 1, "else": "soon"}}},
>   {"if": "O_UDP AND NOT O_UDP", "nonsense": 1},
>   {"profile": {}}]}
> END
$ stk seq check a.json | jq -r '.ok, (.problems[] | select(.severity == "error") | .message, .when)'
false
a.json: a/1: step 1: wait: 'wait' takes seconds...
NOT O_TCP AND NOT O_UDP
? 1

## What the reference terminal does not know or pass is a warning
$ echo '{"steps": [{"network": {"send": "CP-ACK"}}, {"profile": {}}]}' > a.json
$ echo '{"steps": [{"network": {"expect": "SETUP"}}]}' > b.json
$ stk seq check --text a.json b.json
warning: a.json: a/1: step 1: network: the reference terminal knows no network message 'CP-ACK'...
a.json: 1 sequence, no mistakes
warning: b.json: b/1: the reference terminal does not pass: step 1: expected SETUP...
b.json: 1 sequence, no mistakes

## Bad JSON is a mistake; a missing file cannot be checked
$ printf '{"steps": [\n  {"wait" 1}]}' > a.json
$ stk seq check --text a.json
error: a.json:2:...
? 1
$ stk seq check none.json
! stk seq check: ...none.json...
? 2

## No built-in sequence has a mistake, for any device
$ stk seq check '*' | jq -r '.ok, (.problems[] | select(.severity == "error") | .message)'
true

## Coverage agrees with the list of sequences and with the tables
$ for spec in 31.117 31.124; do
>   rows=$(stk ics eval reference --spec $spec | wc -l)
>   stk seq coverage | jq -s --arg s $spec --argjson n $rows \
>     'map(.[$s]) | (map(.rows) | add) == $n and all(.covered + (.missing | length) == .rows)'
> done
true
true
$ stk seq coverage | jq -s --argjson n $(stk seq list | jq -r 'select(.provenance == "published") | .id | sub("[A-Z]$"; "")' | sort -u | wc -l) 'map(.published) | add == $n'
true
$ stk seq coverage --markdown | sed -n '1p;3p'
| Family ...| Sequences | Published |   Adapted |   Derived | TS 31.117 rows | TS 31.124 rows |
| profile-download ...|         1 |...|         1 of 1 |         1 of 1 |
