# Both populations against time.
set xlabel "time t"
set ylabel "density"
set xrange [0:{{parameter t_end}}]
set yrange [0:*]
set offsets 0, 0, graph 0.05, 0
plot {{data series}} using "t":"x" with lines lt 1 title "prey x", \
     "" using "t":"y" with lines lt 2 dt (8, 3) title "predator y"
