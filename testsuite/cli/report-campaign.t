## A test for which the table gives no condition is named in every format, and does not keep a report from passing
$ stk ics eval module --applicable | stk run - --ics module > r
$ stk report r --ics module | jq -c '[.verdict, .undecided, .no_condition[].id]'
["pass",[],"open-channel/6.8"]
$ for format in text json tap junit html; do
>   stk report r --ics module --$format > out; echo $? $(grep -c -m1 'gives no condition: open-channel/6.8' out)
> done | uniq
0 1

## The time grows no faster than the input
# With a search through the earlier results, each of these takes several seconds.
$ seq 4000 | jq -c '{id: "f\(.)/1", verdict: "pass", provenance: "p\(.)", refs: ["\(.).\(range(5))"]}' > many
$ for format in text json tap junit html; do
>   (ulimit -t 1; stk report --$format --ics reference many many many > /dev/null; echo $?)
> done | uniq
3
$ seq -f '{"id":"a/%g","verdict":"pass","provenance":"custom"}' 40000 > long
$ (ulimit -t 1; stk run more-time/1.1 --resume long 2> /dev/null | jq -r .verdict)
pass
