#!/bin/sh
# Prints live.html: page.html, with each line @NAME replaced. Argument: the live page's build folder.
set -eu
build=$(cd "$1" && pwd)
modules=$build/npm/node_modules
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
mkdir -p "$stage/run" "$stage/predprey/libraries"

bundle() {
    NODE_PATH=$modules "$modules/.bin/esbuild" --bundle --minify --log-level=warning --charset=utf8 \
        --external:module --define:import.meta.url='""' "report/live/page/$1"
}

# pack FOLDER NAME COMPRESSOR...
pack() {
    folder=$1 name=$2
    shift 2
    (cd "$stage" && find "$folder" -type f | LC_ALL=C sort | tar --format=ustar -cf "$name.tar" -T -)
    "$@" <"$stage/$name.tar" >"$stage/$name.packed"
    base64 <"$stage/$name.packed" | { tr -d '\n' && echo; } | fold -w 2000 >"$stage/$name"
}

# copy_to FOLDER: the files that standard input names, with their paths.
copy_to() { tar -cf - -T - | tar -xf - -C "$stage/$1"; }

bundle boot.js >"$stage/script"
for script in main.js worker.js; do bundle $script >"$stage/run/$script"; done
cp "$build/engine.wasm" "$modules/gnuplot-wasm/src/gnuplot.wasm" "$stage/run"
# What the command would read from its installation.
{
    find papers figures report -type f | grep -E '\.(csv|txt|ode|gp|inc)$' | grep -v licences.txt
    find papers/standard -type f && printf '%s\n' report/*.md report/*.html report/*.css
} | sort -u | copy_to run
pack run programs gzip -9n

# The source that the GPL has the page carry is only ever downloaded, so it can be packed tighter.
find Makefile LICENSE ./*.md core papers figures verification report tests -type f ! -name '.*' |
    copy_to predprey
(
    cd "$build/libraries"
    find gsl -name Makefile.am -o -name 'gsl_*.h' -o -name COPYING -o -name AUTHORS
    find libcsv -name libcsv.c -o -name csv.h -o -name 'COPYING*'
    cat objects/*.d | tr ' ' '\n' | sed -n 's,.*/libraries/\(gsl/.*[^:]\)$,\1,p' | grep -v '\.\./'
) | sort -u | (cd "$build/libraries" && copy_to predprey/libraries)
pack predprey sources xz -e

cat report/style.css report/live/page.css >"$stage/style"
cat report/live/licences.txt LICENSE | sed 's/&/\&amp;/g; s/</\&lt;/g' >"$stage/licences"
awk -v stage="$stage" '
    /^@[a-z]+$/ { while ((getline line <(stage "/" substr($0, 2))) > 0) print line; next }
    { print }' report/live/page.html
