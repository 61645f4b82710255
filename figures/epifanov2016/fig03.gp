# run: cycle-family
# size: 640,540
# caption: The predators at the centre for $l_2 = {{parameter l2}}$ and $\kappa = {{parameter kappa}}$. The solid line joins their
#   maxima over the family at $k_3 = \gamma k_2$, and the dashed curves are its cycles C, D and E. The
#   squares are the maxima on the cycles A (stable) and B (unstable) for $k_3 = 0.12$.
set xlabel "predator V"
set ylabel "predator W"
set size ratio -1
peak(file, name) = sprintf("stats '%s' using (column('V')):(column('W')) nooutput; " . \
    "set label '%s' at STATS_max_x, STATS_max_y point pointtype %d offset 0.6,%f front", \
    file, name, name eq "A" || name eq "B" ? 5 : 7, name eq "A" ? -0.7 : 0.6)
eval peak({{data cycle:table2-a.centre}}, "A")
eval peak({{data cycle:table2-b.centre}}, "B")
eval peak({{data cycle:table2-c.centre}}, "C")
eval peak({{data cycle:table2-d.centre}}, "D")
eval peak({{data cycle:table2-e.centre}}, "E")
set offsets 0.03, 0.08, 0.05, 0.03
set autoscale fix
plot {{data members}} using "V_max":"W_max" with lines linetype 7, \
    {{data cycle:table2-c.centre}} using "V":"W" with lines linetype 1 dashtype 2, \
    {{data cycle:table2-d.centre}} using "V":"W" with lines linetype 4 dashtype 2, \
    {{data cycle:table2-e.centre}} using "V":"W" with lines linetype 5 dashtype 2
