# run: transcritical:fig05
# size: 760,340
# caption: $E_1$ takes over from $E^*$ at $d_2 = {{critical|4f}}$, for set I with $d_1 =
#   {{parameter d1}}$. Solid lines are stable and dashed ones unstable.
{{include branches.inc}}
