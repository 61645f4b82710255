# run: ring-drift
# size: 860,400
# caption: The drift along the lost family, at $\varepsilon_2 = {{parameter eps2}}$,
#   $\varepsilon_3 = {{parameter eps3}}$. (a) The totals of the species over that of the resource,
#   from the member $s = {{parameter s}}$. (b) The imbalance $m(s)$ by three methods; a surviving
#   family would have $m = 0$ throughout. The theory is for the equations and the other two for
#   $N = {{parameter N}}$ nodes. Our rates: $\mu_1 = {{parameter mu1}}$,
#   $\eta_1 = {{parameter eta1}}$, $d_1 = {{parameter d1}}$, $d_2 = {{parameter d2}}$,
#   $k_1 = {{parameter k1}}$, $k_2 = {{parameter k2}}$, $k_3 = {{parameter k3}}$,
#   $B_2 = {{parameter B2}}$, $B_3 = {{parameter B3}}$, $p_1 = {{parameter p1}}$,
#   $p_2 = {{parameter p2}}$.
set multiplot layout 1, 2
set tmargin 4.5; set rmargin 4
set key vertical maxrows 3 width 0
set label 1 "(a)" at screen 0.01, 0.96
set xlabel "time t"; set ylabel "share"
set xtics {{parameter t_end}} / 2.0
set yrange [0:*]
plot {{data shares}} using "t":"u" with lines lt 1 title "prey", \
     "" using "t":"v" with lines lt 2 title "predator", \
     "" using "t":"w" with lines lt 3 title "superpredator"
set label 1 "(b)" at screen 0.51, 0.96
set xlabel "member s"; set ylabel "imbalance m × 10^4"
stats [*:*][*:*] {{data imbalance}} using "s" nooutput
set xtics 10.0 ** floor(log10(STATS_max - STATS_min)) * 2
set yrange [*<0:0<*]
set xzeroaxis lt 8
plot {{data imbalance}} using "s":(1e4 * column("m")) with lines lt 7 title "steady states", \
     "" using "s":(1e4 * column("theory")) with lines lt 4 dt 2 title "second-order theory", \
     {{data drift}} using "s":(1e4 * column("m")) with points lt 5 pt 7 title "run in time"
unset multiplot
