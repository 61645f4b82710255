# run: exclusion
# size: 860,520
# caption: The predators at the centre when the cosymmetry is broken, for $l_2 = {{parameter l2}}$ and
#   $\kappa = {{parameter kappa}}$. Illustrated: the start is ours, uniform and with equal shares.
set multiplot layout 2,1
set ylabel "density"
set yrange [0:*]
set key right
set ytics 0.4
balanced = {{parameter gamma}} * {{parameter k2}}
set label 1 sprintf("k₃ = %g", {{parameter low}} * balanced) at graph 0, 1.1
plot {{data low}} using "t":"W" with lines linetype 3 linewidth 1 title "W", \
    "" using "t":"V" with lines linetype 2 linewidth 1 title "V"
set xlabel "time t"
set label 1 sprintf("k₃ = %g", {{parameter high}} * balanced)
plot {{data high}} using "t":"V" with lines linetype 2 linewidth 1 title "V", \
    "" using "t":"W" with lines linetype 3 linewidth 1 title "W"
unset multiplot
