## The reference terminal's calls, where the catalogue does not reach
$ stk run "$FIXTURES/calls.json" | jq -r '.verdict + " " + .id'
pass calls/1
pass calls/2
pass calls/3
pass calls/4
pass calls/5
pass calls/6
pass calls/7
pass calls/8

## Without the option, the terminal does not redial
$ echo '{"options": {"O_Redial": false}}' > ics.json
$ stk run "$FIXTURES/calls.json" --ics ics.json | jq -r 'select(.verdict != "pass") | .verdict + " " + .id'
fail calls/5
? 1
