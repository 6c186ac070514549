# What needs no tshark: a stand-in for it shows what tshark 4.0 made of a few packets. testsuite/peers has the rest.

## Signalling as a timeline, up to where it is ciphered
$ mkdir bin; printf '#!/bin/sh\ncat "$FIXTURES/pdml/$SHOWN.xml"\n' >bin/tshark; chmod +x bin/tshark; echo packets >capture
$ SHOWN=eps PATH=$PWD/bin:$PATH stk trace --text --network capture
22:13:20.000       from network              CELL  radio e_utran, plmn 001-01, area 1, cell 1
22:13:20.000       to network                PDN CONNECTIVITY REQUEST  ...pdn type ipv4, request type initial_request, apn TestGp.rs
22:13:20.100       from network              ACTIVATE DEFAULT EPS BEARER CONTEXT REQUEST  apn TestGp.rs, address 10.45.0.2, qos (qci 9)
22:13:20.200       to network                DATA  protocol udp, address 1.1.1.1, port 44444, data 0001
22:13:20.300       from network              SECURITY MODE COMMAND
22:13:20.300       network unseen            NAS is ciphered from packet 4 on; set the core network to null ciphering (EEA0, NEA0 or GEA0)
$ SHOWN=circuit PATH=$PWD/bin:$PATH stk trace --network capture | jq -c '[.packet, .from, .network.message, .network.number // .network.text]'
[1,"terminal","SETUP","+012340123456"]
[2,"terminal","REGISTER","*100#"]
[3,"terminal","SMS-SUBMIT","Test"]

## Without tshark, the options name its package
$ echo packets >capture; stk run more-time/1.1 --record log >/dev/null; mkdir bin; ln -s "$(command -v stk)" bin/stk
$ PATH=bin stk trace --network capture
! stk trace: tshark is not installed; install Debian's tshark
? 2
$ PATH=bin stk run more-time/1.1 --me trace:log --network capture
! stk run: tshark is not installed; install Debian's tshark
? 2
$ PATH=bin stk run more-time/1.1 --me exec:cat --network live:lo
! stk run: tshark is not installed; install Debian's tshark
? 2

## Options that do not fit together
$ stk run more-time/1.1 --record log >/dev/null
$ stk trace --imsi 1 log
! stk trace: --imsi needs --network
? 2
$ stk run more-time/1.1 --network capture
! stk run: a capture file goes with a log (--me trace:FILE); during a run, use --network live:INTERFACE
? 2
$ stk run more-time/1.1 --network live:lo
! stk run: --network live:lo is for a live terminal: --me exec:COMMAND, vpcd or at:PORT
? 2
$ stk run more-time/1.1 --me trace:log --network live:lo
! stk run: --network live:lo is for a run with a live terminal; here it takes a capture file
? 2
$ stk run more-time/1.1 --me trace:log --network capture --network-offset soon
! stk run: --network-offset: 'soon' is not SECONDS or SECONDS~DOUBT, such as -3600 or 12.5~0.1
? 2
$ stk run more-time/1.1 --me trace:log --network missing
! stk run: ...missing...No such file or directory
? 2
$ stk run more-time/1.1 --network-operator none
! stk run: --network-operator takes ask or exec:COMMAND, not 'none'
? 2
