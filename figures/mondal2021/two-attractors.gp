# run: equilibria:two-attractors
# size: 720,420
# caption: A set with two interior equilibria, in the plane of the populations. Dulac's criterion
#   rules out cycles, yet $E_2 = (0, {{e2_y|4g}})$ is stable as well as $E^* = ({{x_star|4g}},
#   {{y_star|4g}})$, and a saddle lies between them. The axis of the prey is stretched near zero.
set nonlinear x via asinh(x) inverse sinh(x)
set xtics (0, 1, 3, 10, 30, 100)
set xrange [-0.15:160]
set yrange [-0.4:*]
{{include portrait.inc}}
