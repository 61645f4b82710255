# run: basins
# size: 860,540
# caption: Basins on the planes $z = {{parameter z1}}$ and $z = {{parameter z2}}$, in phase space
#   (left) and from above (right). The symbols are simulated. The thin curve is the boundary that
#   the first integral predicts, and the thick one is the family, dashed where it is unstable.
#   *Illustrated*, with $\mu_0 = {{parameter mu0}}$, $\mu_{00} = {{parameter mu00}}$,
#   $\mu_1 = {{parameter mu1}}$, $\eta_1 = {{parameter eta1}}$, $\beta_1 = {{parameter beta1}}$,
#   $d_1 = {{parameter d1}}$, $d_2 = {{parameter d2}}$ and (6).
starts = {{data starts}}; boundary = {{data boundary}}; family = {{data family}}
is(outcome) = (valid(4) ? column(4) : -1) == outcome
set multiplot
set key at screen 0.5, 0.995 center top
set lmargin at screen 0.70; set rmargin at screen 0.98
set xrange [0:1]; set yrange [0:{{parameter y_max}}]
set ylabel "predator y"
do for [plane = 0:1] {
    set bmargin at screen 0.11 + 0.44 * plane; set tmargin at screen 0.43 + 0.44 * plane
    set xlabel (plane == 0 ? "prey x" : "")
    set title sprintf("z = %g", plane ? {{parameter z2}} : {{parameter z1}}) offset 0, -0.7
    plot starts every :::plane::plane using 1:(is(1) ? $2 : NaN) with points lt 1 ps 0.45, \
         "" every :::plane::plane using 1:(is(0) ? $2 : NaN) with points lt 5 pt 5 ps 0.45, \
         "" every :::plane::plane using 1:(is(-1) ? $2 : NaN) with points lt 8 pt 2 ps 0.35, \
         boundary every :::plane::plane using 1:2 with lines lt 7 lw 1.2
}
unset title; unset margins
set origin 0, 0; set size 0.62, 0.97
{{include space.inc}}
splot starts using 1:2:(is(1) ? $3 : NaN) with points lt 1 ps 0.35 title "comes to rest", \
      "" using 1:2:(is(0) ? $3 : NaN) with points lt 5 pt 5 ps 0.35 title "keeps oscillating", \
      keyentry with points lt 8 pt 2 ps 0.5 title "too slow to judge", \
      for [plane = 0:1] boundary every :::plane::plane using 1:2:3 with lines lt 7 lw 1.2, \
      {{include family.inc}}
unset multiplot
