# A view of the phase space that holds the tables named in `shown`, with few tics.
array top[3] = [0.001, 0.001, 0.001]
do for [k = 1:words(shown)] for [i = 1:3] {
    stats [*:*][*:*] word(shown, k) using (column("xyz"[i:i])) nooutput
    top[i] = STATS_max > top[i] ? STATS_max : top[i]
}
decade(v) = 10.0 ** floor(log10(v))
rounded(v) = decade(v) * (v > 5 * decade(v) ? 10 : v > 2 * decade(v) ? 5 : 2)
step(i) = rounded(top[i] / 5)
set xrange [0:1.02 * top[1]]; set yrange [0:1.02 * top[2]]; set zrange [0:1.02 * top[3]]
set xtics step(1) offset 0.8, -0.3; set ytics step(2) offset -0.6, -0.3; set ztics step(3)
set tics font ",12"
set border 1 + 2 + 4 + 8 + 16 lc rgb "#444444"
set view 68, 125, 1.04, 1.3
set xyplane at 0
set xlabel "prey x" offset -1.5, -0.9
set ylabel "predator y" offset 0, -0.6
set zlabel "superpredator z" rotate parallel offset 0.5, 0
