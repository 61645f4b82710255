# run: equilibria:fig09
# size: 720,290
# caption: Coexistence at $E^* = ({{x_star|4f}}, {{y_star|4f}})$, for set II, which has $k =
#   {{parameter k}}$. We chose the start $({{parameter x0}}, {{parameter y0}})$.
{{include series.inc}}
