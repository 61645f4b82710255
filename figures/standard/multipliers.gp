# run: equilibria
# size: 600,520
# caption: The multipliers of the first eight fixed points. One is stable if all its multipliers lie
#   inside the dashed circle.
stats {{data multipliers}} using 1 name "E" nooutput
stats {{data multipliers}} using (sqrt($2**2 + $3**2)) name "R" nooutput
reach = 1.1 * (R_max > 1 ? R_max : 1)
set size square
set xrange [-reach:reach]
set yrange [-reach:reach]
set xlabel "real part"
set ylabel "imaginary part"

# Open symbols, since fixed points often share a multiplier.
shape(i) = word("6 4 8 12 10 2 1 14", i) + 0
plot sample [a = 0:2 * pi] "+" using (cos(a)):(sin(a)) with lines lt 8 dt 2, \
     for [i = 1:int(E_max)] {{data multipliers}} using 2:($1 == i ? $3 : NaN) \
     with points lt i pt shape(i) ps 1.3 lw 1.8 title sprintf("e%d", i)
