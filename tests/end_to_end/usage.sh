# shellcheck shell=sh
# The command line: list, run, sweeps, check, and what they refuse.
: "${predprey:?}"

check "--help" ends 0 "predprey reproduce" "$predprey" --help
check "--version" ends 0 "predprey 1." "$predprey" --version
check "no command" ends 2 "Usage:" "$predprey"
check "list names the experiments" ends 0 "mondal2021/delay-thresholds" "$predprey" list
check "list gives the ranges" ends 0 "0.1 to 50" "$predprey" list example/orbit
check "run prints its header" ends 0 "key,value,error" "$predprey" run example/orbit

check "a mistyped command" ends 2 "did you mean 'reproduce'" "$predprey" reprodcue
check "a mistyped option" ends 2 "did you mean '--out'" "$predprey" reproduce --otu x
check "a mistyped paper" ends 2 "did you mean 'example'" "$predprey" reproduce exampel
check "a mistyped experiment" ends 2 "did you mean 'example/orbit'" "$predprey" run example/orbti
check "an experiment without its paper" ends 2 "did you mean 'example/orbit'" "$predprey" run orbit
check "a mistyped parameter" ends 2 "did you mean 'x0'" "$predprey" run example/orbit xo=1
for value in abc "" nan inf 1e999 0x10 1.2.3 "1 2"; do
    check "a=$value is no number" ends 2 "parameter a: '$value' is not" "$predprey" run example/orbit "a=$value"
done
check "a value out of range" ends 2 "a=11 is outside its range" "$predprey" run example/orbit a=11
check "a parameter given twice" ends 2 "a is given twice" "$predprey" run example/orbit a=1 a=2
check "no jobs" ends 2 "-j 0" "$predprey" reproduce -j 0
check "--out without a folder" ends 2 "--out needs a value" "$predprey" reproduce --out
check "no answer at all" ends 1 "predprey: no answer: example/orbit: no orbit" "$predprey" run example/orbit x0=0.2

same_output() { [ "$("$predprey" run example/orbit "$1")" = "$(env "$3" "$predprey" run example/orbit "$2")" ]; }
check "a decimal comma" same_output a=1.25 a=1,25 LANG=C
check "a Russian locale" same_output a=1.25 a=1.25 LC_ALL=ru_RU.UTF-8

sweeps() {
    "$predprey" run example/orbit x0=0.5:1.1:4 --out swept >sweep.csv &&
        grep '^0.5,,.*,no answer,no orbit' sweep.csv && [ "$(grep -c ',ok,$' sweep.csv)" -eq 2 ] &&
        grep -F "0.9,$("$predprey" run example/orbit x0=0.9 | sed -n 's/^period,//p')," sweep.csv &&
        cmp sweep.csv swept/data/example/orbit-sweep-x0.csv &&
        grep -q '</svg>' swept/figures/example/orbit-sweep-x0.svg
}
check "a sweep marks the points without an answer, and goes on" sweeps
replaces_report() {
    "$predprey" reproduce example --out shared && ends 0 "of the report's files" "$predprey" run example/orbit x0=2 --out shared &&
        "$predprey" run example/orbit x0=0.5:1.1:4 --out shared 2>again.log && lacks warning again.log
}
check "a run warns when it replaces a file of the report" replaces_report

# script(1) of util-linux lends a terminal. A gnuplot that dawdles makes the work long.
shows_progress() (
    mkdir -p slow && printf '#!/bin/sh\nsleep 3; exec "%s" "$@"\n' "$(command -v gnuplot)" >slow/gnuplot && chmod +x slow/gnuplot
    export PATH="$PWD/slow:$PATH"
    "$predprey" run example/orbit a=1:2:3 --out unwatched 2>unwatched.log &
    # shellcheck disable=SC2016 # the inner shell expands it
    env watched="$predprey" script -qec '"$watched" run example/orbit a=1:2:3 --out watched' watched.log </dev/null &&
        grep 'working for 2 s; point . of 3' watched.log && wait $! && lacks working unwatched.log
)
if script --version 2>/dev/null | grep -q util-linux; then
    check "long work shows its progress, but only on a terminal" shows_progress
fi
check "a sweep too long" ends 2 "a=1:2:10001" "$predprey" run example/orbit a=1:2:10001
check "a sweep out of range" ends 2 "a=20 is outside" "$predprey" run example/orbit a=1:20:3
check "two sweeps" ends 2 "not both a and m" "$predprey" run example/orbit a=1:2:3 m=1:2:3

writes_figure() {
    "$predprey" run example/orbit x0=2 --out single && [ -s single/data/example/orbit-curve.csv ] &&
        grep -q '</svg>' single/figures/example/fig01.svg
}
check "run --out writes the tables and figures" writes_figure

checks_filled_template() {
    "$predprey" check --template >form.csv && edit form.csv '/^example,period-wide,/s/$/"7,563"/' &&
        ends 0 "example,period-wide,7.563,7.5,close,7.56277076375,reproduced" "$predprey" check form.csv
}
check "check reads a filled template" checks_filled_template
template_to_output() { "$predprey" check --template - | grep -q '^example,period-wide,' && [ ! -e ./- ]; }
check "a template named - is printed" template_to_output
"$predprey" run example/orbit:wide >run.csv
check "check reads what run prints" ends 0 "1 value checked" "$predprey" check run.csv example/orbit:wide
check "and asks which run it was" ends 2 "check FILE PAPER/EXPERIMENT" "$predprey" check run.csv
check "the template replaces no file" ends 2 "exists already" "$predprey" check --template form.csv
check "check of a missing file" ends 2 "cannot read nothing.csv" "$predprey" check nothing.csv
check "check of an endless file" ends 2 "over the limit" "$predprey" check /dev/zero
