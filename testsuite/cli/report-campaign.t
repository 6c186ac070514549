## A test for which the table gives no condition is named in every format, and does not keep a report from passing
$ stk ics eval module --applicable | stk run - --ics module > r
$ stk report r --ics module | jq -c '[.verdict, .undecided, .no_condition[].id]'
["pass",[],"open-channel/6.8"]
$ for format in text json tap junit html; do
>   stk report r --ics module --$format > out; echo $? $(grep -c -m1 'were not run: open-channel/6.8' out)
> done | uniq
0 1

## The time grows no faster than the input
# One report of ten times the results must not take twice the processor time of ten small ones.
$ seq 5000 | jq -c '{id: "f\(.)/1", verdict: "pass", provenance: "p\(.)", refs: ["\(.).\(range(3))"]}' > large
> head -n 500 large > small
> TIMEFORMAT='%U %S'
> for format in text json tap junit html; do
>   { time for _ in {1..10}; do stk report --$format small small > out; done; time stk report --$format large large > out; } 2>&1 |
>     tr , . | jq -s '.[2] + .[3] < 2 * (.[0] + .[1])'
> done | uniq
true
$ seq -f '{"id":"a/%g","verdict":"pass","provenance":"custom"}' 50000 > long
$ (ulimit -t 3; stk run more-time/1.1 --resume long 2> /dev/null | jq -r .verdict)
pass

## One device's pass does not replace another's failure in silence
$ printf '{"id":"a/1","provenance":"custom","verdict":"%s","terminal":"%s"}\n' fail one pass two |
>     stk report --latest | jq -r '.warnings[]'
The results name several terminals. Give one device one name with --device.
