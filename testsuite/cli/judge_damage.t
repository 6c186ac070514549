## What is lost right after the last step may have been a stray message
$ stk run display-text/1.1 --pcap whole.pcap >/dev/null
$ judge() { stk run display-text/1.1 --observe apdu --me trace:- | jq -r '.verdict, .reason // empty'; }
> judge <whole.pcap; head -c -3 whole.pcap | judge
pass
inconclusive
the log is damaged, so something may be missing: standard input: packet ...: nothing more can be read: ...
? 3

## Times in a capture go on after 2038
$ stk run more-time/1.1 --pcap late.pcap >/dev/null
$ printf '\x90\0\0\0\0\0\0\0' | dd of=late.pcap bs=1 seek=24 conv=notrunc status=none
$ stk trace late.pcap | jq -n 'input.t == 9 * pow(2; 28)'
true

## A line that was not read leaves its own test in doubt, however much of the log follows
$ log() { stk run $1 --pcap one.pcap >/dev/null
>     stk trace one.pcap | jq -r 'if .apdu then "TPDU: \(.apdu) \(.reply)" else "ATR: \(.reset)" end'; }
> log display-text/1.1 >whole.log; log more-time/1.1 >next.log
$ judge() { cat - next.log |
>     stk run display-text/1.1 --observe apdu --me trace:- | jq -r '.verdict, .reason // empty'; }
> judge <whole.log
> sed '/TPDU: 8014/d' whole.log | judge
> sed '/TPDU: 8014/s/TPDU/garbled/' whole.log | judge
> sed '/TPDU: 8014/{p;s/TPDU/garbled/;s/830100/830120/}' whole.log | judge
> { head -1 whole.log; echo 'garbled: 00A4000C021234'; tail -n +2 whole.log; } | judge
> { head -1 whole.log; yes 'garbled: 00A4000C021234' | head -5000; tail -n +2 whole.log; } | judge
pass
fail
inconclusive
the log is damaged, so something may be missing: standard input:...: this line looks like an APDU, and was not used
inconclusive
the log is damaged, so something may be missing: standard input:...: this line looks like an APDU, and was not used
pass
inconclusive
the log is damaged, so something may be missing: standard input:2: this line looks like an APDU, and was not used
? 3

## A packet that passed several interfaces counts once, and one that was sent twice counts twice
$ stk run display-text/1.1 --pcap sound.pcap >/dev/null
$ stk run display-text/1.1 --me ref:fault=response-twice --pcap twice.pcap >/dev/null; true
$ judge() { python3 $FIXTURES/on_interfaces.py "$@" | stk run display-text/1.1 --observe apdu --me trace:- | jq -r .verdict; }
> judge 4 <sound.pcap; judge 4 7 9 <sound.pcap; judge 4 4 <sound.pcap; judge 4 <twice.pcap; judge 4 7 <twice.pcap
pass
pass
fail
fail
fail
? 1

## What a damaged log has lost is not held against the terminal, but a wrong response is
$ cat > two.json <<'END'
> {"steps": [{"command": "MORE TIME"}, {"response": "ok"}, {"command": "POLLING OFF"}, {"response": "ok"}]}
> END
$ judge() { stk run $1 --observe apdu --me trace:- | jq -r '[.verdict, .failure.field // empty] | join(" ")' || true; }
> logged() {
>   stk run "$@" --record r > /dev/null
>   jq -r 'select(.reset or .apdu) | if .reset then "ATR: \(.reset)" else "C-APDU: \(.apdu)\nR-APDU: \(.reply)" end' r
> }
> logged two.json | judge two.json
> logged two.json | sed '/: 8014.*8103010200/d; /: 8012/ {N; /8103010400/ s/.*\n//}' | judge two.json
> logged more-time/1.1 | sed '/: 8012/d' | judge more-time/1.1
> logged two.json --me ref:fault=wrong-command-number | sed '/: D0/ a R-APDU: 9000' | judge two.json
pass
inconclusive
inconclusive
fail command_details.number
