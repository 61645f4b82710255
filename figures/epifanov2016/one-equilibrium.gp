# run: equilibrium
# size: 720,380
# caption: The equilibrium with $\theta = {{parameter theta}}$ beside its resource, for
#   $l_2 = {{parameter l2}}$, $k_3 = {{parameter k3}}$ and $\kappa = {{parameter kappa}}$. With equal
#   shares and $k_3 = \gamma k_2$ the two predators coincide.
set xlabel "place x"
set ylabel "density"
set yrange [0:*]
plot {{data profile}} using "x":"p" with lines linetype 8 title "resource p", \
    "" using "x":"u" with lines linetype 1 title "prey u", \
    "" using "x":"v" with lines linetype 2 linewidth 4 title "predator v", \
    "" using "x":"w" with lines linetype 3 dashtype 2 title "predator w"
