## The timeline
$ stk trace --text $FIXTURES/trace/qxdm.txt
23:59:59.000  1    RESET                     3B80800101  T=0, T=1
23:59:59.100  2    FETCH               9000  DISPLAY TEXT "Hi"
23:59:59.101  1    SELECT              9000  ADF.USIM/EF.IMSI
00:00:00.100  2    TERMINAL RESPONSE   9000  DISPLAY TEXT: ok  after 1.000 s
00:00:00.200  1    READ BINARY         9000  ADF.USIM/EF.IMSI  imsi 001010123456789

## A card's control codes do not reach the terminal
$ echo 'TPDU: 80 12 00 00 10 d0 0e 81 03 01 21 80 82 02 81 02 8d 03 08 00 1b 90 00' >log
$ echo '{"display":{"text":"\u001b[2J"}}' >recording; stk trace --text log recording | cat -v
log
line 1        1    FETCH               9000  DISPLAY TEXT " "
recording
line 1        1    display                   text \u001B[2J

## --toolkit, with the message as stk decode gives it
$ stk trace --toolkit $FIXTURES/trace/qxdm.txt | jq -c .message >messages
$ stk decode D00E8103012180820281028D03044869 810301218082028281830100 | jq -c . | cmp - messages

## GET RESPONSE is joined in parts, after a wrong Le and after a warning, but not across channels
$ printf 'TPDU: %s\n' '00 88 00 81 01 aa 61 02' '00 c0 00 00 09 6c 02' '00 c0 00 00 02 01 02 61 01' \
>     '00 c0 00 00 01 03 91 0b' '00 a4 00 04 02 2f e2 62 83' '00 c0 00 00 02 62 00 90 00' \
>     '00 88 00 81 01 aa 61 02' '01 c0 00 00 02 01 02 90 00' | stk trace | jq -c '[.apdu, .reply, .warning]'
["0088008101AA","010203910B",null]
["00A40004022FE2","62009000","6283"]
["0088008101AA","6102",null]
["01C0000002","01029000",null]

## The answer to call control
$ printf 'TPDU: %s\n' '80 c2 00 00 13 d4 11 82 02 82 81 86 02 81 21 13 07 00 f1 10 00 01 00 01 61 02' \
>     '00 c0 00 00 02 01 00 90 00' | stk trace | jq -c '[.message.type, .result.kind, .reply]'
["CALL CONTROL","control_result","01009000"]

## Records, updates, and a read from the middle of a file
$ printf 'TPDU: %s\n' '00 a4 08 0c 04 7f ff 6f 07 90 00' '00 d6 00 00 09 08 09 10 10 10 32 54 76 98 90 00' \
>     '00 b0 00 02 02 10 10 90 00' '00 b0 00 00 02 08 09 90 00' '00 b2 02 0c 04 11 f2 ff 00 90 00' |
> stk trace | tail -4 | jq -c '[.file, .record, .offset, has("value")]'
["MF/ADF.USIM/EF.IMSI",null,null,true]
["MF/ADF.USIM/EF.IMSI",null,2,false]
["MF/ADF.USIM/EF.IMSI",null,null,false]
["MF/ADF.USIM/EF.ECC",2,null,true]

## --summary: failed and unanswered, but neither a UICC reset nor a late response
$ fetch() { echo "TPDU: 80 12 00 00 0b d0 09 81 03 $1 82 02 81 82 90 00"; }
> respond() { echo "TPDU: 80 14 00 00 0c 81 03 $1 82 02 82 81 83 01 $2 90 00"; }
> {
>     fetch '01 04 00'
>     for i in $(seq 300); do fetch '02 02 00'; respond '02 02 00' 00; echo 'TPDU: 80 f2 00 0c 00 90 00'; done
>     respond '01 04 00' 00
>     fetch '01 04 00'; respond '01 04 00' 30
>     fetch '03 02 00'
>     fetch '01 01 04'; echo 'ATR: 3b 00'
>     respond '03 02 00' 00
>     echo 'TPDU: 80 c2 00 00 09 d3 07 82 02 01 81 90 01 01 93 00'
>     echo 'TPDU: 80 f2 00 0c 00'
> } >log
$ stk trace --summary log | jq -c '[.outcome, .name, .message.type, .pair]'
["failed","TERMINAL RESPONSE","POLLING OFF",302]
["unanswered","FETCH","MORE TIME",303]
["unpaired","TERMINAL RESPONSE","MORE TIME",null]
["failed","ENVELOPE","MENU SELECTION",null]
["unanswered","STATUS",null,null]
$ stk trace --summary --text log
line 904      1    failed      POLLING OFF: ...
line 905      1    unanswered  MORE TIME
line 908      1    unpaired    MORE TIME: ok
line 909      1    failed      MENU SELECTION ...  the toolkit is busy
line 910      1    unanswered  STATUS  80F2000C00  no reply
909 exchanges, 304 proactive commands: 2 failed, 2 unanswered, 1 unpaired

## A response in one slot does not answer a command in another
$ printf '%s\n' '{"slot":1,"apdu":"801200000B","reply":"D0098103010200820281829000"}' \
>     '{"slot":2,"apdu":"801400000C810301020082028281830100","reply":"9000"}' | stk trace --summary | jq -c '[.slot, .outcome]'
[2,"unpaired"]
[1,"unanswered"]

## Every unanswered command is listed, however many are open
$ for i in $(seq 100); do echo '+CUSATP: "D009810301020082028182"'; done | stk trace --summary | jq -s 'map(.pair) == [range(1; 101)]'
true

## An IMSI and an IMEI as ASCII in a short message are kept
$ ascii=$(printf 001010123456789,490154203237518 | od -An -tx1 | tr -d ' \n' | tr a-f A-F)
> echo "+CUSATP: D0328103011300820281838B27010002812100041F$ascii" | stk trace | jq -r '.message.objects[2].text'
001010123456789,490154203237518

## A malformed message is shown, and sets the exit status
$ echo 'TPDU: 80 12 00 00 07 d0 05 81 03 01 21 80 90 00' | stk trace >out
! stk trace: standard input:1: malformed message: ...
? 1
$ jq -r '.message.problems[0].severity' out
error

## A capture is read alike from a file, from a pipe, and from the middle of standard input
$ stk run display-text/1.1 --pcap run.pcap >/dev/null; stk trace run.pcap >whole; grep -c '"name":"FETCH"' whole
1
$ { head -c 3 run.pcap; tail -c +4 run.pcap; } | stk trace | cmp - whole
$ { printf 12345; cat run.pcap; } >later; { dd bs=5 count=1 of=/dev/null status=none; stk trace; } <later | cmp - whole
