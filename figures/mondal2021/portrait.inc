# Trajectories in the phase plane, with every equilibrium.
set xlabel "prey x"
set ylabel "predator y"
set key width -4
plot {{data fan}} using "x":"y" with lines lt 8 lw 1 title "other trajectories", \
     {{data series}} using "x":"y" with lines lt 1 \
         title "from ({{parameter x0}}, {{parameter y0}})", \
     {{data points}} using "x":"y" with points pt 7 ps 1.3 lc rgb "white", \
     "" using "x":"y" with points pt 6 ps 1.3 lw 1.5 lc rgb black title "unstable", \
     "" using "x":(column("stable") == 1 ? column("y") : NaN) with points pt 7 ps 1.3 lc rgb black \
         title "stable"
