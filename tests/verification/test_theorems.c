/* True theorems from textbooks are never accused, and false ones that fail only in a narrow region are
 * caught. PREDPREY_SEEDS says on how many seeds; `make seeds` sets it. */
#include "tests/check.h"

#include "tests/verification/check_folder.h"
#include "tests/verification/fixture.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char REFUGE[] =
    "par k=4, e=1, d=0.7, m=0.1\n!R0=e*(1-m)*k/(1+(1-m)*k)/d\n!limit=(e+d)/(e-d)/(1-m)\n"
    "x'=x*(1-x/k)-(1-m)*x*y/(1+(1-m)*x)\ny'=e*(1-m)*x*y/(1+(1-m)*x)-d*y\ninit x=1, y=1\n";
static const char COMPETITION[] =
    "par r1=1, r2=0.8, K1=1e5, K2=0.5, a12=5e4, a21=2e-6\nN1'=r1*N1*(1-(N1+a12*N2)/K1)\n"
    "N2'=r2*N2*(1-(N2+a21*N1)/K2)\n";
static const char EPIDEMIC[] =
    "par L=10, beta=0.002, mu=0.02, g=0.3\n!R0=beta*L/mu/(g+mu)\nS'=L-beta*S*I-mu*S\n"
    "I'=beta*S*I-(g+mu)*I\ninit S=400, I=1\n";
static const char HUTCHINSON[] =
    "par r=1, K=100, tau=1\nx'=r*x*(1-delay(x,tau)/K)\nx(0)=50\n@ delay=10\n";
static const char VOLTERRA[] =
    "par a=1, b=0.1, c=0.02, d=0.4\nx'=a*x-b*x*y\ny'=c*x*y-d*y\ninit x=10, y=5\n";
static const char ALLEE[] = "par r=1, K=10, A=2, h=0.1\nx'=r*x*(x/A-1)*(1-x/K)-h*x\ninit x=5\n";
static const char RICKER[] = "par r=1.5, K=50\nx(t+1)=x*exp(r*(1-x/K))\ninit x=3\n";

typedef struct {
    const char *model, *experiment, *key, *given;
} theorem;

static size_t seed_count(void)
{
    const char *asked = getenv("PREDPREY_SEEDS");
    return asked ? strtoul(asked, NULL, 10) : 1;
}

/* On how many seeds the theorem does not get that verdict. */
static size_t count_others(const theorem *t, verdict expected, const char *more)
{
    size_t others = 0;
    for (size_t seed = 0; seed < seed_count(); seed++) {
        char *rows = pp_format("a,holds,%s seed=%zu %s,%s,,%s\n", t->experiment, seed, more, t->key,
                               t->given);
        results all;
        if (fixture_folder(t->model, rows, &all) != PP_OK ||
            all.papers->claims->verdict != expected) {
            printf("    %s    %s\n", rows, all.papers->claims->trial.remark);
            others++;
        }
        results_free(&all);
        free(rows);
    }
    return others;
}

TEST(theorems_that_are_true_are_not_accused)
{
    static const theorem TRUE_ONES[] = {
        {REFUGE, "equilibria", "coexistence.x==d/(e-d)/(1-m)", "coexistence.count==1"},
        {REFUGE, "equilibria", "coexistence.count==1", "R0>1"},
        {REFUGE, "equilibria", "stable(coexistence)", "k<limit"},
        {REFUGE, "equilibria", "coexistence.growth==0", "e>d and k==limit"},
        {REFUGE, "equilibria", "stable(coexistence)==(k<limit)", "R0>1"},
        {REFUGE, "equilibria k=5:7", "stable(coexistence)==(k<6.30)", "always"},
        {REFUGE, "attractor", "tends(only(x))", "R0<1"},
        {REFUGE, "attractor", "tends(coexistence)", "R0>1 and k<limit"},
        {REFUGE, "attractor", "periodic and persists(y)", "e>d and k>limit"},
        {COMPETITION, "attractor", "tends(coexistence)", "a12<K1/K2 and a21<K2/K1"},
        {COMPETITION, "attractor", "dies(N1) or dies(N2)", "a12>K1/K2 or a21>K2/K1"},
        {EPIDEMIC, "attractor", "tends(coexistence)", "R0>1"},
        {EPIDEMIC, "attractor", "dies(I)", "R0<=1"},
        {HUTCHINSON, "attractor", "tends(coexistence)", "r*tau<3/2"},
        {VOLTERRA, "attractor", "periodic and mean_x==d/c", "always"},
        {ALLEE, "equilibria", "coexistence.count==2", "h<r*(K-A)^2/(4*A*K)"},
        {ALLEE, "attractor", "persists(x)", "x>coexistence1.x"},
        {RICKER, "attractor", "tends(coexistence)", "r<2"}};
    for (size_t i = 0; i < PP_COUNT(TRUE_ONES); i++) {
        CHECK(count_others(&TRUE_ONES[i], VERDICT_REPRODUCED, seed_count() > 1 ? "" : "draws=60") ==
              0);
    }
}

TEST(theorems_that_fail_in_a_narrow_region_are_caught)
{
    static const theorem FALSE_ONES[] = {
        {REFUGE, "equilibria", "stable(coexistence)", "k<1.002*limit"},
        {REFUGE, "equilibria", "coexistence.count==1", "1000*R0>998"},
        {REFUGE, "equilibria k=3:6.31", "stable(coexistence)", "always"},
        {REFUGE, "equilibria", "stable(coexistence)==(k<1.01*limit)", "R0>1"},
        {REFUGE, "attractor", "dies(y)==(R0<1.02)", "always"},
        {REFUGE, "attractor", "dies(y)", "100*R0<101"},
        {REFUGE, "attractor", "tends(coexistence)", "R0>1 and k<1.02*limit"},
        {EPIDEMIC, "attractor", "persists(I)", "100*R0>99"},
        {HUTCHINSON, "equilibria", "stable(coexistence)", "r*tau<1.575"},
        {ALLEE, "attractor", "persists(x)", "x>A and h<r/100 and K>3*A"},
        {ALLEE, "equilibria", "abs(h/r-3)>1/1000", "always"},
        {RICKER, "attractor", "tends(coexistence)", "r<2.02"}};
    for (size_t i = 0; i < PP_COUNT(FALSE_ONES); i++) {
        CHECK(count_others(&FALSE_ONES[i], VERDICT_DIFFERS, "") <= seed_count() / 20);
    }
}

TEST(theorems_keep_signs_and_hold_what_the_run_fixes)
{
    check_folder(REFUGE,
                 "a,holds,,m<1 and k>0,,always\nb,holds,equilibria k=3:6 "
                 "draws=40,stable(coexistence),,always\n"
                 "c,holds,equilibria k=3,k==3,,always\nd,holds,,k<1e3,,always\n"
                 "e,holds,equilibria e=1 d=0.7 m=0.1 "
                 "draws=60,stable(coexistence),,k<6.3\nf,holds,,R0<0 or e>d,,m>1\n",
                 "rrrdrd", "not a proof");
    check_folder(REFUGE, "a,holds,,k>0,,k<0\n", "u", "No draw");
    check_folder(VOLTERRA, "a,holds,equilibria draws=20,stable(coexistence),,always\n", "u",
                 "20 could not decide");
    check_folder("par a=1,b=2,c=3,d=4,e=5,u=0,v=0\nx'=x*(a*b*c*d*e+u+v-x)\ninit x=1",
                 "a,holds,equilibria draws=20,stable(coexistence),,u<1e-5 and v<1e-5\n", "r",
                 "20 seeded draws");
    /* A rare condition, and two equations at once. */
    check_folder(REFUGE,
                 "a,holds,,R0>0,,1000<k/e<1001 and d*1e4<e\nb,holds,,k==d/(e-d)/(1-m) and "
                 "k*d==e,,R0==1 and e==d*k\n",
                 "rr", "300 seeded draws");
}

TEST(theorems_get_a_simple_counterexample_that_repeats)
{
    results all;
    if (CHECK_OK(fixture_folder(REFUGE, "a,holds,attractor,tends(coexistence),,R0>1\n", &all))) {
        const claim *row = all.papers->claims;
        const char *settings = row->trial.counterexample;
        CHECK(row->verdict == VERDICT_DIFFERS && row->second && row->second->method);
        CHECK(settings && !strchr(settings, ' ') && strlen(settings) <= strlen("d=0.55"));
        const job *shown =
            row->counterexample ? paper_find_job(all.papers, row->counterexample) : NULL;
        CHECK(shown && job_find_result(shown, "period"));
    }
    results_free(&all);
}
