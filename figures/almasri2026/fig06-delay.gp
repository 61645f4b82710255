# run: delay-dynamics
# size: 860,420
# caption: System (5) with $\tau_1 = {{parameter tau1}}$, $\tau_2 = {{parameter tau2}}$. (a) The
#   superpredator; each band spans its oscillation. (b) The same trajectories to
#   $t = {{parameter t_shown}}$, the attractor within $z = 0$ (vermilion), and the family (black,
#   dashed where unstable). *Illustrated*, with $\mu_1 = {{parameter mu1}}$,
#   $\eta_1 = {{parameter eta1}}$, $d_1 = {{parameter d1}}$, $d_2 = {{parameter d2}}$, (6), and
#   the constant histories $({{parameter x0}}, {{parameter many}}, {{parameter few}})$ and
#   $({{parameter x0}}, {{parameter few}}, {{parameter many}})$.
family = {{data family}}
set multiplot
set size 0.46, 0.94
set label 1 "(a)" at screen 0.01, 0.96
set xlabel "time t"; set ylabel "superpredator z"
set yrange [0:*]
set xtics {{parameter t_end}} / 3.0
plot for [k = 0:1] {{data envelope}} every :::k::k using 1:2:3 with filledcurves lt (6 - 2 * k) \
         fillstyle solid 0.5, \
     for [k = 0:1] for [edge = 2:3] {{data envelope}} every :::k::k using 1:(column(edge)) \
         with lines lt (6 - 2 * k) lw 1.5
set size 0.52, 1; set origin 0.48, 0
set label 1 "(b)" at screen 0.5, 0.96
shown = {{data trajectories}} . " " . {{data without_z}} . " " . family
{{include space.inc}}
splot for [k = 0:1] {{data trajectories}} every :::k::k using 2:3:4 with lines lt (6 - 2 * k) lw 1.1, \
      {{data trajectories}} every ::0::0 using 2:3:4 with points lt 7 pt 6 lw 1, \
      {{data without_z}} using 2:3:4 with lines lt 2 lw 2.5, \
      {{include family.inc}}
unset multiplot
