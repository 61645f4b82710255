# shellcheck shell=sh disable=SC2034,SC2154 # bench.sh sources this file and shares its variables
# The jobs. Each first finds, untimed, the cheapest settings that reach the wanted error.

jobs='delay_trajectory delay_diagram ring_cycle return_map ring_scaling delay_scaling reproduce'

# ours_within BOUND FUNCTION TOLERANCE... finds the first that is as exact as the bound and the peer.
ours_within() {
    needed=$(calculate "$peer_error < $1 ? $peer_error : $1")
    shift
    cheapest "$needed" "$@"
}

# require_yardstick DISTANCE BOUND: two refinements of a reference must agree well within the bound.
require_yardstick() {
    holds "$1 <= $2 / 4" || die "the reference is uncertain by $1, too much for measuring $2"
}

# largest_gap FILE FILE compares two tables whose first column is the same.
largest_gap() {
    paste "$1" "$2" | awk '{
        half = NF / 2
        if (NF % 2 || ($1 - $(half + 1)) ^ 2 > 1e-18) broken = 1
        for (i = 2; i <= half; i++) if (($i - $(half + i)) ^ 2 > worst) worst = ($i - $(half + i)) ^ 2
    } END { print sqrt(worst); exit broken || !NR }' || die "the rows of $1 and $2 do not match"
}

# columns FILE NAME... prints those columns of one of our tables.
columns() {
    table=$1
    shift
    awk -F , -v names="$*" '
        NR == 1 { for (i = 1; i <= NF; i++) place[$i] = i; count = split(names, name, " "); next }
        { for (i = 1; i <= count; i++) printf "%s%s", $place[name[i]], i < count ? " " : "\n" }' "$table"
}

# HOME hides the user's own options.
measure_xppaut() {
    measure env HOME="$work" xppaut model.ode -silent
    xpp_check printed
}

delay_reference() { "$build/bench/delay_reference" "$@"; }

# ---- One long trajectory, which ends on the cycle of figure 24 ----

TRAJECTORY='run mondal2021/trajectory tau1=5.5 tau2=25.5 x0=1 y0=1'

trajectory_error() {
    # shellcheck disable=SC2086 # one word an argument
    quietly "$predprey" $TRAJECTORY t_end=60000 tolerance="$1"
    error=$(distance printed reference final_x final_y)
}

# shellcheck disable=SC2086 # one word an argument
delay_trajectory() {
    delay_reference 0.0625 5.5 25.5 60000 0 >rougher
    delay_reference 0.03125 5.5 25.5 60000 0 >reference
    require_yardstick "$(distance rougher reference final_x final_y)" 1e-4

    xpp_model mondal2021 tau1=5.5 tau2=25.5 x=1 x0=1 y=1 y0=1 dt=0.05 total=60000 nout=1200000
    measure_xppaut
    xpp_last_row final_x final_y >theirs
    peer='XPPAUT, RK4, step 0.05' peer_cpu=$cpu
    peer_error=$(distance theirs reference final_x final_y)

    ours_within 1e-4 trajectory_error 1e-4 1e-5 1e-6 1e-7 1e-8 1e-9
    race 'delay trajectory to t = 60000, to 1e-4' 1e-4 30 $TRAJECTORY t_end=60000 tolerance="$setting"
}

# shellcheck disable=SC2086 # one word an argument
delay_scaling() {
    measure_scaling t_end=60000 t_end=600000 $TRAJECTORY -j 1
    set -- $TRAJECTORY t_end=600000 -j 1
    limit 'delay trajectory ten times as long: time' \
        "$(as_time "$cpu") / $(as_time "$small_cpu") = $(as_ratio "$cpu / $small_cpu")×" 11× \
        "$cpu <= 11 * $small_cpu" "$@"
    limit 'delay trajectory ten times as long: memory' \
        "$(as_ratio "$peak") MB / $(as_ratio "$small_peak") MB = $(as_ratio "$peak / $small_peak")×" \
        'the same, within 10%' "$peak <= 1.1 * $small_peak" "$@"
}

# ---- A bifurcation diagram in tau2, at delays that all have a cycle ----

DIAGRAM='run mondal2021/bifurcation-diagram vary=2 tau1=0 low=28 high=60 delays=200 stability=0'
WINDOW=200 # longer than every period in the diagram
SAMPLED=20 # XPPAUT runs the middle one of each so many delays

# amplitudes DELAY STEPS_IN_IT DURATION
amplitudes() { delay_reference "$(calculate "$1 / $2")" 0 "$1" "$3" $WINDOW; }

transient_error() {
    amplitudes "$delay" 256 "$1" >theirs
    error=$(distance theirs reference x_min x_max)
}

# XPPAUT lengthens a delay by half a step. Allowing for that makes it a method of second order.
xppaut_amplitude_error() {
    dt=$(calculate "$delay / ($1 + 0.5)")
    xpp mondal2021 tau1=0 tau2="$(calculate "$1 * $dt")" x=1 x0=1 y=1 y0=1 dt="$dt" nout=1 \
        trans=$((duration - WINDOW)) total="$duration" maxstor="$(calculate "int($WINDOW / $dt) + 9")"
    awk -f "$peers/xppaut/cycle.awk" output.dat >theirs
    error=$(distance theirs reference x_min x_max)
}

# Adds one delay's share to $peer_cpu and $peer_error. Half of the error may go to the transient.
xppaut_amplitude() {
    amplitudes "$delay" 256 30000 >rougher
    amplitudes "$delay" 512 40000 >reference
    require_yardstick "$(distance rougher reference x_min x_max)" 1e-6
    cheapest 5e-7 transient_error 1000 1250 1600 2000 2500 3200 4000 5000 6400 8000 10000 12500 \
        16000 20000 25000
    duration=$setting
    cheapest 1e-6 xppaut_amplitude_error 400 500 640 800 1000 1250 1600 2000 2500 3200 4000 5000
    measure_xppaut
    peer_cpu=$(calculate "$peer_cpu + $SAMPLED * $cpu")
    peer_error=$(calculate "$error > $peer_error ? $error : $peer_error")
}

diagram_error() {
    # shellcheck disable=SC2086 # one word an argument
    quietly "$predprey" $DIAGRAM tolerance="$1" --out diagram
    columns diagram/data/mondal2021/bifurcation-diagram-orbits.csv delay x_min x_max >ours
    error=$(largest_gap ours references)
}

delay_diagram() {
    peer="XPPAUT, RK4, one delay in $SAMPLED timed" peer_cpu=0 peer_error=0 index=0
    : >references
    while [ $index -lt 200 ]; do
        delay=$(calculate "28 + (60 - 28) * $index / 199")
        amplitudes "$delay" 256 30000 |
            awk -v row="$delay" '/^x_m/ { row = row " " $2 } END { print row }' >>references
        [ $((index % SAMPLED)) -ne $((SAMPLED / 2)) ] || xppaut_amplitude
        index=$((index + 1))
    done
    ours_within 1e-6 diagram_error 1e-5 1e-6 1e-7 1e-8 1e-9
    # shellcheck disable=SC2086 # one word an argument
    race 'bifurcation diagram of 200 delays, to 1e-6' 1e-6 300 $DIAGRAM tolerance="$setting"
}

# ---- A cycle of the ring with its multipliers ----

RING='run epifanov2016/cycle l2=1.1 kappa=0.5'
LEAN='NMX=2, IID=0, IIS=0' # one step; no diagnostics; no tangent in the output

# in_our_keys PERIOD CROSS TRIVIAL renames AUTO's columns.
in_our_keys() { sed "s/^$1 /period /; s/^$2 /cross /; s/^$3 /trivial /; s/^third /amplitude /" point; }

# shellcheck disable=SC2086 # one word a column
auto_error() {
    cp rough_orbit fort.8
    auto "$auto_job" EP "$LEAN, dat='', IRS=2, PAR={}, NTST=$1, EPSL=1e-6, EPSU=1e-6" >point
    in_our_keys $auto_columns >theirs
    error=$(distance theirs reference period trivial cross amplitude)
}

ring_error() {
    # shellcheck disable=SC2086 # one word an argument
    quietly "$predprey" $member tolerance="$1"
    error=$(distance printed reference period trivial cross amplitude)
}

# ring_race NAME K3 THETA AUTO_RUN AUTO_COLUMNS ROUGH_INTERVALS
# AUTO converges on a rough mesh first, which is quicker for it than one run on the final mesh.
# shellcheck disable=SC2086 # one word an argument or a column
ring_race() {
    member="$RING N=24 k3=$2 theta=$3" auto_job=epifanov2016.$4 auto_columns=$5
    ring_start 24 1.1 "$3"
    auto "$auto_job" EP NTST=30 >point
    in_our_keys $auto_columns >rougher
    auto "$auto_job" EP NTST=60 >point
    in_our_keys $auto_columns >reference
    require_yardstick "$(distance rougher reference period trivial cross amplitude)" 1e-6

    auto_constants "$auto_job" "$LEAN, NTST=$6, ISP=0, EPSL=1e-3, EPSU=1e-3"
    measure ./epifanov2016.exe
    auto_last_point EP >point
    cp fort.8 rough_orbit
    peer=AUTO-07p peer_cpu=$cpu
    cheapest 1e-6 auto_error 10 12 14 16 20 24 30
    measure ./epifanov2016.exe
    peer_cpu=$(calculate "$peer_cpu + $cpu") peer_error=$error

    ours_within 1e-6 ring_error 1e-3 3e-4 1e-4 3e-5 1e-5 3e-6 1e-6 1e-7 1e-8
    race "ring cycle $1, N = 24, to 1e-6" 1e-6 20 $member tolerance="$setting"
}

ring_cycle() {
    auto_build epifanov2016
    ring_race A 0.12 0 cycle 'PERIOD second first' 5
    ring_race 'at θ = 0.5' 0.24 0.5 family 'clock first second' 6
}

# shellcheck disable=SC2086 # one word an argument
ring_scaling() {
    measure_scaling N=24 N=240 $RING k3=0.24 theta=0.5 -j 1
    set -- $RING k3=0.24 theta=0.5 N=240 -j 1
    limit 'ring cycle at N = 240 against N = 24: time' \
        "$(as_time "$cpu") / $(as_time "$small_cpu") = $(as_ratio "$cpu / $small_cpu")×" 20× \
        "$cpu <= 20 * $small_cpu" "$@"
    limit 'ring cycle at N = 240 against N = 24: memory' \
        "$(as_ratio "$peak") MB / $(as_ratio "$small_peak") MB = $(as_ratio "$peak / $small_peak")×" \
        10× "$peak <= 10 * $small_peak" "$@"
}

# ---- The return map of the hybrid model, below its jump ----

MAP='run kirillov2025/return-map c=0.52 x_low=0.3 x_high=5.1 points=1000'

cvode_map() { "$@" 0.52 0.3 5.1 1000; }

map_error() {
    # shellcheck disable=SC2086 # one word an argument
    quietly "$predprey" $MAP tolerance="$1" --out map
    columns map/data/kirillov2025/return-map-map.csv x next >ours
    error=$(largest_gap ours reference)
}

cvode_error() {
    cvode_map "$cvode" "$1" >theirs
    error=$(largest_gap theirs reference)
}

# shellcheck disable=SC2086 # one word an argument
return_map() {
    cvode=$build/cvode-kirillov2025
    cvode_map "$cvode" 1e-14 >rougher
    cvode_map "$cvode" 1e-15 >reference
    require_yardstick "$(largest_gap rougher reference)" 1e-10
    cheapest 1e-10 cvode_error 1e-11 3e-12 1e-12 5e-13 3e-13 2e-13 1e-13 5e-14
    cvode_map measure "$cvode" "$setting"
    peer='CVODE, Adams' peer_cpu=$cpu peer_error=$error

    ours_within 1e-10 map_error 1e-8 1e-9 1e-10 1e-11 1e-12 1e-13
    race 'hybrid return map at 1000 points, to 1e-10' 1e-10 3 $MAP tolerance="$setting"
}

# ---- The whole reproduction, on two cores ----

reproduce() {
    : >timings
    : >stages
    while [ "$(wc -l <timings)" -lt "$runs" ]; do
        quietly "$build/bench/stopwatch" timings "${MAKE:-make}" -C "$root" reproduce PAPER= JOBS=2 \
            OUT="$work/report"
        awk -F , '{ cpu[$1] = $3 } END { print cpu["compute"], cpu["gnuplot"] + cpu["pandoc"] }' \
            report/timings.txt >>stages
    done
    wall=$(median timings 2) computing=$(median stages 1) drawing=$(median stages 2)
    set -- reproduce --out report -j 2
    limit "computing in \`make reproduce\`" "$(as_time "$computing")" \
        "gnuplot and pandoc: $(as_time "$drawing")" "$computing <= $drawing" verify
    limit "\`make reproduce\` on two cores: wall time" "$(as_time "$wall")" '20 s' "$wall < 20" "$@"

    : >timings
    quietly "$build/bench/stopwatch" --own-memory timings "$predprey" "$@"
    peak=$(median timings 3)
    limit "\`make reproduce\` on two cores: our process's memory" "$(as_ratio "$peak") MB" '300 MB' \
        "$peak < 300" "$@"
}
