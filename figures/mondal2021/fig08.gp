# run: transcritical:fig08
# size: 760,340
# caption: $E_2$ takes over from $E^*$ at $k = {{critical|4f}}$, for set II. Solid lines are
#   stable and dashed ones unstable.
{{include branches.inc}}
