# run: cycle
# size: 860,380
# caption: One period for $l_2 = {{parameter l2}}$, $k_3 = {{parameter k3}}$,
#   $\kappa = {{parameter kappa}}$ and $\theta = {{parameter theta}}$. Left: the densities at the
#   centre. Right: both predators together, on the whole ring.
stats {{data centre}} using (column("t")) nooutput
set multiplot layout 1,2
set xlabel "time t"
set ylabel "density"
set xrange [0:STATS_max]
set yrange [0:*]
set tmargin 2.5
set key width 0
plot for [i=1:3] {{data centre}} using "t":(column(word("U V W", i))) with lines \
    linetype i dashtype i title word("U V W", i)
set ylabel "place x"
set yrange [0:1]
set title "v + w" offset 0,-0.6
plot {{data field}} using "t":"x":(column("v") + column("w")) with image
unset multiplot
