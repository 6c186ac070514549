## A sequence names the edition that it follows, and the later changes that name it
$ stk seq list open-channel/2.1 send-ss/1.5 sms-pp-download/1.2 | jq -c '[.edition, .today, .later_changes[0]]'
["a draft of CR 0075, for TS 31.124 V6.5.0","superseded","CR 0066 (V6.5.0)"]
["a draft of CR 0099, for TS 31.124 V6.6.0",null,"CR 0102 (V6.6.0)"]
["TS 51.010-4 V17.0.0","void",...]
$ stk seq list send-ss/1.4A send-ss/1.5 | jq -c '.later_changes | [any(startswith("CR 0121")), any(startswith("CR 0432"))]'
[true,false]
[false,true]
$ stk seq list --text open-channel/2.1
open-channel/2.1  published  ...  (superseded today)
$ stk seq list | jq -s 'all(.edition)'
true

## Steps have the numbers that their source gives them
$ stk seq show --text display-text/1.1 | grep '^     [0-9]'
     1  UICC → ME       DISPLAY TEXT "Toolkit Test 1"  [1-3]
     2  ME → user       Shows "Toolkit Test 1"  [4]
     3  user → ME       Clears the message  [5]
     4  ME → UICC       TERMINAL RESPONSE: ok  [6-7]
$ stk run send-ss/1.2 | jq -c '[.steps[].source_step]'
["1-3","4","5","6","7"]

## --edition 14 sends the later bearer, and a log of either edition is judged
$ stk run close-channel/1.1 --record old.jsonl | jq -r '.steps[0].hex'
D0...350702020405051002...
$ stk run close-channel/1.1 --edition 14 --record new.jsonl | jq -r '.steps[0].hex'
D0...350702030403041F02...
$ for log in old new; do stk run close-channel/1.1 --me trace:$log.jsonl | jq -c '[.verdict, .edition]'; done
["pass",null]
["pass","14"]
$ stk run close-channel/1.1 --me trace:new.jsonl --edition printed | jq -r .verdict
inconclusive
? 3
$ stk run '*-channel*/*' '*-data*/*' --edition 14 | jq -r .verdict | sort -u
pass
$ stk run open-channel/2.2 --edition 15
! stk run: --edition takes printed or 14, not '15'; for any other, see 'stk seq import'
? 2

## The PCS 1900 cell can be chosen, and then the other cell fails
$ tests='call-control mo-short-message-control provide-local-information/1.1 event-location-status'
> stk run $tests --cell pcs1900 | jq -r .verdict | sort -u
pass
$ stk run call-control/1.1 --cell pcs1900 --record pcs.jsonl | jq -r '.cell, (.steps[] | select(.kind == "envelope") | .hex)'
pcs1900
D4...001110...
$ sed '/"apdu"/s/001110/00F110/' pcs.jsonl > gsm.jsonl
$ for log in pcs gsm; do stk run call-control/1.1 --cell pcs1900 --me trace:$log.jsonl | jq -c '[.verdict, .failure.field]'; done
["pass",null]
["fail","location_information.plmn"]
? 1

## RUN AT COMMAND sends the command that the ICS declares
$ for option in CIMI CGMI; do
>   jq --arg other "O_+$option" '.options[$other] = false' "$SOURCE/data/devices/reference.json" > ics.json
>   stk run run-at-command --ics ics.json | jq -r 'select(.verdict != "skipped") | .verdict + " " + (.steps[0].hex | if test("2B43494D49") then "+CIMI" else "+CGMI" end)' | sort -u
> done
pass +CGMI
pass +CIMI
