## Every algorithm agrees with packets that Python's cryptography, zlib and binascii made
$ while read -r vector; do
>     jq .keys <<< $vector > keys.json
>     { jq -c .order <<< $vector | stk ota encode --keys keys.json
>       jq -r '.packet, .response' <<< $vector | stk ota decode --keys keys.json; } |
>     jq -sr --argjson v $vector '[.[0].packet == $v.packet, .[1].data == $v.order.data, .[2].data == $v.answer,
>         ([.[].counter] | unique == [$v.order.counter]), .[1].checksum, .[2].checksum] | map(tostring) | join(" ")'
> done < $FIXTURES/ota-packets.jsonl | sort | uniq -c
      2 true true true true none none
     11 true true true true ok ok

## No changed byte of a packet goes unnoticed
$ head -1 $FIXTURES/ota-packets.jsonl > vector; jq .keys vector > keys.json
> jq -r '.packet as $p | range(0; $p | length; 2) | $p[:.] + (if $p[. + 1:. + 2] == "0" then $p[.:. + 1] + "4" else $p[.:. + 1] + "0" end) + $p[. + 2:]' vector |
>     stk ota decode --keys keys.json 2> /dev/null | jq -sc '[length > 20, any(.checksum == "ok")]'
[true,false]
? 1

## Without its key a packet is unchecked, and nothing ciphered passes for data
$ . $FIXTURES/ota.sh; stk ota encode --keys keys.json --tar B00000 00A4000C023F00 > ciphered
> stk ota encode --keys keys.json --spi 1209 --tar B00000 00A4000C023F00 > clear
> stk ota decode ciphered clear | jq -c '[.checksum, .counter, .data, .note]'
> jq '."1".kic |= "F" + .[1:]' keys.json > wrong.json; stk ota decode --keys wrong.json ciphered | jq -c '[.checksum, .commands]'
["unchecked",null,null,"kic 15 needs the kic of key set 1, which is not among the keys"]
["unchecked",1,"00A4000C023F00","kid 15 needs the kid of key set 1, which is not among the keys"]
["wrong",null]
? 1

## A long packet goes in parts, which are joined in any order and in any wrapping
$ . $FIXTURES/ota.sh; stk ota encode --keys keys.json --tar 123456 --data $(printf '%04X' $(seq 150)) > line
> jq -r '.user_data[] | "\(length / 2) \(.[:16])"' line
> for key in envelopes tpdus user_data; do jq -r ".$key | .[2], .[0], .[0], .[1]" line | stk ota decode --keys keys.json; done |
>     jq -r '.checksum + " " + .data[-8:]' | uniq -c
> jq -r '.envelopes[:2][]' line | stk ota decode --keys keys.json
140 0700030103017000
140 050003010302...
70 050003010303...
      3 ok 00950096
! stk ota decode: at the end: parts are missing from 1 packet
? 1

## APDUs are written in the format of the TAR, and read with their names and files
$ script() { stk ota encode --spi 0000 "$@" | stk ota decode | jq -r '.data, (.commands | map(.name + (.file // "" | sub(".*/"; " "))) | join(", "))'; }
> script --tar B00001 00A4000C026F07 00B0000009
> script --tar B00000 00440000 00A40004022FE200
> script --tar B00140 00A4000C026F07 00B0000000
> script --tar B00120 --format indefinite 00A4000C022FE2
> script --tar 000000 80E60C000100 80F24000024F00 00C0000000
00A4000C026F0700B0000009
SELECT EF.IMSI, READ BINARY EF.IMSI
004400000000A40004022FE200C0000000
ACTIVATE FILE..., SELECT EF.ICCID, GET RESPONSE
AA10220700A4000C026F07220500B0000000
SELECT EF.IMSI, READ BINARY EF.IMSI
AE80220700A4000C022FE20000
SELECT EF.ICCID
80E60C00010080F24000024F0000C0000000
INSTALL, GET STATUS, GET RESPONSE

## Bad input is named, and no key is shown
$ echo '{"kic":"00112233445566778899AABBCCDDEEFF","kid":"0011223344556677"}' > keys.json
> echo '{"kic":"0011223344"}' > short.json; echo '{"kic":0011223344556677AA}' > broken.json
> for keys in 00112233445566778899AABBCCDDEEFF short.json broken.json; do stk ota encode --keys $keys --tar B00000 00A40000; done
> for options in '' '--kic 15' '--kic 10' '--kic 13' '--kic 15 --kid 11 --counter 1099511627776' '--spi 16' '--spi 0300 --kid 11'; do
>     stk ota encode --keys keys.json --tar B00000 $options 00A40000; done
> stk ota encode --spi 0000 --tar B00000 00D600000501; echo '{"spi":"0000","tra":"B00000"}' | stk ota encode
> stk ota decode 0102 001D1502193535B00000
! stk ota encode: --keys: give a file; on the command line, others could read the key
! stk ota encode: --keys: short.json: kic: expected a key of 8, 16, 24 or 32 bytes, in hex
! stk ota encode: --keys: broken.json is not JSON, such as {"kic":"…","kid":"…"}
! stk ota encode: SPI 1619 needs 'kic' and 'kid', ...
! stk ota encode: kid 15 names triple DES with two keys, which takes no key of 8 bytes
! stk ota encode: kid 10 leaves the algorithm implicit, so the key set must state its 'algorithm'
! stk ota encode: kid 13 names a reserved or proprietary algorithm
! stk ota encode: counter: expected a number from 0 to 1099511627775
! stk ota encode: spi: expected 2 bytes in hex
! stk ota encode: the SPI asks for a digital signature, for which TS 102 225 has no algorithm
! stk ota encode: argument 1: its lengths do not make APDUs; --data takes any bytes
! stk ota encode: standard input:1: unknown key 'tra'
! stk ota decode: argument 1: this is no secured packet, nor a short message with one
! stk ota decode: argument 2: the packet's length says 29 bytes, and there are 8
? 1

## A wrong key, a replayed counter and too little security change nothing, and give their status
$ . $FIXTURES/ota.sh; write='--tar B00001 00A4000C026F78 00D60000020200'
> outcome --counter 5 --tar B00001 00A4000C026F78; cp card.json before.json
> jq 'map_values(.kic |= "F" + .[1:])' keys.json > kic.json; jq 'map_values(.kid |= "F" + .[1:])' keys.json > kid.json
> jq '{"3": ."1"}' keys.json > other.json; jq 'map_values(.checksum_size = 4)' keys.json > short.json
> for options in '--keys kic.json' '--keys kid.json' '--keys short.json' '--keys other.json' '--counter 5' '--counter 4' \
>     '--spi 1E19 --counter 7' '--spi 0001' '--spi 1105' '--spi 1401' '--kic 15 --kid 22' '--spi 1219' '--spi 1622 --counter 5'; do
>     outcome --counter 6 $options $write; cmp card.json before.json; done
> outcome --counter 6 $write --tar B000FF; cmp card.json before.json
> outcome --counter 6 --spi 1E19 $write; stk ef dump --state card.json ACC | jq -r .hex; jq -c '[.ota.key_sets[].counter]' card.json
ok 1 9000
checksum_failed
checksum_failed
checksum_failed
unidentified_security_error
counter_low
counter_low
counter_high
insufficient_security_level
insufficient_security_level
insufficient_security_level
unidentified_security_error
unidentified_security_error
counter_low
tar_unknown
ok 2 9000
0200
[6,0]

## Each field of the minimum security level counts on its own, and a counter at its end is blocked
$ echo '{"base":"default","ota":{"applications":{"B00000":{"directory":"MF","minimum_security":"16"}}}}' > strict.json
> stk card apdu --card sim:strict.json --state card.json < /dev/null; . $FIXTURES/ota.sh
> for options in '--spi 1A09' '--spi 0E09' '--counter 1099511627775' '--counter 1099511627775'; do outcome --tar B00000 $options 00A4000C023F00; done
insufficient_security_level
insufficient_security_level
ok 1 9000
counter_blocked
? 1

## Only an authenticated sender gets a secured refusal, and a refusal is a failure
$ . $FIXTURES/ota.sh; jq 'map_values(.kid |= "F" + .[1:])' keys.json > kid.json
> for options in '--keys kid.json' '--counter 0'; do send $options --tar B00000 00A4000C023F00 | jq -c '[.status, .checksum, .unsecured, .envelope_status]'; done
[1,"none",true,"6200"]
[2,"ok",null,"6200"]
! stk ota send: packet 1: the card answered: checksum failed (01)
! stk ota send: packet 1: the card answered: counter low (02)
? 1

## A proof of receipt comes by either way, a long one in parts, and only when it is asked for
$ . $FIXTURES/ota.sh; stk ef write --state card.json TC_IN $(printf 'FF%.0s' $(seq 254))AB > /dev/null
> ask() { stk ota send --state card.json --keys card.json --tar B00000 "$@" | jq -c '[.kind, .via, .checksum, (.replies[0].data | length / 2, .[-2:])]'; }
> ask 00A4000C022FF8 00B000FE01; ask --spi 1639 00A4000C022FF8 00B000FE01; ask --kic 22 00A4000C022FF8 00B0000000
> ask --spi 161A 00A4000C022FF8; ask --spi 163A 00A4000C021234; ask --spi 1600 00A4000C022FF8
["response_packet","report","ok",1,"AB"]
["response_packet","submit","ok",1,"AB"]
["response_packet","submit","ok",255,"AB"]
["no_response",null,null,0,null]
["response_packet","submit","ok",0,""]
["no_response",null,null,0,null]
! stk ota send: packet 1: command 1 of the script failed: file not found (6A82)
! stk ota send: packet 1 asks for no proof of receipt, so what the card made of it is not known

## A compact script stops at an error, and reaches only its own files
$ . $FIXTURES/ota.sh; run() { outcome --spi 0209 --tar "$@"; }
> run B00000 00A40004022FE2; run B00000 00A40004022FE2 00C0000004; run B00000 00A4000C026F07 00A4000C022FE2
> run B00000 00A4080C047FFF6F07; run B00000 00A4040C07A0000000871002; run B00001 00A4080C022FE2 00B0000002
> run B00020 00A4000C026F02 00B0000001; run B00001 002000010830303030FFFFFFFF; run B00000 --data 00A4000C022FE200D6
> run B00000 00A4000C022FE2 00D600000100
ok 1 6119
ok 2 621782029000
ok 1 6A82
ok 1 6A82
ok 1 6A86
ok 2 98009000
ok 2 809000
ok 1 6D00
ok 2 6700
ok 2 6982
? 1

## An expanded script answers as TS 102 226 clause 5.2.2 says
$ . $FIXTURES/ota.sh; select=220700A4000C026F07 read=220500B0000002
> for script in AA20$select$read$read$select AE80$select${read}0000 AA0B${select}2500 AA0B${select}2209 AA03830102; do
>     send --spi 0209 --tar B00140 --data $script 2> /dev/null | jq -r .data; done
> for chain in 01 ''; do printf '{"data":"%s"}\n' $([ $chain ] && echo AA0C830101$select || echo AA09$select) AA0A830103$read |
>     outcome --spi 0209 --tar B00140 | tail -1; done
AB1380010423040809900023040809900023029000
AF80230290002304080990000000
AB06800102900101
AB06800102900102
AB06800101830101
ok 2 08099000
ok 1 no_previous_script
? 1

## Immediate and error actions become proactive commands, and a script leaves the terminal's selection alone
$ . $FIXTURES/ota.sh; refresh=810301010382028182 tone=810301200082028103
> for script in AA14220700A4000C026F078109$refresh AA148209${tone}220700A4000C021234; do
>     envelope=$(stk ota encode --keys keys.json --spi 0200 --tar B00140 --data $script | jq -r '.envelopes[0]')
>     stk card apdu 8010000001FF 00A4000C022FE2 80C20000$(printf %02X $((${#envelope} / 2)))$envelope 801200000B \
>         801400000C${refresh/8182/8281}830100 00B0000002 | jq -r .reply | tail -4 | xargs; done
910B D0098103010103820281829000 9000 98009000
910B D0098103012000820281039000 9000 98009000

## Through a modem, nothing follows a refused packet
$ . $FIXTURES/ota.sh
> printf '{"counter":%d}\n' 2 1 3 | $FIXTURES/mock_modem.py state:card.json -- \
>     stk ota send --card at:modem --keys keys.json --tar B00000 | jq -r .status_name; grep -c ^8010 apdus.log
ok
counter_low
0
! stk ota send: packet 2: the card answered: counter low (02); nothing more is sent to a physical card
? 1

## ef write --ota gives the packets, and writes nothing itself
$ . $FIXTURES/ota.sh; cp card.json before.json
> packets() { stk ef write --ota --keys card.json "$@"; }
> packets IMSI 001010123456789 | stk ota decode --keys keys.json | jq -r '.tar, .commands[].apdu'
> packets --state card.json IMSI 001010123456780 | tee packets | stk ota decode --keys keys.json | jq -r '.commands[1].apdu'
> cmp card.json before.json; outcome < packets; stk ef dump --state card.json IMSI | jq -r .value.imsi
> packets --state card.json IMSI 001010123456780
> packets FDN --record 2 name=Lab | stk ota decode --keys keys.json | jq -r '.commands[].apdu[:16]'
> packets ISIM/EF.AD 010000; packets ISIM/EF.AD 010000 --tar B00020 | outcome; stk ef write IMSI 001010123456789 --tar B00001
B00001
00A4080C047FFF6F07
00D6000009080910101032547698
00D600080108
ok 2 9000
001010123456780
00A4080C047FFF6F
00DC0204...4C6162
ok 2 9000
! stk ef write: the card holds this already, so there is nothing to send
! stk ef write: MF/ADF.USIM/EF.FDN: what you left out is written as the default profile has it; ...
! stk ef write: the issuer chooses the TAR that manages MF/ADF.ISIM; give it with --tar
! stk ef write: --tar is for --ota
? 2

## A whole profile goes over the air in small packets, in either format, but for the files that describe the card
$ echo '{"base":"default","files":{"IMSConfigData":{"hex":"800101"},"PLMNwAcT":{"size":900}}}' > old.json
> echo '{"base":"old.json","files":{"IMSConfigData":{"hex":"A1820190'$(printf 'AB%.0s' $(seq 400))'"},"ACM":{"records":{"2":"000007"}},
>     "PLMNwAcT":{"size":900,"fill":"00F1108000"},"PL":{"value":{"languages":["de"]}},"MF/EF.DIR":{"records":{"2":null}}}}' > new.json
> for format in compact expanded; do
>     rm -f card.json; stk card apdu --card sim:old.json --state card.json < /dev/null; . $FIXTURES/ota.sh
>     stk ef write --ota --keys keys.json --format $format --state card.json --from new.json 2> said > packets; grep -c 'left out MF/EF.DIR' said
>     send < packets > /dev/null; stk ef verify --state card.json new.json | jq -r 'select(.verdict == "fail").path'
> done
1
MF/EF.DIR
1
MF/EF.DIR
? 1

## A sequence that came over the air runs from the applet, and passes
$ for structure in 1 2; do for id in display-text/1.1 call-control/1.5 event-mt-call/1.1 timer-management/1.1; do
>     rm -f card.json; . $FIXTURES/ota.sh
>     stk provision $id --structure $structure --ota --keys keys.json 2> /dev/null | send > /dev/null
>     stk run $id --provisioned card.json | jq -r .verdict
> done; done | uniq -c
      8 pass

## With the card's state, the packets also undo the sequence before; and a cue goes over the air too
$ . $FIXTURES/ota.sh
> for words in call-control/1.5 --clear; do
>     stk provision $words --ota --keys card.json --state card.json > packets; send < packets > /dev/null
>     stk ef verify --state card.json default UST | jq -r .verdict; done
> echo '{"steps": [{"user": {"action": "dial", "number": "123"}}, {"command": "MORE TIME"}, {"response": "ok"}]}' > cued.json
> stk provision cued.json --structure 2 --ota --keys keys.json --counter 100 2> said | send > /dev/null
> sed -n 's/.*step 2: //p' said | tee cue | sh > packets; cat cue; jq -r '.envelopes[] | "\(length / 2) \(.)"' packets |
>     { echo 8010000001FF; while read -r size hex; do printf '80C20000%02X%s\n' $size $hex; done; echo 80F2000C00; } |
>     stk card apdu --state card.json | jq -r .reply | xargs
fail
pass
stk ota encode --tar B00000 --keys keys.json --counter 102 00A4080C022FF8 00D600000101
9000 61... 910B

## A trace opens packets when it has the keys
$ . $FIXTURES/ota.sh
> for spi in 1619 1639; do stk ota encode --keys keys.json --spi $spi --counter $spi --tar B00001 00A4000C026F07 00B0000009; done |
>     jq -r '"80C2000046" + .envelopes[0]' | sed -e '1a 00C0000029' -e '2a 8012000041' |
>     cat <(echo 8010000001FF) - | stk card apdu > log.jsonl
> stk trace --keys keys.json log.jsonl | jq -c '[.command_packet.commands[1].name, .response_packet.replies[0].data]' | tail -3
> stk trace --keys keys.json --text log.jsonl | grep -c 'reply  *080910101032547698 9000'; stk trace log.jsonl | grep -c '"replies"'
> stk ota decode --keys keys.json log.jsonl | jq -r .kind | xargs
["READ BINARY","080910101032547698"]
["READ BINARY",null]
[null,"080910101032547698"]
2
0
command_packet response_packet command_packet response_packet

## The packets of the 5GS sequences do, on their own, what the steps say
$ echo '{"base":"ng-ran","files":{"OPLMNwAcT":{"value":{"plmns":[{"plmn":"254-001","technologies":["ng_ran"]}]}}}}' > start.json
> for number in 1.1 2.1 2.4 3.3; do
>     stk run sms-pp-download-nas/$number --record log.jsonl > /dev/null; rm -f card.json
>     jq -c 'select(.apdu // "" | test("^80(10|C2|12)"))' log.jsonl > toolkit.jsonl
>     stk card apdu --card sim:start.json --state card.json toolkit.jsonl | jq -r .reply | cmp - <(jq -r .reply toolkit.jsonl)
>     stk ef dump --state card.json Routing_Indicator OPLMNwAcT | jq -r '.value | .routing_indicator // .plmns[]?.plmn // empty' | xargs
> done
0055 254-001
17 254-002 254-001
17 254-002 254-001
17 254-002 254-001

## Recordings with the unsecured packets of those sequences are still judged
$ for number in 1.3 2.4; do for edit in '' '/"80C2/s/B00140/B00141/'; do
>     sed "$edit" $FIXTURES/unsecured-nas-$number.jsonl | stk run sms-pp-download-nas/$number --me trace:- | jq -r .verdict; done; done
pass
fail
pass
fail
? 1

## A refusal is read without the security that was asked for, and a success is not
$ . $FIXTURES/ota.sh
> stk ota decode --keys keys.json --spi 1619 027100000B0AB0000100000000000001 027100001312B000010000000000000100000000000000006200 \
>     027100000B0AB0000100000000000000 | jq -c '[.status, .checksum, .unsecured]'
> stk ota decode --keys keys.json --spi 1209 027100000E0AB0000100000000010000019000 | jq -c '[.status, .checksum]'
[1,"none",true]
[1,"unchecked",true]
[null,"wrong",null]
[0,"wrong"]
? 1

## stk decode opens packets when it has the keys, and its output still encodes
$ head -1 $FIXTURES/ota-packets.jsonl > vector; jq .keys vector > keys.json
> envelope=$(jq -c .order vector | stk ota encode --keys keys.json | jq -r '.envelopes[0]')
> stk decode --keys keys.json $envelope $(jq -r .response vector)9000 |
>     jq -sc --slurpfile v vector '[.[0].command_packet.data == $v[0].order.data, .[1].response_packet.data == $v[0].answer]'
> stk decode --keys keys.json --text $envelope | grep -c 'checksum  *ok'; stk decode --keys keys.json $envelope | stk encode | grep -c $envelope
[true,true]
1
1

## An APDU may be pasted without quotes
$ for apdu in '00A4000C026F07' '00 A4 00 0C 02 6F 07' '00 A4 00 0C 02 6F'; do
>     stk ota encode --spi 0000 --tar B00001 $apdu | stk ota decode | jq -r .data; done
00A4000C026F07
00A4000C026F07
! stk ota encode: the arguments: its lengths do not make APDUs; --data takes any bytes
? 2

## JSON that holds no packet does not look clean
$ stk card apdu 00A4000C023F00 | stk ota decode
! stk ota decode: at the end: the input holds no secured packet
? 1

## Packets keep their numbers after one that cannot be sent
$ . $FIXTURES/ota.sh
> printf '{"packet":"%s"}\n' 00FF0D00000000B00001000000000000 00FF0D00000000B00001000000000000 | send
! stk ota send: packet 1: the packet's length says ...
! stk ota send: packet 2: the packet's length says ...
? 1

## Ctrl-C lets a physical card have the whole of a packet, and no further one
$ . $FIXTURES/ota.sh; data=00A4000C022FF800D60000C8$(printf 'AB%.0s' $(seq 200))
> printf '{"data":"%s"}\n' $data $data | INTERRUPT_AT=80C2 $FIXTURES/mock_modem.py state:card.json -- \
>     stk ota send --card at:modem --keys keys.json --tar B00000 --counter 1 > proofs
> echo $? $(jq -r .status_name proofs) $(grep -c ^80C2 apdus.log)
130 ok 2
