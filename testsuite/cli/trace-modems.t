## Every dialect that carries whole messages
$ command=D009810301020082028182 response=810301020082028281830100 envelope=D30782020181900101
> while read -r fetch respond send; do
>     printf '%s\n' "$fetch\"$command\"" "AT$respond\"$response\"" OK "AT$send\"$envelope\"" OK |
>         stk trace | jq -sc 'map([.message.type, .pair])'
> done <<'END' | uniq -c
> +CUSATP: +CUSATT= +CUSATE=
> +STKPCI:0, +STKTR= +STKENV=
> +SATI: +SATR= +SATE=
> *STKI: *STKR= *STKE=
> %SATI: %SATR= %SATE=
> +SPUSATPROCMDIND: +SPUSATTERMINAL= +CUSATE=
> +STKPRO: +STKTR= +STKENV=
> END
      7 [["MORE TIME",1],["MORE TIME",1],["MENU SELECTION",null]]

## A command that the modem answers itself is not unanswered
$ printf '%s\n' '+SATN: "D009810301020082028182"' '+STKPCI: 1,"D009810302020082028182"' '+STKPCI: 2' | stk trace --summary --text
2 exchanges, 2 proactive commands: nothing to list

## Modems that parse the messages give the type and the result, and no more is made up
$ show() { printf '%s\n' "$@" | stk trace | jq -sc 'map(.message | [.type, (.objects[] | .general // .id)])'; }
> show '+QSTKURC: 37' AT+QSTKRSP=37,0 AT+QSTKRSP=253,0,2 '+QSTKURC: 253'
> show '+STIN: 25' AT+STGR=25,2 '+STIN: 24' AT+STGR=84 '+STIN: 81'
> show '+STIN: 0' '+STIN: 6' AT+STGR=6,1,1 '+STIN: 99'
> show '#STN: 33,128,"Hi"' AT#STSR=33,16 '#STN: 133'
> show '+STKPRO: 19,"",0' AT+STKTR=19,0 OK '+STKCNF: 19,0,255,145'
> show '!STKC: 25' 'AT!STKMS=1'
> show '^SSTN: 36' 'AT^SSTR=36,17'
[["SET UP MENU"],["SET UP MENU","ok"],["MENU SELECTION",2]]
[["SET UP MENU"],["MENU SELECTION",2],["SELECT ITEM"],["SELECT ITEM","backward_move"]]
[["SET UP MENU"],["SELECT ITEM"]]
[["DISPLAY TEXT"],["DISPLAY TEXT","session_terminated"]]
[["SEND SHORT MESSAGE"],["SEND SHORT MESSAGE","ok"]]
[["SET UP MENU"],["MENU SELECTION",1]]
[["SELECT ITEM"],["SELECT ITEM","backward_move"]]

## Such a log cannot pass a test, or fail one
$ printf '%s\n' '+QSTKURC: 2' AT+QSTKRSP=2,0 OK >log; stk run more-time/1.1 --me trace:log | jq -r .verdict
inconclusive
? 3

## +CRSM: a path, an update, a description that is longer than P3, and a file that the catalogue lacks
$ printf '%s\n' 'AT+CRSM=176,28423,0,0,9,,"3F007F20"' '+CRSM: 144,0,080910101032547698' 'AT+CRSM=214,28539,0,0,3,"00F110"' \
>     '+CRSM: 144,0' 'AT+CRSM=192,12258,0,0,5' '+CRSM: 144,0,"620C8202412183022FE28002000A"' 'AT+CRSM=176,28569,0,0,1' \
>     '+CRSM: 106,130' 'AT+CRSM=242' '+CRSM: 144,0' >log; stk trace log | tee out | jq -c '[.apdu, .file, .meaning.size]'
["00B0000009","MF/DF.GSM/EF.IMSI",null]
["00D600000300F110","MF/ADF.USIM/EF.FPLMN",null]
["00C0000005","MF/EF.ICCID",10]
["00B0000001","?/6F99",null]
["80F2000000",null,null]
$ stk trace out | cmp - out
