## trace, the shell, run, card serve and me end on a signal that comes at any moment
$ python3 -B $FIXTURES/signals.py AnyMoment
...
OK

## A signal ends the wait for the rest of a line, and for room in the output
$ python3 -B $FIXTURES/signals.py Stuck
...
OK
