# run: lambda-diagram
# size: 860,400
# caption: The end state against $\lambda$, illustrated with $a = {{parameter a}}$,
#   $b = {{parameter b}}$, $m = {{parameter m}}$, $k = {{parameter k}}$, $c = {{parameter c}}$. Lines
#   are the paper's formulas, and dots are integrations. A line is dashed where its point is not a rest
#   point of the switching system. The vertical line is $\lambda_c$; the shaded band is the sliding
#   segment.
critical = {{lambda_entry}}
stats {{data formulas}} using "lambda" name "L" nooutput
stats {{data ends}} using "x":"y" name "S" nooutput
below(value) = column("lambda") <= critical * 1.01 ? value : NaN
above(value) = column("lambda") >= critical / 1.01 ? value : NaN
set multiplot layout 1, 2 margins 0.09, 0.98, 0.19, 0.88 spacing 0.12
set logscale x
set xrange [L_min:L_max]
set xtics add ("0.2" 0.2, "0.5" 0.5, "2" 2, "5" 5)
set xlabel "threshold λ"
set arrow from critical, graph 0 to critical, graph 1 nohead lt 8 lw 0.8 front
set ylabel "prey x"
set yrange [0:1.15 * S_max_x]
set key at screen 0.53, 0.98 center top vertical maxrows 1
pseudo_x(unused) = column("lambda") * column("p_tilde_y")
plot {{data formulas}} using "lambda":(below(column("p_x"))) with lines lt 3 title "equilibrium P", \
     "" using "lambda":(above(column("p_x"))) with lines lt 3 dt 2, \
     "" using "lambda":(above(pseudo_x(0))) with lines lt 4 title "pseudo-equilibrium P̃", \
     "" using "lambda":(below(pseudo_x(0))) with lines lt 4 dt 2, \
     {{data ends}} using "lambda":"x" with points lt 7 pt 7 ps 0.5 title "integration"
unset key
set ylabel "predator y"
set yrange [0:1.5 * S_max_y]
plot {{data formulas}} using "lambda":"q_y":"q_tilde_y" with filledcurves fc rgb "#E8E8E8", \
     "" using "lambda":(below(column("p_y"))) with lines lt 3, \
     "" using "lambda":(above(column("p_y"))) with lines lt 3 dt 2, \
     "" using "lambda":(above(column("p_tilde_y"))) with lines lt 4, \
     "" using "lambda":(below(column("p_tilde_y"))) with lines lt 4 dt 2, \
     {{data ends}} using "lambda":"y" with points lt 7 pt 7 ps 0.5
unset multiplot
