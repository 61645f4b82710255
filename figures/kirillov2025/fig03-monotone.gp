# run: interaction-map
# size: 860,400
# caption: The map $F$ on one oval, which is run through anticlockwise. (a) A later start ends earlier,
#   here at $\lambda_2 = {{lambda_2|3f}}$. (b) So does the same start with a larger $\lambda$;
#   $\lambda_1 = {{lambda_1|3f}}$. The straight lines are the rays $x = \lambda y$. Illustrated with the
#   oval through $x_0 = {{parameter x0}}$ and $a = {{parameter a}}$, $b = {{parameter b}}$,
#   $m = {{parameter m}}$, $k = {{parameter k}}$.
{{include oval.inc}}
set multiplot layout 1, 2 margins 0.09, 0.96, 0.19, 0.9 spacing 0.11
right = 1.15 * S_max_x
set label "λ_2" at right, right / {{lambda_2}} offset 0.5, 0
set title "(a)" offset 0, -0.5
plot x / {{lambda_2}} with lines lt 8, \
     {{data oval}} using "x":"y" with lines lt 3, \
     for [i = 0:3] {{data monotone}} using (x_of(i)):"y" with points lt (1 + i % 2) ps 1.1, \
     for [i = 0:1] "" using (x_of(i)):"y":(sprintf("z_%d", i + 1)) with labels offset 1.3, -0.6, \
     "" using (x_of(2)):"y":("F(z_1)") with labels right offset -0.8, 0.6, \
     "" using (x_of(3)):"y":("F(z_2)") with labels left offset 0.3, 0.9
set title "(b)"
set label "λ_1" at right, right / {{lambda_1}} offset 0.5, 0
plot x / {{lambda_1}} with lines lt 8 dt 2, \
     x / {{lambda_2}} with lines lt 8, \
     {{data oval}} using "x":"y" with lines lt 3, \
     {{data monotone}} using (x_of(1)):"y" with points lt 7 pt 7 ps 1.1, \
     "" using (x_of(3)):"y" with points lt 2 ps 1.1, \
     "" using (x_of(4)):"y" with points lt 1 ps 1.1, \
     "" using (x_of(1)):"y":("z") with labels offset 1.3, -0.6, \
     "" using (x_of(3)):"y":("F(z, λ_2)") with labels left offset 0.3, 0.9, \
     "" using (x_of(4)):"y":("F(z, λ_1)") with labels right offset -0.8, 0.6
unset multiplot
