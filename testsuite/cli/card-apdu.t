## APDUs go as given, in one session
$ stk card apdu 00A4040C07A0000000871002 00A4000C026F07 '00 b0 00 00 00' 00B0000009
{"apdu":"00A4040C07A0000000871002","reply":"9000"}
{"apdu":"00A4000C026F07","reply":"9000"}
{"apdu":"00B0000000","reply":"6C09"}
{"apdu":"00B0000009","reply":"0809101010325476989000"}

## Standard input has hex, comments, resets and recordings
$ printf '# ICCID\r\n00A4000C022FE2 # select\r\n\r\nreset\r\n{"display":{}}\r\n{"t":1,"apdu":"00B0000001","reply":"00"}' |
> stk card apdu
{"apdu":"00A4000C022FE2","reply":"9000"}
{"reset":"3B..."}
{"apdu":"00B0000001","reply":"6986"}

## A simulated card goes on after a bad APDU
$ stk card apdu --text 00A4 00A4000C021234
→ 00A4000C021234  SELECT
← 6A82  file not found
! stk card apdu: argument 1: an APDU has at least 4 bytes
? 1

## A physical card does not
$ $FIXTURES/mock_modem.py default -- stk card apdu --card at:modem 00A4000C023F00 00A4 00D600000100
{"apdu":"00A4000C023F00","reply":"9000"}
! stk card apdu: argument 2: an APDU has at least 4 bytes; nothing more is sent to a physical card
? 1
$ cat apdus.log
00A4000C023F00

## Cards that cannot be had
$ stk card apdu --card at:missing 00A40000
! stk card apdu: missing: No such file or directory
? 2
$ touch notes; stk card apdu --card at:notes 00A40000
! stk card apdu: notes: not a serial device
? 2
$ stk card apdu --card at:notes --state card.json
! stk card apdu: --state is for a simulated card, not 'at:notes'
? 2
$ stk card serve --vpcd reader
! stk card serve: --vpcd: 'reader' is not [HOST:]PORT with a port from 1 to 65535
? 2
$ for fault in no-card no-csim damaged; do
> $FIXTURES/mock_modem.py default $fault -- stk card apdu --card at:modem 00A4000C023F00; done
! stk card apdu: modem: there is no card in the modem
! stk card apdu: modem: the modem refuses AT+CSIM, or has no card
! stk card apdu: modem: the modem's answer is damaged: +CSIM: 6,"9000"
? 2
$ $FIXTURES/mock_modem.py default -- flock modem stk card apdu --card at:modem 00A4000C023F00
! stk card apdu: modem: the modem is busy: another program is using it
? 2

## APDUs as people paste them, and from a file
$ echo '0x00, 0xB0, 0x00, 0x00, 0x01' >script; stk card apdu 00:a4:00:0c:02:2f:e2 script | jq -r .apdu
00A4000C022FE2
00B0000001
$ stk card apdu 00 A4 00 0C 02 3F 00
{"apdu":"00A4000C023F00","reply":"9000"}
$ stk card apdu '00A4000C023F00 => 9000' '00A4000C023F00 please'
! stk card apdu: argument 1: column 19: these bytes stand apart from those before them
! stk card apdu: argument 2: column 16: 'p' is not a hex digit
? 1

## A physical card gets a wrong key once, with a warning
$ yes 0020000A083939393939393939 | head -3 >keys; $FIXTURES/mock_modem.py default -- stk card apdu --card at:modem 0020000A00 keys
{"apdu":"0020000A00","reply":"63C3"}
{"apdu":"0020000A083939393939393939","reply":"63C2"}
! stk card apdu: keys:1: VERIFY PIN to a physical card: a wrong key uses up an attempt
! stk card apdu: keys:1: the card refused it, so nothing more is sent; --force goes on
? 1
$ $FIXTURES/mock_modem.py default -- stk card apdu --card at:modem --force keys | jq -r .reply
63C2
63C1
63C0
