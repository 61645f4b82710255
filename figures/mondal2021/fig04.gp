# run: equilibria:fig04
# size: 720,290
# caption: The prey alone survives: $E_1 = ({{e1_x|4g}}, 0)$ attracts for set I with $d_1 =
#   {{parameter d1}}$. We chose the start $({{parameter x0}}, {{parameter y0}})$.
{{include series.inc}}
