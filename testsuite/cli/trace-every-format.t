## Random sessions, written in every text format, are read back the same
$ python3 -B $FIXTURES/trace_formats.py 8
31 formats
