#!/bin/sh
# Links the engine, and compiles just those files of GSL that the linker asks for.
# Arguments: the module to write, the folder that libraries.sh filled, the objects.
# $WASM_COMPILE and $WASM_LINK are the two commands.
set -eu
module=$1 gsl=$2/gsl built=$2/objects
shift 2
mkdir -p "$built"

# The files of the library itself, without its tests and the templates that they include.
for folder in "$gsl"/ "$gsl"/*/; do
    [ ! -f "$folder/Makefile.am" ] || awk -v folder="$folder" '
        /^lib.*_la_SOURCES/ { listing = 1 }
        listing { for (i = 1; i <= NF; i++) if ($i ~ /\.c$/) print folder $i }
        !/\\$/ { listing = 0 }' "$folder/Makefile.am"
done | while read -r file; do
    [ ! -f "$file" ] || echo "$file" # the copy that the page carries has only some
done >"$built/sources"

# Those that define a symbol; or, if a macro makes its name, all beside the header that declares it.
files_for() {
    xargs grep -lE "^([a-z][^(=]*[ *])?$1 *(=|\([^;]*$)" <"$built/sources" ||
        grep -lw "$1" "$gsl"/*/*.h | while read -r header; do
            grep -F "${header%/*}/" "$built/sources" || true
        done
}

: >"$built/done"
for object in "$built"/*.o; do
    [ ! -f "$object" ] || echo "$gsl/$(basename "$object" .o | tr + /).c" >>"$built/done"
done

# shellcheck disable=SC2046,SC2086 # the command is several words, and no object has a space
until $WASM_LINK -Wl,--error-limit=0 -o "$module" "$@" $(find "$built" -name '*.o' | sort) 2>"$built/log"; do
    sed -n 's/.*undefined symbol: //p' "$built/log" | sort -u | while read -r symbol; do
        files_for "$symbol"
    done | sort -u | grep -vxFf "$built/done" >"$built/wanted" || { cat "$built/log" >&2 && exit 1; }
    echo "  WASM $(wc -l <"$built/wanted") files of GSL"
    while read -r file; do
        echo "$file" -o "$built/$(echo "${file#"$gsl"/}" | sed 's,/,+,; s,\.c$,.o,')"
    done <"$built/wanted" | xargs -L 1 -P "$(getconf _NPROCESSORS_ONLN)" $WASM_COMPILE -w -I"$gsl" -MMD -c
    cat "$built/wanted" >>"$built/done"
done
cat "$built/log" >&2
