# run: pattern
# size: 760,460
# caption: Space against time, for the first two variables.
names = {{names course}}
count = words(names) > 3 ? 2 : 1
set autoscale fix
set multiplot layout 1, count margins 0.11, 0.97, 0.16, 0.80 spacing 0.04
set xlabel "position x"
set ylabel "time t"
do for [i = 1:count] {
    stats {{data course}} using 2 + i nooutput
    pad = STATS_max > STATS_min ? 0 : 0.05 * abs(STATS_max) + (STATS_max == 0)
    set cbrange [STATS_min - pad:STATS_max + pad]
    rough = (STATS_max - STATS_min + 2 * pad) / 4.0
    power = 10.0**floor(log10(rough))
    set cbtics power * (rough > 5 * power ? 10 : rough > 2 * power ? 5 : 2) offset 0, 2.6 scale 0
    set colorbox horizontal user origin screen 0.14 + 0.45 * (i - 1), 0.83 \
        size screen (count == 1 ? 0.80 : 0.35), 0.03
    set label 1 word(names, 2 + i) noenhanced at graph 0.5, screen 0.965 center
    plot {{data course}} using 2:1:2 + i with image
    set format y ""
    unset ylabel
}
unset multiplot
