# run: ring-directions
# size: 720,420
# caption: The imbalance of second order for every direction of $(\varepsilon_2, \varepsilon_3)$,
#   divided by $\varepsilon_2^2 + \varepsilon_3^2$. Blue favours the superpredator and vermilion
#   the predator. A surviving family would show as a vertical white line from bottom to top; the dashed
#   line is the one that the abstract states. Our rates: $\mu_1 = {{parameter mu1}}$,
#   $\eta_1 = {{parameter eta1}}$, $d_1 = {{parameter d1}}$, $d_2 = {{parameter d2}}$,
#   $k_1 = {{parameter k1}}$, $k_2 = {{parameter k2}}$, $k_3 = {{parameter k3}}$,
#   $B_2 = {{parameter B2}}$, $B_3 = {{parameter B3}}$, $p_1 = {{parameter p1}}$,
#   $p_2 = {{parameter p2}}$.
imbalance = {{data imbalance}}
stats imbalance using (abs($3)) nooutput
# The colours follow the square root of |m|, so that its zeros stand out.
set palette defined (-1 "#D55E00", -0.25 "#EAAE80", -0.04 "#F7DFCC", 0 "white", \
                     0.04 "#CCE3F0", 0.25 "#80B8D8", 1 "#0072B2")
set cbrange [-STATS_max:STATS_max]
set border 15
set autoscale fix
set xlabel "angle of (ε_2, ε_3), in degrees"; set ylabel "member s"; set cblabel "m / |ε|^2"
set xtics 30
set arrow from {{stated_angle}}, graph 0 to {{stated_angle}}, graph 1 nohead lt 7 dt 2 front
plot imbalance using 1:2:3 with image
