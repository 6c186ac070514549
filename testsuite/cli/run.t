## The FETCH reply is the coding that TS 31.124 prints for OPEN CHANNEL 2.1.1
$ stk run open-channel/2.1 --record r.jsonl | jq -r .verdict
pass
$ jq -r 'select(.apdu // "" | startswith("8012")) | .reply' r.jsonl
D036810301400182028182350702020405051002390205780D08F4557365724C6F670D08F4557365725077643C0301AD9C3E0521010101019000
$ stk run open-channel/2.1 --me trace:r.jsonl | jq -r .verdict
pass

## A recording is judged by its fields
$ stk run open-channel/2.1 --record r.jsonl >/dev/null
$ judge() { sed -E "$1" r.jsonl | stk run open-channel/2.1 --me trace:- | jq -c '[.verdict, .failure // .reason]'; }
> judge '/"8014/s/830100/830130/'
> judge '/"8014/s/810301/810302/'
> judge '/"8014/s/810301/010301/'
> judge '/"8014/d'
> judge '/"8014/s/82028281/02028281/'
> judge '/"8014/s/82028281/82028381/'
> judge '/"8014/s/39020578/39020577/'
> judge '/"8014/{s/39020578//;s/8014..../&X/;s/X1D/19/}'
> judge '/"8014/s/1D(.*)830100/1E\183020001/'
> judge '/"8014/s/1D(.*)39020578/21\13902057839020578/'
> judge '/"8014/s/1D(.*)(38028100)(.*)(39020578)/1D\1\4\3\2/'
> judge '/"8014/p'
> judge '/"8014/s/"9000"/"6F00"/'
> judge '/"8014/s/80140000/80140100/'
> judge '/"8012/s/AD9C/AD9D/'
> judge '/CONTEXT REQUEST/d'
> true
["fail",{"step":5,"field":"result.general","expected":"... (0x00)","got":"... (0x30)"}]
["fail",{"step":5,"field":"command_details.number","expected":"1","got":"2"}]
["fail",{"step":5,"field":"command_details.cr","expected":"true","got":"false"}]
["inconclusive","the log ends before step 5: TERMINAL RESPONSE: ok"]
["pass",null]
["fail",{"step":5,"field":"device_identities.source","expected":"terminal (0x82)","got":"network (0x83)"}]
["fail",{"step":5,"field":"buffer_size.size","expected":"1400","got":"1399"}]
["fail",{"step":5,"field":"buffer_size","expected":"size 1400","got":"nothing"}]
["pass",null]
["fail",{"step":5,"field":"buffer_size","expected":"no more of it","got":"size 1400"}]
["fail",{"step":5,"field":"buffer_size","expected":"in the standard's order","got":"out of order"}]
["fail",{"step":5,"field":"event","expected":"nothing more","got":"TERMINAL RESPONSE: ok"}]
["inconclusive","the card did not play its part: it answered 6F00"]
["fail",{"step":5,"field":"apdu","expected":"a well-formed TERMINAL RESPONSE","got":"P1 01 and P2 00"}]
["inconclusive","the log ends before step 1: OPEN CHANNEL..."]
["fail",{"step":3,"field":"event","expected":"ACTIVATE PDP CONTEXT REQUEST","got":"TERMINAL RESPONSE: ok"}]

## What nobody observed is never a pass, unless the verdict is narrowed, and then it says so
$ stk run display-text/1.1 --record r.jsonl >/dev/null; jq -c 'select(.apdu)' r.jsonl >apdus.jsonl
$ stk run display-text/1.1 --me trace:apdus.jsonl | jq -c '[.verdict, .reason, [.steps[].status]]'
["inconclusive","nobody observed steps 2, 3",["pass","unobserved","unobserved","pass"]]
? 3
$ stk run display-text/1.1 --me trace:apdus.jsonl --observe apdu | jq -c '[.verdict, .observe, [.steps[].status]]'
["pass","apdu",["pass","not_judged","not_judged","pass"]]
$ stk run display-text/1.1 --observe apdu --me ref:fault=text-not-shown | jq -r .verdict
pass
$ stk run display-text/1.1 --observe apdu --me ref:fault=user-not-asked | jq -c '[.verdict, .steps[2].status]'
["pass","not_judged"]
$ stk run display-text/1.7 --observe apdu --me ref:fault=user-not-asked | jq -c '[.verdict, .failure.field]'
["fail","result.general"]
? 1

## The wrong text, and an answer before the user's
$ stk run display-text/1.1 --me ref:fault=text-truncated | jq -c .failure
{"step":2,"field":"text","expected":"\"Toolkit Test 1\"","got":"\"Toolkit Test \""}
? 1
$ stk run display-text/1.1 --me ref:fault=user-not-asked | jq -c .failure
{"step":3,"field":"event","expected":"nothing before this step (Clears the message)","got":"TERMINAL RESPONSE: ok"}
? 1

## Silence is a failure, live and in the recording
$ stk run display-text/1.5 --me ref:fault=no-response --timeout 10 --record r.jsonl | jq -c .failure
{"step":3,"field":"event","expected":"TERMINAL RESPONSE: ok","got":"nothing in 10 s"}
? 1
$ stk run display-text/1.5 --me trace:r.jsonl | jq -r .failure.got
nothing in 10 s
? 1

## A recording of several runs gives each its own part
$ stk run display-text/1.1 display-text/1.2 display-text/1.7 --record r.jsonl >/dev/null
$ stk run display-text/1.7 display-text/1.2 display-text/1.3 --me trace:r.jsonl | jq -r .verdict
pass
pass
inconclusive
? 3

## Every way to name a sequence
$ stk run 27.22.4.27.2/2.1 10.4.1.5/5.1 DISPLAY-TEXT/5.1b 'open-channel/2.[12]' servicing | jq -r .id
open-channel/2.1
display-text/5.1A
display-text/5.1B
open-channel/2.1
open-channel/2.2
servicing/1
$ printf '%s\r\n' 'servicing/1 ' '' '# a comment' '{"id":"display-text/1.4","status":"M"}' | stk run - | jq -r .id
servicing/1
display-text/1.4

## The ICS chooses the variant, gives values and skips what does not apply
$ echo '{"options":{"O_Icons":true,"A.1/90":false},"values":{"A.2/27":3}}' >device.json
$ stk run display-text/5.1 display-text/5.1A --ics device.json | jq -c '[.id, .verdict]'
["display-text/5.1B","pass"]
["display-text/5.1A","skipped"]
$ stk run open-channel/2.2 --ics device.json | jq -r '.steps[-1].hex' | stk decode | jq '.objects[3].channel'
3
$ stk run display-text/1.1 --ics module | jq -r .verdict
skipped

## For another terminal, what the ICS leaves open is not guessed
$ echo '{"options":{"O_Icons":true}}' >device.json; stk run display-text/5.1 --record r.jsonl >/dev/null
$ stk run display-text/5.1 --ics device.json --me trace:r.jsonl | jq -r '.verdict, .reason'
inconclusive
the ICS does not say whether ...O_Icon_Rec1_Disp_Text...
? 3

## --fail-fast stops at the first failure
$ stk run display-text --me ref:fault=busy-screen-ignored --fail-fast | jq -r .verdict
pass
fail
? 1

## What cannot be had gets one line and status 2
$ stk run display-txt/1.1
! stk run: no sequence is called 'display-txt/1.1'; did you mean 'display-text/1.1'?
? 2
$ stk run missing.json
! stk run: missing.json: No such file or directory
? 2
$ stk run display-text/1.1 --me trace:missing.jsonl
! stk run: missing.jsonl: No such file or directory
? 2
$ printf '{"steps": [\n  {"user" "clear"}]}' >bad.json; stk run bad.json
! stk run: bad.json:2:17: bad JSON: ...
? 2
$ printf '{"t":0,"apdu":"80F2000C00","reply":"9000"}\n{"t":1,}\n' >bad.jsonl; stk run servicing/1 --me trace:bad.jsonl
! stk run: bad.jsonl:2:8: bad JSON: ...
? 2
$ stk run servicing/1 --me ref:fault=no-respons
! stk run: no fault is called 'no-respons'; did you mean 'no-response'?
? 2
$ stk run servicing/1 --me phone
! stk run: --me takes ref[:busy,fault=NAME], exec:COMMAND, ..., not 'phone'
? 2
$ stk run servicing/1 --recrod x
! stk run: unknown option '--recrod'; did you mean '--record'?
? 2
$ stk run - </dev/null
! stk run: standard input named no sequence
? 2

## A run that cannot begin leaves the old recording alone
$ echo old >r.jsonl; stk run nothing/1 --record r.jsonl 2>/dev/null; cat r.jsonl; ls
old
r.jsonl

## Sequences are listed and shown
$ stk seq list open-channel/2.1 | jq -c '[.id, .refs[0], .provenance, (keys | join(" "))]'
["open-channel/2.1","27.22.4.27.2/2.1","published","edition id later_changes needs provenance refs since source title today"]
$ stk seq show display-text/1.1 | jq -c '[.steps[].kind], .steps[0].hex'
["command","display","user","response"]
"D01A8103012180820281028D0F04546F6F6C6B697420546573742031"

## A network step is put in words, with every field
$ stk seq show send-short-message/1.1 send-data/1.2 | jq -r '.steps[] | select(.to == "network") | .text' | grep -E 'SMS|DATA'
SMS-SUBMIT "Test Message", reference 1, service centre +112233445566778, destination +012345678, pid 64, dcs 244, reject duplicates off, status report off, reply path off, no validity, no header
DATA: protocol ..., address 1.1.1.1, port 44444, data 00 01 … F3 (500 bytes, counting up)

## A group of a family, and names on standard input for seq as well
$ stk run display-text/1 | stk seq list - | jq -r .id | sed -n '1p;$p'
display-text/1.1
display-text/1.9

## Options that would do nothing, or the wrong thing
$ stk run servicing/1 --slot 2; stk run servicing/1 --record -; ls
! stk run: --slot is for a log: --me trace:FILE
! stk run: '-' names no file to write; /dev/stdout does
