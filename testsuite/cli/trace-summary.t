## Refusals are grouped and counted; probing for files, records and data is left out
$ printf 'TPDU: %s\n' '00 a4 08 0c 04 7f ff 6f 16 6a 82' '00 a4 04 0c 05 a0 00 00 01 51 6a 82' '80 ca 00 66 00 6a 88' \
>     '00 a4 08 0c 04 7f ff 6f 07 90 00' '00 b0 00 00 09 69 82' '00 b0 00 00 09 69 82' '00 b2 09 0c 04 6a 83' \
>     '00 20 00 01 00 63 c3' '00 20 00 01 08 31 32 33 34 ff ff ff ff 63 c2' \
>     '00 a4 04 0c 07 a0 00 00 00 87 10 02 6a 82' >log
$ stk trace --summary log | jq -c '[.position, .outcome, .name, .file, .status, .count]'
[5,"refused","READ BINARY","MF/ADF.USIM/EF.IMSI","6982",2]
[9,"refused","VERIFY PIN",null,"63C2",1]
[10,"refused","SELECT","MF/ADF.USIM","6A82",1]
$ stk trace --summary --text log | sed -n '1p;$p'
line 5        1    refused     READ BINARY  ADF.USIM/EF.IMSI  6982  access condition not met  (2 times)
10 exchanges, 0 proactive commands: 4 refused

## Repeated resets, but not those that a REFRESH asks for
$ refresh='TPDU: 80 12 00 00 0b d0 09 81 03 01 01 04 82 02 81 82 90 00'; atr='ATR: 3b 00'
> printf '%s\n' "$atr" "$refresh" "$atr" "$refresh" "$atr" >log; stk trace --summary --text log
> printf '%s\n' "$atr" "$atr" >>log; stk trace --summary log | jq -c '[.outcome, .count, .without_exchange]'
2 exchanges, 2 proactive commands: nothing to list
["resets",3,2]

## A channel with its APN, address, bytes and end; and one that is not opened
$ at() { echo "+CUSATP: $(stk encode "$1")"; echo "AT+CUSATT=$(stk encode "$2")"; }
> open='{"type":"OPEN CHANNEL","bearer_description":"default","buffer_size":1400,"network_access_name":"iot.example",
>   "transport_level":{"protocol":"tcp_client_remote","port":443},"destination_address":"192.0.2.7"}'
> opened='{"type":"OPEN CHANNEL","result":"ok","channel_status":{"channel":1,"established":true},"bearer_description":"default","buffer_size":1400}'
> {
>     at "$open" "$opened"
>     at '{"type":"SEND DATA","channel_data":"010203"}' '{"type":"SEND DATA","result":"ok","channel_data_length":255}'
>     at '{"type":"RECEIVE DATA","channel_data_length":2}' '{"type":"RECEIVE DATA","result":"ok","channel_data":"0102","channel_data_length":0}'
>     at '{"type":"CLOSE CHANNEL"}' '{"type":"CLOSE CHANNEL","result":"ok"}'
>     at "$open" "$opened"; echo AT+CUSATE=D60B99010A82028281B8020105
>     at '{"type":"CLOSE CHANNEL"}' '{"type":"CLOSE CHANNEL","result":"ok"}'
>     at "$open" '{"type":"OPEN CHANNEL","result":{"general":"bip_error","additional":"no_channel_available"},"bearer_description":"default","buffer_size":1400}'
> } >log
$ stk trace --summary log | jq -c 'if .outcome == "channel" then [.channel, .apn, .address, .port, .sent, .received, .end] else .cause end'
[1,"iot.example","192.0.2.7",443,3,2,"closed"]
[1,"iot.example","192.0.2.7",443,0,0,"link dropped"]
[null,"iot.example","192.0.2.7",443,0,0,"not opened: bip_error, no_channel_available"]
"bip_error, no_channel_available"

## Rejections, a GET RESPONSE loop, and failures that end in 90 00
$ cd $FIXTURES/logs; for log in summary-rejection get-response-loop name-store-data por-in-reply; do
>     stk trace --summary $log.log | jq -c '[.outcome, .cause, .count]'
> done
["rejected","no_suitable_cells_in_area (#15)",1]
["loop","it fetched nothing, and the card asks for it again",3]
["failed","undefinedError",null]
["failed","insufficient_security_level",null]

## A loop of wrong lengths shows from its second turn
$ printf 'TPDU: %s\n' '00 a4 00 04 02 3f 00 61 10' '00 c0 00 00 10 6c 11' '00 c0 00 00 11 6c 10' '00 c0 00 00 10 6c 11' |
> stk trace --summary | jq -c '[.outcome, .count]'
["loop",1]
["loop",1]
