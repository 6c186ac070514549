## The catalogue passes in shared sessions with at most 100 start-ups, and no sequence needs a second attempt
$ for me in ref ref:busy; do
>   rm -f starts; stk run --all --share-sessions --me $me --restart 'echo >> starts' > results
>   jq -sc --argjson starts "$(wc -l < starts)" '[(map(.verdict) | unique), any(.attempts), $starts <= 100, $starts == (map(select(.session != "shared")) | length)]' results
> done
[["pass"],false,true,true]
[["pass"],false,true,true]

## A failure in a shared session is run again from a fresh start, and both attempts are shown
$ stk run more-time/1.1 display-text/1.6 get-inkey/1.1 --share-sessions --me ref:fault=text-truncated > results
? 1
$ jq -c '[.verdict, .session, [.attempts[]? | [.session, .verdict]]]' results
["pass",null,[]]
["fail",null,[["shared","fail"],["fresh","fail"]]]
...
$ for format in text tap junit html; do stk report --$format results > out; grep -c -m1 '2 attempts: fail, fail' out; done | uniq
1

## What only an earlier sequence has caused does not stand
$ cat > pair.json <<'END'
> {"sequences": [
>   {"number": "1", "steps": [{"user": {"action": "set_battery", "state": "very_low"}}, {"command": "MORE TIME"}, {"response": "ok"}]},
>   {"number": "2", "steps": [{"command": {"type": "PROVIDE LOCAL INFORMATION", "information": "battery"}},
>                             {"response": {"result": "ok", "battery_state": "very_low"}, "check": {"battery_state.state": {"$not": "very_low"}}}]}]}
> END
$ stk run pair.json --share-sessions --text --steps | tail -n 5
   attempt in a shared session: fail in step 2...
   attempt from a fresh start: pass
pass
...
$ stk run pair.json --share-sessions --record r > /dev/null; stk run pair.json --me trace:r | jq -r .verdict
pass
pass

## What a sequence leaves is undone before the next
$ undone() {
>   stk run "$1" more-time/1.1 --share-sessions --record r | jq -r 'select(.session != "shared" and .id == "more-time/1.1") | "not shared"'
>   sed -n '/"id":"undo"/,/"id":"more-time/p' r | jq -r '.user.action // (select(.apdu // "" | startswith("8012")) | .reply[:-4])' |
>     while read -r step; do [[ $step = D0* ]] && stk decode "$step" | jq -r '[.type, .objects[2].name // empty] | join(" ")' || echo "$step"; done
> }
> for id in open-channel/2.1 set-up-event-list/1.1 set-up-menu/1.2 set-up-idle-mode-text/1.1 language-notification/1.1 display-text/1.2; do undone $id; done
CLOSE CHANNEL
...
SET UP EVENT LIST event_list
...
SET UP MENU alpha_identifier
SET UP IDLE MODE TEXT text_string
...
LANGUAGE NOTIFICATION
go_idle

## If the undoing fails, the terminal is restarted
$ cat > open.json <<'END'
> {"sequences": [
>   {"number": "1", "steps": [{"command": {"type": "SET UP IDLE MODE TEXT", "text": "Hi"}}, {"response": "ok"}]},
>   {"number": "2", "steps": [{"command": "MORE TIME"}, {"response": "ok"}]}]}
> END
$ for me in 'stk me' "python3 $FIXTURES/live/refuses_second.py"; do
>   stk run open.json --share-sessions --me "exec:$me" 2>/dev/null | jq -c 'select(.id == "open/2") | [.verdict, .session]'
> done
["pass","shared"]
["pass",null]

## A recording of a shared session is judged as the run was
$ stk run send-short-message/1 open-channel/2 get-channel-status --share-sessions --record r | jq -c '[.id, .attempts // .verdict]' | sort > live
$ stk run send-short-message/1 open-channel/2 get-channel-status --me trace:r | jq -c '[.id, .verdict]' | sort | diff - live

## A terminal that does not start, and a restart that fails, are not the terminal's failure, and are tried again
$ stk run more-time/1.1 --me 'exec:echo {\"reach\":[]}; cat' --boot-timeout 0.1 --resume r | jq -r '.verdict + ": " + .reason'
inconclusive: the terminal did not start in 0.1 s
? 3
$ stk run more-time/1.1 --me 'exec:stk me' --restart 'exit 7' --resume r | jq -r '.verdict + ": " + .reason'
inconclusive: the restart command exited with status 7
? 3
$ stk run more-time/1.1 --me 'exec:stk me' --restart 'echo to standard error' --resume r | jq -r .verdict
pass
! to standard error
$ stk report r | jq -c '[.verdict, .results[0].attempts]'
["pass",["inconclusive","inconclusive","pass"]]
$ . "$FIXTURES/live/live.sh"; stk run more-time/1.1 --me at:$(own_address) --keep-card --boot-timeout 0.1 | jq -r .verdict
inconclusive
? 3

## --resume leaves out what has a verdict, counts it, and mends a torn line
$ stk run display-text/1.6 more-time/1.1 --me ref:fault=text-truncated --resume r > first
? 1
$ cmp first r; truncate -s -20 r
$ stk run display-text/1.6 more-time/1.1 get-inkey/1.1 --resume r --text | tail -n 1
2 passed, 1 failed, 1 of them before this run
! stk run: r: its last line was cut short, so that sequence is run again
? 1
$ truncate -s -1 r; stk run get-inkey/1.1 get-inkey/1.2 --resume r | jq -r .id; jq -r .id r | xargs
get-inkey/1.2
display-text/1.6 more-time/1.1 get-inkey/1.1 get-inkey/1.2

## A resumed run adds to its recording and its capture
$ for ids in more-time/1.1 'more-time/1.1 display-text/1.1'; do stk run $ids --resume r --record e --pcap p > /dev/null; done
$ for log in e p; do stk run more-time/1.1 display-text/1.1 --me trace:$log --observe apdu | jq -r .verdict; done | uniq -c
      4 pass

## --resume harms no other file, and mixes no devices
$ echo 'my notes' > notes; stk run more-time/1.1 --resume notes; cat notes
my notes
! stk run: --resume: notes:1...
$ stk run more-time/1.1 --me 'exec:stk me' --device A --resume r > /dev/null
$ stk run more-time/1.1 --me 'exec:stk me' --device B --resume r
! stk run: --resume: r:1: this is a result of 'A', and the run is of 'B'
? 2
$ stk run more-time/1.1 --resume ours > /dev/null; stk run more-time/1.1 --me 'exec:stk me' --resume ours
! stk run: --resume: ours:1: this is a result of 'built-in', and the run is of 'exec:stk me'
? 2
$ stk run more-time/1.1 --me 'exec:stk me' --resume theirs > /dev/null; stk run more-time/1.1 --resume theirs
! stk run: --resume: theirs:1: this is a result of 'exec:stk me', and the run is of 'built-in'
? 2
$ flock r stk run more-time/1.1 --resume r
! stk run: --resume: r: another run is adding to it
? 2

## Steps follow the lab's subscriber and key
$ cat > lab.json <<'END'
> {"atr": "3B9F96801FC78031A073BE21136743200718000001A5",
>  "authentication": {"algorithm": "milenage", "k": "465B5CE8B199B49FAA5F0A2EE238A6BC", "op": "CDC202D5123E20F62B6D676AC72CB318"},
>  "files": {"EF.IMSI": {"value": {"imsi": "999700000012345"}}}}
> END
$ stk run --all --overlay lab.json --record r | jq -r .verdict | uniq
pass
$ jq -r '.reset // .network.imsi // .network.impi // empty' r | sort -u
3B9F96801FC78031A073BE21136743200718000001A5
999700000012342
999700000012345
999700000012345@ims.mnc070.mcc999.3gppnetwork.org
$ echo '{"base": "default"}' > based.json; stk run more-time/1.1 --overlay based.json
! stk run: --overlay: based.json: an overlay has no base: it is laid over each sequence's own card
? 2

## The recording and the capture of a live link are on the wall clock
$ stk run more-time/1.1 --me 'exec:stk me' --record r --pcap p > /dev/null
$ jq 'select(.start) | (.start.epoch - now | fabs) < 600' r
true
$ echo $(( $(date +%s) - $(od -An -j24 -N4 -tu4 --endian=big p) < 600 ))
1

## Options that do not go together are refused
$ stk run more-time/1.1 --record r > /dev/null; stk run more-time/1.1 --me trace:r --share-sessions
! stk run: a log is not run, so it has no card to keep and no terminal to start
? 2
$ stk run more-time/1.1 --boot-timeout soon
! stk run: --boot-timeout takes seconds, from 0.001 to 86400, not 'soon'
? 2

## A step table has the conditions, the parameters and the expected fields, and bytes on request
$ stk seq show --text provide-local-information/1.1 --bytes | tail -n +5
...
  The network has a GERAN cell with plmn 001-01, area 1, cell 1. The terminal is registered there.
...
     2  UICC → ME       PROVIDE LOCAL INFORMATION  [1-3]
                          qualifier 00: location
                          bytes: D0 09 81 03 01 26 00 82 02 81 82
     3  ME → UICC       TERMINAL RESPONSE: ok  [4]
                          location information: plmn 001-01, radio geran, lac 1, cell id 1...
                          expected bytes: 81 03 01 26 00 82 02 82 81 83 01 00 93 07 00 F1 10 00 01 00 01
$ stk run --text display-text/1.2 | grep 'ME → user'
 ✓   4  ME → user       Must not show "Toolkit Test 1", during the steps above
$ stk seq show --text '*' | sed 's/"[^"]*"//g' | grep -c '([^)]*('
0
? 1

## Sequences are selected by what they need
$ stk seq list display-text/1.1 more-time/1.1 provide-local-information/1.1 power-on-card/1.1 open-channel/8.2 | jq -c .needs
["screen","keys"]
[]
["network","geran"]
["reader"]
["network","ng-ran"]
$ stk seq list display-text/1.1 more-time/1.1 send-short-message/1.1 --needs screen --without keys,reader | jq -r .id
send-short-message/1.1
$ stk seq list --needs radio
! stk seq list: --needs takes screen, keys, reader, network, geran, utran, e-utran, nb-iot or ng-ran, not 'radio'
? 2
