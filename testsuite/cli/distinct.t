## No two sequences have the same card, files and steps
# Titles and notes do not count. A pair that the standard itself repeats would be listed as output, with its reason.
$ cat > alike.jq <<'END'
> group_by([.card, .files, (.steps | map(del(.note, .source_step)))])[] | select(length > 1) | map(.id) | join(" = ")
> END
$ stk seq list | jq -r .id > ids
$ xargs stk seq show < ids > shown.jsonl
$ jq -r .id shown.jsonl | diff ids -
$ jq -rs -f alike.jq shown.jsonl
# A renamed copy is found.
$ cat > copy.json <<'END'
> {"title": "Renamed", "steps": [{"command": "MORE TIME", "note": "Reworded"}, {"response": "ok"}]}
> END
$ stk seq show more-time copy.json | jq -rs -f alike.jq
more-time/1.1 = copy/1
