# run: bistability:node-node
# size: 860,420
# caption: System (18) with $f_1 = 1$, $f_2 = 1 + 0.9x$, and (a) $f_3 = 1 + 0.1(x + y + z)$, (b)
#   $f_3 = 1 + 0.05y + 0.2z$. Thin curves are trajectories from the circles, and dots or thick
#   coloured curves are their attractors. The black line is the lost family. *Illustrated*, with
#   $\lambda_1 = \lambda_2 = 0$, $\mu_1 = {{parameter mu1}}$, $\eta_1 = {{parameter eta1}}$,
#   $d_1 = {{parameter d1}}$, $\mu_2 = {{parameter mu2}}$, $\eta_2 = {{parameter eta2}}$,
#   $d_2 = {{parameter d2}}$.
family = {{data family}}
set multiplot
set size 0.5, 1
set origin 0.01, 0
set label 1 "(a)" at screen 0.02, 0.96
trajectories = {{data trajectories}}; attractors = {{data attractors}}
{{include portrait.inc}}
set origin 0.51, 0
set label 1 "(b)" at screen 0.52, 0.96
trajectories = {{data :coexistence.trajectories}}; attractors = {{data :coexistence.attractors}}
{{include portrait.inc}}
unset multiplot
