# run: break-up
# size: 860,420
# caption: The break-up of the family. Thin curves are trajectories from the circles, and dots or
#   thick coloured curves are their attractors. The black line is the lost family.
#   $\varphi = {{parameter phi}}$ in (a), and larger by $\pi$ in (b);
#   $\varepsilon = {{parameter eps}}$, $\mu_1 = {{parameter mu1}}$, $\eta_1 = {{parameter eta1}}$,
#   $d_1 = {{parameter d1}}$, $d_2 = {{parameter d2}}$. The starts are ours.
family = {{data family}}
set multiplot
set size 0.5, 1
set origin 0.01, 0
set label 1 "(a)" at screen 0.02, 0.96
trajectories = {{data a_trajectories}}; attractors = {{data a_attractors}}
{{include portrait.inc}}
set origin 0.51, 0
set label 1 "(b)" at screen 0.52, 0.96
trajectories = {{data b_trajectories}}; attractors = {{data b_attractors}}
{{include portrait.inc}}
unset multiplot
