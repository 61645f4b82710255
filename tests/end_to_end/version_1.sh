# shellcheck shell=sh
# What users wrote for version 1.0, or stored from it. This replaces the paper `example`.
: "${predprey:?}" "${tree:?}" "${root:?}" "${scratch:?}"

old=$root/tests/version-1

builds_flat_paper() {
    rm -r "$tree/papers/example" "$tree/figures/example" && follow "$old/paper.md" &&
        cmp_columns "$old/output/verdicts.csv" "$tree/out/verdicts.csv"
}
# The later columns, and the last digits of a computed value, may change.
cmp_columns() { [ "$(cut -d, -f1-4,7-12 "$1")" = "$(cut -d, -f1-4,7-12 "$2")" ]; }
check "a flat paper folder still builds and reproduces" builds_flat_paper

# checks_whole FILE: every row of it comes back.
checks_whole() { "$predprey" check "$1" >checked.csv && [ "$(wc -l <checked.csv)" -eq "$(wc -l <"$1")" ]; }
check "every released claim and finding is taken by check" checks_whole "$old/values.csv"
check "a stored verdicts.csv opens" checks_whole "$old/output/verdicts.csv"

# Files that it did not know for its own would be left, or moved aside.
knows_old_output() {
    cp -R "$old/output" old-output && reproduce old-output && [ -z "$(find old-output -name '*~')" ] &&
        cp -R "$old/output" other-output && "$predprey" reproduce kirillov2023 --out other-output &&
        [ -s other-output/data/example/values.csv ] && [ -z "$(find other-output -name '*~')" ]
}
check "a stored output folder is known by its list" knows_old_output

opens_old_ledger() {
    cp "$old/ledger.csv" "$tree/papers/kirillov2025/claims.csv" &&
        { echo paper,claim,value && sed '1d; s/,.*/,0/; s/^/kirillov2025,/' "$old/ledger.csv"; } >ids.csv &&
        checks_whole ids.csv
}
check "a stored ledger opens" opens_old_ledger
cp "$root/papers/kirillov2025/claims.csv" "$tree/papers/kirillov2025/claims.csv"
