## The catalogue names a file in every place that has one
$ stk ef list imsi | jq -c '[.path, .fid, .sfi, .size, .access.update]'
["MF/ADF.USIM/EF.IMSI","6F07",7,9,"adm"]
["MF/DF.GSM/EF.IMSI","6F07",null,9,"adm"]
$ stk ef list --text snpn
  NAME         FID   SFI STRUCTURE    SIZE   READ   UPDATE  TITLE
MF/ADF.USIM/DF.SNPN  5FE0  Stand-alone non-public networks
  EF.PWS_SNPN  4F01  01  transparent     1+  always adm     Public warning system in SNPNs
  EF.NID       4F02  02  linear fixed    6   always adm     Network identifiers
$ stk ef list imsy
! stk ef list: unknown file 'imsy'; did you mean 'EF.IMSI'?
? 2

## Decoding takes arguments, loose bytes or lines
$ stk ef decode EF_IMSI 080910101032547698
{"path":"MF/ADF.USIM/EF.IMSI","fid":"6F07","structure":"transparent","hex":"080910101032547698","value":{"imsi":"001010123456789"}}
$ stk ef decode 6f07 08 09 10 10 10 32 54 76 98 | jq -r .value.imsi
001010123456789
$ stk ef decode hpplmn 01 02 | jq .value.period
1
2
$ printf '# two cards\r\n0x80, 0x00, 0x00, 0x02\r\n\r\n00:00:00:03\r\n' | stk ef decode ad | jq .value.mnc_length
2
3

## A line of a log or of a modem gives up its bytes
$ stk ef decode imsi '+CRSM: 144,0,"080910101032547698"' | jq -r .value.imsi
001010123456789

## Bad input is named, and the rest is still handled
$ printf '0809\n08091\n080910101032547698\n' | stk ef decode imsi | jq -c '[.value.imsi, .problems[0].severity]'; exit ${PIPESTATUS[1]}
[null,"error"]
["001010123456789",null]
! stk ef decode: standard input:2: column ...odd number of hex digits...
? 1
$ stk ef decode hpplmn 05FF | jq -r '.problems[].message'
EF.HPPLMN has 1 byte, not 2
$ stk ef decode usim 00
! stk ef decode: ADF.USIM is a directory; 'stk ef list usim' shows its files
? 2
$ stk ef decode bcch 00
! stk ef decode: stk has no fields for EF.BCCH; its coding is in TS 51.011 10.3.14
? 2
$ stk ef decode
! stk ef decode: which file? 'stk ef list' shows their names
? 2

## Text from a card does not reach the terminal as control codes
$ stk ef decode --text impi 80041B5B324A
MF/ADF.ISIM/EF.IMPI  IMS private user identity
  80 04 1B 5B 32 4A ... impi  \u001B[2J

## An unused record says so
$ stk ef decode --text fdn FFFFFFFFFFFFFFFFFFFFFFFFFFFF
MF/ADF.USIM/EF.FDN  Fixed dialling numbers
  unused

## Encoding takes keys, a bare value or JSON
$ stk ef encode fdn name=FDN111 number=123
46444E313131038121F3FFFFFFFFFFFFFFFFFFFF
$ stk ef encode imsi 001010123456789
080910101032547698
$ stk ef encode est services=fdn,acl --size 2
0500
$ stk ef encode est services=
00
$ stk ef encode hplmnwact plmns.0.plmn=001-01 plmns.0.technologies=utran --size 10
00F1108000FFFFFF0000
$ stk ef encode cbmid '[4097]' --size 4
1001FFFF
$ echo '{"routing_indicator":"17"}' | stk ef encode routing_indicator
71FF0000
$ stk ef encode smsp --help | grep -c 'service_centre\|validity'
2

## What decoding prints comes back at the same size, with any edit
$ stk ef decode bdn 42444E323232048121F2FFFFFFFFFFFFFFFFFFFFFF | stk ef encode
42444E323232048121F2FFFFFFFFFFFFFFFFFFFFFF
$ stk ef decode est 0100 | jq '.value.services += ["bdn"]' | stk ef encode
0300
$ echo '{"path":"MF/ADF.USIM/EF.ACM","records":[{"value":{"units":1}},{"hex":"000002"}]}' | stk ef encode -
000001
000002

## A line about another file is not encoded as the one named
$ stk ef decode ehplmn 00F110 | stk ef encode imsi
! stk ef encode: ...:1: MF/ADF.USIM/EF.EHPLMN: 'imsi' is missing
? 1

## A dump's line without contents is named
$ echo '{"path":"MF/ADF.USIM/EF.Keys"}' | stk ef encode
! stk ef encode: ...:1: MF/ADF.USIM/EF.Keys: there is neither 'value' nor 'hex'
? 1

## Bad values are refused by name
$ stk ef encode fdn nmae=Home
! stk ef encode: unknown key 'nmae'; did you mean 'name'?
? 2
$ stk ef encode fdn name=Office --size 16
! stk ef encode: name: 6 bytes, where at most 2 fit
? 2
$ stk ef encode fdn name=Office --size 14
! stk ef encode: the value takes 20 bytes, not 14
? 2
$ stk ef encode fdn name=A --size 10
! stk ef encode: a record of EF.FDN has at least 14 bytes, not 10
? 2
$ stk ef encode imsi 1 --size none
! stk ef encode: --size takes 1 to 65535, not 'none'
? 2
$ echo '{"units":1}' | stk ef encode
! stk ef encode: ...:1: the input has no 'path', so name the file
? 1

## Contents from a file
$ echo 080910101032547698 >imsi.txt; stk ef decode imsi imsi.txt missing.txt | jq -r .value.imsi
001010123456789
! stk ef decode: missing.txt: No such file or directory
? 2

## Few files have no fields, and the manual gives the reason for each
$ stk ef list | jq -r 'select(.codec == false).name' > names
> [ "$(wc -l < names)" -le 25 ] && while read -r name; do grep -q "^| [^|]*$name[, ]" "$SOURCE/doc/files.md" || echo "$name"; done < names
