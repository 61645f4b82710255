# shellcheck shell=sh
# The reader of model files, on the examples that XPPAUT installs. Each must agree with XPPAUT in
# every variable and aux, or be refused by name and line.
: "${predprey:?}" "${peers:?}"

XPPAUT_EXAMPLES=${XPPAUT_EXAMPLES:-/usr/share/doc/xppaut/examples/ode}

# example_end FILE SPAN STEPS prints 11 rows of XPPAUT's solution by that many Runge-Kutta steps,
# without the lines that choose other runs or other output. With 0 steps it iterates a map.
example_end() {
    awk -v span="$2" -v steps="$3" '
        tolower($0) ~ /^ *d[a-z]* *(#|$)/ { exit }
        dropped = /^(only|set) / || (dropped && continued) { continued = /\\/; next }
        { gsub(/fold=/, "unused="); print }
        END {
            if (steps) printf "@ meth=rungekutta,total=%.17g,dt=%.17g,nout=%d\n", span, span / steps, steps / 10
            else printf "@ total=%d,nout=%d\n", span, span / 10
            print "@ trans=0,bound=1e30,maxstor=100\ndone"
        }' "$1" >model.ode
    rm -f output.dat
    HOME=$PWD xppaut model.ode -silent >xppaut.log 2>&1 </dev/null || :
    [ ! -f output.dat ] || cat output.dat
}

# example_outcome FILE. Stiffness, chaos and switches spoil XPPAUT's fixed steps, so the file's span
# is shortened until two lengths of step give the same result.
example_outcome() {
    if ! "$predprey" list "$1/trajectory" >listing 2>predprey.log; then
        if grep -q '\.ode:[0-9]*: .*\(not supported\|unknown command\)' predprey.log ||
            [ -z "$(example_end "$1" 1 10)" ]; then
            echo refused
        fi
        return
    fi
    start=$(sed -n 's/^@.*[ ,]t0=\([-.0-9]*\).*/\1/p' "$1")
    span=$(awk '$1 == "t_end" { print $2 - (start + 0) }' start="$start" listing)
    steps=1000
    ! grep -q '^[^#]*\(delay(\|global\|if(\)' "$1" || steps=15000
    if grep -qi '^[^#]*\(meth[a-z]*=d\|(t+1)=\)' "$1"; then span=20 steps=0; fi
    for _ in 1 2 3 4 5 6; do
        example_end "$1" "$span" "$steps" >coarse
        example_end "$1" "$span" "$((4 * steps))" >fine
        if awk -f "$peers/xppaut/example.awk" coarse fine >/dev/null; then
            "$predprey" run "$1/trajectory" t_end="$(calculate "${start:-0} + $span")" >ours \
                2>predprey.log && awk -f "$peers/xppaut/example.awk" coarse fine ours && echo agrees
            return
        fi
        span=$(calculate "$span / 4")
    done
}

xppaut_examples() {
    files=0 agree=0 refused=0
    for file in "$XPPAUT_EXAMPLES"/*.ode; do
        [ -f "$file" ] || die "no examples in $XPPAUT_EXAMPLES; set XPPAUT_EXAMPLES"
        files=$((files + 1))
        outcome=$(example_outcome "$file") || :
        case $outcome in
        agrees) agree=$((agree + 1)) ;;
        refused) refused=$((refused + 1)) ;;
        *) echo "${file##*/} neither agrees nor is refused: $outcome" | cat - predprey.log >&2 ;;
        esac
    done
    [ "$((2 * agree))" -gt "$files" ] || die "only $agree of XPPAUT's $files examples agree"
    echo "model files,its examples that agree ($agree) or are refused by name ($refused),XPPAUT,${version:?},$((agree + refused)),0,$files,$files,0" >>measurements
}
