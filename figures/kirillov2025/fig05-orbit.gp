# run: periodic-orbit
# size: 720,560
# caption: The orbit through $x_0 = {{parameter x0}}$ in three dimensions, coloured by regime, with
#   the $c$ that closes it; $a = {{parameter a}}$, $b = {{parameter b}}$, $m = {{parameter m}}$,
#   $k = {{parameter k}}$, $\lambda = {{parameter lambda}}$, $\varepsilon = {{parameter eps}}$. The
#   shaded plane is $n = 0$, and the pale lines lead down or up to it. The paper sketches such an
#   orbit; this is the one of its section 6.1.
{{include regimes.inc}}
stats {{data orbit}} using "x":"y" name "S" nooutput
set xrange [0:1.05 * S_max_x]
set yrange [0:1.05 * S_max_y]
set view 62, 22, 1, 1.2
set key at screen 0.02, 0.98 left top vertical
set xyplane relative 0
set border 1 + 2 + 4 + 8 + 16
set xlabel "prey x" offset 0, -0.5
set ylabel "predator y" offset 1, -0.5
set zlabel "attractiveness n" rotate parallel
set xtics offset 0, -0.3
unit = 10.0**floor(log10(S_max_y / 2))
set ytics unit * (S_max_y / unit > 10 ? 5 : S_max_y / unit > 5 ? 2 : 1) offset 0.8, -0.2
set object polygon from 0, 0, 0 to 1.05 * S_max_x, 0, 0 to 1.05 * S_max_x, 1.05 * S_max_y, 0 \
    to 0, 1.05 * S_max_y, 0 to 0, 0, 0 behind fc rgb "#EEF2F6" fs solid border lc rgb "#BBBBBB"
splot {{data orbit}} every 3 using "x":"y":"n" with impulses lc rgb "#CCCCCC" lw 0.7, \
      "" using "x":"y":"n":(regime_colour(column("curve"))) with lines lw 3 lc rgb variable, \
      {{data corners}} using "x":"y":"n" with points lt 7 pt 7, \
      "" using "x":"y":"n":(corner(0)) with labels offset -1.8, 0.4, 0, \
      "" using "x":"y":"n":(corner(1)) with labels offset 1.9, 0, 0, \
      @regime_keys
