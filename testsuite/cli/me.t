## Over the exec link it passes a quick sequence of each family that has one
$ stk run --all | jq -rs 'map(select(([.steps[].t] | max) < 2.5 and all(.steps[]; .seconds == null)).id)
>     | group_by(split("/")[0])[][0]' > names
> xargs -P6 -n8 stk run --me 'exec:stk me' < names | jq -r '.verdict + if .verdict == "pass" then "" else " " + .id end' |
>     sort | uniq -c | awk -v count="$(wc -l < names)" '{$1 = $1 == count && count > 25 ? "all" : $1; print}'
all pass

## With a fault it fails where the built-in terminal does
$ while read -r name fault; do
>     summary='[.verdict, .failure.step, .failure.field]'
>     stk run "$name" --me "exec:stk me --fault $fault" --timeout 10 < /dev/null | jq -c "$summary" | tee live | jq -r '.[0]'
>     stk run "$name" --me "ref:fault=$fault" < /dev/null | jq -c "$summary" | diff - live
> done <<'END' | uniq -c | xargs
> open-channel/2.7 rejection-ignored
> open-channel/2.7 user-not-asked
> send-short-message/1.1 network-message-not-sent
> send-data/1.2 store-mode-ignored
> receive-data/1.1 rx-remainder-miscounted
> END
5 fail
? 1

## A terminal that hangs, dies, floods or talks nonsense never passes
$ . "$FIXTURES/live/live.sh"
> try() { stk run display-text/1.1 --timeout 1 --me "exec:$1" 2>&1 > result; echo "$?" $(jq -r .failure.got result); }
> poll='{"apdu":"80F2000C00"}'
> try "echo '{\"reach\":[]}'; cat"
> try 'exit 7'
> try "echo '$poll'; exit 7"
> try "echo '$poll'; echo hello; cat"
> try "yes '{\"display\":{\"text\":\"Hi\"}}'"
> try "yes '$poll'"
> try "echo '$poll'; cat /dev/zero"
1 nothing in 1...
stk run: the terminal exited with status 7
2
1 the terminal exited with status 7
1 the terminal wrote a line that is not a JSON object: hello
1 nothing in 1...
1 ...
1 the terminal sent a message of over 256 KiB

## The phone has a pretend network, or leaves that to the user
$ echo '/dial *100#' | stk me --card sim | jq -c 'select(.network) | [.from, .network.message]'
> printf '%s\n' '/dial 123' '/network RELEASE {"cause":"user_busy"}' '{"user":{"action":"dial","number":"456"}}' |
>     stk me --card sim --network manual | jq -c 'select(.network) | [.from, .network.message, .network.number]'
["terminal","REGISTER"]
["network","RELEASE COMPLETE"]
["terminal","SETUP","123"]
["terminal","SETUP","456"]

## A bad line of a script is named, and the rest is still done
$ printf '%s\n' /hangup hello '/wait soon' '/answer now' '{"user":1}' '/dial 101' /quit '/dial 102' |
>     stk me --card sim | jq -r '.network.number // empty'
101
! stk me: standard input:1: the reference terminal knows no action 'hangup'; did you mean 'hang_up'?
! stk me: standard input:2: 'hello' is no answer to what is shown; /? lists the commands
! stk me: standard input:3: /wait takes seconds, up to 86400, not 'soon'
! stk me: standard input:4: give the fields as a JSON object, not as 'now'
! stk me: standard input:5: the line needs one object, under 'user' or 'network'
? 1

## Wrong usage
$ STK_OPTIONS='[]' stk me
> stk me --fault text-not-show
> stk me --operator
! stk me: STK_OPTIONS must be a JSON object
! stk me: no fault is called 'text-not-show'; did you mean 'text-not-shown'?
! stk me: name a card, as in --card pcsc; without one, it is for --me 'exec:stk me'
? 2
