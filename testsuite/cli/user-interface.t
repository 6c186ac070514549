## GET INPUT asks again until the entry fits, and offers no help that the card lacks
$ cat > s.json <<'END'
> {"steps": [
>   {"command": {"type": "GET INPUT", "hidden": true, "text": "PIN", "response_length": {"min": 2, "max": 3}}},
>   {"each": [{"typed": "1"}, {"typed": "1234"}, {"typed": "1a"}, {"typed": "1+"}], "steps": [
>     {"display": {"kind": "input", "accepts": "digits", "min": 2, "max": 3, "hidden": true, "help": null}},
>     {"user": {"action": "enter", "text": "$typed"}}
>   ]},
>   {"display": "PIN"}, {"user": "help"},
>   {"display": "PIN"}, {"user": {"action": "enter", "text": "1*#"}},
>   {"response": {"result": "ok", "text": "1*#"}}
> ]}
> END
$ stk run s.json | jq -r .verdict
pass

## GET INKEY takes one character of its alphabet, and reports the time in the command's unit
$ cat > s.json <<'END'
> {"steps": [
>   {"command": {"type": "GET INKEY", "alphabet": true, "text": "Key", "duration": {"unit": "tenths", "interval": 100}}},
>   {"display": {"accepts": "gsm"}}, {"user": {"action": "enter", "text": "ab"}},
>   {"display": "Key"}, {"user": {"action": "enter", "text": "Д"}},
>   {"display": "Key"}, {"wait": 3}, {"user": {"action": "enter", "text": "é"}},
>   {"response": {"result": "ok", "text": "é", "duration": {"unit": "tenths", "interval": 30}},
>    "check": {"duration.interval": {"$range": [30, 99]}}}
> ]}
> END
$ stk run s.json | jq -r .verdict
pass

## A list takes only its own items, and reads as a list
$ cat > s.json <<'END'
> {"title": "Lists", "steps": [
>   {"command": {"type": "SELECT ITEM", "alpha": "Go?", "items": ["Yes", "No"], "next_actions": ["send_ss", "none"]}},
>   {"display": {"text": "Go?", "items": [{"id": 1, "text": "Yes", "next_action": "send_ss"}, {"id": 2, "text": "No"}]}},
>   {"user": {"action": "select", "item": 3}},
>   {"display": "Go?"},
>   {"user": {"action": "select", "item": 2}},
>   {"response": {"result": "ok", "item": 2}}
> ]}
> END
$ stk run s.json --text | grep -o 'Shows "Go?": .*\|^pass'
Shows "Go?": 1 "Yes" (next action send_ss), 2 "No"
pass

## A file change leaves the idle mode text, and a reset removes the menu
$ cat > s.json <<'END'
> {"include": ["refresh"], "steps": [
>   {"command": {"type": "SET UP IDLE MODE TEXT", "text": "Hi"}}, {"response": "ok"},
>   {"command": {"type": "SET UP MENU", "alpha": "Menu", "items": ["One"]}}, {"response": "ok"},
>   {"command": {"type": "REFRESH", "mode": "file_change", "file_list": ["3F002FE2"]}}, "$refreshed",
>   {"screen": {"kind": "idle", "text": "Hi"}},
>   "$reset_by_refresh",
>   {"screen": {"kind": "idle", "text": null}},
>   {"user": "open_menu"}, {"display": {"kind": "notice"}}
> ]}
> END
$ stk run s.json | jq -r .verdict
pass

## The idle screen is reported once the command on top of it has gone
$ cat > s.json <<'END'
> {"steps": [
>   {"user": "leave_idle_screen"},
>   {"command": {"type": "SET UP EVENT LIST", "events": ["idle_screen_available"]}}, {"response": "ok"},
>   {"command": {"type": "GET INKEY", "text": "Key"}}, {"display": "Key"},
>   {"user": "go_idle"}, {"wait": 1}, {"user": "back"}, {"response": "backward_move"},
>   {"envelope": {"type": "EVENT DOWNLOAD", "event": "idle_screen_available"}}
> ]}
> END
$ stk run s.json | jq -r .verdict
pass

## $case picks by value, and names a value that it lacks
$ pick() { echo '{"define": {"n": '"$1"'}, "title": {"$case": "$n", "1": "One"'"$2"'}, "steps": [{"command": {"type": "MORE TIME"}}, {"response": "ok"}]}' > s.json; stk run s.json | jq -r .title || true; }
> pick 1; pick 2 ', "else": "Other"'; pick 2 2>&1 | grep -o "'.case' has.*"
One
Other
'$case' has neither '2' nor 'else'

## The variable time-outs fail a terminal that waits its usual time
$ stk run display-text/7.1 get-inkey/8.1 --me ref:fault=time-out-ignored | jq -r .verdict
fail
fail
? 1

## A list without icons still needs its title
$ echo '{"options": {"O_Icon_Rec1_Select_Item": false, "O_Icon_Rec5_Select_Item": false}}' > device.json
$ stk run select-item/5.2B --ics device.json --record r.jsonl | jq -r .verdict
pass
$ jq -c 'del(.display.text)' r.jsonl | stk run select-item/5.2B --ics device.json --me trace:- | jq -r .verdict
fail
? 1

## The browser and reader families follow the ICS: no default URL, and reader 7
$ echo '{"options": {"A.1/160": true}, "values": {"A.2/26": 7}}' > device.json
$ stk run 'launch-browser/[1-35].*' perform-card-apdu --ics device.json | jq -r 'select(.verdict != "pass") | .id + " " + .verdict'
launch-browser/1.1 skipped
launch-browser/1.3 skipped
launch-browser/1.4 skipped

## A browser may fetch more than the card's page, but not the default one beside it
$ stk run launch-browser/1.2 --record r.jsonl > /dev/null
$ for url in http://xxx.yyy.zzz/favicon.ico http://default.example; do
>   jq -c --arg url $url '., (select(.network.message == "HTTP GET") | .network.url = $url)' r.jsonl |
>     stk run launch-browser/1.2 --me trace:- | jq -r .verdict
> done
pass
fail
? 1
