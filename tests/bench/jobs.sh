# shellcheck shell=sh disable=SC2034,SC2154 # bench.sh sources this file and shares its variables
# The jobs. Each first finds, untimed, the cheapest settings that reach the wanted error.

jobs='delay_trajectory smooth_trajectory return_map ring_cycle model_file delay_diagram cycle_diagram ring_scaling branch_scaling pattern_scaling orbit_diagram_scaling delay_scaling reproduce'

# tolerances FIRST LAST lists 1e-FIRST, 5e-(FIRST + 1), 2e-(FIRST + 1), ..., 1e-LAST.
tolerances() {
    awk "BEGIN { for (k = $1; k < $2; k++) print \"1e-\" k, \"5e-\" k + 1, \"2e-\" k + 1; print \"1e-\" $2 }"
}

# ours_within BOUND FUNCTION TOLERANCE... finds the first that reaches the bound, and whose two
# followers do too: an error that is small by chance may help the peer, but not us.
ours_within() {
    wanted=$1 trial=$2 passed=0
    shift 2
    for setting in "$@"; do
        "$trial" "$setting"
        if holds "$error <= $wanted"; then passed=$((passed + 1)); else passed=0; fi
        [ "$passed" -gt 1 ] || chosen=$setting chosen_error=$error
        [ "$passed" -lt 3 ] || break
    done
    setting=$chosen error=$chosen_error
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

delay_reference() { "$build/bench/delay_reference" "$@"; }

# desolve_seconds NAME=VALUE... R times the solver alone, after a run that warms it up.
desolve_seconds() {
    desolve runs=3 "$@"
    cat seconds
}

# ---- One long trajectory, which ends on the cycle of figure 24 ----

TRAJECTORY='run mondal2021/trajectory tau1=5.5 tau2=25.5 x0=1 y0=1'

# trajectory_reference T_END
trajectory_reference() {
    t_end=$1
    delay_reference 0.015625 5.5 25.5 "$t_end" 0 >rougher
    delay_reference 0.0078125 5.5 25.5 "$t_end" 0 >reference
    require_yardstick "$(distance rougher reference final_x final_y)" 1e-8
}

# Of the run $course.
trajectory_error() {
    # shellcheck disable=SC2086 # one word an argument
    quietly "$predprey" $course t_end="$t_end" tolerance="$1"
    error=$(distance printed reference final_x final_y)
}

error_of_last_row() {
    last_row final_x final_y >theirs
    error=$(distance theirs reference final_x final_y)
}

# shellcheck disable=SC2086 # one word a setting
desolve_error() {
    desolve $settings tolerance="$1"
    error_of_last_row
}

# fastest_desolve BOUND INTERPOLATIONS TOLERANCE... tries the methods for problems that are not stiff.
fastest_desolve() {
    bound=$1 interpolations=$2 least=1e9
    shift 2
    for method in lsoda adams impAdams; do
        for interpol in $interpolations; do
            settings="trans=$t_end total=$t_end method=$method interpol=$interpol mxhist=500"
            cheapest "$bound" desolve_error "$@"
            turn="desolve_seconds $settings tolerance=$setting"
            spent=$($turn)
            if holds "$error <= $bound && $spent < $least"; then
                least=$spent their_turn=$turn peer_error=$error
                peer="deSolve, compiled: $method, $setting, interpol $interpol"
            fi
        done
    done
    holds "$least < 1e9" || die "deSolve does not reach the error $bound"
}

rk4_seconds() { seconds "$build/bench/delay_reference" "$1" 5.5 25.5 "$t_end" 0; }

rk4_error() {
    delay_reference "$1" 5.5 25.5 "$t_end" 0 >theirs
    error=$(distance theirs reference final_x final_y)
}

# trajectory_race BOUND TARGET
# shellcheck disable=SC2046,SC2086 # one word an argument
trajectory_race() {
    course=$TRAJECTORY
    ours_within "$1" trajectory_error $(tolerances 4 13)
    race races "delay trajectory to t = $t_end, to $1" "$1" "$2" $course t_end="$t_end" tolerance="$setting"
}

# shellcheck disable=SC2046 # one word a tolerance
delay_trajectory() {
    desolve_build
    trajectory_reference 60000
    fastest_desolve 1e-4 '1 2' $(tolerances 6 9)
    trajectory_race 1e-4 3
    fastest_desolve 1e-8 2 $(tolerances 9 13) # Hermite's cubic needs several times the steps
    trajectory_race 1e-8 3

    cheapest 1e-4 rk4_error 0.5 0.25 0.125 # a step must divide both delays
    peer="plain RK4 loop, step $setting" peer_error=$error
    their_turn="rk4_seconds $setting"
    trajectory_race 1e-4 1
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

# ---- Long trajectories of smooth model files, each of which ends on a cycle ----

heyoka() { quietly "$HEYOKA_PYTHON" "$root/tests/bench/heyoka_peer.py" "$model" "$t_end" "$1"; }

heyoka_error() {
    heyoka "$1"
    error=$(distance printed reference final_x final_y)
}

heyoka_seconds() {
    heyoka "$1"
    value_of seconds printed
}

# estimate_ratios appends our error estimates over our true errors, at many tolerances.
# shellcheck disable=SC2086 # one word an argument
estimate_ratios() {
    for setting in $(tolerances 7 12); do
        quietly "$predprey" $course t_end="$t_end" tolerance="$setting"
        awk -F , 'NR == FNR { exact[$1] = $2; next }
            $1 ~ /^final_/ && $2 != exact[$1] { print $3 / sqrt(($2 - exact[$1]) ^ 2) }' reference printed >>ratios
    done
}

# smooth_races MODEL T_END
# shellcheck disable=SC2046,SC2086 # one word an argument
smooth_races() {
    model=$1 t_end=$2 course="run $1.ode/trajectory"
    heyoka 0
    cp printed reference
    heyoka_error 1e-16
    require_yardstick "$error" 1e-9
    for bound in 1e-4 1e-9; do
        cheapest "$bound" heyoka_error 1e-6 1e-7 1e-8 1e-9 1e-10 1e-11 1e-12 1e-13 1e-14 1e-15
        peer="heyoka $(value_of version reference), $setting" peer_error=$error their_turn="heyoka_seconds $setting"
        ours_within "$bound" trajectory_error $(tolerances 5 14)
        race races "$model: trajectory to t = $t_end, to $bound" "$bound" 0.4 $course t_end="$t_end" tolerance="$setting"
    done
    estimate_ratios
}

# shellcheck disable=SC2086 # one word an argument
smooth_trajectory() {
    if ! "${HEYOKA_PYTHON:=python3}" -c 'import heyoka' 2>/dev/null; then
        echo '    skipped: it needs heyoka.py, or micromamba to install that' >&2
        return
    fi
    printf '%s\n' "x'=x*(1-x/4-y/(1+x))" "y'=y*(x/(1+x)-0.4)" 'init x=0.7,y=0.6' >rosenzweig-macarthur.ode
    printf '%s\n' 'grazing=5*x*y/(1+2.2*x)' 'hunting=0.1*y*z/(1+2*y)' "x'=x*(1-x)-grazing" \
        "y'=grazing-hunting-0.4*y" "z'=hunting-0.01*z" 'init x=0.8,y=0.2,z=8' >hastings-powell.ode
    : >ratios
    smooth_races rosenzweig-macarthur 50000
    smooth_races hastings-powell 300000
    ratio=$(median ratios 1) least=$(sort -g ratios | sed 1q)
    limit 'smooth trajectories: estimated error over true error' \
        "median $(as_ratio "$ratio")×, least $(as_ratio "$least")×" '10× at the median, and never below 1×' \
        "$ratio <= 10 && $least >= 1" $course t_end="$t_end"
}

orbit_diagram_scaling() {
    echo 'par r=2; x(t+1)=x*exp(r*(1-x)); init x=0.5' | tr ';' '\n' >ricker.ode
    measure_scaling r=1.5:3.5:100 r=1.5:3.5:1000 run ricker.ode/attractor effort=0.1 --out diagram -j 1
    set -- run ricker.ode/attractor r=1.5:3.5:1000 effort=0.1 --out diagram -j 1
    limit 'orbit diagram of 1000 values against 100: time' \
        "$(as_time "$cpu") / $(as_time "$small_cpu") = $(as_ratio "$cpu / $small_cpu")×" 11× \
        "$cpu <= 11 * $small_cpu" "$@"
}

# ---- The same model as a model file ----

# xppaut_error STEPS_IN_A_UNIT. An odd number lets the delays allow for XPPAUT's lag; see
# verification/peers/README.md.
xppaut_error() {
    xpp mondal2021 tau1="$(calculate "5.5 - 0.5 / $1")" tau2="$(calculate "25.5 - 0.5 / $1")" \
        x=1 x0=1 y=1 y0=1 dt="$(calculate "1 / $1")" delay=26 total="$t_end" nout=$((t_end * $1))
    error_of_last_row
}

# HOME hides the user's own options.
xppaut_seconds() {
    seconds env HOME="$work" xppaut model.ode -silent
    xpp_check printed
}

our_seconds() { seconds "$predprey" "$@" -j 1; }

# against_driver JOB MOST ARGUMENT... holds a run of the model file against $their_turn.
against_driver() {
    title=$1 most=$2
    shift 2
    take_turns "$@"
    limit "$title" "$(as_time "$cpu") / $(as_time "$peer_cpu") = $(as_ratio "$cpu / $peer_cpu")×" \
        "$most×" "$cpu <= $most * $peer_cpu" "$@" -j 1
}

# shellcheck disable=SC2046,SC2086 # one word an argument
model_file() {
    cp "$root/papers/mondal2021/model/model.ode" mondal2021.ode
    from_file='run mondal2021.ode/trajectory tau1=5.5 tau2=25.5 x=1 y=1'

    trajectory_reference 6000
    cheapest 1e-4 xppaut_error 21 27 33 41 49 57 65 75 85 101 125
    peer="XPPAUT, RK4, step 1/$setting" peer_error=$error their_turn=xppaut_seconds course=$from_file
    ours_within 1e-4 trajectory_error $(tolerances 4 13)
    race races "model file: trajectory to t = $t_end, to 1e-4" 1e-4 10 $course t_end="$t_end" tolerance="$setting"

    trajectory_reference 60000
    course=$TRAJECTORY
    ours_within 1e-6 trajectory_error $(tolerances 4 13)
    their_turn="our_seconds $course t_end=$t_end tolerance=$setting" course=$from_file
    ours_within 1e-6 trajectory_error $(tolerances 4 13)
    against_driver "model file against driver: trajectory to t = $t_end, to 1e-6" 3 \
        $course t_end="$t_end" tolerance="$setting"

    their_turn='our_seconds run mondal2021/delay-thresholds'
    against_driver "model file against driver: \`branch tau2=0:50\` and \`delay-thresholds\`" 10 \
        run mondal2021.ode/branch tau1=0 tau2=0:50
}

# ---- A bifurcation diagram in tau2, at delays that all have a cycle ----

DIAGRAM='run mondal2021/bifurcation-diagram vary=2 tau1=0 low=28 high=60 delays=200 stability=0'
WINDOW=200 # longer than every period in the diagram
SAMPLED=20 # deSolve runs the middle one of each so many delays

# amplitudes DELAY STEPS_IN_IT DURATION
amplitudes() { delay_reference "$(calculate "$1 / $2")" 0 "$1" "$3" $WINDOW; }

transient_error() {
    amplitudes "$delay" 256 "$1" >theirs
    error=$(distance theirs reference x_min x_max)
}

desolve_amplitude_error() {
    # shellcheck disable=SC2086 # one word an argument
    desolve $settings tolerance="$1"
    awk -f "$peers/cycle.awk" output.dat >theirs
    error=$(distance theirs reference x_min x_max)
}

# Adds one delay's share to $simulating and $peer_error. Half of the error may go to the transient.
desolve_amplitude() {
    amplitudes "$delay" 256 30000 >rougher
    amplitudes "$delay" 512 40000 >reference
    require_yardstick "$(distance rougher reference x_min x_max)" 1e-6
    cheapest 5e-7 transient_error 1000 1250 1600 2000 2500 3200 4000 5000 6400 8000 10000 12500 \
        16000 20000 25000
    settings="tau1=0 tau2=$delay trans=$((setting - WINDOW)) total=$setting interval=0.05 mxhist=2000"
    cheapest 1e-6 desolve_amplitude_error 1e-7 3e-8 1e-8 3e-9 1e-9 3e-10 1e-10 1e-11
    # shellcheck disable=SC2086 # one word an argument
    spent=$(desolve_seconds $settings tolerance="$setting")
    simulating=$(calculate "$simulating + $SAMPLED * $spent")
    peer_error=$(calculate "$error > $peer_error ? $error : $peer_error")
}

diagram_error() {
    # shellcheck disable=SC2086 # one word an argument
    quietly "$predprey" $DIAGRAM tolerance="$1" --out diagram
    columns diagram/data/mondal2021/bifurcation-diagram-orbits.csv delay x_min x_max >ours
    error=$(largest_gap ours references)
}

delay_diagram() {
    desolve_build
    peer="deSolve, compiled, one delay in $SAMPLED timed" simulating=0 peer_error=0 index=0
    : >references
    while [ $index -lt 200 ]; do
        delay=$(calculate "28 + (60 - 28) * $index / 199")
        amplitudes "$delay" 256 30000 |
            awk -v row="$delay" '/^x_m/ { row = row " " $2 } END { print row }' >>references
        [ $((index % SAMPLED)) -ne $((SAMPLED / 2)) ] || desolve_amplitude
        index=$((index + 1))
    done
    their_turn="echo $simulating"
    # shellcheck disable=SC2046 # one word a tolerance
    ours_within 1e-6 diagram_error $(tolerances 5 9)
    # shellcheck disable=SC2086 # one word an argument
    race methods 'bifurcation diagram of 200 delays, to 1e-6' 1e-6 none $DIAGRAM tolerance="$setting"
}

# ---- Families of cycles without delays ----

# AUTO's time is that of two runs: to the Hopf point, and along the cycles.
auto_family_seconds() {
    auto_constants food_chain.hopf "$family, IID=0"
    to_hopf=$(seconds ./food_chain.exe)
    auto_constants food_chain.cycles "$family, $family_end, IID=0, IIS=0, DSMAX=2, $1"
    along=$(seconds ./food_chain.exe)
    calculate "$to_hopf + $along"
}

auto_family() {
    auto_family_seconds "$1" >/dev/null
    awk -f "$peers/auto/cycle_points.awk" fort.7
}

# A family on which AUTO misses a point, or finds one too many, has no error that could do.
# shellcheck disable=SC2086 # one word a key
auto_family_error() {
    auto_family "$family_tolerances, NTST=${1%x*}, NCOL=${1#*x}" >theirs
    error=1
    [ "$(cut -d ' ' -f 1 theirs)" != "$(cut -d ' ' -f 1 reference)" ] ||
        error=$(distance theirs reference $family_keys parameter)
}

# family_reference INTERVALS MORE_INTERVALS
family_reference() {
    auto_family "EPSL=1e-10, EPSU=1e-10, EPSS=1e-9, NCOL=5, NTST=$1" >rougher
    auto_family "EPSL=1e-10, EPSU=1e-10, EPSS=1e-9, NCOL=5, NTST=$2" >reference
}

# family_race TITLE BOUND MODEL RANGE MESH...; a mesh is INTERVALSxDEGREE.
# shellcheck disable=SC2086 # one word a key
family_race() {
    title=$1 bound=$2 diagram="run $peers/auto/$3.ode/diagram $4"
    shift 4
    require_yardstick "$(distance rougher reference $family_keys)" "$bound"
    newton=$(calculate "$bound / 10")
    family_tolerances="EPSL=$newton, EPSU=$newton, EPSS=$(calculate "10 * $bound")"
    cheapest "$bound" auto_family_error "$@"
    peer="AUTO-07p, ${setting%x*} intervals of degree ${setting#*x}" peer_error=$error
    their_mesh="$family_tolerances, NTST=${setting%x*}, NCOL=${setting#*x}"
    their_turn=chosen_family_seconds

    quietly "$predprey" $diagram --out family
    cat family/data/*/diagram*-ends.csv | columns - period | sed 's/^/period /' >>printed
    error=$(distance printed reference $family_keys)
    race races "$title, to $bound" "$bound" 2 $diagram
}

chosen_family_seconds() { auto_family_seconds "$their_mesh"; }

cycle_diagram() {
    auto_build food_chain
    family='NDIM=3' family_end="UZSTOP={'b1':3}"
    family_keys="$(seq -f doubling%g 5) $(seq -f cycle_fold%g 4)"
    family_reference 50 70
    for bound in 1e-6 1e-7; do
        family_race "\`diagram\` of Hastings and Powell's chain" $bound food_chain b1=2:3 \
            20x4 25x4 15x6 22x5 30x4 26x5 35x4 18x6 30x5 40x4 22x6 35x5 50x4 26x6 40x5 50x5
    done
    family="NDIM=2, ICP=['k', 'PERIOD']" family_end="UZSTOP={'k':2}" family_keys=period
    family_reference 150 200
    family_race "\`diagram\` of Rosenzweig and MacArthur's model" 1e-5 enrichment k=0.4:2 \
        20x4 15x6 30x4 25x5 20x6 40x4 30x5 25x6 50x4 40x5 30x6 70x4 50x5 40x6 100x4 70x5
}

# ---- A cycle of the ring with its multipliers ----

RING='run epifanov2016/cycle l2=1.1 kappa=0.5'
LEAN='NMX=2, IID=0, IIS=0' # one step; no diagnostics; no tangent in the output

# in_our_keys PERIOD CROSS TRIVIAL renames AUTO's columns.
in_our_keys() { sed "s/^$1 /period /; s/^$2 /cross /; s/^$3 /trivial /; s/^third /amplitude /" point; }

# AUTO converges on a rough mesh first, which is quicker for it than one run on the final mesh.
auto_rough() { auto_constants "$auto_job" "$LEAN, NTST=$rough, ISP=0, EPSL=1e-3, EPSU=1e-3"; }

auto_final() {
    cp rough_orbit fort.8
    auto_constants "$auto_job" "$LEAN, dat='', IRS=2, PAR={}, NTST=$1, EPSL=1e-6, EPSU=1e-6"
}

auto_seconds() {
    auto_rough
    converging=$(seconds ./epifanov2016.exe)
    auto_final "$1"
    correcting=$(seconds ./epifanov2016.exe)
    calculate "$converging + $correcting"
}

# shellcheck disable=SC2086 # one word a column
auto_error() {
    auto_final "$1"
    ./epifanov2016.exe >auto.log 2>&1 </dev/null || :
    auto_last_point EP >point
    in_our_keys $auto_columns >theirs
    error=$(distance theirs reference period trivial cross amplitude)
}

ring_error() {
    # shellcheck disable=SC2086 # one word an argument
    quietly "$predprey" $member tolerance="$1"
    error=$(distance printed reference period trivial cross amplitude)
}

# ring_race NAME K3 THETA AUTO_RUN AUTO_COLUMNS ROUGH_INTERVALS
# shellcheck disable=SC2046,SC2086 # one word an argument or a column
ring_race() {
    member="$RING N=24 k3=$2 theta=$3" auto_job=epifanov2016.$4 auto_columns=$5 rough=$6
    ring_start 24 1.1 "$3"
    auto "$auto_job" EP NTST=30 >point
    in_our_keys $auto_columns >rougher
    auto "$auto_job" EP NTST=60 >point
    in_our_keys $auto_columns >reference
    require_yardstick "$(distance rougher reference period trivial cross amplitude)" 1e-6

    auto_rough
    ./epifanov2016.exe >auto.log 2>&1 </dev/null || :
    auto_last_point EP >point
    cp fort.8 rough_orbit
    cheapest 1e-6 auto_error 6 7 8 9 10 11 12 13 14 15 16 18 20 24 30
    peer="AUTO-07p, $setting intervals" peer_error=$error their_turn="auto_seconds $setting"

    ours_within 1e-6 ring_error $(tolerances 3 8)
    race races "ring cycle $1, N = 24, to 1e-6" 1e-6 30 $member tolerance="$setting"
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

# ---- A branch of equilibria through its Hopf point, on a line of patches ----

# patches COUNT writes a model of twice as many variables.
patches() {
    inner="[2..$(($1 - 1))]"
    printf '%s\n' 'par k=2' 'f(u,v)=u*(1-u/k)-u*v/(1+u)' 'g(u,v)=u*v/(1+u)-v/2' \
        "u1'=f(u1,v1)+u2-u1" "u$inner'=f(u[j],v[j])+u[j-1]-2*u[j]+u[j+1]" \
        "u$1'=f(u$1,v$1)+u$(($1 - 1))-u$1" \
        "v1'=g(u1,v1)+(v2-v1)/2" "v$inner'=g(u[j],v[j])+(v[j-1]-2*v[j]+v[j+1])/2" \
        "v$1'=g(u$1,v$1)+(v$(($1 - 1))-v$1)/2" \
        "init u[1..$1]=1.1" "init v[1..$1]=1.2" >"patches$1.ode"
}

# The released command is so slow here that it runs only once.
branch_scaling() {
    patches 25
    patches 50
    set -- run patches50.ode/branch k=2:3.02
    their_turn='our_seconds run patches25.ode/branch k=2:3.02'
    against_driver "\`branch\` on 100 variables against 50: time" 8 "$@"
    [ -n "${RELEASED:-}" ] || return 0
    released_cpu=$(seconds "$RELEASED" "$@" -j 1)
    limit "\`branch\` on 100 variables against release 1.1.0: time" \
        "$(as_time "$cpu") / $(as_time "$released_cpu") = 1/$(as_ratio "$released_cpu / $cpu")" 1/20 \
        "20 * $cpu <= $released_cpu" "$@" -j 1
}

# ---- A Turing pattern of the Brusselator, on five wavelengths and on fifty ----

pattern_scaling() {
    printf '%s\n' "u'=2-5*u+u^2*v+lap(u)" "v'=4*u-u^2*v+8*lap(v)" >brusselator.ode
    measure_scaling length=35 length=350 run brusselator.ode/pattern t_end=200 -j 1
    set -- run brusselator.ode/pattern t_end=200 length=350 -j 1
    limit 'pattern on ten times the length: time' \
        "$(as_time "$cpu") / $(as_time "$small_cpu") = $(as_ratio "$cpu / $small_cpu")×" 20× \
        "$cpu <= 20 * $small_cpu" "$@"
}

# ---- The return map of the hybrid model, below its jump ----

MAP='run kirillov2025/return-map c=0.52 x_low=0.3 x_high=5.1 points=1000'

cvode_map() { "$@" 0.52 0.3 5.1 1000; }

cvode_seconds() { cvode_map seconds "$cvode" "$1"; }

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

# shellcheck disable=SC2046,SC2086 # one word an argument
return_map() {
    cvode=$build/bench/cvode
    cvode_map "$cvode" 1e-14 >rougher
    cvode_map "$cvode" 1e-15 >reference
    require_yardstick "$(largest_gap rougher reference)" 1e-10
    cheapest 1e-10 cvode_error 1e-11 3e-12 1e-12 5e-13 3e-13 2e-13 1e-13 5e-14
    peer="CVODE, \`-O2\`, Adams at $setting" peer_error=$error their_turn="cvode_seconds $setting"

    ours_within 1e-10 map_error $(tolerances 8 13)
    race races 'hybrid return map at 1000 points, to 1e-10' 1e-10 6 $MAP tolerance="$setting"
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
