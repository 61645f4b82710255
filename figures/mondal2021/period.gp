# run: bifurcation-diagram
# size: 760,340
# caption: The extremes and the period of the orbits against $\tau_{ {{parameter vary}} }$,
#   with the other delay held (in this report, for the set S2 with $\tau_1 =
#   {{parameter tau1}}$). The paper does not give the periods.
set xlabel (({{parameter vary}}) == 1 ? "fear delay τ₁" : "gestation delay τ₂")
set tmargin 2
set multiplot layout 1,2
set key at screen 0.29, 0.99 center top vertical maxrows 1
set ylabel "least and greatest density"
plot {{data branch}} using "delay":"x_min" with lines lt 1 title "prey x", \
     "" using "delay":"x_max" with lines lt 1, \
     "" using "delay":"y_min" with lines lt 2 dt (8, 3) title "predator y", \
     "" using "delay":"y_max" with lines lt 2 dt (8, 3)
set ylabel "period"
plot {{data branch}} using "delay":"period" with lines lt 7
unset multiplot
