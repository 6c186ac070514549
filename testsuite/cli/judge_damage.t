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
