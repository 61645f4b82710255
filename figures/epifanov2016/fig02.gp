# run: onset
# size: 760,480
# caption: The family at $l_2 = {{parameter l2}}$, $k_3 = \gamma k_2$ and $\kappa = {{parameter kappa}}$, in the densities at the centre.
#   Equilibria are stable up to $\theta = {{boundary_theta|2f}}$ (solid, with A and B) and unstable
#   beyond (dashed). Cycles branch off the unstable ones; C and D are those of table 1.
set xlabel "predator V" offset 0,-0.6
set ylabel "predator W" offset 2.5,-1.4
set zlabel "prey U" rotate by 90
set border 31
set view 68, 340, 0.98, 1.25
set xyplane 0.05
set grid xtics ytics linetype 8 linecolor rgb pale
set xtics 0.2 offset 0,-0.4
set ytics 0.2 offset -0.6,-0.2
set ztics 0.05
set key at screen 0.5, 0.98 center top horizontal maxrows 1
boundary = {{boundary_theta}}
mark(name, v, w, u) = sprintf("set label '%s' at %f,%f,%f point pointtype 7 offset -0.8,-0.9 center front", name, v, w, u)
eval mark("A", {{equilibrium:fig2-a.V}}, {{equilibrium:fig2-a.W}}, {{equilibrium:fig2-a.U}})
eval mark("B", {{equilibrium:fig2-b.V}}, {{equilibrium:fig2-b.W}}, {{equilibrium:fig2-b.U}})
members = {{data steady-family:mixed.members}}
splot for [k=1:3] {{data cycles}} every :::k::k using "V":"W":"U" with lines linetype 8, \
    {{data cycle:table1-c.centre}} using "V":"W":"U" with lines linetype 1 title "C", \
    {{data cycle:table1-d.centre}} using "V":"W":"U" with lines linetype 2 title "D", \
    members using "V":"W":"U" with lines linetype 7 dashtype 2 linewidth 1.5 title "unstable", \
    members using "V":"W":(column("theta") < boundary ? column("U") : NaN) \
        with lines linetype 7 linewidth 2.5 title "stable", \
    members using "V":"W":"U" with points linetype 7 pointtype 6 linewidth 1
