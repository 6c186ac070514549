## An ATR: TA1 is 96, and the first TA and TB for T=15 are C7 and 82
$ stk decode 3B9F96803FC7828031E073FE211B57AA8660F0010004FB | jq -c 'del(.historical, .problem)'
{"kind":"atr","convention":"direct","protocols":["T=0"],"fi":512,"di":32,"voltage_classes":["A","B","C"],"clock_stop":"either","euicc":true}
$ stk decode 3B80800100 3B808001 | jq -r .problem
the check byte is wrong
it has 4 bytes, and its counts say 5
? 1

## An FCP, an FCI and a 2G card's response, with or without a status word
$ stk decode 62128205422100210483022F00800200848801F09000 6F0A8408A000000151000000 0000000A2FE2040004FF4401020000 | jq -c .
{"kind":"fcp","structure":"linear_fixed","fid":"2F00","sfi":30,"records":4,"record_size":33,"status":"9000"}
{"kind":"fci","aid":"A000000151000000"}
{"kind":"response_2g","structure":"transparent","fid":"2FE2","size":10}

## ES10: requests, and each way in which a response reports an error
$ stk decode 81E2910006BF3E035C015A | jq -c '[.name, .channel, .meaning.function]'
["STORE DATA",1,"GetEID"]
$ stk decode BF31038001059000 BF3203800100 BF2D03810101 BF3808A106800101020106 BF3710BF270D800101A208A106800102810109 |
> jq -c '[.function, .result, .step]'
["EnableProfile","catBusy",null]
["DisableProfile","ok",null]
["GetProfilesInfo","incorrectInputValues",null]
["AuthenticateServer","euiccChallengeMismatch",null]
["LoadBoundProfilePackage","installFailedDueToIccidAlreadyExistsOnEuicc","storeMetadata"]

## INSTALL, with the toolkit parameters of a UICC and of a SIM, and with too few of them
$ install() { printf '80E60C00%02X05F00000000105F00000000205F0000000030100%02X%s00\n' $((22 + ${#1} / 2)) $((${#1} / 2)) $1; }
> install C900EA11800F0102100101050102011203B0001000 | stk decode | jq -c .meaning.toolkit
> install EF0ACA0801FF010010010105C900 | stk decode | jq -c .meaning.sim_toolkit
> install C900EA06800401021001 | stk decode | jq -r .meaning.toolkit.problem
{"priority":1,"timers":2,"menu_text_length":16,"menu_entries":[{"position":1,"id":5}],"channels":1,"minimum_security_level":"0112","tars":["B00010"],"services":0}
{"access_domain":"FF","priority":1,"timers":0,"menu_text_length":16,"menu_entries":[{"position":1,"id":5}]}
too short for its menu_entries
? 1

## The class tells card management from file administration
$ stk decode 80E40080074F05F000000001 00E40000026F99 00E6000000 80F24002024F00 80CA9F7F00 848233001000000000000000000000000000000000 |
> jq -c '[.name, .meaning]'
["DELETE",{"kind":"delete","aid":"F000000001","with_related":true}]
["DELETE FILE",{"kind":"file","fid":"6F99"}]
["TERMINATE DF",null]
["GET STATUS",null]
["GET DATA",{"kind":"get_data","tag":"9F7F","object":"production_life_cycle"}]
["EXTERNAL AUTHENTICATE",{"kind":"secure_channel","security":["c_mac","c_decryption","r_mac","r_encryption"]}]

## A proof of receipt; a ciphered one has no status
$ stk decode 027100000B0AB000110000000001000A 027100000C0AB000119A3B51C4770E21D8 | jq -c '[.tar, .status, .ciphered]'
["B00011","insufficient_security_level",null]
["B00011",null,true]

## A card's reply is not called a profile, a doubtful profile is called a guess, and --as still decides
$ stk decode 0809101010325476989000 9F7F0201029000 6A82 | jq -c '[.kind, .status]'
["reply","9000"]
["reply","9000"]
["reply","6A82"]
$ stk decode 4142434445 | jq -r .kind
profile
! stk decode: 4142434445: nothing marks these bytes as a TERMINAL PROFILE, so that is a guess; --as names their kind
$ stk decode --as profile 3B80800101 | jq -r .kind
profile

## Words that are spelt in hex digits stand apart from the message
$ stk decode 'added 8010000003FFFFFF' 'feed D009810301020082028182' 'D0 09 81 03 01 02 00 82 02 81 82 added' | jq -r .type
TERMINAL PROFILE
MORE TIME
MORE TIME
