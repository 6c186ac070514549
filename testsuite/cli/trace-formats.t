## QXDM: two slots, procedure bytes, wrapped data, an ATR, a PPS and midnight
$ stk trace $FIXTURES/trace/qxdm.txt | jq -c '[.t, .slot, .name, .apdu // .reset, .reply]'
[86399,1,"RESET","3B80800101",null]
[86399.1,2,"FETCH","8012000010","D00E8103012180820281028D030448699000"]
[86399.101,1,"SELECT","00A40804047FFF6F07","62088202412183026F079000"]
[86400.1,2,"TERMINAL RESPONSE","801400000C810301218082028281830100","9000"]
[86400.2,1,"READ BINARY","00B0000009","0809101010325476989000"]

## QCAT: other blocks, prose and NUL bytes
$ sed 's/^2025/\x002025/; s/12 D0/12 \x00D0/' $FIXTURES/trace/qcat.txt | stk trace | jq -c '[.t, .slot, .apdu, .reply]'
[36001.1,2,"8012000010","D00E8103012180820281028D030448699000"]
[36001.3,1,"80F2000C00","9000"]

## MediaTek: long APDUs, two slots, and a status word on a line of its own
$ stk trace $FIXTURES/trace/mediatek.txt | jq -c '[.t, .slot, .apdu, .reply]'
[36001.25,1,"8012000010","D00E8103012180820281028D030448699000"]
[36001.25,2,"80F2000C00","9000"]
[36001.25,1,"801400000C810301218082028281830100","9000"]
[36001.25,1,"00B0000004","00009002910B"]

## MediaTek: success without a status word is marked as ours
$ grep -v '=>' $FIXTURES/trace/mediatek.txt | stk trace | tail -1 | jq -c '[.reply, .synthesised]'
["000090029000",true]

## simtrace2: a 2G card, and a reset without an ATR
$ stk trace $FIXTURES/trace/simtrace2.txt | jq -c '[.t, .name, .message.type // .file // .reset, .value.imsi]'
[null,"RESET","3B80800101",null]
[null,"TERMINAL PROFILE","TERMINAL PROFILE",null]
[null,"FETCH","DISPLAY TEXT",null]
[null,"TERMINAL RESPONSE","DISPLAY TEXT",null]
[null,"SELECT","MF/DF.GSM",null]
[null,"SELECT","MF/DF.GSM/EF.IMSI",null]
[null,"READ BINARY","MF/DF.GSM/EF.IMSI","001010123456789"]
[null,"RESET","",null]

## simtrace2: no P3, and extended lengths both ways
$ printf 'TPDU: %s\n' '80 f2 00 0c 90 00' '00 d6 00 00 00 00 02 aa bb 90 00' '00 b0 00 00 00 00 02 aa bb 90 00' |
> stk trace | jq -c '[.apdu, .reply]'
["80F2000C","9000"]
["00D60000000002AABB","9000"]
["00B00000000002","AABB9000"]

## pcscd: class C0, an extended length, no P3, and times that add up
$ stk trace $FIXTURES/trace/pcscd.txt | jq -c '[.t, .name, .message.type, .elapsed]'
[0.0001,"RESET",null,null]
[0.001,"FETCH","DISPLAY TEXT",null]
[0.003,"TERMINAL RESPONSE","DISPLAY TEXT",0.002]
[0.004,"STATUS",null,null]

## AT: prefixes, an echo, a busy toolkit, and what is made up is marked
$ stk trace $FIXTURES/trace/at.txt | jq -c '[.t, .apdu, .reply, .synthesised, .partial]'
[36001.1,"8012000010","D00E8103012180820281028D030448699000",true,true]
[36002.1,"801400000C810301218082028281830100","9000",true,true]
[36003,"80C2000009D30782020181900101","9300",true,true]
[36004,"80F2000C00","9000",null,true]
[null,"81F2000C00","6D00",null,true]

## Another program's "APDU:" does not take over an AT log
$ stk trace $FIXTURES/trace/at.txt >plain
$ sed '1a D SecureElement: APDU: 00A4040000' $FIXTURES/trace/at.txt | stk trace >out
! stk trace: standard input:2: this line looks like an APDU, and was not used; the log was read as at
? 1
$ cmp out plain

## UTF-16, CRLF and colour codes change nothing
$ stk trace $FIXTURES/trace/qxdm.txt >plain
$ sed 's/$/\r/' $FIXTURES/trace/qxdm.txt | iconv -t UTF-16 | stk trace | cmp - plain
$ stk trace $FIXTURES/trace/pcscd.txt >plain
$ sed -E 's/^([0-9]+)/\x1b[36m\1\x1b[0m/' $FIXTURES/trace/pcscd.txt | stk trace | cmp - plain

## Its own output reads back the same, on one line or several
$ for log in $FIXTURES/trace/*.txt; do
>     stk trace $log >once && stk trace once | cmp - once && jq . once | stk trace | cmp - once || echo $log
> done

## Every kind of event in a recording passes through
$ printf '%s\n' '{"t":0,"start":{"id":"x/1"}}' '{"t":0,"reset":"3B00"}' '{"t":1,"display":{"text":"Hi"}}' \
>     '{"t":2,"user":{"action":"ok"}}' '{"t":3,"network":{"a":1},"from":"terminal"}' \
>     '{"t":4,"network":{"a":2},"from":"network"}' '{"t":5,"operator":{"ok":true}}' '{"t":6}' >events
$ stk trace events | jq -c 'del(.slot, .name, .meaning)' | cmp - events

## The output of stk card apdu
$ stk card apdu 00A4000C022FE2 00B000000A | stk trace | jq -c '[.name, .file, (.value | keys?)]'
["SELECT","MF/EF.ICCID"]
["READ BINARY","MF/EF.ICCID",["iccid"]]

## What is no log is refused, and the other files are still read
$ echo 'Dear diary' >diary; gzip -c diary >diary.gz; : >empty
$ stk trace diary diary.gz missing empty $FIXTURES/trace/qcat.txt >out
! stk trace: diary: no APDUs found; the formats that stk reads are gsmtap, json, qualcomm, ...
! stk trace: diary.gz: no APDUs found; ...
! stk trace: missing: No such file or directory
! stk trace: empty: no APDUs found; ...
? 2
$ jq -r '.name + " " + (.source | sub(".*/"; ""))' out
FETCH qcat.txt
STATUS qcat.txt

## A pipeline sees an exchange before the input ends
$ mkfifo in out; stk trace <in >out & exec 3>in 4<out
> echo 'TPDU: 80 f2 00 0c 00 90 00' >&3; head -1 <&4 | jq -r .name; exec 3>&-; wait
STATUS

## Times: an hour of one digit, AM and PM, and the line numbers of grep -n
$ times() { printf '%s TPDU: 80f2000c00 9000\n' "$@" | stk trace | jq -sc 'map(.t)'; }
> times '3/4/2025 9:59:59 AM' '3/4/2025 12:59:59.5 PM' '3/4/2025 1:00:00 PM' '3/5/2025 12:00:01 AM'
> times 7:10:00:01.5 12:10:00:02.5 130:10:00:03.5 10:00:04:250 '10:00:05 PM: suspend'
[35999,46799.5,46800,86401]
[36001.5,36002.5,36003.5,36004.25,36005]

## A long log keeps its times and events when jq has spread it over lines, or made one list of it
$ stk run 'display-text/1.[1-8]' --record run.jsonl >/dev/null; stk trace run.jsonl >all.jsonl
$ jq -c 'select(.apdu)' all.jsonl >apdus.jsonl; test $(wc -l <apdus.jsonl) -gt 200
$ for log in all.jsonl apdus.jsonl; do for form in . '-s .' '-sc .'; do
>     jq $form $log | stk trace | jq -c '[.t, .apdu, .display]' | cmp - <(jq -c '[.t, .apdu, .display]' $log)
> done; done
