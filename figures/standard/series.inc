# The table `series` against the time.
names = {{names series}}
{{thin series}}

# gnuplot would warn of an aux that never has a value, and of a quantity that is constant.
shown = ""
do for [c = 2:(words(names) < 65 ? words(names) : 65)] {
    stats thinned using (valid(c)) nooutput
    if (STATS_max > 0) { shown = shown . " " . c }
}
count = words(shown)
place(i) = int(word(shown, i))
set autoscale xfix

if (count > 6) {
    set xlabel "time t"
    set ylabel "value"
    plot for [i = 1:count] thinned using 1:place(i) with lines lt i lw 1.5 \
         title (count <= 8 ? word(names, place(i)) : "") noenhanced
} else {
    set multiplot layout count, 1 margins 0.16, 0.96, 0.14, 0.97 spacing 0, 0.035
    set format x ""
    do for [i = 1:count] {
        set yrange [*:*]
        stats thinned using place(i) nooutput
        size = abs(STATS_max) + abs(STATS_min)
        span = STATS_max - STATS_min
        pad = size < 1e-250 ? 1 : 0.05 * (span > 1e-4 * size ? span : size)
        set yrange [STATS_min - pad:STATS_max + pad]
        rough = (span + 2 * pad) * (count + 2) / 24.0
        power = 10.0**floor(log10(rough))
        set ytics power * (rough > 5 * power ? 10 : rough > 2 * power ? 5 : 2)
        set ylabel word(names, place(i)) noenhanced
        if (i == count) {
            set format x "% h"
            set xlabel "time t"
        }
        plot thinned using 1:place(i) with lines lt i lw 1.5
    }
    unset multiplot
}
