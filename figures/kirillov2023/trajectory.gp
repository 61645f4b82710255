# run: pseudo-equilibrium
# size: 860,380
# caption: The trajectory from $({{parameter x0}}, {{parameter y0}})$ at $\lambda = {{parameter lambda}}$,
#   illustrated with $a = {{parameter a}}$, $b = {{parameter b}}$, $m = {{parameter m}}$,
#   $k = {{parameter k}}$, $c = {{parameter c}}$. Left: the phase plane, coloured by mode, with the
#   switching ray dashed and the end marked. Right: the populations in time.
{{include modes.inc}}
stats {{data path}} using "x":"y" name "S" nooutput
top(value) = value > 0 ? 1.08 * value : 1
set multiplot layout 1, 2 margins 0.11, 0.98, 0.2, 0.88 spacing 0.12
set xlabel "prey x"
set ylabel "predator y"
set key at screen 0.3, 0.98 center top vertical maxrows 1 samplen 1 width -1
plot [0:top(S_max_x)] [0:top(S_max_y)] x / lambda with lines lt 8 dt 2, \
     {{data path}} using "x":"y":(mode_colour(column("mode"))) with lines lw 2.5 lc rgb variable, \
     "+" every ::0::0 using ({{final_x}}):({{final_y}}) with points lt 7 pt 7 ps 1, \
     @mode_keys
set xlabel "time t"
set ylabel "population"
set key at screen 0.8, 0.98
plot [0:({{parameter t_end}} > 0 ? {{parameter t_end}} : 1)] \
     [0:top(S_max_x > S_max_y ? S_max_x : S_max_y)] \
     {{data path}} using "t":"x" with lines lt 1 title "prey x", \
     "" using "t":"y" with lines lt 2 title "predator y"
unset multiplot
