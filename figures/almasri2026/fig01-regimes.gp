# run: regime-map
# size: 720,480
# caption: The stable states of system (5). $E_2$ lacks the superpredator, $E_3$ the predator, and
#   $E_4$ has all three species; in $E_{2,3}$ the first two are both stable. In $C$ there are
#   cycles without delay. $C_\tau$ is what both delays at {{parameter tau}} add to it. The family
#   exists at $F$. $\mu_1 = {{parameter mu1}}$, $\eta_1 = {{parameter eta1}}$,
#   $d_1 = {{parameter d1}}$, $d_2 = {{parameter d2}}$.
lines = {{data lines}}
f_x = {{f_eta2}}; f_y = {{f_mu2}}
stats lines using 1:2 nooutput
set xlabel "η_2"; set ylabel "μ_2"
set xrange [0:STATS_max_x]; set yrange [0:*]
set tics front
set label "E_2" at 0.45 * f_x, 1.15 * f_y center
set label "E_3" at 1.05 * f_x, 0.45 * f_y center
set label "F" at f_x, f_y point pt 7 offset -1.4, 0.7 front
set style fill solid 1 noborder
plot lines every ::1::2 using 1:2:3 with filledcurves lc rgb "#E8C3D7" title "E_{2,3}", \
     lines every ::0::1 using 1:2:3 with filledcurves lc rgb "#B3DDF5" title "E_4", \
     {{data border_delayed}} using 1:2 with filledcurves closed lc rgb "#F5D98C" title "C_τ", \
     {{data border}} using 1:2 with filledcurves closed lc rgb vermilion title "C", \
     {{data border_delayed}} using 1:2 with lines lt 7 lw 1 dt 2, \
     {{data border}} using 1:2 with lines lt 7 lw 1, \
     for [k = 2:3] lines using 1:(column(k)) with lines lt 7 lw 1.5
