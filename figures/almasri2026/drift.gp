# run: ring-drift
# size: 860,400
# caption: The drift along the lost family, at $\varepsilon_2 = {{parameter eps2}}$,
#   $\varepsilon_3 = {{parameter eps3}}$. (a) The totals of the species over that of the resource,
#   from the member $s = {{parameter s}}$. (b) The imbalance $m(s)$ by three methods; a surviving
#   family would have $m = 0$ throughout. The theory is for the equations and the other two for
#   $N = {{parameter N}}$ nodes. Our rates: $\mu_1 = {{parameter mu1}}$,
#   $\eta_1 = {{parameter eta1}}$, $d_1 = {{parameter d1}}$, $d_2 = {{parameter d2}}$,
#   $k_1 = {{parameter k1}}$, $k_2 = {{parameter k2}}$, $k_3 = {{parameter k3}}$,
#   $B_2 = {{parameter B2}}$, $B_3 = {{parameter B3}}$, $p_1 = {{parameter p1}}$,
#   $p_2 = {{parameter p2}}$.
t_shown = {{parameter t_end}}
{{include drift.inc}}
