# run: trajectory:fig19
# size: 760,340
# caption: The populations settle at $E^*$ for set III with $\tau_1 = {{parameter tau1}}$ and
#   $\tau_2 = {{parameter tau2}}$. We chose the constant history $({{parameter x0}},
#   {{parameter y0}})$.
{{include trajectory.inc}}
