# run: critical-delay
# size: 720,340
# caption: The real part of the rightmost characteristic root of one member, with the root at zero
#   left out. The member is stable where the curve is below zero. $x = {{parameter x}}$,
#   $\tau_2 = {{parameter tau2}}$, $\mu_1 = {{parameter mu1}}$, $\eta_1 = {{parameter eta1}}$,
#   $d_1 = {{parameter d1}}$, $d_2 = {{parameter d2}}$.
set xlabel "delay τ_1"
set ylabel "growth rate Re λ"
set xzeroaxis lt 8 dt 2
set autoscale xfix
plot {{data growth}} using "tau1":"growth" with lines lt 1
