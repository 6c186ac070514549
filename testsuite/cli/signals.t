## trace, card serve and me end on a signal that comes at any moment
$ python3 -B $FIXTURES/signals.py AnyMoment
...
OK

## So does the shell
$ python3 -B $FIXTURES/signals.py ShellAtAnyMoment
...
OK

## So does a run
$ python3 -B $FIXTURES/signals.py RunAtAnyMoment
...
OK

## A signal ends the wait for the rest of a line, and for room in the output
$ python3 -B $FIXTURES/signals.py Stuck
...
OK
