## A link on demand comes up with the first data that is sent (TS 102 223 6.4.27.2, 6.4.30)
$ cat >demand.json <<'END'
> {"title": "On demand", "include": ["channel"], "steps": [
>   {"command": {"$like": "open", "immediate": false}},
>   {"response": {"$like": "opened", "channel_status": {"established": false}}},
>   "$store",
>   {"command": "$send"}, "$activate",
>   {"network": {"expect": "DATA", "protocol": "udp", "address": "1.1.1.1", "port": 44444}},
>   {"response": {"result": "ok", "channel_data_length": 255}}
> ]}
> END
$ stk run demand.json | jq -r .verdict
pass

## A link in the background is reported by an event, whether it comes up or not (7.5.11)
$ cat >background.json <<'END'
> {"title": "Background", "include": ["channel"],
>  "define": {"start": [
>    "$watch_status", {"command": {"$like": "open", "immediate": false, "background": true}},
>    {"response": {"$like": "opened", "channel_status": {"established": false}}},
>    {"network": {"expect": "ACTIVATE PDP CONTEXT REQUEST"}}, {"network": {"send": "ACTIVATE PDP CONTEXT ${answer}"}},
>    {"envelope": {"type": "EVENT DOWNLOAD", "event": "channel_status", "channel_status": "$status", "bearer": "$bearer"}}
>  ]},
>  "sequences": [
>    {"number": "1", "define": {"answer": "ACCEPT", "status": "$up"}, "steps": ["$start", "$send_8"]},
>    {"number": "2", "define": {"answer": "REJECT", "status": 1}, "steps": ["$start", {"command": "$send"}, {"response": "$link_closed"}]}
>  ]}
> END
$ stk run background.json | jq -r .verdict
pass
pass

## Buffers have limits (6.4.29, 6.4.30)
$ cat >limits.json <<'END'
> {"title": "Limits", "include": ["channel"], "define": {"buffer": 300}, "steps": [
>   "$watch_data", "$open_channel", {"use": "store", "with": {"left": 100}},
>   {"command": {"$like": "send", "channel_data": {"$count": 101}}},
>   {"response": {"result": {"general": "bip_error", "additional": "buffer_size_not_available"}}},
>   {"network": {"send": "DATA", "protocol": "udp", "port": 9, "data": "00"}}, {"wait": 1},
>   {"network": {"send": "DATA", "channel": 1, "data": {"$count": 300}}}, "$announced",
>   {"command": {"$like": "receive", "channel_data_length": 255}}, {"use": "received", "with": {"size": 237, "left": 63}},
>   {"command": "$receive"},
>   {"response": {"result": "missing_information", "channel_data": {"$count": 63, "from": 237}, "channel_data_length": 0}}
> ]}
> END
$ stk run limits.json | jq -r .verdict
pass

## As a server, the card's channel listens again after CLOSE CHANNEL with qualifier 1 (6.4.27.5, 6.4.28)
$ cat >server.json <<'END'
> {"title": "Server", "include": ["channel"], "define": {"listening": {"channel": 1, "listening": true}}, "steps": [
>   "$watch_status",
>   {"command": {"type": "OPEN CHANNEL", "buffer_size": 500, "transport": {"protocol": "tcp_server", "port": 3516}}},
>   {"response": {"result": "ok", "channel_status": "$listening", "buffer_size": 500}},
>   {"repeat": 2, "steps": [
>     {"network": {"send": "DATA", "protocol": "tcp", "port": 3516, "data": "00"}},
>     {"envelope": {"type": "EVENT DOWNLOAD", "event": "channel_status", "channel_status": "$up"}},
>     {"command": {"$like": "close", "reuse": true}}, {"response": "ok"}
>   ]}
> ]}
> END
$ stk run server.json | jq -r .verdict
pass

## Call control sees a PDP context too (TS 31.111 7.3.1.7)
$ cat >pdp.json <<'END'
> {"title": "PDP", "include": ["channel"], "files": {"MF/ADF.USIM/EF.UST": {"enable": ["call_control_gprs"]}}, "steps": [
>   {"command": "$open"},
>   {"envelope": {"type": "CALL CONTROL", "pdp_context_parameters": {"hex": "0A41050303000000020121"}},
>    "ignore": ["pdp_context_parameters"], "check": {"pdp_context_parameters.apn": "TestGp.rs"}},
>   {"reply": {"result": "not_allowed"}},
>   {"response": {"$like": "opened", "result": {"general": "call_control_permanent", "additional": "action_not_allowed"}, "channel_status": "$none"}}
> ]}
> END
$ stk run pdp.json | jq -r .verdict
pass

## The families follow the ICS: another channel identifier, and activation before the user is asked
$ echo '{"options":{"A.1/68":false},"values":{"A.2/27":7,"A.2/29":2000}}' >device.json
$ stk run 'open-channel/2.*' open-channel/6.8 'close-channel/1.*' get-channel-status --ics device.json | jq -r 'select(.verdict != "pass") | .id + " " + .verdict'
open-channel/2.7A skipped

## A suspension is judged from its recording, whatever the card's token was
$ stk run event-data-available/1.3 --record r.jsonl >/dev/null
$ stk run event-data-available/1.3 --me trace:r.jsonl | jq -r .verdict
pass

## An envelope must be well formed to its end, and in the toolkit's class
$ stk run event-channel-status/1.1 --record r.jsonl >/dev/null
$ for apdu in 80C200000DD60B19010A0202828138020105 80C200000ED60B99010A82028281B802010500 \
>     80C200000ED6810B99010A82028281B8020105 81C200000DD60B99010A82028281B8020105; do
>   sed "s/80C200000DD60B99010A82028281B8020105/$apdu/" r.jsonl >changed.jsonl
>   stk run event-channel-status/1.1 --me trace:changed.jsonl | jq -r '.failure.field // .verdict'
> done
pass
message
message
apdu
? 1

## A list of channels is as long as the terminal profile says, which must therefore have been seen
$ stk run get-channel-status/1.1 --me ref:fault=last-channel-unlisted | jq -r '.failure | .expected, .got'
7 of them, as in the terminal profile
6
? 1
$ stk run get-channel-status/1.1 --record r.jsonl >/dev/null
$ grep -v '"apdu":"8010' r.jsonl >late.jsonl
$ stk run get-channel-status/1.1 --me trace:late.jsonl | jq -r .verdict
inconclusive
? 3

## An empty alpha identifier asks for silence
$ for id in open-channel/2.4 launch-browser/1.2; do
>   stk run $id --record r.jsonl >/dev/null
>   jq -c '., (select(.apdu // "" | startswith("8012")) | {t, display: {kind: "progress"}})' r.jsonl >told.jsonl
>   stk run $id --me trace:told.jsonl | jq -r .verdict
> done
fail
fail
? 1
