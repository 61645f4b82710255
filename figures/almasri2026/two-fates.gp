# run: three-changes
# size: 720,480
# caption: The fates of two members after the change
#   $(b_1, b_2, b_3) = ({{parameter b1}}, {{parameter b2}}, {{parameter b3}})$,
#   $\varepsilon = {{parameter eps}}$. Thin curves are trajectories from the circles, and dots or
#   thick coloured curves are their attractors. The black line is the lost family. *Illustrated*,
#   with $\mu_0 = {{parameter mu0}}$, $\mu_{00} = {{parameter mu00}}$,
#   $\mu_1 = {{parameter mu1}}$, $\eta_1 = {{parameter eta1}}$, $\beta_1 = {{parameter beta1}}$,
#   $d_1 = {{parameter d1}}$, $d_2 = {{parameter d2}}$.
family = {{data family}}
trajectories = {{data trajectories}}; attractors = {{data attractors}}
{{include portrait.inc}}
