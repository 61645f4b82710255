# run: equilibria:fig07
# size: 720,290
# caption: Strong fear removes the prey: $E_2 = (0, {{e2_y|4f}})$ attracts for set II with $k =
#   {{parameter k}}$. We chose the start $({{parameter x0}}, {{parameter y0}})$.
{{include series.inc}}
