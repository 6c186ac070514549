## Control strings become the operations of TS 22.030 annexes B and C
$ register() {
>   jq -n --arg s "$1" '{title: "SS", steps: [{command: {type: "SEND SS", ss: $s}},
>     {network: {expect: "REGISTER"}}, {network: {send: "RELEASE COMPLETE"}},
>     {response: {result: {general: "network_busy", additional: "no_specific_cause"}}}]}' > ss.json
>   stk run ss.json --record r.jsonl | jq -j '.verdict + " "'
>   jq -r 'select(.network.message == "REGISTER") | .network | [.operation, del(.message, .operation, .long_number_supported)[]] | join(" ")' r.jsonl
> }
> for string in '*61*123**20#' '##002#' '#43*11#' '*#33**16#' '*21#' '**67*123*25#'; do register "$string"; done
pass register_ss cfnry 123 20
pass erase_ss all_forwarding
pass deactivate_ss call_waiting telephony
pass interrogate_ss baoc all_short_messages
pass activate_ss cfu
pass register_ss cfb all_circuit_asynchronous 123

## An unknown service, group or time is beyond the terminal
$ jq -n '{title: "SS", steps: [("*99#", "*21*1*77#", "*61*1**31#", "*21", "*21*1*10*5*5#")
>   | {command: {type: "SEND SS", ss: .}}, {response: "beyond_capabilities"}]}' > ss.json
$ stk run ss.json | jq -r .verdict
pass

## Without O_longFTN, the icon tests end in TERMINAL RESPONSE 2.1.1AB and 2.1.1BB of TS 31.124
$ for icon in true false; do
>   echo '{"release": 17, "options": {"O_longFTN": false, "O_Icons": true, "O_No_Type_ND": true, "O_Icon_Rec1_Send_SS": '$icon'}}' > ics.json
>   stk run send-ss/2.1 --ics ics.json --record r.jsonl | jq -j '.id + " " + .verdict + " "'
>   jq -r '.apdu // "" | select(startswith("8014")) | .[30:]' r.jsonl
> done
send-ss/2.1A pass 11000AA00D04012130083006830100840107
send-ss/2.1B pass 11040AA00D04012130083006830100840107

## Call control can turn SEND SS into USSD or a call (TS 31.111 7.3.1.2)
$ jq -n '{title: "Changed", files: {"EF.UST": {enable: ["call_control"]}}, steps: [
>   ([{ussd_string: "*100#"}, "REGISTER", {send: "RELEASE COMPLETE", result: {text: "Done"}}],
>    [{address: "123"}, "SETUP", {send: "CONNECT"}]) as [$new, $sent, $answer]
>   | {command: {type: "SEND SS", ss: "*21#"}},
>     {envelope: {type: "CALL CONTROL", ss_string: "*21#", location: {plmn: "001-01", lac: 1, cell_id: 1, rnc_id: 1}}},
>     {reply: ({result: "modified"} + $new)}, {network: {expect: $sent}}, {network: $answer},
>     {response: {result: "modified_by_call_control", second_result: "ok"}}],
>   allow: [{network: {expect: "CONNECT ACKNOWLEDGE"}}]}' > changed.json
$ stk run changed.json | jq -c '.failure // .verdict'
"pass"

## The cause of an RP-ERROR reaches the card
$ cat > refused.json <<'END'
> {"title": "Refused", "include": ["sending", "outgoing-message"], "steps": [
>   {"command": "$message"}, {"network": "$addressed"}, {"network": {"send": "RP-ERROR", "cause": 42}},
>   {"response": {"result": {"general": "sms_error", "additional": "congestion"}}},
>   {"file": {"MF/ADF.USIM/EF.SMSS": {"value": {"last_reference": 1}}}}
> ]}
> END
$ stk run refused.json | jq -c '.failure // .verdict'
"pass"

## Without the service, a data download is stored in EF.SMS (TS 31.111 7.1.1.1)
$ cat > stored.json <<'END'
> {"title": "Stored", "include": ["incoming-message"], "files": {"EF.UST": {"disable": ["sms_pp_download"]}},
>  "define": {"incoming": {"originator": "+1234", "pid": 127, "dcs": 22, "text": "Kept"}},
>  "never": [{"envelope": {"type": "SMS-PP DOWNLOAD"}}],
>  "steps": ["$receive_message",
>   {"file": {"MF/ADF.USIM/EF.SMS": {"records": {"1": {"value": {"status": "unread", "tpdu": {"text": "Kept"}}}}}}}]}
> END
$ stk run stored.json | jq -c '.failure // .verdict'
"pass"
