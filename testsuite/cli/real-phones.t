## Each model-labelled case has its verdict
$ jq -r '[.file, .sequence, .verdict] | @tsv' "$FIXTURES/judge-cases/cases.jsonl" | while IFS=$'\t' read -r file sequence verdict; do
>   got=$(stk run "$sequence" --me "trace:$FIXTURES/judge-cases/$file" | jq -r .verdict)
>   [[ $got = "$verdict" || ( $verdict = "not pass" && $got =~ ^(fail|inconclusive)$ ) ]] && echo right || echo "$file: $got"
> done | uniq -c
     26 right

## A connection under another name: wrong in place of the channel's, unclear beside it, and harmless once it is named
$ . "$FIXTURES/edit.sh"
> other='up({message: "ACTIVATE PDP CONTEXT REQUEST", apn: "internet"}), down({message: "ACTIVATE PDP CONTEXT ACCEPT", apn: "internet"})'
> changed open-channel/2.2 '(select(is("ACTIVATE PDP CONTEXT REQUEST")) | .network.apn) = "internet"'
> changed open-channel/2.2 "after(ins(\"12\"); $other)"
> changed open-channel/2.2 "after(ins(\"12\"); $other)" --background web --background INTERNET
> changed display-text/1.1 "after(ins(\"12\"); $other)"
> changed open-channel/2.2 '(select(is("ACTIVATE PDP CONTEXT REQUEST")) | .network.apn) = "ims"'
fail apn
inconclusive the steps matched, but the terminal also asked for the connection 'internet'; ...--background
pass
pass
fail event

## What follows from the phone's own business hides no fault
$ . "$FIXTURES/edit.sh"
> web='{t, user: {action: "connect_data", apn: "web"}}, up({message: "ACTIVATE PDP CONTEXT REQUEST", apn: "web"})'
> changed launch-browser/1.1 "after(ins(\"14\"); $web)"
> ends='after(is("DISCONNECT"); down({message: "RELEASE"}), up({message: "RELEASE COMPLETE"}))'
> changed call-control/1.1 "$ends"
> changed call-control/1.1 "$ends"' | after(is("RELEASE COMPLETE"); up({message: "SETUP", number: "999"}))'
pass
pass
fail event

## What nobody asked for is never background, and an unknown message is no pass
$ . "$FIXTURES/edit.sh"
> for name in SETUP SMS-SUBMIT REGISTER; do changed display-text/1.1 "after(.reset; up({message: \"$name\"}))"; done
> changed display-text/1.1 'after(ins("12"); up({message: "VENDOR PING"}))'
> changed send-short-message/1.1 'after(is("SMS-SUBMIT"); .)'
> changed send-short-message/1.1 'after(is("SMS-SUBMIT"); .t += 5)'
> changed send-short-message/1.1 'after(is("SMS-SUBMIT"); .t += 5 | .network.reference += 1)'
fail event
fail event
fail event
inconclusive the steps matched, but stk does not know the terminal's message 'VENDOR PING'
fail event
pass
fail event

## Data is joined and cut for TCP alone, and must go to the channel's peer
$ . "$FIXTURES/edit.sh"
> halves='if is("DATA") then (.network.data |= .[:8]), (.network.data |= .[8:]) else . end'
> changed send-data/3.1 "$halves"; changed send-data/1.1 "$halves"
> changed send-data/3.1 'if is("DATA") then (.network.data |= .[8:]), (.network.data |= .[:8]) else . end'
> changed send-data/3.1 '(select(is("DATA")) | .network.data) += "FF"'
> changed send-data/3.1 '(select(is("DATA")) | .network.port) = 53'
pass
fail data
fail data
fail event
fail port

## A request is as the card supplied it, and a release is for the channel that is closed
$ . "$FIXTURES/edit.sh"
> changed call-control-pdu-session/1.1 '(select(is("PDU SESSION ESTABLISHMENT REQUEST")) | .network.pdu_session_type) = "ipv6"'
> changed open-channel/8.3 '(select(is("PDU SESSION ESTABLISHMENT REQUEST")) | .network.pdu_session_type) = "ipv6"'
> echo '{"include": ["channel"], "steps": [{"user": {"action": "connect_data", "apn": "Web"}}, {"use": "activate", "with": {"apn": "Web"}},
>   "$open_channel", {"command": "$close"}, "$deactivate", {"response": "ok"}]}' > two.json
> changed two.json '(select(is("DEACTIVATE PDP CONTEXT REQUEST")) | .network.apn) = "Web"'
> changed two.json '(select(.network.apn) | .network.apn) |= ascii_upcase'
> changed call-control/1.1 '(select(is("DISCONNECT")) | .network.transaction) = 5'
fail pdu_session_type
fail pdu_session_type
fail apn
pass
fail transaction

## A text that is cleared after a delay stays until a second before its response
$ . "$FIXTURES/edit.sh"
> changed display-text/1.5 'after(.display.kind == "text"; shows({kind: "text", text: "Other"}))'
> changed display-text/1.5 'after(.display.kind == "text"; shows({kind: "notice", text: "Battery low"}))'
> changed display-text/1.5 '(select(ins("14")) | .t -= 0.5 | shows({kind: "idle"})), .'
fail screen
inconclusive the steps matched, but step 2 was covered when it should have been answered: Tells the user "Battery low"
pass

## A prompt may be covered by an alert, but must come back; and it stays until its time is up
$ . "$FIXTURES/edit.sh"
> changed get-inkey/1.1 'after(.display.kind == "key"; shows({kind: "notice", text: "Battery low"}), .)'
> changed get-inkey/1.1 'after(.display.kind == "key"; shows({kind: "notice", text: "Battery low"}))'
> changed get-inkey/1.1 'after(.display.kind == "key"; shows({kind: "text", text: "Other"}), .)'
> changed get-inkey/2.1 'after(.display.kind == "key"; shows({kind: "idle"}))'
> changed get-input/1.4 'after(.user.action == "enter"; shows({kind: "notice", text: .user.text}))'
pass
inconclusive the steps matched, but step 3 was covered when it should have been answered: Tells the user "Battery low"
fail screen
fail screen
fail hidden

## An incoming message excuses its own alert, and no other
$ . "$FIXTURES/edit.sh"
> ordinary='down({message: "SMS-DELIVER", text: "x"}), up({message: "RP-ACK"}), shows({kind: "tone"})'
> changed sms-pp-download/3.1 "after(ins(\"C2\"); $ordinary)"
> changed sms-pp-download/3.1 "after(ins(\"C2\"); $ordinary, shows({kind: \"tone\"}))"
pass
fail event

## An initialisation reads the USIM, and a reset is followed by a profile
$ . "$FIXTURES/edit.sh"
> changed refresh/1.3 'select(ins("B0") or ins("B2") | not)'
> changed refresh/1.5 'select(ins("10") and .t > 0.3 | not)'
fail procedure
inconclusive the steps matched, but no TERMINAL PROFILE was seen after the reset of step 3

## The terminal is not to blame for the card, the user or the network
$ . "$FIXTURES/edit.sh"
> changed open-channel/6.2 '(select(is("ACTIVATE DEFAULT EPS BEARER CONTEXT REQUEST")) | .network.qos) = {qci: 5}'
> changed open-channel/2.2 '(select(is("ACTIVATE PDP CONTEXT ACCEPT")) | .network.message) = "ACTIVATE PDP CONTEXT REJECT"'
> changed display-text/1.1 '(select(.user.action) | .user.action) = "back"'
> changed display-text/1.1 'if .user.action then {t: 100} else . end'
> changed more-time/1.1 'if ins("12") then {t: 100} else (select(.reply // "" | test("91..$")) | .reply) |= .[:-4] + "9000" end'
> changed more-time/1.1 'if ins("12") then {t: 100} else . end'
> changed display-text/1.1 'select(.user.action | not)'
inconclusive the network did not play its part: ...
inconclusive the network sent ACTIVATE PDP CONTEXT REJECT, which is no step; ...
inconclusive the user did not keep to the steps: Asks to go back; ...
inconclusive the user did not play step 3; ...
inconclusive the card did not play step 1; ...
fail event
fail event

## A pause between digits is counted from the end of the tone
$ . "$FIXTURES/edit.sh"
> changed send-dtmf/1.1 "after(.network.digit == \"1\"; up({message: \"STOP DTMF\"}) | .t += 1) | if is(\"STOP DTMF\") or .t < 4 then . else .t += 1 end"
> changed send-dtmf/1.1 "after(.network.digit == \"1\"; up({message: \"STOP DTMF\"})) | if .t < 4 then . else .t += 1 end"
> changed send-dtmf/1.1 'if .t < 4 then . else .t += 1 end'
> changed send-dtmf/1.1 'if .t < 4 then . else .t += 3 end'
pass
fail time
inconclusive the steps matched, but the pause before step 6 is too long, unless the tone before it was
fail time

## A browser that takes a second session may have tabs
$ . "$FIXTURES/edit.sh"
> changed launch-browser/2.3 '(select(ins("14")) | .apdu) = "801400000C810301150082028281830100"'
> changed launch-browser/2.3 '(select(ins("14")) | .apdu) = "801400000C810301150082028281830130"'
inconclusive the steps matched, but only a browser with tabs may accept the command, ...
fail result.general

## Every format of a text can be checked
$ cat > two.json <<'END'
> {"steps": [{"command": {"type": "DISPLAY TEXT", "text": "Hello", "text_attribute": {"formats": [
>     {"start": 0, "length": 2, "bold": true}, {"start": 2, "length": 3, "italic": true}]}}},
>   {"display": {"styles": [{"start": 0, "bold": true}, {"start": 2, "length": 3, "italic": true}]}}, {"response": "ok"}]}
> END
$ . "$FIXTURES/edit.sh"; changed two.json .; changed two.json 'del(.display.styles[1].italic)'
pass
fail styles.1.italic

## Dialled strings follow TS 22.030, and a PIN never leaves the phone
$ for number in '**03*330*1234*4321*4321#' 22 12 '**04*1234*4321*4321#' '**05*12345678*1234*1234#'; do
>   echo "/dial $number" | stk me --card sim | jq -rs 'map(select(.from == "terminal") | .network | .operation // .message) | first // "nothing"'
> done
register_password
process_unstructured_ss_request
SETUP
nothing
nothing

## Redial heeds the cause
$ for cause in user_busy unassigned_number call_rejected; do
>   jq -n --arg cause $cause '{steps: [{command: {type: "SET UP CALL", address: "+123", redial: true}}, {user: "confirm"},
>     {repeat: 3, steps: {optional: true, steps: [{network: {expect: "SETUP"}, within: 100}, {network: {send: "DISCONNECT", cause: $cause}}]}},
>     {response: {result: {general: "network_busy", additional: $cause}}}]}' > redial.json
>   stk run redial.json --timeout 200 --record run.jsonl > /dev/null; grep -c '"SETUP"' run.jsonl
> done
4
2
1

## The profile needs both bits of SMS-PP data download
$ stk run terminal-profile/1 --me ref:fault=profile-half-sms-pp | jq -r .failure.field
sms_pp_download_9exx (E.1/5)
? 1

## One capture of a whole run: no failure, and each attempt is listed
$ stk run --all --pcap all.pcap > /dev/null
$ stk run --all --observe apdu --me trace:all.pcap | jq -s '[any(.verdict == "fail"), (map(select(.verdict == "pass")) | length) >= 0.98 * length]' -c
[false,true]
? 3
$ { cat all.pcap; tail -c +25 all.pcap; } > twice.pcap
$ stk run --all --observe apdu --me trace:twice.pcap | jq -c 'select(.id == "display-text/1.4") | [.verdict, (.attempts | map(.verdict), .[0].packet < .[1].packet)]'
["pass",["pass","pass"],true]
? 3

## A failure is not hidden by a pass beside it, in either order, and sequences with one card's part take turns
$ stk run more-time/1.1 --pcap good.pcap > /dev/null
$ for fault in always-unable no-response; do
>   stk run more-time/1.1 --me ref:fault=$fault --pcap bad.pcap > /dev/null
>   for order in 'good bad good' 'bad good'; do
>     { head -c 24 good.pcap; for name in $order; do tail -c +25 $name.pcap; done; } > log.pcap
>     stk run more-time/1.1 --me trace:log.pcap | jq -r '.verdict != "pass", (.attempts | length)' | xargs
>   done
> done; true
true 3
true 2
true 3
true 2
$ stk run display-text/1.1 display-text/1.2 --pcap two.pcap > /dev/null
$ printf 'display-text/1.%s\n' 1 2 | stk run - --observe apdu --me trace:two.pcap | jq -r .verdict
pass
pass
$ stk run display-text/1.2 display-text/1.1 --observe apdu --me trace:two.pcap | jq -r .verdict
fail
fail
? 1
