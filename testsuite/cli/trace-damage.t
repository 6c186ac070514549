## A log that starts inside an APDU
$ tail -n +13 $FIXTURES/trace/qxdm.txt | stk trace >out
! stk trace: standard input:1: a reply whose command is not in the log
? 1
$ jq -c '[.name, .after_damage]' out
["GET RESPONSE",true]
["TERMINAL RESPONSE",null]
["READ BINARY",null]
$ printf 'SLOT_1 Type = %s Data = { %s }\n' TX '7F FF 6F 07' RX '90 00' TX '80 F2 00 0C 00' RX '90 00' | stk trace >out
! stk trace: standard input:1: data whose command header is not in the log
? 1
$ jq -r .name out
STATUS

## No line can be lost without a trace: it is damage, or a command is left without its reply
$ lose() {
>     for line in "${@:2}"; do
>         sed "${line}d" $FIXTURES/trace/$1.txt | stk trace 2>/dev/null >out && ! grep -q unanswered out && echo $1 $line
>     done; true
> }
> lose qxdm 4 5 6 7 8 12 13 14 15 17 19 20 21 22 23 25 26; lose qcat 3 12 13 17 21; lose mediatek 1 2 4 5 6 7 8 9 10 12
> lose pcscd 2 3 5 6 7 8; lose at 10 11 12 13

## Overwritten payloads are shown, but not decoded
$ printf 'TPDU: %s\n' '80 12 00 00 04 ff ff ff ff 90 00' '80 14 00 00 0c 81 03 01 21 80 ff ff ff ff ff ff ff 90 00' \
>     '80 c2 00 00 05 d3 03 ff ff ff 90 00' '00 b0 00 00 02 ff ff 90 00' >log; stk trace log >out
! stk trace: log:1: the logger has overwritten the exchange with FF
! stk trace: log:2: the logger has overwritten the exchange with FF
! stk trace: log:3: the logger has overwritten the exchange with FF
? 1
$ jq -c '[.name, has("damage"), has("message")]' out
["FETCH",true,false]
["TERMINAL RESPONSE",true,false]
["ENVELOPE",true,false]
["READ BINARY",false,false]

## A body that MediaTek leaves out
$ printf 'APDU_%s\n' 'tx 0: 00 B2 02 04 1C' 'rx:len=30' 'rx 0: 90 00' 'tx 0: 80 F2 00 0C 00' 'rx 0: 90 00' >log
$ stk trace log >out
! stk trace: log:1: the log leaves out the body of the reply
? 1
$ jq -c '[.name, has("damage")]' out
["READ RECORD",true]
["STATUS",false]

## Cut and garbled TPDUs
$ printf 'TPDU%s\n' ': 00 b0 00 00 04 01 02 90 00' ': 00 d6 00 00 04 01 02 90 00' ': 00 d6 00 00 04 90 00' \
>     ': 00 b0 00 00 02 01 02' ': 00 b0 00 00 01 0x 90 00' ' (incomplete): 80 f2 00 0c 00' ': 00 d6 00 00 04 69 82' >log
$ stk trace log >out
! stk trace: log:1: the reply is not as long as the command asked for
! stk trace: log:2: the command is not as long as its header says
! stk trace: log:3: the command's data is missing
! stk trace: log:4: the reply does not end in a status word
! stk trace: log:5: the bytes are cut short or are not hex
! stk trace: log:6: the sniffer marks these bytes as faulty
? 1

## A reply that is cut where its last bytes look like a status word
$ printf '%s\n' 'APDU: 00 B0 00 00 08' 'SW: 48 65 6C 6C' 'APDU: 80 12 00 00 14' \
>     'SW: D0 12 81 03 01 21 80 82 02 81 02 8D 07 04 61 62' >log; stk trace --summary --text log
2 exchanges, 0 proactive commands: nothing to list, but the log is damaged in 2 places
! stk trace: log:1: the reply is not as long as the command asked for
! stk trace: log:3: the reply is not as long as the command asked for
? 1

## AT lines that are cut or refused
$ printf '%s\n' '+CUSATP: "D00E81030121' '+CUSATP: D00E81030121' 'AT+CSIM=12,"80F2000C00"' '+CSIM: 4,"9000"' OK \
>     'AT+CUSATT="810301218082028281830100"' '+CME ERROR: 3' >log; stk trace log >out
! stk trace: log:1: the bytes are cut short or are not hex
! stk trace: log:2: the bytes are cut short or are not hex
! stk trace: log:3: the bytes are not as many as their length says
? 1
$ tail -1 out | jq -c '[.outcome, .modem.error, has("damage")]'
["failed","+CME ERROR: 3 (operation not allowed)",false]

## A bad line of a recording costs only that line, and the damage survives another pass
$ printf '%s\n' '{"t":1,' '{"apdu":"80F2000C00","reply":"9000"}' '{"apdu":"80F2000C00","reply":"90"}' \
>     '{"apdu":"80F2000C00","reply":"9000","slot":9}' '{"apdu":"80F2000C00","reply":"9000"}' >log; stk trace log >out
! stk trace: log:1:...: bad JSON: ...
! stk trace: log:3: the reply does not end in a status word
! stk trace: log:4: 'slot' must be a number from 1 to 8
? 1
$ stk trace out >again
! stk trace: out:1: the original log is damaged before this
! stk trace: out:2: log:3: the reply does not end in a status word
! stk trace: out:3: the original log is damaged before this
? 1

## After a gap, the selected file is not guessed
$ printf 'TPDU: %s\n' '00 a4 08 0c 02 2f e2 90 00' '00 a4 08 0c 04 7f' '00 b0 00 00 01 00 90 00' |
> { stk trace 2>/dev/null || true; } | jq -c '[.name, .file]'
["SELECT","MF/EF.ICCID"]
["SELECT",null]
["READ BINARY",null]

## A line over the limit
$ { head -c 1100000 /dev/zero | tr '\0' x; printf '\nTPDU: 80 f2 00 0c 00 90 00\n'; } >log; stk trace log >out
! stk trace: log:1: the line is over the limit of 1 MiB
? 1
$ jq -r .name out
STATUS
