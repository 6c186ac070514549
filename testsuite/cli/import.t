## Each expected sequence gets a line, and a partial one says why, with the page
$ . "$FIXTURES/import/import.sh"; typeset_sample a.pdf
$ stk seq import a.pdf --output out 2>errors | jq -r '"\(.id) \(.status) \(.file)", "  " + .problems[].message'
display-text/1.1 complete out/display-text-1.1.json
display-text/1.2 complete out/display-text-1.2.json
display-text/1.3 void null
display-text/1.4 partial out/display-text-1.4.json
  step 1: PROACTIVE COMMAND: DISPLAY TEXT 1.4.1: its lengths do not add up: ... (page 3)
  step 2: TERMINAL RESPONSE: DISPLAY TEXT 1.4.1: its coding is TBD (page 3)
display-text/1.5 partial null
  its steps are in TS 102 384, which stk does not import; run the built-in sequence (page ...)
provide-local-information/1.2 complete out/provide-local-information-1.2.json
call-control/1.4 complete out/call-control-1.4.json
open-channel/6.9 complete out/open-channel-6.9.json
$ tail -n 1 errors
stk seq import: 5 complete, 2 partial and 1 void; run them with --catalogue out

## Messages are in the short form, and each step has the standard's number
$ . "$FIXTURES/import/import.sh"; import_sample
$ jq -c 'del(.steps), .steps[]' out/display-text-1.1.json
{"family":"display-text","number":"1.1","title":"DISPLAY TEXT, a greeting","provenance":"imported","source":"TS 31.124 V99.0.0 27.22.4.1.1","clause":"27.22.4.1.1"}
{"command":{"type":"DISPLAY TEXT","wait_for_user":true,"text":"Good day"},"source_step":"1-3","note":"[Normal priority]"}
{"display":{"text":"Good day"},"source_step":"4"}
{"user":"clear","source_step":"5"}
{"response":"ok","source_step":"6-7"}
$ jq -c '.steps[1].ignore' out/provide-local-information-1.2.json
["imei"]
$ jq -c '.card, .steps[0]' out/open-channel-6.9.json
"e-utran"
{"network":{"send":"CELL","radio":"e_utran"}}

## A PDF, a .docx, its parts and a zip of those import alike
$ . "$FIXTURES/import/import.sh"; import_sample; typeset_sample a.pdf
$ . "$FIXTURES/import/import.sh"; typeset_sample part-9.docx '/^PROACTIVE COMMAND: DISPLAY TEXT 1.1.1/,$d'
$ . "$FIXTURES/import/import.sh"; typeset_sample part-10.docx '/^PROACTIVE COMMAND: DISPLAY TEXT 1.1.1/,$!d'
$ echo notes > read-me.txt; python3 -m zipfile -c all.zip part-10.docx read-me.txt part-9.docx
$ python3 -m zipfile -c pdf.zip a.pdf
$ for input in a.pdf 'part-9.docx part-10.docx' all.zip pdf.zip; do
>   stk seq import $input --output other >/dev/null 2>&1 && diff -r -x .imported -x '*text-1.4.json' out other && echo alike
>   rm -r other
> done
alike
alike
alike
alike

## Items that icons may replace are left to the operator (TS 102 223 clause 8.32)
$ . "$FIXTURES/import/import.sh"
> for with_text in true false; do
>   bytes=$(stk encode select-item alpha=Pick items=A items=B item_icons.records=1,2 item_icons.with_text=$with_text | sed 's/../|&/g')
>   import_sample "s/Display \"Good~day\"/Display \"A\" and \"B\"/; /^BER-TLV:|D0|14|81|03|01|21/{N;s/.*/BER-TLV:$bytes/}"
>   jq -c '.steps[1] | .prose // .display.items' out/display-text-1.1.json
> done
[{"id":1,"text":"A"},{"id":2,"text":"B"}]
"Display \"A\" and \"B\""

## The wording of TS 51.010-4 is read too
$ . "$FIXTURES/import/import.sh"; import_sample 's/31.124/51.010-4/; s/UICC/SIM/g; s/→ USS/-> SS/'
$ jq -c '.source, .steps[0].network.radio' out/call-control-1.4.json
"TS 51.010-4 V99.0.0 27.22.6.1"
"geran"
$ stk run --catalogue out display-text/1.1 call-control/1.4 | jq -r .verdict
pass
pass

## --catalogue puts them in the place of the built-in ones, and leaves the others
$ . "$FIXTURES/import/import.sh"; import_sample
$ stk run --catalogue out --ics reference 'display-text/1.[1-5]' open-channel/6.9 | jq -r '"\(.id) \(.provenance) \(.verdict) \(.reason)"'
display-text/1.1 imported pass null
display-text/1.2 imported inconclusive nobody observed step 2
display-text/1.3 adapted skipped it is void in the imported edition
display-text/1.4 imported inconclusive ...imported only in part...
display-text/1.5 adapted pass null
open-channel/6.9 imported pass null
? 3
$ stk seq list --catalogue out 27.22.4.1.1/1.1 | jq -r .title
DISPLAY TEXT, a greeting
$ stk run --catalogue out display-text/1.1 | stk report | jq -r '.provenances | tostring' | grep -c imported
1
$ stk shell --catalogue out <<<$'load display-text/1.1\nlist' | grep -o 'Good day' | uniq
Good day
? 3
$ stk run --catalogue nowhere display-text/1.1
! stk run: cannot read the folder nowhere: No such file or directory
? 2

## An imported sequence fails a faulty terminal, and takes the cell that is chosen
$ . "$FIXTURES/import/import.sh"; import_sample
$ for cell in gsm pcs1900; do stk run --catalogue out --cell $cell call-control/1.4 | jq -r '.verdict, .steps[2].hex'; done
pass
D4...00F110...
pass
D4...001110...
$ sed -i 's/{"result": "not_allowed"}/{"result": "allowed"}/' out/call-control-1.4.json
$ stk run --catalogue out call-control/1.4 | jq -r '.verdict, .failure.got'
fail
SETUP...
? 1

## Words that no phrase covers in full go to the operator, and so do initial conditions
$ . "$FIXTURES/import/import.sh"; import_sample
$ stk run --text out/display-text-1.2.json
display-text/1.2  DISPLAY TEXT, with words of its own  (imported)
  not applied by stk: The lamp on the bench is lit.
 ✓   1  UICC → ME       DISPLAY TEXT "Good day"  [1]
                          qualifier 80: wait for user
                          text string: dcs 4, text "Good day"
 ?   2  ME → user       Display "Good day" unless it is night  [2]  (not observed)
 ✓   3  user → ME       Clears the message  [3]
 ✓   4  ME → UICC       TERMINAL RESPONSE: ok  [4]
inconclusive: nobody observed step 2
? 3
$ cat > answer.py <<'END'
> import json, sys
> for line in map(json.loads, sys.stdin):
>     if "step" in line:
>         print(json.dumps({"step": line["step"], "ok": sys.argv[1] == "yes"}), flush=True)
>     else:
>         open("heard", "a").write(json.dumps(line) + "\n")
> END
$ for word in yes no; do
>   stk run out/display-text-1.2.json --me 'exec:stk me' --operator "exec:python3 answer.py $word" | jq -c '[.verdict, .conditions]'
> done
["pass",["The lamp on the bench is lit."]]
["fail",["The lamp on the bench is lit."]]
? 1
$ grep -c 'lamp on the bench' heard
2

## A quoted text that the command does not have is not guessed at, and a comment that demands something is a step
$ . "$FIXTURES/import/import.sh"; import_sample 's/"Good~day"|/"Good night"|/; s/^5|USER → ME|Clear Message|/&Verify that it beeps/'
$ jq -c '.steps[] | select(.prose) | [.source_step, .prose]' out/display-text-1.1.json
["4","Display \"Good night\""]
["5","Verify that it beeps"]

## A wrong answer after words that nobody observed is not held against the terminal
$ steps='{"command": "MORE TIME"}, {"response": "no_response"}'
> echo "{\"steps\": [{\"prose\": \"Wave\", \"from\": \"user\"}, $steps]}" > before.json
> echo "{\"steps\": [$steps, {\"prose\": \"It waves\"}]}" > after.json
> echo "{\"conditions\": [\"It rains\"], \"steps\": [$steps]}" > conditions.json
$ stk run before.json after.json conditions.json | jq -r '"\(.verdict) \(.reason)"'
inconclusive step 3 got ... but nobody observed step 1
fail null
inconclusive step 2 got ... but nobody has seen to its initial conditions
? 1

## A coding that cannot be trusted makes the sequence partial
$ . "$FIXTURES/import/import.sh"; for edit in 's/^|09|04|47|6F/|09|04|47|6G/' 's/^Note 2:.*/Note 2: It depends./' '/^Note 3:/d' "s/is '11' plus/is '12' plus/" \
>   's/^BER-TLV:|81|03|01|21|80/BER-TLV:|81|03|01|21|00/' 's/^|09|04|47/A remark.\n&/' '/^CALL CONTROL RESULT/d' \
>   's/^5|USER → ME|Clear Message|$/A remark.\n5 USER → ME Clear Message/'; do
>   import_sample "$edit"; jq -r 'select(.id | test("text/1.1|call")) | .problems[0].message // empty' lines.jsonl
> done
step 3: PROACTIVE COMMAND: DISPLAY TEXT 1.1.1: its coding has '6G' in place of a byte (clause 27.22.4.1.1)
step 2: ENVELOPE CALL CONTROL 1.4.1A: stk cannot apply this to its coding: Note 2: It depends. (clause 27.22.6.1)
step 2: ENVELOPE CALL CONTROL 1.4.1A: its coding has a note 3, which is not there (clause 27.22.6.1)
step 2: ENVELOPE CALL CONTROL 1.4.1A: its lengths do not add up: the note says 12, and 11 bytes follow (clause 27.22.6.1)
step 6: TERMINAL RESPONSE: DISPLAY TEXT 1.1.1 does not echo the details of its command...
step 3: PROACTIVE COMMAND: DISPLAY TEXT 1.1.1: its coding is broken off at 'A remark.' (clause 27.22.4.1.1)
step ...
this step is not in its table: '5 USER → ME Clear Message' (clause 27.22.4.1.1)

## Tracked changes count as accepted, and a dollar sign stays text
$ . "$FIXTURES/import/import.sh"; typeset_sample a.docx 's/a greeting/for $5 ${or} OLD NEW/'
$ . "$FIXTURES/import/import.sh"; documents '
> xml = zipfile.ZipFile("a.docx").read("word/document.xml").decode().split("<w:body>")[1].split("<w:sectPr>")[0]
> xml = xml.replace("OLD NEW", "</w:t></w:r><w:del><w:r><w:t>less</w:t></w:r></w:del><w:ins><w:r><w:t>more</w:t></w:r></w:ins><w:r><w:t>")
> gone = "<w:tr><w:trPr><w:del/></w:trPr><w:tc>" + paragraph("9") + "</w:tc></w:tr></w:tbl>"
> write_body("a.docx", xml.replace("</w:tbl>", gone))'
$ stk seq import a.docx --output out >/dev/null 2>&1; stk run out/display-text-1.1.json | jq -r '.title, .steps[-1].source_step, .verdict'
DISPLAY TEXT, for $5 $...{or} more
6-7
pass

## stk seq diff names the step and the field
$ . "$FIXTURES/import/import.sh"; import_sample
$ stk seq diff --text out display-text/1.1 display-text/1.3 open-channel
display-text/1.1  differs
  step 1 [1-3], command: text_string.text
    imported  "Good day"
    built-in  "Toolkit Test 1"
  step 2 [4], display: text
    imported  "Good day"
    built-in  "Toolkit Test 1"
display-text/1.3  void
open-channel/6.9  only imported
$ sed -i 's/Good day/Toolkit Test 1/' out/display-text-1.1.json; stk seq diff out display-text/1.1 | jq -r .status
same

## What cannot be imported gets advice, and the old folder stays whole
$ . "$FIXTURES/import/import.sh"; import_sample; cp -r out before
$ echo 'The test cases of the present document are provided in 3GPP TS 31.124 [46].' > pointer.txt
$ python3 -B "$FIXTURES/import/documents.py" pointer.txt pointer.docx
$ . "$FIXTURES/import/import.sh"; typeset_sample referring.docx '/^Expected Sequence 1.5/,/^See ETSI/!d'
$ . "$FIXTURES/import/import.sh"; typeset_sample other.docx '3,$d'
$ . "$FIXTURES/import/import.sh"; documents 'write_pdf("scan.pdf", []); write_body("bomb.docx", " " * 40_000_000); write_body("torn.docx", "<w:p>")
> zipfile.ZipFile("entities.docx", "w").writestr("word/document.xml", "<!DOCTYPE a [<!ENTITY b \"c\">]><a>&b;</a>")'
$ printf '\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1' > old.doc; python3 -m zipfile -c old.zip old.doc; python3 -m zipfile -c none.zip pointer.txt
$ head -c 900 sample.docx > short.docx; echo '%PDF-1.4' > short.pdf; echo '<html>Not found' > page.pdf; : > empty.pdf
$ for file in pointer.docx referring.docx other.docx scan.pdf old.zip bomb.docx torn.docx entities.docx none.zip \
>   short.docx short.pdf page.pdf empty.pdf pointer.txt missing.pdf; do stk seq import $file --output out 2>&1 | grep -v ': reading '; done
stk seq import: pointer.docx: this version has no tests of its own, ...download the newest release...
stk seq import: referring.docx: it refers the steps of its tests to TS 102 384, ...run the built-in sequences...
stk seq import: other.docx: it has no "Expected Sequence" with a table of steps; give TS 31.124...
stk seq import: scan.pdf: this PDF has no text, ...download ETSI's own PDF...
stk seq import: old.zip: old.doc: this is an old Word file (.doc), ...save it as .docx...
stk seq import: bomb.docx: it unpacks to over 1024 MiB or over 400 times its size, as a zip bomb does...
stk seq import: torn.docx: its XML is damaged (mismatched tag); download it again
stk seq import: entities.docx: its XML is damaged (it has a DOCTYPE); download it again
stk seq import: none.zip: this zip holds no .docx and no PDF; ...
stk seq import: short.docx: the zip is damaged or cut short; download it again
stk seq import: short.pdf: the PDF is damaged, cut short or locked, so download it again: ...
stk seq import: page.pdf: this is a web page, not the document; ...
stk seq import: empty.pdf: the file is empty; download it again
stk seq import: pointer.txt: this is no PDF, .docx or zip; ...
stk seq import: ...missing.pdf...
? 2
$ . "$FIXTURES/import/import.sh"; typeset_sample a.pdf; PATH=/nowhere "$(command -v stk)" seq import a.pdf --output out
! stk seq import: a.pdf: pdftotext is not installed; install Debian's poppler-utils
? 2
$ (trap '' XFSZ; ulimit -f 1; stk seq import sample.docx --output out)
! stk seq import: cannot write in out: File too large
? 2
$ diff -r before out

## A second import replaces the first, and keeps what the user has written
$ . "$FIXTURES/import/import.sh"; import_sample; echo mine > out/notes.txt; echo >> out/display-text-1.1.json
$ . "$FIXTURES/import/import.sh"; typeset_sample b.docx '/^Expected Sequence 1.2 (D/,$d'; stk seq import b.docx --output out >/dev/null
! stk seq import: a file that was not as an import had left it is kept as out/display-text-1.1.json.edited
! stk seq import: 1 complete, 0 partial and 0 void; run them with --catalogue out
$ ls out
display-text-1.1.json
display-text-1.1.json.edited
notes.txt
