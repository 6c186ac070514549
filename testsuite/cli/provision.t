## The log of a sound terminal passes, and that of a faulty one fails
$ . $FIXTURES/non-removable.sh
> by_log display-text/1.1; by_log display-text/1.1 text-truncated
> by_log call-control/1.5; by_log call-control/1.5 control-result-ignored
> by_log event-mt-call/1.1; by_log event-mt-call/1.1 caller-not-reported
> by_log timer-management/1.1; by_log timer-management/1.1 timer-value-lags
> by_log timer-expiration/2.1; by_log timer-expiration/2.1 timer-late
display-text/1.1 pass
display-text/1.1 fail ...
call-control/1.5 pass
call-control/1.5 fail event
event-mt-call/1.1 pass
event-mt-call/1.1 fail address
timer-management/1.1 pass
timer-management/1.1 fail timer_value...
timer-expiration/2.1 pass
timer-expiration/2.1 fail ...

## EF.TC_OUT passes a sound terminal, and fails a faulty one
$ . $FIXTURES/non-removable.sh
> by_card display-text/1.3; by_card display-text/1.3 priority-ignored
> by_card call-control/1.5; by_card call-control/1.5 wrong-command-number
> by_card event-mt-call/1.1; by_card event-mt-call/1.1 caller-not-reported
> by_card timer-management/1.6; by_card timer-management/1.6 four-timers
> by_card display-text/1.1 response-twice
display-text/1.3 pass
display-text/1.3 fail result.general
call-control/1.5 pass
call-control/1.5 fail command_details.number
event-mt-call/1.1 pass
event-mt-call/1.1 fail address
timer-management/1.6 pass
timer-management/1.6 fail result.general
display-text/1.1 fail event

## What the card cannot see stays unobserved
$ . $FIXTURES/non-removable.sh
> by_card display-text/1.1
> stk run display-text/1.1 --me card:sim:card.json | verdict
> by_card timer-expiration/2.1
> by_card display-text/1.1 no-response
display-text/1.1 pass
display-text/1.1 inconclusive nobody observed steps 2, 3
timer-expiration/2.1 inconclusive nobody observed step 3
display-text/1.1 inconclusive the log ends before step 4...

## An envelope that must not come fails, and its absence alone proves nothing
$ . $FIXTURES/non-removable.sh
> echo '{"files": {"EF.UST": {"enable": ["call_control"]}}, "never": {"envelope": "CALL CONTROL"}, "steps": [
>   {"user": {"action": "dial", "number": "112"}}, {"network": {"expect": "EMERGENCY SETUP"}}]}' > help.json
> by_card help.json; by_card help.json emergency-call-controlled
help/1 inconclusive the card saw nothing which shows that the test took place
help/1 fail event
$ for late in '.t += 20' 'del(.t)'; do
>     jq -c "select(.apdu or .reset) | if .t > 0.5 then $late else . end" log.jsonl > baseband.jsonl
>     stk run help.json --me trace:baseband.jsonl --observe apdu | jq -r .verdict
> done | uniq
fail
? 1

## Notes of another sequence or of an earlier run never pass
$ . $FIXTURES/non-removable.sh
> by_card display-text/1.1
> read_back display-text/1.4
> earlier=$(stk ef dump --state card.json TC_OUT | jq -r .hex)
> replies 80F2000C00 > /dev/null; read_back display-text/1.1
> stk provision display-text/1.1 --structure 2 --state card.json > /dev/null; read_back display-text/1.1
> stk ef write --state card.json TC_OUT hex=$earlier > /dev/null; read_back display-text/1.1
> by_card display-text/1.1
> stk provision display-text/1.1 --state card.json > /dev/null; read_back display-text/1.1
display-text/1.1 pass
display-text/1.4 inconclusive EF.TC_IN does not hold this sequence, with these options
display-text/1.1 inconclusive the terminal has started again, so EF.TC_OUT may be from an earlier run
display-text/1.1 inconclusive the test has not started: no TERMINAL PROFILE has come since it was provisioned
display-text/1.1 inconclusive EF.TC_OUT is not from the test that EF.TC_IN holds
display-text/1.1 pass
display-text/1.1 inconclusive EF.TC_IN does not hold this sequence, with these options

## Two sequences with the same commands are told apart
$ . $FIXTURES/non-removable.sh
> echo '{"steps": [{"command": "MORE TIME"}, {"response": "ok"}]}' | tee one.json > two.json
> by_card one.json; read_back two.json
one/1 pass
two/1 inconclusive EF.TC_IN does not hold this sequence, with these options

## A dump is judged like the card, and a damaged one is not
$ . $FIXTURES/non-removable.sh
> by_card display-text/1.1
> stk ef dump --state card.json TC_IN TC_OUT | jq -c 'del(.value)' > dump.jsonl
> stk run display-text/1.1 --me card:sim:dump.jsonl --observe apdu | verdict
> for edit in 's/120C8103/120D8103/' 's/120C8103/7F0C8103/' 's/1102000C/11020001/' 's/83010\(0\)FF/83010\112/'; do
>     sed "/TC_OUT/$edit" dump.jsonl > bad.jsonl
>     stk run display-text/1.1 --me card:sim:bad.jsonl --observe apdu | verdict
> done | uniq -c
display-text/1.1 pass
display-text/1.1 pass
      4 display-text/1.1 inconclusive EF.TC_OUT is damaged
$ stk run display-text/1.1 --me card:sim:ts48
! stk run: MF/EF.TC_IN: ...
? 2

## A note that is lost, or an APDU that the card refused, leaves no pass
$ . $FIXTURES/non-removable.sh
> echo '{"steps": [{"command": "MORE TIME"}, {"response": "ok"}]}' > more.json
> echo '{"base": "default", "files": {"EF.TC_OUT": {"size": 33}}}' > small.json
> response=0C810301020082028281830100
> for extra in "" 80140000$response 80140100$response; do
>     stk provision more.json --structure 2 --card sim:small.json --state card.json > /dev/null
>     replies 8010000001FF 801200000B 80140000$response $extra > /dev/null; read_back more.json
> done
> rm card.json; stk provision more.json --structure 2 --state card.json > /dev/null
> replies 8010000001FF 801200000B 80140100$response 80140000$response > /dev/null; read_back more.json
more/1 pass
more/1 inconclusive EF.TC_OUT is full, so something is missing
more/1 inconclusive EF.TC_OUT is full, so something is missing
more/1 inconclusive the card refused a malformed APDU, 80140100

## The applet of structure 1 follows the examples of TS 31.117 clause A.1
$ . $FIXTURES/non-removable.sh
> ok=801400000C810301020082028281830100
> for n in 1 2; do stk ef write --state card.json STK --record $n command=D00981030${n}020082028182; done > /dev/null
> stk ef write --state card.json SETSTK record=2 > /dev/null
> replies 8010000001FF 801200000B $ok; contents SETSTK
> stk ef write --state card.json SETSTK record=all > /dev/null
> replies 8010000001FF 801200000B reset 8010000001FF 801200000B $ok | grep -v null; contents SETSTK
> stk ef write --state card.json TEST/EF.CC result=not_allowed > /dev/null
> stk ef write --state card.json EVENTLIST '{"events": [0, 4]}' > /dev/null
> replies 8010000001FF 801200000F $ok 80C2000002D400 00C0000002
910B
D0098103020200820281829000
9000
00
910B
D0098103010200820281829000
910B
D0098103020200820281829000
9000
00
910F
D00D810301050082028182990200049000
9000
6102
01009000

## A first event list goes into EF.EVENTLIST, and a result of call control into EF.CC
$ . $FIXTURES/non-removable.sh
> stk provision event-mt-call/1.1 --state card.json > /dev/null; contents EVENTLIST; contents SETSTK
> stk provision call-control/1.5 --state card.json > /dev/null; contents TEST/EF.CC | cut -c1-4; contents SETSTK
> contents EVENTLIST | wc -w
0100
00
0100
01
0

## The applet, not the bench, supplies the commands
$ . $FIXTURES/non-removable.sh
> stk provision display-text/1.1 --structure 2 --state card.json > /dev/null
> echo | stk me --card sim --state card.json | jq -r '.display.text // empty'
> read_back display-text/1.1
Toolkit Test 1
display-text/1.1 pass
$ stk run display-text/1.1 --provisioned card.json
! stk run: the card does not hold display-text/1.1, or has run it already; see 'stk provision'
? 2

## The files that a sequence changes are restored by the next, by --clear, or by the applet
$ . $FIXTURES/non-removable.sh
> same() { stk ef verify default UST --state card.json | jq -r .verdict; }
> stk provision call-control/1.5 --state card.json | jq -c .files; same
> stk provision display-text/1.1 --state card.json | jq -c .restored; same
> stk provision call-control/1.5 --state card.json > /dev/null
> stk provision --clear --state card.json; same; replies 8010000001FF
> stk provision call-control/1.5 --state card.json > /dev/null
> stk ef write --state card.json EF_RESET --record 1 FD73746B01 > /dev/null; same
> replies 80F2000C00 > /dev/null; same
["MF/ADF.USIM/EF.UST"]
fail
["MF/ADF.USIM/EF.UST"]
pass
{"result":"cleared","restored":["MF/ADF.USIM/EF.UST"]}
pass
9000
fail
pass

## What a structure cannot express is refused by name, and nothing is written
$ stk provision display-text/1.1 --state card.json > /dev/null; cp card.json before.json
> stk provision refresh/1.2 --state card.json
> stk provision sms-pp-download/1.3 --structure 2 --state card.json
> stk provision call-control/4.1 --state card.json
> stk provision sms-pp-download/1.2 --state card.json
> stk provision display-text/3.1 --structure 2 --state card.json
> stk provision display-text/1.1 --card sim:ts48 --dry-run
> echo $?; cmp card.json before.json
1
! stk provision: refresh/1.2 in structure 1: step 2 changes the card's files in mid-run; nothing was written
! stk provision: sms-pp-download/1.3 in structure 2: the card's command in step 4 is in a branch, and the applet has none; nothing was written
! stk provision: call-control/4.1 in structure 1: steps 2 and 6 get different replies, and EF.CC holds one; nothing was written
! stk provision: sms-pp-download/1.2 in structure 1: step 3 is a reply, and EF.CC holds only a result of call control; nothing was written
! stk provision: display-text/3.1 in structure 2: ...too long...; nothing was written
! stk provision: display-text/1.1 in structure 1: the card has no MF/DF.TEST/EF.STK; nothing was written

## A file that refuses the update leaves the card without a test, and otherwise as it was
$ . $FIXTURES/non-removable.sh
> echo '{"base": "default", "pins": {"adm1": {"attempts": 2}}}' > locked.json
> stk provision display-text/1.1 --card sim:locked.json --state card.json > /dev/null
> stk provision call-control/1.5 --state card.json; echo $?
> replies 8010000001FF; contents EF_RESET | wc -w
> KEY=55555555 stk provision call-control/1.5 --state card.json --adm env:KEY | jq -r .result
1
9000
0
written
! stk provision: MF/ADF.USIM/EF.UST: ...; the card holds no test, and its other files are as they were
! stk provision: that file usually needs --adm

## The printed APDUs provision a card that held another test
$ . $FIXTURES/non-removable.sh
> by_log timer-management/1.4
> for structure in 1 2; do
>     stk provision event-mt-call/1.1 --structure $structure --apdu 2> /dev/null | replies | sort -u
>     stk run event-mt-call/1.1 --provisioned card.json | verdict
> done
> read_back event-mt-call/1.1
timer-management/1.4 pass
9000
event-mt-call/1.1 pass
9000
event-mt-call/1.1 pass
event-mt-call/1.1 pass
$ stk provision display-text/1.1 --at | tail -2
AT+CSIM=18,"00A4080C047F4E2F0B"
AT+CSIM=12,"00D600000101"

## With --non-removable the card chooses its timers, and the terminal must keep to them
$ . $FIXTURES/non-removable.sh
> stk run timer-expiration/2.1 --record log.jsonl > /dev/null
> judge() { sed -E "$1" log.jsonl > other.jsonl; shift; stk run timer-expiration/2.1 --me trace:other.jsonl "$@"; }
> judge 's/([A2]401)01/\105/' --non-removable | jq -c '[.verdict, .non_removable]'
> judge 's/([A2]401)01/\105/' | jq -r .verdict
> judge '/"80(12|14)/s/([A2]401)01/\105/' --non-removable | verdict
> judge '/"8014/s/([A2]401)01/\105/' --non-removable | verdict
> judge '' --non-removable --text | tail -1
["pass",true]
inconclusive
timer-expiration/2.1 fail timer_identifier...
timer-expiration/2.1 fail timer_identifier...
pass  (with the exceptions for a non-removable UICC)

## Wrong usage
$ stk provision display-text/1.1; stk provision display-text --dry-run; stk provision --state card.json
> stk provision display-text/1.1 --apdu --card pcsc; stk provision display-text/1.1 --structure 3
> stk run display-text/1.1 --provisioned card.json
! stk provision: name a card with --card, or a simulated one's file with --state; or give --apdu, --at, --ota or --dry-run
! stk provision: a card holds one sequence, and 'display-text' names ...
! stk provision: name one sequence, such as display-text/1.1, or give --clear alone
! stk provision: --apdu and --at use no card, so --card has no meaning
! stk provision: ...structure...
! stk run: there is no card.json; 'stk provision --state' makes it
? 2

## It says which commands a real applet may not send; registering events is none
$ for words in display-text/1.1 event-mt-call/1.1 'event-mt-call/1.1 --structure 2' set-up-menu/1.2 poll-interval/1.1 polling-off/1.2; do
>     stk provision $words --dry-run | jq -c '[.system_commands[].type] | unique'; done
> stk provision poll-interval/1.1 --dry-run --text | grep caution; stk provision poll-interval/1.1 --apdu > /dev/null
[]
[]
["SET UP EVENT LIST"]
["SET UP MENU"]
["POLL INTERVAL"]
["POLL INTERVAL","POLLING OFF"]
  caution   step 1 is POLL INTERVAL, which the simulated applet sends, but a real one may not (TS 102 241)
! stk provision: step 1 is POLL INTERVAL, which the simulated applet sends, but a real one may not (TS 102 241)
