#!/bin/sh
# Tests the command as a user meets it. Argument: the build folder. Most tests use the small paper
# of papers/adding-a-paper.md, built in a copy of the source by following that page.
set -u
root=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
trap 'exit 1' INT TERM
# shellcheck source=tests/end_to_end/lib.sh
. tests/end_to_end/lib.sh

# Its name holds what must never confuse make, the shell or gnuplot.
# shellcheck disable=SC2089 # the quotes are part of the name
tree="$scratch/it's \"исходник\" dir"
predprey=$tree/build/predprey
unset MAKEFLAGS MAKELEVEL MFLAGS BUILD OUT PAPER ONLY JOBS PREDPREY_HOME

# follow PAGE: creates the files that a page of the manual shows, and runs its commands.
follow() (
    cd "$tree" && awk -f tests/end_to_end/follow_manual.awk "$1" >"$scratch/steps" &&
        sh -e "$scratch/steps"
)

follow_the_manual() {
    mkdir -p "$tree/build" && cp -Rp Makefile core papers figures verification report tests "$tree" &&
        for part in flags core papers verification report tests; do
            cp -Rp "$1/$part" "$tree/build" || return 1
        done &&
        follow papers/adding-a-paper.md &&
        [ "$(cut -d, -f7 "$tree/enrichment/out/verdicts.csv" | xargs)" = "verdict reproduced close reproduced differs" ] &&
        grep -q '^example,period-wide,.*,close,' "$tree/out/verdicts.csv"
}
check "both ways of adding a paper work as the manual shows them" follow_the_manual "$1"

if [ "$failed" -eq 0 ]; then
    cd "$scratch" || exit 1
    # shellcheck source=tests/end_to_end/usage.sh
    . "$root/tests/end_to_end/usage.sh"
    # shellcheck source=tests/end_to_end/model_files.sh
    . "$root/tests/end_to_end/model_files.sh"
    # shellcheck source=tests/end_to_end/paper_folders.sh
    . "$root/tests/end_to_end/paper_folders.sh"
    # shellcheck source=tests/end_to_end/pipeline.sh
    . "$root/tests/end_to_end/pipeline.sh"
    # shellcheck source=tests/end_to_end/faults.sh
    . "$root/tests/end_to_end/faults.sh"
    # shellcheck source=tests/end_to_end/building.sh
    . "$root/tests/end_to_end/building.sh"
    # shellcheck source=tests/end_to_end/version_1.sh
    . "$root/tests/end_to_end/version_1.sh"
    # shellcheck source=tests/end_to_end/version_2.sh
    . "$root/tests/end_to_end/version_2.sh"
fi
finish end-to-end
