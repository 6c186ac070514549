## Yes passes, with the operator as observer; no fails; cannot tell is inconclusive
$ . "$FIXTURES/live/live.sh"
> attend 1 | jq -c '[.verdict, [.steps[].observer]]'
> attend 1 2=no | jq -c '[.verdict, .failure.step, .failure.got, .steps[1].remark]'
> attend 1 2=unknown | outcome
> head -2 asked | jq -c 'if .start then .start.id else del(.timeout) end'
["pass",["link","operator: exec","link","link"]]
["fail",2,"so it seems","so it seems"]
inconclusive: nobody observed step 2
"attended/1"
{"question":1,"id":"attended/1","step":2,"kind":"display","from":"terminal","to":"user","text":"Shows \"Hello\"","detail":{"text":"Hello"}}

## A screen and a never step are asked about, and can fail
$ . "$FIXTURES/live/live.sh"
> attend 4 | outcome; attend 4 2=no | outcome; attend 4 3=no | outcome; attend 4 3=unknown | outcome
pass
fail at 2
fail at 3
inconclusive: nobody observed step 3

## No to an option skips its group, and no to an alternative tries the next
$ . "$FIXTURES/live/live.sh"
> attend 2 2=no | statuses; jq -sc 'map(.step // empty)' asked
> attend 2 3=no | outcome
> attend 3 2=no | statuses
> attend 3 2=no 3=no | outcome; jq -sc 'map(select(.step).avoidable)' asked
> attend 10 2=no | outcome; attend 10 3=no | outcome
pass: pass not_taken not_taken pass pass pass
[2,4]
fail at 3
pass: pass not_taken pass pass pass
fail at 3
[true,null]
pass
fail at 3

## The card holds its next command for a slow operator, whose time is not held against the terminal
$ . "$FIXTURES/live/live.sh"
> only 5; stk run 5.json --me "$blind" --operator "$answers 4=yes@2.5" --timeout 2 --record recording | outcome
> jq -r 'if .operator then "word" else .apdu // "" | select(startswith("8012")) | "fetch" end' recording | xargs
> stk run 5.json --me trace:recording | jq -c '[.verdict, .steps[3].observer]'
pass
fetch word fetch
["pass","operator: exec"]

## A question is withdrawn when the terminal goes on, and its late answer is not taken for the next sequence's
$ . "$FIXTURES/live/live.sh"
> cat > late.sh <<'END'
> until read -r line && [ "${line#*withdrawn}" != "$line" ]; do :; done
> echo "$line" > notice
> until read -r line && [ "${line#*question}" != "$line" ]; do :; done
> echo '{"step":2,"ok":true}'
> echo '{"step":2,"ok":false}'
> cat > /dev/null
> END
> only 6; only 1
> stk run 6.json 1.json --me "$blind" --operator 'exec:sh late.sh' | outcome; cat notice
pass
fail at 2
{"withdrawn":{"question":1,"step":2}}

## An action that the terminal did not wait for is asked about as past
$ . "$FIXTURES/live/live.sh"
> sed 's/^sys.stdin.read()/open("responded", "w"); &/' "$SOURCE/doc/examples/terminal.py" > hasty.py
> stk run display-text/1.1 --me 'exec:python3 hasty.py' --operator "$answers 2=yes@responded 3=no" | outcome
> jq -c 'select(.step == 3).past' asked
inconclusive: the operator could not do step 3: so it seems
true

## An operator that hangs, dies, floods or talks nonsense never gives a pass
$ . "$FIXTURES/live/live.sh"
> only 1
> try() { stk run 1.json --me "$blind" --operator "exec:$1" "${@:2}" 2>&1 > result; echo "$? $(outcome < result)"; }
> asked='read -r start; read -r question'
> try 'cat > /dev/null' --timeout 2
> try "$asked; exit 4"
> try "$asked; yes"
> try "$asked; echo '{\"step\":3,\"ok\":true}'; cat"
> try "$asked; echo '{\"step\":2,\"ok\":\"false\"}'; cat"
> try "$asked; echo '{\"step\":2}'; cat"
> try "$asked; echo '{\"step\":2,\"ok\":true,\"question\":9}'; cat"
3 inconclusive: the operator did not answer step 2 in time
stk run: the operator exited with status 4
2...
stk run: the operator wrote a line that is not a JSON object: y
2...
stk run: the operator answered step 3, about which no question is open
2...
stk run: the operator wrote a bad line: 'ok' must be true, false or null
2...
stk run: the operator wrote a bad line: 'ok' must be true, false or null
2...
stk run: the operator answered step 2, about which no question is open
2...

## An operator's word is not a time, and cannot overrule the link or an earlier word
$ . "$FIXTURES/live/live.sh"
> logged 7 'word 2 true 1' 'respond 3'
> logged 7 'word 2 true 4' 'respond 7'
> logged 7 'word 2 true 1' 'respond 7'
> logged 7 'respond 7' 'word 2 true 9'
> logged 8 'respond 6' 'word 2 true 9'
> logged 8 'respond 6' 'word 2 false 9'
> logged 8 'respond 4' 'word 2 true 9'
> logged 9 'word 2 true 3' 'respond 9'
> logged 9 'word 2 true 3' 'respond 6'
> logged 9 'word 2 true 3' 'respond 4'
> logged 7 'word 2 true 1' 'word 3 true 2'
> logged 7 'word 2 null 1' 'word 2 true 2' 'respond 3'
pass
inconclusive: nobody observed step 3
fail at 3
inconclusive: nobody observed step 3
pass
fail at 2
fail at 3
pass
inconclusive: the terminal may not have waited for 5 s: the operator's action has no exact time
fail at 3
inconclusive: the log ends before step 3: ...
inconclusive: nobody observed step 2

## Once an optional group has been entered, its other steps are required, and have their time
$ . "$FIXTURES/live/live.sh"
> logged 11 'word 2 false 1' 'respond 2'
> logged 11 'word 2 true 1' 'respond 2'
> logged 11 'word 2 true 1' 'respond 2' 'word 3 false 4'
> logged 11 'word 2 true 1' 'respond 2' 'word 3 true 4'
> logged 12 'echo {"t":1}' 'respond 2'
> logged 12 'echo {"t":61}' 'respond 62'
pass
inconclusive: nobody observed step 3
inconclusive: the operator could not do step 3
pass
pass
fail at 2

## A person answers on the terminal, while standard input names the sequences
$ . "$FIXTURES/live/live.sh"
> only 1; only 4
> python3 "$FIXTURES/live/at_keyboard.py" perhaps y 'n it shows "Hullo"' '?' yes -- \
>     sh -c 'printf "%s\n" 1.json 1.json 4.json | stk run - --me "$0" > results' "$blind"
> jq -c '[.verdict, .failure.got // .steps[1].observer]' results
...
attended/1  Required
  The card has the profile 'default'.
  The terminal is started with that card, and left idle.
step  1  The card has sent: DISPLAY TEXT "Hello"
           qualifier 80: wait for user
           text string: dcs 4, text "Hello"
step  2  The terminal: Shows "Hello"
         Did it? [y, n NOTE, ? if you cannot tell] perhaps
         Did it? [y, n NOTE, ? if you cannot tell] y
...
step  3  The terminal: Must not show "A", for 0.2 s
         Is it true that this did not happen? [y, n NOTE, ? if you cannot tell] yes
...
["pass","operator: ask"]
["fail","it shows \"Hullo\""]
["inconclusive",null]

## Wrong usage
$ stk run display-text/1.1 --me exec:true --operator maybe
> stk run display-text/1.1 --operator exec:true
> setsid -w stk run display-text/1.1 --me exec:true --operator ask
! stk run: --operator takes ask, none or exec:COMMAND, not 'maybe'
! stk run: --operator is for a live terminal: --me exec:COMMAND, vpcd or at:PORT
! stk run: --operator ask needs to run in the foreground of a terminal
? 2
