## A step is one step, although the terminal fetches and shows in one go
$ printf '%s\n' step 'log 1' step back 'back 5' 's 3' | stk shell display-text/1.1 | sed 's/^>/:/'
display-text/1.1  8-bit text  (adapted)
: step
 ✓   1  UICC → ME       DISPLAY TEXT "Toolkit Test 1"
: log 1
...FETCH...DISPLAY TEXT "Toolkit Test 1"
: step
 ✓   2  ME → user       Shows "Toolkit Test 1"
: back
Back; next is step 2: Shows "Toolkit Test 1"
: back 5
Back; next is step 1: DISPLAY TEXT "Toolkit Test 1"
: s 3
 ✓   1 ...
 ✓   2 ...
 ✓   3 ...
? 3

## Stepping to and fro gives the result of a plain run, with a sound terminal and a faulty one
$ stk seq list | jq -r .id | awk 'NR % 8 == 0' > ids
$ sed 's/.*/load &\ns\ns\nback\ns\nlist\ncontinue\nback 2\nexpect 1\ncontinue/' ids > script
# The card draws a new token for each SUSPEND UICC.
$ for me in ref ref:fault=text-truncated; do
>   stk shell --json --me $me < script 2> /dev/null | sed 's/"8076[0-9A-F]*"//g; s/"started":"[^"]*"//' | sort -u > stepped
>   stk run - --me $me < ids | sed 's/"8076[0-9A-F]*"//g; s/"started":"[^"]*"//' | sort -u | diff - stepped
>   grep -q '"verdict":"pass"' stepped && echo compared
> done
compared
compared

## Breakpoints stop before their step, and outlast a restart
$ printf '%s\n' 'break 2 4' c c restart 'delete 2' break c delete c | stk shell display-text/1.1 | grep -v -e '^>' -e ✓
display-text/1.1 ...
Stopped; next is step 2: ...
Stopped; next is step 4: ...
display-text/1.1 ...
 ·   4  ME → UICC       TERMINAL RESPONSE: ok
Stopped; next is step 4: ...
pass

## The last exchange, the expected message and the difference
$ printf '%s\n' continue last expect diff | stk shell display-text/1.1 --me ref:fault=wrong-command-number | grep -E '^(apdu|≠|fail|0[12] +number)'
fail
apdu   801400000C810302218082028281830100
02 ...number         2
01 ...number         1
≠ command_details.number ...1 ...2
? 1

## No intervention passes, nor does its recording; going back undoes it
$ for change in 'write EF.SPN 00' 'user press_key' 'network CELL cell:=2' 'send more-time'; do
>   printf '%s\n' 'step 2' "$change" continue 'save r.jsonl' 'save result result.jsonl' | stk shell display-text/1.1 > /dev/null
>   echo $(jq -r .verdict result.jsonl) $(stk run display-text/1.1 --me trace:r.jsonl | jq -r .verdict) \
>     $(printf '%s\n' 'step 2' "$change" back continue | stk shell display-text/1.1 | tail -1)
> done | sed -E 's/fail|inconclusive/no/g'
no no pass
no no pass
no no pass
no no pass

## Going back keeps the interventions before that point
$ printf '%s\n' 'write imsi value.imsi=262019876543210' 'step 2' back 'read imsi' continue | stk shell display-text/1.1 | tail -n +8 | grep -E '^( +imsi|inconc)'
  imsi ...262019876543210...
inconclusive: the steps matched, but imsi was changed from the shell
? 3

## Doing what the next step says is no intervention, and what follows the verdict does not count
$ printf '%s\n' 'step 2' 'user clear' step 'send more-time' 'save r.jsonl' 'save pcap r.pcap' | stk shell display-text/1.1 | grep -E '^pass|MORE TIME'
pass
...FETCH...MORE TIME
...TERMINAL RESPONSE...MORE TIME: ok...
$ stk run display-text/1.1 --me trace:r.jsonl | jq -r .verdict
pass
$ stk trace --toolkit --text r.pcap | grep -c FETCH
2

## What is saved before the verdict is no pass
$ echo '{"steps": [{"command": "MORE TIME"}, {"response": "ok"}, {"display": "x", "optional": true}]}' > a.json
$ printf '%s\n' 'step 2' 'save r.jsonl' 'save result result.jsonl' | stk shell a.json > /dev/null
? 3
$ { cat result.jsonl; stk run a.json --me trace:r.jsonl; } | jq -r .verdict
inconclusive
inconclusive
? 3

## Without a sequence: messages in each spelling, records, and text that stays text
$ stk shell <<'END' | grep -v -e '^>' -e ' idle$'
> # a comment
> send {"type": "DISPLAY TEXT", "text": "a \"b\" \u009b"}
> wait 30
> send D0 09 81 03 01 02 00 82 02 81 82
> write fdn 2 value.name='A B'
> read fdn 2
> encode display-text text="Hi there"
> decode 810301218082028281830100
> END
...FETCH...DISPLAY TEXT "a "b" \u009B"
...
...TERMINAL RESPONSE...MORE TIME: ok...
hex           412042FF...
...
D0148103012100820281028D09044869207468657265
TERMINAL RESPONSE to DISPLAY TEXT...
...

## Being the terminal: envelopes, the network, time, and a wrong response
$ cat > a.json <<'END'
> {"steps": [{"envelope": {"type": "EVENT DOWNLOAD", "event": "user_activity"}}, {"network": {"expect": "SETUP", "n": 1}},
>   {"command": "MORE TIME"}, {"response": "ok", "after": 5}]}
> END
$ printf '%s\n' step 'envelope user-activity' 'transmit SETUP n:=1' fetch 'respond ok' back 'wait 5' 'respond ok' \
>   'apdu 00A4000C023F00' | stk shell a.json --me hand | grep -v '^>'
a/1 ...
Your turn; next is step 1: ...
 ✓   1 ...
 ✓   2 ...
 ✓   3 ...
 ✗   4 ...
...
fail: note that a person played the terminal
Back; next is step 4: ...
 ✓   4 ...
inconclusive: the steps matched, but a person played the terminal
9000 ...
? 1

## A log can be stepped through, and back, but not changed
$ stk run display-text/1.1 --me ref:fault=wrong-command-number --record r.jsonl > /dev/null
? 1
$ printf '%s\n' s s back c 'send more-time' | stk shell display-text/1.1 --me trace:r.jsonl | grep -v '^>'
display-text/1.1 ...
 ✓   1 ...
 ✓   2 ...
Back; next is step 2: ...
 ✓   2 ...
 ✓   3 ...
 ✗   4 ...
...
fail  (without --ics, ...)
! stk shell: standard input:5: 'send' needs a terminal, and this is a log
? 2

## A live terminal restarts, but does not go back
$ printf '%s\n' step restart continue back | stk shell display-text/1.1 --me 'exec:stk me' | tail -2
pass
...back
! stk shell: standard input:4: a live terminal cannot go back; use 'restart'
? 2

## Each mistake gets one line, and ends a script
$ for line in stpe 'step 0' 'break 9' 'read' 'read nothing' fetch 'user claer' 'send "a' 'decode zz' 'load display-text' 'save result'; do
>   printf '%s\ncontinue\n' "$line" | stk shell display-text/1.1 2>&1 | tail -1 | cut -d ' ' -f 5-
> done
unknown command 'stpe'; did you mean 'step'?
expected a number from 1, not '0'
the steps are 1 to 4, not '9'
usage: read FILE [RECORD]
...nothing...
'fetch' is the terminal's part; to play that, start with --me hand
the reference terminal knows no action 'claer'; did you mean 'clear'?
a quote or a bracket is not closed
argument 1: ...
'display-text' names ... sequences; choose one, such as display-text/1.1
'save result' needs a path
? 2

## A card's notes are for stk run
$ stk shell display-text/1.1 --me card:sim
! stk shell: a card's notes have no steps to go through; 'stk run' judges them
? 2

## diff marks only what the pattern does not allow, and says when a step has not been reached
$ printf '%s\n' 'diff 3' continue diff | stk shell send-short-message/1.2 --me ref:fault=sms-not-packed |
>     grep -e ≠ -e '^  validity' -e reached
This step has not been reached; 'expect' shows what it asks for.
≠ dcs  ...240  ...244 (8-bit)
  validity  ...absent  ...-
? 1
