#!/bin/sh
# Writes the C source that compiles the named files of data/ into the binary, with a sorted index.
set -eu
files=$(printf '%s\n' "$@" | LC_ALL=C sort)
echo '#include "lib/base/data.h"'
n=0
for file in $files; do
    printf '__asm__(".pushsection .rodata\\ndata_%s: .incbin \\"%s\\"\\n.byte 0\\n.popsection");\n' "$n" "$file"
    printf 'extern const uint8_t data_%s[] __attribute__((visibility("hidden")));\n' "$n"
    n=$((n + 1))
done
echo 'const struct data_file data_files[] = {'
n=0
for file in $files; do
    printf '    {"%s", {data_%s, %s}},\n' "${file#data/}" "$n" "$(wc -c <"$file")"
    n=$((n + 1))
done
echo '    {0},'
echo '};'
