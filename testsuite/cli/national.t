# The characters are those of the tables in Android and oFono.

## A locking shift replaces the default alphabet, and a single shift its extension table
$ sms() { stk encode send-short-message "tpdu={\"destination\":\"1\",\"header\":$1,\"text\":\"$2\"}"; }
> shift() { echo "{\"element\":\"$1_shift\",\"language\":$2}"; }
> # After a header of 4 bytes the text starts 3 bits into a byte, and after one of 7 bytes at its start.
> for hex in "$(sms "[$(shift locking 1)]" ğ)" "$(sms "[$(shift single 2)]" á)" \
>            "$(sms "[$(shift locking 6), $(shift single 6)]" क१)"; do
>     echo "${hex#*0181F10000} $(stk decode "$hex" | jq -c '.objects[-1] | [.dcs, .text, .hex]')"
> done
06032501016000 [0,"ğ",null]
0703240102D88401 [0,"á",null]
0B06250106240106954D07 [0,"क१",null]

## Every code of every table comes back as it was
$ python3 -c '
> for element in 0x24, 0x25:
>     for language in range(16):
>         for half in range(0, 128, 64):
>             codes = [septet for code in range(half, half + 64) for septet in [0x1B] * (element == 0x24) + [code]]
>             bits = int.from_bytes(bytes([3, element, 1, language]), "little")
>             bits |= sum(code << 7 * (5 + at) for at, code in enumerate(codes))
>             tpdu = "41000181F10000%02X" % (5 + len(codes)) + bits.to_bytes((35 + 7 * len(codes) + 7) // 8, "little").hex()
>             body = "8103011300820281838B%02X" % (len(tpdu) // 2) + tpdu
>             print(("D081%02X" if len(body) > 254 else "D0%02X") % (len(body) // 2) + body)' | tr a-f A-F > hex
> stk decode < hex | stk encode | diff - hex && wc -l < hex
64

## A character that the named tables lack is refused
$ stk encode send-short-message 'tpdu={"destination":"1","header":[{"element":"locking_shift","language":1}],"text":"è"}'
! stk encode: ...the shift tables that the header names have no 'è' (U+00E8)
! stk encode: for example: ...
? 2
