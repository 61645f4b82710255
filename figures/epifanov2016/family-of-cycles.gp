# run: cycle-family
# size: 860,360
# caption: The amplitude multiplier along the family of cycles, and the growth rate $\sigma$ that
#   closes each orbit, for $l_2 = {{parameter l2}}$ and $\kappa = {{parameter kappa}}$. On an exact
#   family $\sigma$ would be zero.
set multiplot layout 1,2
set xlabel "share θ of v"
set ylabel "amplitude multiplier"
plot {{data members}} using "theta":"amplitude" with linespoints linetype 7 pointtype 7
set ylabel "σ × 10⁶"
set xrange [0:1]
set yrange [*<-1:0<*]
set xzeroaxis lt 8
set label "an exact family: σ = 0" at graph 0.04, first 0 offset 0, 0.7
inside(theta) = theta > 0 && theta < 1
plot {{data members}} using "theta":(inside(column("theta")) ? 1e6 * column("sigma") : NaN) \
    with linespoints linetype 7 pointtype 7
unset multiplot
