# run: cycle-family
# size: 640,400
# caption: The period along the family of cycles, for $l_2 = {{parameter l2}}$, $k_3 = \gamma k_2$ and two resources.
set xlabel "share θ of v"
set ylabel "period T"
plot {{data :smoother.members}} using "theta":"period" with linespoints linetype 5 \
        title "1: κ = {{parameter :smoother.kappa}}", \
    {{data members}} using "theta":"period" with linespoints linetype 1 \
        title "2: κ = {{parameter kappa}}"
