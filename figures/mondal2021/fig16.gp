# run: trajectory:fig16
# size: 760,340
# caption: A limit cycle for set III with $\tau_1 = {{parameter tau1}}$ and $\tau_2 =
#   {{parameter tau2}}$. Its period is {{long-run:fig16.period|2f}}; the last laps are dark in the
#   phase plane. We chose the constant history $({{parameter x0}}, {{parameter y0}})$.
{{include trajectory.inc}}
