# run: cycle:table2-c
# size: 860,620
# caption: The predators over one period of the cycles C (left) and E (right), for $l_2 = {{parameter l2}}$,
#   $k_3 = {{parameter k3}}$ and $\kappa = {{parameter kappa}}$. Time starts at their maximum, and E returns to it sooner. Each
#   panel has its own colour scale.
set multiplot layout 2,2
set xlabel "time t"
set ylabel "place x"
set xrange [0:{{period}}]
set yrange [0:1]
set ytics 0.25
set xtics 2
do for [predator in "v w"] {
    set title predator . " on C" offset 0,-0.6
    plot {{data field}} using "t":"x":(column(predator)) with image
    set title predator . " on E"
    plot {{data :table2-e.field}} using "t":"x":(column(predator)) with image
}
unset multiplot
