## An ATR alone is no clean log, and neither is an empty one
$ echo 'ATR: 3B80800101' | stk trace --summary --text
! stk trace: standard input: no APDUs found; the formats that stk reads are gsmtap, json, qualcomm, mediatek, ...
? 1
$ stk trace </dev/null
! stk trace: standard input: no APDUs found; ...
? 1

## Lines that look like APDUs and were not used are counted, with the first
$ { printf 'TPDU: %s\n' '80 f2 00 0c 00 90 00' '80 f2 00 0c 00 90 00'; echo 'queue: 00a4000c022fe2 pending'
>   echo 'CAT: D009810301020082028182 seen'; echo 'uptime 0020240101, id 00b01234'; echo 'note: 80f2000c00 again'; } >log
$ stk trace --summary --text log
2 exchanges, 0 proactive commands: nothing to list, but 2 lines with APDUs could not be read
! stk trace: log:3: this is the first of 2 lines that look like APDUs, and were not used; the log was read as sniffer
? 1

## The format that finds most wins, wherever its lines are; --format overrules it
$ { echo '{"apdu":"80F2010C00","reply":"9000"}'; echo 'TPDU: 80 f2 02 0c 00 90 00'; cat $FIXTURES/logs/arrows-scriptor.log; } >log
$ { stk trace --format json log; stk trace --format sniffer log; stk trace --format at log; } 2>/dev/null | jq -r .apdu
80F2010C00
80F2020C00
? 1
$ stk trace log 2>/dev/null | jq -r .apdu | tail -2
A0A40000022FE2
A0B000000A
? 1
$ stk trace --format qxdm log
! stk trace: there is no format 'qxdm'; there are gsmtap, json, ...
? 2

## Where neither marks nor bytes tell the direction, it says so
$ printf '%s\n' 'APDU 00B0000001' 'APDU 009000' 'APDU 00B0000009' 'APDU 00A4000C026F07' 'APDU 9000' | stk trace >out
! stk trace: standard input:3: the next bytes could be its reply or another command, and nothing marks which
? 1

## A lost or cut line of a dialogue is not passed over
$ log=$FIXTURES/logs/caption-srsue.log; for edit in 4d 6d 8d 9d '8s/ 8a$//' '2s/ 00$/ 0/'; do
>     sed "$edit" $log | stk trace >out 2>/dev/null && ! grep -q unanswered out && echo "$edit"
> done; true

## What tools print around their exchanges is neither an exchange nor damage
$ show() { printf '%s\n' "$@" | stk trace | jq -sc 'map(.apdu + " " + .reply)'; }
> show 'pySIM-shell (00:MF)> apdu 00a4000c023f00' 'INFO: -> 00a4000c 023f00' 'INFO: <- 9000: ' 'SW: 9000' \
>     'pySIM-shell (00:MF)> read_binary' 'INFO: -> 00b00000 02' 'INFO: <- 6986: ' 'EXCEPTION: Expected 9000 and got 6986'
> show 'Command --> 80CA006600' 'Wrapped command --> 84CA006608001122334455667700' 'Response <-- 6A88'
> show '[APDU] [TX] CLA: 00, INS: 70, P1: 00, P2: 00, Lc: 01' '[APDU] [RX] SW1: 90, SW2: 00, Data: 01' \
>     '[HTTP] [RX] rcode: 200, data: {"transactionId":"0123456789AB9000"}'
> show '{"type":"apdu","payload":{"func":"transmit","param":"81e2910003bf2e00"}}' '{"type":"apdu","payload":{"data":"6985"}}'
> show 'Command: 00 B0 00 00 02' 'Response: 01 02' 'Status: 90 00'
["00A4000C023F00 9000","00B0000002 6986"]
["84CA006608001122334455667700 6A88"]
["0070000001 019000"]
["81E2910003BF2E00 6985"]
["00B0000002 01029000"]

## Gzipped text and captures, concatenated or cut
$ cd $FIXTURES/logs; for log in qcat-doubled.log two-link-types.pcapng gsmtap-tpdu-parts.pcap; do
>     gzip -c $log | stk trace | cmp - <(stk trace $log)
> done
$ log=$FIXTURES/logs/arrows-pysim.log; { gzip -c $log; gzip -c $log; } | stk trace | wc -l
4
$ gzip -c $FIXTURES/logs/arrows-pysim.log | head -c -4 | stk trace | wc -l
2
! stk trace: standard input: the gzipped data is cut short
? 1
$ printf 'PK\3\4' | stk trace
! stk trace: standard input: it is compressed, but not with gzip; unpack it with unzip -p
? 2

## A message that the logger overwrote keeps its name and its pair
$ printf 'TPDU: %s\n' '80 12 00 00 0f d0 0d 81 03 01 13 00 ff ff ff ff ff ff ff ff 90 00' \
>     '80 14 00 00 0c 81 03 01 13 00 82 02 82 81 83 01 00 90 00' | stk trace | jq -c '[.meaning.type, .pair, .outcome]'
["SEND SHORT MESSAGE",1,null]
[null,1,null]
! stk trace: standard input:1: the logger has overwritten the exchange with FF
? 1

## QXDM with every line doubled
$ sed '/0x19B7.*\(}\|= ..\) *$/p' $FIXTURES/logs/get-data-qxdm.log | stk trace | jq -c '[.apdu, .reply]'
["81CA00FE02DF01","FE03DF01009000"]

## A live dialogue shows an exchange before the next line comes
$ mkfifo in out; stk trace <in >out & exec 3>in 4<out
> printf '> 80 F2 00 0C 00\n< 90 00\n' >&3; head -1 <&4 | jq -r .name; exec 3>&-; wait
STATUS

## Only an exchange near a line is what that line repeats
$ log() { echo 'queue: 00a4000c022fe2'; yes 'TPDU: 80f2000c00 9000' | head -$1; echo 'TPDU: 00a4000c022fe2 9000'; }
> log 3 | stk trace >out; log 30 | stk trace >out
! stk trace: standard input:1: this line looks like an APDU, and was not used; the log was read as sniffer
? 1
