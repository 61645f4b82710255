# run: transcritical:fig03
# size: 760,340
# caption: $E_0$ takes over from $E_2$ at $d_2 = {{critical|4f}}$, for set I. Solid lines are
#   stable and dashed ones unstable.
{{include branches.inc}}
