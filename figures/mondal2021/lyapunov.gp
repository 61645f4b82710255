# run: stability-boundary
# size: 760,340
# caption: The critical $\tau_2$ against $\tau_1$, and the first Lyapunov coefficient there, for
#   set III. The bifurcation is subcritical where $l_1 > 0$.
set xlabel "fear delay τ₁"
set multiplot layout 1,2
set ylabel "critical gestation delay τ₂"
plot {{data boundary}} using "tau1":"tau2" with lines lt 1
set ylabel "Lyapunov coefficient l₁"
set xzeroaxis lt 8
plot {{data boundary}} using "tau1":"l1" with lines lt 7
unset multiplot
