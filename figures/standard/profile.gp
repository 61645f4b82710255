# run: pattern
# size: 720,480
# caption: The last profile of each of the first four variables.
names = {{names profile}}
count = words(names) > 5 ? 4 : words(names) - 1
set autoscale xfix
set multiplot layout count, 1 margins 0.16, 0.96, 0.15, 0.97 spacing 0, 0.04
set format x ""
do for [i = 1:count] {
    set yrange [*:*]
    stats {{data profile}} using 1 + i nooutput
    size = abs(STATS_max) + abs(STATS_min)
    span = STATS_max - STATS_min
    pad = size < 1e-250 ? 1 : 0.05 * (span > 1e-4 * size ? span : size)
    set yrange [STATS_min - pad:STATS_max + pad]
    rough = (span + 2 * pad) * (count + 2) / 24.0
    power = 10.0**floor(log10(rough))
    set ytics power * (rough > 5 * power ? 10 : rough > 2 * power ? 5 : 2)
    set ylabel word(names, 1 + i) noenhanced
    if (i == count) {
        set format x "% h"
        set xlabel "position x"
    }
    plot {{data profile}} using 1:1 + i with lines lt i
}
unset multiplot
