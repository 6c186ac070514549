## A misspelt name that would leave a prohibition empty is refused, by name
$ for never in '{"display": {"txet": "Hello"}}' '{"display": {"kind": "txet"}}' '{"network": {"expect": "SMS SUBMIT"}}' \
>     '{"apdu": "STATUZ"}' '{"display": {"style": {"blod": true}}}' '{"network": {"expect": "DATA", "protocol": "tcpp"}}' \
>     '{"network": {"expect": {"$one_of": ["SETUP", "EMERGENCY SETPU"]}}}' '{"display": {"icon": "1"}}' \
>     '{"display": {"items": {"$contains": {"txt": "A"}}}}'; do
>   echo '{"never": ['$never'], "steps": [{"command": {"type": "DISPLAY TEXT", "text": "Hello"}}, {"response": "ok"}]}' > a.json
>   stk run a.json 2>&1; echo $? $(stk seq check a.json | jq .ok)
> done
stk run: a.json: a/1: step 3: never: display: unknown key 'txet'; did you mean 'text'?
2 false
stk run: a.json: a/1: step 3: never: display: unknown kind of display 'txet'; did you mean 'text'?
2 false
stk run: a.json: a/1: step 3: never: network: unknown message of the terminal 'SMS SUBMIT'; did you mean 'SMS-SUBMIT'?
2 false
stk run: a.json: a/1: step 3: never: apdu: unknown APDU 'STATUZ'; did you mean 'STATUS'?
2 false
stk run: ...unknown key 'blod'; did you mean 'bold'?
2 false
stk run: ...unknown protocol 'tcpp'; did you mean 'tcp'?
2 false
stk run: ...'EMERGENCY SETPU'; did you mean 'EMERGENCY SETUP'?
2 false
stk run: ...'icon' cannot be text
2 false
stk run: ...unknown key 'txt'; did you mean 'text'?
2 false

## So is one that asks for the absence of what can never be there
$ echo '{"steps": [{"command": {"type": "DISPLAY TEXT", "text": "Hi"}}, {"display": {"icno": null}}, {"response": "ok"}]}' > a.json
$ stk run a.json
! stk run: a.json: a/1: step 2: display: unknown key 'icno'; did you mean 'icon'?
? 2
$ echo '{"steps": [{"command": "MORE TIME"}, {"response": "ok", "check": {"result.genral": {"$not": "ok"}}}]}' > a.json
$ stk run a.json
! stk run: a.json: a/1: step 2: response: unknown key 'genral'; did you mean 'general'?
? 2

## A misspelt name elsewhere is a mistake too, but the sequence runs
$ echo '{"steps": [{"command": {"type": "DISPLAY TEXT", "text": "Hi"}}, {"display": {"kind": "txet"}}, {"user": "claer"}]}' > a.json
$ stk seq check --text a.json
error: a.json: a/1: step 2: display: unknown kind of display 'txet'; did you mean 'text'?
error: a.json: a/1: step 3: user: unknown action 'claer'; did you mean 'clear'?
? 1
$ stk run a.json 2>errors | jq -r .verdict; grep -c 'did you mean' errors
fail
2

## A prohibition of a name that nothing knows proves nothing
$ echo '{"never": {"network": {"expect": "VENDOR HEARTBEAT"}}, "steps": [{"command": "MORE TIME"}, {"response": "ok"}]}' > a.json
$ stk run a.json 2>/dev/null | jq -r '.verdict, .reason'
inconclusive
the steps matched, but a check may be empty: step 3: never: network: unknown message of the terminal 'VENDOR HEARTBEAT'
? 3

## A terminal's own names can be required, and then forbidden
$ echo '{"steps": [{"network": {"expect": "VENDOR HEARTBEAT"}}, {"never": {"network": {"expect": "VENDOR HEARTBEAT"}}, "for": 1}]}' > a.json
$ printf '%s\n' '{"t":0,"network":{"message":"VENDOR HEARTBEAT","own":1}}' '{"t":5}' > log.jsonl
$ stk run a.json --me trace:log.jsonl 2>/dev/null | jq -r .verdict; stk seq check a.json | jq .ok
pass
true

## A misspelt definition or argument leaves the default in force, so it cannot pass; a spare one only warns
$ cat > a.json <<'END'
> {"define": {"transport": "ok", "ask": [{"command": "MORE TIME"}, {"response": "$transport"}]}, "sequences": [
>   {"number": "1", "define": {"trasnport": "terminal_busy"}, "steps": "$ask"},
>   {"number": "2", "steps": {"use": "ask", "with": {"transprot": "terminal_busy"}}},
>   {"number": "3", "define": {"spare": 1, "transport2": 2}, "steps": "$ask"}]}
> END
$ stk seq check --text a.json
error: a.json: a/1: define: nothing uses 'trasnport'; did you mean 'transport'?
error: a.json: a/2: use 'ask': with: nothing uses 'transprot'; did you mean 'transport'?
warning: a.json: a/3: define: nothing uses 'spare'
warning: a.json: a/3: define: nothing uses 'transport2'; did you mean 'transport'?
? 1
$ stk run a.json 2>/dev/null | jq -r .verdict
inconclusive
inconclusive
pass
? 3

## A pattern in a step that stk must play is reported when the sequence is read
$ echo '{"steps": [{"user": {"action": "dial", "number": {"$any": true}}}, {"profile": {}}]}' > a.json
$ stk seq check --text a.json
warning: a.json: a/1: step 1: user: stk cannot play '$any'; it serves only to judge a log
a.json: 1 sequence, no mistakes

## The shell's help comes from the same description
$ printf 'help user\nhelp network data\n' | stk shell | grep -w 'select_network\|protocol'
  select_network ...plmn, group
  protocol ...one of udp, tcp
$ echo 'help user slect' | stk shell >/dev/null
! stk shell: ...'user' knows no 'slect'; did you mean 'select'?
? 2

## The layout test finds a circle between two subfolders, and one through a folder's own files
$ mkdir -p lib/x/a lib/x/b lib/y/c
$ echo '#include "lib/x/b/b.h"' > lib/x/a/a.h; echo '#include "lib/x/a/a.h"' > lib/x/b/b.c
$ echo '#include "lib/y/c/c.h"' > lib/y/y.c; echo '#include "lib/y/y.h"' > lib/y/c/c.h
$ PYTHONPATH=$FIXTURES/.. python3 -B -c 'import check_layout as c; print(*c.circles(c.Path(".")), sep="\n")'
lib/x: a circle: a -> b -> a
lib/y: a circle: ...c -> its own files...
