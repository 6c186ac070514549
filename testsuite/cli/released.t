## Every applet, option, sequence and fault of the first release is still there
$ cd "$FIXTURES/released"
> while IFS=: read -r command options; do
>   for option in $options; do echo "$option"; done | grep -vxFf <(stk complete "stk $command --") | sed "s/^/$command /"
> done < options.txt
> xargs -n 1 < ids.txt | grep -vxFf <(stk seq list | jq -r .id)
> xargs -n 1 < faults.txt | grep -vxFf <(stk seq faults | jq -r .name); wc -l < options.txt
29

## So is every name that its sequences could include
$ while read -r line; do
>   file=$FIXTURES/../../data/common/$(jq -r .include <<< "$line").json
>   jq -r --argjson old "$line" '($old.names - (.define | keys))[] | $old.include + ": " + .' "$file"
> done < "$FIXTURES/released/names.jsonl"; wc -l < "$FIXTURES/released/names.jsonl"
21

## Its ICS files give the plan of the device that they were made from
$ for file in module.csv module.json; do
>   stk ics eval "$FIXTURES/released/$file" | cmp - <(stk ics eval module) && echo same
> done
same
same

## Its card state opens, and its dump agrees with that card and can be written to another
$ cp "$FIXTURES/released/state.json" .
$ stk ef dump --state state.json EF.SPN | jq -r .value.name
Released
$ stk ef dump --state state.json 2> /dev/null | jq -s --slurpfile old "$FIXTURES/released/dump.jsonl" 'def contents: map({path, hex, records: [.records[]?.hex]}); ($old | contents) - contents'
[]
$ stk ef write --state fresh.json --from "$FIXTURES/released/dump.jsonl" 2> /dev/null | jq -r 'select(.path == "MF/ADF.USIM/EF.SPN") | .result'
written

## Its recordings are judged as they were, with every key that its results had
$ jq -r .id "$FIXTURES/released/results.jsonl" | stk run - --me "trace:$FIXTURES/released/recording.jsonl" > now.jsonl
$ jq -s -c --slurpfile old "$FIXTURES/released/results.jsonl" '
>   def facts: map(.id, .verdict, [.steps[] | .step, .kind, .status, .hex]); [facts == ($old | facts), ([$old | paths] - [paths])]' now.jsonl
[true,[]]

## Its results make a report
$ stk report --format tap "$FIXTURES/released/results.jsonl" | grep -c '^ok'
5
