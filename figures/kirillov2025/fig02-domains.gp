# run: leaving-domain
# caption: The leaving domain $K_1$ lies to the left of its line, and grows with $\lambda$. From the
#   dot, the migration (dashed) returns to $n = 0$ above the floor for $\lambda_1 = {{parameter lambda}}$,
#   at the open circle, and reaches the floor for $\lambda_2 = {{lambda_2}}$, at the square. $K_2$ lies
#   between a leaving line and the thin ray $x = \lambda y$ of the same colour. Illustrated
#   with $a = {{parameter a}}$, $m = {{parameter m}}$, $\varepsilon = {{parameter eps}}$.
stats {{data lines}} using "x":"y" name "S" nooutput
stats {{data migrations}} every :::0::0 using "x":"y" name "A" nooutput
stats {{data migrations}} every :::1::1 using "x":"y" name "B" nooutput
eps = 1.0 * {{parameter eps}}
array lambda[2] = [1.0 * {{parameter lambda}}, 1.0 * {{lambda_2}}]
array fills[2] = ["#C9E1F0", "#FBE3CC"]
array lines[2] = [blue, vermilion]
set xrange [0:1.15 * (S_max_x > B_max_x ? S_max_x : B_max_x)]
set yrange [0:S_max_y]
set xlabel "prey x"
set ylabel "predator y"
set tics front
set label "both: K_1" at 0.45 * lambda[1] * eps, 1.8 * eps center front
set label "both: K_2" at graph 0.86, graph 0.8 center front
set label "y = ε" at graph 0.98, first eps right offset 0, -0.7 front
plot for [i = 2:1:-1] {{data lines}} every :::(i - 1)::(i - 1) using "x":"y" \
         with filledcurves y1 fc rgb fills[i], \
     for [i = 2:1:-1] [0:lambda[i] * eps] "+" using 1:($1 / lambda[i]):(eps * 1.005) \
         with filledcurves fc rgb fills[i], \
     eps with lines lt 8 lw 0.8, \
     for [i = 1:2] x / lambda[i] with lines lw 0.7 lc rgb lines[i], \
     for [i = 1:2] [0:lambda[i] * eps] "+" using 1:($1 / lambda[i]) with lines lw 2 lc rgb lines[i], \
     for [i = 1:2] {{data lines}} every :::(i - 1)::(i - 1) using "x":"y" \
         with lines lw 2 lc rgb lines[i] title sprintf("leaving line for λ = %g", lambda[i]), \
     {{data migrations}} every :::1::1 using "x":"y" with lines lt 7 dt 2 lw 1.3, \
     "+" every ::0::0 using ({{between_x}}):({{between_y}}) with points lt 7 pt 7 ps 1, \
     "+" every ::0::0 using (A_max_x):(A_min_y) with points lt 1 pt 6 ps 1.3, \
     "+" every ::0::0 using (B_max_x):(B_min_y) with points lt 2 pt 5 ps 0.9
