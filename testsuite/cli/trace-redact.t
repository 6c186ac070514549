## Identities, numbers, texts, PINs and keys are gone, and the same value gets the same stand-in
$ ascii() { printf %s "$1" | od -An -v -tx1 | tr -d ' \n' | tr a-f A-F; }
> fetch() { hex=$(stk encode "$@"); printf 'TPDU: 80120000%02X %s 9000\n' $((${#hex} / 2)) $hex; }
> send() { hex=$(stk encode "$2"); printf 'TPDU: 80%s0000%02X %s 9000\n' $1 $((${#hex} / 2)) $hex; }
> {
>     printf 'TPDU: %s\n' '00a4080c022fe2 9000' '00b000000a 98942000112233445566 9000' \
>         '81e2910014 bf3111a00c5a0a98942000112233445566810101 9000' '00a4080c047fff6f07 9000' \
>         '00b0000009 082926107766554433 9000' "0020000108 $(ascii 1234)ffffffff 9000" \
>         '00a4080c047fff6f08 9000' "00d6000021 01$(ascii secretsecretsecretsecretsecret12) 9000" \
>         "80550000 06 $(ascii opaque) 9000" '00a4080c047fff6f99 9000' "00b0000006 $(ascii hidden) 9000"
>     fetch set-up-call address=+4917655501234
>     send C2 '{"type":"CALL CONTROL","address":"+4917655501234","location_information":{"plmn":"262-01","lac":19007,"cell_id":48879}}'
>     fetch get-input text='Password for Müller?' response_length.min=4 response_length.max=8
>     send 14 '{"type":"GET INPUT","result":"ok","text":"12345"}'
>     fetch display-text text='Привет, Ольга'
> } >log; stk trace log >plain; stk trace --redact log >redacted
> for secret in 98942000112233445566 8949020011223344 7766554433 "$(ascii 1234)" "$(ascii secret)" "$(ascii opaque)" \
>     "$(ascii hidden)" 17655501234 947156551032 4A3F BEEF Password Müller 12345 Ольга; do
>     grep -q "$secret" plain || echo "never there: $secret"; grep -c "$secret" redacted | grep -v '^0$'
> done; true
$ jq -s '[.[] | .value.iccid // .meaning.iccid // empty] | [length, (unique | length)]' -c redacted
[2,1]
$ jq -s '[.[].message.objects[]? | .number | strings] | [length, (unique | length)]' -c redacted
[2,1]
$ shape='[.name, .file, .message.type, .outcome, .message.problems, (.apdu, .reply | length)]'
> stk trace redacted | jq -c "$shape" | cmp - <(jq -c "$shape" plain)

## A test is judged alike, whether it passed or failed
$ for id in display-text/8.1 get-input/4.2 set-up-call/1.1 send-short-message/1.1 send-data/1.1 refresh/1.2 sms-pp-download/1.2; do
>     stk run $id --record ${id%/*} >/dev/null
> done; stk trace --redact display-text get-input set-up-call send-short-message send-data refresh sms-pp-download >all
> n=0; for id in display-text/8.1 get-input/4.2 set-up-call/1.1 send-short-message/1.1 send-data/1.1 refresh/1.2 sms-pp-download/1.2; do
>     awk -v n=$((++n)) '/"start":{"id"/ { part++ } part == n' all >one; stk run $id --me trace:one | jq -r .verdict
> done | uniq -c
      7 pass
$ stk run display-text/1.1 --record good >/dev/null; sed '/"display"/s/Toolkit Test 1/Toolkit Tost 1/' good >bad
$ stk trace --redact bad >posted; grep -c Tost posted; stk run display-text/1.1 --me trace:posted | jq -r .verdict
0
fail
? 1

## Damage stays marked, without its bytes or the name of the file
$ echo 'TPDU: 00 d6 00 00 09 41 6e 6e 90 00' >ann.log; stk trace --redact ann.log 2>/dev/null | jq -c '[.apdu, .damage]'
["00D60000090000...","the original log is damaged here"]
? 1
