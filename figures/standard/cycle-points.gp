# run: cycle
# size: 720,520
# caption: The points of the map's cycle in their order, and the first again. The first six variables
#   are drawn.
names = {{names cycle_points}}
count = words(names) - 1 < 6 ? words(names) - 1 : 6
last = {{rows cycle_points}} - 1
set xrange [-0.03 * last:1.03 * last]
if (last < 12) { set xtics 1 }

set multiplot layout count, 1 margins 0.16, 0.96, 0.14, 0.97 spacing 0, 0.035
set format x ""
do for [i = 1:count] {
    # gnuplot would warn of a variable that is constant.
    set yrange [*:*]
    stats {{data cycle_points}} using i + 1 nooutput
    size = abs(STATS_max) + abs(STATS_min)
    span = STATS_max - STATS_min
    pad = size < 1e-250 ? 1 : 0.08 * (span > 1e-4 * size ? span : size)
    set yrange [STATS_min - pad:STATS_max + pad]
    rough = (span + 2 * pad) * (count + 2) / 24.0
    power = 10.0**floor(log10(rough))
    set ytics power * (rough > 5 * power ? 10 : rough > 2 * power ? 5 : 2)
    set ylabel word(names, i + 1) noenhanced
    if (i == count) {
        set format x "% h"
        set xlabel "step"
    }
    plot {{data cycle_points}} using 1:i + 1 with linespoints lt i lw 1 pt 7 ps 1
}
unset multiplot
