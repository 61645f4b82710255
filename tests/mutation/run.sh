#!/bin/sh
# Usage: run.sh FOLDER SURVIVORS PAPER_FOLDER...
# FOLDER holds the instrumented `predprey` and its `sites`, and receives PAPER.tsv for each paper.
set -eu
folder=$1
survivors=$2
shift 2
here=$(dirname "$0")
export LC_ALL=C PREDPREY_HOME="$PWD"

rm -f "$folder"/*.tsv
hunts=
trap 'kill $hunts 2>/dev/null; exit 1' HUP INT TERM
for source in "$@"; do
    paper=${source##*/}
    experiments=$(grep -l '^const pp_experiment' "$source"/*.c | sed 's|.*/||; s|\.c$||' | xargs)
    awk -v program="$folder/predprey" -v paper="$paper" -v experiments="$experiments" \
        -v excuses="$survivors" -v scratch="$folder/$paper.trace" -f "$here/hunt.awk" \
        "$folder/sites" >"$folder/$paper.tsv" &
    hunts="$hunts $!"
done
status=0
for hunt in $hunts; do wait "$hunt" || status=1; done
[ "$status" -eq 0 ] || exit 1

awk -F '\t' '
    FNR == 1 { papers[++count] = FILENAME; gsub(/.*\/|\.tsv$/, "", papers[count]) }
    $1 != "killed" { print $1 ": " $4 " in " $3 " (" $2 "): " $5 }
    $1 == "SURVIVED" || $1 == "BROKE" { $1 = "failed"; failures++ }
    { tally[count, $1]++ }
    END {
        printf "%-16s %8s %8s %8s\n", "mutants of", "killed", "excused", "failed"
        for (i = 1; i <= count; i++) {
            printf "%-16s %8d %8d %8d\n", papers[i], tally[i, "killed"], tally[i, "excused"], tally[i, "failed"]
        }
        exit failures > 0
    }' "$folder"/*.tsv
