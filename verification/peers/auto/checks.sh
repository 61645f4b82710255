# shellcheck shell=sh disable=SC2154 # crosscheck.sh sources this file and sets its variables
# What AUTO-07p recomputes: Hopf points, periods and multipliers of the ring and of the food chain.

checks="$checks auto_ring_hopf auto_ring_cycles auto_food_chain auto_demos auto_families"

# It prints eleven digits, but takes some derivatives by differences, which leave about nine.
use_auto() {
    auto_release=$(auto_version)
    peer AUTO-07p "$auto_release" 1e-9
}

# refined PAPER.RUN TYPE INTERVALS LINE... runs AUTO with the mesh and tolerances of $refinement.
refined() {
    run=$1 type=$2 intervals=$(($3 * refinement))
    newton=1e-$((6 + 2 * refinement)) location=1e-$((4 + 2 * refinement))
    shift 3
    auto "$run" "$type" "NTST=$intervals, EPSL=$newton, EPSU=$newton, EPSS=$location" "$@"
}

prefixed() { sed "s/^/$1_/" point; }

# ---- Epifanov and Tsybulin (2016), on 24 nodes ----

# The start of the equations file has v alone. These constants hand its density, 0.72, to w.
start_with_w() {
    awk 'BEGIN { for (r = 25; r <= 48; r++) printf "%s%d:0,%d:0.72", (r > 25 ? "," : "U={"), r, r + 24
        print "}" }'
    echo "PAR={'sigma_v':-1}"
}

ring_hopf() {
    refined epifanov2016.habitat UZ 20 "$(start_with_w)" >point
    refined epifanov2016.hopf HB 20 >point
    prefixed w
    refined epifanov2016.habitat UZ 20 >point
    refined epifanov2016.hopf HB 20 >point
    prefixed v
    refined epifanov2016.branch UZ 16
}

auto_ring_hopf() {
    auto_build epifanov2016
    theirs ring_hopf
    ours epifanov2016/onset N=24 kappa=0.5
    compare "Hopf value of l2 without v" hopf_l2_w w_l2
    compare "Hopf value of l2 without w" hopf_l2_v v_l2
    ours epifanov2016/cycle N=24 kappa=0.5 k3=0.24 l2=1.2 theta=1
    compare "cycle D of table 1: period" period PERIOD
    compare "cycle D of table 1: amplitude multiplier" amplitude second
}

# ring_cycle NAME THETA PLACE; the last is the rank of the cross multiplier, by modulus.
ring_cycle() {
    ours epifanov2016/cycle N=24 kappa=0.5 k3=0.12 l2=1.1 theta="$2"
    ring_start 24 1.1 "$2"
    theirs refined epifanov2016.cycle EP 16
    compare "cycle $1 of table 2: period" period PERIOD
    compare "cycle $1 of table 2: cross multiplier" cross "$3"
    compare "cycle $1 of table 2: amplitude multiplier" amplitude third
}

auto_ring_cycles() {
    auto_build epifanov2016
    ring_cycle A 0 second
    ring_cycle B 1 first

    ours epifanov2016/cycle N=24 kappa=0.5 k3=0.24 l2=1.1 theta=0.5
    ring_start 24 1.1 0.5
    theirs refined epifanov2016.family EP 16
    compare "cycle at theta = 0.5: period" period clock
    compare "cycle at theta = 0.5: cross multiplier" cross first
    compare "cycle at theta = 0.5: amplitude multiplier" amplitude third
    compare "cycle at theta = 0.5: sigma" sigma sigma_w
}

# ---- Almasri (2026), system (4) ----

region_of_cycles() {
    refined almasri2026.hopf HB 40 >point
    prefixed low
    refined almasri2026.hopf HB 40 "STOP=['HB1']" >point
    prefixed high
    refined almasri2026.cycle UZ 60
}

family_of_cycles() {
    refined almasri2026.family-hopf HB 20 >point
    prefixed hopf
    refined almasri2026.family-cycle UZ 20
}

auto_food_chain() {
    auto_build almasri2026
    theirs region_of_cycles
    ours almasri2026/regime-map mu1=1 eta1=10 d1=1 d2=1 eta2=2
    compare "figure 1 at eta2 = 2: lower Hopf value of mu2" hopf_mu2_low low_mu2
    compare "figure 1 at eta2 = 2: upper Hopf value of mu2" hopf_mu2_high high_mu2
    ours almasri2026/regime mu1=1 eta1=10 d1=1 d2=1 eta2=2 mu2=0.7
    compare "cycle at mu2 = 0.7: period" first_period PERIOD
    compare "cycle at mu2 = 0.7: multiplier" first_multiplier multiplier

    theirs family_of_cycles
    ours almasri2026/cycles mu1=1 eta1=4 d1=1.2 d2=0.9 mu0=1 mu00=4 beta1=0.5 s=0.33
    compare "family of figure 3: Hopf point B" x_b hopf_s
    compare "family of figure 3: period at B" period_b hopf_PERIOD
    compare "cycle at s = 0.33: period" period PERIOD
    compare "cycle at s = 0.33: multiplier" rho3 multiplier
}

# ---- Five demos of AUTO's manual, against `branch all=1` ----

# demo_points NUMBER DIMENSION END LEAST START. AUTO switches at each branch point by itself.
demo_points() {
    newton=1e-$((6 + 2 * refinement)) location=1e-$((4 + 2 * refinement))
    auto_constants demos.equilibria "PAR={2:$1}, NDIM=$2, RL1=$3, U={1:$5}" \
        "DSMAX=$(calculate "sqrt($3) / 30 / $refinement"), EPSL=$newton, EPSU=$newton, EPSS=$location"
    ./demos.exe >auto.log 2>&1 </dev/null || :
    awk -v most="$3" -v least="$4" -f "$peers/auto/points.awk" fort.7 fort.7 | sort
}

# demo NAME, and then the arguments above. Our model files have no start but the origin.
demo() {
    name=$1
    shift
    theirs demo_points "$@"
    cp "$peers/auto/demos/$name.ode" .
    ours "$name.ode/branch" all=1 "p=0:$3"
    our_keys=$(sed -n 's/^\([a-z]*[0-9][0-9]*\),.*/\1/p' ours | sort | xargs)
    their_keys=$(cut -d ' ' -f 1 fine | xargs)
    if [ -z "$our_keys" ] || [ "$our_keys" != "$their_keys" ]; then
        die "in the demo $name we find '$our_keys' and AUTO '$their_keys'"
    fi
    for key in $our_keys; do compare "AUTO's demo $name: $key" "$key"; done
}

auto_demos() {
    auto_build demos
    demo enz 1 2 50 -1e-4 0
    demo abc 2 3 0.4 -1e-4 0
    demo pp2 3 2 1 -1e-4 0
    demo pp3 4 3 1 -1e-4 1
    demo lrz 5 3 30 -100 0
}

# ---- Families of cycles, against `diagram all=1` ----

# by_parameter numbers the points of each kind as `all=1` does.
by_parameter() {
    grep '^[a-z_]*[0-9] ' | sed 's/[0-9]* / /' | sort -k 1,1 -k 2,2g |
        awk '{ print $1 (++count[$1]), $2 }'
}

# cycles PROGRAM RUN INTERVALS LINE... follows cycles from the last run, and prints their points.
cycles() {
    auto_program=$1 run=$2 intervals=$(($3 * refinement))
    newton=1e-$((7 + refinement)) location=1e-$((5 + refinement))
    shift 3
    auto_constants "$run" "NTST=$intervals, EPSL=$newton, EPSU=$newton, EPSS=$location" "$@"
    "./$auto_program.exe" >auto.log 2>&1 </dev/null || :
    awk -f "$peers/auto/cycle_points.awk" fort.7
}

# demo_cycles NUMBER DIMENSION END START HOPF LINE... starts at that Hopf point of a demo.
demo_cycles() {
    demo_points "$1" "$2" "$3" -100 "$4" >/dev/null
    dimension=$2 hopf=$5
    shift 5
    cycles demos demos.cycles 40 "NDIM=$dimension, IRS='HB$hopf'" "$@"
}

# The reactor's families join the Hopf points 1 and 4, and 2 and 3. AUTO is told where to stop.
reactor_folds() {
    demo_cycles 2 3 0.4 0 1 "UZSTOP={1:0.34}" >found
    demo_cycles 2 3 0.4 0 2 "UZSTOP={1:0.259}" >>found
    by_parameter <found
}

# AUTO has no such end, and gives the parameter at a long period.
long_period() { demo_cycles "$1" "$2" "$3" 0 1 "ILP=0, ISP=0, UZSTOP={11:$(($4 * refinement))}"; }

# Hastings and Powell's cycle, and the three generations that are born at its first doubling.
cascade() {
    refined food_chain.hopf HB 20 >/dev/null
    cycles food_chain food_chain.cycles 20 "STOP=['PD1']" >found
    for generation in 1 2 3; do
        cycles food_chain food_chain.cycles $((20 << generation)) \
            "IRS='PD1', ISW=-1, DS=0.002, DSMAX=0.02, STOP=['PD1']" >>found
    done
    by_parameter <found
}

# same_points TITLE: the two sides must have the same points on their cycles.
same_points() {
    our_keys=$(sed -n 's/^\(\(cycle_[a-z]*\|doubling\|torus\)[0-9]*\),.*/\1/p' ours | sort | xargs)
    their_keys=$(cut -d ' ' -f 1 fine | sort | xargs)
    if [ -z "$our_keys" ] || [ "$our_keys" != "$their_keys" ]; then
        die "in $1 we find '$our_keys' and AUTO '$their_keys'"
    fi
    for key in $our_keys; do compare "$1: $key" "$key"; done
}

auto_families() {
    auto_build demos
    cp "$peers"/auto/demos/*.ode "$peers/auto/food_chain.ode" .
    theirs reactor_folds
    ours abc.ode/diagram all=1 p=0:0.4
    same_points "AUTO's demo abc"
    theirs long_period 3 2 1 60
    ours pp2.ode/diagram all=1 p=0:1
    compare "AUTO's demo pp2: homoclinic1" homoclinic1 parameter
    theirs long_period 5 3 30 10
    ours lrz.ode/diagram all=1 p=0:30
    compare "AUTO's demo lrz: homoclinic1" homoclinic1 parameter

    auto_build food_chain
    theirs cascade
    ours food_chain.ode/diagram all=1 b1=2:2.394
    same_points "the cascade of Hastings and Powell"
}
