# run: ring-profiles
# size: 860,380
# caption: Two steady states of the family on the ring, with the resource
#   $p = 1 + p_1\cos 2\pi x + p_2\cos 4\pi x$. *Illustrated*, with $\mu_1 = {{parameter mu1}}$,
#   $\eta_1 = {{parameter eta1}}$, $d_1 = {{parameter d1}}$, $d_2 = {{parameter d2}}$,
#   $k_1 = {{parameter k1}}$, $k_2 = {{parameter k2}}$, $k_3 = {{parameter k3}}$,
#   $B_2 = {{parameter B2}}$, $B_3 = {{parameter B3}}$, $p_1 = {{parameter p1}}$,
#   $p_2 = {{parameter p2}}$, $N = {{parameter N}}$.
profiles = {{data profiles}}
stats profiles using "p" nooutput
set multiplot layout 1, 2
set tmargin 4
set xlabel "place x"; set ylabel "density"
set yrange [0:1.05 * STATS_max]
set key at screen 0.5, 0.995 center top maxrows 1 width 0
do for [k = 0:1] {
    set title sprintf("(%s) s = %g", k ? "b" : "a", k ? {{parameter s2}} : {{parameter s1}}) \
        offset 0, -0.6
    plot profiles every :::k::k using 1:2 with lines lt 1 title "prey u", \
         "" every :::k::k using 1:3 with lines lt 2 title "predator v", \
         "" every :::k::k using 1:4 with lines lt 3 title "superpredator w", \
         "" every :::k::k using 1:5 with lines lt 8 lw 2 dt 2 title "resource p"
    unset key
}
unset multiplot
