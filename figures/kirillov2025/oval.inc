stats {{data oval}} using "x":"y" name "S" nooutput
set xrange [0:1.15 * S_max_x]
set yrange [0:1.15 * S_max_y]
set xlabel "prey x"
set ylabel "predator y"
x_of(point) = column("point") == point ? column("x") : NaN
