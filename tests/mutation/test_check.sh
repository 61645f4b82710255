#!/bin/sh
# Shows on a sample model that the mutation check finds survivors, and fails on them.
set -eu
here=tests/mutation
work=$(mktemp -d /tmp/predprey-mutation.XXXXXX)
trap 'rm -rf "$work"' EXIT

fail() {
    echo "FAILED: $1" >&2
    cat "$work/log" >&2
    exit 1
}

check() { sh $here/run.sh "$work" "$work/survivors" $here/sample >"$work/log" 2>&1; }

mkdir -p "$work/$here/sample"
awk -v folder="$work" -f $here/instrument.awk $here/sample/model.c >"$work/sites"
# shellcheck disable=SC2086 # CC may hold several words
${CC:-cc} -std=c11 -D_XOPEN_SOURCE=700 -I. -iquote $here/sample "$work/$here/sample/model.c" \
    $here/sample/drift.c $here/mutable.c -lm -o "$work/predprey"

echo 'sample sample_dead growth' >"$work/survivors"
if check; then fail "survivors pass"; fi
cut -f 1,3,4 "$work/sample.tsv" | tr '\t' ' ' >"$work/fates"
diff - "$work/fates" <<END || fail "the fates of the sample's mutants"
killed sample_rate growth
killed sample_rate zero
killed sample_rate weights
killed sample_ratio scale
killed sample_ratio scale
SURVIVED sample_dead growth
killed everywhere growth
killed everywhere zero
SURVIVED everywhere weights[0]
killed everywhere weights[1]
SURVIVED everywhere scale
END

cat >"$work/survivors" <<END
sample sample_dead * nothing calls it
sample everywhere weights[0] it is multiplied by zero
sample everywhere scale it cancels
END
check || fail "survivors with reasons fail"

printf '#!/bin/sh\nexit 1\n' >"$work/predprey"
if check; then fail "a harness that always fails passes"; fi
