# run: equilibria:fig11
# size: 720,290
# caption: Without fear both populations are larger: $E^* = ({{x_star|4f}}, {{y_star|4f}})$ for
#   set II with $k = {{parameter k}}$. We chose the start $({{parameter x0}}, {{parameter y0}})$.
{{include series.inc}}
