/* The language of claims, held to closed forms. */
#include "tests/check.h"

#include "tests/verification/check_folder.h"
#include "tests/verification/fixture.h"
#include "verification/ledger/ledger.h"

#include <stdlib.h>
#include <string.h>

/* Coexistence is x = d/(e-d), and its Hopf point is k = (e+d)/(e-d). */
static const char ENRICHED[] =
    "par k=4, e=1, d=0.7\n!gain=e*k/(1+k)\nx'=x*(1-x/k)-x*y/(1+x)\n"
    "y'=e*x*y/(1+x)-d*y\naux total=x+y\ninit x=1, y=0.01\nset rich {k=9}\n";
/* Coexistence is (1, 3), a saddle, and (4, 12), which is stable. */
static const char TWO_STATES[] = "par a=1, b=4\nx'=x*(x-a)*(b-x)\ny'=y*(3*x-y)\ninit x=2, y=2\n";
/* Hopf points at p = 1 with omega = 2, and at p = 3 with omega = 4. */
static const char TWO_HOPFS[] = "par p=0\ng=(p-1)*(3-p)-u^2-v^2\nu'=g*u-(p+1)*v\nv'=(p+1)*u+g*v\n";

TEST(claims_have_ordinary_precedence)
{
    check_folder(ENRICHED,
                 "a,512,,2^3^2\nb,-4,,-2^2\nc,0.125,,2^-3\nd,holds,,2*3>4\ne,holds,,0<d<e<k\n"
                 "f,holds,,0<k<e\ng,holds,,not k<e and d<e\nh,holds,,k<e and d<e or d<e\n"
                 "i,holds,,k>e or d<e and e<d\nj,holds,,k!=e and not (k>e and e<d)\n"
                 "k,0.8,,gain\nl,7,,if(gain>d)then(7)else(0)\nm,holds,,max(k,e)²≥4*abs(-k)\n",
                 "rrrrrdrrrrrrr", "The sides of the comparison are 4 and 1");
}

TEST(claims_name_equilibria_by_who_is_present)
{
    check_folder(
        ENRICHED,
        "a,2.3333,,coexistence.x\nb,3.7222,,only(x,y).total\nc,4,,only(x).x\n"
        "d,1,,only().growth\ne,0,,only(y).count\nf,2,,only(y).count+only(x).count\n"
        "g,holds,,stable(coexistence) and not stable(only(x))\n"
        "h,holds,equilibria set=rich,stable(coexistence)\ni,2.4,equilibria k=1,coexistence.x\n"
        "j,0,,only(x).y\nk,positive,,only(x).y\nl,0,,coexistence.y\n",
        "rrrrrdrddrdd", "finds no equilibrium that fits coexistence");
}

TEST(claims_say_which_variable_is_no_population)
{
    check_folder("s'=1-s-i-2*s*i\ni'=2*s*i-i\ninit s=0.9, i=0.1\n", "a,0.25,,coexistence.i\n", "r",
                 "s is not taken for a population");
}

TEST(claims_know_the_jacobian_and_its_polynomial)
{
    /* A companion matrix, of (s + 1)(s^2 + 2 s + 5); its last row is read through a delay. */
    static const char LINEAR[] = "par tau=0\nu'=v\nv'=w\nw'=-5*delay(u,tau)-7*v-3*w\n@ delay=1\n";
    check_folder(LINEAR,
                 "a,holds,,coexistence.a1==3 and coexistence.a2==7 and coexistence.a3==5\n"
                 "b,holds,,coexistence.trace==-3 and coexistence.det==-5\n"
                 "c,-7,,coexistence.jacobian(w,v)\nd,-7,,coexistence.jacobian(v,w)\n"
                 "e,-5,equilibria tau=0.3,coexistence.jacobian(w,u)\n",
                 "rrrdr", "");
    check_folder("u'=-u+2*v\nv'=-2*u-v\nw'=-3*w\n",
                 "a,2,,only().root1_im\nb,-2,,only().root2_im\nc,-3,,only().root3_re\n", "rrr", "");
    check_folder(
        ENRICHED,
        "a,holds,,coexistence.jacobian(y,y)==0\nb,holds,,coexistence.jacobian(y,y)<0\n"
        "c,holds,,slope(coexistence.x,d)==e/(e-d)^2\nd,positive,,slope(coexistence.trace,k)\n"
        "e,holds,,coexistence.jacobian(y,y)!=0\nf,holds,,k+1e-12>k\ng,holds,,k+1e-12<k\n",
        "rurruru", "agree within our errors");
}

TEST(claims_at_one_set_are_held_to_one_equilibrium)
{
    check_folder(TWO_STATES,
                 "a,4.0,,coexistence.x\nb,12.0,,coexistence.y\nc,holds,,stable(coexistence)\n",
                 "rrr", "2 equilibria fit coexistence, and the nearest is taken: x = 4");
    check_folder(TWO_STATES,
                 "a,1.00,,coexistence.x\nb,3.00,,coexistence.y\nc,holds,,stable(coexistence)\n",
                 "rrd", "Another would suit this claim alone");
    check_folder(
        TWO_STATES,
        "a,4.00,,coexistence.x\nb,3.00,,coexistence.y\nc,16.0,,coexistence.x+coexistence.y\n",
        "rdr", "");
    check_folder(
        TWO_STATES,
        "a,4.0,,coexistence.x\nb,1.0,,coexistence.x\nc,3.0,,coexistence.y\nd,12,,coexistence.y\n"
        "e,holds,,stable(coexistence2) and coexistence1.det<0\n",
        "rrrrr", "");
    check_folder(TWO_STATES, "a,holds,,stable(coexistence)\nb,holds,,coexistence.det<0\n", "ur",
                 "Say which is meant");
}

TEST(claims_name_points_by_kind)
{
    check_folder(
        ENRICHED,
        "a,5.667,branch k=1:9,hopf\nb,2.333,branch k=1:9,branch\nc,5.0,branch k=1:9,fold\n"
        "d,holds,branch k=1:9,hopf==(e+d)/(e-d) and hopf_x==d/(e-d)\ne,-17,branch k=1:9,hopf_l1\n"
        "f,5.667,branch k=1:4,hopf\n",
        "rrdrru", "widen it");
    check_folder(TWO_HOPFS, "a,3.0,branch p=0:4,hopf\nb,4.0,branch p=0:4,hopf_omega\n", "rr",
                 "hopf2, is taken");
    check_folder(TWO_HOPFS, "a,3.0,branch p=0:4,hopf\nb,1.0,branch p=0:4,hopf\n", "rr", "");
    check_folder(TWO_HOPFS,
                 "a,3.00,branch p=0:4,hopf\nb,2.00,branch p=0:4,hopf_omega\nc,7.00,branch "
                 "p=0:4,hopf+hopf_omega\n",
                 "rdr", "");
    check_folder("par r=2,tau=1\nx'=r*x*(3-delay(x,tau))\nx(0)=1\n@ delay=2",
                 "a,holds,branch tau=0:1,hopf==pi/(2*r*coexistence.x)\n", "r", "");
}

TEST(claims_say_where_the_trajectory_goes)
{
    check_folder(ENRICHED,
                 "a,holds,attractor,tends(coexistence) and persists(y)\nb,holds,attractor "
                 "k=1,tends(only(x)) and dies(y)\n"
                 "c,holds,attractor set=rich,periodic and not chaotic\nd,holds,attractor "
                 "set=rich,tends(coexistence)\n"
                 "e,holds,attractor y=0,dies(y)\n",
                 "rrrdr", "reaches a cycle");
    check_folder("par a=3\nx'=x*(1-x)-a*x*y/(x+y)\ny'=y*(x/(x+y)-0.5)\ninit x=0.5, y=1\n",
                 "a,holds,attractor,tends(only())\nb,holds,attractor a=1,tends(only())\n", "rd",
                 "");
    check_folder("x'=x*(1-x)-0.3\ninit x=0.5\n", "a,holds,attractor,dies(x)\n", "r", "");
    check_folder("x'=x*(1-x-y)\ny'=y*(2*x-1)\ninit x=1\n", "a,holds,attractor,persists(y)\n", "u",
                 "y starts at 0");
}

TEST(claims_may_hold_at_some_value_that_rounds_to_the_printed_one)
{
    check_folder(ENRICHED,
                 "a,holds,equilibria k~5.7,coexistence.growth==0\nb,holds,equilibria "
                 "k~5.6,coexistence.growth==0\n",
                 "rd", "");
}

TEST(claims_show_a_mistake_with_a_caret)
{
    static const char *const mistakes[][2] = {
        {"holds,,stable(coexistance)", "^ did you mean 'coexistence'?"},
        {"2,,coexistence.grwth", "^ did you mean 'growth'?"},
        {"2,branch k=1:9,hopff_x", "^ did you mean 'hopf_x'?"},
        {"2,,gian", "^ did you mean 'gain'?"},
        {"holds,,2k>1", "^ is a * missing?"},
        {"holds,,k(1-d)>1", "^ is a * missing?"},
        {"holds,,k=4", "^ to compare, write =="},
        {"holds,,k and e>0", "^ compare it with something"},
        {"2,,total", "^ say where, as in coexistence.total"},
        {"2,,only(z).x", "^ the file has x y"},
        {"2,,coexistence.a3", "there is no 'a3' with 2 variables"},
        {"2,,k>1", "'published' should be holds"},
        {"holds,,coexistence.x", "is a number"},
        {"2,,coexistence.x,,k>1", "For a theorem"},
        {"holds,,k>1,,k", "in 'given'"},
        {"2,branch k=1:9,coexistence.y", "needs one value of k"},
        {"holds,equilibria draws=0,k>1,,always", "write a whole number"}};
    for (size_t i = 0; i < PP_COUNT(mistakes); i++) {
        char *rows = pp_format("bad,%s\ngood,4,,k\n", mistakes[i][0]);
        check_folder(ENRICHED, rows, "ur", mistakes[i][1]);
        free(rows);
    }
}

TEST(claims_are_recorded_as_they_were_typed)
{
    results all;
    text ledger = {0};
    if (CHECK_OK(fixture_folder(ENRICHED,
                                "a,holds,equilibria k=3:5 "
                                "draws=9,stable(only(x,y)),,always\nb,5.667,branch k=1:9,hopf\n",
                                &all))) {
        ledger_add_recorded(&ledger, all.papers);
        CHECK(strstr(
            ledger.bytes,
            "holds,equilibria k=3:5 draws=9,\"stable(only(x,y))\",,,,0,reproduced,,,always\n"));
        CHECK(strstr(ledger.bytes, ",branch k=1:9,hopf,"));
    }
    free(ledger.bytes);
    results_free(&all);
}
