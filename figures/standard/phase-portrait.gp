# run: trajectory
# size: 600,520
# caption: The solution in the phase plane. Its last part is blue.
names = {{names portrait}}
rows = {{rows portrait}}
set xlabel word(names, 1) noenhanced
set ylabel word(names, 2) noenhanced

# gnuplot would warn of a variable that is constant.
margin(low, high) = abs(low) + abs(high) < 1e-250 ? 1 : \
    0.05 * (high - low > 1e-4 * (abs(low) + abs(high)) ? high - low : abs(low) + abs(high))
stats {{data portrait}} using 1 name "X" nooutput
stats {{data portrait}} using 2 name "Y" nooutput
set xrange [X_min - margin(X_min, X_max):X_max + margin(X_min, X_max)]
set yrange [Y_min - margin(Y_min, Y_max):Y_max + margin(Y_min, Y_max)]

# A map's iterates are not joined.
if (word(names, 3) eq "t") { set style data points; set pointsize 0.4 } else { set style data lines }
plot {{data portrait}} using 1:2 lt 8 lw 1, \
     "" every ::floor(0.8 * rows) using 1:2 lt 1, \
     "" every ::0::0 using 1:2 with points pt 6 ps 1 lc rgb black title "start", \
     "" every ::rows - 1 using 1:2 with points pt 7 ps 1 lc rgb black title "end"
