## Channel data crosses real sockets, both ways, and the result and its recording say so
$ . "$FIXTURES/live/live.sh"
> address=$(own_address)
> summary='[.id, .verdict, .bip_server, ([.steps[] | select(.observer == "bip-server") | "\(.detail.protocol) from \(.from)"] | unique)]'
> names='send-data/1.2 receive-data/1.1 receive-data/1.2'
> stk run $names --bip-server "$address" --me 'exec:stk me --sockets' --record recording > live
> jq -c "$summary" live
> stk run $names --me trace:recording | jq -c "$summary" | diff - <(jq -c "$summary" live)
> jq -r '.steps[] | select(.text | startswith("OPEN")).hex' live | stk decode |
>     jq --arg address "$address" '[.objects[] | .address, .port | values | tostring] | reverse | join(":") == $address' | uniq
["send-data/1.2","pass","127...:24729",["udp from terminal"]]
["receive-data/1.1","pass","127...:24729",["udp from network","udp from terminal"]]
["receive-data/1.2","pass","127...:24729",["tcp from network","tcp from terminal"]]
true

## Faults are caught at the server
$ . "$FIXTURES/live/live.sh"
> stk run send-data/1.2 --bip-server "$(own_address)" --me 'exec:stk me --sockets --fault store-mode-ignored' |
>     jq -r '"\(.verdict) \(.failure.got)"'
fail DATA: protocol udp...
? 1

## A stream may be split and joined, a datagram may not, and all data must be right and really sent
$ . "$FIXTURES/live/live.sh"
> for habit in sound late split wrong long short claimed other-protocol; do
>     n=$((n + 1))
>     stk run "$FIXTURES/live/channel.json" --bip-server "$(own_address $n)" \
>         --me "exec:python3 '$FIXTURES/live/channel_terminal.py' $habit" | jq -r .verdict | xargs echo "$habit" > "$habit" &
> done
> wait; cat sound late split wrong long short claimed other-protocol
sound pass pass pass
late pass pass pass
split fail pass pass
wrong fail fail fail
long fail fail fail
short fail fail fail
claimed fail fail fail
other-protocol fail fail fail

## Wrong usage
$ stk run send-data/1.1 --me exec:true --bip-server 0.0.0.0:4444
> stk run send-data/1.1 --bip-server 4444
! stk run: --bip-server: OPEN CHANNEL needs the IP address at which the terminal reaches us, not '0.0.0.0'
! stk run: --bip-server is for a live terminal: --me exec:COMMAND, vpcd or at:PORT
? 2
