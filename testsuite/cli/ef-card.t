## A dump has a line for each file
$ stk ef dump imsi
{"path":"MF/ADF.USIM/EF.IMSI","fid":"6F07","structure":"transparent","hex":"080910101032547698","value":{"imsi":"001010123456789"}}
$ stk ef dump ADF.ISIM 2>/dev/null | jq -r '.path | split("/")[1]' | uniq
ADF.ISIM
$ stk ef dump MF/6F99
! stk ef dump: MF/6F99: file not found (6A82)
? 1
$ stk ef dump imsy
! stk ef dump: unknown file 'imsy'; did you mean 'EF.IMSI'?
? 2

## A dump is a profile that gives the same dump, and that the card matches
$ for profile in default ng-ran-cag; do for keys in --json --keys; do
> stk ef dump --card sim:$profile $keys >one.jsonl 2>/dev/null &&
> stk ef dump --card sim:one.jsonl $keys 2>/dev/null | cmp - one.jsonl &&
> stk ef verify --card sim:$profile one.jsonl >/dev/null && echo same; done; done
same
same
same
same

## Keys are left out unless asked for
$ echo '{"files":{"EF.Kc":{"hex":"0123456789ABCDEF01"}}}' >card.json
$ stk ef dump --card sim:card.json
{"path":"MF/ADF.USIM/DF.GSM-ACCESS/EF.Kc","fid":"4F20","structure":"transparent","omitted":"it holds keys"}
! stk ef dump: left out the contents of 1 key file; --keys includes them
$ { stk ef dump --card sim:card.json --keys; stk ef dump --card sim:card.json Kc; } | jq -r .hex
0123456789ABCDEF01
0123456789ABCDEF01
$ stk ef verify card.json | jq -c '.differences[0] | keys'
["field"]
? 1

## A dump goes on past an unreadable file
$ echo '{"pins":{"pin1":{"enabled":true,"attempts":2}},"files":{"EF.IMSI":{},"EF.AD":{"hex":"00000002"}}}' >card.json
$ stk ef dump --card sim:card.json IMSI AD
{"path":"MF/ADF.USIM/EF.IMSI","fid":"6F07","structure":"transparent","error":"access condition not met (6982)"}
{"path":"MF/ADF.USIM/EF.AD",..."hex":"00000002",...}
! stk ef dump: 1 of 2 files could not be read; if the card has a PIN, give it with --pin
? 1
$ stk ef verify --card sim:card.json card.json --text
MF/ADF.USIM/EF.IMSI  access condition not met (6982)
1 file as expected, 1 unreadable
? 3

## Writing keeps other fields, and a dry run changes nothing
$ stk ef write --state card.json --dry-run IMSI imsi=001010000000001
{"path":"MF/ADF.USIM/EF.IMSI","result":"would_change","changes":[{"field":"imsi","old":"001010123456789","new":"001010000000001"}]}
$ stk ef verify --state card.json default >/dev/null
$ stk ef write --state card.json IMSI imsi=001010000000001 | jq -r .result
written
$ stk ef write --state card.json IMSI 080910100000000010 | jq -r .result
unchanged
$ stk ef write --state card.json FDN --record 2 name=Home | jq -c '.changes[] | [.record, .field, .new]'
[2,"name","Home"]
$ stk ef verify --state card.json default | jq -r 'select(.verdict != "pass") | .path + " " + .differences[].field'
MF/ADF.USIM/EF.IMSI imsi
MF/ADF.USIM/EF.FDN name
? 1

## A dump restores a card, cyclic and long files too
$ echo '{"files":{"EF.ACM":{"records":["000001","000002","000003"]},"EF.PLMNwAcT":{"size":600,"fill":"00F1108000"}}}' >a.json
$ echo '{"files":{"EF.ACM":{"records":["000009","000008","000007"]},"EF.PLMNwAcT":{"size":600}}}' >b.json
$ stk ef dump --card sim:a.json | stk ef write --card sim:b.json --state card.json --from - | jq -r .result
written
written
$ stk ef verify --state card.json a.json --text
2 files as expected

## Nothing is written unless all of it fits
$ printf '%s\n' '{"path":"IMSI","hex":"080910100000000010"}' '{"path":"LOCI","hex":"00"}' >two.jsonl
$ stk ef write --state card.json --from two.jsonl
! stk ef write: MF/ADF.USIM/EF.LOCI: the card's file has 11 bytes, not 1
! stk ef write: nothing was written
? 1
$ stk ef dump IMSI | sed s/001010123456789/001010000000001/ | stk ef write --state card.json --from -
! stk ef write: MF/ADF.USIM/EF.IMSI: hex and value disagree; keep the one that you mean
! stk ef write: nothing was written
? 1
$ stk ef write --state card.json FDN name=Home
! stk ef write: MF/ADF.USIM/EF.FDN: it has records; choose one with --record
? 1
$ stk ef verify --state card.json default >/dev/null

## Digits are not taken for hex when they may be a value
$ stk ef write ICCID 89000123456789012358
! stk ef write: '89000123456789012358' could be hex or a value; put hex= or iccid= before it
? 2
$ stk ef write --dry-run ICCID hex=98001032547698103285 | jq -r '.changes[].new'
89000123456789012358

## Each service is a field
$ echo '{"base":"default","files":{"EF.UST":{"disable":[10]}}}' | stk ef verify - UST | jq -c .differences
[{"field":"services.sms","expected":false,"got":true}]
? 1

## Verification leaves aside exactly the bits that do not count
$ echo '{"files":{"EF.ACC":{"hex":"0081"},"EF.ACM":{"records":["000001","000002"]}}}' >card.json
$ check() { echo "{\"files\":$1}" | stk ef verify --card sim:card.json - | jq -r .verdict; }
> check '{"EF.ACC":{"hex":"0001"}}'
> check '{"EF.ACC":{"hex":"0001","dont_care":"0080"}}'
> check '{"EF.ACC":{"hex":"0001","dont_care":"FF7F"}}'
> check '{"EF.ACC":{"hex":"00"}}'
> check '{"EF.ACC":{"dont_care":true}}'
> check '{"EF.IMSI":{"dont_care":true}}'
> check '{"EF.ACM":{"records":["000001","000009"],"dont_care":{"2":true}}}'
> check '{"EF.ACM":{"records":["000001","000009"],"dont_care":{"1":true}}}'
> check '{"EF.ACM":{"records":["000005","000009"],"dont_care":"00000F"}}'
> check '{"EF.ACM":{"records":["000001"]}}'
fail
pass
fail
fail
skipped
fail
pass
fail
pass
fail
? 1
$ echo '{"files":{"EF.ACC":{"hex":"0001","dont_care":"000000"}}}' | stk ef verify -
! stk ef verify: standard input: EF.ACC: dont_care: the mask has 3 bytes, but there are only 2
? 2
$ stk ef verify blank
! stk ef verify: blank has nothing to compare for MF
? 2

## A wrong key is tried once, and never on its last attempt
$ echo '{"base":"default","pins":{"pin1":{"enabled":true}}}' >locked.json
$ for i in 1 2 3 4; do PIN=1111 stk ef dump --card sim:locked.json --state card.json --pin env:PIN IMSI; done
! stk ef dump: the PIN is wrong; 2 attempts are left
! stk ef dump: the PIN is wrong; 1 attempt is left
! stk ef dump: the PIN has one attempt left, so it was not tried; --force tries it
! stk ef dump: the PIN has one attempt left, so it was not tried; --force tries it
? 2
$ jq .pins.pin1.attempts card.json
1
$ printf '\xEF\xBB\xBF0000\r\n' >pin.txt; stk ef dump --state card.json --pin file:pin.txt --force IMSI | jq -r .hex
080910101032547698

## A key that is malformed or not needed is not tried
$ stk ef dump --pin 0000
! stk ef dump: --pin: give ask, file:PATH or env:NAME; on the command line, others could read the key
? 2
$ PIN=12a4 stk ef dump --pin env:PIN
! stk ef dump: --pin: the PIN must be 4 to 8 digits
? 2
$ setsid -w stk ef dump --pin ask
! stk ef dump: --pin: there is no terminal to ask on; use file:PATH or env:NAME
? 2
$ KEY=1111 $FIXTURES/mock_modem.py default -- stk ef write --card at:modem --pin env:KEY --adm env:KEY --dry-run ACC 0200 | jq -r .result
would_change
$ grep -cE '^..(20|D6)' apdus.log
0
? 1

## Through a modem, on a logical channel if it gives one
$ stk ef dump >sim.jsonl 2>/dev/null
$ $FIXTURES/mock_modem.py default -- stk ef dump --card at:modem 2>/dev/null | cmp - sim.jsonl
$ grep ^00 apdus.log
0070000001
0070800100
$ for fault in no-channels short-reads; do
> $FIXTURES/mock_modem.py default $fault -- stk ef dump --card at:modem 2>/dev/null | cmp - sim.jsonl; done

## A card that is pulled out ends the dump
$ $FIXTURES/mock_modem.py default pulled-out -- stk ef dump --card at:modem >part.jsonl
! stk ef dump: MF/...: modem: the card has failed, or was pulled out
? 2
$ jq -s 'length > 0' part.jsonl
true

## A physical card needs its key, and is read back
$ $FIXTURES/mock_modem.py default -- stk ef write --card at:modem ACC 0200 --backup /dev/null
! stk ef write: MF/ADF.USIM/EF.ACC: access condition not met (6982); it usually needs --adm
? 1
$ ADM=3535353535353535 $FIXTURES/mock_modem.py default -- stk ef write --card at:modem --adm env:ADM ACC 0200 --backup /dev/null | jq -r .result
written
$ ADM=55555555 $FIXTURES/mock_modem.py default forgetful -- stk ef write --card at:modem --adm env:ADM ACC 0200 --backup /dev/null
! stk ef write: MF/ADF.USIM/EF.ACC: the card accepted the update, but reads back something else
? 1

## A 2G card, which also signals a proactive command
$ PIN=1234 $FIXTURES/mock_modem.py 2g -- stk ef dump --card at:modem --pin env:PIN >2g.jsonl
$ jq -r '[.path, (.hex // .records[0].hex)[-18:], (.hex // .records | length)] | join(" ")' 2g.jsonl | sort
MF/DF.GSM/EF.IMSI 080910101032547698 18
MF/DF.GSM/EF.PLMNsel FFFFFFFFFFFF00F110 600
MF/DF.TELECOM/EF.ADN FFFFFFFFFFFFFFFFFF 2
MF/EF.ICCID 001032547698103214 20
$ PIN=1234 $FIXTURES/mock_modem.py 2g -- stk ef write --card at:modem --pin env:PIN IMSI imsi=001010000000001 --backup /dev/null | jq -r '.path, .result'
MF/DF.GSM/EF.IMSI
written
$ PIN=4321 $FIXTURES/mock_modem.py 2g -- stk ef dump --card at:modem --pin env:PIN; grep -c ^A020 apdus.log
1
! stk ef dump: the PIN is wrong; 2 attempts are left
$ for option in pin adm; do
> ATTEMPTS=1 KEY=1234 $FIXTURES/mock_modem.py 2g -- stk ef dump --card at:modem --$option env:KEY; grep -c ^A020 apdus.log; done
0
0
! stk ef dump: the PIN has one attempt left, so it was not tried; --force tries it
! stk ef dump: the card does not say how many attempts the ADM key has, so it was not tried; --force tries it
? 1

## A profile is written with its bases, whole or in part
$ echo '{"base":"default","files":{"IMSI":{"value":{"imsi":"262019876543210"}},"ACC":{"hex":"0200"}}}' >mine.json
$ stk ef write --state card.json --from mine.json IMSI | jq -c '[.path, .result]'
["MF/ADF.USIM/EF.IMSI","written"]
$ stk ef write --state card.json --from mine.json | jq -r 'select(.result == "written").path'
MF/ADF.USIM/EF.ACC
$ stk ef write --state card.json --from default USIM | jq -r 'select(.result == "written").path' | sort
MF/ADF.USIM/EF.ACC
MF/ADF.USIM/EF.IMSI
$ stk ef dump IMSI | stk ef write --from - ACC
! stk ef write: standard input has nothing to write for MF/ADF.USIM/EF.ACC
? 2

## A BER-TLV file is read object by object, and a long object in blocks
$ objects=800101BF2203810102A1820258$(printf 'AB%.0s' $(seq 600))
> echo '{"base":"default","files":{"XCAPConfigData":{"hex":"'$objects'","size":700},"IMSConfigData":{}}}' >p.json
> stk ef dump --card sim:p.json XCAPConfigData IMSConfigData >d.jsonl; jq --arg o $objects -c '[.hex == $o, .hex == ""]' d.jsonl
[true,false]
[false,true]
$ stk ef dump --card sim:d.jsonl XCAPConfigData IMSConfigData | cmp - d.jsonl
$ $FIXTURES/mock_modem.py p.json -- stk ef verify --card at:modem --text p.json XCAPConfigData IMSConfigData
2 files as expected
$ stk card apdu --card sim:p.json 00A4040C07A0000000871002 00A4000C026FFC 80CB0080015C 00C0000006 80CB00800181 \
>     80CB008001A1 80CB000000 80CB000000 80CB00005C 80CB000000 00B0000001 | jq -r '.reply | "\(length / 2 - 2) \(.[-12:])"' | tail -n +3
0 6106
6 80BF22A19000
0 6A88
0 62F1
256 ABABABAB62F1
0 6C5C
92 ABABABAB9000
0 6A86
0 6981

## A BER-TLV file is written object by object: new, changed, removed, and long ones in blocks
$ . $FIXTURES/physical.sh; new_card '{"base":"default","files":{"XCAPConfigData":{"hex":"8001018101019F220101"}}}'
> long=A1820190$(printf 'AB%.0s' $(seq 400))
> physical ef write XCAPConfigData ${long}9F22020202800101 --adm env:ADM --backup old.jsonl 2> /dev/null | jq -r .result
> grep ^81DB apdus.log | cut -c1-20
> stk ef dump --state card.json XCAPConfigData | jq ".hex == \"8001019F22020202$long\""
> stk ef write --state card.json --from old.jsonl | jq -r .result; stk ef verify --state card.json --text old.jsonl
> for hex in 800102800103 8005FF; do stk ef write --state card.json XCAPConfigData hex=$hex; done
written
81DB00800181
81DB0080059F22020202
81DB008080A1820190AB
81DB000080ABABABABAB
81DB000080ABABABABAB
81DB000014ABABABABAB
true
written
1 file as expected
! stk ef write: MF/ADF.USIM/EF.XCAPConfigData: tag 80 comes twice, and a card holds one object for each tag
! stk ef write: MF/ADF.USIM/EF.XCAPConfigData: it takes BER-TLV objects, and none begins at byte 1
? 1

## SET DATA answers as TS 102 221 clause 11.3.2 says
$ echo '{"base":"default","files":{"XCAPConfigData":{"access":{"update":"always"}}}}' > p.json
> stk card apdu --card sim:p.json 00A4040C07A0000000871002 00A4000C026FFC 80DB008003800301 80CB00800180 80DB000003020304 \
>     80DB00000109 80DB00400102 80DB00000103 80DB00000104 80CB00800180 00C0000005 80DB0080034F0100 80DB00800481010203 \
>     80DB0080048182FFFF 80DB00800185 | jq -r .reply | tail -n +3 | xargs
63F1 6A88 6700 63F1 63F1 9000 6A86 6105 80030102039000 6A80 6700 6A84 9000

## ef write takes the words that ef encode takes
$ same() { local file=$1; shift
>     stk ef write --state card.json $file "$@" > /dev/null
>     stk ef dump --state card.json $file | jq -r .hex | grep -c "^$(stk ef encode $file "$@")"; }
> same IMSI 001010000000001; same IMSI 26201987654321; same LI de; same LI en,fr; same LI '["it"]'; same ACC 1,2
> same FPLMN 262-01,262-02; same IMSI "$(stk ef decode IMSI 080910101032547698)"
1
1
1
1
1
1
1
1

## Of two USIMs, the modem's own is the one that is written, gets PIN2 again, and is left selected
$ . $FIXTURES/physical.sh; export FAULT=no-channels,usim-active
> new_card '{"base":"default","files":{"MF/ADF.SECOND":{"structure":"adf","aid":"A0000000871002FF01"},
>   "MF/ADF.USIM":{"aid":"A0000000871002FF49FF0589"},"MF/EF.DIR":{"records":{"1":{"value":{"aid":"A0000000871002FF01"}}}}}}'
> printf '%s\n' '{"path":"ISIM/EF.AD","hex":"010000"}' '{"path":"FDN","records":{"1":{"value":{"name":"Lab"}}}}' > two.jsonl
> physical ef write --from two.jsonl --pin2 env:PIN2 --adm env:ADM 2> /dev/null | jq -r .result
> grep -c A0000000871002FF01 apdus.log; grep ^00A404 apdus.log | tail -1 | cut -c11-34
written
written
0
A0000000871002FF49FF0589

## A file that cannot be found is not passed over when its directory is named
$ printf '%s\n' '{"path":"MF/ADF.USIM/EF.ACC","hex":"0200"}' '{"path":"MF/ADF.USIM/EF.IMSO","hex":"00"}' > d.jsonl
> stk ef write --from d.jsonl USIM
! stk ef write: unknown file 'MF/ADF.USIM/EF.IMSO'; did you mean 'MF/ADF.USIM/EF.IMSI'?
! stk ef write: nothing was written
? 2
$ stk ef write --from d.jsonl ACC --dry-run | jq -r .result
would_change

## The discovery keys of ProSe relays are keys too
$ echo '{"base":"default","files":{"PROSE_RELAY_DISCOVERY":{}}}' > p.json
> stk ef dump --card sim:p.json DF.ProSe 2> /dev/null | jq -r 'select(.path | endswith("RELAY_DISCOVERY")).omitted'
it holds keys
