## The manual's example terminal passes on the card interface, and no further
$ me="exec:python3 '$FIXTURES/../../doc/examples/terminal.py'"
> stk run display-text/1.1 --observe apdu --me "$me" | jq -r .verdict
> stk run display-text/1.1 --me "$me" | jq -r .verdict
pass
inconclusive
? 3
