# A trajectory against time and in the phase plane, where its last fifth is dark.
late(value) = column("t") >= 0.8 * {{parameter t_end}} ? value : NaN
set multiplot
set tmargin at screen 0.87
set bmargin at screen 0.18
set lmargin at screen 0.075
set rmargin at screen 0.6
set xlabel "time t"
set ylabel "density"
set yrange [0:*]
set key at screen 0.34, 0.99 center top horizontal maxrows 1
plot {{data series}} using "t":"x" with lines lt 1 lw 1.5 title "prey x", \
     "" using "t":"y" with lines lt 2 lw 1.5 title "predator y"

set lmargin at screen 0.69
set rmargin at screen 0.98
set xlabel "prey x"
set ylabel "predator y"
set yrange [*:*]
set offsets graph 0.03, graph 0.03, graph 0.03, graph 0.03
set key at screen 0.84, 0.99 width 0 samplen 0.5
plot {{data series}} using "x":"y" with lines lt 8 lw 1, \
     "" using (late(column("x"))):"y" with lines lt 7, \
     "" every ::0::0 using "x":"y" with points pt 6 ps 1 lc rgb black title "start", \
     "+" every ::0::0 using ({{final_x}}):({{final_y}}) with points pt 7 ps 1 lc rgb black title "end"
unset multiplot
