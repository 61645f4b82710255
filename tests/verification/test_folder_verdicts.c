/* A right paper is never convicted, and a wrong one never escapes. */
#include "tests/check.h"

#include "tests/verification/check_folder.h"
#include "tests/verification/fixture.h"

#include <stdlib.h>
#include <string.h>

/* Its equilibria are (0, -70), (0, 0), (2.4866, 1.3191) and (4, 0). */
static const char CROWDED[] = "par k=4, e=1, d=0.7, s=0.01\nx'=x*(1-x/k)-x*y/(1+x)\n"
                              "y'=e*x*y/(1+x)-d*y-s*y^2\ninit x=2.5, y=1.3\n";
static const char HUTCHINSON[] = "par r=1, tau=1\nx'=r*x*(1-delay(x,tau))\nx(0)=0.9\n@ delay=9\n";

TEST(folder_a_count_is_exact)
{
    check_folder(HUTCHINSON,
                 "a,1,branch tau=0:1,hopf_count\nb,0,branch tau=0:3,hopf_count\n"
                 "c,1,branch tau=0:3,hopf_count\nd,3,equilibria,count\n",
                 "ddrd", "");
    check_folder(CROWDED, "a,4,equilibria,count\nb,3,equilibria,count\nc,2,equilibria,count\n",
                 "rrd", "without the equilibria that have a negative population");
}

TEST(folder_zero_and_signs_are_judged_on_the_variables_scale)
{
    static const char *const units[] = {"1", "1e-15", "1e9"};
    for (size_t i = 0; i < PP_COUNT(units); i++) {
        char *model = pp_format("par d=0.79, u=%s\nx'=x*(1-x/4)-x*y/u/(1+x)\ny'=x*y/(1+x)-d*y\n"
                                "init x=2.5\ny(0)=%s\n@ total=2000\n",
                                units[i], units[i]);
        check_folder(model,
                     "a,0,trajectory,final_y\nb,positive,trajectory,final_y\n"
                     "c,0,trajectory d=0.9 t_end=300,final_y\n"
                     "d,positive,trajectory d=0.9 t_end=300,final_y\n"
                     "e,0,equilibria,e2_y\nf,positive,equilibria,e2_y\n"
                     "g,0,equilibria,e3_y\nh,positive,equilibria,e3_y\n",
                     "drrddrrd", "0 on its scale");
        free(model);
    }
}

TEST(folder_a_thing_that_does_not_exist_differs)
{
    check_folder(HUTCHINSON, "a,0.5,branch tau=0:1,hopf1\nb,negative,branch tau=0:1,hopf1_l1\n",
                 "dd", "'branch tau=0:1' finds no Hopf point");
    check_folder(HUTCHINSON, "a,4.4,cycle,period\nb,positive,cycle,min_x\n", "dd", "comes to rest");
    check_folder(CROWDED, "a,7.7,equilibria,e5_x\n", "d", "A second method agrees");
}

TEST(folder_a_typing_error_convicts_nobody_and_hides_no_row)
{
    check_folder(HUTCHINSON,
                 "a,1.57,branch tau=0:1,hopf1\nb,1,equilibria,e3_q\nc,1.57,equilibria,hopf1\n"
                 "d,1,cycle q=1,period\ne,1,cylce,period\nf,1.57,branch tau=0:3,hopf1\n",
                 "uuuuur", "lies outside that range");
}

TEST(folder_digits_beyond_our_error_are_not_held_against_a_paper)
{
    check_folder(HUTCHINSON,
                 "a,1.57079632679489661923,branch tau=0:3,hopf1\n"
                 "b,1.57079732679489661923,branch tau=0:3,hopf1\n",
                 "rc", "digits agree");
    check_folder("x'=-y\ny'=x\nz'=1/3\ninit x=1\n@ total=3\n", "a,2,trajectory,final_z\n", "c", "");
}

TEST(folder_the_papers_numbering_need_not_be_ours)
{
    check_folder(CROWDED,
                 "a,2.48,equilibria,e2_x\nb,1.7,equilibria,e2_y\nc,negative,equilibria,e2_growth\n",
                 "cdr", "Judged as e3_y");
    check_folder(CROWDED, "a,4.00,equilibria,e4_x\nb,1.319,equilibria,e4_y\n", "ru",
                 "e3_y has the published value");
    check_folder(HUTCHINSON, "a,7.854,branch tau=0:9,hopf1\nb,1.571,branch tau=0:9,hopf3\n", "rr",
                 "Judged as hopf2");
}

TEST(folder_a_second_method_is_another_method)
{
    check_folder(HUTCHINSON, "a,3.0,trajectory,final_x,trajectory r=1.final_x\n", "u",
                 "has the same settings");
    check_folder(HUTCHINSON, "a,3.0,trajectory,final_x,trajectory tolerance=1e-8.final_x\n", "d",
                 "only a repetition");
}

TEST(folder_no_conviction_where_the_run_looked_elsewhere)
{
    check_folder("x'=-x*y\ny'=x*y-y\ninit x=2, y=0.1\n", "a,0.3,equilibria,e1_x\n", "u",
                 "may mean another member");
    check_folder(CROWDED, "a,7.5,branch k=1:9 y=0,HOPF1\nb,12,cycle x=4 y=0,period\n", "uu",
                 "cannot confirm");
}

TEST(folder_a_negative_multiplier_is_no_modulus)
{
    /* Each lap turns y over, and shrinks it by 1/e. */
    check_folder("x'=1\ny'=-y\nglobal 1 x-1 {x=0;y=1-y}\ninit x=0.2, y=1\n",
                 "a,-0.3679,cycle,multiplier1\nb,0.3679,cycle,multiplier1\n"
                 "c,0.3679,cycle,multiplier1_re\nd,2,cycle,period\n",
                 "rrdc", "is a modulus");
}
