# run: invariants
# size: 860,340
# caption: The attractiveness over one oval, from the open circle to the dot, for (a)
#   $\lambda = 0.8\lambda^*$, (b) $\lambda = 1.2\lambda^*$ and (c) $\lambda = \lambda^*$. The gap between
#   the two is the $\Delta$ of Lemma 1. Illustrated with the oval through $x_0 = {{parameter x0}}$ and
#   $a = {{parameter a}}$, $b = {{parameter b}}$, $m = {{parameter m}}$, $k = {{parameter k}}$; the
#   equations of $P_2$ are kept also where $n < 0$.
stats {{data ovals}} using "t":"n" name "S" nooutput
stats {{data ovals}} using "x" name "X" nooutput
set yrange [S_min_y - 0.08 * (S_max_y - S_min_y):S_max_y + 0.08 * (S_max_y - S_min_y)]
set multiplot layout 1, 3 margins 0.1, 0.98, 0.23, 0.88 spacing 0.06
set xlabel "prey x"
unit = 10.0**floor(log10(X_max - X_min))
set xtics unit * ((X_max - X_min) / unit > 5 ? 2 : (X_max - X_min) / unit > 2 ? 1 : 0.5)
set xzeroaxis lt 8 lw 0.6
array titles[3] = ["(a) Δ > 0", "(b) Δ < 0", "(c) Δ = 0"]
do for [i = 0:2] {
    set title titles[i + 1] offset 0, -0.5
    set ylabel (i == 0 ? "attractiveness n" : "")
    plot {{data ovals}} every :::i::i using "x":"n" with lines lt 3, \
         "" every :::i::i using "x":(column("t") == 0 ? column("n") : NaN) with points lt 7 pt 6 ps 1.3, \
         "" every :::i::i using "x":(column("t") > S_max_x * (1 - 1e-7) ? column("n") : NaN) with points lt 7 pt 7
}
unset multiplot
