# The ICS as makers have it.

## Tables pasted from documents
$ . "$FIXTURES/ics.sh"; cp "$FIXTURES"/ics/* .
> for file in stray-quote a3-caption word-checkboxes word-two-paragraphs 30-s item-198; do answers $file.tsv; done
{"O_Icons":true,"O_Dual_Slot":false,"O_Detach_Rdr":false,"O_Run_At":true,"O_LB":true}
{"O_Icons":true,"A.3/1":false,"O_E-UTRAN":true}
{"O_Help":true,"O_Icons":true,"O_Dual_Slot":false}
{"O_Icons":true,"O_Dual_Slot":false}
{"O_Cap_Conf":true,"O_sust_text":true,"O_Ucs2_Entry":false,"O_Icons":true,"A.2/1":30,"A.2/2":60,"A.2/5":"centre"}
{"O_Cap_Conf":true,"O_sust_text":true,"O_Ucs2_Entry":false,"O_Icons":true}
! stk ics template: warning: item-198.tsv:7: item 198 is left out; it may be of a later release than stk knows
$ stk run more-time/1.1 --ics item-198.tsv | jq -r .verdict
pass
! stk run: warning: item-198.tsv:7: item 198 is left out; ...
$ stk ics template shifted-column.tsv
! stk ics template: shifted-column.tsv:2: no row has an answer in the Support column, ...
? 2
$ stk ics template gbk.csv | jq '.values["A.2/29"]'; stk ics template cp1252.json | jq .release
1400
17
! stk ics template: warning: gbk.csv: it is not UTF-8, so Windows-1252 is assumed; ...
! stk ics template: warning: cp1252.json: it is not UTF-8, so Windows-1252 is assumed; ...

## Every bad cell is reported
$ cp "$FIXTURES/ics/four-bad-cells.csv" d.csv; stk ics check d.csv
! stk ics check: d.csv:2: A.1/6 (O_Icons): 'x' is neither yes nor no; write Y or N, or leave it empty
! stk ics check: d.csv:3: A.1/7 (O_Dual_Slot): 'x' ...
! stk ics check: d.csv:4: A.1/8 (O_Detach_Rdr): 'maybe' ...
! stk ics check: d.csv:5: A.1/9 (O_Run_At): '?' ...
? 2
$ stk run more-time/1.1 --ics d.csv
! stk run: d.csv:2: A.1/6 ... (and 3 more, which 'stk ics check' lists)
? 2
$ printf '{"options": {\n"A.1/6": "x",\n"A.1/7": [],\n"A.1/300": true}}' >d.json; stk ics check d.json
! stk ics check: warning: d.json:4: item A.1/300 is left out; ...
! stk ics check: d.json:2: A.1/6 ...
! stk ics check: d.json:3: A.1/7 takes one answer, not a list
? 2

## Boxes, notes, dashes and units
$ . "$FIXTURES/ics.sh"
> printf '%s\n' 'Item;Support' '1;☒ Yes ☐ No' '2;Yes ☐ / No ☑' '3;☐ Yes ☐ No' '4;[x]' '5;Y (Note 2)' '6;No*' '7;–' \
>     '8;Yes (only when docked)' 'A.2/1;1.5 min' 'A.2/23;-' 'A.2/29;1400 bytes' >d.csv; answers d.csv
{"O_Cap_Conf":true,"O_sust_text":false,"O_Ext_Str":true,"O_Help":true,"O_Icons":false,"O_Detach_Rdr":true,"A.2/1":90,"A.2/29":1400}
! stk ics template: warning: d.csv:9: 'Yes (only when docked)' is read as 'Yes'
$ printf '%s\n' 'Item;Support' '1;☒ Yes ☒ No' '2;☐ Yes' 'A.2/1;500 ms' 'A.2/27;1 s' 'A.2/29;2 kB' >d.csv
> stk ics check d.csv 2>&1 | cut -d: -f3 | xargs
2 3 4 5 6
? 2

## No answer goes to the wrong item, or is lost, in silence
$ . "$FIXTURES/ics.sh"
> printf 'Item\tOption\tSupport\n7\t"Dual\tN\n8\tOver 5"\tY\n' >d.tsv; answers d.tsv
> printf 'Item,Support\n6,Y\nTable B.1: Applicability\nItem,Support\n7,Y\nTable A.3\nItem,Support\n2,Y\n' >d.csv; answers d.csv
> printf 'Item,Option,Support\n6,Icons,Y\n7,Dual,,N\n8,Detach\n9,Run,Y\n' >d.csv; answers d.csv
{"O_Dual_Slot":false,"O_Detach_Rdr":true}
{"O_Icons":true,"O_E-UTRAN":true}
{"O_Icons":true,"O_Run_At":true}
! stk ics template: warning: d.csv:3: 'N' is beside the Support column, which is empty, so it is not read
$ . "$FIXTURES/ics.sh"; printf 'Item,Support,Comment\n7,N,\n6,Supported,Refer to the manual\n' | answers -
{"O_Icons":true,"O_Dual_Slot":false}
$ printf 'Item,Support\n6,Y\nFurther options\nItem,Support\n1,N\n' | stk ics template -
! stk ics template: standard input:5: the numbers start again, but in which table? ...
? 2

## A CSV that stk wrote reads back unchanged
$ for name in '=1+2' "'=1" '-' '+Acme, "Inc"' "'quoted'" '@home; Y (note)'; do
>     jq -n --arg name "$name" '{values: {"A.2/28": $name}}' | stk ics template - --format csv | stk ics template - |
>         jq -r '.values["A.2/28"]'
> done
=1+2
'=1
-
+Acme, "Inc"
'quoted'
@home; Y (note)

## Workbooks and documents
$ . "$FIXTURES/ics.sh"; python3 -B "$FIXTURES/ics/make_office.py"
> for file in maker.xlsx maker.docx; do stk ics template $file | jq .release; answers - <$file; done
16
{"O_Icons":true,"O_Dual_Slot":false,"O_Detach_Rdr":true,"O_Run_At":false,"O_E-UTRAN":true,"A.2/23":"356938035643809"}
15
{"O_Icons":true,"O_Dual_Slot":false,"O_Detach_Rdr":true,"O_Run_At":false}
$ stk ics check bad.xlsx; stk ics check damaged.xlsx; head -c 300 maker.xlsx >cut.xlsx; stk ics check cut.xlsx
! stk ics check: bad.xlsx[A.2]:5: A.2/1 (...): 'Yes' is not a whole number
! stk ics check: bad.xlsx[A.2]:7: A.2/24 (IMEISV): '3.56938035643809E+15' has lost digits; format the cell as text
! stk ics check: damaged.xlsx: the workbook is damaged: a cell names a string that is not there
! stk ics check: cut.xlsx: ...
? 2

## Merged cells, struck-out text, raised marks of notes, a hidden column and a drop-down list
$ . "$FIXTURES/ics.sh"; python3 -B "$FIXTURES/ics/make_office.py"; answers form.xlsx; answers form.docx
{"O_Icons":true,"O_Dual_Slot":true,"O_Run_At":false,"A.2/1":30}
{"O_Icons":true,"O_Dual_Slot":true,"O_Run_At":false,"A.2/1":30}
! stk ics template: warning: form.xlsx[Options]: check boxes that float over the cells are not read; ...

## The name of a worksheet holds for that worksheet alone
$ . "$FIXTURES/ics.sh"; python3 -B "$FIXTURES/ics/make_office.py"; answers sheets.xlsx
{"O_Icons":false,"O_E-UTRAN":true}

## A column for the table, and one each for yes and no
$ . "$FIXTURES/ics.sh"
> printf '%s\n' 'Table,Item,Support' 'A.1,6,Y' 'A.3,2,N' 'B.1,10,Y' | answers -
> printf '%s\n' 'Part,Item,Support' 'Table A.3,2,N' ',3,Y' | answers -
> printf '%s\n' 'Item,No,Yes' '6,,x' '7,☒,☐' '8,☐,☐' '9,N,' | answers -
{"O_Icons":true,"O_E-UTRAN":false}
{"O_E-UTRAN":false,"O_NB-IoT":true}
{"O_Icons":true,"O_Dual_Slot":false,"O_Run_At":false}
$ printf '%s\n' 'Item,Yes,No' '6,x,x' | stk ics check -
! stk ics check: standard input:2: A.1/6 (O_Icons): 'Yes: x, No: x' is neither yes nor no; ...
? 2

## A workbook from another program gives the answers that Python finds in its XML
$ python3 -c '
> import re, sys, zipfile
> for row in re.findall("<row.*?</row>", zipfile.ZipFile(sys.argv[1]).read("xl/worksheets/sheet1.xml").decode()):
>     print("\t".join(re.sub("<.*?>", "", cell) for cell in re.findall("<c .*?</c>", row)))
> ' "$FIXTURES/ics/workbook.xlsx" >d.tsv
> stk ics template "$FIXTURES/ics/workbook.xlsx" | tee read | cmp - <(stk ics template d.tsv)
> jq -c '[.release, .options.O_Cap_Conf, ([.options[] | values] | length > 150)]' read
[17,true,true]
