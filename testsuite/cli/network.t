## The reference terminal's registration, where the catalogue does not reach
$ stk run "$FIXTURES/network.json" | jq -r '.verdict + " " + .id'
pass network/1
pass network/2
pass network/3
pass network/4
pass network/5
pass network/6
pass network/7
pass network/8
pass network/9
pass network/10
pass network/11

## An object's bytes can be checked
$ cat > mode.json <<'END'
> {"title": "Manual", "steps": [{"command": {"type": "PROVIDE LOCAL INFORMATION", "information": "search_mode"}},
>   {"response": {"result": "ok", "network_search_mode": "automatic"}, "check": {"network_search_mode.contents": "00"}}]}
> END
$ stk run mode.json | jq -r '.failure | .field, .got'
network_search_mode.contents
01
? 1

## The values in an RRC report are checked
$ stk run provide-local-information/1.29 --me ref:fault=neighbour-levels-copied | jq -r '.failure | .field, .expected, .got'
network_measurement_results.ng_ran_inter_frequency.cells.0.rsrp
31 to 49
60
? 1

## Reports with pathloss, cell identities or SINR pass, and are failed when cut short
$ cat > judge.sh <<'END'
> id=provide-local-information/$1
> stk run "$id" --record own.jsonl > /dev/null
> size=$((${#2} / 2))
> apdu=$(printf '80140000%02X81030126028202828183010096%02X%s' $((14 + size)) $size "$2")
> sed "s/80140000..81030126028202828183010096[0-9A-F]*/$apdu/" own.jsonl > other.jsonl
> stk run "$id" --me trace:other.jsonl | jq -r '.failure.got // .verdict'
> END
$ while read -r number report; do bash judge.sh $number $report; done < "$FIXTURES/rrc-reports.txt"
pass
pass
pass
pass
pass
$ while read -r number report; do bash judge.sh $number ${report%????}; done < "$FIXTURES/rrc-reports.txt" | uniq -c
      5 "a report that is cut short"

## The IMEI is the declared one, but for its last digit
$ stk run provide-local-information/1.2 --ics reference --me ref:fault=imei-check-digit-sent | jq -r '.failure | .expected, .got'
"123456789012340"
"123456789012347"
? 1

## Help describes a field whose codec has no description
$ stk encode network-rejection --help | grep -c '^  rejection_cause '
1
