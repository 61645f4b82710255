#!/bin/sh
# Shows that the cross-check can fail: it runs quick checks on a predprey that lies.
#     test.sh PREDPREY CVODE_PROGRAM
set -eu

peers=$(CDPATH='' cd "$(dirname "$0")" && pwd)
# shellcheck source=verification/peers/programs.sh
. "$peers/programs.sh"
PREDPREY=$(absolute "$1") cvode=$(absolute "$2")
export PREDPREY
enter_temporary_folder
out="$work/a folder with spaces"
mkdir "$out"

cat >liar <<'END'
#!/bin/sh
"$PREDPREY" "$@" | awk -F , -v OFS=, -v OFMT=%.17g -v CONVFMT=%.17g "$LIE { print }"
END
chmod +x liar

# check_with LIE runs $check; the lie is an awk rule that changes what predprey prints.
check_with() {
    echo old >"$out/crosscheck.stamp"
    LIE=$1 sh "$peers/crosscheck.sh" liar "$cvode" "$out" "$check" >log 2>&1
}

# refuses LIE MESSAGE
refuses() {
    if check_with "$1"; then die "the cross-check accepts the lie $1"; fi
    [ ! -e "$out/crosscheck.stamp" ] || die "a failed cross-check leaves a stamp"
    grep -q "$2" log || { cat log >&2 && die "the lie $1 does not give the message \"$2\""; }
}

# shellcheck disable=SC2016 # the fields are awk's
{
    check=cvode_lap
    check_with '' || { cat log >&2 && die "cvode_lap fails even without a lie"; }
    [ ! -e "$out/crosscheck.stamp" ] || die "a partial cross-check leaves a stamp"

    refuses '$1 == "m2_t" { $2 *= 1 + 1e-8 }' 'time of M2.*ours is'
    [ "$(grep -c ',disagrees$' "$out/crosscheck.csv")" -eq 1 ] || die "not just one row disagrees"

    refuses '$1 == "m2_t" { $2 += 0.1; $3 = 1 }' 'too wide'
    refuses '$1 == "m2_t" { $2 = "nan" }' 'not a finite number'
    refuses '$1 == "m2_t" { next }' 'no value for m2_t'

    check=xppaut_thresholds
    refuses '$1 == "tau2_alone" { $2 *= 0.9 }' 'no loss of stability'
}
echo "The cross-check refuses a wrong, a vague and a missing value, and a false threshold."
