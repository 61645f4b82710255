# run: hysteresis
# size: 760,360
# caption: A subcritical Hopf bifurcation at ${{threshold|4f}}$ and its fold at ${{fold|4f}}$, for
#   set III with $\tau_2 = {{parameter tau2}}$. Left: the prey's peak on $E^*$ and on the cycles,
#   dashed where unstable; the arrows are the jumps. Right: at the delay ${{middle|4f}}$, the
#   peaks from two histories that start on either side of the unstable cycle.
{{include tics.inc}}
stats {{data peaks}} using (column("t") / 1000) name "TIME" nooutput
hopf = {{threshold}}; fold = {{fold}}; width = hopf - fold; rest = {{x_star}}
stats {{data branch}} every :::1::1 using "delay":"x_max" nooutput
jump = 0
stats {{data branch}} every :::1::1 \
    using (jump = jump == 0 && column("delay") >= hopf - width / 100 ? column("x_max") : jump) \
    name "SCAN" nooutput
height = STATS_max_y - rest
set yrange [rest - 0.08 * height:rest + 1.05 * height]
set multiplot layout 1,2

set xlabel (({{parameter vary}}) == 1 ? "fear delay τ₁" : "gestation delay τ₂")
set ylabel "greatest number of prey"
set xrange [fold - width / 2:hopf + width]
set arrow 1 from hopf, rest + 0.04 * height to hopf, jump - 0.02 * height filled lc rgb grey lw 1.2
set arrow 2 from fold, STATS_min_y - 0.06 * height to fold, rest + 0.02 * height filled \
    lc rgb grey lw 1.2
set label 1 "fold" at fold, STATS_min_y right offset -1.5, 0 point pt 7 ps 0.9 lc rgb black front
set label 2 "Hopf point" at hopf, rest left offset 0.6, 0.7 point pt 7 ps 0.9 lc rgb black front
plot {{data branch}} every :::0::0 using "delay":"x_max" with lines lt 1 lw 1.5 dt (4, 4), \
     "" every :::1::1 using "delay":"x_max" with lines lt 1 lw 2.5, \
     [t=fold - width / 2:hopf] "+" using (t):(rest) with lines lt 7 lw 2.5, \
     [t=hopf:hopf + width] "+" using (t):(rest) with lines lt 7 lw 1.2 dt (4, 4)

unset arrow; unset label; unset ylabel
set format y ""
set xlabel "time t, in thousands"
set xrange [*:*]
set autoscale xfix
set xtics tic_step(TIME_max)
set label 1 "stable cycle" at graph 0.02, first {{outer_x_max}} offset 0, 0.7
set label 2 "unstable cycle" at graph 0.98, first {{inner_x_max}} right offset 0, 0.7
set label 3 "E*" at graph 0.02, first rest offset 0, 0.7
plot {{outer_x_max}} with lines lt 1 lw 1, {{inner_x_max}} with lines lt 1 lw 1 dt (4, 4), \
     rest with lines lt 7 lw 1, \
     {{data peaks}} using (column("t") / 1000):"x_max" with lines lt 3 lw 2.5
unset multiplot
