# run: closing-theorem
# size: 860,380
# caption: The two sides of equation (27), for $a = {{parameter a}}$, $x_M = {{parameter x_m}}$ and
#   $n_0 = {{n0|3f}}$. (a) $x_0 = {{rising_x0|3f}}$, below $x_M$, illustrated. (b)
#   $x_0 = {{departure_x0|3f}}$, where the lap from $x_M$ departs. The dotted lines are the poles $a/x_M$ and
#   $a/x_0$; a root between them is spurious.
a = 1.0 * {{parameter a}}
x_m = {{parameter x_m}}
n0 = {{n0}}
array x0[2] = [{{rising_x0}}, {{departure_x0}}]
stats {{data roots}} using "c" name "C" nooutput
psi(c, x0) = log(abs((a - c * x_m) / (a - c * x0)))
set samples 700
set xrange [0:1.4 * C_max]
set yrange [2.5 * n0 * C_max:-2 * n0 * C_max]
set xlabel "competition c"
set xzeroaxis lt 8 lw 0.6
set multiplot layout 1, 2 margins 0.11, 0.98, 0.2, 0.82 spacing 0.08
set key at screen 0.53, 0.98 center top vertical maxrows 1
do for [i = 1:2] {
    set title (i == 1 ? "(a) x_0 < x_M" : "(b) x_0 > x_M") offset 0, -0.5
    set ylabel (i == 1 ? "ψ(c) and n_0c" : "")
    set arrow 1 from a / x_m, graph 0 to a / x_m, graph 1 nohead lt 8 dt 3
    set arrow 2 from a / x0[i], graph 0 to a / x0[i], graph 1 nohead lt 8 dt 3
    root(sign) = column("panel") == i - 1 && column("sign") == sign ? n0 * column("c") : NaN
    plot psi(x, x0[i]) with lines lt 1 title "ψ(c)", \
         n0 * x with lines lt 2 title "n_0c", \
         {{data roots}} using "c":(root(1)) with points lt 7 pt 7 ps 1 title "root", \
         "" using "c":(root(-1)) with points lt 7 pt 6 ps 1.2 title "spurious root"
    unset key
}
unset multiplot
