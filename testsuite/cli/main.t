## The version
$ stk --version; stk decode --version
stk 0...
stk 0...

## No applet is wrong usage, and shows what there is
$ stk
usage: stk APPLET [OPTION…] [ARGUMENT…]
...
? 2
$ stk decod
! stk: unknown applet 'decod'; did you mean 'decode'?
? 2
$ stk seq lst
! stk seq: unknown command 'lst'; did you mean 'list'?
? 2
$ stk run --me
! stk run: --me needs LINK
? 2

## Every command has help with an example
$ for applet in $(stk complete 'stk '); do
>     commands=$(stk help $applet | grep -q COMMAND\ … && stk complete "stk $applet " || echo '')
>     for command in ${commands:-''}; do
>         stk help $applet $command | grep -A1 '^Example:' | grep -q 'stk ' || echo "$applet $command has none"
>     done
> done; stk complete 'stk ' | head -2
decode
encode

## A link runs the applet of its name
$ ln -s "$(command -v stk)" stk-encode; ./stk-encode more-time
D009810301020082028182

## A closed pipe ends quietly, and a full disk is an error
$ stk seq list | head -c 1
{
$ yes D009810301020082028182 | stk decode | head -1 | jq -r .type; test "${PIPESTATUS[1]}" = 0
MORE TIME
$ stk seq list >/dev/full
! stk seq list: cannot write the output: No space left on device
? 2
$ echo old >r.jsonl; (ulimit -f 1; stk run servicing/1 --record r.jsonl >/dev/null); echo $?; cat r.jsonl; ls
2
old
r.jsonl
! stk run: cannot write r.jsonl: File too large

## Completion
$ stk complete 'stk dec'; stk complete 'stk ics ev'; stk complete 'stk run --rec'; stk complete 'stk run --record '
decode
eval
--record
:files
$ stk complete 'stk run --ics module display-t'; stk complete './stk-run display-text/5.1'
display-text/
:files
display-text/5.1A
display-text/5.1B
:files
$ stk complete 'stk ef dump ef.ims'; stk complete 'stk run --me ref:fault=no-resp'; stk complete 'stk encode more'
EF.IMSI
...
ref:fault=no-response
more-time
$ for line in 'me --network m' 'run --network l' 'run --cell p' 'trace --format qua' 'seq list --needs ng' \
>     'run --catalogue x' 'ota send --format e' 'me --fault no-resp'; do stk complete "stk $line"; done
manual
live:
:files
pcs1900
qualcomm
ng-ran
:files
expanded
no-response
$ stk complete 'stk nothing '

## Options come after the applet and its command
$ stk --json decode; stk ef --text list
! stk: name the applet before '--json'; see 'stk --help'
! stk ef: name the command before '--text'; see 'stk ef --help'
? 2
