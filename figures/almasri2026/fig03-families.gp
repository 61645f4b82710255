# run: cycles
# size: 720,520
# caption: The family of equilibria $AC$ (black, dashed where unstable), four of the cycles around
#   its unstable part (vermilion), and two trajectories from the circles. *Illustrated*, with
#   $\mu_0 = {{parameter mu0}}$, $\mu_{00} = {{parameter mu00}}$, $\mu_1 = {{parameter mu1}}$,
#   $\eta_1 = {{parameter eta1}}$, $\beta_1 = {{parameter beta1}}$, $d_1 = {{parameter d1}}$,
#   $d_2 = {{parameter d2}}$ and (6).
family = {{data family}}
shown = {{data trajectories}} . " " . {{data orbits}} . " " . family
{{include space.inc}}
splot for [k = 0:1] {{data trajectories}} every :::k::k using 2:3:4 with lines lt (6 - 2 * k) lw 1.1, \
      {{data trajectories}} every ::0::0 using 2:3:4 with points lt 7 pt 6 lw 1, \
      for [k = 0:3] {{data orbits}} every :::k::k using 2:3:4 with lines lt 2, \
      {{data points}} using 2:3:4 with points lt 7 pt 7, \
      "" using 2:3:4:1 with labels offset -1.5, -0.1, 0, \
      {{include family.inc}}
