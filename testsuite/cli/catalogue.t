## Every sequence passes, and none has a mistake
$ stk run --all | jq -r .verdict | sort -u
pass

## Narrowing the verdict fails no sound terminal
$ stk run --all --observe apdu | jq -r 'select(.verdict != "pass") | .id + " " + .verdict'
set-up-call/1.12 inconclusive
? 3

## Every row of both tables has a sequence, which lists the row's reference
$ stk seq list >list.jsonl
$ for spec in 31.117 31.124; do stk ics eval reference --spec $spec; done |
>     jq -rs --slurpfile list list.jsonl '
>         ([$list[] | (.id, (.id | sub("[A-Z]$"; ""))) + " " + .refs[] | {(.): true}] | add) as $have
>         | length, (.[] | .id + " " + .ref | select($have[.] | not))'
919

## The plan of each example device passes, in the variants that the tables choose
# A few rows are misprinted, or older than devices without speech or GERAN: their sequences skip themselves.
$ for device in reference smartphone module; do for spec in 31.117 31.124; do
>     stk ics eval $device --spec $spec --applicable >plan.jsonl
>     stk run - --ics $device <plan.jsonl | jq -rs --slurpfile plan plan.jsonl '
>         (select(length != ($plan | length)) | "a test is missing"),
>         ([., $plan] | transpose[] | .[1] as $row | .[0] |
>             if .verdict != "pass" then .id + " " + .verdict
>             elif $row.variant and .id != $row.id and .id != $row.id + $row.variant then .id + " is the wrong variant"
>             else empty end)' | paste -sd, | sed "s/^/$device $spec: /; s/ $//"
> done; done
reference 31.117:
reference 31.124:
smartphone 31.117: open-channel/7.1 skipped
smartphone 31.124: get-input/8.2 skipped
module 31.117: open-channel/7.1 skipped
module 31.124: refresh/1.3 skipped,refresh/2.4 skipped,polling-off/1.1 skipped,provide-local-information/1.1 skipped,provide-local-information/1.3 skipped,provide-local-information/1.6 skipped,provide-local-information/1.7 skipped,provide-local-information/1.12 skipped,open-channel/6.4 skipped,event-location-status/1.1 skipped

## Whatever the options, the reference terminal fails no sequence that they allow
$ for device in smartphone module; do stk run --all --ics $device; done | jq -r .verdict | sort -u
pass
skipped

## A device older than TS 31.117 gets the tests of TS 31.124
$ echo '{"release":6,"options":{"A.1/84":true}}' >old.json; stk run display-text/1.1 --ics old.json | jq -r .verdict
pass

## The coverage table of the manual is the generated one
$ diff <(stk seq coverage --markdown) <(sed -n '/^| Family/,/^## /p' "$SOURCE/doc/coverage.md" | head -n -2)

## The user and call control are asked in the order that the ICS declares
$ jq '.options += {O_UC_Before_EnvCC: false, O_UC_After_EnvCC: true}' "$FIXTURES/../../data/devices/reference.json" >after.json
$ stk run call-control/1.3 --ics after.json --record after.jsonl | jq -r .verdict
pass
$ { stk run call-control/1.3 --ics reference --me trace:after.jsonl || true; } | jq -r .verdict
fail
