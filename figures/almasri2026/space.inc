# A view of the phase space.
set border 1 + 2 + 4 + 8 + 16 lc rgb "#444444"
set view 66, 48, 1.12, 1.05
set xyplane at 0
set xrange [0:*]; set yrange [0:*]; set zrange [0:*]
set tics font ",11"
set xtics offset 0, -0.3; set ytics offset 0.6, -0.2
set xlabel "prey x" offset 0, -0.5
set ylabel "predator y" offset 1, -0.5
set zlabel "superpredator z" rotate parallel offset 1, 0
