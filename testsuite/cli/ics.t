## Both tables evaluate for every release, and lose no row
$ for r in R99 $(seq 4 20); do for s in 31.117 31.124; do stk ics eval smartphone --spec $s --release $r | wc -l; done; done | sort | uniq -c | awk '{print $1, $2}'
18 368
18 551

## A module with no display gets no DISPLAY TEXT test, and no mismatch for saying so
$ for s in 31.117 31.124; do stk ics eval module --spec $s; done >plan
$ jq -r 'select(.id | startswith("display-text/")).status' plan | uniq -c | awk '{print $1, $2}'
63 N/A
$ jq -r '.mismatch[]?' plan | grep -c 'E.1/11[01]'
0
? 1
$ stk ics eval module | jq -c 'select(.id == "send-short-message/8.1") | [.status, .parameters, .mismatch]'
["M",["TCEP001"],null]

## The examples are complete and consistent
$ for d in smartphone module reference; do stk ics check $d || echo $d; done

## Open items give unknown, which --default settles and --applicable warns of
$ echo '{"release":"Rel-17","options":{"o_no_type_nd":"yes"}}' >d.json
$ stk ics eval d.json | jq -c 'select(.id == "display-text/1.7") | [.status, .missing]'
["unknown",["A.1/85"]]
$ for d in yes no; do stk ics eval d.json --default $d | jq -r 'select(.id == "display-text/1.7").status'; done
M
N/A
$ stk ics eval d.json --applicable | jq -r .status | sort -u
M
! stk ics eval: unanswered items leave ... tests undecided, and they are left out; see 'stk ics check'

## A missing release is not assumed in silence
$ echo '{}' | stk ics eval - >/dev/null
! stk ics eval: no release is declared, so Rel-19 is assumed; --release gives another

## Notes on carried columns, blanks and suspicious rows
$ stk ics explain reference send-ss/1.2 open-channel/6.8 10.4.23.3/3.1 | jq -r '.status + " " + .note'
M The Rel-6 column, the last one known, is carried on.
unknown The table leaves the condition blank.
M The condition looks shifted by a row: ...

## CSV, Markdown and text
$ stk ics eval module --applicable --format csv | sed -n '1p;8p'
id,ref,title,status,variant,condition,missing,parameters,redundant,mismatch,network,note
refresh/3.3,10.4.7.3/3.3,"Steering of roaming, E-UTRAN",M,,C222,,,,,E-USS OR NB-SS,
$ stk ics eval module --format markdown | sed -n '1s/^# //p;5,7p'
Test plan: TS 31.117, Rel-14
| id | ref | title | status | ... | note |
|---|...|---|
| profile-download/1 | 10.3.1/1 | The profile is sent at start-up | M |  | M |...
$ stk ics eval reference --release 7 --text | tail -1
TS 31.117, Rel-7, 368 tests: 0 mandatory, 0 optional, 368 not applicable, 0 unknown

## explain takes ids, letters and refs, and suggests
$ stk ics explain reference send-ss/1.1A 27.22.4.27.2/2.1 27.22.4.1/1.1 | jq -r '.id + " " + .spec'
send-ss/1.1 31.124
open-channel/2.1 31.124
display-text/1.1 31.124
$ stk ics explain reference display-txt/1.1
! stk ics explain: no test is called 'display-txt/1.1'; did you mean 'display-text/1.1'?
? 2
$ stk ics explain reference send-ss/1.1 --spec 31.117
! stk ics explain: send-ss/1.1 is not in table B.1 of TS 31.117
? 2

## check: a display is mandatory before Rel-8, and the profile must agree
$ echo '{"release":7,"options":{"A.1/1":false,"A.1/84":false}}' >d.json
$ stk ics check d.json --default yes --text
mandatory   A.1/1 O_Cap_Conf (Capability configuration parameters) is no, but it is mandatory in Rel-7
mandatory   A.1/84 O_No_Type_ND (Has a display) is no, but it is mandatory in Rel-7

2 wrong, 0 unanswered. No profile is declared.
? 1
$ stk ics template module | jq '.options.O_Run_At = false' | stk ics check -
{"kind":"profile","item":"E.1/62","message":"E.1/62 (RUN AT COMMAND...) is set, but O_Run_At is no"}
? 1
$ stk ics template module | jq '.options.O_Help = null' | stk ics check -
{"kind":"unanswered","item":"A.1/5","message":"O_Help (Help information)"}
? 3

## Templates are blank, and both forms carry every answer
$ stk ics template >blank.json; stk ics template --format csv >blank.csv
$ stk ics template blank.csv | jq -c '[.. | scalars] | unique'
[null]
$ grep -c O_Icons blank.json; grep -c '"O_Icons": null,$' blank.json
1
1
$ stk ics template smartphone --format csv >d.csv; cmp <(stk ics template d.csv) <(stk ics template smartphone)

## from-profile answers what the bits decide, and no more
$ stk ics from-profile 80 10 00 00 0E 01 00 00 00 00 00 00 20 00 00 00 00 00 60 | jq -c '[.release, .profile, (.options | .O_No_Type_ND, .O_No_Type_NK, .O_Run_At, .O_Dual_Slot, .O_Icons, .O_LB, .pc_eFDD)]'
[null,"0100000000000020000000000060",false,false,true,false,null,null,null]
$ stk ics from-profile FFFFFFFF7F | jq -c '.options | [.O_No_Type_ND, .O_Ucs2_Disp, .O_UCS2_Cyrillic, .O_LB]'
[true,true,null,false]
$ stk ics from-profile FFG
! stk ics from-profile: the profile: ...
? 1

## A vendor's sheet: titles, empty rows, extra columns, several tables, and any encoding
$ printf '%s\r\n' 'Modèle X;;;' 'Release:;Rel-15' '' 'Owner;Item;Option;Status;Support;Mnemonic' \
>   'me;6;"Icons; ""all""' 'of them";O; yes ;O_Icons' ';;;;;' ';84;;;N/A;O_ No_Type_ND' ';;;;1;o_udp' ';132;;;Y;pc_eFDD' \
>   ';143;;;Y;' ';6;;;TRUE;' ';5;;;;' 'NOTE: nothing' 'Item;Description;Value' '28;Maker;Société' '27;;02' \
>   'Table A.3' 'Item;Support' '7;Y' >d.csv
$ stk ics template d.csv | tee expected | jq -c '[.release, (.options, .values | with_entries(select(.value != null)))]'
[15,{"O_Icons":true,"O_UDP":true,"O_No_Type_ND":false,"pc_BIP_eFDD":true,"A.1/143":true,"O_AT+CSIM":true},{"A.2/27":2,"A.2/28":"Société"}]
$ for e in UTF-16 UTF-16BE WINDOWS-1252; do iconv -f UTF-8 -t $e d.csv | stk ics template - | cmp - expected; done
! stk ics template: warning: standard input: it is not UTF-8, so Windows-1252 is assumed; ...
$ for s in , '\t'; do tr ';' "$s" <d.csv | sed '1s/^/\xEF\xBB\xBF/' | stk ics template - | cmp - expected; done
$ printf 'O_Icons,✓\nA.1/17,✗\n' | stk ics template - | jq -c '.options | [.O_Icons, .O_UDP]'
[true,false]
$ printf ',17,Release\nSupport,Option,Item\nY,Icons,6\n' | stk ics template - | jq -c '[.release, .options.O_Icons]'
[17,true]

## A bad sheet is refused with its line
$ try() { printf "$1" >d.csv; stk ics eval d.csv 2>&1 | cut -d' ' -f4-; }
> try 'Item,Support\n6,Y\n\nO_Icons,N\n'
> try 'Item,Support\nO_Icon,Y\n'
> try 'Item,Support\n0,Y\n'
> try 'Item,Support\n6,Y/N\n'
> try 'Item,Support\n,Y\n'
> try 'Item,Support,Mnemonic\n6,Y,O_UDP\n'
> try 'Item,Support A,Support B\n6,Y,N\n'
> try 'Item,Support\n6,"Y\n7,N\n'
> try 'Item,Support\nA.2/23,1.23457E+14\n'
> try 'Release,soon\nItem,Support\n6,Y\n'
> try 'Item,Support\n'
> try ''
d.csv:4: A.1/6 (O_Icons) is answered no here and yes earlier
d.csv:2: no item is called 'O_Icon'; did you mean 'O_Icons'?
d.csv:2: no item is called '0'
d.csv:2: A.1/6 (O_Icons): 'Y/N' is neither yes nor no; write Y or N, or leave it empty
d.csv:2: the answer 'Y' has no item
d.csv:2: the row has the number of A.1/6, but the mnemonic of A.1/17 (O_UDP)
d.csv:1: more than one column could hold the answers, such as 'Support B'; keep one
d.csv:2: A.1/6 (O_Icons): '"Y' is neither yes nor no; write Y or N, or leave it empty
d.csv:2: A.2/23 (IMEI): '1.23457E+14' has lost digits; format the cell as text
d.csv:1: 'soon' is not a release; write 17, Rel-17 or R99
d.csv:1: no row below the headings names an item
d.csv:1: found neither JSON nor a row of headings with Support and Item or Mnemonic
? 2

## Bad JSON is refused with its line
$ try() { printf "$1" >d.json; stk ics eval d.json 2>&1 | cut -d' ' -f4-; }
> try '{"options": {\n"A.1/6": true,\n"O_ICONS": false}}'
> try '{\n"option": {}}'
> try '{"options": {"A.1/6": 2}}'
> try '{"options": ["A.1/6"]}'
> try '{"values": {"A.2/5": "up"}}'
> try '{"format": 2}'
> try '[]'
d.json:3: A.1/6 (O_Icons) is answered no here and yes earlier
d.json:2: ...'option'...did you mean 'options'?
d.json:1: A.1/6 (O_Icons): '2' is neither yes nor no; write Y or N, or leave it empty
d.json:1: 'options' must map items to answers, not be a list
d.json:1: A.2/5 (Default alignment in DISPLAY TEXT): 'up' is not left, centre or right
d.json:1: format 2 is not one that this stk reads; it knows 1
d.json:1: an ICS is a JSON object, not a list
? 2
$ stk ics eval phone
! stk ics eval: no device or file is called 'phone'; built in are module, reference, smartphone
? 2

## A profile may be pasted, or come from a file
$ echo 'FF FF FF FF 7F' >profile.txt
$ { stk ics from-profile ff:ff:ff:ff:7f; stk ics from-profile profile.txt; stk ics from-profile - <profile.txt; } | uniq | jq -r .profile
FFFFFFFF7F
$ stk ics from-profile <profile.txt | jq -r .profile
FFFFFFFF7F
$ stk ics from-profile
! stk ics from-profile: give the TERMINAL PROFILE in hex; see 'stk ics from-profile --help'
? 2

## An unknown test leaves no gap before the next explanation
$ stk ics explain --text smartphone nope display-text/1.1 | sed -n 1p
display-text/1.1 is M  8-bit text
! stk ics explain: no test is called 'nope'
? 2
