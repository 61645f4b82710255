#include "answers.h"

#include "tests/ecology.h"

/* A cycle of radius sqrt(q) where g = 0, with the angle t. */
#define ROUND(g) "par p=0\nq=x^2+y^2\ng=" g "\nx'=x*g-y\ny'=y*g+x\n"

TEST(points_on_cycles_that_are_known_exactly)
{
    const example examples[] = {
        {ROUND("p+q-q^2"),
         "p=-1:1",
         {{"hopf1_l1", 2}, {"cycle_fold1", -0.25}, {"cycle_fold2", NAN}}},
        {ROUND("p-q") "u'=(q-.5)*u-1.3*w\nw'=1.3*u+(q-.5)*w",
         "p=1:-1",
         {{"torus1", 0.5}, {"doubling1", NAN}}},
        /* In a frame that turns at half the speed, (u, w) has the rates -0.6 +- sqrt(q). */
        {ROUND("p-q") "u'=(x-.6)*u+(y-.5)*w\nw'=(y+.5)*u-(x+.6)*w",
         "p=-1:1",
         {{"doubling1", 0.36}, {"torus1", NAN}}},
        {ROUND(".04-(p-.3)^2-q"), "p=0:1", {{"hopf2", 0.5}}, "hopf1 end in hopf2"},
        {ROUND("p-q*(1+heav(x-.5))"), "p=-1:1", {{"hopf1", 0}}, "meet a switch"},
        {ROUND("p-q"), "p=-1:1 effort=0.001", {{"hopf1", 0}}, "effort"},
        {ROUND("p"), "p=-1:1", {{"hopf1", 0}}, "degenerate"},
    };
    check_examples("diagram", examples, PP_COUNT(examples));
}

/* The doubling is where `cycle`, which shares no continuation with it, finds the modulus 1. */
TEST(the_doublings_of_rossler_and_of_mackey_and_glass)
{
    const char *const models[] = {ROSSLER, MACKEY_GLASS};
    const char *const ranges[] = {"a=0:0.4 b=2 c=4", "tau=0:15"};
    const char *const names[] = {"b=2 c=4 x=3 a", "tau"};
    for (size_t i = 0; i < PP_COUNT(models); i++) {
        pp_run *run = NULL;
        CHECK_OK(test_model_run(models[i], "diagram", ranges[i], &run));
        double multipliers[2];
        for (size_t k = 0; k < 2; k++) {
            char settings[64];
            pp_run *cycle = NULL;
            (void)snprintf(settings, sizeof settings, "%s=%.15g", names[i],
                           test_value(run, "doubling1") * (1 - 1e-3 * (double)(k + 1)));
            CHECK_OK(test_model_run(models[i], "cycle", settings, &cycle));
            multipliers[k] = test_value(cycle, "multiplier1");
            pp_run_free(cycle);
        }
        CHECK_CLOSE(2 * multipliers[0] - multipliers[1], 1, 1e-4);
        pp_run_free(run);
    }
}

#define CHAIN                                                                                      \
    "par "                                                                                         \
    "b1=3,d2=.01\nf=5*x*y/(1+b1*x)\ng=.1*y*z/(1+2*y)\nx'=x*(1-x)-f\ny'=f-g-.4*y\nz'=g-d2*z\ninit " \
    "x=.8,y=.2,z=8"

/* The values are AUTO-07p's. */
TEST(sharp_cycles_are_followed_past_all_their_points)
{
    const example examples[] = {
        {CHAIN,
         "b1=2:3",
         {{"doubling1", 2.2908832, 1e-7},
          {"doubling5", 2.6914232, 1e-7},
          {"doubling6", NAN},
          {"cycle_fold2", 2.4466142, 1e-7},
          {"cycle_fold4", 2.6606594, 1e-7},
          {"cycle_fold5", NAN}},
         "leave the range at b1 = 3"},
        {"par i=0\nam=.1*(v+40)/(1-exp(-(v+40)/10))\nan=.01*(v+55)/(1-exp(-(v+55)/10))\n"
         "v'=i-120*m^3*h*(v-50)-36*n^4*(v+77)-.3*(v+54.4)\nm'=am*(1-m)-4*exp(-(v+65)/18)*m\n"
         "h'=.07*exp(-(v+65)/20)*(1-h)-h/(1+exp(-(v+35)/10))\n"
         "n'=an*(1-n)-.125*exp(-(v+65)/80)*n\ninit v=-65,m=.053,h=.6,n=.32",
         "i=0:200",
         {{"cycle_fold1", 7.8462471, 1e-7},
          {"cycle_fold2", 7.9216855, 1e-7},
          {"cycle_fold3", 6.2642213, 1e-7},
          {"cycle_fold4", NAN}},
         "end in hopf2"},
        {"par s=1\nx'=.1+(s*x)^3/(1+(s*x)^3+(5*c)^3)-x\na'=(x-a)/10\nb'=(a-b)/10\nc'=(b-c)/10\n"
         "init x=.1,a=.1,b=.1,c=.1",
         "s=1:12",
         {{"cycle_fold1", 2.7390171, 1e-7}, {"cycle_fold2", 7.3057678, 1e-7}, {"doubling1", NAN}},
         "end in hopf2"},
        /* The prey sinks to 1e-29 of its peak, in any units. */
        {ENRICHMENT, "k=1:30 u=1e8 v=1e-8 s=1e-6", {{"cycle_fold1", NAN}}, "range at k = 30"},
        {HUTCHINSON, "tau=1:5", {{"cycle_fold1", NAN}}, "range at tau = 5"},
        /* A canard explosion, in which the parameter moves by 1e-12, has no fold. */
        {"par a=1.1\nx'=100*(y-x^3/3+x)\ny'=a-x\ninit x=1.1,y=-.66",
         "a=1.1:0.95",
         {{"cycle_fold1", NAN}, {"cycle_branch1", NAN}, {"homoclinic1", NAN}},
         "range at a = 0.95"},
    };
    check_examples("diagram", examples, PP_COUNT(examples));
}

TEST(a_family_names_its_end)
{
    const example examples[] = {
        /* The cycle is the level p of the energy h, and the saddle's level is 0. */
        {"par p=-.2\nh=y^2/2-x^2/2+x^3/3\nx'=y\ny'=x-x^2-y*(h-p)\ninit x=1",
         "p=-0.2:0.1",
         {{"homoclinic1", 0}, {"cycle_fold1", NAN}},
         "grows without bound"},
        /* On the circle of radius sqrt(p) the angle stops once p = 1, at a saddle-node. */
        {"par p=0\nq=x^2+y^2\nx'=x*(p-q)-y*(1-x)\ny'=y*(p-q)+x*(1-x)",
         "p=-1:2",
         {{"homoclinic1", 1}, {"cycle_fold1", NAN}}},
        /* The value is AUTO-07p's. */
        {LORENZ, "r=2:30", {{"homoclinic1", 13.9265574, 1e-7}, {"cycle_fold1", NAN}}},
        /* z = 0.3 - q on the cycle. */
        {ROUND("p-q") "z'=z*(.3-q-z)\nz(0)=.3",
         "p=-1:1",
         {{"cycle_fold1", NAN}},
         "without z, near p = 0.3"},
    };
    check_examples("diagram", examples, PP_COUNT(examples));
}

TEST(all_families_are_found_and_listed_once)
{
    const example examples[] = {
        /* Where the doubling's (u, w) has the size r, its rates are -0.6 +- sqrt(q) - r^2. The cycle
         * swells and shrinks again, so the doubled family joins two doublings. */
        {ROUND("1-p^2-q") "r=u^2+w^2\nu'=(x-.6-r)*u+(y-.5)*w\nw'=(y+.5)*u-(x+.6+r)*w",
         "p=2:-2 all=1",
         {{"doubling1", -0.8}, {"doubling2", 0.8}, {"doubling3", NAN}, {"cycle_fold1", NAN}},
         "end in doubling"},
        /* z invades the cycle once q > 0.3, and (u, w) then spirals out once z > 0.2. */
        {ROUND("p-q") "z'=z*(q-.3-z)\nu'=(z-.2)*u-1.3*w\nw'=1.3*u+(z-.2)*w",
         "p=-1:1 all=1",
         {{"cycle_branch1", 0.3}, {"cycle_branch2", NAN}, {"torus1", 0.5}},
         "cycles of cycle_branch1 leave the range"},
        /* No Hopf point leads to this closed family; the start does. */
        {ROUND(".04-p^2-(q-1)^2") "x(0)=1.2",
         "p=-1:1 all=1",
         {{"cycle_fold1", -0.2}, {"cycle_fold2", 0.2}, {"cycle_fold3", NAN}},
         "come back"},
        {ROSSLER, "a=0.1:0.39 b=2 c=4 all=1", {{"doubling5", NAN}}, "cycles of doubling3 leave"},
    };
    check_examples("diagram", examples, PP_COUNT(examples));
}

TEST(diagrams_of_the_seasons)
{
    /* The frame of the first turns at half the forcing's speed. In the second, z = exp(i t) Z has
     * |Z|^2 (0.01 + (1 - |Z|^2)^2) = f^2, which turns where its derivative by |Z|^2 is 0. */
    double size = (2 - sqrt(0.97)) / 3;
    const example examples[] = {
        {"par a=0\nc=a*cos(t)\ns=a*sin(t)\nx'=c-x\nr=u^2+w^2\n"
         "u'=(c-.6-r)*u+(s-.5)*w\nw'=(s+.5)*u-(c+.6+r)*w",
         "a=0:1",
         {{"doubling1", 0.6}, {"doubling2", NAN}},
         "cycles of the start"},
        {"par f=.1\nq=x^2+y^2\nx'=-.1*x-q*y+f*cos(t)\ny'=-.1*y+q*x+f*sin(t)",
         "f=0:1",
         {{"cycle_fold1", sqrt(size * (0.01 + (1 - size) * (1 - size)))}, {"cycle_fold3", NAN}}},
        {"par w=1,p=0\nx'=sin(w*t)-delay(x,.1)\nu'=(w-2)*u-.3*v\nv'=.3*u+(w-2)*v\n@ delay=1",
         "w=1:3",
         {{"torus1", 2}}},
    };
    check_examples("diagram", examples, PP_COUNT(examples));
    /* y invades once its mean rate, a times the mean of x less 1/2, is positive. That of x is 0.3. */
    const char *const square = "par a=1,s=.3\nx'=heav(s-mod(t+.1,1))-x\ny'=y*(a*x-.5-y)\ninit x=1";
    check_examples("diagram", &(example){square, "a=1:3", {{"cycle_branch1", 0.5 / 0.3}}}, 1);
    check_failure(square, "diagram", "s=0.1:0.6", PP_BAD_INPUT, "switches move with s");
    check_failure("par a=1\nx'=a*exp(-t)-x", "diagram", "a=1:2", PP_BAD_INPUT, "forcing=");
}

TEST(a_point_is_absent_only_if_every_family_was_followed_to_its_end)
{
    const char *const models[] = {ROUND("p-q"), ROUND("p-q*(1+heav(x-.5))")};
    for (size_t i = 0; i < PP_COUNT(models); i++) {
        pp_run *run = NULL;
        pp_run *second = NULL;
        CHECK_OK(test_model_run(models[i], "diagram", "p=-1:1", &run));
        CHECK_FAILS(pp_standard_confirm(run, "doubling1", &second), i ? PP_FAILED : PP_NO_ANSWER,
                    i ? "could not be followed" : "not found");
        pp_run_free(second);
        pp_run_free(run);
    }
}

TEST(the_families_of_generated_models_are_followed_to_their_ends)
{
    size_t families = 0;
    for (size_t seed = 20; seed < 80; seed++) {
        ecology drawn = ecology_draw(seed, (ecology_options){0.5, seed % 2 ? 4 : 0, true});
        char range[64];
        (void)snprintf(range, sizeof range, "k=%.4g:%.4g", drawn.k / 2, 2 * drawn.k);
        pp_run *run = NULL;
        if (test_model_run(drawn.text, "diagram", range, &run) == PP_OK) {
            families += pp_run_find_table(run, "ends")->row_count;
            if (!CHECK(!has_note(run, "followed only"))) {
                printf("    for the seed %zu\n", seed);
            }
        }
        pp_run_free(run);
    }
    CHECK(families > 10);
}

TEST(each_kind_of_key_has_a_second_method)
{
    check_second_method(ROUND("p+q-q^2"), "diagram", "p=-1:1", "cycle_fold1", "differences");
    check_second_method(MACKEY_GLASS, "diagram", "tau=0:15", "doubling1", "differences");
    check_second_method(MACKEY_GLASS, "diagram", "tau=0:15", "hopf1", "simulation");
}
