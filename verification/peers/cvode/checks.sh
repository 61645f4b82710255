# shellcheck shell=sh disable=SC2154 # crosscheck.sh sources this file and sets its variables
# What CVODE recomputes: the switches of the hybrid lap, and the orbit that closes.

checks="$checks cvode_lap cvode_closed_orbit"

use_cvode() {
    "$cvode" 1e-6 0.5 3.5 >about_cvode
    cvode_version=$(value_of version about_cvode)
    peer "SUNDIALS CVODE" "$cvode_version" 2.3e-16
}

# cvode_from C X0. Near rounding error CVODE's error falls unevenly, so the tolerances lie far apart.
cvode_from() { "$cvode" "1e-$((10 + 2 * refinement))" "$@"; }

cvode_lap() {
    ours kirillov2025/periodic-orbit c=0.52 x0=3.5
    theirs cvode_from 0.52 3.5
    compare "time of M1" m1_t
    compare "time of M2" m2_t
    compare "time of M4 (c = 0.52)" m4_t
    compare "M4: prey (c = 0.52)" m4_x
}

# cvode_arrival C X0
cvode_arrival() {
    cvode_from "$@" >lap
    value_of m4_x lap
}

# The secant method in c, from the paper's two values; then a central difference of the return map.
cvode_closing() {
    c_old=0.5 c=0.52
    x_old=$(cvode_arrival "$c_old" 3.5)
    for _ in 1 2 3 4; do
        x=$(cvode_arrival "$c" 3.5)
        c_next=$(calculate "$x == $x_old ? $c : $c - ($x - 3.5) * ($c - $c_old) / ($x - $x_old)")
        c_old=$c x_old=$x c=$c_next
    done
    cvode_from "$c" 3.5
    nudge=$(calculate "0.0004 / $refinement")
    above=$(cvode_arrival "$c" "$(calculate "3.5 + $nudge")")
    below=$(cvode_arrival "$c" "$(calculate "3.5 - $nudge")")
    echo "closing_c $c"
    echo "multiplier $(calculate "($above - $below) / (2 * $nudge)")"
}

cvode_closed_orbit() {
    ours kirillov2025/periodic-orbit x0=3.5
    theirs cvode_closing
    compare "c that closes the orbit" closing_c
    compare "period of the closed orbit" period m4_t
    compare "multiplier of the closed orbit" multiplier
}
