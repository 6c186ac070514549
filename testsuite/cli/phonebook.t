## A log: EF.PBR assigns the identifiers and SFIs, also to a second set of files, and outlasts a reset
$ printf 'TPDU: %s\n' '00 a4 08 0c 06 7f 10 5f 3a 4f 30 90 00' \
>     '00 b2 01 04 0c a8 0a c0 03 4f 09 01 c5 03 4f 3a 02 90 00' '00 b2 02 04 0c a8 05 c0 03 4f 3b 0a ff ff ff ff ff 90 00' >log
$ echo 'ATR: 3b 00' >>log; entry='0e 03 81 21 43 ff ff ff ff ff ff ff ff ff ff 90 00'
> printf 'TPDU: %s\n' '00 a4 08 0c 06 7f 10 5f 3a 4f 09 90 00' "00 b2 01 04 $entry" '00 a4 00 0c 02 4f 3a 90 00' \
>     "00 b2 01 54 $entry" '00 b2 01 14 02 00 00 90 00' '00 a4 00 0c 02 4f 11 90 00' '00 a4 00 0c 02 4f 22 90 00' >>log
$ stk trace log | tail -7 | jq -c '[(.file | sub(".*/"; "")), .value.number, has("problems")]'
["EF.ADN",null,false]
["EF.ADN","1234",false]
["EF.PBC",null,false]
["EF.ADN","1234",false]
["EF.PBC",null,false]
["4F11",null,false]
["EF.PSC",null,false]

## Without EF.PBR an SFI names nothing, and contents that do not fit the usual file are not warned about
$ printf 'TPDU: %s\n' '00 a4 08 0c 04 7f 10 5f 3a 90 00' '00 b2 01 0c 03 41 42 43 90 00' '00 a4 00 0c 02 4f 09 90 00' \
>     '00 b2 01 04 03 41 42 43 90 00' | stk trace | tail -3 | jq -c '[(.file | sub(".*/"; "")), has("problems")]'
["SFI.01",false]
["EF.PBC",false]
["EF.PBC",false]

## ef dump finds the files where EF.PBR puts them; the dump is a profile, and can be written back
$ book=MF/DF.TELECOM/DF.PHONEBOOK; entry=416E6E03812143FFFFFFFFFFFFFFFFFFFF; cat >card.json <<END
> {"base": "default", "files": {"$book": null,
>  "$book/EF.PBR": {"records": ["A80AC0034F0901C5034F3A02", "A804C0024F11FFFFFFFFFFFF"]},
>  "$book/EF.ADN": {"fid": "4F09", "records": ["$entry"]},
>  "$book/EF.PBC": {"fid": "4F3A", "records": ["0000"]},
>  "$book/4F11": {"fid": "4F11", "structure": "linear_fixed", "records": ["$entry"]}}}
> END
$ stk ef dump --card sim:card.json DF.TELECOM/DF.PHONEBOOK >dump
$ jq -c '[(.path | sub(".*/"; "")), .fid, .records[0].value.name]' dump
["EF.PBR","4F30",null]
["EF.ADN","4F09","Ann"]
["4F11","4F11","Ann"]
["EF.PBC","4F3A",null]
$ stk ef dump --card sim:dump DF.TELECOM/DF.PHONEBOOK | cmp - dump
$ stk ef write --card sim:card.json --state state --from dump >/dev/null
$ stk ef dump --card sim:card.json DF.TELECOM/DF.PHONEBOOK/{EF.ADN,4F3A} | jq -c '[(.path | sub(".*/"; "")), .fid]'
["EF.ADN","4F09"]
["EF.PBC","4F3A"]
$ stk ef dump --card sim:card.json DF.TELECOM/DF.PHONEBOOK/EF.ANR
! stk ef dump: the card's EF.PBR lists no EF.ANR
? 2
