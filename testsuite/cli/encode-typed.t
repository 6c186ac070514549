# What a person would type first gives the same bytes as the exact words.

## Names are spelt freely, and a field's own name will do
$ same() { cmp -s <(eval stk encode "$1" 2>&1) <(eval stk encode "$2") || echo "$1"; }
> same 'setup-call number=+12' 'set-up-call address=+12'
> same 'SetUpCall number=12 redial' 'set-up-call address=12 redial'
> same 'setup-call number=3 address=12 duration=2s' 'set-up-call number=3 address=12 duration=2'
> same 'send-sms text=Hi destination=+12 dcs=8' 'send-short-message tpdu.text=Hi tpdu.destination=+12 tpdu.dcs=8'
> same 'send-sms text=Hi number=12 address=34' 'send-short-message tpdu.text=Hi tpdu.destination=12 address=34'
> same "send-ussd 'text=*100#'" "send-ussd 'ussd=*100#'"
> same 'get-input text=A min=4 max=8' 'get-input text=A response_length.min=4 response_length.max=8'
> same 'get-input text=A length=4 default=1' 'get-input text=A response_length=4 default_text=1'
> same 'display-text text=Hi dcs=8 wait' 'display-text text.text=Hi text.dcs=8 wait_for_user'
> same 'get-input result=ok text=1 dcs=8' 'get-input result=ok text.text=1 text.dcs=8'
> same 'select-item text=Pick item=A item=B' 'select-item alpha=Pick items=A items=B'
> same 'pli information=imei' 'provide-local-information qualifier=1'
> same 'run-at command=AT' 'run-at-command at_command=AT'
> same 'open-channel bearer=default buffer=9 protocol=tcp-client-remote port=7 destination-address=1.2.3.4' \
>     'open-channel bearer=default buffer_size=9 transport.protocol=2 transport.port=7 destination_address=1.2.3.4'
> same 'mt-call transaction=0 number=12' 'mt-call transaction=0 address=12'

## Everyday words, a kind before the type, and values without their key
$ same() { cmp -s <(eval stk encode "$1" 2>&1) <(eval stk encode "$2") || echo "$1"; }
> same 'send-sms to=+12 message=Hi smsc=34' 'send-short-message tpdu.text=Hi tpdu.destination=+12 address=34'
> same 'sms-pp-download from=12 text=Hi' 'sms-pp-download tpdu.text=Hi tpdu.originator=12'
> same 'mo-sms-control smsc=12 destination=34' 'mo-short-message-control service_centre=12 recipient=34'
> same 'setup-menu title=A item=B' 'set-up-menu alpha=A items=B'
> same 'get-input prompt=A min-length=1 length-max=9' 'get-input text=A response_length.min=1 response_length.max=9'
> same 'get-input A length=1-9' 'get-input text=A response_length.min=1 response_length.max=9'
> same "display-text wait 'Hello. World' encoding=ucs2" "display-text 'text.text=Hello. World' text.dcs=8 wait_for_user"
> same "send-ussd '*1#' dcs=ucs2" "send-ussd 'ussd.text=*1#' ussd.dcs=72"
> same 'refresh uicc-reset' 'refresh qualifier=4'
> same 'pli type=imei' 'provide-local-information qualifier=1'
> same 'play-tone beep vibrate' 'play-tone tone=16 qualifier=1'
> same 'setup-event-list events=' 'set-up-event-list events:=[]'
> same 'terminal-response get-input ok 12' 'get-input result=0 text=12'
> same 'response command=select-item result=ok item=2' 'select-item result=0 item=2'
> same 'tr get-inkey yes-no ok answer=yes' 'get-inkey qualifier=4 result=0 text.answer=yes'
> same 'envelope menu-selection 3 help' 'menu-selection item=3 help'
> same 'event-download user-activity' 'event-download event=4'

## A channel is a device, and never the beginning of another name (TS 102 223 clause 8.7)
$ stk encode receive-data channel=2 length=200
D00C810301420082028122B701C8
$ for words in 'receive-data channel=2' 'send-data result=ok channel=2'; do stk encode $words 2>&1 | sed -n 1p; done
stk encode: 'channel_data_length' is missing
stk encode: 'channel' names the destination of a command; this message has no such key
? 2

## A misspelt flag does not become a text or an item
$ for words in 'display-text text=Hi wiat' 'select-item items=A hlep'; do stk encode $words 2>&1 | sed -n 1p; done
stk encode: unknown key 'wiat'...
stk encode: unknown key 'hlep'...
? 2

## Lists take commas, and times take units (TS 102 223 clauses 8.25, 8.8 and 8.38)
$ stk encode setup-event-list 'events=MT call, user-activity'
D00D81030105008202818299020004
$ for time in 2s 1.5s 500ms 2min 300s 1h; do stk encode poll-interval duration=$time | cut -c23-; done | xargs
84020102 8402020F 84020205 84020002 84020005 8402003C
$ for time in 90 1h30m; do stk encode timer-management timer=1 time=$time | cut -c29-; done | xargs
A503001003 A503100300

## What is not clear is refused, with an example
$ stk encode setup-call number=1 text=A
! stk encode: 'text' could be alpha.text or call_alpha.text; give one of those
! stk encode: for example: stk encode set-up-call address=+123456
? 2
$ stk encode poll-interval duration=301s
! stk encode: duration: '301s' is not 1 to 255 minutes, seconds or tenths of a second
! stk encode: for example: stk encode poll-interval duration=30s
? 2

## The example of every type works
$ stk encode --list | jq -r 'select(.kind != "control_result") | .event // .type' > types
$ while read -r type; do
>     refusal=$(stk encode "$type" nonsense=x 2>&1); eval "${refusal##*for example: }" --apdu
> done < types | stk decode | jq -c '.problems' | diff - <(sed 's/.*/null/' types)
$ stk encode --list | jq -r 'select(.kind == "command").type' > commands
$ while read -r type; do
>     refusal=$(stk encode response "$type" nonsense=x 2>&1); eval "${refusal##*for example: }"
> done < commands | stk decode | jq -r 'select(.kind == "response" and .problems == null).type' | diff - commands
$ wc -l < commands
45

## Words keep the meaning that they have, with a warning where another is likely
$ stk encode display-text result=20
810301210082028281830114
! stk encode: warning: result=20 is decimal, and gives 0x14; for terminal_busy write result=0x20
$ stk encode display-text result=0x30
810301210082028281830130
$ stk encode select-item items=A,B
D00F8103012400820281828F0401412C42
! stk encode: warning: a comma is part of an item's text; for several, write items=A items=B

## Every command and envelope is encoded from the names that decode --text shows
$ python3 -B "$FIXTURES/encode_by_names.py"
not tried:
