# run: delay-dynamics:longer
# size: 860,420
# caption: System (5) with $\tau_1 = {{parameter tau1}}$, $\tau_2 = {{parameter tau2}}$. (a) The
#   trajectory from the constant history
#   $({{parameter x0}}, {{parameter many}}, {{parameter few}})$ converges to the cycle without the
#   superpredator (vermilion). (b) That cycle, and the one without the predator (green). The dashed
#   line is the family, which is all unstable. *Illustrated*, with $\mu_1 = {{parameter mu1}}$,
#   $\eta_1 = {{parameter eta1}}$, $d_1 = {{parameter d1}}$, $d_2 = {{parameter d2}}$ and (6).
family = {{data family}}
shown = {{data without_z}} . " " . family
{{include space.inc}}
set multiplot
set size 0.5, 1
set origin 0.01, 0
set label 1 "(a)" at screen 0.02, 0.96
splot {{data trajectories}} every :::0::0 using 2:3:4 with lines lt 6 lw 1.1, \
      {{data trajectories}} every ::0:0:0:0 using 2:3:4 with points lt 7 pt 6 lw 1, \
      {{data without_z}} using 2:3:4 with lines lt 2 lw 2.5, \
      {{include family.inc}}
set origin 0.51, 0
set label 1 "(b)" at screen 0.52, 0.96
shown = shown . " " . {{data without_y}}
{{include space.inc}}
splot {{data without_z}} using 2:3:4 with lines lt 2 lw 2.5, \
      {{data without_y}} using 2:3:4 with lines lt 3 lw 2.5, \
      {{include family.inc}}
unset multiplot
