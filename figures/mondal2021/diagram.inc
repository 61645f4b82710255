# The extremes of one species against the varied delay. The script sets `species` and `published`.
lt_of = species eq "x" ? 1 : 2
only(stable, value) = column("stable") == stable ? value : NaN
set xlabel (({{parameter vary}}) == 1 ? "fear delay τ₁" : "gestation delay τ₂")
set ylabel (species eq "x" ? "prey x" : "predator y")
set ytics 1
set xrange [{{parameter low}}:{{parameter high}}]
set arrow 1 from published, graph 0 to published, graph 1 nohead lc rgb grey lw 1.2 dt (2, 3)
set arrow 2 from {{threshold}}, graph 0 to {{threshold}}, graph 1 nohead lc rgb grey lw 1.2
set label 1 sprintf("published\n%.2f", published) at published, graph 0.96 right offset -0.5, 0
set label 2 sprintf("true\n%.2f", {{threshold}}) at {{threshold}}, graph 0.96 right offset -0.5, 0
rest = species eq "x" ? {{x_star}} : {{y_star}}
set samples 500
plot x <= {{threshold}} ? rest : NaN with lines lt 7 title "equilibrium", \
     x >= {{threshold}} ? rest : NaN with lines lt 7 lw 1.2 dt (4, 5), \
     for [end in "min max"] {{data branch}} using "delay":(only(1, column(species."_".end))) \
         with lines lt lt_of title (end eq "min" ? "cycle" : ""), \
     for [end in "min max"] {{data branch}} using "delay":(column(species."_".end)) \
         with lines lt lt_of lw 1.2 dt (3, 3), \
     keyentry with lines lt 8 dt (4, 5) title "unstable"
