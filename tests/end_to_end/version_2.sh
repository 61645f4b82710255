# shellcheck shell=sh
# What users wrote for version 1.1, or stored from it.
: "${predprey:?}" "${tree:?}" "${root:?}"

second=$root/tests/version-2

# Nothing drifts, the verdicts stay, and the old output is known for the command's own.
holds_recorded_folder() {
    cp -R "$second/output" second-output && "$predprey" reproduce "$second/recorded" --out second-output &&
        [ -z "$(find second-output -name '*~')" ] &&
        [ "$(cut -d, -f1-4,7,9-11 "$second/output/verdicts.csv")" = "$(cut -d, -f1-4,7,9-11 second-output/verdicts.csv)" ] &&
        grep -q 'the period 14.86, and not 17.3' second-output/report.html && grep -q 'erratum-recorded-cycle' second-output/report.html
}
check "a recorded folder of version 1.1 keeps its values, verdicts and errata" holds_recorded_folder

records_unchanged() { cp -R "$second/recorded" again && "$predprey" record again && cmp "$second/recorded/claims.csv" again/claims.csv; }
check "and recording it again changes nothing" records_unchanged

# Every old key is there, and its value within the two errors.
keeps_model_values() {
    "$predprey" run "$second/switching.ode/cycle" x=2.3 y=0.657 >now.csv &&
        awk -F, 'NR == FNR { value[$1] = $2; error[$1] = $3; next }
                 FNR > 1 && (!($1 in value) || ($2 - value[$1]) ^ 2 > ($3 + error[$1] + 1e-9) ^ 2) { print; bad = 1 }
                 END { exit bad }' now.csv "$second/switching-cycle.csv"
}
check "a model file of version 1.1 keeps its keys and values" keeps_model_values

takes_whole() { "$predprey" check "$1" >checked.csv && [ "$(wc -l <checked.csv)" -eq "$(wc -l <"$1")" ]; }
check "every claim and finding of version 1.1 is taken by check" takes_whole "$second/values.csv"

opens_weighed_ledger() {
    mkdir second-home && cp -R "$tree/papers" "$tree/figures" "$tree/report" second-home &&
        cp "$second/ledger.csv" second-home/papers/kirillov2025/claims.csv &&
        grep -e '^paper,' -e '^kirillov2025,' "$second/values.csv" >ids.csv &&
        (PREDPREY_HOME=./second-home && export PREDPREY_HOME && takes_whole ids.csv)
}
check "a stored ledger with weights opens" opens_weighed_ledger
