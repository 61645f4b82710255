# run: trajectory:fig27
# size: 760,340
# caption: The populations settle at $E^*$ for set III with $\tau_1 = {{parameter tau1}}$ and
#   $\tau_2 = {{parameter tau2}}$. The paper repeats the delays of its figure 23 here; we start
#   from another history, $({{parameter x0}}, {{parameter y0}})$.
{{include trajectory.inc}}
