# run: trajectory
# size: 760,340
# caption: The populations against time and in the phase plane, with $\tau_1 =
#   {{parameter tau1}}$ and $\tau_2 = {{parameter tau2}}$ (in this report, for the set S2,
#   where they settle at $E^*$). We chose the constant history $({{parameter x0}},
#   {{parameter y0}})$.
{{include trajectory.inc}}
