# run: delay-thresholds
# size: 720,360
# caption: The crossing condition. A characteristic root can reach the imaginary axis only at a
#   frequency where its curve meets the level 1. The held delays are $\tau_1 = {{parameter tau1}}$
#   and $\tau_2 = {{parameter tau2}}$, for set III.
set xlabel "frequency ω"
set ylabel "|H(iω) / F(iω)|"
set yrange [0:*]
set autoscale xfix
set key vertical maxrows 2
plot 1 with lines lt 8, \
     {{data condition}} using "omega":"tau2_alone" with lines lt 7 title "τ₂ alone", \
     "" using "omega":"tau1_alone" with lines lt 3 title "τ₁ alone", \
     "" using "omega":"tau2_given_tau1" with lines lt 4 dt (8, 3) title "τ₂ with τ₁ held", \
     "" using "omega":"tau1_given_tau2" with lines lt 5 dt (3, 3) title "τ₁ with τ₂ held"
