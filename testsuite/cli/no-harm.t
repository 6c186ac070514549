## A profile leaves a physical card's EF.DIR and EF.ARR alone, unless they are named
$ . $FIXTURES/physical.sh
> new_card '{"base":"default","files":{"MF/EF.DIR":{"records":{"2":null}},"MF/EF.ARR":{"records":{"9":"800101A40683010B950108"}},
>   "ACC":{"hex":"0200"}}}'
> cp card.json before.json
> physical ef write --from default --adm env:ADM --pin2 env:PIN2 2> said | jq -r 'select(.result == "written").path'
> grep -o 'left out MF/EF[^:]*' said
> physical ef write --from default USIM --adm env:ADM 2>&1 > /dev/null | grep -o 'left out [^:]*ARR'
> stk ef verify --state card.json before.json MF/EF.DIR MF/EF.ARR --text
> physical ef write --from default MF/EF.DIR --adm env:ADM 2> said | jq -r '.path + " " + .result'
> paste_from said 'restore them: ' 2> /dev/null | jq -r .result
> stk ef verify --state card.json before.json MF/EF.DIR --text
MF/ADF.USIM/EF.ACC
left out MF/EF.DIR
left out MF/EF.ARR
left out MF/ADF.USIM/EF.ARR
2 files as expected
MF/EF.DIR written
written
1 file as expected

## The old contents are saved before the first write, for the owner alone, and restore the card
$ . $FIXTURES/physical.sh; new_card '{"base":"default"}'; unset XDG_STATE_HOME
> echo '{"base":"default","files":{"ACC":{"hex":"0200"},"FDN":{"records":{"2":{"value":{"name":"Lab"}}}}}}' > lab.json
> physical ef write --from lab.json ACC FDN --adm env:ADM --pin2 env:PIN2 2> said > /dev/null
> stat -c '%a %n' .local/state/stk/*; jq -r .path .local/state/stk/* | sort
> paste_from said 'restore them: ' > /dev/null 2>&1; stk ef verify --state card.json default > /dev/null
600 .local/state/stk/89...-2...Z.jsonl
MF/ADF.USIM/EF.ACC
MF/ADF.USIM/EF.FDN

## Without a backup nothing is written, and an older one is never replaced
$ . $FIXTURES/physical.sh; new_card '{"base":"default"}'; echo old > kept
> for file in missing/old.jsonl kept; do physical ef write ACC 0200 --adm env:ADM --backup $file; grep -c ^..D6 apdus.log; done; cat kept
0
0
old
! stk ef write: cannot save the old contents, so nothing was written: cannot write missing/old.jsonl: ...
! stk ef write: cannot save the old contents, so nothing was written: kept exists, ...

## provision says what it cannot restore before it writes, and saves the old contents too
$ . $FIXTURES/physical.sh; new_card '{"base":"default","files":{"EF_RESET":null}}'; cp card.json before.json
> FAULT=forgetful physical provision call-control/1.5 --adm env:ADM --backup /dev/null 2>&1 | head -1
> physical provision call-control/1.5 --adm env:ADM 2> said | jq -c .irreversible
> paste_from said 'restore them: ' > /dev/null 2>&1; stk ef verify --state card.json before.json > /dev/null
stk provision: call-control/1.5 changes MF/ADF.USIM/EF.UST, and --clear cannot restore that
["MF/ADF.USIM/EF.UST"]

## A PIN goes to the reference that the card's template names
$ . $FIXTURES/physical.sh; new_card '{"base":"default","pins":{"pin1":{"enabled":true}}}'
> try() { PINS=$1 REFERENCES=$2 physical ef dump IMSI --pin env:PIN --pin2 env:PIN2 > /dev/null; presented; }
> try 9001C0830102830182 0282
> try 9001E0830101830102830182 0282
> try 900160830101950108830111830181 1181
> try 9001E0950100830111830103830183 0383
> jq -c '[.pins[].attempts]' card.json
02 82
02 82
11 81
03 83
[3,3,3,3]

## Where the template leaves doubt, or wants no PIN, none is presented
$ . $FIXTURES/physical.sh; new_card '{"base":"default"}'
> for pins in '' 9001C0830101830102 900140830101950100830111; do PINS=$pins physical ef dump AD --pin env:PIN > /dev/null; presented; done
> PINS=900180830101 physical ef dump AD --pin2 env:PIN2; presented
! stk ef dump: the card does not say which of its keys is the PIN, so it was not tried; --force tries reference 01
! stk ef dump: the card does not say which of its keys is the PIN, so it was not tried; --force tries reference 01
! stk ef dump: the card has no PIN2 with reference 81

## A card that is no SIM gets no key, even by force
$ . $FIXTURES/physical.sh; new_card '{"base":"default","pins":{"pin1":{"enabled":true}}}'
> for key in pin adm; do FAULT=bank-card physical ef dump --$key env:PIN --force; presented; done
! stk ef dump: the card has neither a USIM nor EF.ICCID, so it may be no SIM, and no key was tried
! stk ef dump: the card has neither a USIM nor EF.ICCID, so it may be no SIM, and no key was tried

## card apdu spends no last attempt of a PIN or a PUK without --force
$ . $FIXTURES/physical.sh; new_card '{"base":"default","pins":{"pin1":{"enabled":true,"attempts":1,"puk_attempts":1}}}'
> wrong=31313131FFFFFFFF
> for apdu in 0020000108$wrong 0024000110$wrong$wrong 0026000108$wrong 002C000110$wrong$wrong; do physical card apdu $apdu; done
> FAULT=silent-counters physical card apdu 0020000A08$wrong
> ATTEMPTS=1 $FIXTURES/mock_modem.py 2g -- stk card apdu --card at:modem A020000108$wrong
> jq -c '[.pins.pin1.attempts, .pins.pin1.puk_attempts, .pins.adm1.attempts]' card.json
> physical card apdu --force 0020000108$wrong | jq -r .reply
[1,1,3]
63C0
! stk card apdu: argument 1: the key has one attempt left, so VERIFY PIN and what follows were not sent; --force sends them
! stk card apdu: argument 1: the key has one attempt left, so CHANGE PIN ...
! stk card apdu: argument 1: the key has one attempt left, so DISABLE PIN ...
! stk card apdu: argument 1: the key has one attempt left, so UNBLOCK PIN ...
! stk card apdu: argument 1: the card does not say how many attempts the key has, so VERIFY PIN ...
! stk card apdu: argument 1: the key has one attempt left, so VERIFY PIN ...

## Ctrl-C gives the modem its logical channel back
$ . $FIXTURES/physical.sh; new_card '{"base":"default"}'
> for words in 'ef dump' 'ef verify default' 'provision display-text/1.1' 'card apdu 0070000001 01A4000C022FE2 01B000000A 01B000000A'; do
>     INTERRUPT_AT=01B[02] physical $words > /dev/null 2>&1; echo $? $(tail -1 apdus.log)
> done | uniq -c
      4 130 0070800100

## Ctrl-C leaves no file half written
$ . $FIXTURES/physical.sh; new_card '{"base":"default","files":{"PLMNwAcT":{"size":300}}}'
> echo '{"files":{"PLMNwAcT":{"size":300,"fill":"00F1108000"}}}' > new.json
> INTERRUPT_AT=01D6 physical ef write --from new.json > /dev/null 2>&1; echo $?; stk ef verify --state card.json new.json --text
130
1 file as expected

## Without a channel, the modem's USIM session stays, and PIN2 with it
$ . $FIXTURES/physical.sh; new_card '{"base":"default"}'; export FAULT=no-channels,usim-active
> physical ef write FDN --record 1 name=Lab --pin2 env:PIN2 2> /dev/null | jq -r .result; grep -c ^00A404 apdus.log
> physical ef dump ISIM > /dev/null 2>&1; grep ^00A404 apdus.log | cut -c11-24
written
0
A0000000871004
A0000000871002

## PIN2 is presented again if another application came between
$ . $FIXTURES/physical.sh; new_card '{"base":"default"}'; export FAULT=no-channels,usim-active
> printf '%s\n' '{"path":"FDN","records":{"1":{"value":{"name":"Lab"}}}}' '{"path":"ISIM/EF.AD","hex":"010000"}' > two.jsonl
> physical ef write --from two.jsonl --pin2 env:PIN2 --adm env:ADM 2> /dev/null | jq -r .result
written
written

## An output that is standard output is added to, not replaced
$ . $FIXTURES/physical.sh
> echo kept > job.log; stk run display-text/1.1 --record /dev/stdout >> job.log; head -1 job.log; grep -c '"verdict"' job.log
> stk run display-text/1.1 > result.jsonl
> for name in /dev/stdout /dev/fd/3 job.log; do
>     echo kept > job.log; stk report result.jsonl --tap --output $name >> job.log 3>> job.log; head -2 job.log | xargs
> done | uniq -c
kept
1
      3 kept TAP version ...

## A state file is for its owner alone, an old one too
$ umask 022; stk ef write --state card.json ACC 0200 > /dev/null; stat -c %a card.json
> chmod 644 card.json; stk ef write --state card.json ACC 0100 > /dev/null; stat -c %a card.json
600
600

## Text shows PINs and session keys only when asked
$ . $FIXTURES/physical.sh; new_card '{"base":"default"}'
> printf '%s\n' 00A4040C07A0000000871002 002000810839393939FFFFFFFF 008800801110000102030405060708090A0B0C0D0E0F \
>     00C000000E 00B0880002 00A4000C026F07 00B0000002 > script
> physical card apdu --text script 2> /dev/null | grep -v '^← 9000'
> physical card apdu --text --secrets script 2> /dev/null | grep -c 'hidden\|39393939'
→ 00A4040C07A0000000871002  SELECT
→ 0020008108 (hidden)  VERIFY PIN
→ 008800801110000102030405060708090A0B0C0D0E0F  AUTHENTICATE
← 610E  a response is waiting
→ 00C000000E  GET RESPONSE
← (hidden) 9000  done
→ 00B0880002  READ BINARY
← (hidden) 9000  done
→ 00A4000C026F07  SELECT
→ 00B0000002  READ BINARY
← 0809 9000  done
1

## A write that no card keeps says so, and a cue can be pasted
$ stk ef write ACC 0200 > /dev/null
! stk ef write: no card was changed: the simulated one forgets this at once; --state FILE keeps it, and --card names another
$ . $FIXTURES/physical.sh; new_card '{"base":"default"}'
> echo '{"steps": [{"user": {"action": "dial", "number": "123"}}, {"command": "MORE TIME"}, {"response": "ok"}]}' > cued.json
> physical provision --text cued.json > said 2> /dev/null; paste_from said 'step 2: ' > /dev/null 2>&1
> stk ef dump --state card.json SETSTK | jq -r .hex
> stk provision cued.json --structure 2 --state "it's here.json" | jq -r '.cues[].command' | tee cue | sh > /dev/null; cat cue
> stk ef dump --state "it's here.json" TC_IN | jq -r '.hex[:2]'
> stk provision cued.json --apdu 2>&1 > /dev/null | sed 's/.*step 2: //'
01
stk ef write --state 'it'\''s here.json' TC_IN step=1
01
00A4080C047F4E2F0B 00D600000101

## 6A88 for an unknown AID means that the card lacks the application
$ . $FIXTURES/physical.sh; new_card '{"base":"default","files":{"ADF.ISIM":null}}'
> FAULT=aid-6a88 physical ef dump 2> /dev/null | cmp - <(stk ef dump --state card.json 2> /dev/null); echo "${PIPESTATUS[@]}"
0 0

## A card that refuses a part of a file gets all of it
$ . $FIXTURES/physical.sh; new_card '{"base":"default","files":{"PLMNwAcT":{"size":200}}}'; export FAULT=whole-files
> physical ef write IMSI imsi=001010123456780 --adm env:ADM 2> /dev/null | jq -r .result
> physical ef write PLMNwAcT "$(printf '62F2108000%.0s' $(seq 40))" 2> /dev/null | jq -r .result
written
written

## A trace shows PINs and session keys only when asked
$ stk card apdu 00A4040C07A0000000871002 002000810839393939FFFFFFFF 00B0880002 00D6880002ABCD > log.jsonl
> stk trace --text log.jsonl | grep -c '(hidden)'; stk trace --text --secrets log.jsonl | grep -c '39393939\|ABCD'
3
2

## A report does not replace the results that it is made from
$ stk run display-text/1.1 > result.jsonl; stk report result.jsonl --output ./result.jsonl; jq -r .verdict result.jsonl
pass
! stk report: --output would replace the results in result.jsonl
$ stk report --output result.jsonl < result.jsonl; stk report - --output result.jsonl < result.jsonl; jq -r .id result.jsonl
display-text/1.1
! stk report: --output would replace the results in standard input
! stk report: --output would replace the results in standard input
$ echo '{"release": 17}' > ics.json; stk report result.jsonl --ics ics.json --output ics.json; cat ics.json
{"release": 17}
! stk report: --output and --ics name the same file
$ stk report - --output - < result.jsonl | jq -r .verdict
pass

## A recording does not replace the sequences that are run
$ echo '{"steps": [{"command": {"type": "MORE TIME"}}, {"response": "ok"}]}' > mine.json; echo more-time/1.1 > plan
> stk run mine.json --record mine.json; stk run - --pcap plan < plan; jq '.steps | length' mine.json; cat plan
2
more-time/1.1
! stk run: --record would replace the sequences in mine.json
! stk run: --pcap would replace the sequences in plan

## The phone says why it cannot use a card
$ . $FIXTURES/physical.sh; new_card '{"base":"default","pins":{"pin1":{"enabled":true}}}'
> physical me --text; echo $?; PIN=1111 physical me --text --pin env:PIN; presented
> $FIXTURES/mock_modem.py 2g -- stk me --card at:modem; new_card '{"base":"blank"}'; physical me --text; physical me --text --force
2
01
idle
! stk me: the card is locked, and needs its PIN from --pin; --force starts the phone all the same
! stk me: the PIN is wrong; 2 attempts are left
! stk me: this is a 2G SIM, and the phone speaks only to a UICC; ...
! stk me: the card has no USIM; --force starts the phone all the same
! stk me: the card has no USIM

## The phone takes a PIN, presents it in each session, and logs the APDUs without it
$ . $FIXTURES/physical.sh; new_card '{"base":"default","pins":{"pin1":{"enabled":true}}}'
> printf '%s\n' /power_off /power_on | stk me --card sim --state card.json --pin env:PIN --log --text > log
> grep -c '^→ 0020000108 (hidden)' log; grep -c '^← 080910101032547698 9000' log | sed 's/^[2-9]$/read/'; grep -c 30303030FFFF log
> physical me --pin env:PIN --log | stk trace --toolkit | jq -r .name
2
read
0
TERMINAL PROFILE

## The phone says why it refuses a command
$ . $FIXTURES/physical.sh; new_card '{"base":"default"}'
> for command in D009810301210082028102 D00F8103012100820281028D0104B00100; do
>     stk ef write --state card.json STK --record 1 $command; stk ef write --state card.json SETSTK record=1; physical me
> done > /dev/null
! stk me: DISPLAY TEXT was answered with 'values missing': ...text...
! stk me: DISPLAY TEXT was answered with 'data not understood': ...

## One file for two outputs is refused, and a recording on standard output keeps its lines whole
$ echo kept > run.out; ln -s run.out link
> for other in run.out link; do stk run display-text/1.1 --record run.out --pcap $other; done; cat run.out
> stk run display-text/1.1 --record new --pcap ./new
> stk run 'display-text/*' --record /dev/stdout > all; jq -s 'map(select(.verdict)) | length > 20' all
kept
true
! stk run: --record and --pcap name the same file
! stk run: --record and --pcap name the same file
! stk run: --record and --pcap name the same file
