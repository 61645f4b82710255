#!/bin/sh
# Shows with stand-in programs that run.sh fails on each kind of difference.
set -eu
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Arguments: a name; shell text for the cell of a data file, the computed value, the verdict and
# the exit status. In that text, $3 is the number of jobs.
stand_in() {
    mkdir "$work/$1"
    cat >"$work/$1/predprey" <<END
#!/bin/sh
mkdir -p "\$5/data/paper"
echo "$2" >"\$5/data/paper/table.csv"
printf 'paper,claim,where,computed,verdict\np,c,"here, there",%s,%s\n' "$3" "$4" >"\$5/verdicts.csv"
exit $5
END
    chmod +x "$work/$1/predprey"
}

# Arguments: passes or fails; the first program; the other build.
expect() {
    outcome=passes
    sh tests/determinism/run.sh "$work/out" "" "$work/$2/predprey" "$work/$3/predprey" \
        >"$work/log" 2>&1 || outcome=fails
    [ "$outcome" != "$1" ] || return 0
    echo "FAILED: the check $outcome for $2 against $3" >&2
    cat "$work/log" >&2
    exit 1
}

stand_in steady 7 0.5 close 0
stand_in other-rounding 7.0000001 0.50000001 close 0
stand_in data-by-jobs "\$3" 0.5 close 0
stand_in value-by-jobs 7 "0.5\$3" close 0
stand_in other-verdict 7 0.5 differs 0
stand_in drifting 7 0.5 close 1

expect passes steady other-rounding
expect fails data-by-jobs steady
expect fails value-by-jobs steady
expect fails steady other-verdict
expect fails steady drifting
expect fails drifting steady
