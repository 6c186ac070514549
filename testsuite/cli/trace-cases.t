## Small logs in the shapes of real ones, each with what its output must and must not have
$ python3 -B $FIXTURES/logs/check.py
34 cases
