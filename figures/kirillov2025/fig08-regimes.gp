# run: periodic-orbit
# size: 860,340
# caption: The three regimes of the lap from $x_0 = {{parameter x0}}$ that take time, with
#   $c = {{parameter c}}$: (a) interaction, from $M_0$ to $M_1$; (b) migration, to $M_2$; (c) the prey
#   alone, from $M_3$ to $M_4$. We draw them against time, since we know only the figure's caption.
set multiplot layout 1, 3 margins 0.1, 0.98, 0.23, 0.8 spacing 0.06
set xlabel "time t"
set xzeroaxis lt 8 lw 0.6
array names[3] = ["(a) P_2", "(b) P_{21}", "(c) P_1"]
do for [r = 0:2] {
    only(name) = column("curve") == r ? column(name) : NaN
    stats {{data lap}} using (only("t")) name "T" nooutput
    span = T_max > T_min ? T_max - T_min : 1
    unit = 10.0**floor(log10(span / 2))
    set xtics unit * (span / unit > 10 ? 5 : span / unit > 4 ? 2 : 1)
    set title names[r + 1] offset 0, -0.5
    set ylabel (r == 0 ? "x, y and n" : "")
    set key at screen 0.52, 0.98 center top vertical maxrows 1
    if (r != 1) { unset key }
    plot [T_min:T_min + span] {{data lap}} using "t":(only("x")) with lines lt 1 title "prey x", \
         "" using "t":(only("y")) with lines lt 2 title "predator y", \
         "" using "t":(only("n")) with lines lt 7 dt 2 title "attractiveness n"
}
unset multiplot
