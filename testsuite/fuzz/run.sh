#!/bin/sh
# run.sh FOLDER SECONDS PROGRAM: runs a fuzzer. Its corpus, log and findings stay in FOLDER/NAME.
seconds=$2 program=$3
name=${program##*/}
own=$1/$name
mkdir -p "$own/corpus"
if FUZZ_SEEDS=$own/corpus "$program" -max_total_time="$seconds" -timeout=30 -len_control=50 -print_funcs=0 \
    -artifact_prefix="$own/" "$own/corpus" >"$own/log" 2>&1 </dev/null; then
    echo "$name: $(grep '^Done' "$own/log")"
else
    grep -v '^#[0-9]' "$own/log" | tail -n 60 | cut -c 1-400
    echo "$name: failed; see $own/log"
    exit 1
fi
