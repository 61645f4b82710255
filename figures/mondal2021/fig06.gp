# run: equilibria:fig06
# size: 720,290
# caption: Coexistence at $E^* = ({{x_star|4f}}, {{y_star|4f}})$, for set I with $d_1 =
#   {{parameter d1}}$ and $d_2 = {{parameter d2}}$. We chose the start $({{parameter x0}},
#   {{parameter y0}})$.
{{include series.inc}}
