# Every equilibrium against one coefficient: prey on the left, predator on the right.
names = "E_0 E_1 E_2 E^*"
array colours = [0x000000, 0x0072B2, 0xD55E00, 0x009E73]
only(stable, value) = column("stable") == stable ? value : NaN
colour(kind) = colours[int(kind) + 1]
set xlabel word("d_1 d_2 d_2 k", int({{parameter theorem}}) - 7)
set xrange [{{parameter low}}:{{parameter high}}]
set offsets 0, 0, graph 0.05, graph 0.05
set autoscale yfix
set multiplot layout 1,2 margins 0.09, 0.98, 0.17, 0.87 spacing 0.1
set key at screen 0.53, 0.99 center top horizontal maxrows 1 width -1
do for [species in "x y"] {
    set ylabel (species eq "x" ? "prey x" : "predator y")
    plot {{data branches}} using "value":(only(0, column(species))):(colour(column("kind"))) \
             with lines lc rgb variable lw 1.3 dt (4, 5), \
         "" using "value":(only(1, column(species))):(colour(column("kind"))) \
             with lines lc rgb variable lw 3, \
         {{data point}} using "value":(column(species)) with points pt 7 ps 1.2 lc rgb "white", \
         for [i=1:4] keyentry with lines lc rgb colours[i] lw 3 title word(names, i), \
         {{data point}} using "value":(column(species)) with points pt 6 ps 1.2 lw 2 lc rgb black \
             title "bifurcation"
    unset key
}
unset multiplot
