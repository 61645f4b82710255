# run: memory
# size: 720,400
# caption: The memory effect, on a logarithmic time axis. The state first relaxes within its leaf,
#   then creeps along the lost family. Symbols are the times and members that the first integral
#   predicts. *Illustrated*, with $\varepsilon = {{parameter eps}}$,
#   $\varphi = {{parameter phi}}$, $\mu_1 = {{parameter mu1}}$, $\eta_1 = {{parameter eta1}}$,
#   $d_1 = {{parameter d1}}$, $d_2 = {{parameter d2}}$.
set xlabel "time t"; set ylabel "density"
set logscale x
set autoscale xfix
set yrange [0:*]
plot {{data series}} using "t":"x" with lines lt 1 title "prey x", \
     "" using "t":"y" with lines lt 2 title "predator y", \
     "" using "t":"z" with lines lt 3 title "superpredator z", \
     for [k = 1:3] {{data predicted}} using 1:(column(k + 1)) with points lt k
