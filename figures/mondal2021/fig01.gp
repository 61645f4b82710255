# run: equilibria:fig01
# size: 720,290
# caption: Both species die out: $E_0$ attracts for the set S0. We chose the start
#   $({{parameter x0}}, {{parameter y0}})$.
{{include series.inc}}
