## The shell on a terminal: history, completion, Ctrl-C and pauses
$ python3 $FIXTURES/on_a_terminal.py Shell
...
OK

## A run shows progress on a terminal, and keeps its results and recording after Ctrl-C
$ python3 $FIXTURES/on_a_terminal.py Run
...
OK

## The shell with a person as operator
$ python3 $FIXTURES/on_a_terminal.py Operator
...
OK

## Long lines are folded to the terminal's width
$ python3 $FIXTURES/on_a_terminal.py Width
...
OK

## The phone on a terminal: editing, history, and what is hidden
$ python3 $FIXTURES/on_a_terminal.py Phone
...
OK

## An applet says what it waits for
$ python3 $FIXTURES/on_a_terminal.py Input
...
OK
