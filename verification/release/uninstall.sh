#!/bin/sh
# Removes the files that install.sh listed, and then those of our folders that are empty.
# Arguments: DESTDIR, PREFIX, and "quietly" to say nothing.
set -eu
root=$1$2
list=$root/share/predprey/installed-files

if [ ! -f "$list" ]; then
    [ $# -gt 2 ] || echo "predprey is not installed under $root"
    exit 0
fi
files=$(cat "$list")
printf '%s\n' "$files" | while IFS= read -r file; do rm -f "$root/$file"; done
for folder in share/predprey include/predprey; do
    [ ! -d "$root/$folder" ] || find "$root/$folder" -depth -type d -empty -exec rmdir {} \;
done
[ $# -gt 2 ] || echo "Removed predprey from $root"
