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
