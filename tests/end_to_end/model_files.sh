# shellcheck shell=sh
# Model files, and folders that hold one with its claims. Hutchinson's equation, which `new` writes,
# has its Hopf point at r tau = pi/2.
: "${predprey:?}" "${scratch:?}"

works_as_written() {
    "$predprey" new "first one" && ends 0 "Report: judged/report.html" "$predprey" reproduce "first one" --out judged &&
        lacks "predprey:" "$scratch/said" &&
        grep '^first-one,threshold,.*,1\.5707963.*,reproduced,,branch tau=0:3,hopf1,' judged/verdicts.csv &&
        grep '^first-one,threshold-fast,.*,0\.785398.*,differs,0\.78' judged/verdicts.csv &&
        [ "$(grep -c ',reproduced,' judged/verdicts.csv)" -eq 3 ] &&
        grep -q '<math display="block"' judged/report.html && grep -q 'data:image/svg' judged/report.html
}
check "a new folder works as it is, and its difference is confirmed" works_as_written
check "new replaces no file" ends 2 "exists already" "$predprey" new "first one"

model=hutchinson.ode
cp "first one/model.ode" $model
check "list shows a file's experiments" ends 0 "$model/equilibria" "$predprey" list $model
check "and its parameters" ends 0 "tau" "$predprey" list $model/branch
not_listed() { "$predprey" list >listed && lacks standard listed; }
check "the standard experiments are no paper" not_listed
check "names ignore case" ends 0 "hopf1,0.785398" "$predprey" run $model/branch TAU=0:3 R=2
check "a branch needs its range" ends 2 "=FROM:TO" "$predprey" run $model/branch
check "a mistyped standard experiment" ends 2 "did you mean 'branch'" "$predprey" run $model/brnach
check "a missing model file" ends 2 "cannot read absent.ode" "$predprey" run absent.ode/cycle
check "a model file alone has no claims" ends 2 "predprey new" "$predprey" reproduce $model
printf "x'=-x+\n" >broken.ode
check "a syntax error" ends 2 "broken.ode:1" "$predprey" run broken.ode/trajectory
printf "x'=x^2\nx(0)=1\n" >explosive.ode
check "a solution that blows up" ends 1 "predprey: failed: " "$predprey" run explosive.ode/trajectory

own_model_works() { "$predprey" new own explosive.ode && "$predprey" reproduce own --out own-out && grep final_x own-out/findings.csv; }
check "a folder around the user's model works as it is" own_model_works
refuses_broken() { ends 2 "broken.ode:1" "$predprey" new never broken.ode && [ ! -e never ]; }
check "and none is written around a broken one" refuses_broken

draws_chart() {
    "$predprey" run $model/branch tau=0:3 r=0.4:2:5 --out charted >chart.csv 2>chart.log && lacks warning chart.log &&
        grep '^2,0.785398' charted/data/hutchinson/branch-r-chart-hopf.csv &&
        grep -q '>stable<' charted/figures/hutchinson/branch-r-chart.svg
}
check "a sweep of a branch draws the stability chart" draws_chart

draws_orbits() {
    printf 'par r=3\nx(t+1)=r*x*(1-x)\ninit x=.3\n' >logistic.ode &&
        "$predprey" run logistic.ode/attractor r=2.5:3.9:15 effort=0.1 --out orbits >orbits.csv &&
        [ "$(grep -c '^3.5,1,' orbits/data/logistic/attractor-r-orbit-diagram.csv)" -eq 4 ] &&
        [ -s orbits/figures/logistic/attractor-r-orbit-diagram.svg ] &&
        "$predprey" run $model/attractor tau=2 --out orbits >orbits.csv &&
        [ -s orbits/figures/hutchinson/attractor.svg ] && [ -s orbits/figures/hutchinson/approach.svg ]
}
check "the attractor is drawn, and its sweep draws the orbit diagram" draws_orbits

shows_gaps() {
    printf "par h=.1,r=1\nx'=r*x*(1-x)-h\ninit x=1\n" >harvest.ode &&
        "$predprey" run harvest.ode/branch h=0:0.6 r=1:2:2 --out charted >chart.csv &&
        grep '^1,0.25[0-9]*,0.6$\|^1,0.2499[0-9]*,0.6$' charted/data/harvest/branch-r-chart-unknown.csv
}
check "and marks where the branch does not reach as not known" shows_gaps

writes_analysis() {
    "$predprey" analyze rosenzweig-macarthur K=0.2:6 m=0.05:0.45 --out told >told.txt 2>told.log &&
        grep -q 'P invades at K = 0.6667' told.txt && grep -q 'P invades at K = 0.6667' told/analysis.html &&
        lacks 'left out' told.log && grep -q '>stable: N alone<' told/figures/rosenzweig-macarthur/chart-1.svg &&
        [ "$(grep -o 'src="data:image/svg' told/analysis.html | wc -l)" -ge 3 ] && lacks 'href="data/' told/analysis.html
}
check "analyse tells an example, and writes a page that stands alone" writes_analysis
check "without a model it lists the examples" ends 2 "food-chain" "$predprey" analyse
check "and it takes no experiment" ends 2 "give just" "$predprey" analyse $model/branch

# with_claims ROW...: the folder `claimed`, with these rows.
with_claims() {
    rm -rf claimed && mkdir claimed && cp $model claimed/model.ode &&
        printf '%s\n' id,where,statement,published,experiment,key "$@" >claimed/claims.csv
}
# judges STATUS WORDS ROW
judges() { with_claims "$3" && ends "$1" "$2" "$predprey" verify claimed; }
check "a Lyapunov coefficient is judged by its sign" judges 0 "reproduced (by its sign)" "a,,,-123,branch tau=0:3,hopf1_l1"
check "also when that is wrong" judges 0 "differs (by its sign)" "a,,,0.1,branch tau=0:3,hopf1_l1"
check "and by its size once the scaling is named" judges 0 "differs" "a,,,-123,branch tau=0:3 scaling=1,hopf1_l1"
check "a threshold that is not there" judges 0 "hopf_count = 0" "a,,,0.5,branch tau=0:1,hopf1"
check "a claim's unknown parameter" judges 2 "line 2: unknown parameter 'q'" "a,,,1.5,branch q=0:3,hopf1"
check "a claim's run without its range" judges 2 "=FROM:TO" "a,,,1.5,branch,hopf1"

records_folder() {
    with_claims "a,,,1.57,branch tau=0:3,hopf1" && edit claimed/claims.csv '1s/$/,remark/' &&
        "$predprey" record claimed && grep remark claimed/claims.csv.~1~ && "$predprey" verify claimed &&
        edit claimed/model.ode 's/r=1,/r=1.001,/' && ends 1 "drifted" "$predprey" verify claimed
}
check "a recorded folder is held to its values" records_folder

keeps_ledger() {
    with_claims "a,,,1.57,branch tau=0:3,hopf1" && edit claimed/claims.csv '1s/$/,remark/' && cp claimed/claims.csv kept.csv &&
        ! (ulimit -f 0 && "$predprey" record claimed >/dev/null 2>&1) && cmp kept.csv claimed/claims.csv
}
check "a record that cannot write loses nothing" keeps_ledger

writes_draft() {
    with_claims "good,,,1.57,branch tau=0:3,hopf1" "bad,,,1,branch tau=0:3,hopf1_q" &&
        ends 1 "Draft: drafted/draft.html" "$predprey" reproduce claimed --out drafted &&
        grep '^good .*reproduced' "$scratch/said" && grep -q 'verdict undecided' drafted/draft.html &&
        [ ! -e drafted/report.html ] && [ ! -e drafted/verdicts.csv ] && edit claimed/claims.csv '/^bad/d' &&
        "$predprey" reproduce claimed --out drafted && [ ! -e drafted/draft.html ]
}
check "a row that cannot be judged leaves a draft, until it is mended" writes_draft

shows_counterexample() {
    with_claims "a,theorem 1,It always comes to rest,holds,attractor tau=1.7:2,tends(coexistence),always" &&
        edit claimed/claims.csv '1s/$/,given/' && "$predprey" reproduce claimed --out refuted &&
        sed -n '/>What differs</,/>Claims</p' refuted/report.html | grep -q 'has a counterexample' &&
        sed -n '/>Counterexamples</,/>The model</p' refuted/report.html >part.html &&
        grep -q 'predprey run model.ode/attractor.* tau=' part.html && grep -q '<figure' part.html
}
check "a counterexample opens the report, and has its command and figure" shows_counterexample

# A folder from someone else.
echo "private words" >private
# shellcheck disable=SC2016 # meant as text
stays_data() {
    marks='<script>x()</script> `touch marker` @x $(touch marker) \input{../private} {{data x}}'
    folder='odd `touch marker` "name"'
    with_claims "a,$marks,$marks,9.9,branch tau=0:3,hopf1" && { echo "# $marks" && cat $model; } >claimed/model.ode &&
        printf 'title: %s\nreference: %s\n' "$marks" "$marks" >claimed/about.txt &&
        printf '%s\n\n' '{{computed a|3f}} in *words*, $\alpha$, <img src=x onerror=y>, ![](../private) ![](a.mp4)' \
            '[a](javascript:x) [b]{onclick=x} \input{../private} `<script>`{=html}' '```{=html}' '<script>' '```' \
            >claimed/opening.md && echo 'system "touch marker"' >claimed/fig01.gp && mv claimed "$folder" &&
        "$predprey" reproduce "$folder" --out foreign && grep -q '1.571 in <em>words</em>, <math' foreign/report.html &&
        [ -z "$(find . -name marker)" ] && lacks "private words" foreign/report.html &&
        ! grep -E '<script|<video|<img src="[^d]|href="javascript|<[^>]* on[a-z]*=' foreign/report.html
}
check "a folder's text stays text" stays_data

# linked NAME TARGET
linked() {
    with_claims "a,,,1.57,branch tau=0:3,hopf1" && mkdir -p "$(dirname "claimed/$1")" && ln -sf "$2" "claimed/$1" &&
        (cd claimed && ends 2 "symbolic link" "$predprey" reproduce .) && lacks "private words" "$scratch/said"
}
for name in model.ode claims.csv about.txt opening.md; do
    check "$name as a link is not read" linked $name "$PWD/private"
done
mkdir elsewhere
writes_nothing() { linked "$1" "$PWD/elsewhere" && [ -z "$(ls -A elsewhere)" ]; }
check "out as a link is not written through" writes_nothing out
check "nor is a link inside it" writes_nothing out/data
