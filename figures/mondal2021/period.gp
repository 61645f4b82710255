# run: bifurcation-diagram
# size: 760,340
# caption: The extremes and the period of the orbits against $\tau_{ {{parameter vary}} }$, for
#   set III with $\tau_1 = {{parameter tau1}}$. The paper does not give the periods.
set xlabel (({{parameter vary}}) == 1 ? "fear delay τ₁" : "gestation delay τ₂")
set tmargin 2
set multiplot layout 1,2
set key at screen 0.29, 0.99 center top vertical maxrows 1
set ylabel "least and greatest density"
array extremes = ["x_min", "x_max", "y_min", "y_max"]
array titles = ["prey x", "", "predator y", ""]
if_stable(value) = strcol("stable") eq "0" ? NaN : value
plot for [i=1:4] {{data branch}} using "delay":(column(extremes[i])) \
         with lines lt (i + 1) / 2 lw 1.2 dt (3, 3), \
     for [i=1:4] "" using "delay":(if_stable(column(extremes[i]))) \
         with lines lt (i + 1) / 2 title titles[i]
set ylabel "period"
plot {{data branch}} using "delay":"period" with lines lt 7
unset multiplot
