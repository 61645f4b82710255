# run: regime
# size: 720,460
# caption: System (4) at $\eta_2 = {{parameter eta2}}$, $\mu_2 = {{parameter mu2}}$. Thin curves
#   are trajectories from the circles, and dots or thick coloured curves are their attractors. The
#   black line is where the prey and the predator are both at rest. $\mu_1 = {{parameter mu1}}$,
#   $\eta_1 = {{parameter eta1}}$, $d_1 = {{parameter d1}}$, $d_2 = {{parameter d2}}$.
family = {{data family}}
trajectories = {{data trajectories}}; attractors = {{data attractors}}
{{include portrait.inc}}
