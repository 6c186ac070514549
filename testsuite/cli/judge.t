## Times are held to their bounds, and a log without times cannot show them
$ . "$FIXTURES/judge.sh"; steps="$HI,{\"response\":\"ok\",\"after\":9,\"within\":11}"
> judge "$steps" "0 $FETCH" "10 $RESPONSE"
> judge "$steps" "0 $FETCH" "8 $RESPONSE"
> judge "$steps" "0 $FETCH" "12 $RESPONSE"
> judge "$steps" "0 $FETCH" 12
> judge "$steps" "- $FETCH" "- $RESPONSE"
pass
fail 2 time
fail 2 time
fail 2 event
inconclusive nobody observed step 2

## Seconds count from a labelled step
$ . "$FIXTURES/judge.sh"
> steps="{\"display\":\"A\",\"label\":\"a\"},$HI,{\"response\":\"ok\",\"within\":5,\"since\":\"a\"}"
> judge "$steps" "0 $(shows A)" "3 $FETCH" "4 $RESPONSE"
> judge "$steps" "0 $(shows A)" "3 $FETCH" "6 $RESPONSE"
pass
fail 3 time

## A wait is a silence
$ . "$FIXTURES/judge.sh"
> judge "$HI,{\"wait\":5},$OK" "0 $FETCH" "6 $RESPONSE"
> judge "$HI,{\"wait\":5},$OK" "0 $FETCH" "4 $RESPONSE"
pass
fail 2 event

## What is forbidden fails, also behind an optional step, and only while it is forbidden
$ . "$FIXTURES/judge.sh"
> steps="$HI,$OK,{\"display\":\"Bye\",\"optional\":true},{\"never\":{\"display\":\"Hi\"},\"for\":5}"
> judge "$steps" "0 $FETCH" "0 $(shows Hi)" "1 $RESPONSE" 7
> judge "$steps" "0 $FETCH" "1 $RESPONSE" "3 $(shows Hi)" 7
> judge "$steps" "0 $FETCH" "1 $RESPONSE" "6.5 $(shows Hi)"
> judge "$steps" "0 $FETCH" "0 $(shows Hi)" "1 $RESPONSE" 4
> judge "$steps" "0 $FETCH" "1 $RESPONSE" 7
pass
fail 4 event
pass
inconclusive the log ends before step 4: ...
inconclusive nobody observed step 4

## The screen is looked at after it has settled
$ . "$FIXTURES/judge.sh"; steps="$HI,$OK,{\"screen\":\"Hi\"}"
> judge "$steps" "0 $FETCH" "0 $(shows Hi)" "1 $RESPONSE" 2
> judge "$steps" "0 $FETCH" "0 $(shows Hi)" "1 $RESPONSE" "1.01 $(shows idle)" 2
pass
fail 3 text

## Either branch, but a whole one
$ . "$FIXTURES/judge.sh"
> steps="$HI,{\"either\":[[{\"display\":\"A\"},{\"display\":\"B\"}],[{\"display\":\"C\"}]]},$OK"
> judge "$steps" "0 $FETCH" "1 $(shows A)" "2 $(shows B)" "3 $RESPONSE"
> judge "$steps" "0 $FETCH" "1 $(shows C)" "3 $RESPONSE"
> judge "$steps" "0 $FETCH" "1 $(shows A)" "2 $(shows C)" "3 $RESPONSE"
> judge "$steps" "0 $FETCH" "1 $(shows D)" "3 $RESPONSE"
pass
pass
fail 3 text
fail 2 text

## Any order, but all of them
$ . "$FIXTURES/judge.sh"; steps="$HI,{\"any_order\":[{\"display\":\"A\"},$OK]},$CHOSEN"
> judge "$steps" "0 $FETCH" "1 $(shows A)" "2 $RESPONSE" "3 $SELECTION,\"reply\":\"9000\""
> judge "$steps" "0 $FETCH" "1 $RESPONSE" "2 $(shows A)" "3 $SELECTION,\"reply\":\"9000\""
> judge "$steps" "0 $FETCH" "1 $RESPONSE" "2 $(shows B)" "3 $SELECTION,\"reply\":\"9000\""
> judge "$steps" "0 $FETCH" "1 $RESPONSE" "3 $SELECTION,\"reply\":\"9000\""
pass
pass
fail 2 text
inconclusive nobody observed step 2

## An optional group that has begun must be finished
$ . "$FIXTURES/judge.sh"
> steps="$HI,{\"optional\":true,\"steps\":[{\"display\":\"A\"},{\"network\":{\"expect\":\"X\"}}]},$OK"
> judge "$steps" "0 $FETCH" "1 $RESPONSE"
> judge "$steps" "0 $FETCH" "1 $(shows A)" "2 $(sends X)" "3 $RESPONSE"
> judge "$steps" "0 $(sends Y)" "0 $FETCH" "1 $(shows A)" "3 $RESPONSE"
pass
pass
fail 3 event

## Stray envelopes, network messages and resets fail, unless they are allowed
$ . "$FIXTURES/judge.sh"
> judge "$HI,$OK" "0 $FETCH" "1 $SELECTION,\"reply\":\"9000\"" "2 $RESPONSE"
> judge "$HI,$OK" "0 $FETCH" "1 $(sends SETUP)" "2 $RESPONSE"
> judge "$HI,$OK" "0 $FETCH" '1 "reset":""' "2 $RESPONSE"
> judge "$HI,$OK" "0 $FETCH" '1 "apdu":"80F2000C00","reply":"9000"' "2 $RESPONSE"
> SETTINGS='"allow":{"envelope":"MENU SELECTION"}' judge "$HI,$OK" "0 $FETCH" "1 $SELECTION,\"reply\":\"9000\"" "2 $RESPONSE"
fail 2 event
fail 2 event
fail 2 event
pass
pass

## A message that the card has to allow first may not overtake the envelope
$ . "$FIXTURES/judge.sh"; steps="$CHOSEN,{\"never\":{\"network\":{\"expect\":\"SETUP\"}},\"for\":1}"
> judge "$steps" "0 $(sends ATTACH)" "1 $SELECTION,\"reply\":\"9000\"" 3
> judge "$steps" "0 $(sends SETUP)" "1 $SELECTION,\"reply\":\"9000\"" 3
pass
fail 1 event

## An envelope's reply is followed through GET RESPONSE, and must be the sequence's
$ . "$FIXTURES/judge.sh"; steps="$CHOSEN,{\"reply\":{\"data\":\"0100\"}},{\"display\":\"A\"}"
> judge "$steps" "0 $SELECTION,\"reply\":\"6102\"" '1 "apdu":"00C0000002","reply":"01009000"' "2 $(shows A)"
> judge "$steps" "0 $SELECTION,\"reply\":\"01009000\"" "2 $(shows A)"
> judge "$steps" "0 $SELECTION,\"reply\":\"00009000\"" "2 $(shows A)"
> judge "$steps" "0 $SELECTION,\"reply\":\"6102\"" "2 $(shows A)" 100
pass
pass
inconclusive the card did not play its part: it answered 00009000
fail 2 event

## Other toolkit traffic before and well after the test is not judged
$ . "$FIXTURES/judge.sh"; more='"apdu":"801200000B","reply":"D0098103010200820281829000"'
> answer='"apdu":"801400000C810301020082028281830130","reply":"9000"'
> judge "$HI,$OK" "0 $more" "1 $answer" "2 $FETCH" "3 $RESPONSE" "9 $SELECTION,\"reply\":\"9000\""
> judge "$HI,$OK" "2 $FETCH" "3 $more" "4 $answer"
> judge "$HI,$OK,$HI,$OK" "2 $FETCH" "3 $RESPONSE" "4 $more" "5 $answer"
pass
fail 2 event
inconclusive the card sent another command in step 3: ...

## A terminal is not failed for waiting on a user whom nobody played
$ . "$FIXTURES/judge.sh"; steps="$HI,{\"user\":\"clear\"},$OK"
> judge "$steps" "0 $FETCH" "30 ${RESPONSE/830100/830112}"
> judge "$steps" "0 $FETCH" 100
> judge "$steps" "0 $FETCH" "30 ${RESPONSE/830100/830130}"
inconclusive step 3 got ..., but nobody is known to have done step 2 in its turn
inconclusive step 3 got nothing in 100 s, but nobody is known to have done step 2 in its turn
fail 3 result.general

## Files are judged by what the log shows being written
$ . "$FIXTURES/judge.sh"; steps='{"update":"EF.SMSS"},{"file":{"EF.SMSS":{"hex":"01FF"}}}'
> usim='0 "apdu":"00A4040C07A0000000871002","reply":"9000"' smss='0 "apdu":"00A4000C026F43","reply":"9000"'
> judge "$steps" "$usim" "$smss" '1 "apdu":"00D600000201FF","reply":"9000"'
> judge "$steps" "$usim" "$smss" '1 "apdu":"00D600000202FF","reply":"9000"' 100
> judge "$steps" "$usim" "$smss" '1 "apdu":"00D600000201FF","reply":"6982"' 100
pass
fail 2 EF.SMSS.hex
fail 1 event

## Leeway is only where the sequence gives it
$ . "$FIXTURES/judge.sh"; other="${SELECTION/900102/900103},\"reply\":\"9000\""
> with() { judge "{\"envelope\":{\"type\":\"MENU SELECTION\",\"item\":$1}${2:+,$2}}" "0 ${3:-$other}"; }
> with 2; with '{"$one_of":[2,3]}'; with 2 '"ignore":["item_identifier"]'
> with 2 '"check":{"item_identifier.id":{"$range":[3,4]}}'; with 2 '"check":{"item_identifier.id":{"$range":[4,5]}}'
> help='"apdu":"80C200000BD309820201819001021500","reply":"9000"'
> with 2 '"absent":["help_request"]' "$help"
fail 1 item_identifier.id
pass
pass
pass
fail 1 item_identifier.id
fail 1 help_request

## A sequence in which nothing judges the terminal cannot pass
$ . "$FIXTURES/judge.sh"; judge "$HI" "0 $FETCH"
inconclusive no step that judges the terminal was observed

## A step of an optional group that has been entered gets its time
$ . "$FIXTURES/judge.sh"; steps="{\"optional\":true,\"steps\":[$HI,$OK]},$CHOSEN"
> judge "$steps" "0 $FETCH" 1 "2 $RESPONSE" "3 $SELECTION,\"reply\":\"9000\""
> judge "$steps" "0 $FETCH" 100
pass
fail 2 event

## A pattern in a step that stk has to play ends the run, and says why
$ echo '{"provenance":"derived","source":"a test","sequences":[{"number":"1","title":"Either key","steps":[
>     {"command":{"type":"GET INKEY","text":"Key"}}, {"user":{"action":"press_key","key":{"$one_of":["1","2"]}}},
>     {"response":{"result":"ok","text":"1"}}]}]}' > either.json
> timeout 20 stk run either.json | jq -r '.verdict + ": " + .reason'
inconclusive: step 2 could not be done: it needs a value in place of '$one_of'
? 3

## So does a step that is still due after it was played, such as a TCP segment without data
$ echo '{"steps": [{"network": {"send": "DATA", "data": "", "protocol": "tcp"}}, {"command": "MORE TIME"}, {"response": "ok"}]}' > empty.json
> timeout 20 stk run empty.json | jq -r '.verdict + ": " + .reason'
inconclusive: step 1 could not be done: what it describes does not count as that step
? 3

## An APN may differ in case, but not by what follows a NUL
$ echo '{"steps": [{"network": {"expect": "PDN CONNECTIVITY REQUEST", "apn": "test.rs"}}]}' > apn.json
$ for apn in TEST.rs 'TEST.rs\u0000x'; do
>     printf '{"t":0,"start":{"id":"apn/1"}}\n{"t":1,"network":{"message":"PDN CONNECTIVITY REQUEST","apn":"%s"}}\n' "$apn" |
>         stk run apn.json --me trace:- | jq -r .verdict
> done
pass
fail
? 1

## A reply is taken by its own step, and not by an option before it
$ cat > a.json <<'END'
> {"steps": [{"command": {"type": "TIMER MANAGEMENT", "action": "start", "timer": 1, "timer_value": "00:00:05"}},
>   {"response": "ok"},
>   {"any_order": [{"display": "never shown", "optional": true},
>     {"envelope": {"type": "TIMER EXPIRATION", "timer": 1, "timer_value": "00:00:05"}}]},
>   {"reply": "9000"}]}
> END
$ stk run a.json | jq -r '.verdict, .steps[2, 4].status'
pass
not_taken
pass
