## The version
$ stk --version
stk 0...

## No applet is wrong usage, and shows what there is
$ stk
usage: stk APPLET [OPTION…] [ARGUMENT…]
...
? 2
