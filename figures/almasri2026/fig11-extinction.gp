# run: ring-extinction
# size: 860,540
# caption: The predator and the superpredator in space and time, from two members of the family,
#   with $\alpha_j = k_j$, $\mu_2 = {{parameter mu2}}$, $\eta_2 = {{parameter eta2}}$ and
#   $p = 1 + p_1\cos 2\pi x + p_2\cos 4\pi x$. *Illustrated*, with $\mu_1 = {{parameter mu1}}$,
#   $\eta_1 = {{parameter eta1}}$, $d_1 = {{parameter d1}}$, $d_2 = {{parameter d2}}$,
#   $k_1 = {{parameter k1}}$, $k_2 = {{parameter k2}}$, $k_3 = {{parameter k3}}$,
#   $B_2 = {{parameter B2}}$, $B_3 = {{parameter B3}}$, $p_1 = {{parameter p1}}$,
#   $p_2 = {{parameter p2}}$, $N = {{parameter N}}$.
set multiplot layout 2, 2
set border 15
set autoscale fix
set cbrange [0:*]
set cbtics font ",12"
set xlabel "time t" offset 0, 0.6; set ylabel "place x" offset 1, 0
set ytics 0.5
set xtics {{parameter t_end}} / 3.0
do for [k = 0:1] {
    film = k ? {{data s1}} : {{data s2}}
    start = sprintf("(%s) s = %g", k ? "b" : "a", k ? {{parameter s1}} : {{parameter s2}})
    set title start . ": predator v" offset 0, -0.6
    plot film using 1:2:3 with image
    set title start . ": superpredator w"
    plot film using 1:2:4 with image
}
unset multiplot
