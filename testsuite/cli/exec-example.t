## The manual's example terminal passes on the card interface, and no further
$ me="exec:python3 '$FIXTURES/../../doc/examples/terminal.py'"
> stk run display-text/1.1 --observe apdu --me "$me" | jq -r .verdict
> stk run display-text/1.1 --me "$me" | jq -r .verdict
pass
inconclusive
? 3

## A child that does not say what it reports is not failed for its silence, nor passed on it
$ judged='del(.terminal, .link, .started)'
> try() {
>     stk run "$1" --me "exec:$3 python3 '$FIXTURES/live/apdus_only.py' $2" --record r.jsonl >live
>     stk run "$1" --me trace:r.jsonl | jq "$judged" | diff - <(jq "$judged" live)
>     jq -r '.verdict + " " + (.reason // .failure.field)' live
> }
> try display-text/1.1 00; try display-text/1.1 30; try display-text/1.2 2001
> try display-text/1.1 00 "echo '{\"reach\":[\"display\"]}';"
inconclusive nobody observed steps 2, 3
fail result.general
inconclusive nobody observed step 4
fail event
