# run: trajectory:between
# size: 760,550
# caption: The populations settle where the paper predicts a lasting oscillation. Above: the
#   published and the true threshold in the gestation delay $\tau_2$. Below: simulations of the
#   paper's own equations at a delay that we chose between the thresholds, and at that of its figure
#   16, beyond both. Set III with $\tau_1 = {{parameter tau1}}$, from the constant history
#   $({{parameter x0}}, {{parameter y0}})$.
published = {{published tau2-alone}}; true = {{computed tau2-alone}}
between = {{parameter tau2}}; beyond = {{parameter :fig16.tau2}}; longest = 1.2 * beyond
calm = "#D5EBF8"; swinging = "#FBE3B8"
said(words) = as_published ? words : ""
set multiplot

# Two bars along the delay: what the paper says, and what the equations do.
set lmargin at screen 0.16; set rmargin at screen 0.965
set tmargin at screen 0.935; set bmargin at screen 0.745
set xrange [0:longest]; set yrange [0:2]
set border 1
set xtics 5 offset 0, 0.4
set ytics ("{/:Bold published}" 1.5, "{/:Bold recomputed}" 0.55) scale 0
set label "gestation delay τ₂" at graph 0.5, 0 offset 0, -2 center
set style rectangle back fillstyle solid noborder
do for [row=0:1] {
    edge = row ? published : true; low = 0.15 + 0.95 * row; middle = low + 0.4
    set object rectangle from 0, low to edge, low + 0.8 fc rgb calm
    set object rectangle from edge, low to longest, low + 0.8 fc rgb swinging
    set arrow from edge, low to edge, low + 0.8 nohead lc rgb black lw 2.5
    set label sprintf("{/:Bold %.2f}", edge) at edge, middle right offset -0.7, 0
    set label "populations settle" at 0.5, middle
    set label "oscillate" at longest - 0.5, middle right
}
do for [i=1:2] {
    delay = i == 1 ? between : beyond
    set arrow from delay, 0 to delay, 2.05 nohead lc rgb black lw 1.2 dt (2, 3)
    set label sprintf("{/:Bold %s}", word("A B", i)) at delay, 2.25 center
}
plot NaN
unset object; unset arrow; unset label

# The simulations at the two marked delays.
set tmargin at screen 0.5; set bmargin at screen 0.11
set border 3
set xrange [0:{{parameter t_end}}]; set yrange [0:8]
set xtics 500; set ytics 2 scale 0.6
set xlabel "time" offset 0, 0.8

set lmargin at screen 0.08; set rmargin at screen 0.49
set ylabel "population" offset 1, 0
set label 1 sprintf("{/:Bold A: at delay %g%s}", between, said(" they settle,")) at graph 0, 1.19
set label 2 said("where the paper predicts an oscillation") at graph 0, 1.09
set label 3 "predator" at graph 0.98, first {{final_y}} right offset 0, 0.9 tc rgb vermilion
set label 4 "prey" at graph 0.98, first {{final_x}} right offset 0, 0.9 tc rgb blue
plot {{data series}} using "t":"x" with lines lt 1 lw 1.5, "" using "t":"y" with lines lt 2 lw 1.5

set lmargin at screen 0.555; set rmargin at screen 0.965
unset ylabel; unset label 3; unset label 4
set label 1 sprintf("{/:Bold B: at delay %g%s}", beyond, said(" they oscillate,"))
set label 2 said("beyond the true threshold")
plot {{data :fig16.series}} using "t":"x" with lines lt 1 lw 1.5, \
     "" using "t":"y" with lines lt 2 lw 1.5
unset multiplot
