## The short form fills in the rest
$ stk encode display-text text=Hi
D00E8103012100820281028D03044869
$ echo '{"type":"DISPLAY TEXT","text":"Hi","wait_for_user":true,"number":3}' | stk encode
D00E8103032180820281028D03044869

## An edit between decode and encode changes the lengths
$ stk decode D01A8103012180820281028D0F04546F6F6C6B697420546573742031 | sed 's/Toolkit Test 1/Hi/' | stk encode
D00E8103012180820281028D03044869

## The text coding is one that fits
$ stk encode display-text text=Ж
D00E8103012100820281028D03080416
$ stk encode display-text text=$(printf 'a%.0s' $(seq 270)) | stk decode | jq -c '.objects[2] | [.dcs, (.text | length)]'
[0,270]
$ stk encode get-input text=$(printf 'a%.0s' $(seq 200)) default_text=$(printf '1%.0s' $(seq 50)) response_length=50 |
> stk decode | jq -c '[.objects[2,4] | .dcs, (.text | length)]'
[0,200,0,50]

## Keys nest, repeat and take JSON
$ stk encode select-item items=A items=B
D0118103012400820281828F0201418F020242
$ stk encode select-item 'items=["A","B"]'
D0118103012400820281828F0201418F020242
$ stk encode select-item items.0.id=9 items.0.text=A alpha:=null
D00F81030124008202818285008F020941
$ stk encode display-text 'text=[1]' device_identities.cr=false
D0118103012100020281028D06041B3C311B3E
$ stk encode display-text text=a=b
D00F8103012100820281028D0404613D62

## An event will do for a type, and has its own source
$ stk encode idle-screen-available
D60799010582020281

## --short drops all that the bytes do not depend on
$ stk decode D60799010482028281 D00D81030110008202818386029121 | stk encode --short
{"type":"EVENT DOWNLOAD","event":"user_activity"}
{"type":"SET UP CALL","address":"+12"}
$ stk decode D009810301990082028182 | stk encode --short
{"type":153}
$ stk encode --short "$(stk decode D00C8103012100020281024C0101)"
{"type":"DISPLAY TEXT","device_identities":{"cr":false},"omit":["text"],"extra":[{"name":"unknown","tag":"4C","hex":"01"}]}

## Wrappers
$ stk encode more-time --apdu
801200000BD0098103010200820281829000
$ stk encode more-time --at
+CUSATP: "D009810301020082028182"
$ stk encode more-time --as response result=ok --apdu --at
AT+CSIM=34,"801400000C810301020082028281830100"
$ stk encode terminal-profile supports=profile_download --apdu
801000000101
$ for wrap in --apdu --at '--apdu --at'; do
>   for message in more-time 'more-time result=ok' user-activity; do stk encode $message $wrap | stk decode | jq -r .kind; done | xargs
> done
command response envelope
command response envelope
command response envelope

## Mistakes are refused by name
$ stk encode dispaly-text text=Hi
! stk encode: unknown type 'dispaly-text'; did you mean 'DISPLAY TEXT'?
! stk encode: for example: ...
? 2
$ stk encode display-text
! stk encode: 'text' is missing
! stk encode: for example: ...
? 2
$ stk encode display-text text=Hi wait_for_usr
! stk encode: unknown key 'wait_for_usr'; did you mean 'wait_for_user'?
! stk encode: for example: ...
? 2
$ stk encode poll-interval duration=256
! stk encode: duration: interval: 256 is out of range (1 to 255)
! stk encode: for example: ...
? 2
$ stk encode display-text text=Hi number=300
! stk encode: command_details: number: 300 is out of range (0 to 255)
! stk encode: for example: ...
? 2
$ stk encode display-text text=Hi qualifier=0 wait_for_user
! stk encode: command_details: qualifier 0 and wait_for_user true disagree; change both, or leave one out
! stk encode: for example: ...
? 2
$ stk encode send-data data=$(printf '00%.0s' $(seq 250))
! stk encode: the message is too long: 266 bytes, and the limit is 256
! stk encode: for example: ...
? 2
$ stk encode display-text omit=txet
! stk encode: omit: this message has no 'txet'; did you mean 'text'?
! stk encode: for example: ...
? 2
$ stk encode event-download language=de
! stk encode: 'event' is missing
! stk encode: for example: ...
? 2
$ stk encode display-text text:=5
! stk encode: text: expected text, not a whole number
! stk encode: for example: ...
? 2
$ stk encode absent.json
! stk encode: ...absent.json...
? 2

## An edit is never lost in silence
$ stk decode D009810301020082028182 | jq -c '.type = "POLLING OFF"' | stk encode
! stk encode: standard input:1: 'type' and the command details disagree; change both
? 1
$ stk decode D009810301020082028182 | jq -c '.text = "Hi"' | stk encode
! stk encode: standard input:1: unknown key 'text'...
? 1

## One bad line does not stop a stream
$ printf '%s\n' '{"type":"MORE TIME"}' '{"type":}' '{"type":"MORE TIME","x":1}' '{"type":"POLLING OFF"}' | stk encode
D009810301020082028182
D009810301040082028182
! stk encode: standard input:2:...
! stk encode: standard input:3: unknown key 'x'
? 1

## A short form that breaks a rule is encoded, with a warning
$ stk encode more-time result=terminal_busy
810301020082028281830120
! stk encode: warning: general result '20' needs additional information (TS 102 223 8.12)

## The list and the help come from the tables
$ stk encode --list --text | grep -e '^open-channel' -e '^mt-call'
open-channel                      command         40  TS 102 223 6.6.27.2
mt-call                           event           00  TS 102 223 7.5.1
$ stk encode poll-interval --help
usage: stk encode poll-interval [KEY=VALUE…]
...
  duration                    required    duration (TS 102 223 8.8); a bare value is .interval
    .unit                                 one of minutes, seconds, tenths
    .interval                             1 to 255
...
$ stk encode provide-local-information information=imei --as response --help | grep -c '^  imei  *on success'
1

## Each problem has its code, severity and offset
$ check() { stk decode "$@" | jq -c '[.problems[]? | [.code, .severity, .offset]]'; }
> check D009810301210082028102
> check D00E8103012100820281828D03044869
> check D00E8202810281030121008D03044869
> check D00C810301020082028182CC0101
> check D00C8103010200820281824C0101
> check D00C8103010200820281828E0101
> check D00D81030102008202818282028182
> check D00A810301020082028182
> check D00D8103012100820281028D050448
> check D00D8103010300820281828402030A
> check D009810301270082028182
> check 810301230082028281830100
> check 810301230082028281830110
> check D6089902040582028281
> check D00D81030105008202818299020404
> check D0118103012400820281828F0201418F020142
[["missing_object","error",11]]
[["wrong_devices","error",10]]
[["wrong_order","warning",6]]
[["unknown_object","error",11]]
[["unknown_object","warning",11]]
[["unexpected_object","error",11]]
[["repeated_object","warning",11]]
[["bad_length","error",1]]
[["bad_length","error",11]]
[[null,"warning",13]]
[["missing_object","error",11],["missing_object","error",11]]
[["missing_object","error",12]]
[]
[["bad_value","error",4]]
[["bad_value","warning",14]]
[["bad_items","warning",17]]

## A shared tag means what the message makes it
$ stk decode 8103012614820282818301004A01410906020000000001 | jq -r '.objects[-1].name'
bssid
$ stk decode 8103012605820282818301000903010010 | jq -r '.objects[-1].name'
eutran_timing_advance

## An attribute goes with the phase that has a text
$ stk encode set-up-call address=1 call_alpha=A call_attribute.hex=000100B4 | stk decode | jq -r '.objects[-1].role'
call_attribute
