# run: equilibria:fig01
# size: 720,290
# caption: Both species die out: $E_0$ attracts for set I. We chose the start $({{parameter x0}},
#   {{parameter y0}})$.
{{include series.inc}}
