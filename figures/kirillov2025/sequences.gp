# run: regime-sequences
# size: 860,560
# caption: The attractiveness in time, coloured by regime, on either side of $\lambda^*$ and at it.
#   Arrivals on the ray are at $x = 0.6\lambda\varepsilon$, and the one on the level floor at
#   $1.5\lambda\varepsilon$. Illustrated with $a = {{parameter a}}$, $b = {{parameter b}}$,
#   $m = {{parameter m}}$, $k = {{parameter k}}$, $c = {{parameter c}}$, $\varepsilon = {{parameter eps}}$.
{{include regimes.inc}}
array files[4] = [{{data below}}, {{data at-ray}}, {{data at-level}}, {{data above}}]
array titles[4] = ["λ = 0.9λ*, arrival on the ray", "λ = λ*, arrival on the ray", \
                   "λ = λ*, arrival on the level floor", "λ = 1.1λ*, arrival on the ray"]
set multiplot layout 2, 2 margins 0.11, 0.98, 0.15, 0.87 spacing 0.08, 0.16
set xrange [0:{{parameter t_end}}]
set xzeroaxis lt 8 lw 0.6
set key at screen 0.53, 0.99 center top vertical maxrows 1
do for [i = 1:4] {
    stats [*:*] files[i] using "n" name "N" nooutput
    unit = 10.0**floor(log10(N_max - N_min))
    set ytics unit * ((N_max - N_min) / unit > 5 ? 2 : (N_max - N_min) / unit > 2.5 ? 1 : 0.5)
    set title titles[i] offset 0, -0.6
    set xlabel (i > 2 ? "time t" : "")
    set ylabel (i % 2 ? "attractiveness n" : "")
    plot files[i] using "t":"n":(regime_colour(column("curve"))) with lines lw 2 lc rgb variable, \
         @lasting_regime_keys
    unset key
}
unset multiplot
