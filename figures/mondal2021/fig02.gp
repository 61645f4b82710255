# run: transcritical:fig02
# size: 760,340
# caption: $E_0$ takes over from $E_1$ at $d_1 = {{critical|4f}}$, for set I. Solid lines are
#   stable and dashed ones unstable.
{{include branches.inc}}
