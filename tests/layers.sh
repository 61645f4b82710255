#!/bin/sh
# Requires the code to depend one way: a folder calls only those before it in `order`, and no files
# call each other in a circle. Arguments: the build folder, then its objects.
set -eu
order='core/base core/algebra core/ode core/switching core/continuation core/delay core/orbit
       core/lattice core/experiment core/formula core/analysis core/chart core/claims core/results
       report/weave report/article verification/io verification/ledger verification/pipeline
       verification/analyse verification/command'
build=$1
shift
calls=$(nm -A -P -g "$@" | sed "s|^$build/||; s|\.o: | |" | awk '
    $3 == "U" { caller[++count] = $1; symbol[count] = $2; next }
    { home[$2] = $1 }
    END { for (i = 1; i <= count; i++) if (symbol[i] in home) print caller[i], home[symbol[i]] }' | sort -u)

echo "$calls" | awk -v order="$(echo "$order" | xargs)" '
    function folder(path) { sub(/\/[^\/]*$/, "", path); return path }
    function paper(path) { split(path, part, "/"); return part[1] == "papers" ? part[2] : "" }
    BEGIN { for (i = split(order, folders, " "); i > 0; i--) rank[folders[i]] = i }
    paper($2) ? paper($1) != paper($2) : !paper($1) && rank[folder($2)] > rank[folder($1)] {
        print "layers: " $1 ".c calls " $2 ".c, which lies above it"
        failed = 1
    }
    END { exit failed }' >&2
circles=$(echo "$calls" | tsort 2>&1 >/dev/null) || :
[ -z "$circles" ] || { echo "$circles" >&2 && exit 1; }
echo "layers: every call points one way"
