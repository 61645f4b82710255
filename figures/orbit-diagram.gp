# The orbit diagram, from a sweep of the attractor. The first three variables are drawn.
names = {{names orbit-diagram}}
count = words(names) - 2 < 3 ? words(names) - 2 : 3
what = word(names, 2) eq "settled_maxima" ? "maxima of " : ""
stats {{data orbit-diagram}} using 2 name "SETTLED" nooutput
set autoscale xfix

set multiplot layout count, 1 margins 0.15, 0.96, 0.12, (SETTLED_min > 0 ? 0.97 : 0.92) spacing 0, 0.035
set format x ""
do for [i = 1:count] {
    set yrange [*:*]
    stats {{data orbit-diagram}} using i + 2 nooutput
    size = abs(STATS_max) + abs(STATS_min)
    span = STATS_max - STATS_min
    pad = size < 1e-250 ? 1 : 0.05 * (span > 1e-4 * size ? span : size)
    set yrange [STATS_min - pad:STATS_max + pad]
    rough = (span + 2 * pad) * (count + 2) / 24.0
    power = 10.0**floor(log10(rough))
    set ytics power * (rough > 5 * power ? 10 : rough > 2 * power ? 5 : 2)
    set ylabel what . word(names, i + 2) noenhanced
    if (i == count) {
        set format x "% h"
        set xlabel word(names, 1) noenhanced
    }
    dot = STATS_records > 5000 ? 0.1 : STATS_records > 500 ? 0.17 : 0.35
    set key at screen 0.5, 0.99 center top
    plot {{data orbit-diagram}} using 1:($2 > 0 ? column(i + 2) : NaN) with points lt i pt 7 ps dot lw 0.5, \
         for [k = 1:(SETTLED_min == 0)] "" using 1:($2 > 0 ? NaN : column(i + 2)) with points lt 8 pt 7 ps dot lw 0.5, \
         for [k = 1:(i == 1 && (SETTLED_min == 0))] keyentry with points lt 8 pt 7 title "not settled"
}
unset multiplot
