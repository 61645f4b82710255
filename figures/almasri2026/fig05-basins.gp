# run: basins
# size: 860,560
# caption: Basins on the planes $z = {{parameter z1}}$ and $z = {{parameter z2}}$. Left: the
#   planes in phase space, with the boundary that the first integral predicts (vermilion) and the
#   family (black, dashed where unstable). Right: each plane from above, with the simulated
#   starts. *Illustrated*, with $\mu_0 = {{parameter mu0}}$, $\mu_{00} = {{parameter mu00}}$,
#   $\mu_1 = {{parameter mu1}}$, $\eta_1 = {{parameter eta1}}$, $\beta_1 = {{parameter beta1}}$,
#   $d_1 = {{parameter d1}}$, $d_2 = {{parameter d2}}$ and (6).
starts = {{data starts}}; boundary = {{data boundary}}; family = {{data family}}
y_max = {{parameter y_max}}
height(plane) = plane ? {{parameter z2}} : {{parameter z1}}
is(outcome) = (valid(4) ? column(4) : -1) == outcome
set multiplot
set key at screen 0.04, 0.99 left top vertical
set lmargin at screen 0.68; set rmargin at screen 0.98
set xrange [0:1]; set yrange [0:y_max]
set ylabel "predator y" offset 1, 0
do for [plane = 0:1] {
    set bmargin at screen 0.125 + 0.47 * plane; set tmargin at screen 0.46 + 0.47 * plane
    set xlabel (plane == 0 ? "prey x" : "")
    set title sprintf("z = %g", height(plane)) offset 0, -0.8
    plot starts every :::plane::plane using 1:(is(1) ? $2 : NaN) with points lt 1 ps 0.45, \
         "" every :::plane::plane using 1:(is(0) ? $2 : NaN) with points lt 5 pt 5 ps 0.45, \
         "" every :::plane::plane using 1:(is(-1) ? $2 : NaN) with points lt 8 pt 2 ps 0.4, \
         boundary every :::plane::plane using 1:2 with lines lt 2
}
unset title; unset margins
set origin 0.02, 0; set size 0.58, 0.92
shown = starts . " " . family
{{include space.inc}}
set view 80, 115, 1, 1.35
set xrange [0:1]; set yrange [0:y_max]; set xtics 0.5
do for [plane = 0:1] {
    z = height(plane)
    set object plane + 1 polygon from 0, 0, z to 1, 0, z to 1, y_max, z to 0, y_max, z to 0, 0, z \
        fillcolor rgb grey fillstyle transparent solid 0.15 border lc rgb grey
}
splot keyentry with points lt 1 title "comes to rest", \
      keyentry with points lt 5 pt 5 title "keeps oscillating", \
      keyentry with points lt 8 pt 2 title "too slow to judge", \
      for [plane = 0:1] boundary every :::plane::plane using 1:2:3 with lines lt 2, \
      {{include family.inc}}
unset multiplot
