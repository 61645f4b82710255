# A trajectory against time and in the phase plane, where its last fifth is dark.
late(value) = column("t") >= 0.8 * {{parameter t_end}} ? value : NaN
{{include tics.inc}}
set tmargin 2
set multiplot

set size 0.6, 1
set xlabel "time t"
set ylabel "density"
set yrange [0:*]
set key at screen 0.35, 0.99 center top vertical maxrows 1
plot {{data series}} using "t":"x" with lines lt 1 lw 1.5 title "prey x", \
     "" using "t":"y" with lines lt 2 lw 1.5 title "predator y"

set origin 0.6, 0
set size 0.4, 1
set xlabel "prey x"
set ylabel "predator y"
set yrange [*:*]
set key at screen 0.85, 0.99 width 0 samplen 0.5
stats {{data series}} using "x" nooutput
if (STATS_max - STATS_min > 1e-3 * STATS_max + 1e-6) {
    set xtics tic_step(STATS_max - STATS_min)
}
plot {{data series}} using "x":"y" with lines lt 8 lw 1, \
     "" using (late(column("x"))):"y" with lines lt 7, \
     "" every ::0::0 using "x":"y" with points pt 6 ps 0.8 lc rgb black title "start", \
     "" every ::STATS_records - 1 using "x":"y" with points pt 7 ps 0.8 lc rgb black title "end"
unset multiplot
