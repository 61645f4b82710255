# run: cycle-family
# size: 860,360
# caption: Multipliers along the family of cycles, for $l_2 = {{parameter l2}}$ and
#   $\kappa = {{parameter kappa}}$. On an exact family the cross multiplier would be 1 everywhere. At
#   the two ends it is that of an invader, and inside that of the orbit closed by $\sigma$.
set multiplot layout 1,2
set xlabel "share θ of v"
set ylabel "amplitude multiplier"
plot {{data members}} using "theta":"amplitude" with linespoints linetype 7 pointtype 7
set ylabel "(cross multiplier − 1) × 10⁵"
set xzeroaxis linetype 8
set offsets 0.03, 0.03, 0.5, 0.5
set autoscale xfix
plot {{data members}} using "theta":(1e5 * (column("cross") - 1)) with points linetype 7 pointtype 7
unset multiplot
