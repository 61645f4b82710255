# run: equilibrium:fig1-a
# size: 860,380
# caption: Two members of the family of equilibria for $l_2 = {{parameter l2}}$, $k_3 = {{parameter k3}}$ and $\kappa = {{parameter kappa}}$.
#   The prey is almost the same in both. The shares $\theta$ are fitted to the printed frequencies.
set multiplot layout 1,2
set xlabel "place x"
set ylabel "density"
set yrange [0:0.8]
set tmargin 2.5
set key width 0
set label 1 "(a) θ = {{theta|2f}}" at graph 0.96, 0.95 right
plot for [i=1:3] {{data profile}} using "x":(column(word("u v w", i))) with lines \
    linetype i dashtype i title word("u v w", i)
set label 1 "(b) θ = {{:fig1-b.theta|2f}}"
plot for [i=1:3] {{data :fig1-b.profile}} using "x":(column(word("u v w", i))) with lines \
    linetype i dashtype i title word("u v w", i)
unset multiplot
