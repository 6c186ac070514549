## Each verdict, provenance and a narrowed verdict show in every format
$ stk run display-text/1.1 --observe apdu > r.jsonl
$ stk run open-channel/2.1 --me ref:fault=wrong-command-number >> r.jsonl
? 1
$ echo '{"id":"x/1","verdict":"inconclusive","provenance":"derived","reason":"nobody looked"}
> {"id":"x/2","verdict":"skipped","provenance":"custom","reason":"it needs O_UDP"}' >> r.jsonl
$ stk report r.jsonl | jq -c '[.verdict, .total, .pass, .fail, .inconclusive, .skipped, .narrowed], .families.x, (.provenances | keys)'
["fail",4,1,1,1,1,1]
{"total":2,"pass":0,"fail":0,"inconclusive":1,"skipped":1,"narrowed":0}
["adapted","custom","derived","published"]
? 1
$ stk report --text r.jsonl | grep -E '^(adapted|derived|fail)'
adapted          1     0             0        0  (1 on the card interface only)
derived          0     0             1        0
fail: 1 of 3 passed, 1 skipped, with narrowed verdicts
? 1
$ stk report --tap r.jsonl | grep -v '^[ #]'
TAP version 13
1..4
ok 1 - display-text/1.1 ... (adapted; card interface only)
not ok 2 - open-channel/2.1 ... (published)
not ok 3 - x/1 (derived; inconclusive)
ok 4 - x/2 (custom) # SKIP it needs O_UDP
? 1
$ stk report r.jsonl --output r.xml
? 1
$ python3 $FIXTURES/read_markup.py r.xml | jq -r '(select(.tag == "testsuites") | .attributes | tojson), (select(.tag == "testcase") | .attributes.name), (select(.attributes.message) | "  \(.tag): \(.attributes.message)")'
{"name":"stk","tests":"4","failures":"1","errors":"1","skipped":"1"}
display-text/1.1 (adapted, card interface only)
open-channel/2.1 (published)
  failure: step ...: command_details.number: expected 1, got 2
x/1 (derived)
  error: nobody looked
x/2 (custom)
  skipped: it needs O_UDP
$ stk report r.jsonl --ics reference --output r.html
? 1
$ python3 $FIXTURES/read_markup.py r.html > page
$ jq -r 'select(.attributes.class // "" | test("^(tag|verdict$|differs)")) | .text' page
...
card interface only
adapted
pass
published
fail
command_details.number12
derived
inconclusive
custom
skipped
$ jq -c 'select(.attributes.class == "step fail") | .attributes | has("open")' page
true
$ jq -r 'select(.tag == "tr") | .text' page | grep -E '^(text_string.text|A.1/6[^0-9])'
text_string.text"Toolkit Test 1"
A.1/6...yes
$ jq -c 'select(.attributes | has("src") or (.href // "#" | startswith("#") | not))' page

## The exit status follows the verdicts
$ for verdict in pass skipped inconclusive fail; do
>   echo '{"id":"x/1","provenance":"custom","verdict":"'$verdict'"}' | stk report --junit > /dev/null; echo $?
> done
0
0
3
1

## A later pass does not hide a failure
$ for verdict in fail pass skipped; do echo '{"id":"x/1","provenance":"custom","verdict":"'$verdict'"}' > $verdict; done
$ stk report fail pass skipped | jq -c '[.verdict, .total, .results[0].attempts]'
["fail",1,["fail","pass","skipped"]]
? 1
$ for format in text tap junit html; do stk report --latest --$format fail pass | grep -c '2 attempts: fail, pass'; done
1
1
1
1
$ stk report --latest fail pass | jq -c '[.verdict, .results[0].attempts]'
["pass",["fail","pass"]]

## Input that cannot be read fails the report, and is named in it
$ stk run display-text/1.1 > good; : > empty
$ { cat good; echo '{"apdu":"00"}'; jq -c '.steps[0].status = "fail"' good; head -c 50 good; } > bad
$ stk report --tap bad empty | grep -v '^[ #]'
TAP version 13
1..5
ok 1 - display-text/1.1 ...
not ok 2 - unreadable: bad:2: not a result of 'stk run': it has no 'id'
not ok 3 - unreadable: bad:3: display-text/1.1 is called a pass, but has a failure
not ok 4 - unreadable: bad:4:...
not ok 5 - unreadable: empty: it holds no results
! stk report: bad:2: ...
! stk report: bad:3: ...
! stk report: bad:4:...
! stk report: empty: it holds no results
? 1
$ for format in text json junit html; do stk report --$format good absent 2>&- | grep -c absent; done
1
1
1
1
? 2
$ echo old > out; stk report absent --output out; echo $?; cat out
2
old
! stk report: ...absent...
$ stk report good --tap --html
! stk report: choose one format: tap or html
? 2

## Markup, an escape code and a TAP directive from a card stay text
$ cat > a.json <<'END'
> {"title": "<script>t</script>\u001b[31m # TODO\nok 9", "family": "\"><script>", "steps": [
>   {"command": {"type": "DISPLAY TEXT", "text": "<script>]]>\u001b[2J\u009b Ж"}, "note": "<script>"},
>   {"display": "other"}]}
> END
$ stk run a.json > r.jsonl
? 1
$ for extension in txt json xml tap html; do stk report r.jsonl --output r.$extension; done
? 1
$ LC_ALL=C grep -c -e $'\e' -e $'\xc2\x9b' r.txt r.json r.xml r.tap r.html
r.txt:0
r.json:0
r.xml:0
r.tap:0
r.html:0
? 1
$ for file in r.xml r.html; do
>   python3 $FIXTURES/read_markup.py $file | jq -sc '[any(.tag == "script"), any(.text // "" | contains("<script>]]>"))]'
> done
[false,true]
[false,true]
$ grep 'ok ' r.tap
not ok 1 - "><script>/1 <script>t</script>\\u001B[31m \# TODO\\nok 9 (custom)

## Every format names the terminal, the time, the version, the ICS and the rows
$ stk run display-text/1.1 --ics smartphone --me 'exec:stk me' --device 'Phone <7>' > r.jsonl
$ jq -c '[.terminal, .link, .ics, .refs[1], (.started | fromdate > now - 600), .stk != null]' r.jsonl
["Phone <7>","exec:stk me","smartphone","10.4.1.1/1.1",true,true]
$ for format in text json tap junit html; do
>   stk report --$format r.jsonl > out
>   for fact in Phone smartphone 10.4.1.1/1.1 $(jq -r '.started, .stk' r.jsonl); do grep -qF $fact out || echo "$format: no $fact"; done
>   grep -c built-in out
> done | uniq
0
? 1

## A report on the built-in terminal says so at the top, whatever it was called
$ stk run display-text/1.1 --device Phone > r.jsonl
$ for format in text tap junit; do stk report --$format r.jsonl > out; head -3 out | grep -c "built-in"; done
2
1
1
$ stk report --html r.jsonl | grep -A1 '</header>' | grep -c 'No device was tested'
1

## The built-in terminal neither replaces a device's result nor fills its gaps
$ stk run more-time/1.1 --ics reference --me 'exec:stk me --fault wrong-command-number' > device
? 1
$ stk run more-time/1.1 display-text/1.1 --ics reference > ours
$ stk report --latest --ics reference device ours | jq -c '[.fail, .pass, any(.not_run[]; .id == "display-text/1.1")]'
[1,2,true]
? 1

## With --ics, what was not run and what is undecided keep a report from passing
$ stk run display-text/1.1 > one
$ for format in text json tap junit html; do
>   stk report --ics smartphone --$format one > out; echo $? $(grep -c -m1 get-inkey/1.1 out)
> done | uniq
3 1
$ echo '{}' > blank.json
$ stk ics eval blank.json --applicable 2>&- | stk run - --ics blank.json > few
$ stk report few --ics blank.json | jq -c '[.verdict, .pass == .total, .not_run, (.undecided | length > 300), .undecided[0].missing != []]'
["inconclusive",true,[],true,true]
? 3
$ for spec in 31.117 31.124; do
>   stk ics eval module --spec $spec | grep -v '"N/A"' | stk run - --ics module | stk report --ics module | jq -c '[.verdict, .specs, .warnings[1]]'
> done
["pass",["31.117"],null]
["pass",["31.124"],null]

## A test that another ICS had skipped was not run
$ stk run display-text/1.1 --ics module | stk report --ics smartphone | jq -c '[.skipped, any(.not_run[]; .id == "display-text/1.1")]'
[1,true]
? 3

## A message's problems are sentences
$ stk run more-time/1.1 | jq -c '.steps[1].hex = "810301020082028281"' | stk report --html > page
$ grep -o 'Error at[^<]*' page; grep -c 'problems\.' page
Error at offset 9: the result is missing (TS 102 223 6.8).
0
? 1

## A summary goes into a .txt file as text, and into any other as JSON
$ stk run more-time/1.1 > r.jsonl; for name in r.txt r.html; do stk report r.jsonl --format summary --output $name; done
$ tail -n 1 r.txt; jq -r .verdict r.html
pass: 1 of 1 passed
pass

## A recording is named as one, once
$ stk run more-time/1.1 --record r.jsonl > /dev/null; stk report r.jsonl
! stk report: r.jsonl: this is a recording; 'stk run --me trace:FILE' makes results of it
? 2
