## A command, as JSON in a pipe
$ stk decode D00F8103012180820281028D0404486921 | jq -c '[.kind, .type, .objects[2].text]'
["command","DISPLAY TEXT","Hi!"]

## Separators, arrays and quotes
$ stk decode <<'END' | jq -r .type | uniq -c | tr -s ' '
> d0 09 81 03 01 02 00 82 02 81 82
> D0:09:81:03:01:02:00:82:02:81:82
> D0-09-81-03-01-02-00-82-02-81-82
> D009 8103010200 82028182
> static const uint8_t more[11] = {0xd0, 0x9, 0x81, 0x3, 0x1, 0x2, 0x0, 0x82, 0x2, 0x81, 0x82}; // ab cd
> new byte[] { (byte)0xD0, 0x09, (byte) 0x81, 0x03, 0x01, 0x02, 0x00, (byte)0x82, 0x02, (byte)0x81, (byte)0x82 }
> [-48, 9, -127, 3, 1, 2, 0, -126, 2, -127, -126]
> b'\xd0\x09\x81\x03\x01\x02\x00\x82\x02\x81\x82'
> 'D0' '09' '81' '03' '01' '02' '00' '82' '02' '81' '82'
> "D0098103010200" + "82028182"
> “D009810301020082028182”
> END
 11 MORE TIME

## Hex that the shell has split is one message; whole ones are several
$ stk decode 81 03 01 02 00 82 02 82 81 83 01 00 | jq -c '[.kind, .problems]'
["response",null]
$ stk decode D009810301020082028182 810301020082028281830100 | jq -r .kind
command
response

## AT lines and log prefixes
$ stk decode <<'END' | jq -c '[.type, .problems]' | uniq -c | tr -s ' '
> +STKPCI: 0,"D009810301020082028182",1
> +STKPRO: 11,D009810301020082028182
> +STKPRO: 0,D009810301020082028182
> OK
> 01-03 10:20:30.456  1234  1240 D RIL     : AT< +CUSATP: D009810301020082028182
> 10:20:30 D0 09 81 03 01 02 00 82 02 81 82
> [0x19B7]   10:00:01.101000   2   UIM APDU   SLOT_2 Type = RX Data = { 12 D0 09 81 03 01 02 00 82 02 81 82 90 00  }
> 00000340 SW: D0 09 81 03 01 02 00 82 02 81 82 90 00
> END
 7 ["MORE TIME",null]

## Tables and arrays over several lines
$ stk decode <<'END' | jq -c '[.kind, .objects[-1].text, .problems]'
> Coding:
> BER-TLV:|D0|0F|81|03|01|21|80|82|02|81|02|8D
> |04|04|48|69|21|||||||
> BER-TLV:  81  03  01  23  00  82  02  82  81  83  01  00
>
>           8D  03  04  34  32
> static const uint8_t text[] = {
>     0xD0, 0x0F,
>     0x81, 0x03, 0x01, 0x21, 0x80, /* command details */
>     0x82, 0x02, 0x81, 0x02,       // device identities
>     0x8D, 0x04, 0x04, 0x48, 0x69, 0x21
> };
> 00000000: d00f 8103 0121 8082 0281 028d 0404 4869  .....!........Hi
> 00000010: 21                                       !
> D00F8103012180820281
> 028D0404486921
> END
["command","Hi!",null]
["response","42",null]
["command","Hi!",null]
["command","Hi!",null]
["command","Hi!",null]

## A note in the place of a byte is not passed over
$ stk decode 'BER-TLV: D4 Note 1 82 02 82 81 86 03 81 21 F3'
! stk decode: argument 1: column 13: 'N' is not a hex digit
? 1

## Yes and no are not characters
$ stk decode 8103012204820282818301008D020401 | tee out | jq -c '.objects[3] | [.answer, .text]'
["yes",null]
$ stk encode < out
8103012204820282818301008D020401

## A message that is cut short does not swallow the next
$ stk decode D00F81030121808202 'D0 0F 81 03 01' 810301020082028281830100 | jq -c '[.kind, has("problems")]'
["command",true]
["command",true]
["response",false]
? 1

## Whole APDUs in any class, status words, padding and GSMTAP
$ stk decode <<'END' | jq -c '[.kind, .apdu.cla, .apdu.status, .problems]'
> 801200000B D009810301020082028182 9000
> A01400000C810301020082028281830100|910B
> C11400000C810301020082028281830100
> 8014000000000C810301020082028281830100
> 80C2000009D30782020181900101 00
> 8010000002FFFF9000
> 02040400000000000000000000000000 801200000B D009810301020082028182 9000
> D009810301020082028182FFFFFF
> D009810301020082028182FF9000
> 810301020082028281830100 910B
> 00C0000002 0000 9000
> END
["command",128,"9000",null]
["response",160,"910B",null]
["response",193,null,null]
["response",128,null,null]
["envelope",128,null,null]
["profile",128,"9000",null]
["command",128,"9000",null]
["command",null,null,null]
["command",null,"9000",null]
["response",null,"910B",null]
["control_result",0,"9000",null]

## An APDU that is cut short is an error
$ stk decode 801400000F810301020082028281830100 > out
? 1
$ jq -r '.problems[].message' out
the APDU's length is 15, and it has 12 bytes of data

## What can be read in two ways is said
$ stk decode 8103010200820282818301009000 | jq -c '[.apdu.status, (.objects | length), .problems[0].severity]'
["9000",3,"warning"]
! stk decode: argument 1: column 28: 90 00 is read as a status word, not as a data object
$ stk decode --as response 8103010200820282818301009000 | jq -c '[.apdu, (.objects | length)]'
[null,4]
? 1
$ stk decode 'sent D009810301020082028182 got 810301020082028281830100'
! stk decode: argument 1: column 33: a second message, after the one at column 6; give each a line of its own
? 1

## A bad line is named, and the stream goes on
$ cat > log <<'END'
> D00981030102008202818
> D0 09 81 3 01 02 00 82 02 81 82
> D0 09 81 03 O1 02 00 82 02 81 82
> D0098103010200820Z8182
> hello, world
> 00A40004023F00
> +CSIM: 4,"9000"
> DO 0D 81 03 01 21 80 82 02 81 02 8D 02 04 41
> D009810301020082028182
> END
$ stk decode log > out
! stk decode: log:1: column 21: an odd number of hex digits (21, from column 1)
! stk decode: log:2: column 10: '3' has an odd number of hex digits
! stk decode: log:3: column 13: 'O' is not a hex digit
! stk decode: log:4: column 18: 'Z' is not a hex digit
! stk decode: log:5: column 1: there is no message in hex on this line
! stk decode: log:7: 9000 is only a status word: done
! stk decode: log:8: column 2: 'O' is not a hex digit
? 1
$ jq -r '.type // .name' out
SELECT
MORE TIME

## Files as Windows saves them, and raw bytes
$ printf 'D0 09 81 03 01 02\r\n00 82 02 81 82\r\n' | iconv -t UTF-16 | stk decode | jq -r .type
MORE TIME
$ printf '\xEF\xBB\xBFD0\xC2\xA009\t810301020082028182\r\n' | stk decode - | jq -r .type
MORE TIME
$ printf '\xD0\x09\x81\x03\x01\x02\x00\x82\x02\x81\x82%.0s' 1 2 | stk decode --binary | jq -r .type
MORE TIME
MORE TIME

## A missing file and a wrong kind are wrong usage
$ stk decode missing.txt
! stk decode: missing.txt: No such file or directory
? 2
$ stk decode --as comand 00
! stk decode: ...command...
? 2

## A result comes as soon as its input is complete
$ coproc stk decode
> for line in D009810301020082028182 '81 03 01 02 00 82 02 82 81 83 01 00'; do
>     echo "$line" >&"${COPROC[1]}"
>     read -r -t 60 answer <&"${COPROC[0]}" && jq -r .kind <<< "$answer"
> done
command
response

## Text from a card cannot drive the terminal
$ stk decode --text D0128103012180820281028D0708001B005B000A | grep -o '".*"'
"\u001B[\n"

## What hexdump, od and xxd -i put after the bytes is no message
$ printf '\xd0\x1a\x81\x03\x01\x21\x80\x82\x02\x81\x02\x8d\x0f\x04Toolkit Test 1' >m.bin
$ { od -tx1 m.bin; od -Ax -tx1z m.bin; echo 'unsigned int m_bin_len = 28;'; } >dumps; stk decode dumps | stk encode
D01A8103012180820281028D0F04546F6F6C6B697420546573742031
D01A8103012180820281028D0F04546F6F6C6B697420546573742031
$ { cat m.bin; echo; cat m.bin; } >two.bin; stk decode two.bin
! stk decode: two.bin:1: this is not text; --binary reads raw bytes, and 'stk trace' a capture
? 1

## Python's bytes, an array with decimal numbers, semicolons, and groups that the shell has split
$ stk decode "data=b'\xd0\x0e\x81\x03\x01!\x80\x82\x02\x81\x02\x8d\x03\x04H\n'" \
>     '{0xD0, 14, 0x81, 3, 1, 33, -128, 0x82, 2, 0x81, 2, 0x8D, 3, 4, 72, 105}' 'D0;09;81;03;01;02;00;82;02;81;82' | stk encode
D00E8103012180820281028D0304480A
D00E8103012180820281028D03044869
D009810301020082028182
$ stk decode D00E8103 01218082 0281028D 03044869 | stk encode
D00E8103012180820281028D03044869

## A bad argument is named, and none is passed over in silence
$ : >empty; stk decode empty D009810301020082028182 zz $'OK\nD0 09 8' 0A6BAwEhgIICgQKNAwRIaQ== >/dev/null
! stk decode: argument 3: column 1: there is no message in hex on this line
! stk decode: argument 4, line 2: column 7: '8' has an odd number of hex digits
! stk decode: argument 5: column ...
? 1
$ stk decode ''
! stk decode: argument 1: there is no message in it
? 1
$ mkdir logs; stk decode logs
! stk decode: logs: Is a directory
? 2
