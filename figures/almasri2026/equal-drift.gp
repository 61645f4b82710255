# run: ring-drift:equal
# size: 860,380
# caption: The same for $d_1 = d_2 = {{parameter d1}}$ and $\varepsilon_2 = \varepsilon_3 = {{parameter eps2}}$,
#   which is on the stated line whichever $d$ is meant. Here $\mu_1 = {{parameter mu1}}$,
#   $\eta_1 = {{parameter eta1}}$, $B_2 = {{parameter B2}}$ and $B_3 = {{parameter B3}}$.
t_shown = {{parameter t_end}} / 5.0
{{include drift.inc}}
