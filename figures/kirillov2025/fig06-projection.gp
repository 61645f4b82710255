# run: periodic-orbit
# caption: The same orbit, projected on the plane $n = 0$. It runs anticlockwise from $M_0$. The
#   dashed line is the floor $y = \varepsilon^*(x)$, with $\lambda = {{parameter lambda}}$ and
#   $\varepsilon = {{parameter eps}}$.
{{include regimes.inc}}
stats {{data orbit}} using "x":"y" name "S" nooutput
set xrange [0:1.05 * S_max_x]
set yrange [-0.04 * S_max_y:1.05 * S_max_y]
set xlabel "prey x"
set ylabel "predator y"
floor_of(x) = x / {{parameter lambda}} < {{parameter eps}} ? x / {{parameter lambda}} : {{parameter eps}}
set samples 400
plot floor_of(x) with lines lt 8 dt 2, \
     {{data orbit}} using "x":"y":(regime_colour(column("curve"))) with lines lw 3 lc rgb variable, \
     {{data corners}} using "x":"y" with points lt 7 pt 7, \
     "" using "x":"y":(corner(0)) with labels offset -1.8, 0.6, \
     "" using "x":"y":(corner(1)) with labels offset 1.8, 0.7, \
     @regime_keys
