# run: two-orbits
# size: 720,560
# caption: The return map at $c = {{parameter c}}$ as a cobweb plot, with the laps from
#   $x = {{parameter x0}}$ and from $x = {{parameter x1}}$. Closed orbits lie on the diagonal: the dot is
#   stable, and the open circle unstable. Where the curve ends, the predator no longer leaves.
stats {{data map}} using "x":"next" name "S" nooutput
top = 1.05 * (S_max_y > S_max_x ? S_max_y : S_max_x)
set xrange [0:top]
set yrange [0:top]
set size square
set xlabel "prey at an arrival, x"
set ylabel "prey at the next arrival, R(x)"
set key rmargin top vertical
plot x with lines lt 8 lw 0.8, \
     {{data map}} using "x":"next" with lines lt 7 title "R(x)", \
     {{data cobweb}} every :::1::1 using "x":"next" with lines lt 2 lw 1.3 \
         title "from {{parameter x0}}", \
     "" every :::0::0 using "x":"next" with lines lt 1 lw 1.3 title "from {{parameter x1}}", \
     "+" every ::0::0 using ({{stable_x}}):({{stable_x}}) with points lt 7 pt 7 ps 1.1, \
     "+" every ::0::0 using ({{unstable_x}}):({{unstable_x}}) with points lt 7 pt 6 ps 1.3
