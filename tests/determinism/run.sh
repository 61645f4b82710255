#!/bin/sh
# Usage: run.sh FOLDER PAPERS PROGRAM [OTHER_BUILD...]
# PROGRAM must write the same bytes with one job and with two. Each other build must pass its own
# check for drift, and reach the same verdicts. PAPERS may be empty, for all.
set -eu
folder=$1
papers=$2
program=$3
shift 3
export LC_ALL=C PREDPREY_HOME="$PWD"
status=0

problem() {
    echo "FAILED: $1" >&2
    status=1
}

# Arguments: the program, the number of jobs, a name for its results.
reproduce() {
    rm -rf "${folder:?}/$3"
    # shellcheck disable=SC2086 # one word a paper
    "$1" reproduce $papers -j "$2" --out "$folder/$3" >"$folder/$3.log" 2>&1 && return
    grep -v '^\[' "$folder/$3.log" >&2
    problem "$1 does not reproduce the ledgers with -j $2"
    return 1
}

# The paper, the claim and the verdict of each row. Quoted cells go first: they may hold commas.
verdicts() {
    sed 's/"[^"]*"//g' "$folder/$1/verdicts.csv" | awk -F, '
        { sub(/\r$/, "") }
        NR == 1 { for (i = 1; i <= NF; i++) column[$i] = i }
        { print $column["paper"], $column["claim"], $column["verdict"] }' >"$folder/$1.verdicts"
}

mkdir -p "$folder"
reproduce "$program" 1 one-job
reproduce "$program" 2 two-jobs
if diff -rq "$folder/one-job/data" "$folder/two-jobs/data" >&2 &&
    cmp "$folder/one-job/verdicts.csv" "$folder/two-jobs/verdicts.csv" >&2; then
    echo "one job and two: the same bytes in the verdicts and" \
        "$(find "$folder/one-job/data" -type f | grep -c .) data files"
else
    problem "one job and two write different bytes"
fi

verdicts one-job
for other in "$@"; do
    name=$(basename "$(dirname "$other")")
    reproduce "$other" 2 "$name" || continue
    verdicts "$name"
    if diff "$folder/one-job.verdicts" "$folder/$name.verdicts" >&2; then
        echo "$name: no drift, and the same verdicts for $(sed 1d "$folder/$name.verdicts" | grep -c .) claims"
    else
        problem "$name reaches other verdicts"
    fi
done
exit "$status"
