# Every equilibrium against one coefficient, in a panel for each species that is ever present.
array names = ["E₀", "E₁", "E₂", "E*"]
array colours = [0x000000, 0x0072B2, 0xD55E00, 0x009E73]
kinds = ""
do for [i=1:4] {
    stats {{data branches}} using (column("kind") == i - 1) nooutput
    if (STATS_sum > 0) { kinds = kinds." ".i }
}
stats {{data branches}} using "x":"y" nooutput
shown = (STATS_max_x > 0 ? "x " : "").(STATS_max_y > 0 ? "y" : "")
only(stable, value) = column("stable") == stable ? value : NaN
colour(kind) = colours[int(kind) + 1]

theorem = {{parameter theorem}}
set xlabel (theorem == 8 ? "death rate of the prey d₁" : \
            theorem == 11 ? "level of fear k" : "death rate of the predator d₂")
set xrange [{{parameter low}}:{{parameter high}}]
{{include tics.inc}}
set xtics tic_step({{parameter high}} - {{parameter low}})
set offsets 0, 0, graph 0.05, graph 0.05
set autoscale yfix
set tmargin 2
set key at screen 0.52, 0.99 center top vertical maxrows 1 width -3
set multiplot layout 1, words(shown)
do for [species in shown] {
    set ylabel (species eq "x" ? "prey x" : "predator y")
    plot {{data branches}} using "value":(only(0, column(species))):(colour(column("kind"))) \
             with lines lc rgb variable lw 1.5 dt (4, 5), \
         "" using "value":(only(1, column(species))):(colour(column("kind"))) \
             with lines lc rgb variable lw 3, \
         {{data point}} using "value":(column(species)) with points pt 7 ps 1 lc rgb "white", \
         for [i in kinds] keyentry with lines lc rgb colours[int(i)] lw 3 title names[int(i)], \
         {{data point}} using "value":(column(species)) with points pt 6 ps 1 lw 2 lc rgb black \
             title "bifurcation"
    unset key
}
unset multiplot
