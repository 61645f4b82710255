#include "tests/core/formula/models.h"

#include <math.h>

/* The last variable's rate at the start, where every delayed value is 7. */
static double last_rate(pp_instance *instance)
{
    const pp_delay_system *system = pp_instance_system(instance);
    pp_delay_start start = pp_instance_start(instance);
    double delayed[64];
    double rates[64];
    for (size_t i = 0; i < PP_COUNT(delayed); i++) {
        delayed[i] = 7;
    }
    system->field(start.t, start.y, delayed, rates, system->context);
    return rates[system->dimension - 1];
}

static void check_file(const char *text, double rate, const char *warning)
{
    pp_instance *instance = open_model(text);
    const pp_model *model = pp_instance_model(instance);
    bool good = CHECK_CLOSE(last_rate(instance), rate, 1e-14 * fabs(rate));
    good &= CHECK(model->warning_count == (warning != NULL));
    good &= CHECK(!warning || !model->warning_count || strstr(model->warnings[0], warning));
    if (!good) {
        printf("%.200s\n%s\n", text, model->warning_count ? model->warnings[0] : "");
    }
    close_model(instance);
}

typedef struct {
    const char *text;
    double value;
    const char *warning;
} example;

TEST(formulas_follow_the_rules_of_xppaut)
{
    const example examples[] = {
        {"A^B^A", 64, "(a^b)^c"},
        {"-A^A", -4},
        {"A*B<4", 2, "binds tighter"},
        {"B>A+1", 2, "binds tighter"},
        {"-A<B", -1, "binds tighter"},
        {"A<B<A", 1, "For a range"},
        {"(A*B)<4", 0},
        {"A>1&B<=3|A==7", 1},
        {"A>=3||B!=3", 0},
        {"not(A-2)+not(B)", 1},
        {"heav(A-2)+10*sign(B-3)+100*sign(-A)", -99},
        {"mod(1-A,B)+10*mod(7.5,A)+100*flr(-A/B)", -83},
        {"min(A,B)+10*max(A,B)+100*abs(A-B)", 132},
        {"log(A)-ln(A)+log10(1000)", 3},
        {"A*-B+A**-1-+B", -8.5},
        {"B/A/A*B", 2.25},
        {"if(A>B)then(ln(-A))else if(A-2)then(5)else(6)", 6},
        {"sum(1,4)of(A*i'^2)+sum(3,2)of(1)", 60},
        {"1.5e1*.5+A*2.E-1+cos(PI)", 6.9},
        {"atan2(A,-B)", atan2(2, -3)},
        {"lgamma(A+B)+erf(A)+erfc(A)", log(24) + 1},
        {"besselj(1,A)+bessely(0,B)+besseli(0,A-2)", j1(2) + y0(3) + 1},
    };
    /* Numbers are folded, parameters hoisted, and variables computed on the tape. */
    static const char *const kinds[] = {"number a=2,b=3", "par a=2,b=3",
                                        "a'=0\nb'=0\ninit a=2,b=3"};
    for (size_t i = 0; i < PP_COUNT(examples); i++) {
        for (size_t k = 0; k < PP_COUNT(kinds); k++) {
            char *text = pp_format("%s\nx'=%s", kinds[k], examples[i].text);
            check_file(text, examples[i].value, examples[i].warning);
            free(text);
        }
    }
}

TEST(statements_are_read_as_written)
{
    static const example examples[] = {
        {"p a = 2 b=3, c=-4,\ndX/dT = a*b*c # rate\nd\nthis is not read", -24},
        {"par a=1/4\nx'=a", 0.25, "XPPAUT reads only a number"},
        {"prey a=5\nx'=a", 5, "declares parameters"},
        {"p=5\nd=p+1\nx'=d", 6},
        {"par a\nx'=a+1", 1, "has no value"},
        {"x'=b\n!b=2*a\npar a=4", 8},
        {"u=2*v\nv=x+1\nx'=u", 2, "further down"},
        {"f(x,t)=x-t+g(x)\ng(u)=u*x\nx'=f(5,1)\nx(0)=3", 19},
        {"x'=gam\\\nma+\\ # why\n# aside\n 2\npar gamma=1", 3},
        {"# a path\\\nx'=2", 2, "drops the next line"},
        {"\" text {a=1}\n% text\nset s {a=2}\nb x-x'\nonly x\n-----\nx'=t\n@ t0=4 meth=rk", 4},
        {"x'=t\n@ t0 = 4", 4, "spacing"},
        {"x'=1\nglobal 1 x>1 {x=0}", 1, "a comparison never"},
        {"x'=1\nglobal 0 {x-1} {x=0;}", 1, "only if a step ends on one"},
        {"x[1..2]'=delay(x1,1)\nx[1..2](0)=1\n@ delay=1", 7, "that of an array at 0"},
        {"x'=0\ny'=x+y\nx(0)=1, y(0)=2;\nend", 3, "only the first on a line"},
        {"options a.opt\nx'=1\n@ dt=1s", 1, "no other file"},
        {"x'=x\nx(0)=1\ninit x=2", 2},
        {"x'=x\ninit x=2\nx(0)=-1", -1},
        {"par a=3\nx'=x\nx(0)=2*a", 6, "here it starts from 6"},
        {"x'=delay(x,2)+delay(x,0)\nx(0)=1\n@ delay=2", 8},
        {"x'=delay(x,2)", 7, "drops them"},
        {"x'=delay(x,2)\n@ delay=1", 7, "stops"},
        {"x'=delay(x,2)\ninit x=1\n@ delay=5", 7, "history of 'x' at 0"},
        {"x0'=0\nx[1..4]'=x[j-1]*[j]+x[2]\nx[0..4](0)=[j]+1", 19},
        {"par k[1..3]=2, c=5\nw_[3..1]'=k[j]*c+[j*2]", 12},
        {"%[1..2]\nu[j]'=0\nv[j]'=shift(u1,2)\ninit u[j]=[j]\n%", 2},
        {"par n=2,a=3,b=4\nx'=sum(1,n)of(shift(n,i'))", 7},
        {"u[0..2]'=sum(0,2)of(if(i'>0)then(shift(u0,i'-1))else(0))\ninit u[0..2]=2", 4},
        {"u[0..1]'=del_shft(u0,1,3)\n@ delay=3", 7},
        {"i=2\naux I=i\naux x=x\naux P.E.=1\naux log(x) = 1\nx'=i", 2},
        {"par a_very_long_name_of_a_rate=2\nx'=a_very_long_name_of_a_rate", 2},
        {"\xef\xbb\xbfpar a=2\r\n# caf\xe9\r\nx'=a\\\r\n+1\r\n", 3},
        {"par a=\u22122\rx\u2019=\u00a0a\u00d73\u20131\r", -7},
    };
    for (size_t i = 0; i < PP_COUNT(examples); i++) {
        check_file(examples[i].text, examples[i].value, examples[i].warning);
    }
}

TEST(what_xppaut_reads_otherwise_keeps_its_value_and_is_warned_of)
{
    static const example examples[] = {
        {"x[1..2]'=x[j]\nx[1..2](0)=5\ninit x2=1", 1, "keeps that of line 2"},
        {"x[1..2]'=x[j]\ninit x[1..2]=5\nx2(0)=1", 1},
        {"par h=1\nx'=h\nglobal 1 t-1 {h=2*h; x=h*x}", 1, "only after all"},
        {"par h=1\nx'=h\nglobal 1 t-1 {x=h*x; h=2*h}", 1},
        {"x[1..3]'=[2*j]", 6, "misreads this index"},
        {"x[1..3]'=[4-j]", 1, "misreads this index"},
        {"x[1..3]'=[j*2+1]", 7, "misreads this index"},
        {"x[1..3]'=[j*2]+[j - 1]+[3]+[j]", 14},
        {"x[1..2]'=[j-5]^2", 9, "negative index"},
        {"x[1..2]'=([j-5])^2+[j+1]^2", 18},
        {"par k3=3,k4=4\nx[1..2]'=k[3..4]", 4, "one range"},
        {"x'=0\ny'=y\ninit x=1;y=2", 2, "commas and spaces"},
        {"x'=0\ny'=y\ninit x=1; y=2;", 2},
        {"x'=t\n@ total=1;t0=2", 2, "commas and spaces"},
        {"x'=t\n@ dt=1;t0=2", 0, "after this ;"},
        {"x'=mod(-1,-3)", 2, "-4 in XPPAUT"},
        {"x'=mod(1,0.1)", 0, "0.1 in XPPAUT"},
        {"x'=mod(x-1,-3)", 2, "never negative"},
        {"x'=mod(1,-3)+mod(t,0.1)", 1},
        {"x'=sum(1,2)of(sum(1,3)of(i')+i')", 15, "inner sum"},
        {"x'=sum(1,2)of(i'+sum(1,3)of(i'))", 15},
        {"x'=3+2*not(x)", 5, "'not'"},
        {"x'=x&not(x)", 0, "'not'"},
        {"x'=3+not(x)*2+2*(not(x))", 7},
        {"x'=1\n@ meth=euler,dt=1", 1, "rough steps"},
        {"x'=1\n@ meth=lsoda", 1, "does not know this method"},
        {"x'=1\n@ poimap=section,poivar=x,poistop=1", 1, "stops at the section"},
        {"x'=1\n@ range=1,rangeover=x", 1, "repeats the run"},
        {"x'=1\n@ total_time=3", 1, "takes it for 'total'"},
        {"x'=1\n@ totl=200", 1, "did you mean 'total'"},
        {"x'=1\n@ tmax=200", 1, "did you mean 'total'"},
        {"x'=1\n@ order=0.9", 1, "fractional order"},
        {"x'=1\n@ meth=cvode,range=0,bounds=9,xplot=x,atol=1e-9,transient=2,author=me", 1},
        {"x'=x*y/(x+y)\ny'=1", 1, "divides by 0"},
        {"y'=0\nx'=if(x>0)then(y/x)else(2)", 2},
        {"N0=5\nN'=N", 0, "write N(0)=5"},
        {"par N_0=5\nN'=N", 0, "write N(0)=5"},
        {"par N0=5\nN'=N0-N", 5},
        {"par b=2\nR0=b/3\nR'=b", 2},
    };
    for (size_t i = 0; i < PP_COUNT(examples); i++) {
        check_file(examples[i].text, examples[i].value, examples[i].warning);
    }
}

TEST(maps_are_read_as_by_xppaut)
{
    static const char *const texts[] = {"x(t+1)=2*x+1\n@ meth=rk4,total=3.5",
                                        "y(T + 1)=y\nx'=2*x+1\n@ total=3",
                                        "x'=2*x+1\n@ dt=-1,total=3,method=Discrete"};
    for (size_t i = 0; i < PP_COUNT(texts); i++) {
        pp_instance *instance = open_model(texts[i]);
        const pp_model *model = pp_instance_model(instance);
        CHECK(model->is_map && pp_instance_system(instance)->is_map && model->t_end == 3);
        CHECK(last_rate(instance) == 1 && model->warning_count == 0);
        char *tex = pp_model_tex(model);
        CHECK(strstr(tex, "x(t+1) &= 2\\,x + 1\n"));
        free(tex);
        close_model(instance);
    }
    pp_instance *instance = open_model("x'=1\n@ meth=discrete\n@ meth=rk4");
    CHECK(!pp_instance_model(instance)->is_map);
    close_model(instance);
}

TEST(transport_is_zero_where_space_is_even_and_a_files_own_function_wins)
{
    pp_instance *instance = open_model("u'=3+2*lap(u)-div(2*u,u^2)");
    char *tex = pp_model_tex(pp_instance_model(instance));
    CHECK(last_rate(instance) == 3 && pp_instance_model(instance)->has_space);
    CHECK_TEXT(tex, "\\partial_t u &= 3 + 2\\,\\nabla^2 u - \\nabla\\cdot\\left(2\\,u\\,\\nabla "
                    "\\left({u}^{2}\\right)\\right)\n");
    free(tex);
    close_model(instance);
    instance = open_model("par div=2\nu'=lap(u,div)\nlap(a,b)=a+b");
    tex = pp_model_tex(pp_instance_model(instance));
    CHECK(last_rate(instance) == 2 && !pp_instance_model(instance)->has_space);
    CHECK(!strstr(tex, "nabla"));
    free(tex);
    close_model(instance);
}

TEST(a_model_describes_itself)
{
    static const char utf16[] = "\xff\xfe#\0 \0\xe9\0\n\0N\0'\0=\0t\0\n\0";
    pp_model *model = NULL;
    if (CHECK_OK(pp_model_read("m", utf16, sizeof utf16 - 1, &model))) {
        CHECK_TEXT(model->title, "\u00e9");
        CHECK_TEXT(model->variables[0].key, "n");
        CHECK(pp_model_variable(model, "n") == model->variables && !pp_model_parameter(model, "n"));
        CHECK(model->uses_time && !model->has_switches && model->t_end == 20);
    }
    pp_model_free(model);
    if (CHECK_OK(read_model("par a=1\n\nx'=abs(a)*heav(x)\n@ t0=2,total=5", &model))) {
        CHECK(!model->uses_time && model->has_switches && !model->has_resets);
        CHECK(model->t_end == 7 && model->variables[0].line == 3);
    }
    pp_model_free(model);
}

TEST(an_error_shows_the_line_with_a_caret_and_a_suggestion)
{
    pp_model *model = NULL;
    CHECK(read_model("par tau=1\nx'=\u2212x*\\\n\tdelay(x,tua) # why", &model) == PP_BAD_INPUT);
    CHECK_TEXT(pp_last_error(), "m.ode:3: unknown name 'tua'\n"
                                "    3 |  delay(x,tua) # why\n"
                                "      |          ^ did you mean 'tau'?");
    CHECK(read_model("par K=1\nx'=x\npar r=1,k=2", &model) == PP_BAD_INPUT && !model);
    CHECK_TEXT(pp_last_error(), "m.ode:3: 'k' and 'K' differ only in case\n"
                                "    3 | par r=1,k=2\n"
                                "      |         ^ names ignore case: rename one\n"
                                "    1 | par K=1\n"
                                "      |     ^ the other is here");
}

TEST(the_rest_is_refused_by_name)
{
    static const char *const examples[][2] = {
        {"", "no equation"},
        {"x'=1\nwiener w", ":2: noise"},
        {"x'=ran(1)", "noise (ran)"},
        {"markov z 2", "noise"},
        {"x'=-x+x*dW1", "noise (dW1)"},
        {"dx=-x*dt+x*dW", "noise (dW)"},
        {"x'=-x+xi(t)", "noise (xi)"},
        {"x'=-x+randn()", "noise (randn)"},
        {"D^0.9 x=-x", "fractional order"},
        {"par a=0.9\nd^a x/dt^a=-x", "fractional order"},
        {"x^(0.9)=-x", "fractional order"},
        {"Dalpha x=-x", "fractional order"},
        {"caputo(x,a)=-x", "fractional order"},
        {"caputo(x,0.9)=-x", "fractional order"},
        {"x'=1\n@ meth=dopri5", "starts with d"},
        {"x(n+1)=x", "x(t+1)"},
        {"x(t+1)=2*x(t)", "x(t) is written x"},
        {"x(t+1)=x+lap(x)", "diffusion in a map"},
        {"f=lap(x)\nx'=-lap(f)", "within another"},
        {"table w % 3 0 1 t", "tables"},
        {"u(t)=int{exp(-t)#u}", "integral equations"},
        {"x(t+1)=delay(x,1)", "delays in a map"},
        {"x'=x\nglobal 1 x {x=0}\n@ dt=1,meth=discrete", "resets in a map"},
        {"x'=delay(x,1+x)", "variable delays"},
        {"par a=1\nx'=delay(x,2*a)\nglobal 1 x {a=2}", "variable delays"},
        {"x'=x\n@ dt=-1", "backward"},
        {"x'=y\nd y/dt=x", "without the space"},
        {"x'=1\nx(0)=1 y", "unexpected 'y'"},
        {"0=x+y", "algebraic"},
        {"#include other.ode", "#include is not"},
        {"x'=delay(x^2,1)", "only a variable"},
        {"x'=delay(x,-1)", "negative"},
        {"x''=-x", "first order"},
        {"x'=2x", "is a * missing?"},
        {"par a=1\nx'=a(1-x)", "is a * missing?"},
        {"par a=1\nx'=ax", "a*x"},
        {"par a=0,5", "decimals take a point"},
        {"x'=(1+x", "a ) or an operator"},
        {"x'=x\n+1", "end it with \\"},
        {"x'=floor(x)", "'flr'"},
        {"x'=if(x=1)then(1)else(0)", "=="},
        {"x'=max(x)", "takes 2 arguments"},
        {"x'=\u03b1", "plain letters"},
        {"par T=1\nx'=T", "is the time"},
        {"par K=2\nf(k)=k/K\nx'=f(x)", "differ only in case"},
        {"f(a,A)=a\nx'=1", "differ only in case"},
        {"x'=1\nx'=2", "declared twice"},
        {"a=b\nb=a\nx'=a", "in terms of itself"},
        {"f(u)=f(u+1)\nx'=f(x)", "calls itself"},
        {"!a=x\nx'=a", "drop the !"},
        {"par a=1/0\nx'=a", "not finite"},
        {"x'=1\ninit y=1", "no variable"},
        {"x[1..2]'=x[j+1]", "'x3'"},
        {"x'=x[j]", "has a j"},
        {"x'=shift(x,1)", "nothing is declared"},
        {"x'=shift(x,x)", "variable range"},
        {"%[1..2]\nx[j]'=1", "does not end"},
        {"x'=1\nconst a=1", "unknown command"},
    };
    for (size_t i = 0; i < PP_COUNT(examples); i++) {
        pp_model *model = NULL;
        if (!CHECK_FAILS(read_model(examples[i][0], &model), PP_BAD_INPUT, examples[i][1])) {
            puts(examples[i][0]);
        }
        pp_model_free(model);
    }
}

static char *repeated(const char *head, const char *piece, size_t count, const char *tail)
{
    size_t length = strlen(piece);
    char *middle = pp_alloc(count * length + 1, 1);
    for (size_t i = 0; i < count * length; i++) {
        middle[i] = piece[i % length];
    }
    char *text = pp_format("%s%s%s", head, middle, tail);
    free(middle);
    return text;
}

TEST(limits_stop_what_would_blow_up)
{
    char *texts[] = {repeated("x'=", "(", 100000, ""),
                     repeated("x'=", "-", 100000, "1"),
                     repeated("x'=", "a", 101, ""),
                     repeated("x'=1", " ", PP_MODEL_MAX_BYTES, ""),
                     pp_format("x[1..5001]'=1"),
                     pp_format("x[1..200000]=1"),
                     pp_format("x[1..99999999999999999999]'=1"),
                     pp_format("x'=sum(1,1000)of(delay(x,i'))"),
                     pp_format("a[1..9000]=a[j+1]\na9001=1\nx'=a1"),
                     pp_format("x'=sum(1,1e300)of(1)"),
                     pp_format("f0(u)=u*x\nf[1..60](u)=f[j-1](f[j-1](u))\nx'=f60(x)")};
    for (size_t i = 0; i < PP_COUNT(texts); i++) {
        pp_model *model = NULL;
        CHECK_FAILS(read_model(texts[i], &model), PP_BAD_INPUT, "past the limit");
        free(texts[i]);
    }
}

TEST(what_is_shared_or_long_does_not_blow_up)
{
    check_file("f0(u)=u\nf[1..60](u)=f[j-1](u)+f[j-1](u)\nx'=f60(x+1)", ldexp(1, 60), NULL);
    check_file("a0=x+1\na[1..9000]=(a[j-1]+a[j-1])/2\nx'=a9000", 1, NULL);
    char *text = repeated("x(0)=1\nx'=0", "+x", 50000, "");
    check_file(text, 50000, NULL);
    free(text);
}

TEST(equations_are_typeset)
{
    pp_instance *instance = open_model("par r=1,K=2,tau1=1,k_on=1\n"
                                       "u[1..3]'=r*u[j]*(1-delay(u1,2*tau1)/K)/(1+u[j]^2)*3\n"
                                       "prey'=-k_on*if(PREY>1e-03)then(SQRT(prey))else(0)\n"
                                       "global -1 prey {u1=.5}");
    char *tex = pp_model_tex(pp_instance_model(instance));
    CHECK_TEXT(tex,
               "\\dot{u}_{j} &= \\frac{r\\,u_{j}\\,\\left(1 - \\frac{u_{1}\\left(t - 2\\,\\tau "
               "_{1}\\right)}{K}\\right)}{1 + {u_{j}}^{2}} \\cdot 3,\\qquad j = 1, \\ldots, 3\n"
               "\\frac{d\\,\\mathit{prey}}{dt} &= -k_{\\mathit{on}}\\,\\left(\\sqrt{\\mathit{"
               "prey}}\\text{ if }\\left[\\mathit{prey} > 1\\cdot 10^{-3}\\right]\\text{, else "
               "}0\\right)\n"
               "\\mathit{prey} \\searrow 0 &:\\quad u_{1} \\leftarrow 0.5\n");
    free(tex);
    close_model(instance);
}
