## The IMSI is read with three commands
$ stk card apdu 00A4040C07A0000000871002 00A4000C026F07 00B0000009 | jq -r .reply | tail -1
0809101010325476989000

## A dump is a profile of the same card, and no built-in file has a problem
$ for profile in ts48 default e-utran ng-ran ng-ran-rel17 ng-ran-cag; do
>   stk ef dump --keys --card sim:$profile > first.jsonl 2> /dev/null
>   stk ef dump --keys --card sim:first.jsonl 2> /dev/null | cmp - first.jsonl
>   echo $profile $(grep -c '"problems"' first.jsonl) $(grep -c ISIM/EF.SMSP first.jsonl)
> done
ts48 0 0
default 0 0
e-utran 0 1
ng-ran 0 1
ng-ran-rel17 0 1
ng-ran-cag 0 1

## An application of a dump gets its whole AID from EF.DIR
$ stk ef dump DIR IMSI > dump.jsonl
$ stk card apdu --card sim:dump.jsonl 00A4040C0CA0000000871002FF49FF0589 | jq -r .reply
9000

## Lines of a dump lie over a base
$ (echo '{"base":"default"}'; stk ef dump AD | jq -c 'del(.hex) | .value.mnc_length = 3') > mixed.jsonl
$ stk ef dump --card sim:mixed.jsonl AD IMSI | jq -r .hex
80000003
080910101032547698

## An edited dump says which half to remove
$ stk ef dump ICCID IMSI | sed 's/"001010123456789"/"001019999999999"/' > edited.jsonl
$ stk card apdu --card sim:edited.jsonl 00A4000C023F00
! ...edited.jsonl:2: MF/ADF.USIM/EF.IMSI: hex and value disagree; keep the one that you mean
? 2

## A base is found from the folder of the profile that names it
$ mkdir cards
$ echo '{"base":"default","files":{"EF.GID1":{"hex":"01"},"EF.GID2":{"hex":"02"}}}' > cards/lab.json
$ echo '{"base":"lab.json","files":{"EF.GID2":{"hex":"22"}}}' > cards/bench.json
$ stk ef dump --card sim:cards/bench.json GID1 GID2 | jq -r .hex
01
22

## Milenage gives test set 1 of TS 35.208, once
$ echo '{"base":"default","authentication":{"algorithm":"milenage",
>   "k":"465B5CE8B199B49FAA5F0A2EE238A6BC","op":"CDC202D5123E20F62B6D676AC72CB318"}}' > milenage.json
$ stk card apdu --card sim:milenage.json --state state.json 00A4040C07A0000000871002 \
>   00880081221023553CBE9637A89D218AE64DAE47BF351055F328B43577B9B94A9FFAC354DFAFB3 00C0000035 | jq -r .reply
9000
6135
DB08A54211D5E3BA50BF10B40BA9A3C58B2A05BBF0D987B21BF8CB10F769BCD751044604127672711C6D344108EAE4BE823AF9A08B9000
$ stk card apdu --state state.json 00A4040C07A0000000871002 \
>   00880081221023553CBE9637A89D218AE64DAE47BF351055F328B43577B9B94A9FFAC354DFAFB3 00C0000010 | jq -r .reply
9000
6110
DC0EBA853F3C123C...9000

## A bad profile gets one line that names the cause
$ try() { printf '%s' "$1" > p.json; stk card apdu --card sim:p.json 00A4000C023F00 2>&1; echo $?; }
> try ''
> try '{"base":"defualt"}'
> try '{"base":"p.json"}'
> try '{"format":2,"future":1}'
> try '{"file":{}}'
> try '{"files":{,}}'
> try '[]'
> try '{"pins":{"pin1":{"value":1234}}}'
> try '{"authentication":{"algorithm":"milenage"}}'
> try '{"authentication":{"k":"00"}}'
...p.json is empty
2
...p.json: no profile or file is called 'defualt'; did you mean 'default'?
2
...p.json: its bases form a circle, or are more than 16 deep
2
...p.json: format 2 needs a newer stk
2
...p.json: unknown key 'file'; did you mean 'files'?
2
...p.json:1:11: ...
2
...p.json: expected an object, not a list
2
...p.json: pins: pin1: value: expected a string of 4 to 8 digits
2
...p.json: authentication: milenage needs op or opc
2
...p.json: authentication: k: expected 16 bytes, not 1
2

## An unknown kind of card is refused
$ stk card apdu --card usb 00A4000C023F00
! ...a card is sim[:PROFILE], pcsc[:READER] or at:DEVICE, not 'usb'
? 2
