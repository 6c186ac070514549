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

## The start of an object's bytes is checked
$ stk run provide-local-information/1.16 --me ref:fault=measurement-kinds-swapped | jq -r '.failure | .field, .expected'
network_measurement_results.contents
0627020…
? 1

## The IMEI is the declared one, but for its last digit
$ stk run provide-local-information/1.2 --ics reference --me ref:fault=imei-check-digit-sent | jq -r '.failure | .expected, .got'
"123456789012340"
"123456789012347"
? 1

## Help describes a field whose codec has no description
$ stk encode network-rejection --help | grep -c '^  rejection_cause '
1
