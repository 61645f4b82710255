# run: cycles
# size: 860,360
# caption: (a) The multiplier across the family for the equilibria and for the cycles, against the
#   label $s$ of the leaf. (b) The period of the cycles. The multipliers along the orbit and along
#   the family are 1. *Illustrated*, with $\mu_0 = {{parameter mu0}}$,
#   $\mu_{00} = {{parameter mu00}}$, $\mu_1 = {{parameter mu1}}$, $\eta_1 = {{parameter eta1}}$,
#   $\beta_1 = {{parameter beta1}}$, $d_1 = {{parameter d1}}$, $d_2 = {{parameter d2}}$ and (6).
set multiplot layout 1, 2
set tmargin 2.5
set xtics font ",12"
set xlabel "prey density s of the leaf's equilibrium"
set ylabel "multiplier"
set label 1 "(a)" at screen 0.01, 0.96
set yrange [0:*]
plot 1 with lines lt 8 dt 2, \
     {{data equilibria}} using "s":"multiplier" with lines lt 7 title "equilibria", \
     {{data cycles}} using "s":"rho3" with linespoints lt 2 ps 0.6 title "cycles, ρ_3"
set label 1 "(b)" at screen 0.51, 0.96
set ylabel "period"
set yrange [*:*]
plot {{data cycles}} using "s":"period" with linespoints lt 2 ps 0.6
unset multiplot
